import { Anchor, Table } from '@mantine/core';
import { Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { gql } from '../hub/gql.js';
import { usePages } from '../hub/use-pages.js';
import { SideDrawer } from '../parts/side-drawer.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { InterchangeDetail, type Interchange } from './interchange-detail.js';

const OUTBOX = gql(`query Outbox($acknowledged: Boolean, $after: String) {
  list: outbox(filter: { acknowledged: $acknowledged }, first: 50, after: $after) {
    nodes { ...Interchange }
    pageInfo { ...PageInfo }
  }
}`);

export function InterchangeList({ acknowledged }: { acknowledged: boolean }): ReactNode {
  const [opened, setOpened] = useState<Interchange>();
  const query = usePages(['outbox'], OUTBOX, { acknowledged }, { staleTime: 0 });
  return (
    <>
      <PagedTable
        query={query}
        columns={[
          t('Referenz', 'Reference'),
          t('Typ', 'Type'),
          t('Absender → Empfänger', 'Sender → recipient'),
          'Vorgänge',
          t('Geschrieben', 'Written'),
        ]}
        cells={(interchange) => (
          <>
            <Table.Td>
              <Anchor component="button" inherit fw={500} onClick={() => setOpened(interchange)}>
                {interchange.reference}
              </Anchor>
            </Table.Td>
            <Table.Td>{interchange.type}</Table.Td>
            <Table.Td>{`${interchange.sender.id} → ${interchange.recipient.id}`}</Table.Td>
            <Table.Td>{interchange.vorgangCount}</Table.Td>
            <Table.Td className="id">{formatDateTime(Date.parse(interchange.createdAt))}</Table.Td>
          </>
        )}
        empty={
          <Empty icon={Send} title={t('Keine Dateien', 'No files')}>
            {t(
              'Der Hub schreibt für die Marktpartner, die in HUB_SEND_FOR stehen.',
              'The hub writes for the market partners that HUB_SEND_FOR lists.',
            )}
          </Empty>
        }
      />
      <SideDrawer
        opened={Boolean(opened)}
        onClose={() => setOpened(undefined)}
        title={`${opened?.type ?? ''} ${opened?.reference ?? ''}`}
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
      </SideDrawer>
    </>
  );
}
