import { Button, Checkbox, NativeSelect, Stack, TextInput } from '@mantine/core';
import { useEffect, useState, type ReactNode } from 'react';
import { DateField } from '../parts/date-field.js';
import { parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import type { Details } from './entscheidung.js';

function labels(): Record<string, string> {
  return {
    receivedAt: t('Eingang beim Gateway', 'Arrival at the gateway'),
    remark: t('Begründung', 'Explanation'),
    produktpaket: t('Zu bestätigendes Produktpaket', 'Produktpaket to confirm'),
    marktlokation: 'Marktlokation',
    tranche: t('ID der neuen Tranche', 'ID of the new Tranche'),
    date: t('Termin', 'Date'),
    contractEnd: t('Dem Kunden bestätigtes Vertragsende', 'End confirmed to the customer'),
    netzbetreiber: t('Neuer Netzbetreiber', 'New grid operator'),
    keepBillingData: t('Jahresmenge und Netznutzung übernehmen', 'Keep the Jahresmenge and the Netznutzung'),
    vorjahresverbrauch: t('Vorjahresverbrauch in kWh', "Last year's consumption in kWh"),
    kuendigungsfrist: 'Kündigungsfrist',
    bilanzkreis: 'Bilanzkreis',
    versorgungsart: 'Versorgungsart',
  };
}

/** The optional details that a clerk may add to an answer, by the PID of the request. */
const OFFERED: Readonly<Record<string, readonly string[]>> = {
  55001: ['keepBillingData'],
  55010: ['date'],
  55600: ['marktlokation', 'date'],
  55601: ['marktlokation', 'date'],
};

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  receivedAt: '2026-07-01T09:30:00+02:00',
  kuendigungsfrist: '03MQ',
};
const VERSORGUNGSARTEN = ['', 'ERSATZVERSORGUNG', 'GRUNDVERSORGUNG', 'ERSATZBELIEFERUNG'];

interface Props {
  pid: string;
  missing: readonly string[];
  details: Details;
  onChange(details: Details): void;
  /** Whether the form holds something that `details` lacks, and that an answer would therefore leave out. */
  onUnapplied(unapplied: boolean): void;
}

/** The form for the details of an answer that only the clerk knows. The hub checks the values. */
export function DetailsForm({ pid, missing, details, onChange, onUnapplied }: Props): ReactNode {
  const [draft, setDraft] = useState(details);
  const unapplied = JSON.stringify(draft) !== JSON.stringify(details);
  useEffect(() => onUnapplied(unapplied), [unapplied, onUnapplied]);
  const shown = new Set(['receivedAt', ...(OFFERED[pid] ?? []), ...missing, ...Object.keys(draft)]);
  const set = (field: string, value: Details[string] | null): void =>
    setDraft({ ...draft, [field]: value === '' || value === null ? undefined : value });

  function input(field: string, label: string): ReactNode {
    const common = { label, withAsterisk: missing.includes(field), value: String(draft[field] ?? '') };
    if (field === 'keepBillingData') {
      const toggle = (checked: boolean): void => {
        set(field, checked);
        onChange({ ...draft, [field]: checked });
      };
      return (
        <Checkbox
          key={field}
          label={label}
          checked={!!draft[field]}
          onChange={({ target }) => toggle(target.checked)}
        />
      );
    }
    if (field === 'date' || field === 'contractEnd') {
      return <DateField key={field} {...common} w="100%" clearable onChange={(date) => set(field, date)} />;
    }
    if (field === 'versorgungsart') {
      return (
        <NativeSelect
          key={field}
          {...common}
          data={VERSORGUNGSARTEN}
          onChange={({ target }) => set(field, target.value)}
        />
      );
    }
    const read = (text: string): string | number =>
      field === 'vorjahresverbrauch' && /^\d+$/.test(text) ? Number(text) : text;
    return (
      <TextInput
        key={field}
        {...common}
        placeholder={PLACEHOLDERS[field]}
        onChange={({ target }) => set(field, read(target.value))}
      />
    );
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const day = parseDate(String(draft.receivedAt ?? ''));
        const read = day ? { ...draft, receivedAt: day } : draft;
        setDraft(read);
        onChange(read);
      }}
    >
      <Stack gap="xs">
        {Object.entries(labels()).map(([field, label]) => shown.has(field) && input(field, label))}
        <Button type="submit" variant={unapplied ? 'filled' : 'default'}>
          {t('Angaben übernehmen', 'Apply')}
        </Button>
      </Stack>
    </form>
  );
}
