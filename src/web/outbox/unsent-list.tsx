import { Stack, Table } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { gql } from '../hub/gql.js';
import { usePages } from '../hub/use-pages.js';
import { LokationLink } from '../parts/links.js';
import { Problems } from '../parts/problems.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';

const UNSENT = gql(`query Unsent($after: String) {
  list: unsentVorgaenge(first: 50, after: $after) {
    nodes { lokationId pruefidentifikator sender { id } recipient { id } since problems { ...Problem } }
    pageInfo { ...PageInfo }
  }
}`);

export function UnsentList(): ReactNode {
  const query = usePages(['outbox'], UNSENT, {}, { staleTime: 0 });
  const titles = [
    'Lokation',
    'PID',
    t('Absender → Empfänger', 'Sender → recipient'),
    t('Seit', 'Since'),
    t('Ursache', 'Cause'),
  ];
  return (
    <PagedTable
      query={query}
      columns={titles}
      alignTop
      cells={(row) => (
        <>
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
        </>
      )}
      empty={<Empty icon={CircleCheck} title={t('Nichts hängt fest', 'Nothing is held back')} />}
    />
  );
}
