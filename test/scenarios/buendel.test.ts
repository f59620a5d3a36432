// Lokationsbündel over time, and the roles that they give.
import { describe, expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, type Ids, type Input, OPERATOR, useMarket } from './market.js';
import { AUG, JAN, JUL, nbTo, OCT, toNb } from './openings.js';

const { NB, LF_A, LF_B, LF_C, MSB, MSB_2, OBJEKT, STRUKTUR } = m;
const { hub, send, submit, read, history, events, cursor, inAnyOrder } = useMarket({ maxBuendelObjects: 100 });

const confirm = (lf: string, id: string) => m.bestaetigung({ ...nbTo(lf, '2025-12-01T10:00'), id, date: JAN });
const whole = (sent: string, from: string, ...strukturen: m.Buendel['strukturen']) =>
  m.buendelAnMsb({ ...nbTo(MSB, sent), timeline: [[from, { strukturen }]] });

/** The IDs in the bundle of an object, as a party sees them. */
async function members(party: string, id: string, at: string) {
  const [strukturen] = await read(party, id, at, ['lokationsbuendel']);
  return new Set(strukturen?.flat());
}

describe('the Musterhaus: two structures behind one NeLo', () => {
  function musterhaus(main: Ids) {
    const [pv, flat] = [m.freshIds(), { ...m.freshIds(), nelo: main.nelo }];
    const positionen = [
      { id: main.nelo, objektcode: OBJEKT.nelo },
      { id: main.melo, objektcode: OBJEKT.meloBeides },
      { id: pv.melo, objektcode: OBJEKT.meloErzeugung2 },
      { id: main.malo, objektcode: OBJEKT.maloVerbrauch },
      { id: pv.malo, objektcode: OBJEKT.maloErzeugung2 },
    ];
    const inputs = [
      confirm(LF_A, main.malo),
      confirm(LF_B, flat.malo),
      m.bestaetigungErzeugend({ ...nbTo(LF_C, '2025-12-01T10:00'), id: pv.malo, date: JAN }),
      whole('2025-12-02T10:00', JAN, { code: STRUKTUR.getrennteErzeugung, positionen }, m.standardStruktur(flat)),
      m.meloDaten({ ...nbTo(LF_B, '2025-12-03T10:00'), id: flat.melo, timeline: [[JAN, { msb: MSB_2 }]] }),
    ];
    return { pv, flat, inputs, all: new Set([...positionen.map(({ id }) => id), flat.melo, flat.malo]) };
  }

  test('the NB and any of its MSBs see all of it, and each supplier what serves its own MaLo', () =>
    inAnyOrder((main) => {
      const { pv, flat, inputs, all } = musterhaus(main);
      return {
        inputs,
        async check() {
          for (const party of [OPERATOR, NB, MSB_2]) expect(await members(party, pv.malo, JUL)).toEqual(all);
          expect(
            await read(NB, flat.melo, JUL, ['lokationsbuendel { strukturen { code } problems { code } }']),
          ).toEqual([
            {
              strukturen: expect.toSatisfy(
                (codes: string[]) => codes.toSorted().join() === `${STRUKTUR.standard},${STRUKTUR.getrennteErzeugung}`,
              ),
              problems: [],
            },
          ]);
          expect(await members(LF_B, main.nelo, JUL)).toEqual(new Set([main.nelo, flat.melo, flat.malo]));
          expect(await members(LF_A, main.nelo, JUL)).toEqual(new Set([main.nelo, main.melo, main.malo]));
          expect(await members(LF_C, main.nelo, JUL)).toEqual(new Set([main.nelo, main.melo, pv.melo, pv.malo]));
          expect(await read(LF_C, main.melo, JUL, ['marktlokationen'])).toEqual([[pv.malo]]);
        },
      };
    }));

  test('a newer 55175 about one flat removes no neighbour', () =>
    inAnyOrder((main) => {
      const { flat, inputs, all } = musterhaus(main);
      const strukturen = [m.standardStruktur(flat)];
      return {
        inputs: [...inputs, m.buendelAnLf({ ...nbTo(LF_B, '2026-06-10T10:00'), timeline: [[JUL, { strukturen }]] })],
        async check() {
          for (const id of [main.malo, flat.malo, main.nelo]) expect(await members(NB, id, AUG)).toEqual(all);
        },
      };
    }));

  test('a weiterer MSB reads a neighbouring MeLo, but is not responsible for it', async () => {
    const main = m.freshIds();
    await send(...musterhaus(main).inputs);
    const [receipt] = await send(
      m.zaehlerAnNb({
        ...toNb(MSB_2, '2026-01-05T10:00'),
        id: main.melo,
        timeline: [[JAN, { geraetenummer: '2FREMD' }]],
      }),
    );
    expect(receipt!.status).toBe('HELD');
    expect(await read(MSB_2, main.melo, JUL, ['zaehler'])).toEqual([null]);
  });
});

describe('over time', () => {
  /** The second MaLo lies behind the first one's meter. */
  const behind = (main: Ids, sub: Ids) => ({
    code: STRUKTUR.hinterschaltung,
    positionen: [
      { id: main.melo, objektcode: OBJEKT.meloVerbrauch },
      { id: main.malo, objektcode: OBJEKT.maloVerbrauch },
      { id: sub.melo, objektcode: OBJEKT.meloVerbrauch2 },
      { id: sub.malo, objektcode: OBJEKT.maloVerbrauch2 },
    ],
  });
  const alone = ({ malo, melo }: Ids) => m.standardStruktur({ malo, melo });

  test('two bundles merge in July and split in October', () =>
    inAnyOrder((main) => {
      const sub = m.freshIds();
      return {
        inputs: [
          confirm(LF_B, sub.malo),
          m.meloDaten({ ...nbTo(LF_B, '2025-12-01T11:00'), id: sub.melo, timeline: [[JAN, { msb: MSB_2 }]] }),
          whole('2025-12-02T10:00', JAN, alone(main)),
          whole('2025-12-02T10:01', JAN, alone(sub)),
          whole('2026-06-02T10:00', JUL, behind(main, sub)),
          whole('2026-09-02T10:00', OCT, alone(main)),
          whole('2026-09-02T10:01', OCT, alone(sub)),
        ],
        async check() {
          for (const { malo, melo } of [main, sub]) {
            for (const at of [JAN, OCT]) expect(await members(NB, malo, at)).toEqual(new Set([malo, melo]));
            expect(await members(NB, melo, JUL)).toEqual(new Set([main.malo, main.melo, sub.malo, sub.melo]));
          }
          expect(await history(MSB_2, main.malo, ['netzbetreiber'])).toEqual([[JUL, OCT, NB]]);
          expect(await history(LF_B, main.malo, ['netzbetreiber'])).toEqual([]);
        },
      };
    }));

  test('a MeLo that is replaced leaves the bundle, and its supplier is told', async () => {
    const [ids, next] = [m.freshIds(), m.freshIds()];
    await send(confirm(LF_A, ids.malo), whole('2025-12-02T10:00', JAN, alone(ids)));
    const after = await cursor(LF_A);
    await send(whole('2026-06-02T10:00', JUL, alone({ ...ids, melo: next.melo })));
    expect(await history(LF_A, ids.malo, ['messlokationen'])).toEqual([
      [JAN, JUL, [ids.melo]],
      [JUL, null, [next.melo]],
    ]);
    expect(await history(LF_A, ids.melo, ['marktlokationen'])).toEqual([[JAN, JUL, [ids.malo]]]);
    expect(await members(NB, ids.melo, JUL)).toEqual(new Set());
    for (const id of [ids.malo, ids.melo, next.melo])
      expect(await events(LF_A, id, after)).toMatchObject([{ from: JUL }]);
  });
});

describe('pushed', () => {
  const push = (id: string, from: string, asOf: string, struktur: m.Buendel['strukturen'][number] | null): Input => {
    const positionen = struktur?.positionen.map(({ id: lokationId, objektcode }) => ({ lokationId, objektcode }));
    const lokationsbuendel = struktur && { strukturen: [{ code: struktur.code, positionen }] };
    return { id, from, asOf, values: { marktlokation: { lokationsbuendel } } };
  };

  test('it gives the same roles as a 55173, until the MaLo is taken out of it', () =>
    inAnyOrder((ids) => ({
      inputs: [
        confirm(LF_A, ids.malo),
        push(ids.malo, JAN, '2025-12-02', m.standardStruktur(ids)),
        push(ids.malo, JUL, '2026-06-02', null),
      ],
      async check() {
        expect(await history(LF_A, ids.malo, ['messlokationen', 'netzlokationen'])).toEqual([
          [JAN, JUL, [ids.melo], [ids.nelo]],
          [JUL, null, [], []],
        ]);
        expect(await history(LF_A, ids.nelo, ['marktlokationen'])).toEqual([[JAN, JUL, [ids.malo]]]);
      },
    })));

  test('a supplier cannot push one', async () => {
    const ids = m.freshIds();
    await send(confirm(LF_A, ids.malo));
    const receipts = await submit({ ...push(ids.malo, JAN, '2025-12-02', m.standardStruktur(ids)), by: LF_A });
    expect(receipts.map(codesOf)).toEqual([['NOT_RESPONSIBLE']]);
    expect(await members(NB, ids.malo, JUL)).toEqual(new Set());
  });

  test('one that departs from its structure is applied with a warning', async () => {
    const { malo } = m.freshIds();
    const noMelo = { code: STRUKTUR.standard, positionen: [{ id: malo, objektcode: OBJEKT.maloVerbrauch }] };
    const [receipt] = await send(push(malo, JAN, '2025-12-02', noMelo));
    const missing = expect.stringContaining(OBJEKT.meloVerbrauch);
    expect(receipt).toMatchObject({ status: 'APPLIED', problems: [{ severity: 'WARNING', message: missing }] });
    expect(await read(NB, malo, JUL, ['lokationsbuendel { problems { message } }'])).toEqual([[missing]]);
  });
});

test("a product pushed on a shared NeLo does not show one supplier the other's order", async () => {
  const [a, b] = [m.freshIds(), m.freshIds()];
  const { nelo } = a;
  const strukturen = [m.standardStruktur(a), m.standardStruktur({ ...b, nelo })];
  const ordered = (produktcode: string, rolle: string, marktpartner: string) => ({
    produktcode,
    auftraggeber: { rolle, marktpartner },
  });
  const lf = [ordered('9991000000721', 'NB', m.NB), ordered('9991000000739', 'LF', m.LF_B)];
  await send(
    { id: a.malo, from: JAN, values: { marktlokation: { lieferant: m.LF_A } } },
    { id: b.malo, from: JAN, values: { marktlokation: { lieferant: m.LF_B } } },
    { id: nelo, from: JAN, values: { netzlokation: { messstellenbetreiber: m.MSB } } },
    m.buendelAnMsb({ ...nbTo(m.MSB, JAN), timeline: [[JAN, { strukturen }]] }),
    { id: nelo, from: JAN, by: m.MSB, values: { netzlokation: { produktdaten: { lf } } } },
  );
  const seenBy = (party: string) => read(party, nelo, JAN, ['produktdaten { lf { produktcode } }']);
  expect(await seenBy(m.LF_A)).toEqual([['9991000000721']]);
  for (const party of [m.LF_B, m.MSB]) expect(await seenBy(party)).toEqual([['9991000000721', '9991000000739']]);
});

test("a supplier gets no event when a neighbour's MeLo is named as lying before its own", async () => {
  const [main, sub] = [m.freshIds(), m.freshIds()];
  const struktur = (vorgelagert?: string) => ({
    code: STRUKTUR.hinterschaltung,
    positionen: [
      { id: main.melo, objektcode: OBJEKT.meloVerbrauch },
      { id: main.malo, objektcode: OBJEKT.maloVerbrauch },
      { id: sub.melo, objektcode: OBJEKT.meloVerbrauch2, vorgelagert },
      { id: sub.malo, objektcode: OBJEKT.maloVerbrauch2 },
    ],
  });
  await send(confirm(LF_B, sub.malo), whole('2025-12-02T10:00', JAN, struktur()));
  expect(await members(LF_B, sub.malo, JUL)).toEqual(new Set([sub.malo, sub.melo]));
  const [ofNb, ofB] = [await cursor(NB), await cursor(LF_B)];
  await send(whole('2026-06-02T10:00', JUL, struktur(main.melo)));
  expect(await events(NB, sub.melo, ofNb)).toMatchObject([{ from: JUL }]);
  expect(await events(LF_B, sub.melo, ofB)).toEqual([]);
});

test("a supplier on a shared NeLo gets an event for its own value, also where the neighbour's is the newer", async () => {
  const [a, b] = [m.freshIds(), m.freshIds()];
  const { nelo } = a;
  const pays = (by: string, asOf: string, lieferantZahltBlindarbeit: boolean) => ({
    id: nelo,
    from: JAN,
    by,
    asOf,
    values: { netzlokation: { lieferantZahltBlindarbeit } },
  });
  await send(
    confirm(LF_A, a.malo),
    confirm(LF_B, b.malo),
    whole('2025-12-02T10:00', JAN, m.standardStruktur(a), m.standardStruktur({ ...b, nelo })),
    pays(LF_B, '2026-03-01', false),
  );
  const [ofA, ofB] = [await cursor(LF_A), await cursor(LF_B)];
  await send(pays(LF_A, '2026-02-01', true));
  expect(await events(LF_A, nelo, ofA)).toEqual([{ from: JAN, stammdaten: ['lieferantZahltBlindarbeit'] }]);
  expect(await events(LF_B, nelo, ofB)).toEqual([]);
});

test('the supplier of a MaLo reads its own supply there, also while it has a Tranche of it', async () => {
  const { malo, tranche } = m.freshIds();
  await send(
    {
      id: malo,
      from: JAN,
      values: { marktlokation: { energierichtung: 'ERZEUGUNG', lieferant: LF_A, bilanzkreis: m.BK_A } },
    },
    { id: tranche, from: JUL, values: { tranche: { marktlokation: malo, lieferant: LF_A } } },
  );
  expect(await read(LF_A, malo, AUG, ['lieferant', 'bilanzkreis'])).toEqual([LF_A, m.BK_A]);
});

/** Each has a MaLo and a MeLo, so n of them behind one NeLo are 2n + 1 objects in 3n positions. */
const houses = (count: number, nelo: string) =>
  Array.from({ length: count }, () => m.standardStruktur({ ...m.freshIds(), nelo }));

function pushOf(strukturen: ReturnType<typeof houses>, from: string, by = m.NB) {
  const given = strukturen.map(({ positionen }) => ({ positionen: positionen.map(({ id }) => ({ lokationId: id })) }));
  const values = { marktlokation: { lokationsbuendel: { strukturen: given } } };
  return { id: strukturen[0]!.positionen.at(-1)!.id, from, by, values };
}

test('a Vorgang that would take a bundle past the limit together with earlier ones is rejected alone', async () => {
  const { nelo } = m.freshIds();
  const message = (strukturen: ReturnType<typeof houses>) =>
    m.buendelAnMsb({ ...nbTo(m.MSB, '2025-12-01'), timeline: [[JAN, { strukturen }]] });
  // 49 houses and their NeLo are within 100 objects, and 50 are not.
  const [first, many, last] = [houses(1, nelo), houses(49, nelo), houses(1, nelo)];
  const { receipts } = await hub().edifact(m.edifact(message(first), message(many), message(last)));
  expect(receipts.map(({ status }) => status)).toEqual(['APPLIED', 'REJECTED', 'APPLIED']);
  const [problem] = receipts[1].problems.filter(({ severity }: any) => severity === 'ERROR');
  expect(problem).toMatchObject({ code: 'BUENDEL_TOO_LARGE', segment: expect.any(Number) });
  expect(problem.message).not.toMatch(/\d{10}/);
  const malos = [...first, ...last].map(({ positionen }) => positionen.at(-1)!.id);
  expect(await read(m.NB, nelo, JAN, ['marktlokationen'])).toEqual([malos]);

  // Another NB learns nothing of what lies behind that NeLo.
  const [own, foreign] = await submit(pushOf(many, JAN), pushOf(many, JAN, m.NB_2));
  expect(codesOf(own!)).toContain('BUENDEL_TOO_LARGE');
  expect(codesOf(foreign!)).not.toContain('BUENDEL_TOO_LARGE');
  expect(codesOf(foreign!)).toContain('NOT_RESPONSIBLE');
});

const days = (count: number) => Array.from({ length: count }, (_, n) => m.addDays(JAN, n + 1));
const toSupplier = (struktur: m.Struktur, from: string) =>
  m.buendelAnLf({ ...nbTo(LF_A, m.addDays(from, -1)), timeline: [[from, { strukturen: [struktur] }]] });

test('a restated structure is no new period, and a supplier sees its own flat of a large bundle', async () => {
  const { nelo } = m.freshIds();
  const flats = houses(40, nelo);
  const first = m.buendelAnMsb({ ...nbTo(m.MSB, '2025-12-01'), timeline: [[JAN, { strukturen: flats }]] });
  const { receipts } = await hub().edifact(m.edifact(first, ...days(30).map((day, n) => toSupplier(flats[n]!, day))));
  expect(receipts.map(({ status }) => status)).toEqual(Array(31).fill('APPLIED'));
  const malos = flats.map(({ positionen }) => positionen.at(-1)!.id);
  expect(await history(m.NB, nelo, ['marktlokationen'])).toEqual([[JAN, null, malos]]);

  await send(confirm(LF_B, malos[35]!));
  expect(await members(LF_B, nelo, JUL)).toEqual(new Set(flats[35]!.positionen.map(({ id }) => id)));
  expect((await members(NB, malos[0]!, JUL)).size).toBe(81);
});

test('the history of a bundle is limited too', async () => {
  const strukturen = houses(40, m.freshIds().nelo);
  const again = (day: string) => m.buendelAnMsb({ ...nbTo(m.MSB, day), timeline: [[day, { strukturen }]] });
  // Each states 120 positions, and there is room for 20 for each of 100 objects.
  const { receipts } = await hub().edifact(m.edifact(...days(17).map(again)));
  expect(receipts.slice(0, 15).map(({ status }) => status)).toEqual(Array(15).fill('APPLIED'));
  expect([receipts[16].status, codesOf(receipts[16]).at(-1)]).toEqual(['REJECTED', 'BUENDEL_TOO_LARGE']);
});
