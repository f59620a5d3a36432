import type { Instant } from '../domain/period.js';
import type { Entry, ObjectState, Tracks } from '../domain/state.js';
import { OBJEKTTYPEN } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';

/** The values that one statement gives for one period. Most of an object's Stammdaten share a few of these. */
type Layer = [from: Instant, until: Instant, source: number, values: Record<string, Value>];

type PackedGrant = [from: Instant, until: Instant, funktionen: unknown, rest?: object];
type PackedZuordnung = [Instant, Instant, rolle: string, party: string, basis: string, source: number, rest?: object];

type Packed = [
  objekttyp: number,
  since: Instant,
  tracks: Layer[],
  grants: Record<string, PackedGrant[]>,
  zuordnungen: PackedZuordnung[],
  rest?: { supplies?: Record<string, Layer[]> },
];

/** JSON, because `JSON.parse` is the quickest decoder that Node has, and a dump stays searchable. */
export function encodeState(state: ObjectState): string {
  const { id: _, objekttyp, since, tracks, grants, zuordnungen, supplies, ...rest } = state;
  const packed = [
    OBJEKTTYPEN.indexOf(objekttyp),
    since,
    toLayers(tracks),
    mapValues(grants, (own) =>
      own.map(({ from, until, funktionen, ...more }) => pack([from, until, funktionen], more)),
    ),
    zuordnungen.map(({ from, until, rolle, party, basis, source, ...more }) =>
      pack([from, until, rolle, party, basis, source], more),
    ),
  ];
  return JSON.stringify(pack(packed, supplies ? { ...rest, supplies: mapValues(supplies, toLayers) } : rest));
}

export function decodeState(id: string, body: string): ObjectState {
  const [objekttyp, since, layers, grants, zuordnungen, rest] = JSON.parse(body) as Packed;
  const state = {
    id,
    objekttyp: OBJEKTTYPEN[objekttyp],
    since,
    tracks: toTracks(layers),
    grants: mapValues(grants, (own) =>
      own.map(([from, until, funktionen, more]) => ({ from, until, funktionen, ...more })),
    ),
    zuordnungen: zuordnungen.map(([from, until, rolle, party, basis, source, more]) => {
      return { from, until, rolle, party, basis, source, ...more };
    }),
  };
  if (rest) Object.assign(state, rest, rest.supplies && { supplies: mapValues(rest.supplies, toTracks) });
  return state as ObjectState;
}

/** What is seldom there follows by name, so that a new optional field needs no new format. */
function pack(fixed: unknown[], rest: Record<string, unknown>): unknown[] {
  for (const name in rest) if (rest[name] !== undefined) return [...fixed, rest];
  return fixed;
}

function toLayers(tracks: Tracks): Layer[] {
  const byStart = new Map<Instant, Layer[]>();
  for (const path in tracks) {
    for (const { from, until, source, value } of tracks[path]!) {
      let layers = byStart.get(from);
      if (!layers) byStart.set(from, (layers = []));
      let layer = layers.find((other) => other[1] === until && other[2] === source);
      if (!layer) layers.push((layer = [from, until, source, {}]));
      layer[3][path] = value;
    }
  }
  // In the order of their starts, so that decoding finds each track in order.
  return [...byStart.values()].flat().sort((a, b) => a[0] - b[0]);
}

function toTracks(layers: Layer[]): Tracks {
  const tracks: Record<string, Entry[]> = {};
  for (const [from, until, source, values] of layers) {
    for (const path in values) (tracks[path] ??= []).push({ from, until, value: values[path]!, source });
  }
  return tracks;
}

function mapValues<A, B>(record: Readonly<Record<string, A>>, map: (value: A) => B): Record<string, B> {
  const mapped: Record<string, B> = {};
  for (const key in record) mapped[key] = map(record[key]!);
  return mapped;
}
