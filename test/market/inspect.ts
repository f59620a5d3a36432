// What the hubs say at the end, through their public API.
import { dayOf, type Day } from './calendar.js';
import type { HubProcess } from './hub-process.js';
import type { Market } from './market.js';
import { NB, SUPPLIERS } from './parties.js';
import type { Malo, Sent } from './stories.js';
import type { File } from './wire.js';

/** A MaLo's Stammdaten by day. */
export type Portfolio = Map<string, Map<Day, Values>>;

export interface Values {
  lieferant: { id: string } | null;
  bilanzkreis: string | null;
  veranschlagteJahresmenge: { wert: string } | null;
  kundeDesLieferanten: { nachname: string } | null;
}

export interface Outcome {
  days: Day[];
  malos: Malo[];
  files: File[];
  requests: (Sent & { status?: string })[];
  /** The NB's view, with its Zuordnungen. */
  grid: Portfolio;
  zuordnungen: Map<string, { from: Day; until: Day; party: string }[]>;
  /** What each supplier reads at its own hub, and what it would read at the NB's. */
  suppliers: { party: string; own: Portfolio; atNb: Portfolio }[];
  /** Lists that must be empty, over all hubs. */
  schiefstaende: string[];
  owed: string[];
  forPerson: string[];
  faults: string[];
}

const VALUES = `lieferant { id } bilanzkreis veranschlagteJahresmenge { wert } kundeDesLieferanten { nachname }
  korrespondenzanschriftKundeDesLieferanten { name { nachname } anschrift { strasse } } haushaltskunde
  netzbetreiber { id } messstellenbetreiber { id } netznutzung { zahler } netznutzungspositionen { artikelId }
  bilanzierungsgebiet spannungsebene standardprofil { code } anschrift { strasse } messlokationen { lokationId }`;

const VORGANG = 'sender { id } vorgangsnummer pruefidentifikator lokationIds';

const dayOfInstant = (instant: string | null): Day => (instant ? dayOf(Date.parse(instant)) : Infinity);

async function portfolioOf(hub: HubProcess, days: Day[], token?: string): Promise<Portfolio> {
  type Slice = Values & { lokationId: string; validFrom: string; validUntil: string | null };
  const selection = `lokationId validFrom validUntil ... on Marktlokation { ${VALUES} }`;
  const slices = await hub.list<Slice>('zeitscheiben', 'objekttyp: MARKTLOKATION', selection, token);
  const portfolio: Portfolio = new Map();
  for (const { lokationId, validFrom, validUntil, ...values } of slices) {
    const byDay = portfolio.get(lokationId) ?? portfolio.set(lokationId, new Map()).get(lokationId)!;
    for (const day of days)
      if (dayOfInstant(validFrom) <= day && day < dayOfInstant(validUntil)) byDay.set(day, values);
  }
  return portfolio;
}

export async function inspect(market: Market): Promise<Outcome> {
  const { hubs, tokens, days, malos } = market;
  await market.synchronise();
  const nb = hubs.get(NB)!;
  async function everywhere(field: string, args: string, selection: string): Promise<string[]> {
    const lists = [...hubs.values()].map(async (hub) =>
      (await hub.list(field, args, selection)).map((node) => `${hub.party}: ${field} ${JSON.stringify(node)}`),
    );
    return (await Promise.all(lists)).flat();
  }

  const statuses = new Map<string, string>();
  const suppliers: Outcome['suppliers'] = [];
  for (const party of Object.keys(SUPPLIERS)) {
    const [hub, token] = [hubs.get(party)!, tokens.get(party)];
    type Own = { vorgangsnummer: string; status: string };
    for (const { vorgangsnummer, status } of await hub.list<Own>('ownRequests', '', 'vorgangsnummer status', token))
      statuses.set(vorgangsnummer, status);
    const atNb = await portfolioOf(nb, days, await nb.token(party, 'LF'));
    suppliers.push({ party, own: await portfolioOf(hub, days, token), atNb });
  }

  type Assigned = {
    lokationId: string;
    zuordnungen: { from: string; until: string | null; marktpartner: { id: string } }[];
  };
  const assigned = await nb.list<Assigned>('marktlokationen', '', 'lokationId zuordnungen(rolle: LF) { from until marktpartner { id } }'); // prettier-ignore
  const zuordnungen = assigned.map(({ lokationId, zuordnungen: all }) => {
    const periods = all.map((one) => ({ from: dayOfInstant(one.from), until: dayOfInstant(one.until), party: one.marktpartner.id })); // prettier-ignore
    return [lokationId, periods] as const;
  });

  const schiefstaende = await everywhere('schiefstaende', '', 'lokationId stammdatum from until kind berechtigter { id } value theirValue'); // prettier-ignore
  const owed = [
    ...(await everywhere('unsentVorgaenge', '', 'lokationId pruefidentifikator recipient { id } problems { message }')),
    ...(await everywhere('outbox', '', 'fileName')),
    ...(await everywhere('requests', '', 'kind lokationId vorgangsnummer status')),
    ...(await everywhere('supplierGaps', '', 'lokationId from status cause')),
    ...(await everywhere('anfragen', 'filter: { status: OPEN }', 'id lokationId codes')),
  ];
  // An inquiry that the gateway has kept for too long has lapsed. Its silence was consent, and its Frist stays on the list.
  const kept = market.gateway.files.flatMap(({ silenced, vorgaenge }) => (silenced ? vorgaenge : []));
  const hasLapsed = (line: string): boolean =>
    line.includes('"ANTWORT"') &&
    kept.some(({ pid, vorgangsnummer }) => pid === '55010' && line.includes(vorgangsnummer));
  for (const party of hubs.keys()) {
    const fristen = await everywhere('fristen', `filter: { owedBy: "${party}" }`, `kind dueAt vorgang { ${VORGANG} }`);
    owed.push(...fristen.filter((line) => !hasLapsed(line)));
  }
  const faults = [
    ...[...hubs.values()].flatMap(({ party, log }) => log.map((line) => `${party}: ${line}`)),
    ...(await everywhere('vorgaenge', 'filter: { status: REJECTED }', `${VORGANG} problems { message }`)),
  ];
  for (const hub of hubs.values()) await market.noteWorkForPerson(hub);

  return {
    days,
    malos,
    files: market.gateway.files,
    requests: market.sent.map((sent) => ({ ...sent, status: statuses.get(sent.vorgangsnummer) })),
    grid: await portfolioOf(nb, days),
    zuordnungen: new Map(zuordnungen),
    suppliers,
    schiefstaende,
    owed,
    forPerson: [...market.forPerson],
    faults,
  };
}
