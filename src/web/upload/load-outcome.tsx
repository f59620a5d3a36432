import { Anchor, Badge, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Changes } from '../change-sets/effects.js';
import { ProblemTable } from '../change-sets/problem-table.js';
import { ChangeSetLink, Outdated, Stage } from '../change-sets/stage.js';
import { Deliveries } from '../parts/deliveries.js';
import { withParameters } from '../parts/links.js';
import { Partner } from '../parts/partner.js';
import { StatusBadge } from '../parts/status.js';
import { ReadinessReport } from '../readiness/readiness-report.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import type { Load, LoadReport } from './send-table.js';

interface Props {
  load: Load;
  headings: readonly string[];
  report: LoadReport;
  preview?: boolean;
  outdated?: boolean;
  /** The way to apply a preview, which is shown only if that would change something. */
  children?: ReactNode;
}

export function countedRows({ route }: Load, count: number): string {
  const [one, many] =
    route === 'csv' ? [t('Zeile', 'row'), t('Zeilen', 'rows')] : [t('Objekt', 'object'), t('Objekte', 'objects')];
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function LoadOutcome({ load, headings, report, preview, outdated, children }: Props): ReactNode {
  const { counts, problems, changes, moreChanges, deliveries, readiness = [], readinessSkipped = [] } = report;
  const { applied, duplicate, rejected } = counts;
  const badges = (
    <>
      {applied > 0 && <StatusBadge status="APPLIED" preview={preview} count={applied} />}
      {rejected > 0 && <StatusBadge status="REJECTED" preview={preview} count={rejected} />}
      {duplicate > 0 && (
        <Badge color="gray" variant="dot">
          {t('Ohne Änderung', 'Without a change')}: {formatCount(duplicate)}
        </Badge>
      )}
    </>
  );
  const advice = adviceOn(report);
  const place = load.route === 'csv' ? t('Zeile', 'Row') : t('Objekt Nr.', 'Object no.');
  const columnOf = (column: string): string => (headings.includes(column) ? column : labelOf(column));
  const leftOut = problems
    .map(({ listed }) => listed[0]!)
    .flatMap(({ code, severity, row, column }) =>
      code === 'NOT_RESPONSIBLE' && severity === 'WARNING' && !row && column ? columnOf(column) : [],
    )
    .join(', ');
  return (
    <>
      <Stage
        title={`${preview ? t('Vorschau', 'Preview') : t('Ergebnis', 'Result')}: ${load.file.name}`}
        badges={badges}
      >
        {outdated && <Outdated />}
        {advice && <Text size="sm">{advice}</Text>}
        {preview && applied > 0 && !changes && (
          <Text size="sm">
            {t(
              'Die Datei ändert in großen Bündeln zu viel, um es zu zeigen. Alles ist geprüft, aber Sie sehen weder die Werte noch, wer informiert wird.',
              'The file changes too much in large bundles to show it. All is checked, but you see neither the values nor who is told.',
            )}
          </Text>
        )}
        {leftOut && (
          <Text size="sm">
            {t(
              `Ausgelassen, wo es nicht Ihre Rolle verantwortet oder nicht zur Lokation passt: ${leftOut}.`,
              `Left out where your role is not responsible for it, or it does not fit the Lokation: ${leftOut}.`,
            )}
          </Text>
        )}
        {applied > 0 && children}
        <ChangeSetLink id={report.changeSetId} />
      </Stage>
      <ProblemTable groups={problems} place={place} columnOf={columnOf} />
      {changes && applied > 0 && (changes.length > 0 || !moreChanges) && (
        <Paper p="md">
          <Stack gap="md">
            {(moreChanges || !!report.unplanned) && (
              <Text size="sm" c="dimmed">
                {t(
                  'Hier stehen nur die ersten Änderungen der Datei, und wer von diesen erfährt.',
                  "These are only the file's first changes, and who is told of them.",
                )}
              </Text>
            )}
            {(!!deliveries?.length || !report.unplanned) && <Deliveries deliveries={deliveries} />}
            <Changes changes={changes} place={place} />
          </Stack>
        </Paper>
      )}
      {readiness.length + readinessSkipped.length > 0 && (
        <Title order={2} size="h5">
          {t('Sendebereitschaft', 'Readiness')}
        </Title>
      )}
      {readiness.map((each) => (
        <ReadinessReport key={each.sender} readiness={each} />
      ))}
      {readinessSkipped.map((sender) => (
        <Anchor key={sender} component={Link} to={withParameters('/readiness', { sender })} size="sm">
          {t('Jetzt prüfen für', 'Check it now for')} <Partner id={sender} />
        </Anchor>
      ))}
    </>
  );
}

function adviceOn({ counts: { rows, applied, rejected }, problems, refused }: LoadReport): string | undefined {
  if (rows === 0) return t('So lässt sich die Datei nicht einlesen.', 'The file cannot be read like this.');
  if (refused)
    return t(
      'Solange etwas abgelehnt wird, speichert der Hub nichts.',
      'While anything is rejected, the hub stores nothing.',
    );
  if (problems.some(({ listed }) => listed[0]!.code === 'CHANGED_SINCE')) {
    return t(
      'Einige Werte der Datei wurden im Hub seither geändert, und die neueren bleiben stehen. Soll die Datei gelten, wählen Sie oben „Auch Werte zurücksetzen, die seither geändert wurden“.',
      'Some of the file\'s values have been changed in the hub since, and the newer ones stay. If the file is to hold, choose "Also put back values that have been changed since" above.',
    );
  }
  if (rejected > 0) {
    return t(
      'Was abgelehnt wird, fehlt danach. Berichtigen Sie es, und lesen Sie die ganze Datei noch einmal ein.',
      'What is rejected is left out. Mend it, and read the whole file again.',
    );
  }
  return applied === 0 ? t('Die Datei ändert nichts.', 'The file changes nothing.') : undefined;
}
