// A switch meets another process at its MaLo: a move, a cancellation, a Stilllegung or a handover.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { decide, dueAtOf } from '../../src/features/ebd/decide.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { AWKWARD, household, KUNDE } from '../distribution/stammdaten.js';
import { declareComplete } from '../mabis/register.js';
import * as m from '../support/messages/index.js';
import { BK_B, edifact, LF_A, LF_B, LF_C, NB, NB_2 } from '../support/messages/index.js';
import { BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';
import { dtm, KEINE_DATEN, type Vorgang } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { ahbIfPresent } from './ahb-if-present.js';
import {
  anmeldungErzeugend,
  GENERATING,
  OHNE_VERGUETUNG,
  kuendigung,
  neuanlage,
  ofNb,
  reply,
  site,
  VACANT,
} from './requests.js';

const [SINCE, START, PAST] = [day(-200), day(60), day(-4)];
let hub: TestHub;
let asNb: string;
beforeAll(async () => {
  hub = await startTestHub({ ahb: ahbIfPresent('warn'), sendFor: [NB, LF_A], clearing: { answers: [] } });
  for (const lieferant of [LF_B, LF_C]) {
    const grant = { sender: BKV, recipient: NB, sent: '2025-07-01T10:00', lieferant, date: '2025-08-01' };
    await hub.edifact(edifact(zuordnungsermaechtigung({ ...grant, bilanzkreis: BK_B })));
  }
  await declareComplete(hub, NB);
  asNb = await hub.token(NB, 'NB');
  const naming = 'mutation ($areas: [GrundversorgerAreaInput!]!) { setGrundversorger(areas: $areas) { lieferant } }';
  await hub.query(naming, { areas: [{ lieferant: LF_C, bilanzkreis: BK_B, from: SINCE }] }, asNb);
});
afterAll(() => hub.close());

const ANSWER = `mutation ($request: RequestInput!, $answers: [EbdAnswerInput!], $details: AnswerDetailsInput) {
  answerRequest(request: $request, answers: $answers, details: $details) {
    status code sent { pruefidentifikator vorgangsnummer recipient { id } } } }`;
async function answer({ sender, nr }: Pick<Vorgang, 'sender' | 'nr'>, more = {}) {
  const variables = { request: { sender, vorgangsnummer: nr }, details: { keepBillingData: true }, ...more };
  const { data, errors } = await hub.graphql(ANSWER, variables);
  return (data as any)?.answerRequest ?? { error: errors![0]!.message };
}
async function receive(...vorgaenge: Vorgang[]) {
  const { receipts } = await hub.edifact(edifact(...vorgaenge));
  expect(receipts.filter(({ status }) => status === 'REJECTED')).toEqual([]);
}
const toNb = (sender: string, id: string, date: string) => ({ sender, recipient: NB, sent: m.localTime(), id, date });
const anmeldung = (id: string, more = {}) => m.anmeldung({ ...toNb(LF_B, id, START), bilanzkreis: BK_B, ...more });
/** The old supplier is asked and agrees, `between` happens, and the NB answers. */
async function switched(request: Vorgang, between = async () => {}, date = START, more = {}) {
  await receive(request);
  const asked = await answer(request, more);
  const inquiry = asked.sent?.find((one: any) => one.pruefidentifikator === '55010');
  if (!inquiry) return asked;
  await between();
  const of = { sender: NB, recipient: inquiry.recipient.id, sent: m.localTime(), nr: inquiry.vorgangsnummer };
  await receive(reply(of, '55011', 'A36:E_0624', date));
  return answer(request);
}
async function occupied() {
  const { said, ...ids } = household(SINCE);
  const tenant = {
    kundeDesNetzbetreibers: AWKWARD,
    korrespondenzanschriftKundeDesNetzbetreibers: KUNDE.korrespondenzanschriftKundeDesLieferanten,
  };
  said[4]!.values = { ...said[4]!.values, ...tenant, anschlussnehmer: undefined };
  await pushAll(hub, said, { alreadyCommunicated: true });
  return ids;
}
async function post(recipient: string, ...ids: string[]) {
  const all = (await outboxOf(hub, { recipient })).map((one) => one.edifact);
  return all.filter((text) => ids.some((id) => text.includes(id))).join('');
}
const read = async (id: string, at: string, fields: string, as?: any) =>
  (await hub.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`, {}, as)).marktlokation;
async function announce(lokationId: string, from: string) {
  const mutation =
    'mutation ($input: AnnounceGrundversorgungInput!) { gap: announceGrundversorgung(input: $input) { vorgangsnummer } }';
  return (await hub.query(mutation, { input: { lokationId, from } }, asNb)).gap.vorgangsnummer as string;
}
const ofNbTo = (recipient: string, id: string, date: string, ago: number) => ({
  sender: NB,
  recipient,
  sent: `${day(-ago)}T10:00`,
  id,
  date,
});
/** A household whose history is told by dated messages. */
async function occupiedLongAgo() {
  const { said, ...ids } = household(SINCE);
  for (const { sender, id, field, from, values } of said) {
    const input = {
      sender,
      lokationId: id,
      vorgangsnummer: `R${id.slice(-20)}${sender.slice(-4)}`,
      alreadyCommunicated: true,
    };
    const { status } = await hub.push({ ...input, nachrichtendatum: SINCE, zeitscheiben: [{ from, [field]: values }] });
    expect(status).toBe('APPLIED');
  }
  return ids;
}

const questionOf = async ({ sender, nr }: Vorgang) => {
  const query = 'query ($request: RequestInput!) { entscheidung(request: $request) { question { ebd step reason } } }';
  return (await hub.query(query, { request: { sender, vorgangsnummer: nr } })).entscheidung.question;
};

describe('a switch does not get the former tenant', () => {
  const tenantFor = async (marktpartner: string, { malo, melo }: { malo: string; melo: string }) => [
    (await read(malo, START, 'kundeDesNetzbetreibers { nachname }', { marktpartner })).kundeDesNetzbetreibers,
    (await post(marktpartner, malo, melo)).includes('Neill'),
  ];

  test('where it replaces a move-in on its day', async () => {
    const ids = await occupied();
    expect(await switched(anmeldung(ids.malo, { reason: 'E01' }))).toMatchObject({ code: 'A51' });
    expect(await switched(anmeldung(ids.malo, { sender: LF_C }))).toMatchObject({ code: 'A51' });
    expect(await tenantFor(LF_C, ids)).toEqual([null, false]);
  });

  test('where it follows a move-out', async () => {
    const ids = await occupied();
    const out = m.abmeldung(toNb(LF_A, ids.malo, day(50)));
    await receive(out);
    expect(await answer(out)).toMatchObject({ code: 'A11' });
    expect(await switched(anmeldung(ids.malo))).toMatchObject({ code: 'A51' });
    expect(await tenantFor(LF_B, ids)).toEqual([null, false]);
  });

  test('where only a 55616 assigns it after a move-out, and "Keine Daten" splits its supply', async () => {
    const ids = await occupied();
    const out = m.abmeldung(toNb(LF_A, ids.malo, day(30)));
    await receive(out, m.zustimmung(out, { sent: out.sent }));
    const timeline = [
      [day(40), {}],
      [day(50), KEINE_DATEN],
      [START, {}],
    ] as const;
    await receive(m.maloDaten({ sender: NB, recipient: LF_B, sent: m.localTime(), id: ids.malo, timeline }));
    expect(await read(ids.malo, START, 'lieferant { id }')).toEqual({ lieferant: { id: LF_B } });
    expect(await tenantFor(LF_B, ids)).toEqual([null, false]);
  });

  test('at a MaLo that rests in the Kundenanlage of a move-in', async () => {
    const [whole, ids] = [await occupied(), await occupied()];
    await pushAll(hub, [ofNb(ids.malo, 'marktlokation', { kundenanlage: whole.malo }, day(-100))]);
    expect(await switched(anmeldung(whole.malo, { reason: 'E01' }))).toMatchObject({ code: 'A51' });
    expect(await tenantFor(LF_B, ids)).toEqual([null, false]);
  });

  test('where the next NB confirms a move-in for a day before its own time', async () => {
    const ids = await occupied();
    await pushAll(hub, [ofNb(ids.malo, 'marktlokation', { netzbetreiber: NB_2 }, START)]);
    const toB = { ...ofNbTo(LF_B, ids.malo, day(50), 0), sent: m.localTime(), melo: ids.melo };
    await receive(m.bestaetigung({ ...toB, sender: NB_2, reason: 'E01' }));
    expect(await read(ids.malo, START, 'lieferant { id }')).toEqual({ lieferant: { id: LF_B } });
    expect(await tenantFor(LF_B, ids)).toEqual([null, false]);
  });
});

describe('the reason of a 55013', () => {
  const toldAt = async (malo: string) => {
    await announce(malo, PAST);
    return (await post(LF_C, malo)).match(/STS\+7[^']*|NAD\+Z65/g);
  };
  const cancelled = async (malo: string, reason: string) => {
    const request = m.abmeldung({ ...toNb(LF_B, malo, PAST), sent: `${day(-15)}T10:00`, reason });
    await receive(request, m.zustimmung(request, { sent: request.sent }));
  };
  const [MOVE, STAYS] = [['STS+7++Z36+ZW7'], ['STS+7++ZT7+ZW7', 'NAD+Z65']];

  test('is a move after a cancelled move-in, whatever notice the former tenant had given', async () => {
    const { malo, melo } = await occupiedLongAgo();
    const notice = m.abmeldung({ ...toNb(LF_A, malo, PAST), sent: `${day(-30)}T10:00`, reason: 'ZT5' });
    await receive(notice, m.zustimmung(notice, { sent: notice.sent }));
    await receive(m.bestaetigung({ ...ofNbTo(LF_B, malo, PAST, 20), melo, reason: 'E01' }));
    await cancelled(malo, 'ZH2');
    expect(await toldAt(malo)).toEqual(MOVE);
  });

  test.each([
    ['ZH2', STAYS],
    ['ZG9', MOVE],
  ])('follows the %s for which a switch was cancelled', async (reason, told) => {
    const { malo, melo } = await occupiedLongAgo();
    await receive(
      m.bestaetigung({ ...ofNbTo(LF_B, malo, PAST, 20), melo }),
      m.beendigung(ofNbTo(LF_A, malo, PAST, 20)),
    );
    await cancelled(malo, reason);
    expect(await toldAt(malo)).toEqual(told);
  });

  test.each([
    ['E03', STAYS],
    ['E01', MOVE],
  ])('follows the %s for which the supply before it was limited', async (why, told) => {
    const { malo, melo } = await occupiedLongAgo();
    const request = m.anmeldung({ ...toNb(LF_B, malo, day(-20)), sent: `${day(-30)}T10:00`, until: PAST });
    const limited = m.bestaetigung({ ...ofNbTo(LF_B, malo, day(-20), 30), melo, until: PAST, answers: request.nr });
    for (const one of [request, limited])
      one.segments = one.segments.map((text) => text.replace(/^(STS\+7.*)\+E01$/, `$1+${why}`));
    await receive(request, limited, m.beendigung(ofNbTo(LF_A, malo, day(-20), 30)));
    expect(await toldAt(malo)).toEqual(told);
  });
});

describe('an Anmeldung', () => {
  test.each([
    ['before', day(30)],
    ['after', day(90)],
  ])('goes to a person where the MaLo is shut down %s its start while the old supplier is asked', async (_, from) => {
    const { malo } = await occupied();
    const request = anmeldung(malo);
    await switched(
      request,
      async () => void (await pushAll(hub, [ofNb(malo, 'marktlokation', { status: 'STILLGELEGT' }, from)])),
    );
    expect(await questionOf(request)).toEqual({ ebd: 'E_0623', step: '60', reason: expect.stringContaining(from) });
  });

  test.each([
    ['', false],
    [', also after a second inquiry', true],
  ])('goes to a person where its Zuordnungsermächtigung is revoked after the inquiry%s', async (_, asksAgain) => {
    const { malo } = await occupied();
    const lieferant = asksAgain ? LF_B : LF_C;
    const grant = { sender: BKV, recipient: NB, lieferant, bilanzkreis: m.BK_A };
    await receive(zuordnungsermaechtigung({ ...grant, sent: '2025-07-01T10:00', date: '2025-08-01' }));
    const request = anmeldung(malo, { sender: lieferant, bilanzkreis: m.BK_A });
    const { sent } = await switched(request, async () => {
      const date = `${START.slice(0, 8)}01`;
      await receive(zuordnungsermaechtigung({ ...grant, sent: m.localTime(), date, ends: true }));
      if (asksAgain) await receive(m.bestaetigung({ ...ofNbTo(LF_C, malo, day(30), 0), sent: m.localTime() }));
    });
    if (asksAgain) {
      const inquiry = { sender: NB, recipient: LF_C, sent: m.localTime(), nr: sent.at(-1).vorgangsnummer };
      await receive(reply(inquiry, '55011', 'A36:E_0624', START));
    }
    const reason = expect.stringContaining('Zuordnungsermächtigung');
    expect(await questionOf(request)).toEqual({ ebd: 'E_0623', step: '60', reason });
  });

  test('for a ruhende MaLo is put once to the supplier of its Kundenanlage', async () => {
    const [whole, { malo }] = [await occupied(), await occupied()];
    await pushAll(hub, [ofNb(malo, 'marktlokation', { kundenanlage: whole.malo }, day(-100))]);
    const request = anmeldung(malo);
    await receive(request);
    await answer(request);
    const { status, sent } = await answer(request);
    expect([status, sent.map((one: any) => one.pruefidentifikator)]).toEqual(['WAITING', ['55036', '55010']]);
  });

  test('is put once to a supplier that has come in since the inquiry', async () => {
    const { malo } = await occupied();
    const request = anmeldung(malo);
    const other = () => receive(m.bestaetigung({ ...ofNbTo(LF_C, malo, day(30), 0), sent: m.localTime() }));
    await switched(request, other);
    const { status, sent } = await answer(request);
    const toOther = sent.filter((one: any) => one.recipient.id === LF_C).map((one: any) => one.pruefidentifikator);
    expect([status, toOther]).toEqual(['WAITING', ['55010']]);
  });
});

describe('at a handover', () => {
  const handover = (malo: string, netzbetreiber = NB_2) => ofNb(malo, 'marktlokation', { netzbetreiber }, day(90));
  const supplyOf = (malo: string) => read(malo, day(100), 'lieferant { id } bilanzkreis');

  test('an Anmeldung that ends after it is confirmed, and keeps its Bilanzkreis', async () => {
    const { malo } = await occupied();
    await pushAll(hub, [handover(malo)]);
    expect(await switched(anmeldung(malo, { until: day(120) }))).toMatchObject({ code: 'A51' });
    expect(await supplyOf(malo)).toEqual({ lieferant: { id: LF_B }, bilanzkreis: BK_B });
  });

  test('a Grundversorger keeps its Bilanzkreis, also when the handover is withdrawn', async () => {
    const { malo } = await occupied();
    await pushAll(hub, [ofNb(malo, 'marktlokation', { lieferant: null }, PAST), handover(malo)]);
    const nr = await announce(malo, PAST);
    await receive(reply({ sender: NB, recipient: LF_C, nr, sent: m.localTime() }, '55014', 'A09:E_0615'));
    // The list lets the hub take over what the 55014 says.
    await hub.query('{ supplierGaps { nodes { status } } }');
    const expected = { lieferant: { id: LF_C }, bilanzkreis: BK_B };
    expect(await supplyOf(malo)).toEqual(expected);
    await pushAll(hub, [handover(malo, NB)]);
    expect(await supplyOf(malo)).toEqual(expected);
  });
});

describe('a Lieferende', () => {
  test.each(['ZG9', 'ZH1'])(
    'that cancels for %s goes to a person where no supply starts on its day',
    async (reason) => {
      const { malo } = await occupied();
      const request = m.abmeldung({ ...toNb(LF_A, malo, START), reason });
      await receive(request);
      expect(await questionOf(request)).toMatchObject({ step: '140', reason: expect.stringContaining('No supply of') });
    },
  );

  test('that cancels a supply goes to a person where that has changed the Veräußerungsform', async () => {
    const { malo, said } = site(GENERATING);
    await pushAll(hub, said);
    const first = `${day(90).slice(0, 8)}01`;
    const request = anmeldungErzeugend({ ...toNb(LF_B, malo, first), fall: 1 }, { produkte: [OHNE_VERGUETUNG] });
    const answers = [{ ebd: 'E_0622', step: '260', answer: true, overrule: true }];
    expect(await switched(request, undefined, first, { answers })).toMatchObject({ code: 'A58' });
    const cancellation = m.abmeldung({ ...toNb(LF_B, malo, first), kind: 'erzeugend', reason: 'ZH2' });
    await receive(cancellation);
    expect(await questionOf(cancellation)).toMatchObject({
      step: '620',
      reason: expect.stringContaining('MARKTPRAEMIE'),
    });
  });

  test('is not refused for a consent to a switch that was then withdrawn', async () => {
    const { malo } = await occupied();
    const request = anmeldung(malo);
    const stornierung = m.stornierung(request, m.localTime());
    await receive(request);
    const nr = (await answer(request)).sent[1].vorgangsnummer;
    await receive(
      reply({ sender: NB, recipient: LF_A, sent: m.localTime(), nr }, '55011', 'A36:E_0624', START),
      stornierung,
    );
    expect(await answer(stornierung)).toMatchObject({ code: 'E15' });
    const shut = m.abmeldungDurchNb({ ...ofNbTo(LF_A, malo, START, 0), sent: m.localTime(), reason: 'Z33' });
    await receive(shut);
    expect((await answer(shut, { answers: [{ ebd: 'E_0609', step: '60', answer: false }] })).code).toBe('A10');
  });
});

// GPKE Teil 2, 1.2.1: the old supplier must start the Lieferende as it confirms.
describe('a confirmed Kündigung', () => {
  async function abmeldungenAfter(id: string, date: string, details: object = { sendAbmeldung: true }, more = {}) {
    const request = kuendigung({ sender: LF_B, recipient: LF_A, sent: m.localTime(), id, date, ...more });
    await receive(request);
    const answers = [
      { ebd: 'E_0614', step: '70', answer: true },
      { ebd: 'E_0614', step: '90', answer: false },
      { ebd: 'E_0614', step: '580', answer: true },
      { ebd: 'E_0614', step: '600', answer: false },
    ];
    const { sent } = await answer(request, { answers, details: { vorjahresverbrauch: 3000, ...details } });
    expect(sent[0].pruefidentifikator).toBe('55017');
    return sent.slice(1).map(({ vorgangsnummer }: any) => ({ sender: LF_A, nr: vorgangsnummer }));
  }

  test('goes with one Abmeldung, where that is asked for', async () => {
    const { malo } = await occupied();
    expect(await abmeldungenAfter(malo, day(70), {})).toEqual([]);
    const [abmeldung, ...more] = await abmeldungenAfter(malo, START);
    expect(more).toEqual([]);
    expect(await post(NB, abmeldung.nr)).toContain(`${dtm('93', START)}'STS+7++ZT5+ZW4'LOC+Z16+${malo}'RFF+Z13:55004`);
    expect(await abmeldungenAfter(malo, START)).toEqual([]);
  });

  test('for too early a day ends the supply on the first one that the NB must accept', async () => {
    const { malo } = await occupied();
    const [abmeldung] = await abmeldungenAfter(malo, day(1));
    expect(await answer(abmeldung)).toMatchObject({ code: 'A11' });
    expect(await read(malo, day(1), 'lieferant { id }')).toEqual({ lieferant: { id: LF_A } });
    expect(await read(malo, day(8), 'lieferant { id }')).toEqual({ lieferant: null });
  });

  // E_0607, steps 500 and 520. The 20th of the month of day 70 lies ahead by over a month.
  const MID_MONTH = `${day(70).slice(0, 8)}20`;
  const NEXT_FIRST = `${m.addDays(MID_MONTH, 15).slice(0, 8)}01`;

  test.each([
    ['a generating MaLo', 'erzeugend', 'ZW3', 'Z16'],
    ['a generating MaLo that it calls consuming', undefined, 'ZW3', 'Z16'],
    ['a Tranche', 'tranche', 'ZW5', 'Z21'],
  ])('of %s ends the supply on the next first of a month', async (_, kind, ergaenzung, loc) => {
    const isTranche = kind === 'tranche';
    const { malo, tranche, said } = site({ ...GENERATING, ...(isTranche && VACANT) });
    const share = { marktlokation: malo, lieferant: LF_A, tranchenbasis: 'PROZENTUAL', tranchengroesse: '40' };
    await pushAll(hub, isTranche ? [...said, ofNb(tranche, 'tranche', share)] : said);
    const id = isTranche ? tranche : malo;
    const [abmeldung] = await abmeldungenAfter(id, MID_MONTH, undefined, { kind });
    expect(await post(NB, abmeldung.nr)).toContain(
      `${dtm('93', NEXT_FIRST)}'STS+7++ZT5+${ergaenzung}'LOC+${loc}+${id}`,
    );
    expect(await answer(abmeldung)).toMatchObject({ code: 'A27' });
  });

  test('of a ruhende MaLo ends its supply, and not that of the Kundenanlage', async () => {
    const [whole, { malo }] = [await occupied(), await occupied()];
    await pushAll(hub, [ofNb(malo, 'marktlokation', { kundenanlage: whole.malo }, day(-100))]);
    const [abmeldung] = await abmeldungenAfter(malo, START);
    expect(await answer(abmeldung)).toMatchObject({ code: 'A11' });
    expect(await read(malo, START, 'lieferant { id }')).toEqual({ lieferant: null });
    expect(await read(whole.malo, START, 'lieferant { id }')).toEqual({ lieferant: { id: LF_A } });
  });

  test.each([
    ['cancels it', START, 'ZH2', START],
    ['ends it, if it is too late to cancel', day(1), 'ZT5', day(8)],
  ])('for the first day of a supply %s', async (_, date, reason, free) => {
    const { malo, melo, said } = site(VACANT);
    await pushAll(hub, said);
    await receive(m.bestaetigung({ ...ofNbTo(LF_A, malo, date, 10), melo }));
    const [abmeldung] = await abmeldungenAfter(malo, date);
    expect(await post(NB, abmeldung.nr)).toContain(`STS+7++${reason}+ZW4`);
    expect(await abmeldungenAfter(malo, date)).toEqual([]);
    expect(await answer(abmeldung)).toMatchObject({ code: 'A11' });
    expect(await read(malo, free, 'lieferant { id }')).toEqual({ lieferant: null });
  });
});

describe('a Neuanlage', () => {
  const ofB = { sender: LF_B, recipient: NB, date: START };

  // GPKE Teil 2, 2.2.2, step 2.
  test('starts on the day on which its MaLo goes into operation', async () => {
    const { malo, said } = site(VACANT, day(50));
    await pushAll(hub, said);
    const request = neuanlage({ ...ofB, sent: m.localTime(), leads: [`LOC+Z16+${malo}`] });
    await receive(request);
    expect(await answer(request)).toMatchObject({ code: 'A09' });
    expect(await read(malo, day(50), 'lieferant { id } bilanzkreis kundeDesLieferanten { nachname }')).toEqual({
      lieferant: { id: LF_B },
      bilanzkreis: BK_B,
      kundeDesLieferanten: { nachname: m.CUSTOMER.nachname },
    });
  });

  test.each([
    ['too soon for a Vorlauffrist', day(1), undefined, { code: 'A09' }],
    ['before a handover that precedes the requested day', day(50), day(55), { code: 'A09' }],
    ['after the requested end', day(80), undefined, { error: expect.stringContaining('before it starts') }],
  ])('is judged by its real start where the MaLo begins %s', async (_, first, handover, outcome) => {
    const { malo, said } = site(VACANT, first);
    await pushAll(hub, handover ? [...said, ofNb(malo, 'marktlokation', { netzbetreiber: NB_2 }, handover)] : said);
    const request = neuanlage({ ...ofB, sent: m.localTime(), leads: [`LOC+Z16+${malo}`] });
    request.segments = request.segments.flatMap((text) =>
      text.startsWith('STS+7') ? [dtm('93', day(70))!, `${text}+E01`] : text,
    );
    await receive(request);
    expect(await answer(request)).toMatchObject(outcome);
  });

  test('is not found by a Gerätenummer under another postcode', async () => {
    const { melo, said } = site({ anschrift: { ...m.ADDRESS, land: 'DE' }, ...VACANT }, START);
    const meter = { ...ofNb(melo, 'messlokation', { zaehler: [{ geraetenummer: '4711' }] }, START), sender: m.MSB };
    await pushAll(hub, [...said, meter]);
    const [elsewhere, there] = ['99999', m.ADDRESS.postleitzahl].map((postleitzahl) => {
      const tail = ['SEQ+ZA4', 'CCI+++E13', 'CAV+Z30:::4711'];
      const request = neuanlage({ ...ofB, sent: m.localTime(), leads: [], tail });
      return { ...request, segments: [...request.segments, `NAD+Z60++++Weg::9+Stadt++${postleitzahl}+DE`] };
    });
    await receive(elsewhere!, there!);
    expect(await questionOf(elsewhere!)).toMatchObject({ ebd: 'E_0608', step: '30' });
    expect(await answer(there!)).toMatchObject({ code: 'A09' });
  });

  test('that is never found is refused an hour or more before its Frist ends', async () => {
    // From this Monday, the 60th and the 61st Werktag are neighbours.
    const request = neuanlage({ ...ofB, sent: '2026-06-08T10:00', leads: [`LOC+Z17+${m.freshIds().melo}`] });
    await receive(request);
    const details = { receivedAt: Date.parse('2026-06-08T10:00+02:00') };
    const input = { request: { sender: LF_B, vorgangsnummer: request.nr }, details };
    const due = dueAtOf(await decide(hub.hub, OPERATOR_CALLER, input))!;
    const statusAt = async (hours: number) =>
      (await decide(hub.hub, OPERATOR_CALLER, input, due + hours * 3_600_000)).status;
    expect([await statusAt(-6), await statusAt(-1)]).toEqual(['WAITING', 'DECIDED']);
  });
});
