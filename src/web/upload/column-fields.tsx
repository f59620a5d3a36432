import { NativeSelect, Select, TextInput, type SelectProps } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import type { HubColumn } from '../../formats/mapping/write-mapping.js';
import { PartnerField } from '../parts/partner.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { isSame, labelOfColumn } from './mapping.js';

interface SelectOwnProps extends Omit<SelectProps, 'value' | 'onChange'> {
  offered: readonly HubColumn[];
  value: HubColumn | undefined;
  onChange(column: HubColumn | undefined): void;
}

/** Chooses one of the hub's columns by typing a part of its name. */
export function ColumnSelect({ offered, value, onChange, ...props }: SelectOwnProps): ReactNode {
  // A form has dozens of these, and only the one in use needs its hundreds of options.
  const [focused, setFocused] = useState(false);
  const others = focused ? offered.filter((each) => !value || !isSame(each, value)) : [];
  const columns = value ? [value, ...others] : others;
  return (
    <Select
      size="xs"
      searchable
      clearable
      selectFirstOptionOnChange
      // Without this, a timer of Mantine's makes Enter miss the highlighted option after quick typing.
      selectFirstOptionOnDropdownOpen
      allowDeselect={false}
      clearButtonProps={{ 'aria-label': t('Nicht einlesen', 'Do not read') }}
      nothingFoundMessage={t('Kein Stammdatum heißt so.', 'No Stammdatum has that name.')}
      comboboxProps={{ keepMounted: false, width: 380, position: 'bottom-start' }}
      {...props}
      data={columns.map((each) => ({ value: each.label.de, label: labelOfColumn(each) }))}
      filter={({ options, search }) => bestFirst(options as { value: string; label: string }[], search)}
      value={value?.label.de ?? null}
      onChange={(label) => label !== value?.label.de && onChange(columns.find((each) => each.label.de === label))}
      onFocus={({ target }) => {
        setFocused(true);
        target.select();
      }}
      onBlur={() => setFocused(false)}
    />
  );
}

/** The options that have all words of a search. The shortest comes first, as "Ort" is part of a dozen names. */
function bestFirst<Option extends { label: string }>(options: Option[], search: string): Option[] {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const found = options.filter(({ label }) => words.every((word) => label.toLowerCase().includes(word)));
  return (words.length > 0 ? found.sort((a, b) => a.label.length - b.label.length) : found).slice(0, 60);
}

interface ValueProps {
  column: HubColumn;
  value: string;
  onChange(value: string): void;
  /** What a choice offers beside the column's values. The empty text is among them. */
  others: readonly { value: string; label: string }[];
  label?: string;
  error?: ReactNode;
  size?: string;
  autoFocus?: boolean;
  className?: string;
}

/** A value of one of the hub's columns, as a cell would hold it. */
export function ValueField({ column, others, onChange, ...props }: ValueProps): ReactNode {
  if (column.kind === 'marktpartner') return <PartnerField {...props} onChange={onChange} />;
  const values = column.kind === 'boolean' ? ['ja', 'nein'] : column.values;
  if (!values) return <TextInput {...props} onChange={({ target }) => onChange(target.value)} />;
  const options = [...others, ...values.map((value) => ({ value, label: labelOfValue(value) }))];
  // A mapping file may spell a value in any way that a cell may.
  const spelled = options.some(({ value }) => value === props.value) ? [] : [props.value];
  return <NativeSelect {...props} data={[...options, ...spelled]} onChange={({ target }) => onChange(target.value)} />;
}

export function labelOfValue(value: string): string {
  if (value === 'ja' || value === 'true') return t('Ja', 'Yes');
  return value === 'nein' || value === 'false' ? t('Nein', 'No') : value.split('|').map(labelOf).join(', ');
}
