import type { ReactNode } from 'react';
import { DateField } from '../parts/date-field.js';
import { t } from '../text/language.js';
import type { Marks } from './draft.js';

interface Props {
  /** What the first day is called, in place of "valid from". */
  label?: string;
  from: string;
  /** Unset where the form has no end. */
  until?: string;
  errors: Marks;
  onChange(part: { from?: string; until?: string }): void;
}

/** The dates of a form, for a `form-grid`. */
export function PeriodFields({ label, from, until, errors, onChange }: Props): ReactNode {
  return (
    <>
      <DateField
        label={label ?? t('Gültig ab', 'Valid from')}
        w="auto"
        value={from}
        error={errors.get('from')}
        onChange={(value) => onChange({ from: value })}
      />
      {until !== undefined && (
        <DateField
          label={t('Gültig bis (0:00 Uhr)', 'Valid until (00:00)')}
          placeholder={t('offen', 'open')}
          w="auto"
          value={until}
          error={errors.get('until')}
          onChange={(value) => onChange({ until: value })}
        />
      )}
    </>
  );
}
