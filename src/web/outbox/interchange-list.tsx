import { Anchor, Drawer, Paper, Table } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, type Connection } from '../hub/types.js';
import { More } from '../parts/more.js';
import { Empty, Loaded } from '../parts/states.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { InterchangeDetail, type Interchange } from './interchange-detail.js';

const OUTBOX = `query ($acknowledged: Boolean, $after: String) {
  outbox(filter: { acknowledged: $acknowledged }, first: 50, after: $after) {
    nodes {
      reference type sender { id } recipient { id } fileName createdAt filedAt acknowledgedAt vorgangCount
      problems { code severity message }
    }
    ${PAGE_INFO}
  }
}`;

export function InterchangeList({ acknowledged }: { acknowledged: boolean }): ReactNode {
  const [opened, setOpened] = useState<Interchange>();
  const query = useInfiniteQuery({
    queryKey: ['outbox', acknowledged],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ outbox: Connection<Interchange> }>(OUTBOX, { acknowledged, after: pageParam })).outbox,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    staleTime: 0,
  });
  return (
    <>
      <Loaded query={query}>
        {(interchanges) => (
          <Paper>
            {interchanges.length > 0 ? (
              <InterchangeTable interchanges={interchanges} onOpen={setOpened} />
            ) : (
              <Empty icon={Send} title={t('Keine Dateien', 'No files')}>
                {t(
                  'Der Hub schreibt für die Marktpartner, die in HUB_SEND_FOR stehen.',
                  'The hub writes for the market partners that HUB_SEND_FOR lists.',
                )}
              </Empty>
            )}
            {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
          </Paper>
        )}
      </Loaded>
      <Drawer
        opened={Boolean(opened)}
        onClose={() => setOpened(undefined)}
        position="right"
        size="lg"
        title={`${opened?.type ?? ''} ${opened?.reference ?? ''}`}
        closeButtonProps={{ 'aria-label': t('Schließen', 'Close') }}
      >
        {opened && (
          <InterchangeDetail
            interchange={opened}
            onAcknowledged={() => {
              setOpened(undefined);
              void query.refetch();
            }}
          />
        )}
      </Drawer>
    </>
  );
}

function InterchangeTable(props: {
  interchanges: readonly Interchange[];
  onOpen(interchange: Interchange): void;
}): ReactNode {
  const titles = [
    t('Referenz', 'Reference'),
    t('Typ', 'Type'),
    t('Absender → Empfänger', 'Sender → recipient'),
    'Vorgänge',
    t('Geschrieben', 'Written'),
  ];
  return (
    <Table.ScrollContainer minWidth={800} type="native">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {titles.map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {props.interchanges.map((interchange) => (
            <Table.Tr key={interchange.reference}>
              <Table.Td>
                <Anchor component="button" inherit fw={500} onClick={() => props.onOpen(interchange)}>
                  {interchange.reference}
                </Anchor>
              </Table.Td>
              <Table.Td>{interchange.type}</Table.Td>
              <Table.Td>{`${interchange.sender.id} → ${interchange.recipient.id}`}</Table.Td>
              <Table.Td>{interchange.vorgangCount}</Table.Td>
              <Table.Td className="id">{formatDateTime(Date.parse(interchange.createdAt))}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}
