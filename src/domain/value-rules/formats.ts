import type { Siblings, Spelling, TextType, Value, ValueType } from '../../katalog/value-type.js';
import { flatMap } from '../groups.js';
import { warning, type Problem } from '../problem.js';
import { checkEic } from './eic.js';
import { checkObis } from './obis.js';

const CHECKS = { EIC: checkEic, OBIS: checkObis };

/** Checks every text inside a value for which the catalogue names a format or a spelling. */
export function checkFormats(
  type: ValueType,
  value: Value | undefined,
  path: string,
  siblings: Siblings = {},
): Problem[] {
  if (typeof value === 'string') return type.kind === 'text' ? checkText(type, value, path, siblings) : [];
  if (typeof value !== 'object') return [];
  if (type.kind === 'list') return flatMap(Object.values(value), (item) => checkFormats(type.item, item, path));
  if (type.kind !== 'record') return [];
  return flatMap(Object.entries(value), ([name, inner]) => {
    const field = type.fields[name];
    return field ? checkFormats(field.type, inner, `${path}.${name}`, value as Siblings) : [];
  });
}

/** A push is normalised or refused before this check, so only received UTILMD can have a wrong spelling. */
function checkText({ format, spelling }: TextType, text: string, path: string, siblings: Siblings): Problem[] {
  if (format) return CHECKS[format](text, path);
  if (!spelling || spelling.normalise(text, siblings) === text) return [];
  // The value may be personal data, and stays out of a message that the journal keeps.
  const message = `${path} must be ${describeSpelling(spelling)}. It is kept as it was sent; send a correction.`;
  return [warning('INVALID_SPELLING', message)];
}

export function describeSpelling({ form, example }: Spelling): string {
  return `${form} (such as ${example})`;
}

const holding = new WeakMap<ValueType, boolean>();

/** Whether a type has any text with a format or a spelling. Most have none, and their values need not be walked. */
export function holdsFormat(type: ValueType): boolean {
  let holds = holding.get(type);
  if (holds === undefined) {
    if (type.kind === 'list') holds = holdsFormat(type.item);
    else if (type.kind === 'record') holds = Object.values(type.fields).some((field) => holdsFormat(field.type));
    else holds = type.kind === 'text' && (type.format ?? type.spelling) !== undefined;
    holding.set(type, holds);
  }
  return holds;
}
