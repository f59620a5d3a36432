import type { Objekttyp } from './market.js';

/**
 * A value as the hub keeps it: plain JSON. Decimals are canonical strings, instants epoch milliseconds, enums their
 * speaking names, parties and objects their IDs. A record leaves out what it lacks, and a list is never empty.
 */
export type Value = string | number | boolean | readonly Value[] | { readonly [field: string]: Value };

/** The value of a record type. */
export type RecordValue = Readonly<Record<string, Value>>;

export type ValueType = TextType | ScalarType | LokationType | EnumType | RecordType | ListType;

export interface TextType {
  kind: 'text';
  maxLength?: number;
  /** A text that is doubtful by its format is taken, with a warning. */
  format?: 'EIC' | 'OBIS';
  spelling?: Spelling;
}

/** The record that a text is a field of. */
export type Siblings = Readonly<Record<string, unknown>>;

/** The one way to write a text. A push is normalised to it or refused, and UTILMD that differs gets a warning. */
export interface Spelling {
  /** The spelling in words, which complete "must be" in a message. */
  form: string;
  example: string;
  /** The text in this spelling, or undefined where it is not plainly one of its kind. */
  normalise(text: string, siblings: Siblings): string | undefined;
}

export interface ScalarType {
  kind: 'decimal' | 'int' | 'boolean' | 'instant' | 'marktpartner';
  /** Inclusive bounds of a number. */
  min?: number;
  max?: number;
  /** How UTILMD says yes and no. */
  codes?: { yes: string; no: string };
}

/** An edge to another object. */
export interface LokationType {
  kind: 'lokation';
  objekttyp: Objekttyp;
}

export interface EnumType {
  kind: 'enum';
  name: string;
  /** The enum's UTILMD codes, by speaking name. */
  values: Readonly<Record<string, { code: string; description?: string }>>;
  /** The enum's names that make sense in this place, where not all do. */
  allowed?: readonly string[];
}

export interface RecordType {
  kind: 'record';
  name: string;
  description?: string;
  fields: Readonly<Record<string, Field>>;
  /** What is wrong with the record's fields taken together, if anything. */
  check?: (value: RecordValue) => string | undefined;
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

/** The TypeScript type of the values of a ValueType. */
export type ValueOf<T extends ValueType> = T extends { kind: 'list'; item: infer Item extends ValueType }
  ? readonly ValueOf<Item>[]
  : T extends { kind: 'record'; fields: infer Declared extends RecordType['fields'] }
    ? RecordOf<Declared>
    : T extends { kind: 'enum'; values: infer Names }
      ? keyof Names & string
      : T extends { kind: 'int' | 'instant' }
        ? number
        : T extends { kind: 'boolean' }
          ? boolean
          : string;

type RecordOf<Declared extends RecordType['fields']> = {
  readonly [K in keyof Declared as Declared[K] extends { required: true } ? K : never]: ValueOf<Declared[K]['type']>;
} & {
  readonly [K in keyof Declared as Declared[K] extends { required: true } ? never : K]?: ValueOf<Declared[K]['type']>;
};
