import type { GroupKey } from './groups.js';
import { FUNKTIONEN, type Funktion, type Objekttyp } from './market.js';
import type { Place, Placement, Stammdatum } from './stammdatum.js';
import type { EnumType, Field, RecordType, TextType, Value, ValueType } from './value-type.js';
import { before, since } from './versions.js';

export const NB: readonly Funktion[] = ['NB'];
export const LF_VERBRAUCHEND: readonly Funktion[] = ['LF_VERBRAUCHEND'];
export const LF_ERZEUGEND: readonly Funktion[] = ['LF_ERZEUGEND'];
export const LF: readonly Funktion[] = [...LF_VERBRAUCHEND, ...LF_ERZEUGEND];
export const MSB: readonly Funktion[] = ['MSB'];
export const WEITERER_MSB: readonly Funktion[] = ['WEITERER_MSB'];
export const EVERY_MSB: readonly Funktion[] = [...MSB, ...WEITERER_MSB];
export const UENB: readonly Funktion[] = ['UENB'];
export const ALL_BUT_NB: readonly Funktion[] = FUNKTIONEN.filter((funktion) => funktion !== 'NB');

type Rights = Pick<Stammdatum, 'verantwortlich' | 'berechtigt'>;

/** The Verantwortlicher, then the Berechtigte. */
export function rights(verantwortlich: readonly Funktion[], ...berechtigt: (readonly Funktion[])[]): Rights {
  return { verantwortlich, berechtigt: berechtigt.flat() };
}

export function inGroup(group: GroupKey, ...places: (string | Place)[]): Placement {
  return { group, places: places.map((place) => (typeof place === 'string' ? { template: place } : place)) };
}

export const untilS21 = (template: string): Place => ({ template, versions: before('S2.2') });
export const sinceS22 = (template: string): Place => ({ template, versions: since('S2.2') });

export type Declaration = Omit<Stammdatum, 'objekttyp' | 'path' | 'pids'> & { pids?: readonly string[] };

export type Declared<O extends Objekttyp, D extends Record<string, Declaration>> = {
  [Path in keyof D & string]: Stammdatum & { objekttyp: O; path: Path; type: D[Path]['type'] };
}[keyof D & string];

/** Stammdaten of one object type, by path. Those of one segment group stand in the order of the MIG. */
export function declare<O extends Objekttyp, D extends Record<string, Declaration>>(
  objekttyp: O,
  declarations: D,
): Declared<O, D>[] {
  return Object.entries(declarations).map(
    ([path, declaration]) => ({ objekttyp, path, pids: [], ...declaration }) as unknown as Declared<O, D>,
  );
}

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

/** By speaking name: the UTILMD code, with a description where the name does not say it all. */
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

export function required<T extends ValueType>(type: T, description?: string): Field & { type: T; required: true } {
  return { ...optional(type, description), required: true };
}

export function optional<T extends ValueType>(type: T, description?: string): { type: T; description?: string } {
  return { type, ...(description !== undefined && { description }) };
}

export interface DerivableField extends Field {
  /** What a reader gets where the record lacks the field. It is not stored. */
  derive?(record: object): Value | undefined;
}

export function derivable<T extends ValueType>(
  type: T,
  description: string,
  derive: DerivableField['derive'],
): DerivableField & { type: T } {
  return { type, description, derive };
}

export function record<Fields extends RecordType['fields']>(
  name: string,
  description: string,
  fields: Fields,
  check?: RecordType['check'],
): Omit<RecordType, 'fields'> & { fields: Fields } {
  return { kind: 'record', name, description, fields, ...(check && { check }) };
}
