import { Alert, Button, Group, NativeSelect, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import type { HubColumn } from '../../formats/mapping/write-mapping.js';
import { ProblemTable } from '../change-sets/problem-table.js';
import { Working } from '../change-sets/stage.js';
import { getFile } from '../hub/client.js';
import { useHub } from '../hub/hub-context.js';
import { ChooseFile } from '../parts/choose-file.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { keepMapping, keptMapping } from './kept-mappings.js';
import { sendTable, type LoadReport } from './send-table.js';
import { TableForm } from './table-form.js';

/** A table's way to its form: the sheet, and the mapping to start from, which is an opened one, a kept one or the hub's proposal. */
export function TableLoad({ file }: { file: File }): ReactNode {
  const { viewer } = useHub();
  const [sheet, setSheet] = useState('');
  const [sheets, setSheets] = useState<string[]>();
  const [start, setStart] = useState<{ round: number; opened?: File }>({ round: 0 });
  const [isDone, setDone] = useState(false);
  const startWith = (opened?: File): void => setStart({ round: start.round + 1, opened });
  const offered = useQuery({
    queryKey: ['csv-columns'],
    queryFn: async () => JSON.parse(await (await getFile('csv/columns', {})).text()) as HubColumn[],
    staleTime: 'static',
  });
  const first = useQuery({
    queryKey: ['proposal', useId(), sheet, start.round],
    async queryFn({ signal }): Promise<LoadReport & { isKept?: boolean }> {
      const propose = (mapping?: Blob | string): Promise<LoadReport> =>
        sendTable({ route: 'csv', file, mapping, parameters: { sheet } }, { propose: true }, { signal });
      const report = await propose(start.opened);
      if (report.sheets) setSheets(report.sheets);
      const kept = report.proposal && !start.opened && keptMapping(viewer, report.proposal);
      const withKept = kept ? await propose(kept) : undefined;
      return withKept?.proposal ? { ...withKept, isKept: true } : report;
    },
    staleTime: 'static',
    gcTime: 0,
  });
  const failed = [first, offered].find(({ error }) => error);
  const { proposal, problems = [], isKept } = first.data ?? {};

  function startAnew(): void {
    if (proposal) keepMapping(viewer, proposal);
    startWith();
  }

  return (
    <>
      {sheets && (
        <NativeSelect
          label={t('Tabellenblatt', 'Sheet')}
          description={t(
            'Die Mappe hat mehrere Blätter mit Daten. Lesen Sie jedes für sich ein.',
            'The workbook has several sheets with data. Read each by itself.',
          )}
          maw={480}
          data={[{ value: '', label: t('Bitte wählen', 'Please choose') }, ...sheets]}
          value={sheet}
          onChange={({ target }) => {
            setSheet(target.value);
            setDone(false);
          }}
        />
      )}
      {failed && <Failure error={failed.error!} retry={failed.refetch} />}
      {first.isFetching && <Working label={t('Die Spalten werden gelesen', 'Reading the columns')} />}
      {!isDone && (isKept || (start.opened && first.data)) && (
        <Alert p="xs" role="note" color={proposal ? undefined : 'red'}>
          <Group justify="space-between">
            <Text size="sm">
              {start.opened
                ? t(`Zuordnung aus ${start.opened.name}`, `Mapping from ${start.opened.name}`)
                : t(
                    'Es gilt Ihre letzte Zuordnung für diese Überschriften.',
                    'Your last mapping for these headings is in use.',
                  )}
            </Text>
            <Button size="compact-sm" variant="default" onClick={startAnew}>
              {t('Mit dem Vorschlag des Hubs neu beginnen', "Start anew from the hub's proposal")}
            </Button>
          </Group>
        </Alert>
      )}
      {!first.data?.sheets && <ProblemTable groups={problems} place={t('Zeile', 'Row')} />}
      {proposal && offered.data && (
        <TableForm
          key={`${sheet} ${start.round}`}
          file={file}
          sheet={sheet}
          proposal={proposal}
          offered={offered.data}
          onLoaded={() => setDone(true)}
        >
          <ChooseFile name={t('Zuordnungsdatei', 'Mapping file')} onChoose={startWith}>
            {t('Zuordnung öffnen', 'Open a mapping')}
          </ChooseFile>
        </TableForm>
      )}
    </>
  );
}
