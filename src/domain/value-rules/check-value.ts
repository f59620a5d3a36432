import type { ListType, RecordType, ScalarType, Siblings, Value, ValueType } from '../../katalog/value-type.js';
import { canonicalDecimal } from '../decimal.js';
import { checkLokationId, checkMpId, type IdCheck } from '../ids.js';
import { error, hasError, type Problem } from '../problem.js';
import { isOpenEnd } from '../time.js';
import { describeSpelling } from './formats.js';

export interface CheckedValue {
  /** The value to store. It is null for null, for an empty list or record, and where there is an error. */
  value: Value | null;
  problems: Problem[];
}

/** The most items in a list: far more than any object has, and few enough to keep a Vorgang cheap. */
export const MAX_ITEMS = 1000;

/**
 * Checks a pushed value and gives it the form in which the hub keeps it. `path` names it in the problems. A value that is
 * `stored` already keeps a text that cannot be normalised, as a receipt was given for it. A `partial` one is yet to
 * be merged, so each field is checked only as far as it does not depend on the others.
 */
export function checkValue(
  type: ValueType,
  input: unknown,
  path: string,
  idCheck: IdCheck = 'strict',
  stored = false,
  partial = false,
): CheckedValue {
  const problems: Problem[] = [];
  const value = check(type, input, path, { idCheck, stored, partial, problems });
  return { value: value === undefined || hasError(problems) ? null : value, problems };
}

/** The bounds in words, if a number is outside them. */
export function boundsMissed({ min, max }: ScalarType, value: number): string | undefined {
  if (value >= (min ?? -Infinity) && value <= (max ?? Infinity)) return undefined;
  return max === undefined ? `at least ${min}` : `from ${min} to ${max}`;
}

interface Context {
  idCheck: IdCheck;
  stored: boolean;
  partial: boolean;
  problems: Problem[];
}

function check(
  type: ValueType,
  input: unknown,
  path: string,
  context: Context,
  siblings: Siblings = {},
): Value | undefined {
  if (input === null || input === undefined) return undefined;
  const refuse = (expected: string): undefined =>
    invalid(context, `${path} must be ${expected}, but is ${describe(input)}.`);
  switch (type.kind) {
    case 'text': {
      if (typeof input !== 'string' || input.trim() === '') return refuse('a text that is not blank, or null');
      // UTILMD cannot carry control characters, and PostgreSQL takes neither NUL nor half a surrogate pair.
      if (/[\p{Cc}\p{Cs}]/u.test(input)) return refuse('a text without control characters');
      const typed = type.format ? input.normalize().trim().toUpperCase() : input.normalize();
      const text = type.spelling ? type.spelling.normalise(typed, siblings) : typed;
      if (text === undefined)
        return context.stored || context.partial ? typed : refuse(describeSpelling(type.spelling!));
      return text.length > (type.maxLength ?? Infinity) ? refuse(`at most ${type.maxLength} characters long`) : text;
    }
    case 'decimal': {
      const decimal = typeof input === 'string' ? canonicalDecimal(input) : undefined;
      if (decimal === undefined) return refuse('a decimal of at most 35 digits, as a string with a point ("11.5")');
      const bounds = boundsMissed(type, Number(decimal));
      return bounds ? refuse(bounds) : decimal;
    }
    case 'int':
    case 'instant': {
      if (typeof input !== 'number' || !Number.isSafeInteger(input)) {
        return refuse(type.kind === 'int' ? 'a whole number' : 'an instant');
      }
      const bounds = boundsMissed(type, input);
      return bounds ? refuse(bounds) : input;
    }
    case 'boolean':
      return typeof input === 'boolean' ? input : refuse('true or false');
    case 'marktpartner':
    case 'lokation': {
      if (typeof input !== 'string') return refuse('an ID');
      const problem =
        type.kind === 'lokation' ? checkLokationId(input, type.objekttyp, context.idCheck) : checkMpId(input);
      if (problem) context.problems.push({ ...problem, message: `${path}: ${problem.message}` });
      return input;
    }
    case 'enum': {
      const names = type.allowed ?? Object.keys(type.values);
      if (typeof input === 'string' && names.includes(input)) return input;
      return refuse(names.length === 1 ? String(names[0]) : `one of ${names.join(', ')}`);
    }
    case 'record':
      if (typeof input !== 'object' || Array.isArray(input)) return refuse('an object');
      return checkRecord(type, input as Record<string, unknown>, path, context);
    case 'list':
      if (!Array.isArray(input) || input.length > MAX_ITEMS) return refuse(`a list of at most ${MAX_ITEMS} items`);
      return checkList(type, input, path, context);
  }
}

function checkRecord(
  type: RecordType,
  input: Record<string, unknown>,
  path: string,
  context: Context,
): Value | undefined {
  const before = context.problems.length;
  for (const name of Object.keys(input)) {
    if (Object.hasOwn(type.fields, name)) continue;
    invalid(context, `${path} has no field ${describe(name)}. Its fields are ${Object.keys(type.fields).join(', ')}.`);
  }
  const value: Record<string, Value> = {};
  for (const [name, field] of Object.entries(type.fields)) {
    // Forms and exports send "" for a field that they lack.
    const given = input[name] === '' && !field.required ? undefined : input[name];
    if (field.required && (given === null || (given === undefined && !context.partial)))
      invalid(context, `${path}.${name} is missing.`);
    const checked = check(field.type, given, `${path}.${name}`, context, input);
    const isOpen = name === 'until' && !field.required && typeof checked === 'number' && isOpenEnd(checked);
    if (checked !== undefined && !isOpen) value[name] = checked;
  }
  if (Object.keys(value).length === 0) return undefined;
  const fault = context.problems.length === before && !context.partial ? type.check?.(value) : undefined;
  return fault ? invalid(context, `${path} ${fault}.`) : value;
}

function checkList(type: ListType, input: readonly unknown[], path: string, context: Context): Value | undefined {
  const items: Value[] = [];
  const keys = new Set<unknown>();
  for (const [index, given] of input.entries()) {
    const before = context.problems.length;
    // Only an item with a key is merged.
    const item = check(
      type.item,
      given,
      `${path}[${index}]`,
      context.partial && !type.key ? { ...context, partial: false } : context,
    );
    if (item === undefined) {
      if (context.problems.length === before) invalid(context, `${path}[${index}] is empty. Leave it out.`);
      continue;
    }
    const key = type.key === undefined ? item : (item as Record<string, Value>)[type.key];
    if (key !== undefined && keys.has(key)) invalid(context, `${path} has ${describe(key)} twice. Give it once.`);
    keys.add(key);
    items.push(item);
  }
  return items.length > 0 ? items : undefined;
}

function invalid({ problems }: Context, message: string): undefined {
  problems.push(error('INVALID_VALUE', message));
  return undefined;
}

function describe(input: unknown): string {
  if (Array.isArray(input)) return `a list of ${input.length}`;
  if (typeof input === 'object') return 'an object';
  return typeof input === 'string'
    ? JSON.stringify(input.length > 60 ? `${input.slice(0, 60)}…` : input)
    : String(input);
}
