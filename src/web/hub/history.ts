import type { Instant, Period } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import { periodOf } from '../text/format.js';
import { ZUORDNUNG_PATHS, type Catalogue, type Kind } from './catalogue.js';
import { graphql, withSelection } from './client.js';
import { gql, type HistoryQuery } from './gql.js';
import { nextCursor, type Slice } from './types.js';

const OUTLINE = gql(`query Outline($id: ID!, $commits: Int) {
  zeitstrahl(id: $id) { nodes { objekttyp provenance { recordedAt } } }
  vorgaenge(filter: { lokationId: $id }, first: $commits) { nodes { recordedAt status } }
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

export async function loadHistory(kind: Kind, id: string, knownAt: string | undefined): Promise<History> {
  const operation = withSelection(HISTORY, kind.fragment);
  const slices: Slice[] = [];
  let answer: HistoryQuery | undefined;
  do {
    answer = await graphql(operation, { id, knownAt, after: answer && nextCursor(answer.zeitstrahl) });
    for (const { validFrom, validUntil, withheld, ...values } of answer.zeitstrahl.nodes) {
      slices.push({ ...periodOf({ from: validFrom, until: validUntil }), withheld, values });
    }
  } while (nextCursor(answer.zeitstrahl));
  const zuordnungen = answer.first.nodes[0]?.zuordnungen ?? [];
  return { slices, zuordnungen: zuordnungen.map((each) => ({ ...each, ...periodOf(each) })) };
}

/** The slices that a form takes its first values from. Null where the reader has never had a role on the object. */
export async function loadSlices(
  catalogue: Catalogue,
  id: string,
): Promise<{ kind: Kind; slices: readonly Slice[] } | null> {
  const outline = await loadOutline(id);
  const kind = outline && catalogue.get(outline.objekttyp)!;
  return kind && { kind, slices: (await loadHistory(kind, id, undefined)).slices };
}

export function isZuordnung(path: string): boolean {
  return Object.values(ZUORDNUNG_PATHS).includes(path);
}

export function zuordnungenOf({ zuordnungen }: History, path: string): Zuordnung[] {
  return zuordnungen.filter(({ rolle }) => ZUORDNUNG_PATHS[rolle] === path);
}
