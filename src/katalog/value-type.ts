import type { Objekttyp } from './market.js';

/**
 * A value as the hub keeps it: plain JSON. Decimals are canonical strings, instants epoch milliseconds, enums their
 * speaking names, parties and objects their IDs. A record leaves out what it lacks, and a list is never empty.
 */
export type Value = string | number | boolean | readonly Value[] | { readonly [field: string]: Value };

export type ValueType = TextType | ScalarType | LokationType | EnumType | RecordType | ListType;

export interface TextType {
  kind: 'text';
  maxLength?: number;
  format?: 'EIC' | 'OBIS';
}

export interface ScalarType {
  kind: 'decimal' | 'int' | 'boolean' | 'instant' | 'marktpartner';
}

/** An edge to another object. */
export interface LokationType {
  kind: 'lokation';
  objekttyp: Objekttyp;
}

export interface EnumType {
  kind: 'enum';
  name: string;
  /** By speaking name. */
  values: Readonly<Record<string, { code: string; description?: string }>>;
}

export interface RecordType {
  kind: 'record';
  name: string;
  description?: string;
  fields: Readonly<Record<string, Field>>;
}

export interface Field {
  type: ValueType;
  description?: string;
  required?: boolean;
}

export interface ListType {
  kind: 'list';
  item: ValueType;
  /** The item's field that tells it from the others. */
  key?: string;
}
