import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { BUENDEL, EDGES } from '../../src/domain/edges.js';
import { sliceAt, viewOf } from '../../src/domain/view.js';
import { versionInForce } from '../../src/formats/utilmd/version-in-force.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import { findStates } from '../../src/store/read/find-states.js';
import { fuzzOptions } from '../support/fuzz.js';
import { epoch, LF_A, NB, NB_2 } from '../support/messages/index.js';
import { clearOfMidnight } from '../support/midnight.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ACKNOWLEDGE, day, inputOf, outboxOf, pushAll } from './client.js';
import { DAYS, saidIn, step } from './random-steps.js';
import { retract } from './retract.js';
import { household, type Said } from './stammdaten.js';

let ofNb: TestHub;
let ofSupplier: TestHub;

beforeEach(clearOfMidnight);
beforeAll(async () => {
  [ofNb, ofSupplier] = await Promise.all([startTestHub({ sendFor: [NB] }), startTestHub()]);
});
afterAll(() => Promise.all([ofNb.close(), ofSupplier.close()]));

type Home = ReturnType<typeof household>;

async function deliver() {
  const waiting = await outboxOf(ofNb);
  for (const { edifact } of waiting.filter(({ recipient }) => recipient.id === LF_A))
    expect((await ofSupplier.edifact(edifact)).status).toBe(200);
  await ofNb.query(ACKNOWLEDGE, { references: waiting.map(({ reference }) => reference) });
}

/** What supplier A reads of the NB's Stammdaten that these PIDs carry, of the bundle and of the edges. */
async function seen({ hub }: TestHub, ids: string[], pids: string[]) {
  const found = await findStates(
    hub.database,
    ids.map((id) => ({ id, knownAt: undefined })),
  );
  return ids.flatMap((id, index) => {
    const state = found[index]!.states?.today;
    const view = state && viewOf(state, state, LF_A);
    return [...DAYS, 400].flatMap((offset) => {
      const slice = view && sliceAt(view, epoch(day(offset)));
      if (!slice) return [];
      const carried = stammdatenOf(slice.objekttyp).filter(
        (one) =>
          one.pids.some((pid) => pids.includes(pid)) &&
          (one.versions?.includes(versionInForce('UTILMD', Date.now())) ?? true),
      );
      const paths = [
        ...carried.map(({ path }) => path),
        'lieferant',
        'energierichtung',
        BUENDEL,
        ...Object.keys(EDGES[slice.objekttyp]),
      ];
      return [{ id, offset, values: Object.fromEntries(paths.map((path) => [path, slice.values[path]])) }];
    });
  });
}

const TO_SUPPLIER = [...CHANGE_PIDS.values()]
  .filter(({ sender, recipients }) => sender === 'NB' && recipients.join() === 'LF')
  .map(({ pid }) => pid);

async function moveIn() {
  const home = household(day(DAYS[0]!));
  const said = home.said.filter(({ sender }) => sender === NB);
  const load = await pushAll(
    ofNb,
    said.map((one) => (one.id === home.malo ? { ...one, values: { ...one.values, paketId: 'P1' } } : one)),
  );
  await deliver();
  return { home, load };
}

/** UTILMD can withdraw a handover only before its day. */
function handoverOf({ malo: id }: Home, n: number): Said {
  return { sender: NB, id, field: 'marktlokation', from: day(DAYS[3 + n]!), values: { netzbetreiber: NB_2 } };
}

/** It gives the number of slices that were compared in full. */
async function expectAgreement(home: Home) {
  await deliver();
  // What lacks a Muss datum, as a supply may that resumes, UTILMD cannot carry.
  const query =
    'query ($id: ID, $to: ID) { unsentVorgaenge(filter: { lokationId: $id, recipient: $to }) { nodes { pruefidentifikator } } }';
  const held = (await ofNb.query(query, { id: home.malo, to: LF_A })).unsentVorgaenge.nodes.map(
    (one: any) => one.pruefidentifikator,
  );
  const pids = TO_SUPPLIER.filter((pid) => !held.includes(pid) && pid !== '55672');
  const ids = [home.malo, home.melo, home.nelo, home.tr, home.sr];
  const truth = await seen(ofNb, ids, pids);
  expect(await seen(ofSupplier, ids, pids)).toEqual(truth);
  return held.length === 0 ? truth.length : 0;
}

test("a supplier's hub that is fed only the generated UTILMD shows what the supplier sees in the NB's hub", async () => {
  let compared = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 7 }), async (steps) => {
    const { home } = await moveIn();
    for (const one of steps) {
      await pushAll(ofNb, [saidIn(home, one)]);
      if (one.deliver) await deliver();
    }
    compared += await expectAgreement(home);
  });
  await fc.assert(property, fuzzOptions(8));
  expect(compared, 'slices compared in full').toBeGreaterThan(100);
});

test('it agrees again after retractions, and shows nothing of objects that are gone', async () => {
  let handovers = 0;
  const mistakable = fc.record({
    step,
    handover: fc.constantFrom(false, false, true),
    /** After how many more steps it is retracted. */
    lasts: fc.option(fc.nat(3), { freq: 3 }),
  });
  let compared = 0;
  const property = fc.asyncProperty(
    fc.array(mistakable, { minLength: 2, maxLength: 5 }),
    fc.nat(3),
    async (steps, end) => {
      const { home, load: standing } = await moveIn();
      const mistakes: { sender: string; vorgangsnummer: string; due: number }[] = [];
      for (const [index, { step: one, handover, lasts }] of steps.entries()) {
        const { status, vorgangsnummer } = await ofNb.push(
          inputOf(handover ? handoverOf(home, one.n) : saidIn(home, one)),
        );
        if (handover && status === 'APPLIED') handovers++;
        if (one.deliver || handover) await deliver();
        // Beyond a handover the NB has no say, and the next NB's hub would tell the supplier.
        if (status === 'APPLIED' && (handover || lasts !== null))
          mistakes.push({ sender: NB, vorgangsnummer, due: Math.min(index + (lasts ?? 1), steps.length - 1) });
        else if (status === 'APPLIED') standing.push({ sender: NB, vorgangsnummer });
        if (index === steps.length - 1) await deliver();
        await retract(
          ofNb,
          mistakes.filter(({ due }) => due === index),
        );
      }
      compared += await expectAgreement(home);
      if (end < 3) return;
      await retract(ofNb, standing.toReversed());
      expect(await expectAgreement(home)).toBe(0);
    },
  );
  await fc.assert(property, fuzzOptions(4));
  expect(compared, 'slices compared in full').toBeGreaterThan(30);
  expect(handovers, 'handovers retracted').toBeGreaterThan(0);
});

test('what a phantom leaves uncorrected is listed until the right data come', async () => {
  const { home, load } = await moveIn();
  const query = `{ unsentVorgaenge(filter: { lokationId: "${home.malo}", recipient: "${LF_A}" }) { nodes { pruefidentifikator problems { code } } } }`;
  await retract(ofNb, load.toReversed());
  expect(await expectAgreement(home)).toBe(0);
  expect((await ofNb.query(query)).unsentVorgaenge.nodes).toEqual([
    { pruefidentifikator: '55175', problems: [{ code: 'NOT_CORRECTABLE' }] },
  ]);
  await pushAll(
    ofNb,
    home.said.filter(({ sender }) => sender === NB),
  );
  expect(await expectAgreement(home)).toBeGreaterThan(0);
});
