import type { Instant, Period } from '../../domain/period.js';
import type { Objekttyp } from '../../katalog/market.js';
import { ASSIGNMENTS, type Catalogue, type Kind } from '../hub/catalogue.js';
import { graphql } from '../hub/client.js';
import { nextCursor, PAGE_INFO, periodOf, type Bounds, type Connection, type Party, type Slice } from '../hub/types.js';

export interface Zuordnung extends Period {
  rolle: string;
  marktpartner: Party;
  basis: string;
  startReason: string | null;
  endReason: string | null;
}

export interface History {
  slices: readonly Slice[];
  zuordnungen: readonly Zuordnung[];
}

export interface Outline {
  objekttyp: Objekttyp;
  /** When the hub learnt something of it, as far as the reader may know. Oldest first. */
  commits: readonly Instant[];
}

/** "As known at" stops at the newest Vorgänge only; an older state is reached by its date. */
const MAX_COMMITS = 200;

/** Null where the reader has never had a role on it. */
export async function loadOutline(id: string): Promise<Outline | null> {
  const { zeitstrahl, vorgaenge } = await graphql<{
    zeitstrahl: Connection<{ objekttyp: Objekttyp; provenance: { recordedAt: string | null }[] }>;
    vorgaenge: Connection<{ recordedAt: string; status: string }>;
  }>(
    `query ($id: ID!) {
      zeitstrahl(id: $id) { nodes { objekttyp provenance { recordedAt } } }
      vorgaenge(filter: { lokationId: $id }, first: ${MAX_COMMITS}) { nodes { recordedAt status } }
    }`,
    { id },
  );
  if (!zeitstrahl.nodes[0]) return null;
  const sources = [
    ...zeitstrahl.nodes.flatMap(({ provenance }) => provenance),
    ...vorgaenge.nodes.filter(({ status }) => status !== 'REJECTED'),
  ];
  const commits = new Set(sources.flatMap(({ recordedAt }) => (recordedAt ? Date.parse(recordedAt) : [])));
  return { objekttyp: zeitstrahl.nodes[0].objekttyp, commits: [...commits].sort((a, b) => a - b) };
}

interface SliceNode extends Record<string, unknown> {
  validFrom: string;
  validUntil: string | null;
  withheld: string[];
}

interface Answer {
  zeitstrahl: Connection<SliceNode>;
  first: Connection<{ zuordnungen: (Omit<Zuordnung, keyof Period> & Bounds)[] }>;
}

export async function loadHistory(kind: Kind, id: string, knownAt: string | undefined): Promise<History> {
  const query = `query ($id: ID!, $knownAt: Instant, $after: String) {
    zeitstrahl(id: $id, knownAt: $knownAt, after: $after) {
      nodes { validFrom validUntil withheld ${kind.fragment} } ${PAGE_INFO}
    }
    first: zeitstrahl(id: $id, knownAt: $knownAt, first: 1) {
      nodes { zuordnungen { rolle marktpartner { id } from until basis startReason endReason } }
    }
  }`;
  const slices: Slice[] = [];
  let answer: Answer | undefined;
  do {
    answer = await graphql<Answer>(query, { id, knownAt, after: answer && nextCursor(answer.zeitstrahl) });
    for (const { validFrom, validUntil, withheld, ...values } of answer.zeitstrahl.nodes) {
      slices.push({ ...periodOf({ from: validFrom, until: validUntil }), withheld, values });
    }
  } while (nextCursor(answer.zeitstrahl));
  const zuordnungen = answer.first.nodes[0]?.zuordnungen ?? [];
  return { slices, zuordnungen: zuordnungen.map((each) => ({ ...each, ...periodOf(each) })) };
}

/** What a form starts from. Null where the reader has never had a role on it. */
export async function loadSlices(
  catalogue: Catalogue,
  id: string,
): Promise<{ kind: Kind; slices: readonly Slice[] } | null> {
  const outline = await loadOutline(id);
  const kind = outline && catalogue.get(outline.objekttyp)!;
  return kind && { kind, slices: (await loadHistory(kind, id, undefined)).slices };
}

export function isAssignment(path: string): boolean {
  return Object.values(ASSIGNMENTS).includes(path);
}

export function zuordnungenOf({ zuordnungen }: History, path: string): Zuordnung[] {
  return zuordnungen.filter(({ rolle }) => ASSIGNMENTS[rolle] === path);
}
