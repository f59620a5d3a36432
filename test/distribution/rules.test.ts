import { expect, test } from 'vitest';
import type { Owed } from '../../src/features/distribution/plan/plan.js';
import { expectAhbConform } from '../support/ahb.js';
import {
  addDays,
  bestaetigung,
  bestaetigungErzeugend,
  bilanzierung,
  BK_A,
  BK_B,
  BK_C,
  edifact,
  epoch,
  freshIds,
  LF_A,
  LF_B,
  MSB,
  MSB_2,
  NB,
  NB_2,
  UENB,
} from '../support/messages/index.js';
import { describeWithShared } from '../support/shared.js';
import { nameOf, PaperHub, periodsOf, type Letter } from './paper-hub.js';
import { household, position, solarPark, supply, type Said } from './stammdaten.js';

const NOW = '2026-11-06T12:00';

/** Everyone knows the household since January. */
function known() {
  const home = household('2026-01-01');
  const hub = new PaperHub(NOW).push(home.said, { alreadyCommunicated: true });
  const said = (from: string, values: object, until?: string) => ({
    sender: NB,
    id: home.malo,
    field: 'marktlokation',
    from,
    until,
    values,
  });
  const change = (...args: Parameters<typeof said>) => hub.push([said(...args)]).distribute(NB);
  return { ...home, hub, said, change };
}

const one = (sent: readonly Letter[], name: string) => sent.find((letter) => nameOf(letter) === name)!;
const to = (sent: readonly Letter[], party: string) =>
  sent
    .filter(({ route }) => route.recipient === party)
    .map(({ route }) => route.use.pid)
    .sort();
const text = ({ bytes }: Letter) => bytes.toString('latin1');

test('a first load that is marked as communicated sends nothing', async () => {
  expect(await known().hub.distribute(NB, LF_A, MSB, MSB_2)).toEqual({ sent: [], unsent: [] });
});

test('a change goes to each Berechtigter in its own PID, with the whole data set, and only once', async () => {
  const { hub, change } = known();
  const { sent } = await change('2026-12-01', { spannungsebene: 'MITTELSPANNUNG' });
  expect(sent.map(nameOf).sort()).toEqual([`55613 ${UENB}`, `55616 ${LF_A}`, `55628 ${MSB}`, `55628 ${MSB_2}`]);
  expect(text(one(sent, `55616 ${LF_A}`))).toContain("NAD+DP++++Musterweg::1+Musterstadt++00001+DE'RFF+Z46:2'");
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

test('Abrechnungsdaten begin tomorrow, unless they are a correction', async () => {
  const { change } = known();
  const ahead = one((await change('2026-12-01', { bilanzkreis: BK_C })).sent, `55126 ${LF_A}`);
  expect([ahead.frame!.reason, periodsOf(ahead)]).toEqual([['ZX3'], ['Z49 2026-11-07 2026-12-01', 'Z49 2026-12-01']]);
  const back = one((await change('2026-11-06', { bilanzkreis: BK_C })).sent, `55126 ${LF_A}`);
  expect([back.frame!.reason, periodsOf(back)]).toEqual([['ZAN'], ['Z49 2026-11-06']]);
});

test("a new supplier gets the messages of §5.4.5 and the Abrechnungsdaten, and nothing of its predecessor's", async () => {
  const { sent, unsent } = await known().change('2026-12-01', supply(LF_B, BK_B));
  const all = ['55126', '55175', '55218', '55225', '55615', '55616', '55617', '55618', '55620'];
  expect([to(sent, LF_B), to(sent, LF_A), to(sent, UENB), unsent]).toEqual([all, all, ['55613'], []]);
  expect(periodsOf(one(sent, `55620 ${LF_A}`))).toEqual(['Z49 2026-11-07 2026-12-01', 'Z53 2026-12-01']);
  for (const letter of sent.filter(({ route }) => route.recipient === LF_B))
    expect(text(letter)).not.toMatch(new RegExp(`${LF_A}|${BK_A}`));
  for (const letter of sent.filter(({ route }) => route.recipient === LF_A))
    expect(text(letter)).not.toMatch(new RegExp(`${LF_B}|${BK_B}`));
});

test('so does the same supplier for a new tenant, although nothing has changed', async () => {
  const { hub, malo } = known();
  await hub.ingest(
    edifact(bestaetigung({ sender: NB, recipient: LF_A, sent: NOW, id: malo, date: '2026-12-01', reason: 'E01' })),
  );
  expect(to((await hub.distribute(NB)).sent, LF_A)).toEqual([
    '55126',
    '55175',
    '55218',
    '55615',
    '55616',
    '55617',
    '55618',
    '55620',
  ]);
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

test("a new confirmation for the supplier of a Tranche repeats the Tranche's Stammdaten", async () => {
  const { said, malo, tranche } = solarPark('2026-01-01', true);
  const hub = new PaperHub(NOW).push(said, { alreadyCommunicated: true });
  await hub.ingest(
    edifact(
      bestaetigungErzeugend({
        sender: NB,
        recipient: LF_B,
        sent: NOW,
        id: malo,
        date: '2026-12-01',
        tranche: { id: tranche, prozent: 100, exists: true },
      }),
    ),
  );
  expect(to((await hub.distribute(NB)).sent, LF_B)).toContain('55619');
});

// The table of the 55672 has the Jahresmenge and a Prognose on profiles only with ZW3, which a MaLo in Tranchen never has.
test.each([
  ['without Tranchen waits for it', false, ['MISSING_MUSS']],
  ['in Tranchen is held back for its Prognose alone', true, ['NOT_ALLOWED']],
])('the 55672 of a MaLo on a standard profile that has no Jahresmenge and is %s', async (_, inTranchen, codes) => {
  const { said, malo } = solarPark('2026-01-01', inTranchen);
  const hub = new PaperHub(NOW).push(said, { alreadyCommunicated: true });
  const standardprofil = { art: 'STANDARDEINSPEISEPROFIL', verfahren: 'SYNTHETISCH', code: 'E0' };
  const values = {
    aggregationsverantwortung: 'NB',
    prognosegrundlage: 'PROFILE',
    prognosedetails: ['SLP_SEP'],
    standardprofil,
  };
  hub.push([{ sender: NB, id: malo, field: 'marktlokation', from: '2026-12-01', values }]);
  const { sent, unsent } = await hub.distribute(NB);
  const owed = [...sent, ...unsent].filter(({ route }) => route.use.pid === '55672');
  expect(owed.map(({ problems }) => problems?.map(({ code }) => code))).toEqual([codes]);
});

test('a later push that is marked as communicated hides nothing that a new supplier is owed', async () => {
  const { hub, said } = known();
  hub.push([said('2026-12-01', supply(LF_B, BK_B))]);
  hub.push([said('2026-12-01', { verbrauchsaufteilung: '10' })], { alreadyCommunicated: true });
  expect(to((await hub.distribute(NB)).sent, LF_B)).toEqual(expect.arrayContaining(['55126', '55218', '55616']));
});

test('what real UTILMD has told is not told again', async () => {
  const { hub, malo } = known();
  await hub.ingest(
    edifact(
      bilanzierung({
        sender: NB,
        recipient: LF_A,
        sent: NOW,
        id: malo,
        timeline: [['2026-11-07', { bilanzkreis: BK_C }]],
      }),
    ),
  );
  const { sent } = await hub.distribute(NB);
  expect(to(sent, LF_A)).toEqual([]);
  expect(to(sent, UENB)).toContain('55613');
});

test('the ÜNB gets Abrechnungsdaten only for the time in which it aggregates and there is a supplier', async () => {
  const { change } = known();
  const paused = await change('2026-12-01', { aggregationsverantwortung: 'NB' }, '2027-02-01');
  expect(periodsOf(one(paused.sent, `55613 ${UENB}`))).toEqual([
    'Z49 2026-11-07 2026-12-01',
    'Z53 2026-12-01 2027-02-01',
    'Z49 2027-02-01',
  ]);
  expect(to((await change('2026-12-10', { bilanzkreis: BK_C }, '2026-12-20')).sent, UENB)).toEqual([]);
  const ended = await change('2027-03-01', { lieferant: null });
  expect(periodsOf(one(ended.sent, `55613 ${UENB}`)).slice(-2)).toEqual([
    'Z49 2027-02-01 2027-03-01',
    'Z53 2027-03-01',
  ]);
});

test('a missing Muss datum holds its Vorgang back until it is pushed', async () => {
  const { change } = known();
  const { sent, unsent } = await change('2026-12-01', { ...supply(LF_B, BK_B), bilanzkreis: null });
  expect(to(sent, LF_B)).not.toContain('55126');
  expect(unsent.find((owed) => nameOf(owed) === `55126 ${LF_B}`)!.problems).toEqual([
    {
      code: 'MISSING_MUSS',
      severity: 'ERROR',
      message: 'The AHB requires bilanzkreis, which is missing from 2026-12-01 on. Push it.',
    },
  ]);
  const mended = await change('2026-12-01', { bilanzkreis: BK_B });
  expect([mended.sent.map(nameOf).sort(), mended.unsent]).toEqual([[`55126 ${LF_B}`, `55613 ${UENB}`], []]);
});

test('so does a value in a form that the AHB forbids', async () => {
  const { unsent } = await known().change('2026-12-01', {
    netznutzungspositionen: [{ ...position('1-02-0-002'), gemeinderabatt: '10.5' }],
  });
  expect(unsent[0]!.problems).toMatchObject([
    {
      code: 'NOT_ALLOWED',
      message: expect.stringContaining('netznutzungspositionen[0].gemeinderabatt must be at most 10'),
    },
  ]);
});

const saying = (unsent: readonly Owed[]) =>
  unsent.flatMap((owed) => owed.problems!.map(({ message }) => `${nameOf(owed)}: ${message}`));

/** Everyone knows the MaLo with these values in place of its own. The result changes it from December. */
function knownWith(values: object, { said, malo }: { said: Said[]; malo: string } = household('2026-01-01')) {
  const isMalo = ({ sender, id }: Said) => sender === NB && id === malo;
  const load = said.map((own) => (isMalo(own) ? { ...own, values: { ...own.values, ...values } } : own));
  const hub = new PaperHub(NOW).push(load, { alreadyCommunicated: true });
  return (changed: object) => hub.push([{ ...said.find(isMalo)!, from: '2026-12-01', values: changed }]).distribute(NB);
}

const MENGE = { veranschlagteJahresmenge: { wert: '4200', einheit: 'KWH' } };

test('a Jahresmenge has no place beside a Prognose on Werte', async () => {
  expect(await knownWith({ prognosegrundlage: 'WERTE' })(MENGE)).toEqual({ sent: [], unsent: [] });
});

test('what only a generating MaLo has waits for the energierichtung', async () => {
  const change = knownWith({ energierichtung: null });
  const { sent, unsent } = await change({ artDerErzeugung: 'SONSTIGE' });
  expect(sent).toEqual([]);
  expect(saying(unsent)).toContain(
    `55628 ${MSB}: The AHB requires energierichtung, which is missing from 2026-12-01 on. Push it.`,
  );
});

test("the ÜNB's Abrechnungsdaten wait until it is known who aggregates", async () => {
  const change = knownWith({ aggregationsverantwortung: null }, solarPark('2026-01-01', false));
  expect(saying((await change({ bilanzkreis: BK_C })).unsent)).toContain(
    `55674 ${UENB}: The AHB requires aggregationsverantwortung, which is missing from 2026-11-07 on. Push it.`,
  );
});

test('the upper end of a range of addresses waits for its lower end', async () => {
  const { hub, said } = known();
  const bestellteUebertragung = [{ empfaenger: LF_A, bestellung: 'MSG1/V1', daten: { absenderIpBis: '192.0.2.9' } }];
  const { unsent } = await hub
    .push([{ ...said('2026-11-07', { bestellteUebertragung }), sender: MSB }])
    .distribute(MSB);
  expect(saying(unsent)).toEqual([
    `55553 ${LF_A}: The AHB requires bestellteUebertragung.absenderIpVon, which is missing from 2026-11-07 on. Push it.`,
  ]);
});

test('a later value of what a Vorgang says only once is sent on the day before', async () => {
  const { hub, change } = known();
  expect((await change('2027-04-01', { naechsteNetznutzungsabrechnung: 2028 })).sent).toEqual([]);
  expect(hub.dueAgain(NB)).toBe('2027-03-31');
  const letter = one((await hub.at('2027-03-31').distribute(NB)).sent, `55218 ${LF_A}`);
  expect([periodsOf(letter), hub.dueAgain(NB)]).toEqual([['Z49 2027-04-01'], undefined]);
  expect(text(letter)).toContain("DTM+Z09:2028:602'");
});

test.each([
  { code: 'INVALID_EIC', sender: NB, values: () => ({ regelzone: '10YDE-RWENET---J' }) },
  { code: 'INVALID_OBIS', sender: MSB, on: 'messlokation', values: () => ({ zaehlwerke: [{ obisKennzahl: '7-0:3.0.0', zaehler: '1DEM01' }] }) },
  { code: 'DUPLICATE_OBIS', sender: MSB, on: 'messlokation', values: () => ({ zaehlwerke: ['A', 'B'].map((bezeichnung) => ({ obisKennzahl: '1-1:3.8.0', zaehler: '1DEM01', vorkommastellen: 6, nachkommastellen: 0, bezeichnung })) }) },
  { code: 'BUENDEL_UNKNOWN_STRUCTURE', sender: NB, values: ({ lokationsbuendel }: any) => ({ lokationsbuendel: { strukturen: [{ ...lokationsbuendel.strukturen[0], code: '9992000009999' }] } }) },
])('what is taken in with the warning $code is not passed on', async ({ code, sender, on = 'marktlokation', values }) => {
  const home = household('2026-01-01');
  const said = home.said.find((own) => own.sender === sender && own.field === on)!;
  const hub = new PaperHub(NOW).push(home.said, { alreadyCommunicated: true });
  const { sent, unsent } = await hub.push([{ ...said, from: '2026-12-01', values: values(said.values) }]).distribute(sender);
  expect([sent, new Set(unsent.flatMap(({ problems }) => problems!.map((problem) => problem.code)))]).toEqual([[], new Set([code])]);
}); // prettier-ignore

test('eight periods are sent, and nine are not', async () => {
  const { hub, said, change } = known();
  const day = (n: number) => said(addDays('2026-12-01', n), { verbrauchsaufteilung: String(n + 1) });
  const eight = await hub.push([0, 1, 2, 3, 4, 5, 6].map(day)).distribute(NB);
  expect(periodsOf(one(eight.sent, `55218 ${LF_A}`))).toHaveLength(8);
  const nine = await hub.push([day(7)]).distribute(NB);
  expect([nine.sent, nine.unsent.map(({ problems }) => problems!.map(({ code }) => code))]).toEqual([
    [],
    [['TOO_MANY_PERIODS']],
  ]);
  expect((await change('2026-12-03', { verbrauchsaufteilung: '50' })).unsent).toEqual([]);
});

test('a name that Latin-1 lacks is told once', async () => {
  const { hub, change } = known();
  const { sent } = await change('2026-12-01', { kundeDesNetzbetreibers: { nachname: 'Wałęsa' } });
  expect(text(one(sent, `55616 ${LF_A}`))).toContain('NAD+Z25+++Walesa:');
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

test('a change that is taken back before it is sent is no change', async () => {
  const { hub, said } = known();
  hub.push([
    said('2026-12-01', { spannungsebene: 'MITTELSPANNUNG' }),
    said('2026-12-01', { spannungsebene: 'NIEDERSPANNUNG' }),
  ]);
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

test('a handover is told to all who stay, and to the next NB with the bundle', async () => {
  const { hub, said } = known();
  const { sent } = await hub
    .push([said('2027-01-01', { paketId: 'P1' }), said('2027-01-01', { netzbetreiber: NB_2 })])
    .distribute(NB);
  const told = sent.filter(({ route }) => route.use.pid === '55691');
  expect(told.map(({ route }) => route.recipient).sort()).toEqual([NB_2, LF_A, MSB, MSB_2, UENB]);
  expect(text(told[0]!)).toContain(`RFF+Z49'DTM+Z25:202612312300?+00:303'SEQ+Z01'CCI+Z67++P1'NAD+VY+${NB_2}::293'`);
  expect(to(sent, NB_2)).toEqual(['55690', '55691']);
});

/** A tenant of supplier B behind the household's meter, from December. */
async function withNeighbour() {
  const home = known();
  const other = household('2026-12-01');
  const { malo, melo } = other;
  const place = (lokationId: string, code: number) => ({ lokationId, objektcode: `999200000${code}` });
  const positionen = [
    place(home.malo, 1016),
    place(home.melo, 1032),
    place(home.nelo, 1256),
    place(malo, 1107),
    place(melo, 1082),
  ];
  const own = other.said.filter(({ sender, id }) => sender === NB && (id === malo || id === melo));
  const tenant = { ...supply(LF_B, BK_B), lokationsbuendel: { strukturen: [{ code: '9992000000068', positionen }] } };
  home.hub.push(own.map((said) => (said.id === malo ? { ...said, values: { ...said.values, ...tenant } } : said)));
  return { home, other, ...(await home.hub.distribute(NB)) };
}

test('the MSB is told a new bundle once and whole, and each supplier only its own part', async () => {
  const { home, other, sent } = await withNeighbour();
  expect(sent.filter((letter) => nameOf(letter) === `55173 ${MSB}`).map(periodsOf)).toEqual([
    ['Z49 2026-11-07 2026-12-01', 'Z49 2026-12-01'],
  ]);
  expect(text(one(sent, `55173 ${MSB}`))).toContain(`LOC+Z16+${other.malo}:::2'`);
  expect(text(one(sent, `55175 ${LF_A}`))).not.toMatch(new RegExp(`${other.malo}|${other.melo}`));
  expect(text(one(sent, `55175 ${LF_B}`))).not.toMatch(new RegExp(`${home.malo}|${home.melo}`));
  expect((await home.hub.distribute(NB)).sent).toEqual([]);
});

async function withDifferenz() {
  const { hub, change } = known();
  const differenz = [{ ...position('1-02-0-001'), from: epoch('2026-10-01'), until: epoch('2026-11-01') }];
  const { sent } = await change('2026-12-01', { ...supply(LF_B, BK_B), differenzNetznutzungspositionen: differenz });
  return { hub, letter: one(sent, `55218 ${LF_B}`) };
}

test('the Differenz-Netznutzung gets a period of its own before the supply, once', async () => {
  const { hub, letter } = await withDifferenz();
  expect(periodsOf(letter)).toEqual(['Z49 2026-10-01 2026-11-01', 'Z53 2026-11-01 2026-12-01', 'Z49 2026-12-01']);
  expect(text(letter)).toContain("SEQ+Z84+1'PIA+Z02+1-02-0-001:Z09'");
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

async function withRuhende() {
  const { hub, said, malo, melo } = known();
  const ruhend = freshIds().malo;
  const positionen = [
    { lokationId: malo },
    { lokationId: ruhend, objektcode: '9992000001016' },
    { lokationId: melo, objektcode: '9992000001032' },
  ];
  hub.push([
    { ...said('2026-12-01', { kundenanlage: malo }), id: ruhend },
    said('2026-12-01', { lokationsbuendel: { strukturen: [{ code: '9992000000026', positionen }] } }),
  ]);
  return { hub, ruhend, ...(await hub.distribute(NB)) };
}

test('a ruhende MaLo is named in the bundle of its Kundenanlage, and has no Vorgänge of its own', async () => {
  const { hub, ruhend, sent, unsent } = await withRuhende();
  expect(unsent.map(({ problems }) => problems)).toEqual([]);
  expect(text(one(sent, `55175 ${LF_A}`))).toContain(`LOC+Z22+${ruhend}:::2'`);
  expect([...sent, ...unsent].filter(({ route }) => route.subject.id === ruhend).map(nameOf)).toEqual([]);
  expect((await hub.distribute(NB)).sent).toEqual([]);
});

describeWithShared('ahb', 'against the AHB', () => {
  test('a shared bundle, a Kundenanlage and a Differenz-Netznutzung have no finding', async () => {
    const letters = [...(await withNeighbour()).sent, ...(await withRuhende()).sent, (await withDifferenz()).letter];
    for (const { bytes } of letters) await expectAhbConform(bytes);
  });
});
