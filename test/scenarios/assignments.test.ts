// The ways in which a party comes to a Lokation and leaves it. Supplier A has the MaLo from January 2026.
import { describe, expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, type Ids, type Input, OPERATOR, useMarket } from './market.js';
import { AUG, JAN, JUL, meteredFromJanuary, nbTo, NEXT_JAN, OCT, SEP, supplyOfA, toNb } from './openings.js';

const { NB, NB_2, LF_A, LF_B, LF_C, MSB, MSB_2, UENB, BK_A, BK_B, BK_C } = m;
const { send, submit, read, history, supplies, inAnyOrder } = useMarket();

const ASKED = '2026-06-10T10:00';
const ANSWERED = { sent: '2026-06-11T10:00' };
const agreed = (request: m.Vorgang) => [request, m.zustimmung(request, ANSWERED)];
const refused = (request: m.Vorgang) => [request, m.ablehnung(request, ANSWERED)];

const A_RUNS_ON = [[LF_A, JAN, null]];
const A_UNTIL_JULY = [LF_A, JAN, JUL];

describe('supplies', () => {
  const notice = (id: string) => m.abmeldung({ ...toNb(LF_A, ASKED), id, date: JUL });
  const noticeByNb = (id: string, imposed = false) =>
    m.abmeldungDurchNb({ ...nbTo(LF_A, ASKED), id, date: JUL, imposed });
  const ersatz = (id: string, more = {}) => m.ersatzversorgung({ ...nbTo(LF_C, ASKED), id, date: JUL, ...more });
  const withdrawn = (request: m.Vorgang) => {
    const withdrawal = m.stornierung(request, '2026-06-10T12:00');
    return [request, withdrawal, m.zustimmung(withdrawal, { sent: '2026-06-10T13:00' })];
  };

  test.for<[string, (id: string) => Input[], unknown[]]>([
    ['a confirmed Abmeldung ends the supply', (id) => agreed(notice(id)), [A_UNTIL_JULY]],
    ['an unanswered Abmeldung does not', (id) => [notice(id)], A_RUNS_ON],
    ['nor does a refused one', (id) => refused(notice(id)), A_RUNS_ON],
    ["the NB's Abmeldung ends it with the supplier's consent", (id) => agreed(noticeByNb(id)), [A_UNTIL_JULY]],
    ['without that consent it does not', (id) => [noticeByNb(id)], A_RUNS_ON],
    ['unless the NB imposes it', (id) => [noticeByNb(id, true)], [A_UNTIL_JULY]],
    [
      'consenting to make way ends nothing before the NB says so',
      (id) => agreed(m.anfrageBeendigung({ ...nbTo(LF_A, ASKED), id, date: JUL, successor: LF_B })),
      A_RUNS_ON,
    ],
    [
      'a refused Anmeldung assigns nobody',
      (id) => refused(m.anmeldung({ ...toNb(LF_B, ASKED), id, date: JUL })),
      A_RUNS_ON,
    ],
    ['the Ersatzversorger is assigned when it agrees', (id) => agreed(ersatz(id)), [A_UNTIL_JULY, [LF_C, JUL, null]]],
    [
      'for a limited time if the NB asks for that',
      (id) => agreed(ersatz(id, { until: OCT })),
      [A_UNTIL_JULY, [LF_C, JUL, OCT]],
    ],
    ['not when it refuses', (id) => refused(ersatz(id)), A_RUNS_ON],
    [
      'and in retrospect when the NB imposes it',
      (id) => [ersatz(id, { imposed: true, sent: '2026-07-20T10:00' })],
      [A_UNTIL_JULY, [LF_C, JUL, null]],
    ],
    ['a withdrawn request assigns nobody', (id) => withdrawn(ersatz(id)), A_RUNS_ON],
    [
      'not even if a consent crosses the withdrawal',
      (id) => {
        const request = ersatz(id);
        return [...withdrawn(request), m.zustimmung(request, ANSWERED)];
      },
      A_RUNS_ON,
    ],
    [
      'a withdrawal that nobody confirms changes nothing',
      (id) => {
        const request = notice(id);
        return [...agreed(request), m.stornierung(request, '2026-06-10T12:00')];
      },
      [A_UNTIL_JULY],
    ],
    [
      'a supplier has its own future start cancelled',
      (id) => [
        m.bestaetigung({ ...nbTo(LF_B, '2026-06-01T10:00'), id, date: JUL }),
        ...agreed(m.abmeldung({ ...toNb(LF_B, ASKED), id, date: JUL, reason: 'ZH2' })),
      ],
      A_RUNS_ON,
    ],
    [
      'a late consent to a 55013 does not lift the limit of the Zuordnung that the NB has imposed since',
      (id) => {
        const request = ersatz(id);
        const imposed = ersatz(id, {
          imposed: true,
          answers: request.nr,
          sent: '2026-06-10T15:30',
          until: '2026-09-01',
        });
        return [request, imposed, m.zustimmung(request, { sent: '2026-06-10T16:30' })];
      },
      [A_UNTIL_JULY, [LF_C, JUL, '2026-09-01']],
    ],
  ])('%s', ([, messages, result]) =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids).slice(0, 2), ...messages(ids.malo)],
      check: async () => expect(await supplies(NB, ids.malo)).toEqual(result),
    })),
  );

  test('an Abmeldung that another NB confirms ends nothing', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids), ...agreed({ ...notice(ids.malo), recipient: NB_2 }));
    expect(await supplies(NB, ids.malo)).toEqual(A_RUNS_ON);
  });

  test('each supplier learns of its own Zuordnung alone', async () => {
    const ids = m.freshIds();
    await send(...supplyOfA(ids), ...agreed(ersatz(ids.malo)));
    expect(await supplies(LF_A, ids.malo)).toEqual([A_UNTIL_JULY]);
    expect(await supplies(LF_C, ids.malo)).toEqual([[LF_C, JUL, null]]);
    expect(await supplies(LF_B, ids.malo)).toEqual([]);
  });

  test('a Neuanlage makes the MaLo known from its first day', async () => {
    const { malo: id } = m.freshIds();
    await send(m.bestaetigungNeuanlage({ ...nbTo(LF_B, ASKED), id, date: JUL }));
    for (const party of [OPERATOR, NB, LF_B]) {
      expect(await history(party, id, ['netzbetreiber', 'lieferant', 'status'])).toEqual([
        [JUL, null, NB, LF_B, 'AKTIV'],
      ]);
    }
  });
});

describe('a Stilllegung', () => {
  test.for<[string, (id: string) => m.Vorgang[]]>([
    ['the NB', (id) => agreed(m.abmeldungDurchNb({ ...nbTo(LF_A, ASKED), id, date: JUL, reason: 'Z33' }))],
    ['the supplier', (id) => agreed(m.abmeldung({ ...toNb(LF_A, ASKED), id, date: JUL, reason: 'Z33' }))],
  ])('reported by %s ends supply and metering, and the MaLo stays', ([, messages]) =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        ...meteredFromJanuary(ids),
        ...messages(ids.malo),
        ...[ids.malo, ids.melo].map((id) => m.beendigungMsb({ ...nbTo(MSB, '2026-06-12T10:00'), id, date: JUL })),
      ],
      async check() {
        expect(await history(NB, ids.malo, ['status', 'lieferant', 'messstellenbetreiber'])).toEqual([
          [JAN, JUL, 'AKTIV', LF_A, MSB],
          [JUL, null, 'STILLGELEGT', null, null],
        ]);
        for (const party of [LF_A, MSB]) {
          for (const id of [ids.malo, ids.melo])
            expect(await history(party, id, ['status'])).toEqual([[JAN, JUL, 'AKTIV']]);
        }
      },
    })),
  );
});

describe('a generating MaLo', () => {
  const FIELDS = ['lieferant', 'bilanzkreis'];
  const start = (lf: string, sent: string, id: string, date: string, bilanzkreis: string, tranche?: string) => [
    m.bestaetigungErzeugend({
      ...nbTo(lf, `${sent}T10:00`),
      id,
      date,
      tranche: tranche ? { id: tranche, prozent: 50, exists: date !== JAN } : undefined,
    }),
    m.bilanzierungErzeugend({ ...nbTo(lf, `${sent}T10:01`), id, tranche, timeline: [[date, { bilanzkreis }]] }),
  ];

  test('changes its supplier as a whole, and the ÜNB reads it as it is balanced on Werte', () =>
    inAnyOrder(({ malo }) => ({
      inputs: [...start(LF_A, '2025-12-01', malo, JAN, BK_A), ...start(LF_B, '2026-06-01', malo, JUL, BK_B)],
      async check() {
        const rows = [
          [JAN, JUL, 'ERZEUGUNG', LF_A, BK_A],
          [JUL, null, 'ERZEUGUNG', LF_B, BK_B],
        ];
        for (const party of [NB, UENB])
          expect(await history(party, malo, ['energierichtung', ...FIELDS])).toEqual(rows);
        expect(await history(LF_A, malo, ['energierichtung', ...FIELDS])).toEqual(rows.slice(0, 1));
      },
    })));

  const allocation = (id: string, more = {}) => m.zuordnungErzeugend({ ...nbTo(LF_C, ASKED), id, date: JUL, ...more });

  test.for<[string, (id: string) => Input[], unknown[]]>([
    ['if it agrees', (id) => agreed(allocation(id)), [A_UNTIL_JULY, [LF_C, JUL, null]]],
    ['but not while it is silent', (id) => [allocation(id)], A_RUNS_ON],
    ['unless the NB imposes it', (id) => [allocation(id, { imposed: true })], [A_UNTIL_JULY, [LF_C, JUL, null]]],
  ])('goes to the supplier that the NB names, %s', ([, messages, result]) =>
    inAnyOrder(({ malo }) => ({
      inputs: [...start(LF_A, '2025-12-01', malo, JAN, BK_A), ...messages(malo)],
      check: async () => expect(await supplies(NB, malo)).toEqual(result),
    })),
  );

  test('in Tranchen has a supplier for each, who reads the MaLo but not the other Tranche', () =>
    inAnyOrder(({ malo, tranche }) => {
      const other = m.freshIds().tranche;
      return {
        inputs: [
          ...start(LF_A, '2025-12-01', malo, JAN, BK_A, tranche),
          ...start(LF_B, '2025-12-02', malo, JAN, BK_B, other),
          m.maloDaten({ ...nbTo(LF_A, '2025-12-03T10:00'), id: malo, erzeugend: true, timeline: [[JAN, {}]] }),
          m.beendigung({ ...nbTo(LF_A, '2026-06-01T09:00'), id: tranche, kind: 'tranche', date: JUL }),
          ...start(LF_C, '2026-06-01', malo, JUL, BK_C, tranche),
          ...agreed(m.abmeldung({ ...toNb(LF_B, ASKED), id: other, kind: 'tranche', date: SEP })),
        ],
        async check() {
          expect(await history(NB, tranche, ['marktlokation', ...FIELDS])).toEqual([
            [JAN, JUL, malo, LF_A, BK_A],
            [JUL, null, malo, LF_C, BK_C],
          ]);
          expect(await supplies(NB, other)).toEqual([[LF_B, JAN, SEP]]);
          const ofMalo = ['tranchen', 'spannungsebene', ...FIELDS];
          expect(await history(NB, malo, ofMalo)).toEqual([
            [JAN, null, [tranche, other], 'NIEDERSPANNUNG', null, null],
          ]);
          expect(await history(LF_A, malo, ofMalo)).toEqual([[JAN, JUL, [tranche], 'NIEDERSPANNUNG', null, null]]);
          expect(await history(LF_B, malo, ofMalo)).toEqual([[JAN, SEP, [other], 'NIEDERSPANNUNG', null, null]]);
          expect(await history(LF_C, malo, ofMalo)).toEqual([[JUL, null, [tranche], 'NIEDERSPANNUNG', null, null]]);
          expect(await history(LF_B, tranche, FIELDS)).toEqual([]);
        },
      };
    }));
});

describe('a change of MSB', () => {
  const meter = (msb: string, { melo }: Ids, sent: string, from: string, geraetenummer: string) =>
    m.zaehlerAnNb({ ...toNb(msb, sent), id: melo, timeline: [[from, { geraetenummer }]] });

  test("the 21012 hands the MeLo over, and each MSB's meters count for its own time alone", () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        ...meteredFromJanuary(ids),
        m.msbWechsel({ ...nbTo(MSB_2, '2026-07-02T10:00'), id: ids.melo, date: JUL }),
        meter(MSB_2, ids, '2026-07-03T10:00', JAN, '2NEU'),
        meter(MSB, ids, '2026-07-04T10:00', JAN, '1ALT'),
      ],
      async check() {
        const fields = ['messstellenbetreiber', 'zaehler'];
        const rows = [
          [JAN, JUL, MSB, ['1ALT']],
          [JUL, null, MSB_2, ['2NEU']],
        ];
        for (const party of [NB, LF_A]) expect(await history(party, ids.melo, fields)).toEqual(rows);
        expect(await history(MSB_2, ids.melo, fields)).toEqual(rows.slice(1));
        // The old MSB still operates the MaLo, and so remains a "weiterer MSB" of its MeLo.
        expect(await history(MSB, ids.melo, fields)).toEqual(rows);
        expect(await history(MSB_2, ids.malo, ['messstellenbetreiber'])).toEqual([[JUL, null, MSB]]);
      },
    })));
});

describe('a Netzbetreiberwechsel', () => {
  const handover = (id: string, sent: string, withdrawn = false) =>
    m.netzbetreiberwechsel({ ...nbTo(LF_A, sent), id, date: NEXT_JAN, to: NB_2, withdrawn });

  test('moves the whole bundle', () =>
    inAnyOrder((ids) => ({
      inputs: [...supplyOfA(ids), ...meteredFromJanuary(ids), handover(ids.malo, '2026-09-01T10:00')],
      async check() {
        for (const id of [ids.malo, ids.melo]) {
          expect(await history(LF_A, id, ['netzbetreiber'])).toEqual([
            [JAN, NEXT_JAN, NB],
            [NEXT_JAN, null, NB_2],
          ]);
          expect(await history(NB_2, id, ['messstellenbetreiber'])).toEqual([[NEXT_JAN, null, MSB]]);
        }
      },
    })));

  test('can be withdrawn before it takes effect', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        ...meteredFromJanuary(ids),
        handover(ids.malo, '2026-09-01T10:00'),
        handover(ids.malo, '2026-10-15T10:00', true),
      ],
      async check() {
        for (const id of [ids.malo, ids.melo]) {
          expect(await history(NB, id, ['netzbetreiber'])).toEqual([[JAN, null, NB]]);
          expect(await history(NB_2, id, ['netzbetreiber'])).toEqual([]);
        }
      },
    })));

  test("the old NB's messages to the new one assign nobody", () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...supplyOfA(ids),
        m.beendigung({ ...nbTo(LF_A, ASKED), id: ids.malo, date: JUL }),
        handover(ids.malo, '2026-09-01T10:00'),
        m.maloDaten({ ...nbTo(NB_2, '2026-09-02T10:00'), id: ids.malo, timeline: [[SEP, {}]] }),
      ],
      check: async () => expect(await supplies(OPERATOR, ids.malo)).toEqual([A_UNTIL_JULY]),
    })));

  test("the operator's push mends a wrong claim, and another NB's does not", async () => {
    const ids = m.freshIds();
    await send(
      m.maloDaten({ sender: NB_2, recipient: LF_B, sent: '2025-11-01T10:00', id: ids.malo, timeline: [[JAN, {}]] }),
      ...supplyOfA(ids),
    );
    const mend = { id: ids.malo, from: JAN, values: { marktlokation: { netzbetreiber: NB } } };
    expect((await submit(mend)).map(codesOf)).toEqual([['NOT_RESPONSIBLE']]);
    expect(await read(OPERATOR, ids.malo, AUG, ['netzbetreiber', 'lieferant'])).toEqual([NB_2, LF_B]);
    await send({ ...mend, by: OPERATOR, sender: NB });
    expect(await history(OPERATOR, ids.malo, ['netzbetreiber', 'lieferant', 'bilanzkreis'])).toEqual([
      [JAN, null, NB, LF_A, BK_A],
    ]);
    for (const party of [NB_2, LF_B]) expect(await history(party, ids.malo, ['lieferant'])).toEqual([]);
  });
});
