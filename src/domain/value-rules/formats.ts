import type { Value, ValueType } from '../../katalog/value-type.js';
import { flatMap } from '../groups.js';
import type { Problem } from '../problem.js';
import { checkEic } from './eic.js';
import { checkObis } from './obis.js';

const CHECKS = { EIC: checkEic, OBIS: checkObis };

/** Checks every text inside a value for which the catalogue names a format. */
export function checkFormats(type: ValueType, value: Value | undefined, path: string): Problem[] {
  if (typeof value === 'string') return type.kind === 'text' && type.format ? CHECKS[type.format](value, path) : [];
  if (typeof value !== 'object') return [];
  if (type.kind === 'list') return flatMap(Object.values(value), (item) => checkFormats(type.item, item, path));
  if (type.kind !== 'record') return [];
  return flatMap(Object.entries(value), ([name, inner]) => {
    const field = type.fields[name];
    return field ? checkFormats(field.type, inner, `${path}.${name}`) : [];
  });
}

const holding = new WeakMap<ValueType, boolean>();

/** Most Stammdaten hold no such text, and need not be walked. */
export function holdsFormat(type: ValueType): boolean {
  let holds = holding.get(type);
  if (holds === undefined) {
    if (type.kind === 'list') holds = holdsFormat(type.item);
    else if (type.kind === 'record') holds = Object.values(type.fields).some((field) => holdsFormat(field.type));
    else holds = type.kind === 'text' && type.format !== undefined;
    holding.set(type, holds);
  }
  return holds;
}
