import { Checkbox, Group, Input, NativeSelect, Textarea, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { DateField } from '../parts/date-field.js';
import { LokationField } from '../parts/lokation-field.js';
import { PartnerField } from '../parts/partner.js';
import { formatBound } from '../text/format.js';
import { t } from '../text/language.js';
import { optionsOf } from '../text/names.js';
import { detailLabels, type Detail, type DetailsDraft } from './details.js';
import type { Entscheidung } from './entscheidung.js';

/** The optional details that a clerk may add to an answer, by the PID of the request. */
const OFFERED: Readonly<Record<string, readonly Detail[]>> = {
  55001: ['keepBillingData'],
  55010: ['date'],
  55016: ['sendAbmeldung'],
  55600: ['marktlokation', 'date'],
  55601: ['marktlokation', 'date'],
};

/** The details that are a tick, each with what happens without it. */
const withoutTick = (): Partial<Record<Detail, string>> => ({
  keepBillingData: t(
    'Sonst warten die Abrechnungsdaten, bis beides nachgetragen ist.',
    'Otherwise the Abrechnungsdaten wait until both are entered.',
  ),
  sendAbmeldung: t(
    'Nach einer Bestätigung ist die Abmeldung Pflicht. Ohne Haken müssen Sie sie selbst senden.',
    'A confirmation obliges you to the Abmeldung. Without the tick, you must send it yourself.',
  ),
});

const VERSORGUNGSARTEN = ['ERSATZVERSORGUNG', 'GRUNDVERSORGUNG', 'ERSATZBELIEFERUNG'];
const INSTANTS: readonly Detail[] = ['receivedAt', 'date', 'contractEnd'];

interface Props {
  entscheidung: Entscheidung;
  /** What counts where the draft says nothing: the standing details, and those given when the old supplier was asked. */
  standing: Entscheidung['details'];
  draft: DetailsDraft;
  faultOf(field: Detail): string | undefined;
  onChange(draft: DetailsDraft): void;
}

/** The details of an answer that only the clerk knows. Each that takes effect is on the form. */
export function DetailsForm({ entscheidung, standing, draft, faultOf, onChange }: Props): ReactNode {
  const { request, missingDetails, drafts, produktpakete } = entscheidung;
  const offered = ['receivedAt', ...(OFFERED[request.pruefidentifikator!] ?? []), ...missingDetails];
  // Without a text of the clerk's, such an answer carries the hub's own reason.
  if (drafts.some(({ segments }) => segments.some((segment) => segment.startsWith('FTX+ACB')))) offered.push('remark');

  function input(field: Detail, label: string): ReactNode {
    const set = (text: string): void => onChange({ ...draft, [field]: text });
    const otherwise = standing[field];
    const ifUnticked = withoutTick()[field];
    if (ifUnticked) {
      return (
        <Checkbox
          key={field}
          className="wide"
          label={label}
          description={ifUnticked}
          checked={(draft[field] ?? String(otherwise)) === 'true'}
          onChange={({ target }) => set(String(target.checked))}
        />
      );
    }
    const value = draft[field] ?? '';
    const shown =
      otherwise !== null && (INSTANTS.includes(field) ? formatBound(Date.parse(String(otherwise))) : otherwise);
    const common = {
      label,
      value,
      error: faultOf(field),
      withAsterisk: missingDetails.includes(field),
      ...(shown !== false && { description: t(`Ohne Angabe gilt: ${shown}`, `Left empty, it is: ${shown}`) }),
    };
    const typed = { ...common, onChange: ({ target }: { target: { value: string } }) => set(target.value) };
    switch (field) {
      case 'date':
      case 'contractEnd':
        return <DateField key={field} {...common} w="100%" clearable onChange={set} />;
      case 'marktlokation':
        return (
          <LokationField
            key={field}
            {...common}
            className="wide"
            objekttypen={['MARKTLOKATION']}
            allowUnknown
            onChange={set}
          />
        );
      case 'netzbetreiber':
        return <PartnerField key={field} {...common} rolle="NB" onChange={set} />;
      case 'remark':
        return <Textarea key={field} {...typed} className="wide" rows={2} />;
      case 'versorgungsart':
        return <NativeSelect key={field} {...typed} data={['', ...optionsOf(VERSORGUNGSARTEN)]} />;
      case 'produktpaket':
        return (
          <NativeSelect
            key={field}
            {...typed}
            data={['', ...produktpakete.filter(({ feasible }) => feasible !== false).map(({ id }) => id)]}
          />
        );
      case 'kuendigungsfrist':
        return <Kuendigungsfrist key={field} {...common} onChange={set} />;
      default:
        return (
          <TextInput
            key={field}
            {...typed}
            placeholder={field === 'receivedAt' ? t('TT.MM.JJJJ hh:mm', 'YYYY-MM-DD hh:mm') : undefined}
          />
        );
    }
  }

  const labels = Object.entries(detailLabels()) as [Detail, string][];
  return (
    <div className="form-grid">
      {labels.map(
        ([field, label]) =>
          (offered.includes(field) || field in draft || standing[field] !== null) && input(field, label),
      )}
    </div>
  );
}

/** A Kündigungsfrist as in DTM+Z01: a number, a letter for its unit, and one for the date to which it runs. */
function Kuendigungsfrist({
  value,
  onChange,
  ...wrapper
}: {
  label: string;
  value: string;
  error?: string;
  onChange(value: string): void;
}): ReactNode {
  const [count, unit, end] = value ? [value.slice(0, -2), value.at(-2)!, value.at(-1)!] : ['', 'M', 'M'];
  const options = (labels: Record<string, string>) =>
    Object.entries(labels).map(([value, label]) => ({ value, label }));
  return (
    <Input.Wrapper {...wrapper} className="wide">
      <Group gap="xs" mb={4}>
        <TextInput
          w={70}
          aria-label={wrapper.label}
          value={count}
          error={!!wrapper.error}
          onChange={({ target }) => onChange(target.value + unit + end)}
        />
        <NativeSelect
          aria-label={t('Einheit', 'Unit')}
          value={unit}
          data={options({ T: t('Tage', 'days'), W: t('Wochen', 'weeks'), M: t('Monate', 'months') })}
          onChange={({ target }) => onChange(count + target.value + end)}
        />
        <NativeSelect
          aria-label={t('Zum', 'To')}
          value={end}
          data={options({
            M: t('zum Monatsende', 'to the end of a month'),
            Q: t('zum Quartalsende', 'to the end of a quarter'),
            H: t('zum Halbjahresende', 'to the end of a half-year'),
            J: t('zum Jahresende', 'to the end of a year'),
            T: t('zum Termin', 'to the date'),
            R: t('rollierend', 'rolling'),
          })}
          onChange={({ target }) => onChange(count + unit + target.value)}
        />
      </Group>
    </Input.Wrapper>
  );
}
