import type { Objekttyp } from './market.js';
import { MUSS, type Fault, type MussRule } from './muss-rule.js';
import type { Names } from './stammdatum.js';
import type { EnumType, Field, RecordType, TextType, Value, ValueType } from './value-type.js';

export const text = (maxLength: number): TextType => ({ kind: 'text', maxLength });
export const EIC: TextType = { kind: 'text', maxLength: 17, format: 'EIC' };
export const OBIS: TextType = { kind: 'text', maxLength: 35, format: 'OBIS' };
export const MARKTPARTNER = { kind: 'marktpartner' } as const;
export const INSTANT = { kind: 'instant' } as const;
export const AMOUNT = { kind: 'decimal', min: 0 } as const;
export const PERCENT = { kind: 'decimal', min: 0, max: 100 } as const;

export function int(min: number, max: number): { kind: 'int'; min: number; max: number } {
  return { kind: 'int', min, max };
}

export function yesNo(yes: string, no: string): { kind: 'boolean'; codes: { yes: string; no: string } } {
  return { kind: 'boolean', codes: { yes, no } };
}

export function lokation<O extends Objekttyp>(objekttyp: O): { kind: 'lokation'; objekttyp: O } {
  return { kind: 'lokation', objekttyp };
}

export function list<Item extends ValueType>(item: Item, key?: string): { kind: 'list'; item: Item; key?: string } {
  return { kind: 'list', item, ...(key !== undefined && { key }) };
}

export interface EnumOf<Name extends string> extends EnumType {
  values: Readonly<Record<Name, EnumType['values'][string]>>;
}

/** An enum. Each speaking name has its UTILMD code, with a description where the name does not say it all. */
export function codes<Name extends string>(
  name: string,
  entries: Record<Name, string | [code: string, description: string]>,
): EnumOf<Name> {
  const values = Object.entries<string | [string, string]>(entries).map(([key, entry]) => [
    key,
    typeof entry === 'string' ? { code: entry } : { code: entry[0], description: entry[1] },
  ]);
  return { kind: 'enum', name, values: Object.fromEntries(values) };
}

/** How `Names` are declared. */
export type Naming = readonly [de: string, en: string, ...headings: string[]];

export function named([de, en, ...headings]: Naming): Names {
  return { label: { de, en }, headings };
}

export type FieldOf<T extends ValueType> = Names & { type: T; muss: MussRule; description?: string };

/** A field without which the hub takes no such record in. So it is Muss in a Vorgang too. */
export function required<T extends ValueType>(
  names: Naming,
  type: T,
  description?: string,
): FieldOf<T> & { required: true } {
  return { ...optional(names, type, MUSS, description), required: true };
}

/** A field that a stored record may lack. `muss` says whether a Vorgang may lack it too. */
export function optional<T extends ValueType>(
  names: Naming,
  type: T,
  muss: MussRule,
  description?: string,
): FieldOf<T> {
  return { ...named(names), type, muss, ...(description !== undefined && { description }) };
}

/** The field, with a check that its value must pass in a Vorgang. */
export function checked<F extends { muss: MussRule }>(field: F, fault: Fault): F {
  return { ...field, muss: { ...field.muss, fault } };
}

export interface DerivableField extends Field {
  /** The value that a reader gets where the record lacks the field. It is not stored. */
  derive?(record: object): Value | undefined;
}

/** A Muss field that follows from the record's other fields where it is absent, for a reader and in a Vorgang. */
export function derivable<T extends ValueType>(
  names: Naming,
  type: T,
  description: string,
  derive: DerivableField['derive'],
): FieldOf<T> & Pick<DerivableField, 'derive'> {
  return { ...optional(names, type, { ...MUSS, otherwise: derive }, description), derive };
}

export function record<Declared extends RecordType['fields']>(
  name: string,
  description: string,
  fields: Declared,
  check?: RecordType['check'],
): Omit<RecordType, 'fields'> & { fields: Declared } {
  return { kind: 'record', name, description, fields, ...(check && { check }) };
}
