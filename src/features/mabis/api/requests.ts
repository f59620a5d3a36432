import { z } from 'zod';
import { canonicalDecimal } from '../../../domain/decimal.js';
import { hasFormOf } from '../../../domain/ids.js';
import { INSTANT_FORMS, parseInstant } from '../../../domain/time.js';
import type { CsvInput } from '../../../formats/csv/read-records.js';
import { HubError } from '../../../hub/errors.js';
import { ZAEHLPUNKT_PATTERN, ZAEHLPUNKT_SHAPE } from '../../../katalog/mabis/common.js';
import { MAX_ENTRIES } from '../utilmd/write-list.js';

const MAX_ISSUES = 10;
/** A JSON number with more digits may have lost some. */
const EXACT_NUMBER = /^[\d.]{1,15}$/;

const printable = (length: number): z.ZodString =>
  z.string().regex(new RegExp(`^[!-~]{1,${length}}$`), `expected up to ${length} characters of ASCII`);

function refuse(context: z.RefinementCtx, expected: string): never {
  context.addIssue(`expected ${expected}`);
  return z.NEVER;
}

/**
 * An array that may have half a million items. They are replaced where they stand, and it gives up after a few faults: a
 * copy, or an issue for each, would not fit a small heap.
 */
function longArray<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.unknown().transform((items, context) => {
    if (!Array.isArray(items)) return refuse(context, 'an array');
    for (let at = 0, faults = 0; at < items.length && faults < MAX_ISSUES; at++) {
      const { data, error } = item.safeParse(items[at]);
      items[at] = data;
      for (const { path, message } of error?.issues ?? []) {
        context.addIssue({ code: 'custom', path: [at, ...path], message });
        faults++;
      }
    }
    return items as Item[];
  });
}

const instant = z.string().transform((text, context) => parseInstant(text) ?? refuse(context, INSTANT_FORMS));
const party = z.string().regex(/^\d{13}$/, 'expected an MP-ID of 13 digits');
const lokationId = z.string().refine((id) => hasFormOf(id, 'MARKTLOKATION'), 'expected an ID of 11 digits');
const zaehlpunkt = z.string().regex(ZAEHLPUNKT_PATTERN, `expected ${ZAEHLPUNKT_SHAPE}`);
const kwh = z.unknown().transform((given, context) => {
  const text = typeof given === 'number' && EXACT_NUMBER.test(String(given)) ? String(given) : given;
  const decimal = typeof text === 'string' && !text.startsWith('-') ? canonicalDecimal(text) : undefined;
  return decimal ?? refuse(context, 'a decimal that is not negative, such as "11.5"');
});
const [monat, version, anfrage, bilanzkreis] = [z.string(), printable(70), printable(70), printable(17)];
const abonnement = z.boolean().optional();

const KNOWN = { knownAt: instant.optional() };
const DATED = {
  ...KNOWN,
  nachrichtendatum: instant.refine((at) => at <= Date.now(), 'expected no date in the future').optional(),
};
// With a hyphen and seven digits, a Listennummer gives Vorgangsnummern of 35 characters.
const FILE = { ...DATED, nummer: printable(27).optional(), proNachricht: z.int().min(1).max(MAX_ENTRIES).optional() };
const from = instant.nullable().transform((at) => at ?? undefined);
const EINGABEN = {
  mengen: longArray(z.strictObject({ lokationId, from: from.optional(), kwh })).optional(),
  profilversionen: longArray(z.strictObject({ code: printable(17), version })).optional(),
};
const CLEARING = { lieferant: party, monat, absender: party.optional(), ...EINGABEN };
const LIST = { absender: party, listennummer: z.string() };
const RECONCILE = {
  ...LIST,
  ...EINGABEN,
  abonnement,
  monat: monat.optional(),
  zaehlpunkt: zaehlpunkt.optional(),
  version: version.optional(),
};
const ADDRESSED = { absender: party, empfaenger: party, monat, anfrage, ...FILE };
const TABLE = z.strictObject({
  art: z.enum(['CLEARINGLISTE_DZR', 'CLEARINGLISTE_BAS', 'LIEFERANTENCLEARINGLISTE']),
  zaehlpunkt,
  version,
  ...ADDRESSED,
});

/** The fields that go with a table. */
export const TABLE_FIELDS: readonly string[] = Object.keys(TABLE.shape);

/** By file name, the fields that POST /mabis/NAME takes. */
const REQUESTS = {
  'lieferantenclearingliste.edi': z.strictObject({ ...CLEARING, ...FILE, zaehlpunkt, version, anfrage }),
  'lieferantenclearingliste.csv': z.strictObject({ ...CLEARING, ...KNOWN, zaehlpunkt: zaehlpunkt.optional() }),
  'bilanzkreiszuordnungsliste.edi': z.strictObject({
    ...ADDRESSED,
    bilanzkreis,
    rolle: z.enum(['NB', 'UENB']).optional(),
    abonnement,
  }),
  'bilanzkreiszuordnungsliste.csv': z.strictObject({ bilanzkreis, monat, absender: party.optional(), ...KNOWN }),
  'korrekturliste.edi': z.strictObject({ ...RECONCILE, ...FILE }),
  'abgleich.csv': z.strictObject({ ...RECONCILE, ...KNOWN }),
  'clearingliste.edi': TABLE.extend({ csv: z.string().transform(inputOf) }),
  'liste.csv': z.strictObject({ ...LIST, ...KNOWN }),
  'ohne-zuordnungsermaechtigung.csv': z.strictObject({
    monat,
    lieferant: party.optional(),
    netzbetreiber: party.optional(),
    bilanzkreis: bilanzkreis.optional(),
    ...KNOWN,
  }),
  'bilanzkreistreue.edi': z.strictObject({ marktlokation: lokationId, from: instant.optional(), ...DATED }),
};

export type FileName = keyof typeof REQUESTS;
export type RequestFor<Name extends FileName> = z.infer<(typeof REQUESTS)[Name]>;

export function readRequest<Name extends FileName>(name: Name, body: unknown): RequestFor<Name> {
  return read(REQUESTS[name], body) as RequestFor<Name>;
}

export function readTableFields(given: object): z.infer<typeof TABLE> {
  return read(TABLE, given);
}

function read<Schema extends z.ZodObject>(schema: Schema, given: unknown): z.infer<Schema> {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const issues = error.issues
    .slice(0, MAX_ISSUES)
    .map(({ path, message }) => `${path.join('.') || 'request'}: ${message.slice(0, 200)}`);
  const fields = Object.keys(schema.shape).join(', ');
  throw new HubError('BAD_REQUEST', `${issues.join('; ')}. This route takes ${fields}.`);
}

function inputOf(table: string): CsvInput {
  const bytes = Buffer.from(table);
  return () => [bytes];
}
