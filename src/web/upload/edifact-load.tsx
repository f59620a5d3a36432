import { Paper, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { timeless } from '../change-sets/effects.js';
import { ChangeSetLink, Confirm, Outdated, Stage, Working } from '../change-sets/stage.js';
import { postEdifact } from '../hub/client.js';
import type { IngestReport, Status } from '../hub/types.js';
import { usePreviewed } from '../hub/use-previewed.js';
import { useForgetReadiness } from '../hub/use-readiness.js';
import { Deliveries } from '../parts/deliveries.js';
import { around, Problems } from '../parts/problems.js';
import { Receipts } from '../parts/receipts.js';
import { Failure } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { segmentsAt } from './file-segments.js';

interface Report extends IngestReport {
  segments: ReadonlyMap<number, string>;
}

const STATUSES: readonly Status[] = ['REJECTED', 'HELD', 'APPLIED', 'RECORDED', 'DUPLICATE'];

export function EdifactLoad({ file }: { file: File }): ReactNode {
  const [reason, setReason] = useState('');
  const step = usePreviewed(
    file,
    (bytes, dryRun) => reportOn(bytes, dryRun ? { dryRun } : { dryRun, reason }),
    useForgetReadiness(),
    { effectOf, atOnce: true },
  );
  const report = step.sent ?? step.preview;
  if (!report && step.error) return <Failure error={step.error} retry={step.check} />;
  if (!report) return <Working label={t('Die Datei wird geprüft', 'Checking the file')} />;

  const { receipts, problems, segments } = report;
  const isPreview = !step.sent;
  const count = (status: Status): number => receipts.filter((receipt) => receipt.status === status).length;
  const storable = receipts.length - count('REJECTED') - count('DUPLICATE');
  const vorgaenge = `${formatCount(storable)} ${storable === 1 ? 'Vorgang' : 'Vorgänge'}`;
  return (
    <>
      <Stage
        title={`${isPreview ? t('Vorschau', 'Preview') : t('Ergebnis', 'Result')}: ${file.name}`}
        badges={STATUSES.filter(count).map((status) => (
          <StatusBadge key={status} status={status} preview={isPreview} count={count(status)} />
        ))}
      >
        {step.outdated && <Outdated />}
        {isPreview && count('REJECTED') > 0 && (
          <Text size="sm">
            {t(
              'Abgelehnte Vorgänge ändern keinen Wert. Im Journal bleibt nachzulesen, dass sie kamen und woran sie scheiterten.',
              'Rejected Vorgänge change no value. The journal keeps on record that they came, and why they failed.',
            )}
          </Text>
        )}
        {isPreview && storable + count('REJECTED') > 0 && (
          <Confirm
            label={
              storable > 0
                ? t(`${vorgaenge} übernehmen`, `Apply ${vorgaenge}`)
                : t('Im Journal vermerken', 'Record in the journal')
            }
            reason={reason}
            onReason={setReason}
            pending={step.pending === 'send'}
            onConfirm={step.send}
          />
        )}
        <ChangeSetLink
          id={receipts.map((receipt) => (receipt as { changeSetId?: string }).changeSetId).find(Boolean)}
        />
      </Stage>
      {step.error && <Failure error={step.error} />}
      <Problems problems={problems} segments={segments} />
      {count('APPLIED') + count('RECORDED') > 0 && <Told report={report} />}
      <Receipts receipts={receipts} segments={segments} preview={isPreview} />
    </>
  );
}

/** The list holds no answers to the file's sender, so an empty one must not say that nobody is told. */
function Told({ report: { deliveries = [], unplanned = 0 } }: { report: Report }): ReactNode {
  const notes = [
    unplanned > 0
      ? t(
          `Vorgänge, zu denen der Hub hier nicht sagen kann, wer informiert wird: ${formatCount(unplanned)}.`,
          `Vorgänge of which the hub cannot say here who is told: ${formatCount(unplanned)}.`,
        )
      : deliveries.length === 0 &&
        t('Es geht keine Stammdatenänderung an Marktpartner.', 'No Stammdatenänderung goes to any partner.'),
    t(
      'Antworten an den Absender, etwa APERAK oder Rückmeldung, stehen hier nicht.',
      'Answers to the sender, such as an APERAK or a Rückmeldung, are not listed here.',
    ),
  ];
  return (
    <Paper p="md">
      <Stack gap={6}>
        {deliveries.length > 0 && <Deliveries deliveries={deliveries} />}
        <Text size="sm" c="dimmed">
          {notes.filter(Boolean).join(' ')}
        </Text>
      </Stack>
    </Paper>
  );
}

function effectOf({ receipts, deliveries }: Report): unknown {
  return timeless([receipts.map(({ status, changes }) => [status, changes]), deliveries]);
}

async function reportOn(file: File, options: Parameters<typeof postEdifact>[1]): Promise<Report> {
  const report = await postEdifact(file, options);
  const problems = [...report.problems, ...report.receipts.flatMap((receipt) => receipt.problems)];
  // Where the file cannot be unpacked, the report says so and stands without the segments.
  const segments = await segmentsAt(file, new Set(problems.flatMap(around))).catch(() => new Map<number, string>());
  return { ...report, segments };
}
