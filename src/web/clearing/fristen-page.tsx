import { Anchor, Badge, Group, SegmentedControl, Table } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { isGermanMidnight } from '../../domain/time.js';
import { gql } from '../hub/gql.js';
import { usePages, type NodeOf } from '../hub/use-pages.js';
import { LokationLink, withParameters } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { useParameters } from '../parts/use-parameters.js';
import { formatDate, formatDateTime } from '../text/format.js';
import { t } from '../text/language.js';
import { CLEARING, Detail, LokationFilter, VorgangLink } from './list.js';

const KINDS = {
  APERAK: 'APERAK',
  RUECKMELDUNG: 'Rückmeldung',
  BEARBEITUNGSSTAND: 'Bearbeitungsstand',
  ANTWORT: 'Antwort',
};

const FRISTEN = gql(`query Fristen($filter: FristFilter, $after: String) {
  list: fristen(filter: $filter, first: 50, after: $after) {
    nodes {
      kind owedBy { id } owedTo { id } dueAt overdue werktageLeft silenceIsConsent source
      vorgang { ...VorgangRef lokationIds }
    }
    pageInfo { ...PageInfo }
  }
}`);

type Frist = NodeOf<typeof FRISTEN>;

/** The end of a Frist in words. Midnight is written as 24:00 of the last day. */
function describeEnd(dueAt: string): string {
  const due = Date.parse(dueAt);
  return isGermanMidnight(due) ? `${formatDate(due - 1)} 24:00` : formatDateTime(due).slice(0, -3);
}

function describeLeft({ overdue, werktageLeft }: Frist): string {
  const count = Math.abs(werktageLeft);
  const werktage = `${count} ${count === 1 ? 'Werktag' : 'Werktage'}`;
  if (overdue) return count > 0 ? t(`${werktage} überfällig`, `${werktage} overdue`) : t('Überfällig', 'Overdue');
  return count > 0 ? t(`Noch ${werktage}`, `${werktage} left`) : t('Fällig', 'Due');
}

export function FristenPage(): ReactNode {
  const [{ id, overdue }, set] = useParameters();
  const chosen = overdue === 'true' || overdue === 'false' ? overdue : 'all';
  const query = usePages([CLEARING], FRISTEN, {
    filter: { lokationId: id, overdue: chosen === 'all' ? undefined : chosen === 'true' },
  });
  return (
    <Page
      title="Fristen"
      lead={t(
        'Antworten, die Sie schulden oder erwarten, die dringendste zuerst. Werktage nach dem Kalender des BDEW.',
        "Answers that you owe or wait for, the most urgent first. Werktage are those of the BDEW's calendar.",
      )}
    >
      <Group justify="space-between">
        <SegmentedControl
          aria-label="Status"
          value={chosen}
          onChange={(value) => set({ overdue: value === 'all' ? null : value })}
          data={[
            { value: 'all', label: t('Alle', 'All') },
            { value: 'true', label: t('Überfällig', 'Overdue') },
            { value: 'false', label: t('Laufend', 'Running') },
          ]}
        />
        <LokationFilter />
      </Group>
      <PagedTable
        query={query}
        columns={[
          t('Fällig bis', 'Due by'),
          'Status',
          t('Antwort', 'Answer'),
          t('Von → an', 'From → to'),
          t('Auf Vorgang', 'To Vorgang'),
          'Lokation',
        ]}
        empty={
          <Empty icon={CircleCheck} title={t('Keine offenen Fristen', 'No open Fristen')}>
            {t('Zu dieser Auswahl steht keine Antwort aus.', 'No answer is outstanding for this choice.')}
          </Empty>
        }
        cells={(frist) => {
          const { kind, vorgang } = frist;
          const anfrage = withParameters('/schiefstaende', {
            tab: 'anfragen',
            anfrage: `${vorgang.sender?.id}/${vorgang.vorgangsnummer}`,
          });
          return (
            <>
              <Table.Td className="id">{describeEnd(frist.dueAt)}</Table.Td>
              <Table.Td>
                <Badge color={frist.overdue ? 'red' : frist.werktageLeft > 0 ? 'blue' : 'orange'} variant="dot">
                  {describeLeft(frist)}
                </Badge>
                {frist.silenceIsConsent && (
                  <Detail>{t('Schweigen gilt als Zustimmung', 'Silence counts as consent')}</Detail>
                )}
              </Table.Td>
              <Table.Td>
                {kind === 'BEARBEITUNGSSTAND' ? (
                  <Anchor component={Link} to={anfrage} inherit>
                    {KINDS[kind]}
                  </Anchor>
                ) : (
                  KINDS[kind]
                )}
                <Detail>
                  {frist.source === 'A setting of this hub' ? t('Einstellung des Hubs', frist.source) : frist.source}
                </Detail>
              </Table.Td>
              <Table.Td>
                <div className="id">{frist.owedBy.id}</div>
                <div className="id">→ {frist.owedTo.id}</div>
              </Table.Td>
              <Table.Td>
                {vorgang.pruefidentifikator}
                <Detail>
                  <VorgangLink vorgang={vorgang} />
                </Detail>
              </Table.Td>
              <Table.Td className="wrapping-ids">
                {vorgang.lokationIds[0] && <LokationLink id={vorgang.lokationIds[0]} />}
              </Table.Td>
            </>
          );
        }}
      />
    </Page>
  );
}
