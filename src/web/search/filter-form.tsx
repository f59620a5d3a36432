import { Button, MultiSelect, NativeSelect, Paper, TextInput } from '@mantine/core';
import { assertEnumType } from 'graphql';
import { ListFilter } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { useHub } from '../hub/hub-context.js';
import { PartnerField } from '../parts/partner.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import type { SetParameters } from '../parts/use-parameters.js';
import { t } from '../text/language.js';
import { optionsOf, sortedOptionsOf } from '../text/names.js';
import { FILTERS, labelOfFilter, PARTNER_FILTERS, type Criteria, type FilterName } from './criteria.js';
import type { Faults } from './faults.js';

const ENUMS: Partial<Record<FilterName, string>> = { status: 'Lokationsstatus', energierichtung: 'Energierichtung' };
/** Beside the Stammdaten, these can be empty too. */
const PARTS = ['messlokationen', 'marktlokationen', 'anschrift.hausnummer', 'anschrift.postleitzahl'];

export function FilterForm({
  filter,
  faults,
  set,
}: {
  filter: Criteria['filter'];
  faults: Faults;
  set: SetParameters;
}): ReactNode {
  const { schema, rows } = useHub();
  // Of the partners, only the supplier is asked for often. The others have a field once a link has set them.
  const shown = FILTERS.filter((name) => name === 'lieferant' || !PARTNER_FILTERS.includes(name) || filter[name]);
  const paths = [...new Set([...rows.map(({ path }) => path), ...PARTS, ...(filter.isEmpty ?? [])])];
  // On a phone the fields would push the hits out of view, so they are folded away unless one is set.
  const [unfolded, setUnfolded] = useState(false);
  const folded = !unfolded && Object.keys(filter).length === 0;
  return (
    <>
      {folded && (
        <Button
          hiddenFrom="sm"
          variant="default"
          leftSection={<ListFilter size={16} />}
          onClick={() => setUnfolded(true)}
        >
          {t('Filter', 'Filters')}
        </Button>
      )}
      <Paper
        p="sm"
        visibleFrom={folded ? 'sm' : undefined}
        onFocus={() => setUnfolded(true)}
        className="form-grid"
        role="group"
        aria-label={t('Filter', 'Filters')}
      >
        {shown.map((name) => {
          const field = { label: labelOfFilter(name), value: String(filter[name] ?? ''), error: faults[name] };
          if (!ENUMS[name])
            return <TextFilter key={name} name={name} {...field} onDone={(value) => set({ [name]: value })} />;
          const values = assertEnumType(schema.getType(ENUMS[name])).getValues();
          return (
            <NativeSelect
              key={name}
              size="xs"
              {...field}
              data={[{ value: '', label: t('alle', 'any') }, ...optionsOf(values.map((value) => value.name))]}
              onChange={(event) => set({ [name]: event.currentTarget.value })}
            />
          );
        })}
        <MultiSelect
          size="xs"
          label={t('Ist leer', 'Is empty')}
          searchable
          comboboxProps={{ width: 380, position: 'bottom-end', keepMounted: false }}
          nothingFoundMessage={t('Kein solches Stammdatum', 'No such Stammdatum')}
          data={sortedOptionsOf(paths)}
          value={filter.isEmpty ?? []}
          error={faults.isEmpty}
          onChange={(chosen) => set({ isEmpty: chosen.join() })}
        />
      </Paper>
    </>
  );
}

interface TextProps {
  name: FilterName;
  label: string;
  value: string;
  error?: string;
  onDone(value: string): void;
}

/** Takes effect on Enter and when it is left, so that half a value is not searched for. */
function TextFilter({ name, value, error, label, onDone }: TextProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  function finish(text = typed): void {
    if (text !== undefined) onDone(text.trim());
    setTyped(undefined);
  }
  const field = {
    label,
    size: 'xs',
    value: typed ?? value,
    error: typed === undefined && error,
    onBlur: () => finish(),
    onKeyDown: ({ key }: KeyboardEvent) => key === 'Enter' && finish(),
  };
  if (!PARTNER_FILTERS.includes(name))
    return <TextInput {...field} onChange={(event) => setTyped(event.currentTarget.value)} />;
  return (
    <PartnerField
      {...field}
      rolle={name === 'lieferant' ? 'LF' : undefined}
      onChange={(text) => (text && marktpartnerError(text) ? setTyped(text) : finish(text))}
    />
  );
}
