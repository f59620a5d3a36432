import { assertInputObjectType, getNamedType, isNonNullType, type GraphQLInputType } from 'graphql';
import { BUENDEL, type Kind } from '../hub/catalogue.js';
import type { StammdatenaenderungInput } from '../hub/gql.js';
import { valueAt, type Fields } from '../hub/values.js';
import { marktpartnerError } from '../parts/marktpartner.js';
import { noDate, parseDate } from '../text/format.js';
import { t } from '../text/language.js';
import { draftOf, inputOf, isBlank, typeInForm, type Draft, type DraftErrors } from './draft.js';
import { edited, isRecord } from './edits.js';
import { sliceAt, type Subject } from './subject.js';

/** What the clerk has done to each chosen Stammdatum, by its path. */
export type Edits = Readonly<Record<string, { edit?: Draft; clears?: boolean }>>;

/** A push before it is previewed, when it gets its number and its `ifUnchangedSince`. */
export type Push = Pick<StammdatenaenderungInput, 'lokationId' | 'sender' | 'zeitscheiben' | 'mustExist'>;

/** The pushes of a form. They are of use only where `faults` is empty. */
export interface Read {
  pushes: Push[];
  faults: DraftErrors;
  /** The index of the push about the form's main object. Unset, it is the first. */
  main?: number;
}

export interface Form {
  sender: string;
  from: string;
  until: string;
  /** Whether the values also replace those that are to follow them. */
  overwrites: boolean;
  edits: Edits;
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

/** What the form shows of a Stammdatum, which is prefilled from `values`. */
export function shownAt(kind: Kind, path: string, values: Fields | undefined, edit: Draft | undefined): Draft {
  return edited(draftOf(inputTypeAt(kind, path), values && valueAt(values, path)), edit);
}

/** A period as dates. Its faults are placed at `from` and `until`. */
export function readPeriod(
  form: { from: string; until?: string },
  faults: DraftErrors,
): { from: string; until: string | null } {
  const [from, until] = [parseDate(form.from), parseDate(form.until ?? '')];
  if (!from) faults.set('from', noDate(form.from));
  if (form.until && !until) faults.set('until', noDate(form.until));
  if (from && until && until <= from) {
    faults.set('until', t('Das Ende muss nach dem Beginn liegen.', 'The end must lie after the start.'));
  }
  return { from: from ?? '', until };
}

export function checkSender(sender: string, faults: DraftErrors): void {
  const fault = marktpartnerError(sender);
  if (fault) faults.set('sender', fault);
}

/** The input of an object's type, from values by their paths. */
export function nested(values: Iterable<readonly [string, unknown]>): Fields {
  const object: Record<string, unknown> = {};
  for (const [path, value] of values) {
    const [name = '', part] = path.split('.');
    object[name] = part === undefined ? value : { ...(object[name] as object), [part]: value };
  }
  return object;
}

export function readForm(form: Form, subject: Subject): Read {
  const { id, kind, slices } = subject;
  const faults: DraftErrors = new Map();
  const period = readPeriod(form, faults);
  const chosen = Object.entries(form.edits);
  if (chosen.length === 0) faults.set('values', t('Wählen Sie ein Stammdatum.', 'Choose a Stammdatum.'));
  else checkSender(form.sender, faults);

  const values = chosen.map(([path, { edit, clears }]) => {
    if (clears) return [path, null] as const;
    const [type, place] = [inputTypeAt(kind, path), `values.${path}`];
    const shown = shownAt(kind, path, sliceAt(subject, form.from)?.values, edit);
    // Clearing is a choice of its own, never the result of a field that was overlooked.
    if (isBlank(shown))
      faults.set(place, t('Geben Sie einen Wert an, oder wählen Sie „Leeren“.', 'Give a value, or choose "Clear".'));
    const value = inputOf(type, shown, place, faults);
    return [path, form.overwrites ? touchedPart(type, value, edit) : value] as const;
  });
  const zeitscheibe = { ...period, merge: true, untilNextChange: !form.overwrites, [kind.field]: nested(values) };
  // A bundle may bring new members into the hub.
  const mustExist = slices.length > 0 && !(BUENDEL in form.edits);
  return { pushes: [{ lokationId: id, sender: form.sender, mustExist, zeitscheiben: [zeitscheibe] }], faults };
}

/** Leaves out the fields of a record that the clerk has not touched and that it can do without, so that each later slice keeps its own. */
function touchedPart(type: GraphQLInputType, value: unknown, edit: Draft | undefined): unknown {
  if (!isRecord(edit) || !value) return value;
  const fields = Object.values(assertInputObjectType(getNamedType(type)).getFields());
  return Object.fromEntries(
    fields
      .filter((field) => field.name in edit || isNonNullType(typeInForm(field)))
      .map(({ name, type: part }) => [name, touchedPart(part, (value as Fields)[name], edit[name])]),
  );
}
