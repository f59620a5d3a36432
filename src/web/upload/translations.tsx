import { Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { ProposedTarget } from '../../formats/mapping/proposal.js';
import type { Target } from '../../formats/mapping/write-mapping.js';
import { t } from '../text/language.js';
import { labelOfValue, ValueField } from './column-fields.js';
import { labelOfColumn, translated, translationOf } from './mapping.js';

interface Props {
  heading: string;
  target: Target;
  codes: ProposedTarget['codes'];
  /** Whether it says which target it is about. */
  isNamed: boolean;
  onChange(target: Target): void;
}

/** The choice that leaves a cell as the hub reads it. No value of a column is spelled so. */
const UNTRANSLATED = '?';

/** What each code in a column stands for. MP-IDs that the hub reads need no line. */
export function Translations({ heading, target, codes, isNamed, onChange }: Props): ReactNode {
  const isChoice = target.kind === 'enum' || target.kind === 'boolean';
  const lines = new Map(
    [
      ...target.translations.map(({ cell }) => ({ cell, value: null })),
      ...codes.filter(({ value }) => isChoice || value === null),
    ].map((code) => [code.cell.toLowerCase(), code]),
  );
  const ordered = [...lines.values()].sort(
    (a, b) => Number(a.value !== null) - Number(b.value !== null) || a.cell.localeCompare(b.cell),
  );
  if (ordered.length === 0) return null;

  return (
    <Stack gap={4} mah={230} style={{ overflowY: 'auto' }}>
      {isNamed && <p className="caption">{labelOfColumn(target)}</p>}
      {ordered.map(({ cell, value: read }) => {
        const translation = translationOf(target, cell);
        const none = isChoice ? UNTRANSLATED : '';
        const advice =
          read === null &&
          translation === undefined &&
          t('Unbekannt: Solche Zeilen werden abgelehnt.', 'Unknown: such rows are rejected.');
        return (
          <Group key={cell.toLowerCase()} gap={6} wrap="nowrap" align="flex-start">
            <Text size="xs" w="30%" pt={6} truncate title={cell}>
              {cell}
            </Text>
            <ValueField
              className="grow"
              size="xs"
              aria-label={t(`${heading}: ${cell} bedeutet`, `${heading}: ${cell} means`)}
              data-advice={advice || undefined}
              column={target}
              others={[
                { value: UNTRANSLATED, label: read === null ? t('Bitte wählen', 'Please choose') : labelOfValue(read) },
                { value: '', label: t('Wie eine leere Zelle', 'As an empty cell') },
              ]}
              value={translation ?? none}
              error={advice}
              onChange={(value) => onChange(translated(target, cell, value === none ? undefined : value))}
            />
          </Group>
        );
      })}
    </Stack>
  );
}
