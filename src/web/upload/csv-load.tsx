import { Button, Group, NativeSelect, Paper, Progress, Stack, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { DateField, faultOfDate } from '../parts/date-field.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { Failure } from '../parts/states.js';
import { StatusBadge } from '../parts/status.js';
import { formatCount } from '../text/format.js';
import { t } from '../text/language.js';
import { CsvProblems } from './csv-problems.js';
import { sendCsv, type CsvTerms } from './send-csv.js';

/** Previews and loads a CSV file. Each changed parameter makes a new dry run, so that the preview matches the load. */
export function CsvLoad({ file, onClose }: { file: File; onClose(): void }): ReactNode {
  const queries = useQueryClient();
  const id = useId();
  const [terms, setTerms] = useState<CsvTerms>({ at: '', netzbetreiber: '', decimal: '', ignore: [] });
  const [done, onProgress] = useState(0);
  const change = (changed: Partial<CsvTerms>): void => setTerms({ ...terms, ...changed });
  const isHalfTyped = terms.netzbetreiber !== '' && marktpartnerError(terms.netzbetreiber) !== undefined;
  const preview = useQuery({
    queryKey: ['csv', id, terms],
    queryFn: ({ signal }) => sendCsv(file, terms, { dryRun: true, onProgress, signal }),
    enabled: !isHalfTyped && !faultOfDate(terms.at),
    staleTime: 'static',
    gcTime: 0,
  });
  const load = useMutation({
    mutationKey: ['csv'],
    mutationFn: () => sendCsv(file, terms, { dryRun: false, onProgress }),
    // A load that broke off may have stored some rows, so the pages are refreshed after a failure too.
    onSettled: () => void queries.invalidateQueries(),
  });
  const report = load.isIdle ? preview.data : load.data;
  const { applied = 0, duplicate = 0, rejected = 0 } = report?.counts ?? {};
  const lacksDate = !terms.at && report?.problems.some(({ code, row }) => code === 'MISSING_VALUE' && row === null);
  const rows = `${formatCount(applied)} ${applied === 1 ? t('Zeile', 'row') : t('Zeilen', 'rows')}`;
  const outcomes = [
    ['REJECTED', rejected],
    ['APPLIED', applied],
    ['DUPLICATE', duplicate],
  ] as const;

  return (
    <Stack gap="sm">
      <Paper p="md">
        <Stack gap="md">
          <Group justify="space-between">
            <Stack gap={6} role="status">
              <Text fw={600} className="breakable">
                {load.isIdle ? t('Vorschau', 'Preview') : t('Ergebnis', 'Result')}: {file.name}
              </Text>
              <Group gap="xs">
                {outcomes.map(
                  ([status, count]) =>
                    count > 0 && <StatusBadge key={status} status={status} preview={load.isIdle} count={count} />,
                )}
              </Group>
            </Stack>
            <Group gap="xs">
              <Button variant="default" disabled={load.isPending} onClick={onClose}>
                {load.isIdle ? t('Verwerfen', 'Discard') : t('Fertig', 'Done')}
              </Button>
              {load.isIdle && applied > 0 && (
                <Button onClick={() => load.mutate()}>{t(`${rows} übernehmen`, `Apply ${rows}`)}</Button>
              )}
            </Group>
          </Group>
          {load.isIdle && <Terms terms={terms} change={change} lacksDate={!!lacksDate} isHalfTyped={isHalfTyped} />}
          {(preview.isFetching || load.isPending) && (
            <Progress value={100 * done} aria-label={t('Fortschritt', 'Progress')} />
          )}
        </Stack>
      </Paper>
      {preview.error && <Failure error={preview.error} retry={preview.refetch} />}
      {load.error && <Failure error={load.error} retry={load.mutate} />}
      {report && !lacksDate && (
        <CsvProblems
          report={report}
          onIgnore={
            load.isIdle ? (column) => change({ ignore: [...terms.ignore, column.replaceAll(',', ' ')] }) : undefined
          }
        />
      )}
    </Stack>
  );
}

interface TermsProps {
  terms: CsvTerms;
  change(changed: Partial<CsvTerms>): void;
  lacksDate: boolean;
  isHalfTyped: boolean;
}

function Terms({ terms, change, lacksDate, isHalfTyped }: TermsProps): ReactNode {
  const { viewer } = useHub();
  const description = t('Für Zeilen ohne eigenen', 'For rows without their own');
  return (
    <>
      <Group align="flex-start">
        <DateField
          label="Stichtag"
          description={description}
          error={lacksDate && t('Ab wann gilt die Datei?', 'From when does it hold?')}
          w={190}
          clearable
          value={terms.at}
          onChange={(at) => change({ at })}
        />
        {viewer.rolle !== 'NB' && (
          <TextInput
            label="Netzbetreiber"
            description={description}
            placeholder="MP-ID"
            error={isHalfTyped && marktpartnerError(terms.netzbetreiber)}
            w={190}
            value={terms.netzbetreiber}
            onChange={({ target }) => change({ netzbetreiber: target.value.trim() })}
          />
        )}
        <NativeSelect
          label={t('Dezimalzeichen', 'Decimal mark')}
          description={t('Für Zahlen wie 3.500', 'For numbers like 3.500')}
          w={190}
          data={[
            { value: '', label: t('Aus der Datei', 'From the file') },
            { value: 'comma', label: t('Komma', 'Comma') },
            { value: 'point', label: t('Punkt', 'Point') },
          ]}
          value={terms.decimal}
          onChange={({ target }) => change({ decimal: target.value })}
        />
      </Group>
      {terms.ignore.length > 0 && (
        <Text size="sm" c="dimmed" className="breakable">
          {t('Ausgelassene Spalten', 'Columns left out')}: {terms.ignore.join(', ')}
        </Text>
      )}
    </>
  );
}
