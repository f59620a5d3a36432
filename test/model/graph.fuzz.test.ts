// A bundle has two forms: in each member's state, with `sees`, or in a graph that they share. They are computed apart, and
// must answer alike.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../src/domain/changes.js';
import { BUENDEL, EDGES } from '../../src/domain/edges.js';
import { sameValue } from '../../src/domain/equal.js';
import { emptyState, fold } from '../../src/domain/fold/fold.js';
import { ALWAYS } from '../../src/domain/period.js';
import { entriesOf } from '../../src/domain/series.js';
import type { ObjectState } from '../../src/domain/state.js';
import type { Statement } from '../../src/domain/statement.js';
import { coalesce } from '../../src/domain/timeline.js';
import { buendelAmong, completeBuendel, namedUnder, runUnder, sourcesUnder } from '../../src/domain/view-buendel.js';
import { slicesOf, viewOf } from '../../src/domain/view.js';
import { StateChanges } from '../../src/hub/commit/state-changes.js';
import { decodeStates } from '../../src/store/write/find-newest-states.js';
import { fuzzOptions } from '../support/fuzz.js';
import * as m from '../support/messages/index.js';
import { block } from './arbitrary-block.js';
import { READERS } from './history.js';
import { readerKey } from './in-memory.js';

const [INLINE, SHARED] = [Infinity, 0];

function changesAfter(stored: ReadonlyMap<string, string>, statements: Statement[], form: number) {
  const { objects } = fold(statements, form);
  const changes = new StateChanges(stored);
  changes.add(
    [...new Set([...stored.keys(), ...objects.keys()])].filter((id) => !id.startsWith('graph:')).sort(),
    objects,
  );
  return { ...changes, bodies: new Map([...stored, ...changes.states.map(({ id, body }) => [id, body] as const)]) };
}

const statesIn = (bodies: ReadonlyMap<string, string>) =>
  new Map(
    decodeStates(bodies, [...bodies.keys()].filter((id) => !id.startsWith('graph:')).sort()).map((one) => [
      one.id,
      one,
    ]),
  );

const runs = (track: ReturnType<typeof buendelAmong>) =>
  coalesce(track, (a, b) => a.source === b.source && sameValue(a, b)).map(({ from, until, source, value }) => [
    from,
    until,
    source,
    value,
  ]);
const inAnyOrder = (entry: any) => ({
  ...entry,
  value: entry.value.strukturen.map((one) => JSON.stringify(one)).sort(),
});
const sorted = (values: object) => Object.entries(values).sort(([a], [b]) => a.localeCompare(b));

function answers(known: ObjectState, today: ObjectState) {
  const some = new Set([known.id, m.maloId(1), m.meloId(1), m.meloId(2), m.neloId(1)]);
  const views = [...READERS, m.NB_2].map((reader) => {
    const view = viewOf(known, today, readerKey(reader));
    if (!view) return [];
    const slices = [...slicesOf(view, ALWAYS)].map((one) => ({
      ...one,
      values: sorted(one.values),
      sources: sorted(one.sources),
    }));
    const paths = [BUENDEL, ...Object.keys(EDGES[known.objekttyp])];
    const tracks = paths.map((path) => [
      runs([...view.track(path)]),
      slices.map(({ at }) => runUnder(view, path, at)),
      sorted(Object.fromEntries(namedUnder(view, path))),
    ]);
    const sources = sourcesUnder(view, BUENDEL).map(({ from, until, source }) => ({ from, until, source, value: 0 }));
    const complete = completeBuendel(view).flatMap((one) => ('series' in one ? entriesOf([one], [one]) : one));
    const parts = [buendelAmong(view, some).map(inAnyOrder), complete, sources];
    return [reader, slices, tracks, parts.map((part) => runs(part))];
  });
  return JSON.stringify([known.id, known.graph?.partialBuendelOf(known.id) ?? known.partialBuendel ?? [], views]);
}

test('a graph gives every party the answers and events that states with the whole bundle give', () =>
  fc.assert(
    fc.property(block, (statements) => {
      const earlier = statements.slice(0, -1 - (statements.length % 3));
      const [inline, shared] = [INLINE, SHARED].map((form) => {
        const first = changesAfter(new Map(), earlier, form);
        const second = changesAfter(first.bodies, statements, form);
        const [known, today] = [statesIn(first.bodies), statesIn(second.bodies)];
        const seen = [...known, ...today].map(([id, state]) =>
          answers(state, today.get(id) ?? emptyState(id, state.objekttyp)),
        );
        return { first, second, seen };
      });
      shared!.seen.forEach(
        (answer, at) =>
          answer === inline!.seen[at] || expect(JSON.parse(answer)).toEqual(JSON.parse(inline!.seen[at]!)),
      );
      expect([shared!.first.events, shared!.second.events]).toEqual([inline!.first.events, inline!.second.events]);

      // The change from one form to the other is no event and, by itself, nothing to store.
      expect(changesAfter(inline!.first.bodies, statements, SHARED).events).toEqual(inline!.second.events);
      expect(changesAfter(shared!.first.bodies, statements, INLINE).events).toEqual(inline!.second.events);
      for (const { bodies } of [inline!.second, shared!.second])
        expect(changesAfter(bodies, statements, SHARED).states).toEqual([]);
    }),
    fuzzOptions(25),
  ));

test('a flat that joins is news to the NB at every member, and to no supplier but its own', () => {
  const flat = (n: number): Statement => {
    const malo = { id: m.maloId(n), objekttyp: 'MARKTLOKATION' } as const;
    const positionen = [
      { ...malo, serves: [] },
      { id: m.neloId(1), objekttyp: 'NETZLOKATION' as const, serves: [malo.id] },
    ];
    const date = m.epoch(m.addDays('2026-01-01', n));
    const word = { effect: 'start', rolle: 'LF', party: n % 2 ? m.LF_A : m.LF_B, date } as const;
    const claims: Statement['claims'] = [
      { kind: 'word', lokation: malo, word },
      {
        kind: 'buendel',
        from: date,
        until: ALWAYS.until,
        strukturen: [{ positionen }],
        complete: false,
        around: [malo],
      },
    ];
    const head = { id: n, origin: 'UTILMD', sender: m.NB, senderRolle: 'NB', byOperator: false } as const;
    return { ...head, vorgangsnummer: `V${n}`, nachrichtendatum: date, lokationen: [malo], claims };
  };
  const flats = (count: number) => Array.from({ length: count }, (_, n) => flat(n + 1));
  const [before, after] = [fold(flats(40)).objects, fold(flats(41)).objects];
  const news = (n: number) =>
    changesBetween(before.get(m.maloId(n)), after.get(m.maloId(n))!).map(({ reader }) => reader);
  expect([news(1), news(2)]).toEqual([
    ['*', m.NB, m.LF_A],
    ['*', m.NB],
  ]);

  // Only the new MaLo and the graph are stored, and ten times the flats take about ten times the bytes.
  const stored = (count: number) => changesAfter(new Map(), flats(count), 16).bodies;
  const joined = changesAfter(stored(40), flats(41), 16).states.map(({ id }) => id);
  expect(joined.sort()).toEqual([m.maloId(41), `graph:${m.maloId(1)}`]);
  const bytes = (count: number) => [...stored(count).values()].join('').length;
  expect(bytes(400) / bytes(40)).toBeLessThan(12);
});
