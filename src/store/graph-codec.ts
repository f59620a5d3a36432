import { hash } from 'node:crypto';
import { Graph } from '../domain/graph.js';
import { cached } from '../domain/groups.js';
import type { Period } from '../domain/period.js';
import type { Position, Struktur } from '../domain/state.js';
import type { Timeline } from '../domain/timeline.js';
import { OBJEKTTYPEN } from '../katalog/market.js';
import { toInstant, toTime, type Time } from './time-codec.js';

/** A place in the list of texts, or null for none. */
type Text = number | null;

/** Objects, structures, texts and timelines are listed once, and named by their places. */
type Packed = [
  digest: string,
  objects: [id: string, objekttyp: number][],
  strukturen: [code: Text, ...positionen: [object: number, objektcode: Text, vorgelagert: Text][]][],
  stints: [from: Time, until: Time, struktur: number, source: number, complete: 0 | 1][],
  links: [from: Time, until: Time, source: number, target: number, serves: 0 | 1][],
  presences: [party: string, objectsAndTimelines: number[]][],
  timelines: [from: Time, until: Time][][],
  texts: string[],
];

/** The SQL for a stored graph's digest. A reader that has decoded a graph with this digest need not fetch the rest. */
export const DIGEST_OF_BODY = 'substr(body, 3, 32)';

export function encodeGraph({ data: { objects, stints, links, presences } }: Graph): string {
  const placeIn = <T>(places: Map<T, number>, item: T): number => cached(places, item, () => places.size);
  const places = new Map([...objects.keys()].map((id, place) => [id, place]));
  const [strukturen, timelines, texts] = [
    new Map<Struktur, number>(),
    new Map<string, number>(),
    new Map<string, number>(),
  ];
  const text = (given: string | undefined): Text => (given === undefined ? null : placeIn(texts, given));
  const times = ({ from, until }: Period): [Time, Time] => [toTime(from), toTime(until)];

  const packedStints = stints.map((one) => [
    ...times(one),
    placeIn(strukturen, one.struktur),
    one.source,
    +one.complete,
  ]);
  const rest = JSON.stringify([
    [...objects].map(([id, objekttyp]) => [id, OBJEKTTYPEN.indexOf(objekttyp)]),
    [...strukturen.keys()].map(({ code, positionen }) => [
      text(code),
      ...positionen.map(({ id, objektcode, vorgelagert }) => [places.get(id), text(objektcode), text(vorgelagert)]),
    ]),
    packedStints,
    links.map((link) => [...times(link), places.get(link.source), places.get(link.target), +link.serves]),
    [...presences].map(([party, byObject]) => {
      const pairs: number[] = [];
      for (const [id, own] of byObject) pairs.push(places.get(id)!, placeIn(timelines, JSON.stringify(own.map(times))));
      return [party, pairs];
    }),
    [...timelines.keys()].map((timeline): unknown => JSON.parse(timeline)),
    [...texts.keys()],
  ]);
  return `["${hash('sha256', rest).slice(0, 32)}",${rest.slice(1)}`;
}

export function decodeGraph(body: string): Graph {
  const [, objects, packedStrukturen, stints, links, presences, packedTimelines, texts] = JSON.parse(body) as Packed;
  const idAt = (place: number): string => objects[place]![0];
  const strukturen = packedStrukturen.map(([code, ...packed]): Struktur => {
    const positionen = packed.map(([place, objektcode, vorgelagert]) => {
      const position: Position = { id: idAt(place), objekttyp: OBJEKTTYPEN[objects[place]![1]]! };
      if (objektcode !== null) position.objektcode = texts[objektcode];
      if (vorgelagert !== null) position.vorgelagert = texts[vorgelagert];
      return position;
    });
    return code === null ? { positionen } : { code: texts[code], positionen };
  });
  const timelines = packedTimelines.map((packed) =>
    packed.map(([from, until]) => ({ from: toInstant(from), until: toInstant(until) })),
  );
  return new Graph({
    objects: new Map(objects.map(([id, objekttyp]) => [id, OBJEKTTYPEN[objekttyp]!])),
    stints: stints.map(([from, until, struktur, source, complete]) => ({
      from: toInstant(from),
      until: toInstant(until),
      struktur: strukturen[struktur]!,
      source,
      complete: complete === 1,
    })),
    links: links.map(([from, until, source, target, serves]) => ({
      from: toInstant(from),
      until: toInstant(until),
      source: idAt(source),
      target: idAt(target),
      serves: serves === 1,
    })),
    presences: new Map(
      presences.map(([party, pairs]) => {
        const byObject = new Map<string, Timeline>();
        for (let at = 0; at < pairs.length; at += 2) byObject.set(idAt(pairs[at]!), timelines[pairs[at + 1]!]!);
        return [party, byObject];
      }),
    ),
  });
}
