import type { Kind } from '../hub/catalogue.js';
import type { MassChangeInput, SelectionInput } from '../hub/gql.js';
import { inputOf, isBlank, type Draft, type DraftErrors } from '../push/draft.js';
import { checkSender, inputTypeAt, readPeriod } from '../push/form.js';
import { t } from '../text/language.js';

/** The objects that a mass change is about: the hits of a search, or those with a gap. */
export interface Subject {
  kind: Kind;
  where: SelectionInput;
  /** The number of hits. Only the preview tells that of a gap. */
  count?: number;
}

export interface Form {
  path: string;
  draft: Draft;
  from: string;
  until: string;
  /** The Stammdatum is cleared. */
  clears?: boolean;
  /** A record loses the fields that the draft leaves blank. */
  replaces?: boolean;
  /** The value holds over changes that are planned for a later day. */
  overrides?: boolean;
  alreadyCommunicated?: boolean;
}

/** A mass change before it is pinned to a preview. */
export type Request = Pick<MassChangeInput, 'sender' | 'zeitscheiben' | 'alreadyCommunicated'> & {
  where: SelectionInput;
};

/** The hub cuts a gap's period to the time in which each object has the gap, so an early day stands for all of that time. */
export const LONG_AGO = '2000-01-01';

/** The input path of the value, under which its controls are marked. */
export function placeOf({ field }: Kind, path: string): string {
  return `zeitscheiben[0].${field}.${path}`;
}

/** The request of a form. It is unset while there are `errors`. */
export function readForm(
  form: Form,
  { kind, where }: Subject,
  sender: string,
): { request?: Request; errors: DraftErrors } {
  const { path, draft, clears, replaces } = form;
  const errors: DraftErrors = new Map();
  const period = readPeriod({ ...form, from: form.from === '' && where.gap ? LONG_AGO : form.from }, errors);
  if (!path) return { errors: errors.set('path', t('Wählen Sie ein Stammdatum.', 'Choose a Stammdatum.')) };
  checkSender(sender, errors);
  const place = placeOf(kind, path);
  if (!clears && isBlank(draft)) errors.set(place, t('Geben Sie einen Wert an.', 'Give a value.'));
  const value = clears ? null : inputOf(inputTypeAt(kind, path), draft, place, errors, !replaces);
  if (errors.size > 0) return { errors };
  const zeitscheibe = {
    ...period,
    merge: !replaces,
    untilNextChange: !where.gap && !form.overrides,
    [kind.field]: path.split('.').reduceRight((inner, name) => ({ [name]: inner }), value),
  };
  return {
    errors,
    request: { sender, where, zeitscheiben: [zeitscheibe], alreadyCommunicated: form.alreadyCommunicated },
  };
}
