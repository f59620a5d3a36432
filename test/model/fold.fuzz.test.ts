import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from '../../src/domain/changes.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch, NB } from '../support/messages/index.js';
import {
  anyHistory,
  modelledHistory,
  PUSHED_THOUSANDS,
  shuffled,
  supplierPush,
  thousandsOf,
} from './arbitrary-history.js';
import { BILANZKREIS, dated, dateOf, DAYS, OPERATOR, READERS, type Said, type Step, SUPPLIERS } from './history.js';
import { incidents, simulate } from './honest-netzbetreiber.js';
import { readerKey, seenByDay, slicesFor, stateAfter, valuesByDay } from './in-memory.js';
import { expected } from './naive-model.js';

const check = <T>(runs: number, input: fc.Arbitrary<T>, property: (input: T) => Promise<void>) =>
  fc.assert(fc.asyncProperty(input, property), fuzzOptions(runs));

const forEachReader = <T>(read: (reader: string) => T) =>
  Object.fromEntries(READERS.map((reader) => [reader, read(reader)]));

test('every party reads on every day what the naive model says', () =>
  check(600, modelledHistory, async (history) => {
    const state = await stateAfter(history);
    expect(forEachReader((reader) => seenByDay(state, reader))).toEqual(forEachReader(expected(history)));
  }));

test('any order of arrival gives the same slices', () =>
  check(200, fc.tuple(anyHistory, fc.gen()), async ([history, generate]) => {
    const [inOrder, outOfOrder] = [await stateAfter(history), await stateAfter(generate(shuffled<Step>, history))];
    expect(forEachReader((reader) => slicesFor(outOfOrder, reader))).toEqual(
      forEachReader((reader) => slicesFor(inOrder, reader)),
    );
  }));

test("no supplier reads a value of another's supply, or another's name", () =>
  check(300, anyHistory, async (history) => {
    const state = await stateAfter(history);
    for (const lf of SUPPLIERS) {
      const everything = JSON.stringify(slicesFor(state, lf));
      const others = SUPPLIERS.filter((other) => other !== lf).flatMap((other) => [other, BILANZKREIS[other]!]);
      expect(others.filter((secret) => everything.includes(secret))).toEqual([]);
      for (const { jahresmenge } of seenByDay(state, lf)) {
        if (jahresmenge) expect([thousandsOf(lf), PUSHED_THOUSANDS]).toContain(Math.floor(jahresmenge / 1000));
      }
    }
  }));

test('the newest push of a supplier holds in its period, and outside it only cuts a predecessor off', () =>
  check(300, fc.tuple(anyHistory, supplierPush), async ([history, push]) => {
    const suppliers = async (steps: Step[]) =>
      seenByDay(await stateAfter(steps), OPERATOR).map((seen) => seen.lieferant ?? null);
    const before = await suppliers(history);
    const after = await suppliers([...history, { ...push, sent: '2026-11-01T10:00' }]);
    const changesNothing = DAYS.slice(push.day, push.until).every((day) => before[day] === push.lf);
    // As after a Start, a cut-off predecessor leaves its days to nobody, or to a weaker hint.
    const mayCutOff = (day: number) => day > push.day && push.lf !== null && before[day] !== null && !changesNothing;
    expect(after).toEqual(
      DAYS.map((day) => {
        if (push.day <= day && day < (push.until ?? Infinity)) return push.lf;
        return mayCutOff(day) ? after[day] : before[day];
      }),
    );
  }));

test('a party is told of a change exactly if it sees one, with its first day and all its fields', () =>
  check(200, anyHistory.chain(shuffled), async (history) => {
    const [before, after] = [await stateAfter(history.slice(0, -1)), await stateAfter(history)];
    const changes = after ? changesBetween(before, after) : [];
    for (const reader of READERS) {
      const change = changes.find((each) => each.reader === readerKey(reader));
      const [old, fresh] = [valuesByDay(before, reader), valuesByDay(after, reader)];
      const copy = old.map((values, day) =>
        change && change.from <= epoch(dateOf(day))
          ? { ...values, ...Object.fromEntries(change.stammdaten.map((path) => [path, fresh[day]![path]])) }
          : values,
      );
      expect(copy).toEqual(fresh);
      if (change) expect(slicesFor(after, reader)).not.toEqual(slicesFor(before, reader));
    }
  }));

test.for([
  ['with', true],
  ['without', false],
] as const)('the truth of an honest NB is recovered %s its confirmations, in any order', ([, confirmations]) =>
  check(150, fc.tuple(incidents, fc.gen()), async ([happenings, generate]) => {
    const { truth, history } = simulate(happenings, { confirmations });
    const state = await stateAfter(generate(shuffled<Step>, history));
    for (const lf of SUPPLIERS)
      expect(seenByDay(state, lf)).toEqual(truth.map((day) => (day.lieferant === lf ? day : {})));
    // In a gap nobody is told of the technical data, so only what belongs to a supply is known to be absent there.
    const ofSupply = seenByDay(state, NB).map((seen) =>
      seen.lieferant ? seen : { ...seen, spannungsebene: undefined, msb: undefined },
    );
    expect(ofSupply).toEqual(truth);
  }),
);

const [A, B] = SUPPLIERS as [string, string];
const YOURS = { jahresmenge: 1000, aggregation: 'NB' } as const;
const NONE = undefined;

test.for<[string, Said[], unknown[]]>([
  [
    'that wipes out a supply does not bring back the supplier whom that supply had replaced',
    [
      { kind: 'balance', lf: A, days: [[0, YOURS]] },
      { kind: 'start', lf: B, day: 2, until: 4 },
      { kind: 'pushSupplier', lf: null, day: 2, until: 4 },
    ],
    [A, A, NONE, NONE, NONE, NONE, NONE],
  ],
  [
    'that interrupts a supply does not make its remainder a new Start, which would stop a hint',
    [
      { kind: 'balance', lf: A, days: [[3, YOURS]] },
      { kind: 'start', lf: B, day: 0, until: 5 },
      { kind: 'pushSupplier', lf: null, day: 0, until: 3 },
    ],
    [NONE, NONE, NONE, B, B, A, A],
  ],
  [
    "into a suspension does not cut the same supplier's Zuordnung off",
    [
      { kind: 'start', lf: A, day: 0 },
      {
        kind: 'balance',
        lf: A,
        days: [
          [0, null],
          [6, YOURS],
        ],
      },
      { kind: 'cancel', lf: A, day: 1 },
      { kind: 'pushSupplier', lf: A, day: 2 },
    ],
    [NONE, NONE, A, A, A, A, A],
  ],
])('a push %s', async ([, steps, suppliers]) => {
  const state = await stateAfter(dated(steps.map((said) => ({ said, pause: true }))));
  expect(seenByDay(state, OPERATOR).map(({ lieferant }) => lieferant)).toEqual(suppliers);
});
