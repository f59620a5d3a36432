import type { Instant, Period } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import { periodOf } from '../text/format.js';
import { ZUORDNUNG_PATHS, type Kind } from './catalogue.js';
import { graphql, withSelection } from './client.js';
import { gql, type HistoryQuery } from './gql.js';
import { nextCursor, type Slice } from './types.js';

const OUTLINE = gql(`query Outline($id: ID!, $commits: Int) {
  zeitstrahl(id: $id) { nodes { objekttyp provenance { recordedAt } } }
  vorgaenge(filter: { lokationId: $id }, first: $commits) { nodes { recordedAt status } }
}`);

const BUENDEL_SIZE = gql(`query BuendelSize($id: ID!) {
  lokation(id: $id) { ...BuendelSize }
  zeitstrahl(id: $id, first: 1) { nodes { ...BuendelSize } }
}
fragment BuendelSize on Lokation { lokationsbuendel { strukturen { positionen { objektcode } } } }`);

const HAS_VORGAENGE = gql(`query HasVorgaenge($id: ID!) {
  vorgaenge(filter: { lokationId: $id }, first: 1) { nodes { status } }
}`);

const HISTORY = gql(`query History($id: ID!, $knownAt: Instant, $after: String) {
  zeitstrahl(id: $id, knownAt: $knownAt, after: $after) {
    nodes { validFrom validUntil withheld fromCatalogue: __typename } pageInfo { ...PageInfo }
  }
  first: zeitstrahl(id: $id, knownAt: $knownAt, first: 1) {
    nodes { zuordnungen { rolle marktpartner { id } from until basis startReason endReason } }
  }
}`);

export type Zuordnung = Omit<HistoryQuery['first']['nodes'][number]['zuordnungen'][number], keyof Period> & Period;

export interface History {
  slices: readonly Slice[];
  zuordnungen: readonly Zuordnung[];
}

export interface Outline {
  objekttyp: Objekttyp;
  /** When the hub learnt something of the object, as far as the reader may know. Oldest first. */
  commits: readonly Instant[];
}

/** "As known at" stops at the newest Vorgänge only; an older state is reached by its date. */
const MAX_COMMITS = 200;

/** An object's type and commits. Null where the reader has never had a role on the object. */
export async function loadOutline(id: string): Promise<Outline | null> {
  const { zeitstrahl, vorgaenge } = await graphql(OUTLINE, { id, commits: MAX_COMMITS });
  if (!zeitstrahl.nodes[0]) return null;
  const sources = [
    ...zeitstrahl.nodes.flatMap(({ provenance }) => provenance),
    ...vorgaenge.nodes.filter(({ status }) => status !== 'REJECTED'),
  ];
  const commits = new Set(sources.flatMap(({ recordedAt }) => (recordedAt ? Date.parse(recordedAt) : [])));
  return { objekttyp: zeitstrahl.nodes[0].objekttyp, commits: [...commits].sort((a, b) => a - b) };
}

/** A rejected or a held Vorgang may name an ID of which there is no object. */
export async function hasVorgaenge(id: string): Promise<boolean> {
  return (await graphql(HAS_VORGAENGE, { id })).vorgaenge.nodes.length > 0;
}

/** Each slice repeats the whole bundle, and in a block of flats each flat that joins begins a slice. */
const MAX_POSITIONS_IN_HISTORY = 100;

/** Whether an object's bundle, today or at first, is too large to be read with each slice of its history. */
export async function hasLargeBuendel(id: string): Promise<boolean> {
  const { lokation, zeitstrahl } = await graphql(BUENDEL_SIZE, { id });
  return [lokation, ...zeitstrahl.nodes].some(
    (each) =>
      (each?.lokationsbuendel?.strukturen.flatMap(({ positionen }) => positionen).length ?? 0) >
      MAX_POSITIONS_IN_HISTORY,
  );
}

/** Neighbouring slices that agree in all that `kind` reads are joined. */
export async function loadHistory(kind: Kind, id: string, knownAt: string | undefined): Promise<History> {
  const operation = withSelection(HISTORY, kind.fragment);
  const slices: Slice[] = [];
  let answer: HistoryQuery | undefined;
  do {
    answer = await graphql(operation, { id, knownAt, after: answer && nextCursor(answer.zeitstrahl) });
    for (const { validFrom, validUntil, withheld, ...values } of answer.zeitstrahl.nodes) {
      const slice = { ...periodOf({ from: validFrom, until: validUntil }), withheld, values };
      const last = slices.at(-1);
      if (last?.until === slice.from && contentOf(last) === contentOf(slice)) last.until = slice.until;
      else slices.push(slice);
    }
  } while (nextCursor(answer.zeitstrahl));
  const zuordnungen = answer.first.nodes[0]?.zuordnungen ?? [];
  return { slices, zuordnungen: zuordnungen.map((each) => ({ ...each, ...periodOf(each) })) };
}

const contentOf = ({ values, withheld }: Slice): string => JSON.stringify([values, withheld]);

export function isZuordnung(path: string): boolean {
  return Object.values(ZUORDNUNG_PATHS).includes(path);
}

export function zuordnungenOf({ zuordnungen }: History, path: string): Zuordnung[] {
  return zuordnungen.filter(({ rolle }) => ZUORDNUNG_PATHS[rolle] === path);
}
