import type { Funktion, Objekttyp } from '../../katalog/market.js';
import type { Value } from '../../katalog/value-type.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { Entry, Zuordnung } from '../state.js';
import type { LokationRef, MpId } from '../statement.js';
import type { Act } from './acts.js';

export interface Tenure extends Period {
  nb: MpId;
  /** The NB that handed the object over. A first claim has none, and nor has one that the operator put in its place. */
  givenBy: MpId | undefined;
  source: number;
  basis: Zuordnung['basis'];
}

/** Time in which an act counts. A greater rank wins whatever the dates: it is the start of the NB's tenure. */
export interface Authority extends Period {
  rank: number;
}

/** One act's say on one Stammdatum, already cut to where it counts. */
export interface Layer extends Period {
  value: Value | null;
  act: Act;
  /** See `Authority`. */
  rank: number;
  /** The supplier to whose supply it belongs. */
  owner?: MpId | undefined;
  startReason?: string | undefined;
  endReason?: string | undefined;
}

/** One Zuordnung of a supplier. Spans that share this object are one. */
export interface ZuordnungIdentity {
  basis: Zuordnung['basis'];
  began: Instant;
  /** The Nachrichtendatum of its confirmation or push. */
  confirmed?: Instant | undefined;
  startReason?: string | undefined;
}

export interface ZuordnungSpan extends Period {
  supplier: MpId;
  zuordnung: ZuordnungIdentity;
  act: Act;
  endReason?: string | undefined;
}

/** Picks the Zuordnungen and hints that a push leaves alone. */
export type IsExempt = (said: Pick<ZuordnungSpan, 'supplier' | 'act'>) => boolean;

export interface Role extends Period {
  party: MpId;
  funktion: Funktion;
  throughTranche?: boolean;
  /** Of a supplier: the Nachrichtendatum on which its Zuordnung was confirmed or pushed. */
  confirmed?: Instant | undefined;
}

export interface Link extends Period {
  to: Node;
}

/** An object while it is being folded. Each step of `fold` fills in some of it. */
export interface Node {
  readonly id: string;
  readonly objekttyp: Objekttyp;
  /** Those whose subject it is, oldest first. */
  readonly acts: Act[];
  tenures: Tenure[];
  /** Every NB that holds it or was to get it. A message to one of them is no message to a supplier. */
  readonly netzbetreiber: Set<MpId>;
  /** For a push that came before the hub knew of a handover, the time after that day in which it still counts. */
  carriedOver: Map<Act, Authority[]> | undefined;
  since: Instant;
  /** The layers that hold, by path; null ones are left out. */
  readonly values: Map<string, Layer[]>;
  /** The same for each supplier, on an object that several can share. */
  readonly ownValues: Map<MpId, Map<string, Layer[]>>;
  buendel: Entry[];
  readonly partialBuendel: Period[];
  /** The MaLos that it serves. */
  readonly serves: Link[];
  /** The objects that serve it or point to it. */
  readonly incoming: Link[];
  supplies: ZuordnungSpan[];
  readonly roles: Role[];
}

export type Nodes = ReadonlyMap<string, Node>;

export function createNode({ id, objekttyp }: LokationRef, tenure: Tenure): Node {
  return {
    id,
    objekttyp,
    acts: [],
    tenures: [tenure],
    netzbetreiber: new Set([tenure.nb]),
    carriedOver: undefined,
    since: FOREVER,
    values: new Map(),
    ownValues: new Map(),
    buendel: [],
    partialBuendel: [],
    serves: [],
    incoming: [],
    supplies: [],
    roles: [],
  };
}

export function existsFrom(node: Node, from: Instant): void {
  node.since = Math.min(node.since, from);
}

/** Where one of its Stammdaten points. */
export function linksOf(node: Node, path: string, nodes: Nodes): (Link & { act: Act })[] {
  return (node.values.get(path) ?? []).map(({ from, until, value, act }) => ({
    from,
    until,
    act,
    to: nodes.get(value as string)!,
  }));
}
