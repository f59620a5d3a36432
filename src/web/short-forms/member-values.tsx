import { Anchor, Stack } from '@mantine/core';
import { getNullableType, GraphQLNonNull } from 'graphql';
import { useState, type ReactNode } from 'react';
import { BUENDEL } from '../hub/catalogue.js';
import { DraftField } from '../push/draft-field.js';
import type { Marks } from '../push/draft.js';
import { partOf, withChange, withPart } from '../push/edits.js';
import { choicesOf, inputTypeAt, responsibleFor, type Edits } from '../push/form.js';
import { ValuesField } from '../push/values-field.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { shownOf, type Member } from './neuanschluss.js';

interface Props<Of> {
  of: Of;
  place: string;
  errors: Marks;
  onChange(edits: Edits): void;
}

/** The Stammdaten of a new member: those that no preset fills, and on request all. */
export function MemberValues(props: Props<Member>): ReactNode {
  const { of, place, errors, onChange } = props;
  const { kind, edits, paths, values, required, optional, shared } = of;
  const [opened, setOpened] = useState(false);
  const short = [...optional, ...required];
  const isShort = (path: string): boolean => short.some((one) => one.split('.')[0] === path);
  const isMarked = paths.some((path) => !isShort(path) && errors.get(`${place}.${path}`));
  if (isMarked && !opened) setOpened(true);
  // After a reload, an edit that only the full form can make must not take effect unseen.
  const isBeyond = Object.entries(edits).some(
    ([path, { clears, edit }]) => clears || !isShort(path) || (Array.isArray(edit) && edit.length !== 1),
  );
  if (opened || isBeyond) {
    const isOwn = (path: string): boolean =>
      ![BUENDEL, 'netzbetreiber', ...shared].includes(path) && responsibleFor(kind, path).includes('NB');
    return (
      <ValuesField
        {...{ kind, edits, place, errors, onChange }}
        prefilled={values}
        always={paths.filter((path) => path in values || isShort(path))}
        choices={choicesOf(kind).filter(isOwn)}
      />
    );
  }
  return (
    <Stack gap={6}>
      {short.length > 0 && <ShortFields {...props} paths={short} />}
      <Anchor component="button" type="button" size="sm" ta="start" onClick={() => setOpened(true)}>
        {t('Vorbelegte Stammdaten ansehen und ändern', 'See and change the preset Stammdaten')}
      </Anchor>
    </Stack>
  );
}

/** A control for each path, which may lead into a Stammdatum, such as `standardprofil.code`. */
export function ShortFields(
  props: Props<Pick<Member, 'kind' | 'values' | 'edits'> & Partial<Pick<Member, 'optional'>>> & {
    paths: readonly string[];
  },
): ReactNode {
  const { of, paths, place, errors, onChange } = props;
  const { kind, edits } = of;
  return (
    <div className="form-grid roomy">
      {paths.map((path) => {
        const [stammdatum = '', ...part] = path.split('.');
        const shown = shownOf(of, stammdatum);
        const named = path.replace(/\.\d+/g, '');
        const type = getNullableType(inputTypeAt(kind, named));
        const { einheit } = shown as { einheit?: string };
        return (
          <DraftField
            key={path}
            label={einheit ? `${labelOf(stammdatum)} (${labelOf(einheit)})` : labelOf(named)}
            type={of.optional?.includes(path) ? type : new GraphQLNonNull(type)}
            place={`${place}.${path}`}
            draft={partOf(shown, part)}
            errors={errors}
            onChange={(changed) => {
              const edit = withChange(edits[stammdatum]?.edit, shown, withPart(shown, part, changed));
              onChange({ ...edits, [stammdatum]: { edit } });
            }}
          />
        );
      })}
    </div>
  );
}
