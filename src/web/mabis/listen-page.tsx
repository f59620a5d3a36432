import { Anchor, Badge, Paper, Table } from '@mantine/core';
import { useInfiniteQuery } from '@tanstack/react-query';
import { Scale } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, type Connection } from '../hub/types.js';
import { More } from '../parts/more.js';
import { Page } from '../parts/page.js';
import { Empty, Loaded } from '../parts/states.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { LISTE, type Liste } from './types.js';

const LISTEN = `query ($after: String) {
  mabisListen(filter: {art: LIEFERANTENCLEARINGLISTE}, first: 50, after: $after) { nodes ${LISTE} ${PAGE_INFO} }
}`;

export function ListenPage(): ReactNode {
  const query = useInfiniteQuery({
    queryKey: ['mabis', 'listen'],
    queryFn: async ({ pageParam }) =>
      (await graphql<{ mabisListen: Connection<Liste> }>(LISTEN, { after: pageParam })).mabisListen,
    initialPageParam: null as string | null,
    getNextPageParam: nextCursor,
    select: ({ pages }) => pages.flatMap(({ nodes }) => nodes),
  });
  return (
    <Page
      title={t('Listenabgleich', 'Reconciliation')}
      lead={t(
        'Jede vollständige Lieferantenclearingliste lässt sich mit den Daten des Hubs vergleichen.',
        "Each complete Lieferantenclearingliste can be compared with the hub's data.",
      )}
    >
      <Loaded query={query}>
        {(listen) => (
          <Paper>
            {listen.length > 0 ? (
              <ListenTable listen={listen} />
            ) : (
              <Empty icon={Scale} title={t('Keine Listen', 'No lists')}>
                {t(
                  'Lesen Sie eine Lieferantenclearingliste (55065) wie jede andere Datei ein.',
                  'Read a Lieferantenclearingliste (55065) in like any other file.',
                )}
              </Empty>
            )}
            {query.hasNextPage && <More onClick={query.fetchNextPage} loading={query.isFetchingNextPage} />}
          </Paper>
        )}
      </Loaded>
    </Page>
  );
}

function ListenTable({ listen }: { listen: readonly Liste[] }): ReactNode {
  const titles = [
    t('Liste', 'List'),
    t('Monat', 'Month'),
    t('Absender → Empfänger', 'Sender → recipient'),
    'MaBiS-Zählpunkt',
    t('Einträge', 'Entries'),
    'Status',
  ];
  return (
    <Table.ScrollContainer minWidth={900} type="native">
      <Table highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {titles.map((title) => (
              <Table.Th key={title}>{title}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {listen.map(({ listennummer, monat, absender, empfaenger, zaehlpunkt, angenommen, vollstaendig }, index) => (
            <Table.Tr key={index}>
              <Table.Td>
                <Anchor
                  component={Link}
                  to={`/abgleich/${absender.id}/${encodeURIComponent(listennummer)}`}
                  inherit
                  fw={500}
                >
                  {listennummer}
                </Anchor>
              </Table.Td>
              <Table.Td>{monat}</Table.Td>
              <Table.Td>{`${absender.id} → ${empfaenger.id}`}</Table.Td>
              <Table.Td className="id">{zaehlpunkt}</Table.Td>
              <Table.Td>{formatCount(angenommen)}</Table.Td>
              <Table.Td>
                <Badge variant="dot" color={vollstaendig ? 'green' : 'yellow'}>
                  {vollstaendig ? t('Vollständig', 'Complete') : t('Unvollständig', 'Incomplete')}
                </Badge>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Table.ScrollContainer>
  );
}
