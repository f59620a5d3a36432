import { ActionIcon, Group, Stack, Table, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Proposal, ProposedColumn } from '../../formats/mapping/proposal.js';
import type { HubColumn, PlainMapping } from '../../formats/mapping/write-mapping.js';
import { t } from '../text/language.js';
import { ColumnSelect } from './column-fields.js';
import { faultOfTarget, isSame, type MappedColumn } from './mapping.js';
import { Translations } from './translations.js';

interface Props {
  mapping: PlainMapping;
  /** What the hub proposed at first, and how it reads the columns as they are mapped now. */
  proposal: Proposal;
  read: Proposal;
  offered: readonly HubColumn[];
  onChange(columns: PlainMapping['columns']): void;
}

export function ColumnTable({ onChange, ...props }: Props): ReactNode {
  const { columns } = props.mapping;
  return (
    <Table layout="fixed" verticalSpacing={6} aria-label={t('Spalten', 'Columns')}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th w="27%">{t('Spalte und Beispiele', 'Column and samples')}</Table.Th>
          <Table.Th w="38%">{t('Wird gelesen als', 'Is read as')}</Table.Th>
          <Table.Th>{t('Bedeutung der Werte', 'Meaning of the values')}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {columns.map((column, index) => (
          <Row
            key={column.heading}
            column={column}
            {...props}
            onChange={(changed) => onChange(columns.with(index, changed))}
          />
        ))}
      </Table.Tbody>
    </Table>
  );
}

interface RowProps extends Omit<Props, 'onChange'> {
  column: MappedColumn;
  onChange(column: MappedColumn): void;
}

function Row({ column, mapping, proposal, read, offered, onChange }: RowProps): ReactNode {
  const { heading, targets } = column;
  const [adding, setAdding] = useState(false);
  const [proposed, current] = [proposal, read].map(({ columns }) =>
    columns.findLast((each) => each.heading === heading),
  );
  const slots = targets.length === 0 || adding ? [...targets, undefined] : targets;

  function choose(index: number, chosen: HubColumn | undefined): void {
    setAdding(false);
    onChange({ heading, targets: targets.toSpliced(index, 1, ...(chosen ? [{ ...chosen, translations: [] }] : [])) });
  }

  return (
    <Table.Tr style={{ verticalAlign: 'top' }}>
      <Table.Td>
        <Text size="sm" fw={500} className="breakable">
          {heading}
        </Text>
        <Text size="xs" c="dimmed" truncate title={proposed!.samples.join('\n')}>
          {proposed!.samples.join(' · ') || t('(leer)', '(empty)')}
        </Text>
      </Table.Td>
      <Table.Td>
        <Stack gap={4}>
          {slots.map((target, index) => (
            <Group key={index} gap={4} wrap="nowrap" align="flex-start">
              <ColumnSelect
                className="grow"
                aria-label={
                  index === 0
                    ? t(`Spalte ${heading}`, `Column ${heading}`)
                    : t(`Spalte ${heading}, auch als`, `Column ${heading}, also as`)
                }
                placeholder={index === 0 ? t('Nicht einlesen', 'Not read') : undefined}
                autoFocus={index > 0 && !target}
                offered={offered}
                value={target}
                error={target && faultOfTarget(mapping, target)}
                onChange={(chosen) => choose(index, chosen)}
              />
              <ActionIcon
                size="input-xs"
                variant="subtle"
                color="gray"
                style={{ visibility: target && index === slots.length - 1 ? undefined : 'hidden' }}
                title={t('Auch in ein weiteres Stammdatum', 'Into a further Stammdatum too')}
                aria-label={t(`${heading} auch in ein weiteres Stammdatum`, `${heading} into a further Stammdatum too`)}
                onClick={() => setAdding(true)}
              >
                <Plus size={14} />
              </ActionIcon>
            </Group>
          ))}
          {column === proposed && <Basis {...proposed} />}
        </Stack>
      </Table.Td>
      <Table.Td>
        {targets.map((target, index) => (
          <Translations
            key={target.name}
            heading={heading}
            target={target}
            codes={current?.targets.find((each) => isSame(each, target))?.codes ?? []}
            isNamed={targets.length > 1}
            onChange={(changed) => onChange({ heading, targets: targets.with(index, changed) })}
          />
        ))}
      </Table.Td>
    </Table.Tr>
  );
}

/** Says where the hub has only guessed, or has found nothing. */
function Basis({ basis, guess }: ProposedColumn): ReactNode {
  if (!guess) return null;
  return (
    <Text size="xs" c="var(--mantine-color-orange-light-color)">
      {basis === 'NONE'
        ? t('Diese Spalte kennt der Hub nicht.', 'The hub does not know this column.')
        : basis === 'CELLS'
          ? t('Vermutet nach dem Inhalt. Bitte prüfen.', 'Guessed from the cells. Please check.')
          : t('Vermutet nach der Überschrift. Bitte prüfen.', 'Guessed from the heading. Please check.')}
    </Text>
  );
}
