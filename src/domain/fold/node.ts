import type { Funktion, Objekttyp } from '../../katalog/market.js';
import type { Value } from '../../katalog/value-type.js';
import type { Membership } from '../memberships.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { Entry, Zuordnung } from '../state.js';
import type { LokationRef, MpId } from '../statement.js';
import type { Act } from './acts.js';

/** A period in which one NB holds an object. */
export interface Tenure extends Period {
  nb: MpId;
  /** The NB that handed the object over. A first claim has none, and nor has one that the operator put in its place. */
  givenBy: MpId | undefined;
  source: number;
  basis: Zuordnung['basis'];
}

/** A period in which an act counts. `rank` is the start of its NB's tenure, and the greater wins whatever the dates. */
export interface Authority extends Period {
  rank: number;
}

/**
 * The value that one act gives one Stammdatum, cut to the time in which the act counts. The layers of a Stammdatum are
 * laid over each other, the strongest on top, and what shows is its value.
 */
export interface Layer extends Period {
  value: Value | null;
  act: Act;
  /** The rank of the `Authority` under which the act counts. */
  rank: number;
  /** For a value that belongs to one supply, its supplier. */
  owner?: MpId | undefined;
  startReason?: string | undefined;
  endReason?: string | undefined;
}

/** What identifies a supplier's Zuordnung. Pushes and hints can cut one into several spans, which share this object. */
export interface ZuordnungIdentity {
  basis: Zuordnung['basis'];
  began: Instant;
  /** The Nachrichtendatum of the Zuordnung's confirmation or push. */
  confirmed?: Instant | undefined;
  startReason?: string | undefined;
}

/** An unbroken part of a supplier's Zuordnung, with the act that assigned it. */
export interface ZuordnungSpan extends Period {
  supplier: MpId;
  zuordnung: ZuordnungIdentity;
  act: Act;
  endReason?: string | undefined;
}

/** Picks the Zuordnungen and hints that a push leaves alone. */
export type IsExempt = (said: Pick<ZuordnungSpan, 'supplier' | 'act'>) => boolean;

/** A period in which a party has a Funktion at an object, directly or through the graph. */
export interface Role extends Period {
  party: MpId;
  funktion: Funktion;
  throughTranche?: boolean;
  /** The Nachrichtendatum on which a supplier's Zuordnung was confirmed or pushed. */
  confirmed?: Instant | undefined;
}

export interface Link extends Period {
  to: Node;
}

/** An object while it is being folded. Each step of `fold` fills in some of it. */
export interface Node {
  readonly id: string;
  readonly objekttyp: Objekttyp;
  /** The acts about this object, oldest first. Those about its bundle are not among them. */
  readonly acts: Act[];
  tenures: Tenure[];
  /** Every NB that holds the object or was to get it. A message to one of them is no message to a supplier. */
  readonly netzbetreiber: Set<MpId>;
  /** For a push that came before the hub knew of a handover, the time after that day in which it still counts. */
  carriedOver: Map<Act, Authority[]> | undefined;
  since: Instant;
  /** The layers that hold, by path. Those that clear a value are left out. */
  readonly values: Map<string, Layer[]>;
  /** Each supplier's own layers by path, on an object that several suppliers can share. */
  readonly ownValues: Map<MpId, Map<string, Layer[]>>;
  memberships: readonly Membership[];
  /** The bundle in each period, unless the object shares a graph. */
  readonly buendel: Entry[];
  readonly partialBuendel: Period[];
  /** The MaLos that this object serves. */
  readonly serves: Link[];
  /** The objects that serve this one or point to it. */
  readonly incoming: Link[];
  /** Who supplies a MaLo or Tranche when, in order of time. */
  supplierSpans: ZuordnungSpan[];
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
    memberships: [],
    buendel: [],
    partialBuendel: [],
    serves: [],
    incoming: [],
    supplierSpans: [],
    roles: [],
  };
}

/** The NB to whose account the size limit charges an object's history. */
export function firstNbOf({ tenures }: Node): MpId {
  return tenures[0]!.nb;
}

export function existsFrom(node: Node, from: Instant): void {
  node.since = Math.min(node.since, from);
}

/** The objects that the reference under `path` points to, over time. */
export function linksOf(node: Node, path: string, nodes: Nodes): (Link & { act: Act })[] {
  return (node.values.get(path) ?? []).map(({ from, until, value, act }) => ({
    from,
    until,
    act,
    to: nodes.get(value as string)!,
  }));
}
