import { Anchor, Drawer, Group, Paper, Stack, Table, Text } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Inbox } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { DecideLink } from '../ebd/decide-link.js';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, VORGANG, type Connection, type Vorgang } from '../hub/types.js';
import { LokationLink } from '../parts/links.js';
import { More } from '../parts/more.js';
import { Problems } from '../parts/problems.js';
import { Empty, Loaded } from '../parts/states.js';
import { describeStatus, StatusBadge } from '../parts/status.js';
import { Facts } from '../parts/value.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { Original } from './original.js';

const VORGAENGE = `query ($filter: VorgangFilter, $after: String) {
  vorgaenge(filter: $filter, first: 50, after: $after) { nodes ${VORGANG} ${PAGE_INFO} }
}`;

export function VorgangList({ filter }: { filter: Readonly<Record<string, string | undefined>> }): ReactNode {
  const [opened, setOpened] = useState<Vorgang>();
  const query = useInfiniteQuery({
    queryKey: ['lokation', filter.lokationId, 'vorgaenge', filter],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ vorgaenge: Connection<Vorgang> }>(VORGAENGE, { filter, after: pageParam })).vorgaenge,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
  });
  return (
    <>
      <Loaded query={query}>
        {(vorgaenge) => (
          <Paper>
            {vorgaenge.length > 0 ? (
              <VorgangTable vorgaenge={vorgaenge} onOpen={setOpened} />
            ) : (
              <Empty icon={Inbox} title={t('Keine Vorgänge', 'No Vorgänge')}>
                {t(
                  'Unter den Vorgängen, die Sie sehen dürfen, passt keiner zu dieser Auswahl.',
                  'None of the Vorgänge that you may see matches this choice.',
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
        title={`Vorgang ${opened?.vorgangsnummer ?? ''}`}
        closeButtonProps={{ 'aria-label': t('Schließen', 'Close') }}
      >
        {opened && <VorgangDetail vorgang={opened} />}
      </Drawer>
    </>
  );
}

function VorgangTable({
  vorgaenge,
  onOpen,
}: {
  vorgaenge: readonly Vorgang[];
  onOpen(vorgang: Vorgang): void;
}): ReactNode {
  return (
    <Table.ScrollContainer minWidth={900} type="native">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {[
              'Vorgang',
              'Status',
              'PID',
              t('Absender → Empfänger', 'Sender → recipient'),
              'Lokation',
              t('Eingang', 'Recorded'),
            ].map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {vorgaenge.map((vorgang, index) => (
            <Table.Tr key={index}>
              <Table.Td>
                <Anchor component="button" inherit fw={500} ta="left" onClick={() => onOpen(vorgang)}>
                  {vorgang.vorgangsnummer ?? t('ohne Nummer', 'no number')}
                </Anchor>
                <Text size="xs" c="dimmed">
                  {[...new Set(vorgang.problems?.map(({ code }) => code))].join(', ')}
                </Text>
              </Table.Td>
              <Table.Td>
                <StatusBadge status={vorgang.status} />
              </Table.Td>
              <Table.Td>{vorgang.origin === 'PUSH' ? 'Push' : vorgang.pruefidentifikator}</Table.Td>
              <Table.Td>{[vorgang.sender?.id, vorgang.recipient?.id].filter(Boolean).join(' → ')}</Table.Td>
              <Table.Td>
                {vorgang.lokationIds[0] && <LokationLink id={vorgang.lokationIds[0]} />}
                {vorgang.lokationIds.length > 1 && ` +${vorgang.lokationIds.length - 1}`}
              </Table.Td>
              <Table.Td className="id">{formatDateTime(Date.parse(vorgang.recordedAt))}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}

function VorgangDetail({ vorgang }: { vorgang: Vorgang }): ReactNode {
  const { position, status, nachrichtendatum, lokationIds } = vorgang;
  const problems = vorgang.problems ?? [];
  const faulty = problems.flatMap(({ segment }) => (segment && position ? segment - position : []));
  return (
    <Stack>
      <Group gap="xs">
        <StatusBadge status={status} />
        <Text size="sm" c="dimmed">
          {describeStatus(status).meaning}
        </Text>
      </Group>
      <Facts
        facts={[
          [t('Absender', 'Sender'), vorgang.sender?.id],
          [t('Empfänger', 'Recipient'), vorgang.recipient?.id],
          ['Prüfidentifikator', vorgang.pruefidentifikator],
          [t('Formatversion', 'Format version'), vorgang.formatversion],
          ['Nachrichtendatum', nachrichtendatum && formatDateTime(Date.parse(nachrichtendatum))],
          [t('Eingang', 'Recorded'), formatDateTime(Date.parse(vorgang.recordedAt))],
          [
            'Lokationen',
            lokationIds.length > 0 &&
              lokationIds.map((id) => (
                <div key={id}>
                  <LokationLink id={id} />
                </div>
              )),
          ],
        ]}
      />
      <DecideLink vorgang={vorgang} />
      <Problems problems={problems} />
      <Original vorgang={vorgang} marked={faulty} height={480} />
    </Stack>
  );
}
