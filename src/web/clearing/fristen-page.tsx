import { Anchor, Group, Table } from '@mantine/core';
import { CircleCheck, UserX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { useRefresh } from '../feed/use-refresh.js';
import type { FristFilter } from '../hub/gql.js';
import { useHub } from '../hub/hub-context.js';
import { usePages } from '../hub/use-pages.js';
import { describeEnd, Due } from '../parts/due.js';
import { LokationLink } from '../parts/links.js';
import { Page } from '../parts/page.js';
import { FromTo } from '../parts/partner.js';
import { Empty } from '../parts/states.js';
import { PagedTable } from '../parts/tables.js';
import { t } from '../text/language.js';
import { describePid } from '../text/pids.js';
import { useChoice } from './choice.js';
import { answerPathOf, describeAnswer, FRISTEN, OWED } from './fristen.js';
import { CLEARING, Detail, VorgangLink } from './list.js';
import { Filtered, LokationFilter } from './lokation-filter.js';

export function FristenPage(): ReactNode {
  const { viewer } = useHub();
  useRefresh(CLEARING);
  const owed = useChoice(
    'owed',
    { label: t('Wer schuldet', 'Who owes'), unset: t('Alle', 'All'), segmented: true },
    { me: t('Ich schulde', 'I owe'), others: t('Andere schulden', 'Others owe') },
  );
  const overdue = useChoice(
    'overdue',
    { label: 'Status', unset: t('Jeder Status', 'Any status') },
    { true: t('Überfällig', 'Overdue'), false: t('Laufend', 'Running') },
  );
  const filter: FristFilter = {
    ...(owed.value && (owed.value === 'me' ? OWED : { owedByMe: false })),
    overdue: overdue.value && overdue.value === 'true',
  };
  return (
    <Page
      title="Fristen"
      lead={t(
        'Antworten, die Sie schulden oder erwarten, die dringendste zuerst. Werktage nach dem Kalender des BDEW.',
        "Answers that you owe or wait for, the most urgent first. Werktage are those of the BDEW's calendar.",
      )}
    >
      <Group justify="space-between" align="flex-start">
        <Group gap="xs">
          {owed.control}
          {overdue.control}
        </Group>
        <LokationFilter />
      </Group>
      {filter.owedByMe && viewer.operator && !viewer.sendsFor() ? (
        <Empty icon={UserX} title={t('Der Hub sendet für keinen Marktpartner', 'The hub sends for no party')}>
          {t(
            'Als Betreiber schulden Sie deshalb selbst nichts. Wählen Sie „Alle“.',
            'So as its operator you owe nothing yourself. Choose "All".',
          )}
        </Empty>
      ) : (
        <Filtered>{(lokationId) => <FristList filter={{ ...filter, lokationId }} />}</Filtered>
      )}
    </Page>
  );
}

function FristList({ filter }: { filter: FristFilter }): ReactNode {
  return (
    <PagedTable
      query={usePages([CLEARING], FRISTEN, { filter })}
      alignTop
      columns={[
        t('Fällig bis', 'Due by'),
        t('Antwort', 'Answer'),
        t('Von → an', 'From → to'),
        t('Auf Vorgang', 'To Vorgang'),
      ]}
      empty={
        <Empty icon={CircleCheck} title={t('Keine offenen Fristen', 'No open Fristen')}>
          {filter.needsPerson
            ? t(
                'Zu dieser Auswahl müssen Sie keine Antwort geben. APERAKs und was durch Schweigen erledigt ist, stehen unter „Alle“.',
                'No answer is yours to give for this choice. APERAKs, and what silence has settled, are under "All".',
              )
            : t('Zu dieser Auswahl steht keine Antwort aus.', 'No answer is outstanding for this choice.')}
        </Empty>
      }
      cells={(frist) => {
        const { vorgang, source } = frist;
        const isSettled = frist.overdue && frist.silenceIsConsent;
        const path = answerPathOf(frist);
        return (
          <>
            <Table.Td>{isSettled ? describeEnd(frist.dueAt) : <Due dueAt={frist.dueAt} />}</Table.Td>
            <Table.Td>
              {path ? (
                <Anchor component={Link} to={path} inherit fw={500}>
                  {frist.kind === 'ANTWORT' ? t('Zur Entscheidung', 'To the decision') : describeAnswer(frist)}
                </Anchor>
              ) : (
                describeAnswer(frist)
              )}
              <Detail>{t(GERMAN_SOURCES[source] ?? source, source)}</Detail>
              {frist.silenceIsConsent && (
                <Detail>
                  {isSettled
                    ? t('Durch Schweigen zugestimmt', 'Agreed by silence')
                    : t('Schweigen gilt als Zustimmung', 'Silence counts as consent')}
                </Detail>
              )}
            </Table.Td>
            <Table.Td>
              <FromTo from={frist.owedBy.id} to={frist.owedTo.id} />
            </Table.Td>
            <Table.Td className="breakable">
              {describePid(vorgang.pruefidentifikator ?? '')}
              <Detail>
                <VorgangLink vorgang={vorgang} />
                {vorgang.lokationIds[0] && (
                  <>
                    {' · '}
                    <LokationLink id={vorgang.lokationIds[0]} />
                  </>
                )}
              </Detail>
            </Table.Td>
          </>
        );
      }}
    />
  );
}

const GERMAN_SOURCES: Readonly<Record<string, string>> = {
  'A setting of this hub': 'Einstellung des Hubs',
  'An assumption of this hub': 'Annahme des Hubs',
};
