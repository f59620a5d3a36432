import { Button, Group, Paper, Stack, Text, ThemeIcon } from '@mantine/core';
import { Dropzone } from '@mantine/dropzone';
import { useIsMutating, useMutation, useQueryClient } from '@tanstack/react-query';
import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { postEdifact } from '../hub/client.js';
import type { IngestReport, Status } from '../hub/types.js';
import { Page } from '../parts/page.js';
import { around, Problems } from '../parts/problems.js';
import { Receipts } from '../parts/receipts.js';
import { Failure, Loading } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { CsvLoad } from './csv-load.js';
import { segmentsAt } from './file-segments.js';

interface Report extends IngestReport {
  file: File;
  dryRun: boolean;
  segments: ReadonlyMap<number, string>;
}

/** A dropped file that is a table and no EDIFACT. */
interface Table {
  table: File;
}

const STATUSES: readonly Status[] = ['REJECTED', 'HELD', 'APPLIED', 'RECORDED', 'DUPLICATE'];

export function UploadPage(): ReactNode {
  const queries = useQueryClient();
  const send = useMutation({
    mutationFn: ({ files, dryRun }: { files: readonly File[]; dryRun: boolean }) => reportOn(files, dryRun),
    onSuccess: (_, { dryRun }) => void (dryRun || queries.invalidateQueries()),
  });
  const report = send.data;
  const isLoadingTable = useIsMutating({ mutationKey: ['csv'] }) > 0;

  return (
    <Page
      title={t('Datei einlesen', 'Read a file')}
      lead={t(
        'Sie sehen zuerst, was die Datei ändern würde. Gespeichert wird erst, wenn Sie sie übernehmen.',
        'You first see what the file would change. Nothing is stored until you apply it.',
      )}
    >
      <Dropzone
        onDrop={(files) => send.mutate({ files, dryRun: true })}
        useFsAccessApi={false}
        disabled={send.isPending || isLoadingTable}
        inputProps={{ 'aria-label': t('CSV- oder UTILMD-Datei', 'CSV or UTILMD file') }}
      >
        <Group justify="center" mih={send.isIdle ? 200 : 40}>
          <ThemeIcon size={44} radius="xl" variant="light">
            <FileUp size={22} />
          </ThemeIcon>
          <div>
            <Text fw={600}>
              {t('UTILMD- oder CSV-Datei hier ablegen oder auswählen', 'Drop a UTILMD or CSV file here, or choose one')}
            </Text>
            <Text size="sm" c="dimmed">
              {t(
                'Eine Datei: Strom S2.1 oder S2.2, oder ein Bestand aus Excel mit der Spalte Lokation-ID; auch als gzip',
                'One file: Strom S2.1 or S2.2, or a portfolio from Excel with the column lokationId; plain or gzip',
              )}
            </Text>
          </div>
        </Group>
      </Dropzone>
      {send.isPending && <Loading />}
      {send.error && <Failure error={send.error} retry={() => send.mutate(send.variables!)} />}
      {report && 'table' in report && <CsvLoad key={send.submittedAt} file={report.table} onClose={send.reset} />}
      {report && 'receipts' in report && (
        <Outcome
          report={report}
          onApply={() => send.mutate({ files: [report.file], dryRun: false })}
          onClose={send.reset}
        />
      )}
    </Page>
  );
}

async function reportOn([dropped, ...more]: readonly File[], dryRun: boolean): Promise<Report | Table> {
  if (!dropped || more.length > 0) throw new Error(t('Bitte genau eine Datei.', 'One file at a time, please.'));
  // The file is copied, so that the bytes applied are the bytes previewed, whatever becomes of the file on disk.
  const file = new File([await dropped.arrayBuffer()], dropped.name);
  // A workbook counts as a table too, as the CSV reader's error tells how to save it as CSV.
  if (/\.(csv|tsv|xlsx?|ods)(\.gz)?$/i.test(file.name)) return { table: file };
  const report = await postEdifact(file, { dryRun });
  // A .txt file may be EDIFACT from a gateway, or a table with tabs from Excel.
  if (/\.txt(\.gz)?$/i.test(file.name) && report.problems[0]?.code === 'NOT_EDIFACT') return { table: file };
  const problems = [...report.problems, ...report.receipts.flatMap((receipt) => receipt.problems)];
  // Where the file cannot be unpacked, the report says so and stands without the segments.
  const segments = await segmentsAt(file, new Set(problems.flatMap(around))).catch(() => new Map<number, string>());
  return { ...report, file, dryRun, segments };
}

function Outcome(props: { report: Report; onApply(): void; onClose(): void }): ReactNode {
  const { file, receipts, problems, segments, dryRun } = props.report;
  const count = (status: Status): number => receipts.filter((receipt) => receipt.status === status).length;
  const storable = receipts.length - count('REJECTED') - count('DUPLICATE');
  const vorgaenge = `${formatCount(storable)} ${storable === 1 ? 'Vorgang' : 'Vorgänge'}`;
  return (
    <Stack gap="sm">
      <Paper p="md">
        <Group justify="space-between">
          <Stack gap={6} role="status">
            <Text fw={600} className="breakable">
              {dryRun ? t('Vorschau', 'Preview') : t('Ergebnis', 'Result')}: {file.name}
            </Text>
            <Group gap="xs">
              {STATUSES.filter(count).map((status) => (
                <StatusBadge key={status} status={status} preview={dryRun} count={count(status)} />
              ))}
            </Group>
          </Stack>
          <Group gap="xs">
            <Button variant="default" onClick={props.onClose}>
              {dryRun ? t('Verwerfen', 'Discard') : t('Fertig', 'Done')}
            </Button>
            {dryRun && storable > 0 && (
              <Button onClick={props.onApply}>{t(`${vorgaenge} übernehmen`, `Apply ${vorgaenge}`)}</Button>
            )}
          </Group>
        </Group>
      </Paper>
      <Problems problems={problems} segments={segments} />
      <Receipts receipts={receipts} segments={segments} preview={dryRun} />
    </Stack>
  );
}
