import { MultiSelect, NativeSelect, TextInput, type TextInputProps } from '@mantine/core';
import {
  assertEnumType,
  getNamedType,
  isEnumType,
  isNonNullType,
  type GraphQLEnumType,
  type GraphQLType,
} from 'graphql';
import { useState, type ReactNode } from 'react';
import type { Marktrolle } from '../../katalog/market.js';
import { DateField } from '../parts/date-field.js';
import { PartnerField } from '../parts/partner.js';
import { formatDecimal } from '../text/format.js';
import { t } from '../text/language.js';
import { optionsOf } from '../text/names.js';
import { decimalDraft, decimalIn, type Draft, type Marks } from './draft.js';

interface Props {
  label: string;
  type: GraphQLType;
  place: string;
  draft: Draft;
  errors: Marks;
  onChange(draft: Draft): void;
}

/** The fields that name a market partner, and in which role. Their input type is `ID`, as is that of an object. */
const PARTNERS: Readonly<Record<string, Marktrolle | undefined>> = {
  netzbetreiber: 'NB',
  preisblattVon: 'NB',
  lieferant: 'LF',
  messstellenbetreiber: 'MSB',
  grundzustaendigerMessstellenbetreiber: 'MSB',
  uebertragungsnetzbetreiber: 'UENB',
  empfaenger: undefined,
};

/** The one control for a scalar or an enum. */
export function LeafField({ label, type, place, draft, errors, onChange }: Props): ReactNode {
  const named = getNamedType(type);
  const name = place.split('.').at(-1)!;
  const shared = { label, value: draft as string, error: errors.get(place), withAsterisk: isNonNullType(type) };
  const changed = (event: { currentTarget: { value: string } }): void => onChange(event.currentTarget.value);
  if (isEnumType(named))
    return <NativeSelect {...shared} data={['', ...optionsOf(valuesOf(named))]} onChange={changed} />;
  if (named.name === 'Boolean') {
    const options = [
      { value: 'true', label: t('Ja', 'Yes') },
      { value: 'false', label: t('Nein', 'No') },
    ];
    return <NativeSelect {...shared} data={['', ...options]} onChange={changed} />;
  }
  if (named.name === 'Instant') return <DateField {...shared} w="auto" onChange={onChange} />;
  if (named.name === 'Decimal') return <DecimalField {...shared} onChange={onChange} />;
  if (named.name === 'ID' && name in PARTNERS) {
    return <PartnerField {...shared} rolle={PARTNERS[name]} onChange={onChange} />;
  }
  return <TextInput {...shared} autoComplete="off" onChange={changed} />;
}

export function EnumListField({ label, type, place, draft, errors, onChange }: Props): ReactNode {
  return (
    <MultiSelect
      label={label}
      data={optionsOf(valuesOf(assertEnumType(getNamedType(type))))}
      value={draft as string[]}
      error={errors.get(place)}
      onChange={onChange}
    />
  );
}

function valuesOf(type: GraphQLEnumType): string[] {
  return type.getValues().map(({ name }) => name);
}

/** Shows back the number that it has read, as the chosen language writes it. */
function DecimalField(
  props: Omit<TextInputProps, 'onChange'> & { value: string; onChange(draft: string): void },
): ReactNode {
  const [typed, setTyped] = useState<string>();
  const decimal = decimalIn(props.value);
  return (
    <TextInput
      {...props}
      inputMode="decimal"
      autoComplete="off"
      value={typed ?? (decimal === null ? props.value : formatDecimal(decimal))}
      onChange={({ currentTarget: { value } }) => {
        setTyped(value);
        props.onChange(decimalDraft(value));
      }}
      onBlur={() => setTyped(undefined)}
    />
  );
}
