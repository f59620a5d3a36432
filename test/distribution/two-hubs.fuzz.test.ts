import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BUENDEL, EDGES } from '../../src/domain/edges.js';
import { sliceAt, viewOf } from '../../src/domain/view.js';
import { versionInForce } from '../../src/formats/utilmd/version-in-force.js';
import { CHANGE_PIDS } from '../../src/katalog/pids/change-pids.js';
import { stammdatenOf } from '../../src/katalog/stammdaten/index.js';
import { findStates } from '../../src/store/read/find-states.js';
import { fuzzOptions } from '../support/fuzz.js';
import { BK_A, BK_B, BK_C, epoch, LF_A, LF_B, MSB, MSB_2, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ACKNOWLEDGE, day, outboxOf, pushAll } from './client.js';
import { AWKWARD, household, supply, type Said } from './stammdaten.js';

let ofNb: TestHub;
let ofSupplier: TestHub;

beforeAll(async () => {
  [ofNb, ofSupplier] = await Promise.all([startTestHub({ sendFor: [NB] }), startTestHub()]);
});
afterAll(() => Promise.all([ofNb.close(), ofSupplier.close()]));

/** Few enough for eight periods. */
const DAYS = [-60, -20, 0, 1, 10, 30];

type Home = ReturnType<typeof household>;
type Change = (home: Home, n: number) => [id: string, field: string, values: object];

const onMalo = (values: (n: number) => object): Change => ({ malo }, n) => [malo, 'marktlokation', values(n)]; // prettier-ignore
const place = (lokationId: string, code?: number) => ({ lokationId, objektcode: code && `999200000${code}` });

const CHANGES: Record<string, Change> = {
  toA: onMalo(() => supply(LF_A, BK_A)),
  toB: onMalo(() => supply(LF_B, BK_B)),
  toNobody: onMalo(() => ({ lieferant: null })),
  bilanzkreis: onMalo((n) => ({ bilanzkreis: [BK_A, BK_B, BK_C][n] })),
  spannungsebene: onMalo((n) => ({ spannungsebene: ['NIEDERSPANNUNG', 'MITTELSPANNUNG', 'HOCHSPANNUNG'][n] })),
  aufteilung: onMalo((n) => ({ verbrauchsaufteilung: [null, '12.5', '40'][n] })),
  kunde: onMalo((n) => ({ kundeDesNetzbetreibers: { ...AWKWARD, titel: `Nr. ${n}` } })),
  aggregation: onMalo((n) => ({ aggregationsverantwortung: n ? 'NB' : 'UENB' })),
  msb: ({ melo }, n) => [melo, 'messlokation', { messstellenbetreiber: n ? MSB_2 : MSB }],
  leistung: ({ tr }, n) => [
    tr,
    'technischeRessource',
    { nennleistungAufnahme: { wert: String(n + 5), einheit: 'KW' } },
  ],
  buendel: ({ malo, melo, nelo, tr, sr }, n) => {
    const positionen = [
      place(malo, 1016),
      place(melo, 1032),
      place(tr, 1024),
      place(sr),
      ...(n ? [] : [place(nelo, 1256)]),
    ];
    return [malo, 'marktlokation', { lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen }] } }];
  },
};

const step = fc.record({
  change: fc.constantFrom(...Object.keys(CHANGES), 'toA', 'toB'),
  n: fc.nat(2),
  from: fc.nat(DAYS.length - 1),
  length: fc.option(fc.integer({ min: 1, max: 2 })),
  deliver: fc.boolean(),
});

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

test("a supplier's hub that is fed only the generated UTILMD shows what the supplier sees in the NB's hub", async () => {
  let compared = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 7 }), async (steps) => {
    const home = household(day(DAYS[0]!));
    await pushAll(
      ofNb,
      home.said.filter(({ sender }) => sender === NB),
    );
    await deliver();
    for (const { change, n, from, length, deliver: now } of steps) {
      const [id, field, values] = CHANGES[change]!(home, n);
      const end = length === null ? undefined : DAYS[from + length];
      const said: Said = {
        sender: NB,
        id,
        field,
        values,
        from: day(DAYS[from]!),
        until: end === undefined ? undefined : day(end),
      };
      await pushAll(ofNb, [said]);
      if (now) await deliver();
    }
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
    if (held.length === 0) compared += truth.length;
  });
  await fc.assert(property, fuzzOptions(8));
  expect(compared, 'slices compared in full').toBeGreaterThan(100);
});
