import { Checkbox, CloseButton, Group, Select, TextInput, type ComboboxItem, type OptionsFilter } from '@mantine/core';
import { Plus } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { Kind } from '../hub/catalogue.js';
import type { Fields } from '../hub/values.js';
import { t } from '../text/language.js';
import { labelOf, namesAt, sortedOptionsOf } from '../text/names.js';
import { DraftField } from './draft-field.js';
import type { Marks } from './draft.js';
import { withChange } from './edits.js';
import { inputTypeAt, shownAt, type Edits } from './form.js';

interface Props {
  kind: Kind;
  /** The values with which the controls start. */
  prefilled: Fields | undefined;
  /** Stammdaten that are shown without having been chosen. */
  always?: readonly string[];
  choices: readonly string[];
  edits: Edits;
  place: string;
  errors: Marks;
  onChange(edits: Edits): void;
}

/** Finds a Stammdatum by its other names too, as clerks know it by those of their billing system. Hits by label come first. */
export const byAnyName: OptionsFilter = ({ options, search }) => {
  const fits = (name: string): boolean => name.toLowerCase().includes(search.trim().toLowerCase());
  const all = options as ComboboxItem[];
  return [
    ...new Set([
      ...all.filter(({ label }) => fits(label)),
      ...all.filter(({ value }) => namesAt(value)?.headings.some(fits)),
    ]),
  ];
};

/** The chosen Stammdaten of one object, and the box that adds another. */
export function ValuesField(props: Props): ReactNode {
  const { kind, prefilled, always = [], choices, edits, place, errors, onChange } = props;
  const newest = useRef<HTMLDivElement>(null);
  const paths = [...new Set([...always, ...Object.keys(edits)])];

  function add(path: string | null): void {
    if (!path) return;
    flushSync(() => onChange({ ...edits, [path]: {} }));
    newest.current?.querySelector<HTMLElement>('input, select, button')?.focus();
  }

  return (
    <>
      {paths.map((path) => {
        const label = labelOf(path);
        const { [path]: { edit, clears = false } = {}, ...others } = edits;
        const shown = shownAt(kind, path, prefilled, edit);
        return (
          <Group
            key={path}
            ref={path === paths.at(-1) ? newest : undefined}
            align="flex-start"
            wrap="nowrap"
            role="group"
            aria-label={label}
          >
            <div className="grow">
              {clears ? (
                <TextInput
                  label={label}
                  readOnly
                  variant="filled"
                  value={t('ohne Wert', 'no value')}
                  error={errors.get(`${place}.${path}`)}
                />
              ) : (
                <DraftField
                  label={label}
                  type={inputTypeAt(kind, path)}
                  place={`${place}.${path}`}
                  draft={shown}
                  errors={errors}
                  onChange={(changed) => onChange({ ...edits, [path]: { edit: withChange(edit, shown, changed) } })}
                />
              )}
            </div>
            <Checkbox
              mt={33}
              label={t('Leeren', 'Clear')}
              checked={clears}
              onChange={() => onChange({ ...edits, [path]: { edit, clears: !clears } })}
            />
            {!always.includes(path) && (
              <CloseButton
                mt={29}
                aria-label={t(`${label} nicht ändern`, `Leave ${label} as it is`)}
                onClick={() => onChange(others)}
              />
            )}
          </Group>
        );
      })}
      <Select
        key={paths.join()}
        w={420}
        maw="100%"
        searchable
        filter={byAnyName}
        selectFirstOptionOnChange
        // Without this, Mantine resets the choice by a timer, which may fire after quick typing and swallow Enter.
        selectFirstOptionOnDropdownOpen
        aria-label={t('Stammdatum hinzufügen', 'Add a Stammdatum')}
        placeholder={t('Stammdatum hinzufügen', 'Add a Stammdatum')}
        nothingFoundMessage={t('Keines, das Sie hier ändern können', 'None that you can change here')}
        leftSection={<Plus size={15} />}
        data={sortedOptionsOf(choices.filter((path) => !paths.includes(path)))}
        value={null}
        error={paths.length === 0 && errors.get(place)}
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
        onChange={add}
      />
    </>
  );
}
