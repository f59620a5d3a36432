import { Anchor, Badge, Table } from '@mantine/core';
import { Scale } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { gql } from '../hub/gql.js';
import { usePages } from '../hub/use-pages.js';
import { Page } from '../parts/page.js';
import { FromTo } from '../parts/partner.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatCount, formatMonth } from '../text/format.js';
import { t } from '../text/language.js';

const LISTEN = gql(`query Listen($after: String) {
  list: mabisListen(filter: {art: LIEFERANTENCLEARINGLISTE}, first: 50, after: $after) {
    nodes { ...Liste } pageInfo { ...PageInfo }
  }
}`);

export function ListenPage(): ReactNode {
  const query = usePages(['mabis'], LISTEN, {});
  return (
    <Page
      title={t('Listenabgleich', 'Reconciliation')}
      lead={t(
        'Jede vollständige Lieferantenclearingliste lässt sich mit den Daten des Hubs vergleichen.',
        "Each complete Lieferantenclearingliste can be compared with the hub's data.",
      )}
    >
      <PagedTable
        query={query}
        columns={[
          t('Liste', 'List'),
          t('Monat', 'Month'),
          t('Von → an', 'From → to'),
          'MaBiS-Zählpunkt',
          t('Einträge', 'Entries'),
          'Status',
        ]}
        cells={({ listennummer, monat, absender, empfaenger, zaehlpunkt, angenommen, vollstaendig }) => (
          <>
            <Table.Td>
              {vollstaendig ? (
                <Anchor
                  component={Link}
                  to={`/abgleich/${absender.id}/${encodeURIComponent(listennummer)}`}
                  inherit
                  fw={500}
                >
                  {listennummer}
                </Anchor>
              ) : (
                listennummer
              )}
            </Table.Td>
            <Table.Td>{formatMonth(monat)}</Table.Td>
            <Table.Td>
              <FromTo from={absender.id} to={empfaenger.id} />
            </Table.Td>
            <Table.Td className="breakable" miw="20ch">
              {zaehlpunkt}
            </Table.Td>
            <Table.Td>{formatCount(angenommen)}</Table.Td>
            <Table.Td>
              <Badge variant="dot" color={vollstaendig ? 'green' : 'yellow'}>
                {vollstaendig ? t('Vollständig', 'Complete') : t('Unvollständig', 'Incomplete')}
              </Badge>
            </Table.Td>
          </>
        )}
        empty={
          <Empty icon={Scale} title={t('Keine Listen', 'No lists')}>
            {t(
              'Lesen Sie eine Lieferantenclearingliste (55065) wie jede andere Datei ein.',
              'Read a Lieferantenclearingliste (55065) in like any other file.',
            )}
          </Empty>
        }
      />
    </Page>
  );
}
