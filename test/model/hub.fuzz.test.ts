// The properties that only a whole hub can show: through HTTP, with the journal, the feed and the rebuild.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { type Input, useMarket } from '../scenarios/market.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch, freshIds, NB, NB_2, type Vorgang } from '../support/messages/index.js';
import { anyHistory, modelledHistory, shuffled } from './arbitrary-history.js';
import { freshStreet, messagesOf, traffic } from './arbitrary-street.js';
import { cellsOf, copyOf, DeltaClient, EVENTS, FIELDS, INSTANTS } from './delta-client.js';
import { dateOf, DAYS, isPush, OPERATOR, READERS, type Seen, type Step, SUPPLIERS, vorgangOf } from './history.js';
import { incidents, simulate } from './honest-netzbetreiber.js';
import { expected } from './naive-model.js';

const { hub, send, submit, query, cursor } = useMarket();

const check = <T>(runs: number, input: fc.Arbitrary<T>, property: (input: T, id: string) => Promise<void>) =>
  fc.assert(
    fc.asyncProperty(input, (value) => property(value, freshIds().malo)),
    fuzzOptions(runs),
  );

function inputOf(step: Step, id: string): Input {
  if (!isPush(step)) return vorgangOf(step, id);
  const marktlokation =
    step.kind === 'pushSupplier'
      ? { lieferant: step.lf }
      : { veranschlagteJahresmenge: { wert: String(step.jahresmenge), einheit: 'KWH' } };
  const asOf = new Date(epoch(step.sent)).toISOString();
  return {
    id,
    from: dateOf(step.day),
    until: step.until ? dateOf(step.until) : undefined,
    asOf,
    values: { marktlokation },
  };
}

const SLICES = `nodes { validFrom validUntil ... on Marktlokation {
  lieferant { id } bilanzkreis veranschlagteJahresmenge { wert } kundeDesLieferanten { nachname } spannungsebene
  messstellenbetreiber { id } netzbetreiber { id } anschrift { ort } aggregationsverantwortung haushaltskunde
} }`;

async function slices(reader: string, id: string, knownAt?: string): Promise<any[]> {
  const text = `query ($id: ID!, $knownAt: Instant) { zeitstrahl(id: $id, knownAt: $knownAt, first: 10) { ${SLICES} } }`;
  return (await query(reader, text, { id, knownAt })).zeitstrahl.nodes;
}

/** The fields that have a value, for each day. */
const byDay = (nodes: any[]) =>
  DAYS.map((day): Record<string, any> => {
    const at = epoch(dateOf(day));
    const node = nodes.find(
      ({ validFrom, validUntil }) => Date.parse(validFrom) <= at && !(Date.parse(validUntil) <= at),
    );
    return Object.fromEntries(
      Object.entries(node ?? {}).filter(([key, value]) => value !== null && !key.startsWith('valid')),
    );
  });

const seen = async (reader: string, id: string) =>
  byDay(await slices(reader, id)).map((node): Seen => ({
    lieferant: node.lieferant?.id,
    bilanzkreis: node.bilanzkreis,
    jahresmenge: node.veranschlagteJahresmenge && Number(node.veranschlagteJahresmenge.wert),
    kunde: node.kundeDesLieferanten?.nachname,
    spannungsebene: node.spannungsebene,
    msb: node.messstellenbetreiber?.id,
  }));

const forEachReader = async <T>(read: (reader: string) => T | Promise<T>) =>
  Object.fromEntries(await Promise.all(READERS.map(async (reader) => [reader, await read(reader)] as const)));

test('in any order of arrival, every party reads what the naive model says', () =>
  check(12, modelledHistory.chain(shuffled), async (history, id) => {
    await send(...history.map((step) => inputOf(step, id)));
    expect(await forEachReader((reader) => seen(reader, id))).toEqual(await forEachReader(expected(history)));
  }));

test("each supplier reads an honest NB's truth", () =>
  check(8, fc.tuple(incidents, fc.boolean(), fc.gen()), async ([happenings, confirmations, generate], id) => {
    const { truth, history } = simulate(happenings, { confirmations });
    await send(...generate(shuffled<Step>, history).map((step) => inputOf(step, id)));
    for (const lf of SUPPLIERS)
      expect(await seen(lf, id)).toEqual(truth.map((day) => (day.lieferant === lf ? day : {})));
  }));

test('an answer for a past knownAt never changes, but for rights that are lost since', () =>
  check(6, anyHistory.chain(shuffled), async (history, id) => {
    const answers = [];
    for (const [i, step] of history.entries()) {
      const knownAt = (await send(inputOf(step, id)))[0]!.recordedAt;
      const reader = SUPPLIERS[i % SUPPLIERS.length]!;
      answers.push({ knownAt, reader, all: await slices(OPERATOR, id), own: byDay(await slices(reader, id)) });
    }
    const today = byDay(await slices(OPERATOR, id));
    for (const { knownAt, reader, all, own } of answers) {
      expect(await slices(OPERATOR, id, knownAt)).toEqual(all);
      const stillOwn = own.map((values, day) => (today[day]!.lieferant?.id === reader ? values : {}));
      expect(byDay(await slices(reader, id, knownAt))).toEqual(stillOwn);
    }
  }));

test('a party that re-reads what its events name holds exactly what it can query', () =>
  check(6, anyHistory.chain(shuffled), async (history, id) => {
    const starts = await forEachReader(cursor);
    for (const step of history) await send(inputOf(step, id));
    const feed = `query ($after: Cursor) {
      events(after: $after, first: 10) { nodes { ... on StammdatenEvent { from stammdaten zeitstrahl(first: 10) { ${SLICES} } } } }
    }`;
    const copies = await forEachReader(async (reader) => {
      const copy = byDay([]);
      for (const { from, stammdaten, zeitstrahl } of (await query(reader, feed, { after: starts[reader] })).events
        .nodes) {
        byDay(zeitstrahl.nodes).forEach((values, day) => {
          if (Date.parse(from) <= epoch(dateOf(day))) for (const field of stammdaten) copy[day]![field] = values[field];
        });
      }
      return copy;
    });
    expect(copies).toEqual(await forEachReader(async (reader) => byDay(await slices(reader, id))));
  }));

const iso = (instant: number) => new Date(instant).toISOString();

test('a client that only applies deltas holds exactly what it can query, and no delta tells it more', () =>
  check(2, fc.tuple(traffic, anyHistory, fc.gen()), async ([happenings, history, generate]) => {
    const street = freshStreet();
    const { malo } = street.homes[0];
    const { opening, rest } = messagesOf(happenings, street);
    const inputs = generate(shuffled<Input>, [...rest, ...history.map((step) => inputOf(step, malo))]).slice(0, 12);
    const parties = await Promise.all(
      [...READERS, NB_2].map(async (reader) => {
        const start = await cursor(reader);
        const [live, slow, late] = [new DeltaClient(start), new DeltaClient(start), new DeltaClient(start)];
        return { reader, live, slow, late, ownBounds: new Set<string | null>([null]) };
      }),
    );

    const POLL = `query ($live: Cursor, $slow: Cursor, $first: Int) {
      live: events(after: $live, first: 300) { ${EVENTS} } slow: events(after: $slow, first: $first) { ${EVENTS} } }`;
    const poll = (first: number) =>
      Promise.all(
        parties.map(async ({ reader, live, slow, ownBounds }) => {
          const pages = await query(reader, POLL, { live: live.cursor, slow: slow.cursor, first });
          live.apply(pages.live);
          slow.apply(pages.slow);
          for (const { periods = [] } of pages.live.nodes)
            for (const { from, until } of periods) ownBounds.add(from).add(until);
        }),
      );
    await send(...opening);
    await poll(1);
    const stored = opening.map(({ sender, nr }) => ({ sender, vorgangsnummer: nr }));
    for (const input of inputs) {
      const { status, vorgangsnummer } = (await submit(input))[0] as any;
      if (status !== 'REJECTED') stored.push({ sender: input.sender ?? NB, vorgangsnummer });
      await poll(generate(fc.nat, 3));
      if (stored.length > 0 && generate(fc.nat, 3) === 2) {
        const [vorgang] = stored.splice(generate(fc.nat, stored.length - 1), 1);
        const retraction =
          'mutation ($vorgang: RequestInput) { retract(input: { vorgang: $vorgang, reason: "test" }) { applied } }';
        expect(await query(OPERATOR, retraction, { vorgang })).toEqual({ retract: { applied: 1 } });
        await poll(generate(fc.nat, 3));
      }
      if (generate(fc.nat, 5) !== 3) continue;
      const erasure = { lokationId: malo, from: dateOf(generate(fc.nat, 2)) };
      await query(OPERATOR, 'mutation ($erasure: ErasureInput!) { erasePersonalData(input: $erasure) { id } }', {
        erasure,
      });
      await poll(0);
    }
    await poll(300);

    const zeitstrahlen = street.all.map((id) => `_${id}: zeitstrahl(id: "${id}", first: 12) { nodes { ...fields } }`);
    // At a past knownAt, a neighbour may come and go within one slice, so each day is looked up.
    const days = INSTANTS.map((at, n) => `_${n}: lokation(id: $id, at: "${iso(at)}", knownAt: $knownAt) { ...fields }`);
    for (const { reader, live, slow, late, ownBounds } of parties) {
      const read = async (id: string, knownAt: number) => {
        const text = `query ($id: ID!, $knownAt: Instant) { ${days.join(' ')} } ${FIELDS}`;
        const slices: any[] = Object.values(await query(reader, text, { id, knownAt: iso(knownAt) }));
        const daily = slices.flatMap((slice, n) =>
          slice ? { ...slice, validFrom: iso(INSTANTS[n]!), validUntil: iso(INSTANTS[n]! + 1) } : [],
        );
        return {
          copy: copyOf({ [id]: daily }),
          bounds: slices.flatMap((slice) => [slice?.validFrom, slice?.validUntil]),
        };
      };
      const replay = (await query(reader, POLL, { live: late.cursor, slow: late.cursor, first: 0 })).live;
      late.apply(replay);
      const answer = await query(reader, `{ ${zeitstrahlen.join(' ')} } ${FIELDS}`);
      const today = copyOf(Object.fromEntries(street.all.map((id) => [id, answer[`_${id}`].nodes])));
      expect({ live: live.copy, slow: slow.copy, late: late.copy }).toEqual({ live: today, slow: today, late: today });

      const events = replay.nodes.filter(({ deltas }) => deltas?.length > 0);
      for (const event of generate(fc.subarray<any>, events, { minLength: Math.min(2, events.length) }).slice(0, 4)) {
        const known = Date.parse(event.recordedAt);
        const [was, is] = [await read(event.lokationId, known - 1), await read(event.lokationId, known)];
        const cells = cellsOf(event);
        expect(cells).toEqual(cells.map(({ key }) => ({ key, before: was.copy[key], after: is.copy[key] })));
        const visible = [...ownBounds, event.from, ...was.bounds, ...is.bounds];
        const bounds = event.deltas.flatMap(({ from, until }) => [from, until]);
        expect(bounds.filter((bound) => !visible.includes(bound))).toEqual([]);
      }
    }
  }));

test('a rebuild changes no answer and sends no event', async () => {
  const ids: string[] = [];
  await check(5, anyHistory.chain(shuffled), async (history, id) => {
    await send(...history.map((step) => inputOf(step, id)));
    ids.push(id);
  });
  // A rebuild folds each component whole, so it also shows that the commits loaded all that was connected.
  await check(10, fc.tuple(traffic, fc.gen()), async ([happenings, generate]) => {
    const street = freshStreet();
    const { opening, rest } = messagesOf(happenings, street);
    await send(...opening);
    for (const vorgang of generate(shuffled<Vorgang>, rest)) await send(vorgang);
    ids.push(street.homes[0].malo);
  });
  const answers = () =>
    forEachReader(async (reader) => [await cursor(reader), await Promise.all(ids.map((id) => slices(reader, id)))]);
  const before = await answers();
  expect(await rebuild(hub().hub, {})).toMatchObject({
    changedStatements: 0,
    changedStatuses: 0,
    changedObjects: 0,
    unreadable: 0,
  });
  expect(await answers()).toEqual(before);
});
