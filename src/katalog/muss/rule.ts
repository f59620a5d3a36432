import type { Value } from '../value-type.js';
import type { FormatVersion } from '../versions.js';

export type Fields = Readonly<Record<string, Value | null | undefined>>;

/** The Ergänzung of STS+7: a generating MaLo, a consuming one, or one with Tranchen. */
export type Ergaenzung = 'ZW3' | 'ZW4' | 'ZW5';

/** One object in one period of one Vorgang. */
export interface Setting {
  pid: string;
  version: FormatVersion;
  ergaenzung: Ergaenzung;
  /** The MaLo has no `energierichtung`, and is taken to consume. */
  directionUnknown?: boolean;
  /** Its Stammdaten by path. */
  values: Fields;
}

/** `own` is the record that holds the field or, for a Stammdatum, `setting.values`. */
export type Test = (own: Fields, setting: Setting) => boolean;

export interface Rule {
  /** Where this fails, the AHB has no place for it, and it is left out. Where it fails on a missing Muss, the Vorgang waits. */
  when?: Test;
  /** What stands for it where it is absent, such as the same fact in the terms of another format version. */
  otherwise?: (own: Fields, setting: Setting) => Value | undefined;
  /** Where this holds, it may be absent. */
  optional?: Test;
  /** What the value must be, if it is not. */
  fault?: (value: Value, own: Fields, setting: Setting) => string | undefined;
}

/** By a Stammdatum's path, by `OBJEKTTYP path`, or for a record's field by `Record.field`. */
export type Rules = Readonly<Record<string, Rule>>;

const always: Test = () => true;
export const MAY: Rule = { optional: always };
export const mayIf = (when: Test): Rule => ({ when, optional: always });
export const mussIf = (test: Test): Rule => ({ optional: (own, setting) => !test(own, setting) });
export const listOf = (value: Value | null | undefined): readonly Value[] =>
  Array.isArray(value) ? value : value === null || value === undefined ? [] : [value];
export const itemsOf = (value: Value | null | undefined): readonly Fields[] => listOf(value) as readonly Fields[];
export const is =
  (field: string, ...wanted: Value[]): Test =>
  (own) =>
    listOf(own[field]).some((value) => wanted.includes(value));
export const has =
  (field: string): Test =>
  (own) =>
    own[field] !== undefined && own[field] !== null;
export const not =
  (test: Test): Test =>
  (own, setting) =>
    !test(own, setting);
export const all =
  (...tests: Test[]): Test =>
  (own, setting) =>
    tests.every((test) => test(own, setting));
export const inPid =
  (...pids: string[]): Test =>
  (_, { pid }) =>
    pids.includes(pid);

export function oneOf(allowed: (own: Fields, setting: Setting) => readonly Value[] | false): Rule['fault'] {
  return (value, own, setting) => {
    const names = allowed(own, setting);
    if (!names || listOf(value).every((one) => names.includes(one))) return undefined;
    return names.length > 0 ? names.join(' or ') : 'null';
  };
}

export const consuming: Test = (_, { ergaenzung }) => ergaenzung === 'ZW4';
export const generating: Test = (_, { ergaenzung }) => ergaenzung === 'ZW3';
export const whole: Test = (_, { ergaenzung }) => ergaenzung !== 'ZW5';

export function like(form: RegExp, mustBe: string): Rule {
  return { fault: (value) => (form.test(String(value)) ? undefined : mustBe) };
}

export function fields(records: readonly string[], rules: Readonly<Record<string, Rule>>): Record<string, Rule> {
  return Object.fromEntries(
    records.flatMap((name) => Object.entries(rules).map(([key, rule]) => [`${name}.${key}`, rule])),
  );
}

export const may = (...names: string[]): Record<string, Rule> => Object.fromEntries(names.map((name) => [name, MAY]));
