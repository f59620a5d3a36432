// Histories that a simple reading of the rules gets wrong. Supplier A has the MaLo from January 2026.
import { describe, expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, type Ids, OPERATOR, type Push, useMarket } from './market.js';
import {
  AUG,
  JAN,
  JUL,
  meteredFromJanuary,
  nbTo,
  NEXT_JAN,
  NOV,
  OCT,
  person,
  SEP,
  supplyOfA,
  toNb,
} from './openings.js';

const { NB, NB_2, LF_A, LF_B, LF_C, MSB, UENB, BK_A, BK_B, BK_C, KEINE_DATEN } = m;
const { send, submit, read, history, events, supplies, cursor, hub, inAnyOrder } = useMarket();

const SUPPLY = ['lieferant', 'bilanzkreis', 'kundeDesLieferanten'];
const OF_A = [LF_A, BK_A, 'Alt'];
const NOBODY = [null, null, null];

const JUNE = '2026-06-10T10:00';
const confirm = (lf: string, id: string, date: string, sent = JUNE) => m.bestaetigung({ ...nbTo(lf, sent), id, date });
const end = (lf: string, id: string, date: string, sent = JUNE) => m.beendigung({ ...nbTo(lf, sent), id, date });
const cancelB = (id: string) => m.aufhebung({ ...nbTo(LF_B, '2026-06-20T10:00'), id, date: JUL });
const balanceOfB = (id: string, sent: string) =>
  m.bilanzierung({ ...nbTo(LF_B, sent), id, timeline: [[JUL, { bilanzkreis: BK_B }]] });
const pushed = (id: string, from: string, asOf: string, marktlokation: object): Push => ({
  id,
  from,
  asOf,
  values: { marktlokation },
});

describe('a switch', () => {
  test('the new supplier gets nothing by asking for August as known before the switch', async () => {
    const ids = m.freshIds();
    const knownAt = (await send(...supplyOfA(ids))).at(-1)!.recordedAt;
    await send(confirm(LF_B, ids.malo, JUL));
    expect(await read(NB, ids.malo, AUG, SUPPLY, knownAt)).toEqual(OF_A);
    expect(await read(LF_B, ids.malo, AUG, SUPPLY, knownAt)).toBeNull();
    expect(await read(LF_A, ids.malo, AUG, SUPPLY, knownAt)).toBeNull();
  });

  test("before its 55126, the new supplier sees the MaLo but nothing of the old one's supply", () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), confirm(LF_B, ids.malo, JUL)],
      async check() {
        const fields = ['spannungsebene', 'anschrift', 'veranschlagteJahresmenge', ...SUPPLY];
        expect(await history(LF_B, ids.malo, fields)).toEqual([
          [JUL, null, 'NIEDERSPANNUNG', 'Musterweg', null, LF_B, null, null],
        ]);
      },
    })));

  test("a Bilanzkreis pushed before the new supplier was confirmed is not the new supplier's", () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        pushed(ids.malo, JUL, '2026-06-01', { bilanzkreis: BK_C }),
        confirm(LF_B, ids.malo, JUL),
      ],
      async check() {
        expect(await history(LF_B, ids.malo, SUPPLY)).toEqual([[JUL, null, LF_B, null, null]]);
      },
    })));

  test('"Keine Daten" to the old supplier erases no address, MSB or meter', () =>
    inAnyOrder((ids) => {
      const timeline = [
        ['2026-06-11', {}],
        [JUL, KEINE_DATEN],
      ] as const;
      return {
        inputs: [
          ...supplyOfA(ids),
          ...meteredFromJanuary(ids),
          m.maloDaten({ ...nbTo(LF_A, JUNE), id: ids.malo, timeline }),
          m.meloDaten({ ...nbTo(LF_A, JUNE), id: ids.melo, timeline }),
        ],
        async check() {
          for (const party of [NB, MSB, OPERATOR]) {
            // The V/B table does not entitle an MSB to the MaLo's address.
            const strasse = party === MSB ? null : 'Musterweg';
            expect(await read(party, ids.malo, AUG, ['anschrift', 'messstellenbetreiber'])).toEqual([strasse, MSB]);
            expect(await read(party, ids.melo, AUG, ['messstellenbetreiber', 'zaehler'])).toEqual([MSB, ['1ALT']]);
          }
          expect(await history(LF_A, ids.malo, SUPPLY)).toEqual([[JAN, JUL, ...OF_A]]);
        },
      };
    }));

  test("the new supplier's 55126 counts although it is a minute older than the confirmation", () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), balanceOfB(ids.malo, '2026-06-10T09:59'), confirm(LF_B, ids.malo, JUL)],
      async check() {
        expect(await history(LF_B, ids.malo, SUPPLY)).toEqual([[JUL, null, LF_B, BK_B, null]]);
      },
    })));
});

describe('an end', () => {
  const newMeter = ({ melo }: Ids) =>
    m.zaehlerAnNb({ ...toNb(MSB, '2026-08-03T10:00'), id: melo, timeline: [[AUG, { geraetenummer: '1NEU' }]] });

  test('the old supplier reads the MeLo only for its own time', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), ...meteredFromJanuary(ids), end(LF_A, ids.malo, JUL), newMeter(ids)],
      async check() {
        expect(await history(LF_A, ids.melo, ['zaehler'])).toEqual([[JAN, JUL, ['1ALT']]]);
        expect(await read(NB, ids.melo, AUG, ['zaehler'])).toEqual([['1NEU']]);
      },
    })));

  test('the old supplier gets no event for a later meter', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids), ...meteredFromJanuary(ids), end(LF_A, ids.malo, JUL));
    const [ofA, ofNb] = [await cursor(LF_A), await cursor(NB)];
    await send(newMeter(ids));
    expect(await events(NB, ids.melo, ofNb)).toEqual([{ from: AUG, stammdaten: expect.arrayContaining(['zaehler']) }]);
    expect(await events(LF_A, ids.melo, ofA)).toEqual([]);
  });

  const strayTo = (lf: string, id: string, from: string) =>
    m.maloDaten({ ...nbTo(lf, '2026-07-05T10:00'), id, timeline: [[from, {}]] });

  test('a stray 55616 does not assign an ended supplier again', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), end(LF_A, ids.malo, JUL), strayTo(LF_A, ids.malo, JAN)],
      async check() {
        expect(await history(NB, ids.malo, SUPPLY)).toEqual([
          [JAN, JUL, ...OF_A],
          [JUL, null, ...NOBODY],
        ]);
      },
    })));

  test('the receipt of that stray 55616 warns', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids), end(LF_A, ids.malo, JUL));
    expect((await send(strayTo(LF_A, ids.malo, JAN))).map(codesOf)).toEqual([['RECIPIENT_NOT_ASSIGNED']]);
  });

  test('a 55616 that was right when it came gets no warning from an End that happens to share its file', async () => {
    const ids = m.freshIds();
    const receipts = await send(...supplyOfA(ids), end(LF_A, ids.malo, JUL));
    expect(receipts.flatMap(codesOf)).toEqual([]);
  });

  test('a stray 55616 does not prolong a limited supply', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        m.bestaetigung({ ...nbTo(LF_B, JUNE), id: ids.malo, date: JUL, until: SEP }),
        strayTo(LF_B, ids.malo, JUL),
      ],
      async check() {
        expect(await history(NB, ids.malo, ['lieferant'])).toEqual([
          [JAN, JUL, LF_A],
          [JUL, SEP, LF_B],
          [SEP, null, null],
        ]);
      },
    })));

  test('the old supplier does not come back when its successor is ended', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), confirm(LF_B, ids.malo, JUL), end(LF_B, ids.malo, OCT, '2026-09-10T10:00')],
      async check() {
        expect(await history(NB, ids.malo, ['lieferant'])).toEqual([
          [JAN, JUL, LF_A],
          [JUL, OCT, LF_B],
          [OCT, null, null],
        ]);
      },
    })));
});

describe('a cancellation', () => {
  const cancelledSupply = (id: string) => [
    confirm(LF_B, id, JUL),
    balanceOfB(id, '2026-06-10T10:05'),
    m.kundenDaten({ ...toNb(LF_B, '2026-06-10T11:00'), id, timeline: [[JUL, { kunde: person('Neu') }]] }),
    cancelB(id),
  ];

  test('a supplier that was never ended runs on with its own values', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), ...cancelledSupply(ids.malo)],
      async check() {
        expect(await history(LF_A, ids.malo, SUPPLY)).toEqual([[JAN, null, ...OF_A]]);
        expect(await history(LF_B, ids.malo, SUPPLY)).toEqual([]);
      },
    })));

  test('the cancelled supplier reads nothing, whatever knownAt', async () => {
    const ids = m.freshIds();
    const receipts = await submit(...supplyOfA(ids), ...cancelledSupply(ids.malo));
    expect(await read(NB, ids.malo, AUG, SUPPLY, receipts.at(-2)!.recordedAt)).toEqual([LF_B, BK_B, 'Neu']);
    for (const { recordedAt: knownAt } of receipts) {
      expect(await read(LF_B, ids.malo, AUG, SUPPLY, knownAt)).toBeNull();
      expect(await history(LF_B, ids.malo, SUPPLY, { knownAt })).toEqual([]);
    }
  });

  test.for([
    ['before', '2026-06-10T09:59'],
    ['after', '2026-06-10T10:01'],
  ])('July has no supplier if the old one was ended a minute %s the confirmation', ([, sent]) =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), end(LF_A, ids.malo, JUL, sent), ...cancelledSupply(ids.malo)],
      async check() {
        expect(await history(NB, ids.malo, SUPPLY)).toEqual([
          [JAN, JUL, ...OF_A],
          [JUL, null, ...NOBODY],
        ]);
      },
    })),
  );

  test('of two suppliers confirmed from one date, cancelling the first leaves the second', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        confirm(LF_B, ids.malo, JUL),
        confirm(LF_C, ids.malo, JUL, '2026-06-12T10:00'),
        cancelB(ids.malo),
      ],
      async check() {
        expect(await history(NB, ids.malo, ['lieferant'])).toEqual([
          [JAN, JUL, LF_A],
          [JUL, null, LF_C],
        ]);
      },
    })));
});

describe('pushes', () => {
  test('pushing the old supplier back restores its values', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        pushed(ids.malo, JUL, '2026-06-01', { lieferant: LF_B }),
        pushed(ids.malo, JUL, '2026-06-02', { lieferant: LF_A }),
      ],
      async check() {
        expect(await history(LF_A, ids.malo, SUPPLY)).toEqual([[JAN, null, ...OF_A]]);
      },
    })));

  const unowned = (id: string) => [pushed(id, JAN, '2026-06-01', { bilanzkreis: BK_C }), confirm(LF_B, id, JUL)];

  test('a Bilanzkreis pushed with no supplier known counts only until one is assigned', () =>
    inAnyOrder(({ malo }) => ({
      inputs: unowned(malo),
      async check() {
        expect(await history(NB, malo, ['lieferant', 'bilanzkreis'])).toEqual([
          [JAN, JUL, null, BK_C],
          [JUL, null, LF_B, null],
        ]);
        expect(await history(LF_B, malo, ['bilanzkreis'])).toEqual([[JUL, null, null]]);
      },
    })));

  test('that push warns', async () => {
    expect((await send(...unowned(m.freshIds().malo))).map(codesOf)).toEqual([['NO_SUPPLIER'], []]);
  });

  test("November's messages win over a portfolio pushed later as of 31 October", () =>
    inAnyOrder(({ malo: id }) => ({
      inputs: [
        pushed(id, JAN, '2026-10-31', { lieferant: LF_A, bilanzkreis: BK_A, spannungsebene: 'NIEDERSPANNUNG' }),
        m.maloDaten({ ...nbTo(LF_A, '2026-11-03T10:00'), id, timeline: [[NOV, { spannungsebene: 'MITTELSPANNUNG' }]] }),
        confirm(LF_B, id, '2026-12-01', '2026-11-10T10:00'),
      ],
      async check() {
        expect(await history(NB, id, ['lieferant', 'bilanzkreis', 'spannungsebene'])).toEqual([
          [JAN, NOV, LF_A, BK_A, 'NIEDERSPANNUNG'],
          [NOV, '2026-12-01', LF_A, BK_A, 'MITTELSPANNUNG'],
          ['2026-12-01', null, LF_B, null, 'MITTELSPANNUNG'],
        ]);
      },
    })));
});

describe('a move-in with the same supplier', () => {
  test('a customer named the day before the confirmation is not the new tenant', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        m.kundenDaten({ ...toNb(LF_A, '2026-09-09T10:00'), id: ids.malo, timeline: [[NOV, { kunde: person('Neu') }]] }),
        confirm(LF_A, ids.malo, OCT, '2026-09-10T10:00'),
      ],
      async check() {
        expect(await history(LF_A, ids.malo, ['kundeDesLieferanten'])).toEqual([
          [JAN, OCT, 'Alt'],
          [OCT, null, null],
        ]);
      },
    })));

  test('a late end concerns the old supply, not the new one', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), confirm(LF_A, ids.malo, OCT), end(LF_A, ids.malo, JUL, '2026-06-15T10:00')],
      async check() {
        expect(await history(LF_A, ids.malo, SUPPLY)).toEqual([
          [JAN, JUL, ...OF_A],
          [OCT, null, LF_A, null, null],
        ]);
      },
    })));

  test('an end and a start of one date and one minute give two Zuordnungen and no gap', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), end(LF_A, ids.malo, JUL), confirm(LF_A, ids.malo, JUL)],
      async check() {
        expect(await history(LF_A, ids.malo, ['lieferant'])).toEqual([[JAN, null, LF_A]]);
        expect(await supplies(LF_A, ids.malo)).toEqual([
          [LF_A, JAN, JUL],
          [LF_A, JUL, null],
        ]);
      },
    })));
});

describe('a Netzbetreiberwechsel', () => {
  const MID_JAN = '2027-01-15';
  const handover = (id: string) =>
    m.netzbetreiberwechsel({ ...nbTo(LF_A, '2026-09-01T10:00'), id, date: NEXT_JAN, to: NB_2 });
  const fromNewNb = { sender: NB_2, recipient: LF_A, sent: '2026-12-10T10:00' };

  test("values and suppliers hold across it, the new NB's MeLo data is applied, and each NB reads its own years", () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        ...meteredFromJanuary(ids),
        handover(ids.malo),
        confirm(LF_B, ids.malo, MID_JAN, '2026-11-20T10:00'),
        m.meloDaten({ ...fromNewNb, id: ids.melo, timeline: [[NEXT_JAN, { msb: m.MSB_2 }]] }),
      ],
      async check() {
        const fields = ['netzbetreiber', 'spannungsebene', ...SUPPLY];
        expect(await history(NB, ids.malo, fields)).toEqual([[JAN, NEXT_JAN, NB, 'NIEDERSPANNUNG', ...OF_A]]);
        expect(await history(NB_2, ids.malo, fields)).toEqual([
          [NEXT_JAN, MID_JAN, NB_2, 'NIEDERSPANNUNG', ...OF_A],
          [MID_JAN, null, NB_2, 'NIEDERSPANNUNG', LF_B, null, null],
        ]);
        expect(await history(OPERATOR, ids.melo, ['netzbetreiber', 'messstellenbetreiber'])).toEqual([
          [JAN, NEXT_JAN, NB, MSB],
          [NEXT_JAN, null, NB_2, m.MSB_2],
        ]);
      },
    })));

  const newBalance = (id: string) =>
    m.bilanzierung({ ...fromNewNb, id, timeline: [[NEXT_JAN, { jahresmenge: 4000 }]] });

  test("the new NB's 55126 may arrive before the 55691", async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids));
    const receipts = await submit(newBalance(ids.malo), handover(ids.malo));
    expect(receipts.map(({ status }) => status)).toEqual(['HELD', 'APPLIED']);
    expect(await history(LF_A, ids.malo, ['netzbetreiber', 'veranschlagteJahresmenge'])).toEqual([
      [JAN, NEXT_JAN, NB, '3000'],
      [NEXT_JAN, null, NB_2, '4000'],
    ]);
  });

  test('it may even be the first that the hub hears of the MaLo, if the operator feeds in the handover', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), handover(ids.malo), newBalance(ids.malo)],
      async check() {
        expect(await history(LF_A, ids.malo, ['netzbetreiber', 'veranschlagteJahresmenge'])).toEqual([
          [JAN, NEXT_JAN, NB, '3000'],
          [NEXT_JAN, null, NB_2, '4000'],
        ]);
      },
    })));

  test(`the old NB's "Keine Daten" suspends the supplier until the new NB speaks, even with an older date`, async () => {
    const ids = m.freshIds();
    const timeline = [
      ['2026-12-16', {}],
      [NEXT_JAN, KEINE_DATEN],
    ] as const;
    await send(
      ...supplyOfA(ids),
      handover(ids.malo),
      m.bilanzierung({ ...nbTo(LF_A, '2026-12-15T10:00'), id: ids.malo, timeline }),
    );
    expect(await history(LF_A, ids.malo, ['lieferant'])).toEqual([[JAN, NEXT_JAN, LF_A]]);
    await send(newBalance(ids.malo));
    expect(await history(LF_A, ids.malo, SUPPLY)).toEqual([[JAN, null, ...OF_A]]);
  });

  test('a supplier that only hints have ended does not come back with the new NB', () =>
    inAnyOrder(({ malo: id }) => ({
      inputs: [
        m.bilanzierung({ ...nbTo(LF_A, '2025-12-31T10:00'), id, timeline: [[JAN, {}]] }),
        m.bilanzierung({ ...nbTo(LF_A, '2026-06-30T10:00'), id, timeline: [[JUL, KEINE_DATEN]] }),
        handover(id),
      ],
      async check() {
        expect(await history(OPERATOR, id, ['netzbetreiber', 'lieferant'])).toEqual([
          [JAN, JUL, NB, LF_A],
          [JUL, NEXT_JAN, NB, null],
          [NEXT_JAN, null, NB_2, null],
        ]);
      },
    })));

  test('a second NB takes nothing by back-dating, or by naming the MaLo in a bundle', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids));
    const everything = () =>
      history(OPERATOR, ids.malo, ['netzbetreiber', 'spannungsebene', 'messlokationen', ...SUPPLY]);
    const before = await everything();
    const rival = { sender: NB_2, sent: JUNE };
    await submit(
      m.maloDaten({
        ...rival,
        recipient: LF_B,
        id: ids.malo,
        timeline: [['2025-01-01', { spannungsebene: 'HOCHSPANNUNG' }]],
      }),
      m.buendelAnMsb({
        ...rival,
        recipient: m.MSB_2,
        timeline: [['2025-01-01', { strukturen: [m.standardStruktur(ids)] }]],
      }),
    );
    expect(before).toEqual([[JAN, null, NB, 'NIEDERSPANNUNG', [], ...OF_A]]);
    expect(await everything()).toEqual(before);
    for (const party of [NB_2, LF_B, m.MSB_2]) expect(await history(party, ids.malo, ['lokationId'])).toEqual([]);
  });
});

describe('what arrives too early is held', () => {
  test("a 55109 counts once its sender's confirmation is there", async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids));
    const [receipt] = await send(
      m.kundenDaten({ ...toNb(LF_B, '2026-06-10T11:00'), id: ids.malo, timeline: [[JUL, { kunde: person('Neu') }]] }),
    );
    expect(receipt!.status).toBe('HELD');
    expect(await read(NB, ids.malo, JUL, SUPPLY)).toEqual(OF_A);
    await send(confirm(LF_B, ids.malo, JUL));
    expect(await read(NB, ids.malo, JUL, SUPPLY)).toEqual([LF_B, null, 'Neu']);
  });

  test('a 55005 ends the supply once its 55004 is there', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids));
    const request = m.abmeldung({ ...toNb(LF_A, JUNE), id: ids.malo, date: JUL });
    const [receipt] = await send(m.zustimmung(request, { sent: '2026-06-10T11:00' }));
    expect(receipt!.status).toBe('HELD');
    expect(await supplies(NB, ids.malo)).toEqual([[LF_A, JAN, null]]);
    await send(request);
    expect(await supplies(NB, ids.malo)).toEqual([[LF_A, JAN, JUL]]);
  });
});

describe('rights', () => {
  test('a 55653 that restates a meter leaves its Fernschaltung to the NB, and never shows it to the supplier', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        ...meteredFromJanuary(ids),
        m.zaehlerAnLf({
          sender: MSB,
          recipient: LF_A,
          sent: JUNE,
          id: ids.melo,
          timeline: [[JAN, { geraetenummer: '1ALT' }]],
        }),
      ],
      async check() {
        const meters = ['zaehler { geraetenummer fernschaltung }', 'withheld'];
        expect(await read(NB, ids.melo, JUL, meters)).toEqual([
          [{ geraetenummer: '1ALT', fernschaltung: true }],
          expect.not.arrayContaining(['zaehler.fernschaltung']),
        ]);
        expect(await read(LF_A, ids.melo, JUL, meters)).toEqual([
          [{ geraetenummer: '1ALT', fernschaltung: null }],
          expect.arrayContaining(['zaehler.fernschaltung']),
        ]);
      },
    })));

  test("two suppliers in one bundle see the NeLo, but not each other's MaLo, MeLo or ID", () =>
    inAnyOrder((ids) => {
      const next = { ...m.freshIds(), nelo: ids.nelo };
      const strukturen = [m.standardStruktur(ids), m.standardStruktur(next)];
      return {
        inputs: [
          ...supplyOfA(ids),
          confirm(LF_B, next.malo, JAN, '2025-12-02T10:00'),
          m.buendelAnMsb({ ...nbTo(MSB, '2025-12-03T10:00'), timeline: [[JAN, { strukturen }]] }),
        ],
        async check() {
          for (const [lf, own, other] of [
            [LF_A, ids, next],
            [LF_B, next, ids],
          ] as const) {
            const [buendel, marktlokationen] = await read(lf, ids.nelo, JUL, ['lokationsbuendel', 'marktlokationen']);
            expect(new Set(buendel.flat())).toEqual(new Set([ids.nelo, own.melo, own.malo]));
            expect(marktlokationen).toEqual([own.malo]);
            expect(await history(lf, other.malo, ['lieferant'])).toEqual([]);
            expect(await history(lf, other.melo, ['lokationId'])).toEqual([]);
          }
        },
      };
    }));

  test('the ÜNB reads a MaLo on profiles only while it aggregates it', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        m.bilanzierung({
          ...nbTo(LF_A, '2026-10-05T10:00'),
          id: ids.malo,
          timeline: [
            ['2026-10-06', {}],
            [NOV, { aggregation: 'UENB' }],
          ],
        }),
      ],
      async check() {
        expect(await history(UENB, ids.malo, SUPPLY)).toEqual([[NOV, null, LF_A, BK_A, null]]);
      },
    })));
});

test("a month's zeitscheiben have a supply that touches neither end of the month", async () => {
  const { malo: id } = m.freshIds();
  const lf = '9900000000134';
  await send(m.bestaetigung({ ...nbTo(lf, '2026-10-20T10:00'), id, date: '2026-11-05', until: '2026-11-20' }));
  const november =
    '{ zeitscheiben(from: "2026-11-01", until: "2026-12-01") { nodes { lokationId validFrom validUntil } } }';
  expect((await hub().query(november, {}, await hub().token(lf, 'LF'))).zeitscheiben.nodes).toEqual([
    { lokationId: id, validFrom: '2026-11-05T00:00:00+01:00', validUntil: '2026-11-20T00:00:00+01:00' },
  ]);
});
