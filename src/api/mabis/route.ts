import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { CSV_TYPE } from '../../csv/write-csv.js';
import { canonicalDecimal } from '../../domain/decimal.js';
import { INSTANT_FORMS, parseInstant } from '../../domain/time.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import * as tables from '../../hub/mabis/tables.js';
import { bilanzkreistreueFile } from '../../hub/mabis/write-bilanzkreistreue.js';
import * as files from '../../hub/mabis/write-listen.js';
import { Reading } from '../../hub/read/reading.js';
import { MAX_ENTRIES } from '../../utilmd/mabis/write-list.js';
import type { Gate } from '../guards/gate.js';
import type { Exchange } from '../routes/exchange.js';
import { Spool } from '../routes/spool.js';
import { asDownload, sendStream } from '../routes/stream.js';

/** Room for the amounts of 500,000 Marktlokationen. */
const MAX_REQUEST_BYTES = 32 * 1024 ** 2;
const EDIFACT_TYPE = 'application/edifact; charset=iso-8859-1';

const reading = <T>(read: (text: string) => T | undefined, expected: string) =>
  z.string().transform((text, context) => read(text) ?? (context.addIssue(`expected ${expected}`), z.NEVER));
const printable = (length: number) =>
  z.string().regex(new RegExp(`^[!-~]{1,${length}}$`), `expected up to ${length} characters of ASCII`);

const instant = reading(parseInstant, INSTANT_FORMS);
const party = z.string().regex(/^\d{13}$/, 'expected an MP-ID of 13 digits');
const zaehlpunkt = z.string().regex(/^[A-Z]{2}[A-Z\d]{31}$/, 'expected a country code and 31 digits or capitals');
const kwh = reading(
  (text) => (text.startsWith('-') ? undefined : canonicalDecimal(text)),
  'a decimal that is not negative, such as "11.5"',
);
const [monat, version, anfrage, bilanzkreis] = [z.string(), printable(70), printable(70), printable(17)];

const KNOWN = { knownAt: instant.optional() };
const DATED = {
  ...KNOWN,
  nachrichtendatum: instant.refine((at) => at <= Date.now(), 'expected no date in the future').optional(),
};
// With a hyphen and seven digits, a Listennummer gives Vorgangsnummern of 35 characters.
const FILE = { ...DATED, nummer: printable(27).optional(), proNachricht: z.int().min(1).max(MAX_ENTRIES).optional() };
const EINGABEN = {
  mengen: z.array(z.strictObject({ lokationId: z.string(), from: instant.optional(), kwh })).optional(),
  profilversionen: z.array(z.strictObject({ code: z.string(), version })).optional(),
};
const CLEARING = { lieferant: party, monat, absender: party.optional(), ...EINGABEN };
const LIST = { absender: party, listennummer: z.string() };
const RECONCILE = {
  ...LIST,
  ...EINGABEN,
  abonnement: z.boolean().optional(),
  monat: monat.optional(),
  zaehlpunkt: zaehlpunkt.optional(),
  version: version.optional(),
};
const GIVEN = { absender: party, empfaenger: party, monat, anfrage, csv: z.string(), ...FILE };
const rolle = z.enum(['NB', 'UENB']).optional();

type Answer = (exchange: Exchange, reading: Reading, body: unknown, caller: Caller) => Promise<void>;
type Request<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>>;

/** By file name, what POST /mabis/NAME writes. */
const FILES: Readonly<Record<string, Answer>> = {
  'lieferantenclearingliste.edi': edifact(
    { ...CLEARING, ...FILE, zaehlpunkt, version, anfrage },
    files.lieferantenclearinglisteFile,
  ),
  'lieferantenclearingliste.csv': csv(
    { ...CLEARING, ...KNOWN, zaehlpunkt: zaehlpunkt.optional() },
    tables.lieferantenclearinglisteCsv,
  ),
  'bilanzkreiszuordnungsliste.edi': edifact(
    {
      absender: party,
      empfaenger: party,
      bilanzkreis,
      monat,
      anfrage,
      rolle,
      abonnement: z.boolean().optional(),
      ...FILE,
    },
    (own, request, caller) =>
      files.bilanzkreiszuordnungslisteFile(own, { ...request, rolle: request.rolle ?? rolleOf(caller) }),
  ),
  'bilanzkreiszuordnungsliste.csv': csv(
    { bilanzkreis, monat, absender: party.optional(), ...KNOWN },
    tables.bilanzkreiszuordnungslisteCsv,
  ),
  'korrekturliste.edi': edifact({ ...RECONCILE, ...FILE }, files.korrekturlisteFile),
  'abgleich.csv': csv({ ...RECONCILE, ...KNOWN }, tables.abgleichCsv),
  'clearingliste.edi': edifact(
    {
      art: z.enum(['CLEARINGLISTE_DZR', 'CLEARINGLISTE_BAS', 'LIEFERANTENCLEARINGLISTE']),
      zaehlpunkt,
      version,
      ...GIVEN,
    },
    (own, request) => files.givenListFile(own, request, tables.entriesOfCsv(request.art, request.csv)),
  ),
  'liste.csv': csv({ ...LIST, ...KNOWN }, tables.storedListCsv),
  'ohne-zuordnungsermaechtigung.csv': csv(
    {
      monat,
      lieferant: party.optional(),
      netzbetreiber: party.optional(),
      bilanzkreis: bilanzkreis.optional(),
      ...KNOWN,
    },
    tables.uncoveredCsv,
  ),
  'bilanzkreistreue.edi': edifact(
    { marktlokation: printable(11), from: instant.optional(), ...DATED },
    async function* (own, request) {
      yield await bilanzkreistreueFile(own, request);
    },
  ),
};

/** The routes POST /mabis/NAME. Each takes its request as JSON, and changes nothing. */
export function mabisRoutes(hub: Hub, gate: Gate): [path: string, (exchange: Exchange) => Promise<void>][] {
  return Object.entries(FILES).map(([name, answer]) => [
    `/mabis/${name}`,
    async (exchange) => {
      exchange.allow('POST');
      const caller = await exchange.admit(gate);
      const body = await exchange.readJson(MAX_REQUEST_BYTES, 'Give only what this list needs.');
      await answer(
        exchange,
        new Reading(hub, caller.reader, { abandoned: () => exchange.response.destroyed }),
        body,
        caller,
      );
    },
  ]);
}

function csv<Shape extends z.ZodRawShape>(
  shape: Shape,
  write: (own: Reading, request: Request<Shape>) => AsyncGenerator<string>,
): Answer {
  return (exchange, own, body) =>
    sendStream(exchange, write(own, parsed(shape, body)), asDownload(CSV_TYPE, nameOf(exchange)));
}

/** It goes through a spool, as its last entry may lack something and half a list must not leave the hub. */
function edifact<Shape extends z.ZodRawShape>(
  shape: Shape,
  write: (own: Reading, request: Request<Shape>, caller: Caller) => AsyncIterable<Buffer>,
): Answer {
  return async (exchange, own, body, caller) => {
    const spool = new Spool();
    try {
      for await (const chunk of write(own, parsed(shape, body), caller)) await spool.write(chunk);
      exchange.begin(200, spool.size, asDownload(EDIFACT_TYPE, nameOf(exchange)));
      // A client that leaves is no fault of ours.
      await pipeline(spool.read(), exchange.response).catch(() => exchange.response.destroy());
    } finally {
      await spool.close();
    }
  };
}

function parsed<Shape extends z.ZodRawShape>(shape: Shape, body: unknown): Request<Shape> {
  const { data, error } = z.strictObject(shape).safeParse(body);
  if (!error) return data as Request<Shape>;
  const issues = error.issues
    .slice(0, 10)
    .map(({ path, message }) => `${path.join('.') || 'request'}: ${message.slice(0, 200)}`);
  throw new HubError('BAD_REQUEST', `${issues.join('; ')}. This route takes ${Object.keys(shape).join(', ')}.`);
}

function nameOf({ path }: Exchange): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

function rolleOf(caller: Caller): 'NB' | 'UENB' {
  return caller.kind === 'party' && caller.rolle === 'UENB' ? 'UENB' : 'NB';
}
