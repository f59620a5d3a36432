import { Checkbox, Group, Select, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { itemTypeOf } from '../hub/values.js';
import { DraftField } from '../push/draft-field.js';
import { draftOf, type Marks } from '../push/draft.js';
import { inputTypeAt } from '../push/form.js';
import { PeriodFields } from '../push/period-fields.js';
import { t } from '../text/language.js';
import { labelOf, sortedOptionsOf } from '../text/names.js';
import { placeOf, type Form, type Subject } from './form.js';
import { fieldsOf } from './stammdaten.js';

interface Props {
  subject: Subject;
  choices: readonly string[];
  form: Form;
  marks: Marks;
  onChange(form: Form): void;
}

/** The Stammdatum, its period and its value, and what the change may take away beyond that. */
export function ChangeFields({ subject: { kind, where }, choices, form, marks, onChange }: Props): ReactNode {
  const { path, from, until } = form;
  const isGap = Boolean(where.gap);
  const type = path ? inputTypeAt(kind, path) : undefined;
  const isList = type && itemTypeOf(type);
  const isRecord = type && !isList && Object.keys(fieldsOf(type)).length > 0;
  const option = (
    name: 'clears' | 'replaces' | 'overrides' | 'alreadyCommunicated',
    label: string,
    description: string,
  ): ReactNode => (
    <Checkbox
      label={label}
      description={description}
      checked={form[name] ?? false}
      onChange={({ target }) => onChange({ ...form, [name]: target.checked })}
    />
  );

  return (
    <>
      <Group align="flex-start">
        {!isGap && (
          <Select
            label="Stammdatum"
            w={300}
            searchable
            selectFirstOptionOnChange
            selectFirstOptionOnDropdownOpen={!path}
            allowDeselect={false}
            data={sortedOptionsOf(choices)}
            value={path || null}
            error={marks.get('path')}
            onChange={(chosen) =>
              chosen && onChange({ from, until, path: chosen, draft: draftOf(inputTypeAt(kind, chosen)) })
            }
          />
        )}
        <PeriodFields
          label={
            isGap ? t('Gültig ab (leer: ab Beginn der Lücke)', 'Valid from (empty: the start of the gap)') : undefined
          }
          from={from}
          until={until}
          errors={marks}
          onChange={(part) => onChange({ ...form, ...part })}
        />
      </Group>
      {type && !form.clears && (
        <div>
          <div className="form-grid">
            <DraftField
              key={path}
              label={labelOf(path)}
              type={type}
              place={placeOf(kind, path)}
              draft={form.draft}
              errors={marks}
              partial={!form.replaces}
              onChange={(draft) => onChange({ ...form, draft })}
            />
          </div>
          <Text size="xs" c="dimmed" mt={4}>
            {isList && t('Die Liste ersetzt die bisherige ganz.', 'The list replaces the present one whole.')}
            {isRecord &&
              !form.replaces &&
              t(
                'Ein leeres Feld behält an jeder Lokation seinen Wert.',
                'An empty field keeps its value at each Lokation.',
              )}
          </Text>
        </div>
      )}
      {type && (
        <Stack gap="xs">
          {!isGap &&
            option(
              'overrides',
              t('Spätere Änderungen überschreiben', 'Overwrite later changes'),
              t(
                'Sonst gilt der Wert nur bis zur nächsten schon erfassten Änderung.',
                'Otherwise the value holds only until the next change that is on record.',
              ),
            )}
          {!isGap &&
            isRecord &&
            !form.clears &&
            option(
              'replaces',
              t('Leere Felder löschen', 'Clear the empty fields'),
              t('Jede Lokation behält dann nur, was hier steht.', 'Each Lokation then keeps only what stands here.'),
            )}
          {!isGap &&
            option(
              'clears',
              t('Stammdatum leeren', 'Clear the Stammdatum'),
              t('Es hat dann keinen Wert mehr.', 'It then has no value.'),
            )}
          {isGap &&
            option(
              'alreadyCommunicated',
              t('Die Marktpartner kennen den Wert schon', 'The partners know the value already'),
              t(
                'Etwa aus Ihrem Altsystem. Der Hub schreibt ihnen dann nichts.',
                'From your old system, for example. The hub then writes them nothing.',
              ),
            )}
        </Stack>
      )}
    </>
  );
}
