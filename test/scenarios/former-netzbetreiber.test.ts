// What two NBs can learn of each other's objects and do to them, with a handover on 1 July and without one.
import { describe, expect, test } from 'vitest';
import * as m from '../support/messages/index.js';
import { codesOf, OPERATOR, useMarket, type Ids, type Input, type Push } from './market.js';
import { AUG, JAN, JUL, meteredFromJanuary, nbTo, OCT, person, SEP } from './openings.js';

const { NB, NB_2, LF_A, LF_B, LF_C, MSB, MSB_2 } = m;
const { hub, send, submit, read, history, supplies, events, cursor, query, inAnyOrder } = useMarket();

const BEFORE = '2026-06-01';
const handover = (id: string, sent: string, more = {}) =>
  m.netzbetreiberwechsel({ ...nbTo(LF_A, sent), id, date: JUL, to: NB_2, ...more });

/** The new NB ends supplier A in September, and changes the Spannungsebene. */
async function handedOver({ actedOn = true } = {}) {
  const id = m.freshIds().malo;
  await send(m.bestaetigung({ ...nbTo(LF_A, '2025-12-20'), id, date: JAN }), handover(id, '2026-05-01'));
  if (!actedOn) return id;
  await send(m.beendigung({ sender: NB_2, recipient: LF_A, sent: '2026-08-20', id, date: SEP }), {
    id,
    by: NB_2,
    from: SEP,
    values: { marktlokation: { lieferant: LF_B, spannungsebene: 'MITTELSPANNUNG' } },
  });
  return id;
}

test('its receipts do not tell whether the successor has another value or supplier', async () => {
  const id = await handedOver();
  const receipts = await submit(
    { id, from: JAN, asOf: BEFORE, values: { marktlokation: { spannungsebene: 'HOCHSPANNUNG' } } },
    m.bilanzierung({ ...nbTo(LF_A, BEFORE), id, timeline: [[JAN, {}]] }),
    { id, from: JAN, asOf: BEFORE, values: { marktlokation: { lieferant: LF_C } } },
  );
  expect(receipts.map((receipt) => [receipt.status, ...codesOf(receipt)])).toEqual([
    ['APPLIED'],
    ['APPLIED'],
    ['APPLIED'],
  ]);
});

test('a Zuordnung that the handover cuts shows each NB only the reason from its own time', async () => {
  const id = await handedOver();
  const text = `{ zeitstrahl(id: "${id}", first: 1) { nodes { zuordnungen(rolle: LF) { startReason endReason } } } }`;
  const reasons = async (party: string) => Object.values((await query(party, text)).zeitstrahl.nodes[0].zuordnungen[0]);
  expect(await reasons(LF_A)).toEqual(['WECHSEL', 'BEENDIGUNG_DER_ZUORDNUNG']);
  expect(await reasons(NB)).toEqual(['WECHSEL', null]);
  expect(await reasons(NB_2)).toEqual([null, 'BEENDIGUNG_DER_ZUORDNUNG']);
});

test('it cannot undo by back-dating a handover that the successor has acted on, but the operator can', async () => {
  const id = await handedOver();
  const token = await hub().token(NB, 'NB');
  const byItself = async (vorgang: m.Vorgang) => (await hub().edifact(m.edifact(vorgang), token)).receipts[0];
  const receipts = [
    ...(await submit(
      { id, from: JUL, asOf: BEFORE, values: { marktlokation: { netzbetreiber: NB } } },
      { id, from: JAN, asOf: '2026-04-01', values: { marktlokation: { netzbetreiber: '9900000000035' } } },
    )),
    await byItself(handover(id, BEFORE, { withdrawn: true })),
    await byItself(handover(id, BEFORE, { date: '2027-01-01' })),
  ];
  for (const receipt of receipts)
    expect([receipt.status, ...codesOf(receipt)]).toEqual(['REJECTED', 'NOT_RESPONSIBLE']);
  // The same handover, told to another party.
  expect((await byItself(handover(id, BEFORE, { recipient: m.MSB }))).status).toBe('APPLIED');
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([
    [JAN, JUL, NB],
    [JUL, null, NB_2],
  ]);

  await send(handover(id, BEFORE, { withdrawn: true }));
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([[JAN, null, NB]]);
});

test('what it says on the very day of the handover counts for its own time only', async () => {
  const id = await handedOver({ actedOn: false });
  await send({ id, from: JAN, asOf: JUL, values: { marktlokation: { spannungsebene: 'HOCHSPANNUNG' } } });
  expect(await history(OPERATOR, id, ['spannungsebene'])).toEqual([
    [JAN, JUL, 'HOCHSPANNUNG'],
    [JUL, null, null],
  ]);
});

test('its late withdrawal counts while the successor has not acted', async () => {
  const id = await handedOver({ actedOn: false });
  await send({ id, from: JUL, asOf: BEFORE, values: { marktlokation: { netzbetreiber: NB } } });
  expect(await history(OPERATOR, id, ['netzbetreiber'])).toEqual([[JAN, null, NB]]);
});

test('a withdrawal deletes the Paket-ID, and gets no warning for naming the next NB', async () => {
  const id = await handedOver({ actedOn: false });
  expect(await history(OPERATOR, id, ['paketId'], { from: JUL })).toEqual([[JUL, null, 'DEMOPAKET1']]);
  expect((await send(handover(id, BEFORE, { withdrawn: true }))).map(codesOf)).toEqual([[]]);
  expect(await history(OPERATOR, id, ['paketId'])).toEqual([[JAN, null, null]]);
});

describe('it pushes something from March, and the hub learns of push and handover in either order', () => {
  const MAR = '2026-03-01';
  const AFTER = '2026-08-20';

  const hinted = (id: string) => m.maloDaten({ ...nbTo(LF_A, '2025-12-20'), id, timeline: [[JAN, {}]] });
  const confirmed = (id: string) => m.bestaetigung({ ...nbTo(LF_A, '2025-12-20'), id, date: JAN });
  const announced = (id: string, more = {}) => handover(id, '2026-05-01', more);
  const withdrawal = (id: string) => handover(id, '2026-05-02', { withdrawn: true });
  const push = (id: string, marktlokation: object, more: Partial<Push> = {}): Push => ({
    id,
    from: MAR,
    asOf: AFTER,
    values: { marktlokation },
    ...more,
  });
  /** Older than the push. */
  const successorTo = (recipient: string) => ({ sender: NB_2, recipient, sent: '2026-07-10' });

  async function suppliesAfter(story: (id: string) => Input[]) {
    const id = m.freshIds().malo;
    await send(...story(id));
    return supplies(OPERATOR, id);
  }

  const A_UNTIL_MARCH = [LF_A, JAN, MAR];

  describe.for([
    ['a hint', hinted],
    ['a confirmation', confirmed],
  ] as const)('A is assigned by %s', ([, assigned]) => {
    test('a handover that the hub learns of late does not bring back a supplier that a push has removed', async () => {
      const id = m.freshIds().malo;
      await send(assigned(id), push(id, { lieferant: null }));
      const after = await cursor(LF_A);
      await send(announced(id));
      expect(await supplies(OPERATOR, id)).toEqual([A_UNTIL_MARCH]);
      expect(await read(LF_A, id, AUG, ['netzbetreiber'])).toBeNull();
      expect(await events(LF_A, id, after)).toEqual([]);
    });

    test('a push dated before the day of the handover stays in force, although it arrives after it', async () => {
      const story = (id: string) => [assigned(id), announced(id), push(id, { lieferant: null }, { asOf: BEFORE })];
      expect(await suppliesAfter(story)).toEqual([A_UNTIL_MARCH]);
    });

    test("a former NB's push ends with its own time, until the handover is withdrawn", async () => {
      const id = m.freshIds().malo;
      // The same handover, told to another party, is no news.
      const repeated = handover(id, '2026-04-01', { recipient: MSB });
      await send(assigned(id), announced(id), push(id, { lieferant: null }), repeated);
      expect(await supplies(OPERATOR, id)).toEqual([A_UNTIL_MARCH, [LF_A, JUL, null]]);
      await send(withdrawal(id));
      expect(await supplies(OPERATOR, id)).toEqual([A_UNTIL_MARCH]);
    });

    test.for([
      ['nobody', null],
      ['C', LF_C],
    ])('a push of %s yields to the new NB, even to an older word', async ([, lieferant]) => {
      const between = lieferant ? [[lieferant, MAR, SEP]] : [];
      const words = (id: string): Input[] => [
        m.bestaetigung({ ...successorTo(LF_B), id, date: SEP }),
        m.maloDaten({ ...successorTo(LF_B), id, timeline: [[SEP, {}]] }),
      ];
      for (const word of [0, 1]) {
        expect(
          await suppliesAfter((id) => [assigned(id), push(id, { lieferant }), words(id)[word]!, announced(id)]),
        ).toEqual([A_UNTIL_MARCH, ...between, [LF_B, SEP, null]]);
      }
    });

    test.for([
      ['nobody', null],
      ['C', LF_C],
    ])("a push of %s yields to the new NB's older push of the supplier that it removed", async ([, lieferant]) => {
      const story = (id: string) => [
        assigned(id),
        push(id, { lieferant }),
        announced(id),
        push(id, { lieferant: LF_A }, { by: NB_2, from: SEP, asOf: '2026-07-10' }),
      ];
      const between = lieferant ? [[lieferant, MAR, SEP]] : [];
      expect(await suppliesAfter(story)).toEqual([A_UNTIL_MARCH, ...between, [LF_A, SEP, null]]);
    });

    test("a former NB's push for its own time does not cut off a supplier that the new NB has pushed", async () => {
      const story = (id: string) => [
        assigned(id),
        announced(id),
        push(id, { lieferant: LF_A }, { by: NB_2, from: JUL, asOf: '2026-07-10' }),
        push(id, { lieferant: LF_C }),
      ];
      expect(await suppliesAfter(story)).toEqual([A_UNTIL_MARCH, [LF_C, MAR, JUL], [LF_A, JUL, null]]);
    });
  });

  test('a pushed supplier runs on in one Zuordnung, whoever records the handover', async () => {
    const handovers = (id: string): Input[] => [
      announced(id),
      push(id, { netzbetreiber: NB_2 }, { from: JUL, asOf: BEFORE }),
      push(id, { netzbetreiber: NB_2 }, { from: JUL, by: OPERATOR, sender: NB_2 }),
    ];
    for (const kind of [0, 1, 2]) {
      expect(await suppliesAfter((id) => [hinted(id), push(id, { lieferant: LF_C }), handovers(id)[kind]!])).toEqual([
        A_UNTIL_MARCH,
        [LF_C, MAR, null],
      ]);
    }
  });

  test('a push keeps its own end, and the end that a handover gave it when it arrived', async () => {
    const expected = [A_UNTIL_MARCH, [LF_A, AUG, null]];
    const limited = (id: string) => [confirmed(id), push(id, { lieferant: null }, { until: AUG }), announced(id)];
    expect(await suppliesAfter(limited)).toEqual(expected);
    const planned = (id: string) => handover(id, '2026-04-01', { date: AUG });
    const broughtForward = (id: string) => [confirmed(id), planned(id), push(id, { lieferant: null }), announced(id)];
    expect(await suppliesAfter(broughtForward)).toEqual(expected);
  });

  test("a push that begins in the new NB's time does not count", async () => {
    const story = (id: string) => [hinted(id), push(id, { lieferant: LF_C }, { from: SEP }), announced(id)];
    expect(await suppliesAfter(story)).toEqual([[LF_A, JAN, null]]);
  });

  test("a push that begins in the old NB's time keeps its later Zeitscheiben too, whatever they name", async () => {
    const ids = m.freshIds();
    const { malo, melo } = ids;
    await send(confirmed(malo), ...meteredFromJanuary(ids));
    const zeitscheiben = [
      { from: MAR, marktlokation: { spannungsebene: 'HOCHSPANNUNG' } },
      { from: SEP, marktlokation: { lokationsbuendel: null } },
      { from: OCT, marktlokation: { lieferant: null } },
    ];
    const input = { vorgangsnummer: malo, lokationId: malo, nachrichtendatum: AFTER, zeitscheiben };
    expect(await hub().push(input, await hub().token(NB, 'NB'))).toMatchObject({ status: 'APPLIED' });
    await send(announced(malo));
    expect(await supplies(OPERATOR, malo)).toEqual([[LF_A, JAN, OCT]]);
    expect(await read(LF_A, melo, SEP, ['zaehler'])).toBeNull();
  });

  test('a supplier of a still earlier NB does not come back where the push yields', async () => {
    const id = m.freshIds().malo;
    const last = '9900000000035';
    await send(
      confirmed(id),
      handover(id, '2026-01-10', { date: '2026-02-01' }),
      push(id, { lieferant: null }, { by: NB_2 }),
      m.netzbetreiberwechsel({ sender: NB_2, recipient: MSB, sent: '2026-05-01', id, date: JUL, to: last }),
      m.maloDaten({ sender: last, recipient: LF_B, sent: '2026-08-25', id, timeline: [[SEP, {}]] }),
    );
    expect(await supplies(OPERATOR, id)).toEqual([A_UNTIL_MARCH, [LF_B, SEP, null]]);
    expect(await read(LF_A, id, OCT, ['netzbetreiber'])).toBeNull();
  });

  test("pushed values stay in force until the new NB's own, which the old NB neither reads nor changes", async () => {
    const id = m.freshIds().malo;
    const technik = { spannungsebene: 'HOCHSPANNUNG', messstellenbetreiber: MSB_2 };
    await send(hinted(id), push(id, technik), announced(id));
    expect(await read(MSB, id, AUG, ['spannungsebene'])).toBeNull();
    await send(
      push(id, { spannungsebene: 'MITTELSPANNUNG' }, { by: NB_2, from: SEP, asOf: '2026-07-10' }),
      m.beendigungMsb({ ...successorTo(MSB_2), id, date: OCT }),
    );
    const [late] = await submit(push(id, { spannungsebene: 'NIEDERSPANNUNG' }));
    expect([late!.status, ...codesOf(late!)]).toEqual(['APPLIED']);
    expect(await history(OPERATOR, id, Object.keys(technik), { from: MAR })).toEqual([
      [MAR, JUL, 'NIEDERSPANNUNG', MSB_2],
      [JUL, SEP, 'HOCHSPANNUNG', MSB_2],
      [SEP, OCT, 'MITTELSPANNUNG', MSB_2],
      [OCT, null, 'MITTELSPANNUNG', null],
    ]);
    expect(await read(NB, id, AUG, ['spannungsebene'])).toBeNull();
  });

  test('a MaLo that a push has taken out of its bundle stays out', async () => {
    const ids = m.freshIds();
    const { malo, melo } = ids;
    await send(confirmed(malo), ...meteredFromJanuary(ids));
    await send(
      { id: malo, from: MAR, asOf: AFTER, values: { marktlokation: { lokationsbuendel: null } } },
      announced(malo),
    );
    expect(await read(LF_A, melo, AUG, ['zaehler'])).toBeNull();
  });
});

describe('what waits for one NB while another claims the object', () => {
  const sent = '2025-12-02';
  const KUNDE = ['kundeDesLieferanten'];
  const customer = (id: string, nachname: string, recipient = NB, from = JAN) => ({
    sender: LF_A,
    recipient,
    sent,
    id,
    timeline: [[from, { kunde: person(nachname) }]] as const,
  });
  const claim = (sender: string, id: string, melo?: string) =>
    m.bestaetigung({ sender, recipient: LF_A, sent: '2025-12-01', id, melo, date: JAN });

  test("the other reads neither a supplier's customer nor an MSB's meter, nor their copies for third parties", () =>
    inAnyOrder(({ malo, melo }) => {
      const meter = { sender: MSB, sent, id: melo, timeline: [[JAN, { geraetenummer: '1GEHEIM' }]] as const };
      return {
        inputs: [
          m.kundenDaten(customer(malo, 'Geheim')),
          m.kundenDatenAnMsb(customer(malo, 'Geheim', MSB)),
          m.zaehlerAnNb({ ...meter, recipient: NB }),
          m.zaehlerAnLf({ ...meter, recipient: LF_A }),
          claim(NB_2, malo, melo),
          m.meloDaten({ sender: NB_2, recipient: LF_A, sent, id: melo, timeline: [[JAN, {}]] }),
        ],
        async check() {
          expect(await read(NB_2, malo, AUG, ['lieferant', ...KUNDE])).toEqual([LF_A, null]);
          expect(await read(NB_2, melo, AUG, ['messstellenbetreiber', 'zaehler'])).toEqual([MSB, null]);
        },
      };
    }));

  test('the other gets no event of it, and it counts once the operator has put the claim right', async () => {
    const id = m.freshIds().malo;
    const start = await cursor(NB_2);
    const receipts = await submit(
      m.kundenDaten(customer(id, 'Geheim')),
      claim(NB_2, id),
      m.kundenDaten(customer(id, 'Geheim')),
    );
    expect(receipts.map((receipt) => [receipt.status, ...codesOf(receipt)])).toEqual([
      ['HELD', 'NOT_RESPONSIBLE'],
      ['APPLIED'],
      ['HELD', 'OTHER_NETZBETREIBER'],
    ]);
    const told = (await events(NB_2, id, start)).flatMap(({ stammdaten }) => stammdaten);
    expect(told).toContain('lieferant');
    expect(told).not.toContain('kundeDesLieferanten');

    await send(
      m.kundenDaten({ ...customer(id, 'Irrtum', NB_2), sent: '2025-12-03' }),
      { id, by: OPERATOR, sender: NB, from: JAN, values: { marktlokation: { netzbetreiber: NB } } },
      claim(NB, id),
    );
    expect(await read(NB, id, AUG, KUNDE)).toEqual(['Geheim']);
  });

  test.each(['messstellenbetreiber', 'lieferant'])(
    'the other does not get in by naming itself as %s and handing over',
    async (path) => {
      const id = m.freshIds().malo;
      await submit(m.kundenDaten(customer(id, 'Geheim')));
      await send(
        claim(NB_2, id),
        { id, by: NB_2, from: JUL, values: { marktlokation: { [path]: NB_2 } } },
        { id, by: NB_2, from: '2087-01-01', values: { marktlokation: { netzbetreiber: NB } } },
      );
      expect(await read(NB, id, '2087-02-01', [path])).toEqual([NB_2]);
      expect(await read(NB_2, id, AUG, [path, ...KUNDE])).toEqual([NB_2, null]);
      expect(await read(NB_2, id, '2087-02-01', KUNDE)).toBeNull();
    },
  );

  test('it passes on by a handover, and never back', async () => {
    const id = m.freshIds().malo;
    await send(claim(NB, id), m.kundenDaten(customer(id, 'Alt')), handover(id, '2026-05-01'));
    expect(await read(NB_2, id, AUG, KUNDE)).toEqual(['Alt']);
    const [receipt] = await submit(m.kundenDaten({ ...customer(id, 'Neu', NB_2), sent: AUG }));
    expect([receipt!.status, ...codesOf(receipt!)]).toEqual(['APPLIED', 'OTHER_NETZBETREIBER']);
    expect(await history(LF_A, id, KUNDE)).toEqual([
      [JAN, JUL, 'Alt'],
      [JUL, null, 'Neu'],
    ]);
  });

  test('it passes on by a handover in any order of arrival, also where the new NB is the first to speak', () =>
    inAnyOrder(({ malo: id }) => ({
      inputs: [
        claim(NB, id),
        m.kundenDaten(customer(id, 'Alt')),
        handover(id, '2026-05-01'),
        m.maloDaten({ sender: NB_2, recipient: LF_A, sent: AUG, id, timeline: [[JUL, {}]] }),
      ],
      check: async () => expect(await read(NB_2, id, AUG, KUNDE)).toEqual(['Alt']),
    })));

  test('the other does not inherit it by lending the object to the recipient for a while', async () => {
    const id = m.freshIds().malo;
    await send(m.kundenDaten(customer(id, 'Geheim')), claim(NB_2, id), {
      id,
      by: NB_2,
      from: JUL,
      until: AUG,
      asOf: BEFORE,
      values: { marktlokation: { netzbetreiber: NB } },
    });
    expect(await history(OPERATOR, id, ['netzbetreiber', ...KUNDE])).toEqual([
      [JAN, JUL, NB_2, null],
      [JUL, AUG, NB, 'Geheim'],
      [AUG, null, NB_2, null],
    ]);
  });

  test("the other's consent to a request that was sent to the first assigns nobody", async () => {
    const id = m.freshIds().malo;
    await send(claim(NB_2, id));
    const request = m.abmeldung({ sender: LF_A, recipient: NB, sent: BEFORE, id, date: JUL });
    await send(request, m.zustimmung({ ...request, recipient: NB_2 }, { sent: BEFORE }));
    expect(await supplies(NB_2, id)).toEqual([[LF_A, JAN, null]]);
  });

  test('a dry run is the same with and without held statements of others', async () => {
    const [empty, toNb, toMsb] = [m.freshIds().malo, m.freshIds().malo, m.freshIds().malo];
    await send(m.kundenDaten(customer(toNb, 'Geheim')), m.kundenDatenAnMsb(customer(toMsb, 'Geheim', MSB)));
    async function preview(nb: string, id: string, token?: string) {
      const { receipts } = await hub().edifact(m.edifact(claim(nb, id)), token, { dryRun: true });
      return receipts[0].changes.find((change: any) => change.lokationId === id).stammdaten;
    }
    const token = await hub().token(NB_2, 'NB');
    const plain = await preview(NB_2, empty, token);
    expect(await preview(NB_2, toNb, token)).toEqual(plain);
    expect(await preview(NB_2, toMsb, token)).toEqual(plain);
    expect(await preview(NB, toNb, await hub().token(NB, 'NB'))).toContain('kundeDesLieferanten');
    expect(await preview(NB, toMsb)).toContain('kundeDesLieferanten');
  });
});

describe("a statement that names another NB's object", () => {
  const header = nbTo(LF_A, '2025-12-05');
  const structure = ({ malo, melo }: Ids) => m.standardStruktur({ malo, melo });
  const bundle = (ids: Ids) => ({ ...header, timeline: [[JAN, { strukturen: [structure(ids)] }]] as const });
  const pushedBundle = (ids: Ids): Push => {
    const { code, positionen } = structure(ids);
    const strukturen = [{ code, positionen: positionen.map(({ id, objektcode }) => ({ lokationId: id, objektcode })) }];
    return { id: ids.malo, from: JAN, values: { marktlokation: { lokationsbuendel: { strukturen } } } };
  };
  const toMsb = (ids: Ids) => m.buendelAnMsb({ ...bundle(ids), recipient: MSB });
  const reference = ({ tr, sr }: Ids) =>
    m.trDaten({ ...header, id: tr, timeline: [[JAN, { art: 'PV', kw: '5', sr }]] });
  const pushedReference = ({ tr, sr }: Ids): Push => ({
    id: tr,
    from: JAN,
    values: { technischeRessource: { steuerbareRessource: sr } },
  });

  test.for<[string, 'melo' | 'sr', (ids: Ids) => Input, string, string, string]>([
    ['55175', 'melo', (ids) => m.buendelAnLf(bundle(ids)), 'HELD', 'APPLIED', 'NOT_RESPONSIBLE'],
    ['55173', 'melo', toMsb, 'HELD', 'APPLIED', 'NOT_RESPONSIBLE'],
    ['a pushed bundle', 'melo', pushedBundle, 'REJECTED', 'REJECTED', 'NOT_RESPONSIBLE'],
    ['a reference', 'sr', reference, 'HELD', 'APPLIED', 'INVALID_REFERENCE'],
    ['a pushed reference', 'sr', pushedReference, 'REJECTED', 'REJECTED', 'INVALID_REFERENCE'],
  ])('%s is told which object, and not whose it is', async ([, kind, input, whenNew, whenOwn, code]) => {
    const ids = m.freshIds();
    const [foreign, own] = kind === 'melo' ? [ids.melo, ids.malo] : [ids.sr, ids.tr];
    const ofOther = { ...header, sender: NB_2, id: foreign, timeline: [[JAN, {}]] as const };
    await send(kind === 'melo' ? m.meloDaten(ofOther) : m.srDaten(ofOther));
    const [first, , second] = await submit(
      input(ids),
      kind === 'melo'
        ? { id: own, from: JAN, asOf: '2025-12-01', values: { marktlokation: { energierichtung: 'VERBRAUCH' } } }
        : m.trDaten({ ...nbTo(LF_A, '2025-12-01'), id: own, timeline: [[JAN, { art: 'PV', kw: '5' }]] }),
      input(ids),
    );
    expect([first!, second!].map((receipt) => [receipt.status, ...codesOf(receipt)])).toEqual([
      [whenNew, 'NOT_RESPONSIBLE'],
      [whenOwn, code],
    ]);
    for (const { problems } of [first!, second!]) {
      expect(problems[0]!.message).toContain(`${NB} is not the NB of ${foreign} at 2026-01-01.`);
      expect(problems[0]!.message).not.toContain(NB_2);
    }
  });
});
