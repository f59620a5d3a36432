import { CloseButton, Group, Paper, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { writePair, type HubColumn, type PlainMapping } from '../../formats/mapping/write-mapping.js';
import type { PlacedProblem } from '../change-sets/problem-groups.js';
import { t } from '../text/language.js';
import { ColumnSelect, ValueField } from './column-fields.js';
import { isSame, labelOfColumn } from './mapping.js';

interface Props {
  constants: PlainMapping['constants'];
  offered: readonly HubColumn[];
  /** The mapping's text, to whose lines the `problems` of its preview refer. */
  text: string;
  problems: readonly PlacedProblem[];
  onChange(constants: PlainMapping['constants']): void;
}

export function Constants({ constants, offered, text, problems, onChange }: Props): ReactNode {
  const fault = problems.find(({ code, severity }) => code === 'INVALID_MAPPING' && severity === 'ERROR');
  const refusedLine = text.split('\n')[Number(/^Line (\d+)/.exec(fault?.message ?? '')?.[1]) - 1];
  const [added, setAdded] = useState<string>();

  function add(column: HubColumn): void {
    setAdded(column.name);
    onChange([...constants, { ...column, value: '' }]);
  }

  return (
    <Paper p="md">
      <Stack gap="xs">
        <div>
          <Title order={2} size="h6">
            {t('Was gilt für alle Zeilen?', 'What holds for all rows?')}
          </Title>
          <Text size="xs" c="dimmed">
            {t(
              'Ein fester Wert, etwa die Regelzone, gilt überall, wo die Datei nichts dazu sagt.',
              'A constant, such as the Regelzone, holds wherever the file says nothing of it.',
            )}
          </Text>
        </div>
        <Group align="flex-start">
          {constants.map((constant, index) => (
            <Group key={constant.name} gap={2} w={260} wrap="nowrap" align="flex-start">
              <ValueField
                className="grow"
                label={labelOfColumn(constant)}
                autoFocus={constant.name === added}
                column={constant}
                others={[{ value: '', label: '' }]}
                value={constant.value}
                error={
                  writePair(constant.name, constant.value.trim()) === refusedLine &&
                  t('Diesen Wert nimmt der Hub hier nicht an.', 'The hub does not take this value here.')
                }
                onChange={(value) => onChange(constants.with(index, { ...constant, value }))}
              />
              <CloseButton
                mt={29}
                aria-label={t(`${labelOfColumn(constant)} entfernen`, `Remove ${labelOfColumn(constant)}`)}
                onClick={() => onChange(constants.toSpliced(index, 1))}
              />
            </Group>
          ))}
          <ColumnSelect
            key={constants.length}
            size="sm"
            w={230}
            label={t('Festen Wert hinzufügen', 'Add a constant')}
            placeholder={t('Stammdatum wählen', 'Choose a Stammdatum')}
            offered={offered.filter(
              (each) => each.kind !== 'id' && !constants.some((constant) => isSame(constant, each)),
            )}
            value={undefined}
            onChange={(chosen) => chosen && add(chosen)}
          />
        </Group>
      </Stack>
    </Paper>
  );
}
