import { assertInputObjectType, getNamedType, type GraphQLInputType } from 'graphql';
import { ZUORDNUNG_PATHS, type Kind } from '../hub/catalogue.js';
import type { StammdatenaenderungInput } from '../hub/gql.js';
import type { Slice } from '../hub/types.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { noDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { inputOf, isBlank, type Draft, type DraftErrors } from './draft.js';

export interface Form {
  vorgangsnummer: string;
  /** The MP-ID in whose name the operator pushes. Unset for a party, which is its own sender. */
  sender?: string;
  from: string;
  until: string;
  /** The draft of each chosen Stammdatum, by its path. Null clears the Stammdatum. */
  values: Readonly<Record<string, Draft | null>>;
}

/** The paths that a form offers: a group's members one by one, as each has its own rights, and a list as a whole. */
export function choicesOf(kind: Kind): string[] {
  const paths = kind.stammdaten.map(({ path }) => path);
  return paths.filter((path) => !paths.some((list) => path.startsWith(`${list}.`)));
}

export function inputTypeAt(kind: Kind, path: string): GraphQLInputType {
  const fieldOf = (outer: GraphQLInputType, name: string): GraphQLInputType =>
    assertInputObjectType(getNamedType(outer)).getFields()[name]!.type;
  return path.split('.').reduce(fieldOf, kind.input);
}

export function responsibleFor(kind: Kind, path: string): string[] {
  return kind.stammdaten.find((each) => each.path === path)!.verantwortlich.map(({ rolle }) => rolle);
}

/** The party in whose name the operator most likely pushes a Stammdatum. */
export function likelySender(kind: Kind, path: string, slice: Slice | undefined): string {
  const holder = slice?.values[ZUORDNUNG_PATHS[responsibleFor(kind, path)[0]!] ?? ''] as
    { id: string } | null | undefined;
  return holder?.id ?? '';
}

/** The `StammdatenaenderungInput` of a form. It is of use only where `errors` is empty. */
export function readForm(
  form: Form,
  kind: Kind,
  lokationId: string,
): { input: StammdatenaenderungInput; errors: DraftErrors } {
  const errors: DraftErrors = new Map();
  const check = (place: string, message: string | false | undefined): void =>
    void (message && errors.set(place, message));
  const [from, until] = [parseDate(form.from), parseDate(form.until)];
  check('from', !from && noDate(form.from));
  check('until', form.until.trim() !== '' && !until && noDate(form.until));
  check(
    'until',
    Boolean(from && until && until <= from) &&
      t('Das Ende muss nach dem Beginn liegen.', 'The end must lie after the start.'),
  );
  check('vorgangsnummer', form.vorgangsnummer.trim() === '' && t('Bitte ausfüllen.', 'Please fill this in.'));
  check('sender', form.sender !== undefined && marktpartnerError(form.sender));
  check('values', Object.keys(form.values).length === 0 && t('Wählen Sie ein Stammdatum.', 'Choose a Stammdatum.'));

  const values: Record<string, unknown> = {};
  for (const [path, draft] of Object.entries(form.values)) {
    const place = `values.${path}`;
    // Clearing is a choice of its own, never the result of a field that was overlooked.
    check(
      place,
      draft !== null &&
        isBlank(draft) &&
        t('Geben Sie einen Wert an, oder wählen Sie „Leeren“.', 'Give a value, or choose "Clear".'),
    );
    const value = draft === null ? null : inputOf(inputTypeAt(kind, path), draft, place, errors);
    const [name = '', part] = path.split('.');
    values[name] = part === undefined ? value : { ...(values[name] as object), [part]: value };
  }
  const zeitscheiben = [{ from: from!, until, [kind.field]: values }];
  return {
    input: { vorgangsnummer: form.vorgangsnummer.trim(), sender: form.sender, lokationId, zeitscheiben },
    errors,
  };
}
