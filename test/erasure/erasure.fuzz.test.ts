import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { distribute } from '../../src/features/distribution/distribute.js';
import { openCursors } from '../../src/features/distribution/store/cursors.js';
import { erasePersonalData } from '../../src/features/erasure/erase.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import type { Hub } from '../../src/hub/hub.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { household } from '../distribution/stammdaten.js';
import { fuzzOptions } from '../support/fuzz.js';
import {
  bestaetigung,
  edifact,
  epoch,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  maloDaten,
  NB,
} from '../support/messages/index.js';
import { nadPerson } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';

let hub: TestHub;
beforeAll(async () => void (hub = await startTestHub()));
afterAll(() => hub.close());

const MONTHS = ['2026-01-01', '2026-02-01', '2026-03-01', '2026-04-01', '2026-05-01', '2026-06-01'];
const PATHS = ['kundeDesLieferanten', 'kundeDesNetzbetreibers'];

const month = fc.constantFrom(...MONTHS);
const step = fc.record({
  kind: fc.constantFrom('55002', '55109', '55616', 'push'),
  supplier: fc.constantFrom(LF_A, LF_B),
  sent: fc.integer({ min: 10, max: 20 }),
  // Each person holds from that month until the next one's. Person 0 is a period that names nobody.
  timeline: fc.uniqueArray(fc.tuple(month, fc.nat(4)), { minLength: 1, maxLength: 3, selector: ([from]) => from }),
});

test('after any history, an erasure leaves all outside its period, and no trace of whom it took', async () => {
  const counts = { erased: 0, kept: 0 };
  const bounds = fc.uniqueArray(month, { minLength: 1, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 6 }), bounds, async (steps, period) => {
      const { malo: id } = freshIds();
      const person = (n: number) => ({ nachname: `P${n}x${id}`, vorname: 'Vor' });
      await hub.edifact(
        edifact(bestaetigung({ sender: NB, recipient: LF_A, sent: '2025-12-01T09:00', id, date: MONTHS[0]! })),
      );
      for (const [index, { kind, supplier, sent: day, timeline: unsorted }] of steps.entries()) {
        const timeline = unsorted.toSorted();
        const toSupplier = { sender: NB, recipient: supplier, sent: `2025-12-${day}T09:00`, id };
        if (kind === 'push') {
          const zeitscheiben = timeline.map(([from, n], at) => ({
            from,
            until: timeline[at + 1]?.[0],
            marktlokation: { kundeDesNetzbetreibers: n ? person(n) : null },
          }));
          await hub.push({
            vorgangsnummer: `${id}-${index}`,
            sender: NB,
            lokationId: id,
            nachrichtendatum: `2025-12-${day}`,
            zeitscheiben,
          });
          continue;
        }
        const ofNb = maloDaten({ ...toSupplier, timeline: timeline.map(([from]) => [from, {}]) });
        ofNb.segments.push(
          ...timeline.flatMap(([, n], at) => (n ? [nadPerson('Z25', person(n)), `RFF+Z46:${at + 1}`] : [])),
        );
        const kunden = timeline.map(([from, n]) => [from, n ? { kunde: person(n) } : null] as const);
        const ofSupplier = kundenDaten({ ...toSupplier, sender: supplier, recipient: NB, timeline: kunden });
        const start = bestaetigung({ ...toSupplier, date: timeline[0]![0] });
        await hub.edifact(edifact({ 55002: start, 55109: ofSupplier, 55616: ofNb }[kind]!));
      }

      const [from, until] = period.toSorted() as [string, string?];
      const isInside = (at: string) => from <= at && (!until || at < until);
      const names = async () => {
        const fields = PATHS.map((path) => `${path} { nachname }`).join(' ');
        const months = MONTHS.map((at, n) => `m${n}: marktlokation(id: "${id}", at: "${at}") { ${fields} }`);
        const data = await hub.query(`{ ${months.join(' ')} }`);
        return MONTHS.flatMap((at, n) =>
          PATHS.map((path) => ({ at, path, name: data[`m${n}`][path]?.nachname as string | undefined })),
        );
      };
      const before = await names();
      const outside = before.filter(({ at }) => !isInside(at));
      const stays = ({ path, name }: (typeof before)[0]) =>
        outside.some((other) => other.path === path && other.name === name);
      await erasePersonalData(hub.hub, OPERATOR_CALLER, {
        lokationId: id,
        from: epoch(from),
        until: until ? epoch(until) : null,
      });

      expect(await names()).toEqual(before.map((one) => (stays(one) ? one : { ...one, name: undefined })));
      for (const one of before.filter(({ at, name }) => name && isInside(at))) {
        const goes = !outside.some(({ name }) => name === one.name);
        counts[goes ? 'erased' : 'kept']++;
        const holding = await hub.hub.database.query(
          `select from link join vorgang on id = vorgang where key = $1 and strpos(vorgang::text, $2) > 0
           union all select from state where object = $1 and strpos(body, $2) > 0`,
          [id, one.name],
        );
        expect(holding.length === 0).toBe(goes);
      }
    }),
    fuzzOptions(20),
  );
  expect(Math.min(counts.erased, counts.kept), 'both outcomes occur').toBeGreaterThan(0);
  expect(await rebuild(hub.hub, { verify: true })).toMatchObject({
    changedStatements: 0,
    changedObjects: 0,
    examples: [],
  });
});

test('a message that was planned before an erasure is not written after it', async () => {
  const { malo: lokationId, said } = household('2026-01-01');
  const { database, settings } = hub.hub;
  let erasing: (() => Promise<unknown>) | undefined;
  // The same hub, sending for the NB. An erasure comes between the snapshot of a round and its commit.
  const sender: Hub = {
    ...hub.hub,
    settings: { ...settings, sendFor: [NB] },
    database: {
      ...database,
      async transaction(work) {
        const result = await database.transaction(work);
        if (result && typeof result === 'object' && 'loaded' in result) await erasing?.();
        return result;
      },
    },
  };
  await openCursors(database, [NB]);
  for (const [index, { sender: party, id, field, from, values }] of said.entries()) {
    const own =
      'anschlussnehmer' in values ? { ...values, kundeDesNetzbetreibers: { nachname: 'Wettlaeufer' } } : values;
    await hub.push({
      vorgangsnummer: `race-${index}`,
      sender: party,
      lokationId: id,
      zeitscheiben: [{ from, [field]: own }],
    });
  }
  erasing = () => {
    erasing = undefined;
    return erasePersonalData(hub.hub, OPERATOR_CALLER, { lokationId, from: 0, stammdaten: ['kundeDesNetzbetreibers'] });
  };
  await distribute(sender);
  const written = await database.query<{ source: string }>(
    `select source from vorgang where origin = 'HUB' and pid = '55616' and $1 = any(lokationen)`,
    [lokationId],
  );
  expect(erasing).toBeUndefined();
  expect(written.map(({ source }) => source.includes('Wettlaeufer'))).toEqual([false]);
});
