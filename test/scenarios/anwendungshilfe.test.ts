// The worked examples of the BDEW's Anwendungshilfe "Lieferantenwechsel 24 Stunden" 1.7, with its dates and our own
// parties and values, each from every party's view.
import { describe, expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, type Ids, OPERATOR, useMarket } from './market.js';
import { AUG, JAN, JUL, nbTo, NEXT_JAN, person, supplyOfA, toNb } from './openings.js';

const { NB, NB_2, LF_A, LF_B, MSB, UENB, BK_A, BK_B, KEINE_DATEN } = m;
const { submit, history, read, inAnyOrder } = useMarket();

/** Whoever is not named sees nothing. */
async function expectViews(id: string, fields: string[], views: Record<string, unknown[]>, from?: string) {
  const parties = [OPERATOR, ...Object.keys(m.ROLLEN)];
  const seen = await Promise.all(parties.map(async (party) => [party, await history(party, id, fields, { from })]));
  expect(Object.fromEntries(seen)).toEqual(Object.fromEntries(parties.map((party) => [party, views[party] ?? []])));
}

describe('§3.3.1 changes of the Abrechnungsdaten', () => {
  const START = '2025-07-01';
  const SENT = '2025-10-03T13:50';
  const NEXT_DAY = '2025-10-04';
  const FIELDS = ['lieferant', 'bilanzkreis', 'aggregationsverantwortung'];
  const BY_NB = { aggregation: 'NB' } as const;
  const BY_UENB = { aggregation: 'UENB' } as const;
  const OF_A = { lieferant: LF_A };

  const answered = (...changes: m.Vorgang[]) =>
    changes.flatMap((change) => [change, m.rueckmeldung(change, `${change.sent.slice(0, 10)}T16:50`)]);

  function opening(id: string, data: m.Bilanzierung) {
    const toLf = nbTo(LF_A, '2025-06-30T10:00');
    return [
      m.bestaetigung({ ...toLf, id, date: START }),
      m.maloDaten({ ...toLf, id, timeline: [[START, {}]] }),
      m.bilanzierung({ ...toLf, id, timeline: [[START, data]] }),
      ...(data === BY_UENB ? [m.bilanzierungAnUenb({ ...toLf, recipient: UENB, id, timeline: [[START, OF_A]] })] : []),
    ];
  }

  const toUenbFrom = (id: string, date: string, sent: string) =>
    answered(
      m.bilanzierung({
        ...nbTo(LF_A, sent),
        id,
        timeline: [
          [m.addDays(sent, 1), BY_NB],
          [date, BY_UENB],
        ],
      }),
      m.bilanzierungAnUenb({
        ...nbTo(UENB, sent),
        id,
        timeline: [
          [m.addDays(sent, 1), KEINE_DATEN],
          [date, OF_A],
        ],
      }),
    );

  function expectAggregation(id: string, first: string, date: string, second: string) {
    const all = [
      [START, date, LF_A, BK_A, first],
      [date, null, LF_A, BK_A, second],
    ];
    // Neither the MSB nor the ÜNB is entitled to the Aggregationsverantwortung, and the MSB not to the Bilanzkreis.
    return expectViews(id, FIELDS, {
      [OPERATOR]: all,
      [NB]: all,
      [LF_A]: all,
      [MSB]: [[START, null, LF_A, null, null]],
      [UENB]: [first === 'UENB' ? [START, date, LF_A, BK_A, null] : [date, null, LF_A, BK_A, null]],
    });
  }

  test('§3.3.1.1 the ÜNB takes over the aggregation on 1 November', () =>
    inAnyOrder(({ malo }) => ({
      inputs: [...opening(malo, BY_NB), ...toUenbFrom(malo, '2025-11-01', SENT)],
      check: () => expectAggregation(malo, 'NB', '2025-11-01', 'UENB'),
    })));

  test('§3.3.1.2 the NB takes it back on 10 December', () =>
    inAnyOrder(({ malo: id }) => ({
      inputs: [
        ...opening(id, BY_UENB),
        ...answered(
          m.bilanzierung({
            ...nbTo(LF_A, SENT),
            id,
            timeline: [
              [NEXT_DAY, BY_UENB],
              ['2025-12-10', BY_NB],
            ],
          }),
          m.bilanzierungAnUenb({
            ...nbTo(UENB, SENT),
            id,
            timeline: [
              [NEXT_DAY, OF_A],
              ['2025-12-10', KEINE_DATEN],
            ],
          }),
        ),
      ],
      check: () => expectAggregation(id, 'UENB', '2025-12-10', 'NB'),
    })));

  test('§3.3.1.3 the takeover is put off from 1 November to 1 December', () =>
    inAnyOrder(({ malo }) => ({
      inputs: [
        ...opening(malo, BY_NB),
        ...toUenbFrom(malo, '2025-11-01', '2025-09-15T13:50'),
        ...toUenbFrom(malo, '2025-12-01', SENT),
      ],
      check: () => expectAggregation(malo, 'NB', '2025-12-01', 'UENB'),
    })));

  test('§3.3.1.4 supplier and Bilanzkreis change on 1 October, told by Abrechnungsdaten alone', () =>
    inAnyOrder(({ malo: id }) => {
      const [sent, nextDay, date] = ['2025-09-03T13:50', '2025-09-04', '2025-10-01'];
      return {
        inputs: [
          ...opening(id, BY_UENB),
          ...answered(
            m.bilanzierung({
              ...nbTo(LF_A, sent),
              id,
              timeline: [
                [nextDay, BY_UENB],
                [date, KEINE_DATEN],
              ],
            }),
            m.bilanzierung({
              ...nbTo(LF_B, sent),
              id,
              timeline: [
                [nextDay, KEINE_DATEN],
                [date, { ...BY_UENB, bilanzkreis: BK_B }],
              ],
            }),
            m.bilanzierungAnUenb({
              ...nbTo(UENB, sent),
              id,
              timeline: [
                [nextDay, OF_A],
                [date, { lieferant: LF_B, bilanzkreis: BK_B }],
              ],
            }),
          ),
        ],
        check() {
          const [ofA, ofB] = [
            [START, date, LF_A, BK_A],
            [date, null, LF_B, BK_B],
          ];
          return expectViews(id, ['lieferant', 'bilanzkreis'], {
            [OPERATOR]: [ofA, ofB],
            [NB]: [ofA, ofB],
            [UENB]: [ofA, ofB],
            [LF_A]: [ofA],
            [LF_B]: [ofB],
            [MSB]: [
              [START, date, LF_A, null],
              [date, null, LF_B, null],
            ],
          });
        },
      };
    }));
});

describe('§3.5 a Lieferbeginn on 8 October, after the old supplier has given notice', () => {
  const DATE = '2025-10-08';
  const at = (time: string) => `2025-10-03T${time}`;
  const ahead = <T>(data: T): m.Timeline<T> => [
    ['2025-10-04', KEINE_DATEN],
    [DATE, data],
  ];

  function chain({ malo: id, melo }: Ids) {
    const earlier = nbTo(LF_A, '2025-06-30T10:00');
    const notice = m.abmeldung({ ...toNb(LF_A, '2025-09-20T10:00'), id, date: DATE });
    const request = m.anmeldung({ ...toNb(LF_B, at('13:50')), id, date: DATE, bilanzkreis: BK_B });
    const fromMsb = { sender: MSB, recipient: LF_B, sent: at('15:20') };
    const customer = [[DATE, { kunde: person('Neu') }]] as const;
    const changes = [
      m.netznutzung({ ...nbTo(LF_B, at('14:35')), id, timeline: ahead({}) }),
      m.bilanzierung({ ...nbTo(LF_B, at('14:35')), id, timeline: ahead({ bilanzkreis: BK_B, jahresmenge: 4100 }) }),
      m.maloDaten({ ...nbTo(LF_B, at('14:56')), id, timeline: ahead({}) }),
      m.buendelAnLf({
        ...nbTo(LF_B, at('14:56')),
        timeline: ahead({ strukturen: [m.standardStruktur({ malo: id, melo })] }),
      }),
      m.meloDaten({ ...nbTo(LF_B, at('14:58')), id: melo, timeline: ahead({}) }),
      m.obisAnLf({ ...fromMsb, id, timeline: ahead({}) }),
      m.zaehlerAnLf({ ...fromMsb, id: melo, timeline: ahead({ geraetenummer: '1DEM1' }) }),
      m.kundenDaten({ ...toNb(LF_B, '2025-10-07T19:20'), id, timeline: customer }),
      m.kundenDatenAnMsb({ sender: LF_B, recipient: MSB, sent: '2025-10-07T19:20', id, timeline: customer }),
    ];
    return [
      m.bestaetigung({ ...earlier, id, melo, date: '2025-07-01' }),
      m.bilanzierung({ ...earlier, id, timeline: [['2025-07-01', {}]] }),
      notice,
      m.zustimmung(notice, { sent: '2025-09-20T11:00' }),
      request,
      m.bestaetigung({ ...nbTo(LF_B, at('13:55')), id, melo, date: DATE, answers: request.nr }),
      ...changes.flatMap((change) => [change, m.rueckmeldung(change, `${change.sent.slice(0, 10)}T20:20`)]),
    ];
  }

  test('each message has its receipt, and none a problem', async () => {
    const messages = chain(m.freshIds());
    const receipts = await submit(...messages);
    const applied = ['55002', '55005', '55218', '55126', '55616', '55175', '55620', '55650', '55653', '55109', '55110'];
    expect(receipts.flatMap(codesOf)).toEqual([]);
    // Whether a request counts as applied once it is answered is no rule of the market.
    const outcomes = messages.map(({ pid }, i) => [pid, receipts[i]!.status]).filter(([pid]) => pid !== '55004');
    expect(outcomes).toEqual(outcomes.map(([pid]) => [pid, applied.includes(pid!) ? 'APPLIED' : 'RECORDED']));
  });

  test('each party sees its part', () =>
    inAnyOrder((ids) => ({
      inputs: chain(ids),
      async check() {
        const fields = [
          'lieferant',
          'bilanzkreis',
          'veranschlagteJahresmenge',
          'kundeDesLieferanten',
          'anschrift',
          'messlokationen',
        ];
        const ofA = ['2025-07-01', DATE, LF_A, BK_A, '3000', null, null, []];
        const ofB = [DATE, null, LF_B, BK_B, '4100', 'Neu', 'Musterweg', [ids.melo]];
        await expectViews(ids.malo, fields, {
          [OPERATOR]: [ofA, ofB],
          [NB]: [ofA, ofB],
          [LF_A]: [ofA],
          [LF_B]: [ofB],
          [MSB]: [[DATE, null, LF_B, null, '4100', 'Neu', null, [ids.melo]]],
        });
        const metered = [[DATE, null, MSB, ['1DEM1'], [ids.malo]]];
        const views = { [OPERATOR]: metered, [NB]: metered, [LF_B]: metered, [MSB]: metered };
        await expectViews(ids.melo, ['messstellenbetreiber', 'zaehler', 'marktlokationen'], views, DATE);
        expect(
          await read(LF_B, ids.malo, DATE, [
            'obisDaten { lf { obisKennzahl } }',
            'netznutzungspositionen { artikelId }',
          ]),
        ).toEqual([['1-1:1.9.0'], ['1-02-0-002']]);
      },
    })));
});

describe.for([
  ['with', true],
  ['without', false],
] as const)('§6 Verwendungszeiträume, %s the confirmations', ([, confirmations]) => {
  const SENT = '2026-05-07T12:00';
  const [MAY_1, MAY_8, MAY_14] = ['2026-05-01', '2026-05-08', '2026-05-14'];
  const [OLD, NEW] = ['KME_MME', 'IMS'];
  const [old, changed] = [{ ims: false }, { ims: true }];
  const FIELDS = ['lieferant', 'messtechnischeEinordnung'];

  const opening = (ids: Ids, ...starts: [lf: string, date: string][]) => [
    ...supplyOfA(ids).filter(({ pid }) => confirmations || pid !== '55002'),
    ...(confirmations ? starts : []).map(([lf, date]) =>
      m.bestaetigung({ ...nbTo(lf, '2026-04-01T10:00'), id: ids.malo, date }),
    ),
  ];
  const tell = (lf: string, id: string, timeline: m.Timeline<m.MaloDaten>, sent = SENT) =>
    m.maloDaten({ ...nbTo(lf, sent), id, timeline });

  /** The NB, the MSB and the operator see every row, and each supplier its own. */
  const expectRows = (id: string, rows: unknown[][]) =>
    expectViews(id, FIELDS, {
      [OPERATOR]: rows,
      [NB]: rows,
      [MSB]: rows,
      [LF_A]: rows.filter((row) => row[2] === LF_A),
      [LF_B]: rows.filter((row) => row[2] === LF_B),
    });

  test.for<[string, string, m.Timeline<m.MaloDaten>]>([
    ['§6.1 a change on 14 May', MAY_14, [[MAY_8, old]]],
    ['§6.3 a change in the past', MAY_1, []],
  ])('%s reaches the supplier until July and its successor', ([, date, before]) =>
    inAnyOrder((ids) => ({
      inputs: [
        ...opening(ids, [LF_B, JUL]),
        tell(LF_A, ids.malo, [...before, [date, changed], [JUL, KEINE_DATEN]]),
        tell(LF_B, ids.malo, [
          [MAY_8, KEINE_DATEN],
          [JUL, changed],
        ]),
      ],
      check: () =>
        expectRows(ids.malo, [
          [JAN, date, LF_A, OLD],
          [date, JUL, LF_A, NEW],
          [JUL, null, LF_B, NEW],
        ]),
    })),
  );

  test('§6.2 the first supplier comes back in August', () =>
    inAnyOrder((ids) => ({
      inputs: [
        ...opening(ids, [LF_B, JUL], [LF_A, AUG]),
        tell(LF_A, ids.malo, [
          [MAY_8, old],
          [MAY_14, changed],
          [JUL, KEINE_DATEN],
          [AUG, changed],
        ]),
        tell(LF_B, ids.malo, [
          [MAY_8, KEINE_DATEN],
          [JUL, changed],
          [AUG, KEINE_DATEN],
        ]),
      ],
      check: () =>
        expectRows(ids.malo, [
          [JAN, MAY_14, LF_A, OLD],
          [MAY_14, JUL, LF_A, NEW],
          [JUL, AUG, LF_B, NEW],
          [AUG, null, LF_A, NEW],
        ]),
    })));

  test("§6.4 the old NB's change does not overwrite what the new NB has already sent for its own time", () =>
    inAnyOrder((ids) => {
      const { malo: id } = ids;
      const [sent, dec8, dec15, dec20] = ['2026-12-07T12:00', '2026-12-08', '2026-12-15', '2026-12-20'];
      return {
        inputs: [
          ...opening(ids, [LF_B, dec20]),
          m.netzbetreiberwechsel({ ...nbTo(LF_A, '2026-09-01T10:00'), id, date: NEXT_JAN, to: NB_2 }),
          m.maloDaten({
            sender: NB_2,
            recipient: LF_B,
            sent: '2026-12-01T10:00',
            id,
            timeline: [
              ['2026-12-02', KEINE_DATEN],
              [NEXT_JAN, old],
            ],
          }),
          tell(
            LF_A,
            id,
            [
              [dec8, old],
              [dec15, changed],
              [dec20, KEINE_DATEN],
            ],
            sent,
          ),
          tell(
            LF_B,
            id,
            [
              [dec8, KEINE_DATEN],
              [dec20, changed],
              [NEXT_JAN, KEINE_DATEN],
            ],
            sent,
          ),
        ],
        check() {
          const rows = [
            [JAN, dec15, LF_A, OLD, NB],
            [dec15, dec20, LF_A, NEW, NB],
            [dec20, NEXT_JAN, LF_B, NEW, NB],
            [NEXT_JAN, null, LF_B, OLD, NB_2],
          ];
          return expectViews(id, [...FIELDS, 'netzbetreiber'], {
            [OPERATOR]: rows,
            [MSB]: rows,
            [NB]: rows.slice(0, 3),
            [NB_2]: rows.slice(3),
            [LF_A]: rows.slice(0, 2),
            [LF_B]: rows.slice(2),
          });
        },
      };
    }));

  test(`§6.5 a future supplier's "Keine Daten" leaves the present supplier's customer alone`, () =>
    inAnyOrder((ids) => {
      const { malo: id } = ids;
      const kunde = person('Neu');
      return {
        inputs: [
          ...opening(ids, [LF_B, AUG]),
          tell(
            LF_A,
            id,
            [
              ['2026-04-02', old],
              [AUG, KEINE_DATEN],
            ],
            '2026-04-01T11:00',
          ),
          tell(
            LF_B,
            id,
            [
              ['2026-04-02', KEINE_DATEN],
              [AUG, old],
            ],
            '2026-04-01T11:00',
          ),
          m.kundenDaten({
            ...toNb(LF_B, SENT),
            id,
            timeline: [
              [MAY_8, KEINE_DATEN],
              [AUG, { kunde }],
            ],
          }),
          m.kundenDatenAnMsb({
            sender: LF_B,
            recipient: MSB,
            sent: '2026-07-31T22:00',
            id,
            timeline: [[AUG, { kunde }]],
          }),
        ],
        check() {
          const [ofA, ofB] = [
            [JAN, AUG, LF_A, 'Alt'],
            [AUG, null, LF_B, 'Neu'],
          ];
          const both = [ofA, ofB];
          const views = { [OPERATOR]: both, [NB]: both, [MSB]: both, [LF_A]: [ofA], [LF_B]: [ofB] };
          return expectViews(id, ['lieferant', 'kundeDesLieferanten'], views);
        },
      };
    }));
});
