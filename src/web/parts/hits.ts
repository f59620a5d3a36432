import type { Objekttyp } from '../../katalog/market.js';
import { graphql } from '../hub/client.js';
import { gql, type HitFragment } from '../hub/gql.js';
import type { Merged } from '../hub/types.js';
import { describeObject } from '../text/describe-object.js';
import { isoDate } from '../text/format.js';
import { t } from '../text/language.js';
import { labelOf } from '../text/names.js';
import { lokationIdIn } from './ids.js';
import { lokationPath } from './links.js';

gql(`fragment Hit on Lokation {
  lokationId objekttyp at
  ... on Marktlokation {
    status energierichtung lieferant { id } anschrift { ...HitAnschrift }
    kundeDesLieferanten { ...HitName } kundeDesNetzbetreibers { ...HitName }
    messlokationen { zaehler { geraetenummer } }
  }
  ... on Messlokation { status anschrift { ...HitAnschrift } kundeDesMessstellenbetreibers { ...HitName } zaehler { geraetenummer } }
  ...Nutzung
  ... on Tranche { lieferant { id } }
}
fragment HitAnschrift on Anschrift { strasse hausnummer zusatz postleitzahl ort }
fragment HitName on Name { titel vorname nachname firma }`);

/** `offDate` marks an object that the reader does not hold on the Stichtag, and that is given as it was first. */
export type Hit = Merged<HitFragment> & { offDate?: true };

export const SEARCH =
  gql(`query Search($text: String!, $at: Instant, $filter: LokationFilter, $objekttypen: [Objekttyp!], $first: Int) {
  search(text: $text, at: $at, filter: $filter, objekttypen: $objekttypen, first: $first) { nodes { ...Hit } hasMore }
}`);

const BY_ID = gql(`query ById($id: ID!, $at: Instant) {
  lokation(id: $id, at: $at) { ...Hit }
  zeitstrahl(id: $id, first: 1) { nodes { ...Hit } }
}`);

/** An ID finds its object even where the reader holds it only before or after the Stichtag. */
export async function findById(id: string, at?: string): Promise<Hit | null> {
  const { lokation, zeitstrahl } = await graphql(BY_ID, { id, at });
  return lokation ?? (zeitstrahl.nodes[0] ? { ...zeitstrahl.nodes[0], offDate: true } : null);
}

/** The page of a hit, as known now. A link to today's state names no date, so that it shows the current state on a later day too. */
export function pathOfHit(hit: Hit, at: string | undefined): string {
  return lokationPath(hit.lokationId, { at: hit.offDate ? isoDate(Date.parse(hit.at)) : (at ?? null), knownAt: null });
}

export interface Hits {
  nodes: Hit[];
  hasMore: boolean;
}

/** The few best hits of a text that is being typed. */
export async function suggest(text: string, at?: string, objekttypen?: readonly Objekttyp[]): Promise<Hits> {
  const id = lokationIdIn(text);
  const named = id && (await findById(id, at));
  if (named && (objekttypen?.includes(named.objekttyp) ?? true)) return { nodes: [named], hasMore: false };
  return (await graphql(SEARCH, { text, at, objekttypen: objekttypen && [...objekttypen], first: 8 })).search;
}

const joined = (separator: string, ...parts: unknown[]): string => parts.filter(Boolean).join(separator);

/** What tells one flat from the next. Each part is '' where the object has none, or the reader may not read it. */
export function marksOf(hit: Hit): Record<'what' | 'address' | 'zusatz' | 'customer' | 'meters', string> {
  const { strasse, hausnummer, zusatz, postleitzahl, ort } = hit.anschrift ?? {};
  const name = hit.kundeDesLieferanten ?? hit.kundeDesNetzbetreibers ?? hit.kundeDesMessstellenbetreibers;
  const meters = hit.zaehler ?? hit.messlokationen?.flatMap(({ zaehler }) => zaehler ?? []) ?? [];
  const generates = hit.energierichtung === 'ERZEUGUNG';
  return {
    what: hit.nutzung ? describeObject(hit) : generates ? labelOf('ERZEUGUNG') : '',
    address: joined(', ', joined(' ', strasse, hausnummer), joined(' ', postleitzahl, ort)),
    zusatz: zusatz ?? '',
    customer: joined(', ', joined(' ', name?.titel, name?.vorname, name?.nachname), name?.firma),
    meters: joined(', ', ...meters.map(({ geraetenummer }) => geraetenummer)),
  };
}

export function describeHit(hit: Hit): string {
  const { what, address, zusatz, customer, meters } = marksOf(hit);
  return joined(' · ', what, address, zusatz, customer, meters && `${t('Zähler', 'Meter')} ${meters}`);
}
