// @module-tag both-databases
// Gaps and the Grundversorgung, through HTTP. The clock is shifted.
import 'reflect-metadata';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { addWerktage } from '../../src/domain/werktage.js';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { household, KUNDE } from '../distribution/stammdaten.js';
import { abmeldung, ADDRESS, anmeldung, BK_A, BK_B, edifact, LF_A, LF_B, NB, NB_2 } from '../support/messages/index.js';
import { serverUrl } from '../support/database.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { testAgainstAhb } from './ahb-if-present.js';
import { ofNb, reply, SINCE, site, VACANT } from './requests.js';

const DAY = 86_400_000;
const [START, NEXT, LATER, LAST] = [day(20), day(40), day(45), day(50)];
const EVE = new Date(addWerktage(Date.parse(START) / DAY, -1) * DAY).toISOString().slice(0, 10);
const FIELDS =
  'lokationId from until status cause code nextStepAt vorgangsnummer grundversorger { id } problems { message }';
const SET = 'mutation ($areas: [GrundversorgerAreaInput!]!) { setGrundversorger(areas: $areas) { lieferant } }';
const ANNOUNCE = `mutation ($input: AnnounceGrundversorgungInput!) { announceGrundversorgung(input: $input) { ${FIELDS} } }`;
const SETTINGS = { sendFor: [NB, LF_B], clearing: { answers: [] }, background: { gaps: true, requests: true } };
const AREA = { lieferant: LF_B, bilanzkreis: BK_B, from: SINCE };

const written: Buffer[] = [];
/** The number of each MaLo's 55005. */
const ends = new Map<string, string>();
let hub: TestHub;
let own: string;
beforeAll(async () => {
  hub = await startTestHub(SETTINGS);
  own = await hub.token(NB, 'NB');
});
afterAll(async () => {
  vi.restoreAllMocks();
  await hub.close();
});

const { now } = Date;
async function setClock(instant: string) {
  const shift = Date.parse(instant) + 1_000 - now();
  vi.spyOn(Date, 'now').mockImplementation(() => now() + shift);
  // A push is dated by its commit, which is never before the last one.
  await hub.hub.database.query('update head set known = greatest(known, $1)', [Date.now()]);
}
const local = () =>
  new Date(Date.now()).toLocaleString('sv', { timeZone: 'Europe/Berlin' }).slice(0, 16).replace(' ', 'T');

async function gaps(lokationId?: string, as = own) {
  const query = `query ($filter: SupplierGapFilter) { gaps: supplierGaps(filter: $filter) { nodes { ${FIELDS} } } }`;
  return (await hub.query(query, { filter: { lokationId } }, as)).gaps.nodes;
}

async function sent(malo: string, pid = '55013') {
  const all = (await outboxOf(hub, { recipient: LF_B })).map((one) => one.edifact);
  return all.filter((text) => text.includes(`RFF+Z13:${pid}`) && text.includes(malo));
}

/** A household whose supplier leaves for this reason. */
async function left(reason: string, date = START) {
  const { malo, said } = household(SINCE);
  const ofKunde = { sender: LF_A, id: malo, field: 'marktlokation', from: SINCE, values: KUNDE };
  await pushAll(hub, [...said.filter(({ sender }) => sender === NB), ofKunde], { alreadyCommunicated: true });
  const request = abmeldung({ sender: LF_A, recipient: NB, sent: local(), id: malo, date, reason });
  await hub.edifact(edifact(request));
  const end = reply(request, '55005', 'A11:E_0607', date);
  await hub.edifact(edifact(end));
  ends.set(malo, end.nr);
  return malo;
}

test('a gap is listed, announced in its Frist, and closed by consent or after silence', async () => {
  const [stays, moved, asked] = [await left('ZT4'), await left('E01'), await left('E01')];
  await pushAll(hub, [ofNb(moved, 'marktlokation', { lieferant: LF_A }, NEXT)]);
  const [vacant, shut, generating] = [
    site(VACANT),
    site({ ...VACANT, status: 'STILLGELEGT' }),
    site({ ...VACANT, energierichtung: 'ERZEUGUNG' }),
  ];
  await pushAll(hub, [...vacant.said, ...shut.said, ...generating.said]);
  expect(await gaps()).toMatchObject([vacant.malo, stays, moved, asked].map(() => ({ cause: 'NO_GRUNDVERSORGER' })));
  const stranger = await hub.token(LF_A, 'LF');
  expect(await gaps(undefined, stranger)).toEqual([]);

  const faulty = await hub.graphql(SET, { areas: [{ ...AREA, postleitzahlen: ['1067'] }] }, own);
  expect(faulty.errors![0]!.message).toContain('areas[0].postleitzahlen');
  const areas = [
    { lieferant: LF_A, bilanzkreis: BK_A, from: SINCE },
    { ...AREA, postleitzahlen: [ADDRESS.postleitzahl] },
  ];
  await hub.query(SET, { areas }, own);
  expect(await gaps(vacant.malo)).toMatchObject([{ cause: 'NO_GRUNDVERSORGER' }]);
  expect(await gaps(stays)).toMatchObject([{ grundversorger: { id: LF_B } }]);
  await hub.query(SET, { areas: [AREA] }, own);
  expect(await gaps(vacant.malo)).toMatchObject([{ cause: 'NEVER_SUPPLIED' }]);
  const [scheduled] = await gaps(stays);
  expect(scheduled).toMatchObject({ status: 'SCHEDULED', until: null, problems: [] });
  expect(scheduled.nextStepAt).toContain(`${EVE}T11:00`);
  const early = await hub.graphql(ANNOUNCE, { input: { lokationId: stays, from: START } }, own);
  expect(early.errors![0]!.message).toContain(`from ${EVE}T00:00`);
  const open = anmeldung({ sender: LF_A, recipient: NB, sent: local(), id: asked, date: START });
  await hub.edifact(edifact(open));
  expect(await sent(stays)).toEqual([]);

  // An upgraded hub has no index. On a server, a second hub that has just started races this one.
  await hub.hub.database.query('truncate gap_cursor, gap_look, gap');
  const second = serverUrl ? await startTestHub({ ...SETTINGS, database: hub.location }) : undefined;
  await setClock(scheduled.nextStepAt);
  const [[announced]] = await Promise.all([gaps(stays), second?.query('{ supplierGaps { nodes { status } } }')]);
  await second?.close();
  // GPKE Teil 2, 2.3.2.2: after silence, the Zuordnung is sent between 15:00 and 16:00.
  expect(announced).toMatchObject({ status: 'ANNOUNCED', nextStepAt: expect.stringContaining(`${EVE}T15:30`) });
  expect([await gaps(asked), await sent(asked)]).toMatchObject([[{ status: 'WAITING' }], []]);
  expect(await sent(stays)).toEqual([expect.stringMatching(/STS\+7\+\+ZT6\+ZW7'.*NAD\+Z65.*Neill.*NAD\+Z66/s)]);
  expect(await sent(moved)).toEqual([expect.stringMatching(/DTM\+93.*STS\+7\+\+Z36\+ZW7\+E03'/s)]);
  expect((await sent(moved))[0]).not.toContain('Neill');

  await hub.query(
    `mutation ($request: RequestInput!, $bilanzkreis: String) { answerRequest(request: $request,
      answers: [{ ebd: "E_0615", step: "20", answer: true }, { ebd: "E_0615", step: "50", answer: true }],
      details: { bilanzkreis: $bilanzkreis, versorgungsart: GRUNDVERSORGUNG, receivedAt: "${scheduled.nextStepAt}" }) { code } }`,
    { request: { sender: NB, vorgangsnummer: announced.vorgangsnummer }, bilanzkreis: BK_A },
  );
  expect(await gaps(stays)).toEqual([]);
  const supply = async (id: string) => {
    const query = `{ marktlokation(id: "${id}", at: "${START}") { lieferant { id } bilanzkreis kundeDesLieferanten { nachname } } }`;
    return (await hub.query(query)).marktlokation;
  };
  const kunde = { nachname: KUNDE.kundeDesLieferanten.nachname };
  expect(await supply(stays)).toEqual({ lieferant: { id: LF_B }, bilanzkreis: BK_A, kundeDesLieferanten: kunde });

  await hub.edifact(edifact(reply({ ...open, sent: local() }, '55003', 'A99:E_0622')));
  const [{ vorgangsnummer: nr }] = await gaps(asked);
  await hub.edifact(edifact(reply({ sender: NB, recipient: LF_B, nr, sent: local() }, '55015', 'A02:E_0615')));

  await setClock(announced.nextStepAt);
  expect(await gaps(moved)).toEqual([]);
  expect(await gaps(asked)).toMatchObject([{ status: 'NEEDS_PERSON', cause: 'REFUSED', code: 'A02' }]);
  expect(await supply(moved)).toEqual({ lieferant: { id: LF_B }, bilanzkreis: BK_B, kundeDesLieferanten: null });
  expect((await sent(moved)).map((text) => /BGM\+(\w+)/.exec(text)![1])).toEqual(['E01', 'Z89']);
  for (const malo of [stays, moved])
    for (const pid of ['55126', '55218'])
      await vi.waitFor(async () => expect(await sent(malo, pid), pid).not.toEqual([]), 10_000);

  await setClock(scheduled.from);
  const input = { lokationId: asked, from: START };
  expect((await hub.graphql(ANNOUNCE, { input }, stranger)).errors![0]!.extensions.code).toBe('NOT_FOUND');
  const preview = 'query ($input: AnnounceGrundversorgungInput!) { grundversorgungPreview(input: $input) { digest } }';
  expect((await hub.graphql(preview, { input }, stranger)).errors![0]!.extensions.code).toBe('NOT_FOUND');
  const { digest } = (await hub.query(preview, { input: { ...input, grund: 'EOG_NEUANLAGE' } }, own))
    .grundversorgungPreview;
  const other = ANNOUNCE.replace('input: $input', `input: $input, expect: "${digest}"`);
  expect((await hub.graphql(other, { input }, own)).errors![0]!.extensions.code).toBe('CONFLICT');
  for (const _ of [1, 2])
    expect((await hub.query(ANNOUNCE, { input }, own)).announceGrundversorgung.status).toBe('ANNOUNCED');
  expect(await sent(asked)).toHaveLength(2);
  for (const malo of [stays, moved, asked])
    written.push(...(await sent(malo)).map((text) => Buffer.from(text, 'latin1')));

  await hub.query(`mutation { erasePersonalData(input: { lokationId: "${stays}", from: "${SINCE}" }) { vorgaenge } }`);
  const post = (await outboxOf(hub, {})).map((one) => one.edifact);
  const answer = post.find((text) => text.includes(`RFF+TN:${announced.vorgangsnummer}`));
  for (const text of [(await sent(stays))[0], answer]) expect(text).not.toContain('Neill');
}, 60_000);

test('a gap ends at a handover and where the MaLo rests, and a retraction leaves it to a person', async () => {
  const [handed, resting, undone] = [await left('E01', NEXT), await left('E01', NEXT), await left('E01', NEXT)];
  const whole = site();
  await pushAll(hub, [
    ...whole.said,
    ofNb(handed, 'marktlokation', { netzbetreiber: NB_2 }, LATER),
    ofNb(resting, 'marktlokation', { kundenanlage: whole.malo }, LATER, LAST),
  ]);
  const periods = async (malo: string, as: string) =>
    (await gaps(malo, as)).map(({ from, until }) => [from.slice(0, 10), until?.slice(0, 10)]);
  const newNb = await hub.token(NB_2, 'NB');
  expect([await periods(handed, own), await periods(handed, newNb)]).toEqual([[[NEXT, LATER]], [[LATER, undefined]]]);
  expect(await periods(resting, own)).toEqual([
    [NEXT, LATER],
    [LAST, undefined],
  ]);
  const retract = (sender: string, vorgangsnummer: string) =>
    hub.query('mutation ($input: RetractInput!) { retract(input: $input) { __typename } }', {
      input: { vorgang: { sender, vorgangsnummer }, reason: 'Sent in error' },
    });
  const [{ nextStepAt }] = await gaps(undone);
  await retract(NB, ends.get(undone)!);
  expect(await gaps(undone)).toEqual([]);

  await setClock(nextStepAt);
  const answer = async (malo: string, pid: string, code: string) => {
    const [{ vorgangsnummer: nr }] = await gaps(malo);
    const message = reply({ sender: NB, recipient: LF_B, nr, sent: local() }, pid, `${code}:E_0615`);
    await hub.edifact(edifact(message));
    return message.nr;
  };
  const answers = [await answer(handed, '55014', 'A09'), await answer(resting, '55015', 'A02')];
  // The Zuordnung does not break at the handover, and so closes the new NB's gap too.
  expect(await sent(handed)).toEqual([expect.not.stringContaining('DTM+93')]);
  expect([await gaps(handed), await gaps(handed, newNb), await sent(undone)]).toEqual([[], [], []]);
  expect(await sent(resting)).toEqual([expect.stringContaining('DTM+93')]);
  expect((await gaps(resting))[0].cause).toBe('REFUSED');
  for (const nr of answers) await retract(LF_B, nr);
  for (const malo of [handed, resting]) expect((await gaps(malo))[0].cause).toBe('REOPENED');

  const again = (await hub.query(ANNOUNCE, { input: { lokationId: handed, from: NEXT } }, own)).announceGrundversorgung;
  await setClock(again.nextStepAt);
  expect(await gaps(handed)).toEqual([]);
  const kinds = async (malo: string) => (await sent(malo)).map((text) => /BGM\+(\w+)/.exec(text)![1]);
  expect([await kinds(handed), await kinds(resting)]).toEqual([['E01', 'E01', 'Z89'], ['E01']]);
  // GPKE Teil 2, 2.3.1: a gap is closed in the past too, so one that has ended stays listed.
  await setClock(`${LAST}T12:00:00Z`);
  expect((await periods(resting, own))[0]).toEqual([NEXT, LATER]);
}, 60_000);

test('a gap of the past waits for a person, whose 55013 is written in the version of its day', async () => {
  await setClock('2026-03-04T10:00:00+01:00');
  const { malo, said } = household(SINCE);
  const ofKunde = { sender: LF_A, id: malo, field: 'marktlokation', from: SINCE, values: KUNDE };
  const end = ofNb(malo, 'marktlokation', { lieferant: null }, '2026-01-01');
  await pushAll(hub, [...said.filter(({ sender }) => sender === NB), ofKunde, end], { alreadyCommunicated: true });
  expect([await gaps(malo), await sent(malo)]).toMatchObject([[{ cause: 'TOO_OLD' }], []]);
  await hub.query(
    ANNOUNCE,
    { input: { lokationId: malo, from: '2026-01-01', grund: 'EOG_BILANZKREISSCHLIESSUNG' } },
    own,
  );
  expect(await sent(malo)).toEqual([expect.stringMatching(/S2\.1.*STS\+7\+\+ZC6/s)]);
  written.push(Buffer.from((await sent(malo))[0]!, 'latin1'));
});

testAgainstAhb(written);
