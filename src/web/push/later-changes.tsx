import { Alert, Checkbox, Stack, Text } from '@mantine/core';
import { CalendarClock } from 'lucide-react';
import type { ReactNode } from 'react';
import { BUENDEL } from '../hub/catalogue.js';
import { summaryOf, valueAt } from '../hub/values.js';
import { formatDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { nextChange, type Subject } from './subject.js';

interface Props {
  subject: Subject;
  /** The Stammdaten that change, each with its dates. */
  changes: readonly { path: string; from: string; until?: string }[];
  overwrites: boolean;
  /** The form only asks another party for the change. */
  asks?: boolean;
  onChange(overwrites: boolean): void;
}

/** Names what is to follow within the period of a change, and lets the clerk overwrite it. It shows nothing where nothing follows. */
export function LaterChanges({ subject, changes, overwrites, asks, onChange }: Props): ReactNode {
  const later = changes.flatMap(({ path, from, until }) => {
    const slice = nextChange(subject, path, from, until);
    if (!slice) return [];
    const { type } = subject.kind.stammdaten.find((one) => one.path === path)!;
    const value = path === BUENDEL ? t('ein anderes', 'another one') : summaryOf(valueAt(slice.values, path), type);
    return `${labelOf(path)} ${t('ab', 'from')} ${formatDate(slice.from)}: ${value}`;
  });
  if (later.length === 0) return null;
  const overwritten = asks
    ? t('Sie bitten darum, spätere Änderungen zu überschreiben', 'You ask for later changes to be overwritten')
    : t('Spätere Änderungen werden überschrieben', 'Later changes are overwritten');
  return (
    <Alert
      p="xs"
      role="note"
      color={overwrites ? 'orange' : 'blue'}
      icon={<CalendarClock />}
      title={
        overwrites
          ? overwritten
          : t(
              'Spätere Änderungen bleiben bestehen: Der neue Wert gilt bis dahin',
              'Later changes stay: the new value holds until then',
            )
      }
    >
      <Stack gap={6}>
        {later.map((line) => (
          <Text key={line} size="sm" className="breakable">
            {line}
          </Text>
        ))}
        <Checkbox
          label={t('Spätere Änderungen überschreiben', 'Overwrite later changes')}
          checked={overwrites}
          onChange={(event) => onChange(event.currentTarget.checked)}
        />
      </Stack>
    </Alert>
  );
}
