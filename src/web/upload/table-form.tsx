import { Button, Group, Input, NativeSelect, Paper, Radio, Title } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useId, useState, type ReactNode } from 'react';
import type { Proposal } from '../../formats/mapping/proposal.js';
import { writeMapping, type HubColumn, type PlainMapping } from '../../formats/mapping/write-mapping.js';
import { useHub, type Viewer } from '../hub/hub-context.js';
import { saveFile } from '../parts/save-file.js';
import { Failure } from '../parts/states.js';
import { t } from '../text/language.js';
import { ColumnTable } from './column-table.js';
import { Constants } from './constants.js';
import { keepMapping } from './kept-mappings.js';
import { LoadForm, type Marking } from './load-form.js';
import { hasDates, hasIds, isSound, mappingFrom } from './mapping.js';
import { sendTable } from './send-table.js';

interface Props {
  file: File;
  sheet: string;
  proposal: Proposal;
  offered: readonly HubColumn[];
  onLoaded(): void;
  /** Further buttons for the mapping. */
  children: ReactNode;
}

/** Maps a table's columns, and loads it. */
export function TableForm({ file, sheet, proposal, offered, onLoaded, children }: Props): ReactNode {
  const { viewer } = useHub();
  const parties = offered.filter(({ name }) => partiesToName(viewer).includes(name));
  const [start] = useState(() => mappingFrom(proposal, parties));
  const [mapping, setMapping] = useState(start);
  const change = (changed: Partial<PlainMapping>): void => setMapping({ ...mapping, ...changed });
  const text = writeMapping(mapping);

  // What the codes of a column are read as, and whether it holds ends, follows from its targets alone.
  const targets = targetsIn(mapping);
  const isAsProposed = targets === targetsIn(start);
  const renewed = useQuery({
    queryKey: ['proposal', useId(), targets],
    queryFn: ({ signal }) =>
      sendTable({ route: 'csv', file, mapping: targets, parameters: { sheet } }, { propose: true }, { signal }),
    enabled: !isAsProposed,
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
  });
  const read = (!isAsProposed && renewed.data?.proposal) || proposal;

  const fields = ({ tried, problems }: Marking): ReactNode => (
    <>
      <Paper>
        <Group justify="space-between" px="md" pt="sm">
          <Title order={2} size="h6">
            {t('Was steht in den Spalten?', 'What do the columns hold?')}
          </Title>
          <Group gap="xs">
            {children}
            <Button
              size="xs"
              variant="default"
              onClick={() => saveFile(new Blob([text]), `${file.name.replace(/\.[^.]*(\.gz)?$/, '')}.ini`)}
            >
              {t('Zuordnung speichern', 'Save the mapping')}
            </Button>
          </Group>
        </Group>
        {!hasIds(mapping) && (
          <Input.Error px="md" size="md" tabIndex={-1} data-fault>
            {t(
              'Eine Spalte muss die ID der Lokation enthalten, etwa die MaLo-ID.',
              'One column must hold the ID of the Lokation, such as the MaLo-ID.',
            )}
          </Input.Error>
        )}
        <ColumnTable
          mapping={mapping}
          proposal={proposal}
          read={read}
          offered={offered}
          onChange={(columns) => change({ columns })}
        />
      </Paper>
      {renewed.error && <Failure error={renewed.error} retry={renewed.refetch} />}
      <Constants
        constants={mapping.constants}
        offered={offered}
        text={text}
        problems={problems}
        onChange={(constants) => change({ constants })}
      />
      {(read.asksBis || mapping.bis) && (
        <Paper p="md">
          <Radio.Group
            label={t('Was bedeutet das Datum in „gültig bis“?', 'What does the date in "gültig bis" mean?')}
            value={mapping.bis ?? null}
            error={tried && !mapping.bis && t('Bitte wählen Sie eines von beiden.', 'Please choose one of the two.')}
            onChange={(bis) => change({ bis })}
          >
            <Group my={6}>
              <Radio
                value="last-day"
                data-fault={mapping.bis ? undefined : true}
                label={t(
                  'Den letzten gültigen Tag: Ein Jahr endet am 31.12.',
                  'The last valid day: a year ends on 31 December',
                )}
              />
              <Radio
                value="day-after"
                label={t('Den Tag danach: Ein Jahr endet am 01.01.', 'The day after: a year ends on 1 January')}
              />
            </Group>
          </Radio.Group>
        </Paper>
      )}
    </>
  );

  return (
    <LoadForm
      load={{ route: 'csv', file, mapping: text, parameters: { sheet } }}
      isSound={isSound(mapping) && (!read.asksBis || mapping.bis !== undefined)}
      needsDate={!hasDates(mapping)}
      fields={fields}
      headings={mapping.columns.map(({ heading }) => heading)}
      onPreview={() => keepMapping(viewer, proposal, text)}
      onLoaded={onLoaded}
    >
      <NativeSelect
        label={t('Dezimalzeichen', 'Decimal mark')}
        description={t('Für Zahlen wie 3.500', 'For numbers like 3.500')}
        w={200}
        data={[
          { value: '', label: t('Aus der Datei', 'From the file') },
          { value: 'comma', label: t('Komma', 'Comma') },
          { value: 'point', label: t('Punkt', 'Point') },
        ]}
        value={mapping.decimal ?? ''}
        onChange={({ target }) => change({ decimal: target.value || undefined })}
      />
    </LoadForm>
  );
}

/** The parties that an export mostly leaves unsaid, and that the token does not tell. */
function partiesToName({ rolle, can }: Viewer): string[] {
  if (rolle === 'NB') return ['Messstellenbetreiber'];
  if (rolle === 'LF') return can('INGEST_RECEIVED') ? ['Netzbetreiber', 'Lieferant', 'Messstellenbetreiber'] : [];
  return rolle ? [] : ['Netzbetreiber', 'Messstellenbetreiber'];
}

function targetsIn({ columns }: PlainMapping): string {
  const bare = columns.map(({ heading, targets }) => ({
    heading,
    targets: targets.map((each) => ({ ...each, translations: [] })),
  }));
  return writeMapping({ columns: bare, constants: [] });
}
