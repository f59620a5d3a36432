import { z } from 'zod';
import { hasFormOf } from '../../../domain/ids.js';
import type { Instant } from '../../../domain/period.js';
import { isGermanMidnight } from '../../../domain/time.js';
import { badInput } from '../../../hub/errors.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { Anschrift, Name } from '../model/ident.js';

export const PATHS = {
  request: '/maloId/request/v1',
  positive: '/maloId/dataForMarketLocationPositive/v1',
  negative: '/maloId/dataForMarketLocationNegative/v1',
} as const;

export const DIRECTIONS = { VERBRAUCH: 'consumption', ERZEUGUNG: 'production' } as const;

const MAX_TEXT = 200;
const MAX_IDS = 20;

/** Senders leave a field out, or give null or an empty text for it. */
export const maybe = <T extends z.ZodType>(type: T): z.ZodType<z.output<T> | undefined> =>
  z.preprocess((value) => (value === '' || value === null ? undefined : value), type.optional()).optional();

export const text = z.string().trim().max(MAX_TEXT);
/** A list without its empty items, or undefined where none is left. */
export const some = <T extends z.ZodType>(item: T): z.ZodType<z.output<T>[] | undefined> =>
  maybe(z.array(maybe(item)).max(MAX_IDS)).transform((items = []) =>
    ifFilled(items.filter((one) => one !== undefined)),
  );
/** A record, or undefined where all its fields are empty. */
export const record = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodType<z.output<z.ZodObject<Shape>> | undefined> =>
  maybe(z.object(shape)).transform((fields) => fields && ifFilled(fields));
const ifFilled = <T extends object>(parts: T): T | undefined =>
  Object.values(parts).some(Boolean) ? parts : undefined;
export const idOf = (objekttyp: Objekttyp): z.ZodType<string> =>
  text.refine((id) => hasFormOf(id, objekttyp), `it is no ID of a ${objekttyp}`);
export const mpId = z
  .union([z.int(), text])
  .transform(String)
  .pipe(z.string().regex(/^\d{13}$/, 'it is no MP-ID of 13 digits'));
export const stichtag = z.number().refine(isGermanMidnight, 'it must be 00:00 German time');
export const instant = z.iso
  .datetime({ offset: true, error: 'it is no instant such as 2026-06-30T22:00:00Z' })
  .transform(Date.parse);
export const uuid = z.guid().transform((id) => id.toLowerCase());

/** One of the service's words, as ours. */
export function wordOf<Ours extends string>(words: Readonly<Record<Ours, string>>): z.ZodType<Ours> {
  const ours = Object.keys(words) as Ours[];
  return z.enum(Object.values<string>(words)).transform((word) => ours.find((key) => words[key] === word)!);
}

/** `place` says where the value stands, such as `body`. */
export function read<T>(type: z.ZodType<T>, value: unknown, place: string): T {
  const { data, error } = type.safeParse(value);
  if (!error) return data;
  const faults = error.issues.slice(0, 5).map(({ path, message }) => `${[place, ...path].join('.')}: ${message}.`);
  throw badInput(faults.join(' '));
}

export const writeInstant = (at: Instant): string => new Date(at).toISOString().replace(/\.\d+/, '');

export function writeName(name: Name | undefined): object | undefined {
  return name && { surnames: name.nachname, firstnames: name.vorname, title: name.titel, company: name.firma };
}

export function writeAnschrift(anschrift: Anschrift | undefined): object | undefined {
  if (!anschrift) return undefined;
  const [, number, addition] = /^(\d{1,9})?\s*(.*)$/s.exec(anschrift.hausnummer ?? '')!;
  return {
    countryCode: anschrift.land,
    zipCode: anschrift.postleitzahl,
    city: anschrift.ort,
    street: anschrift.strasse,
    houseNumber: number && Number(number),
    houseNumberAddition: addition || undefined,
  };
}
