import { Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import { ChangeSetLink, Confirm, Stage, Working } from '../change-sets/stage.js';
import { postEdifact } from '../hub/client.js';
import type { IngestReport, Status } from '../hub/types.js';
import { useAction } from '../hub/use-action.js';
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
  const preview = useQuery({
    queryKey: ['edifact', useId()],
    queryFn: () => reportOn(file, { dryRun: true }),
    staleTime: 'static',
    gcTime: 0,
  });
  const sending = useAction(() => reportOn(file, { dryRun: false, reason }));
  const report = sending.data ?? preview.data;
  if (preview.error) return <Failure error={preview.error} retry={preview.refetch} />;
  if (!report) return <Working label={t('Die Datei wird geprüft', 'Checking the file')} />;

  const { receipts, problems, segments } = report;
  const isPreview = !sending.data;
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
            pending={sending.isPending}
            onConfirm={sending.mutate}
          />
        )}
        <ChangeSetLink
          id={receipts.map((receipt) => (receipt as { changeSetId?: string }).changeSetId).find(Boolean)}
        />
      </Stage>
      {sending.error && <Failure error={sending.error} />}
      <Problems problems={problems} segments={segments} />
      <Receipts receipts={receipts} segments={segments} preview={isPreview} />
    </>
  );
}

async function reportOn(file: File, options: Parameters<typeof postEdifact>[1]): Promise<Report> {
  const report = await postEdifact(file, options);
  const problems = [...report.problems, ...report.receipts.flatMap((receipt) => receipt.problems)];
  // Where the file cannot be unpacked, the report says so and stands without the segments.
  const segments = await segmentsAt(file, new Set(problems.flatMap(around))).catch(() => new Map<number, string>());
  return { ...report, segments };
}
