import { Paper, Stack, Table } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, type Connection, type Problem } from '../hub/types.js';
import { LokationLink } from '../parts/links.js';
import { More } from '../parts/more.js';
import { Problems } from '../parts/problems.js';
import { Empty, Loaded } from '../parts/states.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';

interface Unsent {
  lokationId: string;
  pruefidentifikator: string;
  sender: { id: string };
  recipient: { id: string };
  since: string;
  problems: Problem[];
}

const UNSENT = `query ($after: String) {
  unsentVorgaenge(first: 50, after: $after) {
    nodes { lokationId pruefidentifikator sender { id } recipient { id } since problems { code severity message } }
    ${PAGE_INFO}
  }
}`;

export function UnsentList(): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ['outbox', 'unsent'],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ unsentVorgaenge: Connection<Unsent> }>(UNSENT, { after: pageParam })).unsentVorgaenge,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
    staleTime: 0,
  });
  const titles = [
    'Lokation',
    'PID',
    t('Absender → Empfänger', 'Sender → recipient'),
    t('Seit', 'Since'),
    t('Ursache', 'Cause'),
  ];
  return (
    <Loaded query={query}>
      {(rows) => (
        <Paper>
          {rows.length > 0 ? (
            <Table.ScrollContainer minWidth={900} type="native">
              <Table>
                <Table.Thead>
                  <Table.Tr>
                    {titles.map((title) => (
                      <Table.Th key={title}>{title}</Table.Th>
                    ))}
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>
                  {rows.map((row, index) => (
                    <Table.Tr key={index} style={{ verticalAlign: 'top' }}>
                      <Table.Td>
                        <LokationLink id={row.lokationId} />
                      </Table.Td>
                      <Table.Td>{row.pruefidentifikator}</Table.Td>
                      <Table.Td className="id">{`${row.sender.id} → ${row.recipient.id}`}</Table.Td>
                      <Table.Td className="id">{formatDateTime(Date.parse(row.since))}</Table.Td>
                      <Table.Td>
                        <Stack gap={4}>
                          <Problems problems={row.problems} />
                        </Stack>
                      </Table.Td>
                    </Table.Tr>
                  ))}
                </Table.Tbody>
              </Table>
            </Table.ScrollContainer>
          ) : (
            <Empty icon={CircleCheck} title={t('Nichts hängt fest', 'Nothing is held back')} />
          )}
          {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
        </Paper>
      )}
    </Loaded>
  );
}
