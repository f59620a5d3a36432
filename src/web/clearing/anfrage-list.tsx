import { Anchor, Badge, Table } from '@mantine/core';
import { Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import { gql, type AnfrageFragment } from '../hub/gql.js';
import { usePages } from '../hub/use-pages.js';
import { LokationLink } from '../parts/links.js';
import { FromTo } from '../parts/partner.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { CLEARING, Detail } from './list.js';

gql(`fragment Anfrage on Anfrage {
  id kind status lokationId berechtigter { id } verantwortlicher { id } stammdaten vorgang { ...VorgangRef recordedAt }
}`);

const ANFRAGEN = gql(`query Anfragen($filter: AnfrageFilter, $after: String) {
  list: anfragen(filter: $filter, first: 50, after: $after) { nodes { ...Anfrage } pageInfo { ...PageInfo } }
}`);

export function AnfrageStatus({ status }: Pick<AnfrageFragment, 'status'>): ReactNode {
  const [color, label] = {
    OPEN: ['orange', t('Offen', 'Open')],
    CHANGED: ['teal', t('Geändert', 'Changed')],
    UNCHANGED: ['gray', t('Nicht geändert', 'Unchanged')],
    BOUNCED: ['red', t('Nicht angenommen', 'Bounced')],
    RETRACTED: ['gray', t('Zurückgenommen', 'Retracted')],
  }[status];
  return (
    <Badge color={color} variant="dot">
      {label}
    </Badge>
  );
}

export function AnfrageList({ lokationId, onOpen }: { lokationId?: string; onOpen(id: string): void }): ReactNode {
  return (
    <PagedTable
      query={usePages([CLEARING], ANFRAGEN, { filter: { lokationId } })}
      columns={['Anfrage', 'Status', 'Lokation', 'Stammdaten', 'Berechtigter → Verantwortlicher']}
      empty={
        <Empty icon={Inbox} title={t('Keine Anfragen', 'No Anfragen')}>
          {t(
            'Zu dieser Auswahl haben Sie keine gestellt und keine erhalten.',
            'For this choice you have raised none and received none.',
          )}
        </Empty>
      }
      cells={({ id, kind, status, lokationId: object, stammdaten, berechtigter, verantwortlicher, vorgang }) => (
        <>
          <Table.Td>
            <Anchor component="button" inherit fw={500} ta="left" onClick={() => onOpen(id)}>
              {vorgang.vorgangsnummer}
            </Anchor>
            <Detail>
              {kind === 'ANFRAGE' ? 'Anfrage' : 'Rückmeldung'}, {formatDate(Date.parse(vorgang.recordedAt))}
            </Detail>
          </Table.Td>
          <Table.Td>
            <AnfrageStatus status={status} />
          </Table.Td>
          <Table.Td className="wrapping-ids">
            <LokationLink id={object} />
          </Table.Td>
          <Table.Td>{stammdaten.map(labelOf).join(', ') || '–'}</Table.Td>
          <Table.Td>
            <FromTo from={berechtigter.id} to={verantwortlicher.id} />
          </Table.Td>
        </>
      )}
    />
  );
}
