import {
  getNamedType,
  getNullableType,
  GraphQLNonNull,
  isInputObjectType,
  isNonNullType,
  type GraphQLInputField,
  type GraphQLInputType,
  type GraphQLType,
} from 'graphql';
import { REQUIRED_UNLESS_MERGED } from '../../domain/push/input.js';
import { isEmpty, itemTypeOf, type Fields } from '../hub/values.js';
import { isoDate, noDate, parseDate, parseDecimal } from '../text/format.js';
import { t } from '../text/language.js';
import { asSent, BUENDEL_INPUT, byRole, type BuendelDraft } from './buendel.js';

/** A value as it stands in the form: text for each leaf, '' where it is left empty. */
export type Draft = string | readonly Draft[] | { readonly [field: string]: Draft };

/** The error messages of a form, by the dotted place of the control. */
export type DraftErrors = Map<string, string>;

/** Gives the text that marks a control. */
export type Marks = Pick<DraftErrors, 'get'>;

export const fillIn = (): string => t('Bitte ausfüllen.', 'Please fill this in.');

/** An ID as it is typed, without spaces and in capitals. */
export const tidyId = (text: string): string => text.replace(/\s/g, '').toUpperCase();

/**
 * The draft of a number that has been typed: "=3500" for the German 3.500. A draft keeps its meaning so when the language changes.
 * Text that is no number stays as it is.
 */
export function decimalDraft(text: string): string {
  const decimal = parseDecimal(text);
  return decimal === null ? text : `=${decimal}`;
}

export function decimalIn(draft: string): string | null {
  return /^=-?\d+(\.\d+)?$/.test(draft) ? draft.slice(1) : parseDecimal(draft);
}

/** The draft of an input type that restates `value`, as the API gives it out. */
export function draftOf(type: GraphQLType, value?: unknown): Draft {
  const item = itemTypeOf(type);
  if (item) return ((value ?? []) as unknown[]).map((each) => draftOf(item, each));
  const named = getNamedType(type);
  if (isInputObjectType(named)) {
    const fields = Object.values(named.getFields());
    const record = (named.name === BUENDEL_INPUT ? byRole(value) : value) as Fields | null;
    return Object.fromEntries(fields.map(({ name, type }) => [name, draftOf(type, record?.[name])]));
  }
  if (isEmpty(value)) return '';
  if (typeof value === 'object') return String((value as Fields).id ?? (value as Fields).lokationId);
  if (named.name === 'Decimal') return `=${String(value)}`;
  return named.name === 'Instant' ? isoDate(Date.parse(String(value))) : String(value);
}

/** The form sends whole records, so it requires the fields that only a merge may leave out. */
export function typeInForm({ type, description }: GraphQLInputField): GraphQLInputType {
  return description?.endsWith(REQUIRED_UNLESS_MERGED) ? new GraphQLNonNull(getNullableType(type)) : type;
}

export function isBlank(draft: Draft): boolean {
  return typeof draft === 'string' ? draft.trim() === '' : Object.values(draft).every(isBlank);
}

/**
 * The GraphQL input for a draft, or undefined where it is blank. Faults of form are added to `errors`.
 * With `partial`, a record leaves out its blank fields, so that a merge keeps them. The items of a list are always whole.
 */
export function inputOf(
  type: GraphQLInputType,
  draft: Draft,
  place: string,
  errors: DraftErrors,
  partial = false,
): unknown {
  const fail = (message: string): undefined => void errors.set(place, message);
  if (isBlank(draft)) return isNonNullType(type) ? fail(fillIn()) : undefined;
  const item = itemTypeOf(type) as GraphQLInputType | undefined;
  if (item) return (draft as Draft[]).map((each, index) => inputOf(item, each, `${place}.${index}`, errors));
  const named = getNamedType(type);
  if (isInputObjectType(named)) {
    const record = (named.name === BUENDEL_INPUT ? asSent(draft as BuendelDraft) : draft) as Record<string, Draft>;
    const parts = Object.values(named.getFields()).map((field) => {
      const { name } = field;
      const part = record[name]!;
      return [
        name,
        inputOf(partial ? field.type : typeInForm(field), part, `${place}.${name}`, errors, partial),
      ] as const;
    });
    if (partial) return Object.fromEntries(parts.filter(([, value]) => value !== undefined));
    // The hub would keep a meter's detail that is merely left out, and warn that a record loses such a field.
    return Object.fromEntries(parts.map(([name, value]) => [name, value ?? null]));
  }
  const text = (draft as string).trim();
  switch (named.name) {
    case 'Boolean':
      return text === 'true';
    case 'Int':
      return /^-?\d{1,9}$/.test(text) ? Number(text) : fail(t('Bitte eine ganze Zahl.', 'Enter a whole number.'));
    case 'Decimal':
      return decimalIn(text) ?? fail(t('Bitte eine Zahl wie 3.500,5.', 'Enter a number such as 3,500.5.'));
    case 'Instant':
      return parseDate(text) ?? fail(noDate(text));
    case 'ID':
      return tidyId(text);
    default:
      return text;
  }
}

/** Like `inputOf`, for a value that the hub has given out. */
export function restated(type: GraphQLInputType, value: unknown): unknown {
  return inputOf(type, draftOf(type, value), '', new Map()) ?? null;
}
