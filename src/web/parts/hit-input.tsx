import { Combobox, Group, Loader, Text, TextInput, useCombobox, type TextInputProps } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode, Ref } from 'react';
import type { Objekttyp } from '../../katalog/market.js';
import { t } from '../text/language.js';
import { describeHit, suggest, type Hit } from './hits.js';
import { slipInId } from './ids.js';
import { ObjekttypBadge } from './links.js';

interface Props extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: string;
  onChange(text: string): void;
  onChoose(hit: Hit): void;
  at?: string;
  objekttypen?: readonly Objekttyp[];
  /** What to do about hits that the list has no room for. */
  moreHint: string;
  /** Shows no list, as for a text that needs no choice. */
  quiet?: boolean;
  ref?: Ref<HTMLInputElement>;
}

const PAUSE_MS = 200;
/** One or two letters begin a word of nearly every object. */
const MIN_LENGTH = 3;

/** A text field that lists the best hits as one types. The arrow keys and Enter choose one; Enter alone is left to the form. */
export function HitInput({
  value,
  onChange,
  onChoose,
  at,
  objekttypen,
  moreHint,
  quiet,
  onBlur,
  ...props
}: Props): ReactNode {
  const combobox = useCombobox({ onDropdownClose: () => combobox.resetSelectedOption() });
  const [text] = useDebouncedValue(value.trim(), PAUSE_MS);
  const listed = combobox.dropdownOpened && !quiet && value.trim().length >= MIN_LENGTH;
  const query = useQuery({
    queryKey: ['search', 'suggest', text, at, objekttypen],
    queryFn: () => suggest(text, at, objekttypen),
    enabled: listed && text.length >= MIN_LENGTH,
    placeholderData: keepPreviousData,
  });
  // The hits of an earlier text stay in view, so that the list does not flicker, but cannot be chosen.
  const behind = text !== value.trim() || query.isPlaceholderData || query.isPending;
  const hits = query.data?.nodes ?? [];
  const close = (): void => combobox.closeDropdown();

  return (
    <Combobox
      store={combobox}
      width={560}
      position="bottom-start"
      shadow="md"
      keepMounted={false}
      onOptionSubmit={(id) => {
        close();
        onChoose(hits.find(({ lokationId }) => lokationId === id)!);
      }}
    >
      <Combobox.Target withExpandedAttribute>
        <TextInput
          role="combobox"
          aria-autocomplete="list"
          spellCheck={false}
          maxLength={200}
          {...props}
          value={value}
          onChange={(event) => {
            onChange(event.currentTarget.value);
            combobox.openDropdown();
            combobox.resetSelectedOption();
          }}
          onKeyDown={({ key }) => key === 'Enter' && combobox.getSelectedOptionIndex() < 0 && close()}
          onBlur={(event) => {
            close();
            onBlur?.(event);
          }}
        />
      </Combobox.Target>
      <Combobox.Dropdown hidden={!listed} maw="calc(100vw - 16px)">
        <Combobox.Options aria-label={t('Treffer', 'Hits')} aria-busy={behind}>
          {hits.map((hit) => (
            <Combobox.Option key={hit.lokationId} value={hit.lokationId} disabled={behind} py={4}>
              <Group gap="xs" wrap="nowrap">
                <ObjekttypBadge objekttyp={hit.objekttyp} />
                <Text size="sm" fw={500} truncate>
                  {hit.lokationId}
                </Text>
              </Group>
              <Text size="xs">{describeHit(hit)}</Text>
            </Combobox.Option>
          ))}
        </Combobox.Options>
        {(hits.length === 0 || query.data?.hasMore) && (
          <Text size="xs" c="dimmed" p="xs" role="status" component="div">
            {hits.length > 0 ? moreHint : behind ? <Loader size="xs" /> : nothingFor(text, query.error)}
          </Text>
        )}
      </Combobox.Dropdown>
    </Combobox>
  );
}

function nothingFor(text: string, error: Error | null): string {
  if (error) return t('Die Suche hat nicht geklappt.', 'The search did not work.');
  return slipInId(text) ?? t('Nichts gefunden', 'Nothing found');
}
