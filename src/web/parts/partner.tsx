import { Autocomplete, Group, Text, type AutocompleteProps } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import DataLoader from 'dataloader';
import { useState, type ReactNode } from 'react';
import type { Marktrolle } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { marktpartnerError } from './marktpartner.js';

const PARTNERS = gql(`query Partners($filter: MarktpartnerFilter) {
  marktpartnerListe(filter: $filter, first: 20) { nodes { id name rolle } }
}`);

/** All the names that a page asks for at once are read in one request. */
const names = new DataLoader(
  async (ids: readonly string[]) => {
    const fields = ids.map((id) => `p${id}: marktpartner(id: "${id}") { name }`);
    const query = `{ ${[...new Set(fields)].join(' ')} }`;
    const found = await graphql<Record<string, { name: string } | null>, object>(query);
    return ids.map((id) => found[`p${id}`]?.name ?? null);
  },
  { cache: false, maxBatchSize: 100 },
);

/** A partner's name of today. Undefined while it loads, and where the hub has none. */
export function usePartnerName(id: string | null | undefined): string | undefined {
  const { data } = useQuery({
    queryKey: ['partner', id],
    queryFn: () => names.load(id!),
    enabled: !marktpartnerError(id ?? ''),
    staleTime: 5 * 60_000,
  });
  return data ?? undefined;
}

/** A partner's name with its MP-ID after it or, `stacked`, below at most two lines of it. Without a name it is the MP-ID alone. */
export function Partner({ id, stacked }: { id: string | null | undefined; stacked?: boolean }): ReactNode {
  const name = usePartnerName(id);
  if (!name) return id && <span className="id">{id}</span>;
  return (
    <span>
      {stacked ? (
        <Text span inherit lineClamp={2} title={name}>
          {name}
        </Text>
      ) : (
        `${name} `
      )}
      <Text span className="id" size="xs" fw={400} c="dimmed" display={stacked ? 'block' : undefined}>
        {id}
      </Text>
    </span>
  );
}

/** The two parties of a message, in one cell. */
export function FromTo({ from, to }: { from: string | undefined; to: string | undefined }): ReactNode {
  return (
    <>
      <div>
        <Partner id={from} stacked />
      </div>
      {to && (
        <Group gap={4} wrap="nowrap" align="flex-start">
          →<Partner id={to} stacked />
        </Group>
      )}
    </>
  );
}

interface FieldProps extends Omit<AutocompleteProps, 'data'> {
  /** The text in the field, which is an MP-ID only if `marktpartnerError` finds no fault in it. */
  value: string;
  onChange(value: string): void;
  /** Offers only partners of this role. Any MP-ID may still be typed. */
  rolle?: Marktrolle;
}

/** Takes an MP-ID, typed or chosen by name. Any other text is marked once the field is left. */
export function PartnerField({ rolle, error, description, onChange, ...props }: FieldProps): ReactNode {
  const [focused, setFocused] = useState(false);
  const [text] = useDebouncedValue(props.value.trim(), 200);
  const name = usePartnerName(props.value);
  const { data: offered = [] } = useQuery({
    queryKey: ['partners', text, rolle],
    queryFn: async () => (await graphql(PARTNERS, { filter: { text: text || null, rolle } })).marktpartnerListe.nodes,
    enabled: focused,
    placeholderData: keepPreviousData,
  });
  const malformed = marktpartnerError(props.value);
  return (
    <Autocomplete
      placeholder={t('Name oder MP-ID', 'Name or MP-ID')}
      comboboxProps={{ width: 340, position: 'bottom-start' }}
      {...props}
      inputWrapperOrder={['label', 'input', 'description', 'error']}
      description={name ?? description}
      error={error || (!focused && props.value !== '' && malformed)}
      // A complete MP-ID leaves nothing to choose, and an open list would cover the next field.
      data={malformed ? offered.map(({ id }) => id) : []}
      filter={({ options }) => options}
      renderOption={({ option }) => {
        const partner = offered.find(({ id }) => id === option.value);
        return (
          <div>
            {partner?.name}{' '}
            <Text size="xs" c="dimmed">
              {option.value} {labelOf(partner?.rolle ?? '')}
            </Text>
          </div>
        );
      }}
      onChange={(typed) => onChange(/^[\d\s]+$/.test(typed) ? typed.replace(/\s/g, '') : typed)}
      onFocus={(event) => {
        setFocused(true);
        props.onFocus?.(event);
      }}
      onBlur={(event) => {
        setFocused(false);
        props.onBlur?.(event);
      }}
    />
  );
}
