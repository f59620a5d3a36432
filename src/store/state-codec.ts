import { sort } from '../domain/groups.js';
import type { Instant } from '../domain/period.js';
import type { Entry, Grant, ObjectState, Tracks, Zuordnung } from '../domain/state.js';
import { TYPEN, type Objekttyp, type Typ } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';
import { fromSteps, toSteps } from './buendel-codec.js';
import { toInstant, toTime, type Time } from './time-codec.js';

/** The values that one statement gives for one period, each after its path. Most Stammdaten share a few of these. */
type PackedValues = [from: Time, until: Time, source: number, ...pathsAndValues: Value[]];

type PackedGrant = [from: Time, until: Time, Grant['funktionen'], rest?: object];
type PackedZuordnung = [
  Time,
  Time,
  Zuordnung['rolle'],
  party: string,
  Zuordnung['basis'],
  source: number,
  rest?: object,
];

type Packed = [
  objekttyp: number,
  since: Time,
  tracks: PackedValues[],
  grants: [party: string, PackedGrant[]][],
  zuordnungen: PackedZuordnung[],
  supplies: [party: string, PackedValues[]][] | null,
  rest?: object,
];

const STATE_FIELDS = ['id', 'objekttyp', 'since', 'tracks', 'grants', 'zuordnungen', 'supplies', 'graph'];
const GRANT_FIELDS = ['from', 'until', 'funktionen'];
const ZUORDNUNG_FIELDS = ['from', 'until', 'rolle', 'party', 'basis', 'source'];

/** Encodes a state as JSON, because `JSON.parse` is the quickest decoder that Node has, and a dump stays searchable. */
export function encodeState(state: ObjectState<Typ>): string {
  const { objekttyp, since, tracks, grants, zuordnungen, supplies } = state;
  const packed = [
    TYPEN.indexOf(objekttyp),
    toTime(since),
    toLayers(toSteps(tracks)),
    Object.keys(grants).map((party) => [party, grants[party]!.map(packGrant)]),
    zuordnungen.map(packZuordnung),
    supplies ? Object.keys(supplies).map((party) => [party, toLayers(supplies[party]!)]) : null,
  ];
  return JSON.stringify(withRest(packed, state, STATE_FIELDS));
}

/** The key of the graph that an encoded state refers to. No other state ends in a text, so none need be decoded. */
export function graphKeyIn(body: string): string | undefined {
  return body.endsWith('"}]') ? /"graphKey":"([^"]+)"}]$/.exec(body.slice(-100))?.[1] : undefined;
}

/** Decodes a state, without its graph. The caller knows `T` from the form of `id`, which tells a Lokation from a MaBiS object. */
export function decodeState<T extends Typ = Objekttyp>(id: string, body: string): ObjectState<T> {
  const [objekttyp, since, layers, packedGrants, zuordnungen, supplies, rest] = JSON.parse(body) as Packed;
  const grants: Record<string, Grant[]> = {};
  for (const [party, own] of packedGrants) grants[party] = own.map(unpackGrant);
  const state: ObjectState<T> = {
    id,
    objekttyp: TYPEN[objekttyp] as T,
    since: toInstant(since),
    tracks: fromSteps(toTracks(layers)),
    grants,
    zuordnungen: zuordnungen.map(unpackZuordnung),
  };
  if (supplies) state.supplies = Object.fromEntries(supplies.map(([party, own]) => [party, toTracks(own)]));
  return { ...state, ...rest };
}

function packGrant(grant: Grant): unknown[] {
  return withRest([toTime(grant.from), toTime(grant.until), grant.funktionen], grant, GRANT_FIELDS);
}

function unpackGrant([from, until, funktionen, rest]: PackedGrant): Grant {
  return { from: toInstant(from), until: toInstant(until), funktionen, ...rest };
}

function packZuordnung(zuordnung: Zuordnung): unknown[] {
  const { from, until, rolle, party, basis, source } = zuordnung;
  return withRest([toTime(from), toTime(until), rolle, party, basis, source], zuordnung, ZUORDNUNG_FIELDS);
}

function unpackZuordnung([from, until, rolle, party, basis, source, rest]: PackedZuordnung): Zuordnung {
  return { from: toInstant(from), until: toInstant(until), rolle, party, basis, source, ...rest };
}

/** Appends the fields that have no fixed place by their names, so that a new optional field needs no new format. */
function withRest<T extends object>(packed: unknown[], whole: T, packedFields: readonly string[]): unknown[] {
  let rest: Partial<T> | undefined;
  for (const name in whole) {
    if (!packedFields.includes(name) && whole[name] !== undefined) (rest ??= {} as Partial<T>)[name] = whole[name];
  }
  if (rest) packed.push(rest);
  return packed;
}

function toLayers(tracks: Tracks): PackedValues[] {
  const layers: { from: Instant; until: Instant; layer: PackedValues }[] = [];
  const bySource = new Map<number, typeof layers>();
  for (const path in tracks) {
    for (const { from, until, source, value } of tracks[path]!) {
      let own = bySource.get(source);
      if (!own) bySource.set(source, (own = []));
      let found = own.find((other) => other.from === from && other.until === until);
      if (!found) {
        found = { from, until, layer: [toTime(from), toTime(until), source] };
        own.push(found);
        layers.push(found);
      }
      found.layer.push(path, value);
    }
  }
  // Sorting by start lets decoding find each track in order.
  return sort(layers, (a, b) => a.from - b.from).map(({ layer }) => layer);
}

function toTracks(layers: PackedValues[]): Record<string, Entry[]> {
  const tracks: Record<string, Entry[]> = {};
  for (const layer of layers) {
    const from = toInstant(layer[0]);
    const until = toInstant(layer[1]);
    for (let at = 3; at < layer.length; at += 2) {
      const path = layer[at] as string;
      const entry = { from, until, value: layer[at + 1] as Value, source: layer[2] };
      if (!tracks[path]?.push(entry)) tracks[path] = [entry];
    }
  }
  return tracks;
}
