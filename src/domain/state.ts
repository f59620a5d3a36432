import type { Funktion, Objekttyp, Typ } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';
import type { Graph } from './graph.js';
import type { Instant, Period } from './period.js';
import type { LokationRef, MpId } from './statement.js';

export interface Entry extends Period {
  value: Value;
  /** The journal ID of the statement that gives the value; 0 for a value that follows from others. */
  source: number;
}

/** The values of each Stammdatum or edge over time, by path. Entries are in order and do not overlap; a gap is null. */
export type Tracks = Readonly<Record<string, readonly Entry[]>>;

/** A period in which a party has the same Funktionen at an object. All of its read rights follow from its grants. */
export interface Grant extends Period {
  funktionen: readonly Funktion[];
  /** The party is a supplier here only through a Tranche, and reads nothing that belongs to a supply. */
  throughTranche?: true;
  /** The connected objects that the party may see. Unset: all of them, or the object's graph says which. */
  sees?: readonly string[];
  /** The move-ins, oldest first, whose former tenant this supplier must not read in a Stammdatum that is `ofTenant`. */
  moveIns?: readonly Instant[];
}

export interface Zuordnung extends Period {
  rolle: 'NB' | 'LF' | 'MSB' | 'UENB';
  party: MpId;
  /** How the hub learnt of the Zuordnung. */
  basis: 'CONFIRMATION' | 'PUSH' | 'STAMMDATEN' | 'HANDOVER' | 'KUNDENANLAGE';
  /** Transaktionsgründe by their speaking names. */
  startReason?: string;
  endReason?: string;
  source: number;
}

/** All that the hub holds of one object, over all valid time, as of one commit. Only `viewOf` may show it to a caller. */
export interface ObjectState<T extends Typ = Objekttyp> {
  id: string;
  objekttyp: T;
  /** The start of the object's earliest period. FOREVER where nothing is left of an object that once existed. */
  since: number;
  tracks: Tracks;
  /** On an object that several suppliers can share, each one's own tracks of the Stammdaten that are `perSupply`. */
  supplies?: Readonly<Record<MpId, Tracks>>;
  grants: Readonly<Record<MpId, readonly Grant[]>>;
  zuordnungen: readonly Zuordnung[];
  /** The time in which the object's bundle is known only in parts, from messages to suppliers. */
  partialBuendel?: readonly Period[];
  /** The key of the graph that the object shares. Then the graph has its bundle, edges, `sees` and `partialBuendel`. */
  graphKey?: string;
  /** That graph, as of the same commit. It is stored apart, so `decodeState` alone leaves it unset. */
  graph?: Graph;
}

/** The states of connected objects, by ID. */
export type Objects = ReadonlyMap<string, ObjectState>;

/** An object's unmasked values of one Stammdatum over time, with those of each supply. */
export function entriesOf({ tracks, supplies }: ObjectState<Typ>, path: string): readonly Entry[] {
  const shared = tracks[path] ?? [];
  return supplies ? shared.concat(...Object.values(supplies).map((own) => own[path] ?? [])) : shared;
}

/** The value of the track `lokationsbuendel`. */
export type Buendel = { strukturen: readonly Struktur[] };
export type Struktur = { code?: string; positionen: readonly Position[] };
export type Position = Pick<LokationRef, 'id' | 'objekttyp'> & { objektcode?: string; vorgelagert?: string };
