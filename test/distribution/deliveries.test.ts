import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { distribute } from '../../src/features/distribution/distribute.js';
import { openCursors } from '../../src/features/distribution/store/cursors.js';
import { markForRedistribution } from '../../src/features/distribution/store/redistribution.js';
import { fuzzOptions } from '../support/fuzz.js';
import * as m from '../support/messages/index.js';
import { BK_B, BK_C, LF_A, LF_B, MSB, NB, NB_2, UENB } from '../support/messages/index.js';
import { clearOfMidnight } from '../support/midnight.js';
import { startTestHub, type As, type TestHub } from '../support/server.js';
import { ACKNOWLEDGE, day, outboxOf, pidsIn, pushAll } from './client.js';
import { DAYS, saidIn, step } from './random-steps.js';
import { household, KUNDE, supply, type Said } from './stammdaten.js';

let hub: TestHub;
let asNb: string;

beforeEach(clearOfMidnight);
beforeAll(async () => {
  hub = await startTestHub({ sendFor: [NB] });
  asNb = await hub.token(NB, 'NB');
});
afterAll(() => hub.close());

const DELIVERIES = `deliveries {
  lokationId sender { id } recipient { id } pruefidentifikator sendable keptBackUntil problems { code message }
}`;
let last = 0;
/** A Nachrichtendatum that no earlier push supersedes. */

async function push(
  { sender, id, field, from, until, values }: Said,
  { dryRun = false, as = undefined as As | undefined, more = {} } = {},
) {
  const input = {
    vorgangsnummer: `D${++last}`,
    lokationId: id,
    sender,
    zeitscheiben: [{ from, until, [field]: values }],
    ...more,
  };
  const mutation = `mutation ($input: StammdatenaenderungInput!, $dryRun: Boolean) {
    receipt: pushStammdatenaenderung(input: $input, dryRun: $dryRun) { status recordedAt changeSetId ${DELIVERIES} }
  }`;
  return (await hub.query(mutation, { input, dryRun }, as)).receipt;
}

async function ingest(file: Buffer, dryRun: boolean, as?: As) {
  const edifact = file.toString('latin1');
  const mutation = `mutation ($edifact: String!, $dryRun: Boolean) {
    ingestUtilmd(edifact: $edifact, dryRun: $dryRun) { receipts { status ${DELIVERIES} } }
  }`;
  return (await hub.query(mutation, { edifact, dryRun }, as)).ingestUtilmd.receipts;
}

const named = (deliveries: any[]) => deliveries.map((one) => `${one.pruefidentifikator} ${one.recipient.id}`).sort();
const sendable = (deliveries: any[]) => named(deliveries.filter((one) => one.sendable));
const codes = (deliveries: any[]) => [
  ...new Set(deliveries.flatMap(({ problems }) => problems.map((one: any) => one.code))),
];

/** Empties the outbox. */
async function collect() {
  const waiting = await outboxOf(hub);
  await hub.query(ACKNOWLEDGE, { references: waiting.map(({ reference }) => reference) });
  const told = waiting.flatMap(({ edifact, recipient }) => pidsIn(edifact).map((pid) => `${pid} ${recipient.id}`));
  return { told: told.sort(), text: waiting.map(({ edifact }) => edifact).join() };
}

const UNSENT =
  '{ unsentVorgaenge(first: 1000) { nodes { lokationId recipient { id } pruefidentifikator problems { code message } } } }';
const unsent = async () => (await hub.query(UNSENT)).unsentVorgaenge.nodes;

/** A household of which everybody knows all that the NB has to say. */
async function known(from = day(-100)) {
  const home = household(from);
  await pushAll(
    hub,
    home.said.filter(({ sender }) => sender === NB),
    { alreadyCommunicated: true },
  );
  await collect();
  const change = (values: object, sender = NB): Said => ({
    sender,
    id: home.malo,
    field: 'marktlokation',
    from: day(10),
    values,
  });
  return { home, malo: home.malo, change };
}

const RETRACT = `mutation ($input: RetractInput!, $dryRun: Boolean) {
  retract(input: $input, dryRun: $dryRun) { rejected receipts { ${DELIVERIES} } }
}`;

/** Retracts a receipt's change set, and gives the deliveries of the dry run before. */
async function retract({ changeSetId }: { changeSetId: string }, as?: As) {
  const input = { changeSetId, reason: 'A typing error' };
  const { receipts } = (await hub.query(RETRACT, { input, dryRun: true }, as)).retract;
  expect((await hub.query(RETRACT, { input }, as)).retract.rejected).toBe(0);
  return receipts[0].deliveries;
}

describe('deliveries', () => {
  test("a retraction's dry run names the corrections that the outbox then has", async () => {
    const { change } = await known();
    for (const values of [{ bilanzkreis: BK_B }, supply(LF_B, BK_B)]) {
      const mistake = await push(change(values), { as: asNb });
      await collect();
      const preview = sendable(await retract(mistake, asNb));
      expect(preview).toContain(`55126 ${LF_A}`);
      expect((await collect()).told).toEqual(preview);
    }
    const handover = await push(change({ netzbetreiber: NB_2 }), { as: asNb });
    expect(await retract(handover, asNb), 'time that the NB would regain').toBeNull();

    const phantom = await push({ ...change(supply(LF_A, BK_B)), id: m.freshIds().malo });
    await collect();
    expect(sendable(await retract(phantom))).toEqual((await collect()).told);
  });

  test('a preview names who is told by which PID, the push repeats it, and the outbox has just that', async () => {
    const { change } = await known();
    const preview = await push(change({ bilanzkreis: BK_B }), { dryRun: true, as: asNb });
    expect(sendable(preview.deliveries)).toEqual([`55126 ${LF_A}`, `55613 ${UENB}`]);
    expect((await collect()).told).toEqual([]);
    expect((await push(change({ bilanzkreis: BK_B }), { as: asNb })).deliveries).toEqual(preview.deliveries);
    expect((await collect()).told).toEqual(named(preview.deliveries));
    expect((await push(change({ bilanzkreis: BK_B }))).deliveries, 'a repeat').toEqual([]);
    expect(await push(change({ bilanzkreis: BK_C }, NB_2))).toMatchObject({ status: 'REJECTED', deliveries: [] });
  });

  test('they say what keeps a party from being told', async () => {
    const { change } = await known();
    const marked = await push(change({ bilanzkreis: BK_B }), { more: { alreadyCommunicated: true } });
    expect(named(marked.deliveries)).toEqual([`55126 ${LF_A}`, `55613 ${UENB}`]);
    expect([sendable(marked.deliveries), codes(marked.deliveries)]).toEqual([[], ['ALREADY_COMMUNICATED']]);

    const foreign = await push(change(KUNDE, LF_A));
    expect(named(foreign.deliveries)).toContain(`55109 ${NB}`);
    expect([sendable(foreign.deliveries), codes(foreign.deliveries)]).toEqual([[], ['NOT_SENT_FOR']]);
    expect((await collect()).told).toEqual([]);

    const { deliveries } = await push(change({ lieferant: LF_B }));
    const billing = deliveries.find((one: any) => one.pruefidentifikator === '55126' && one.recipient.id === LF_B);
    expect(billing).toMatchObject({ sendable: false });
    expect(billing.problems).toContainEqual({ code: 'MISSING_MUSS', message: expect.stringContaining('bilanzkreis') });
    expect((await collect()).told).toEqual(sendable(deliveries));
  });

  test('a file is planned as a whole, so two changes of one value make one delivery', async () => {
    const { malo } = await known();
    const toSupplier = (bilanzkreis: string) =>
      m.bilanzierung({
        sender: NB,
        recipient: LF_A,
        sent: m.localTime(),
        id: malo,
        timeline: [[day(10), { bilanzkreis }]],
      });
    const all = async (file: Buffer, dryRun: boolean) =>
      (await ingest(file, dryRun)).flatMap((one: any) => one.deliveries);
    const file = m.edifact(toSupplier(BK_B), toSupplier(BK_C));
    const preview = await all(file, true);
    expect(named(preview).filter((one) => one.startsWith('55613'))).toEqual([`55613 ${UENB}`]);
    expect(await all(file, false)).toEqual(preview);
    expect((await collect()).told).toEqual(sendable(preview));
  });

  test('POST /edifact lists those of a file if it is asked to, and the token may read', async () => {
    const { malo } = await known();
    const timeline: [string, object][] = [[day(10), { bilanzkreis: BK_B }]];
    const body = m.edifact(m.bilanzierung({ sender: NB, recipient: LF_A, sent: m.localTime(), id: malo, timeline }));
    const post = async (query: string, token = asNb): Promise<any> => {
      const headers = { authorization: `Bearer ${token}` };
      return (await fetch(`${hub.url}/edifact?${query}`, { method: 'POST', headers, body })).json();
    };
    expect(Object.keys(await post('dryRun=true'))).toEqual(['receipts', 'problems']);
    const blind = await hub.token(NB, 'NB', { scopes: ['INGEST'] } as object);
    expect(await post('dryRun=true&deliveries=true', blind)).toMatchObject({ deliveries: [], unplanned: 1 });
    const { deliveries, unplanned } = await post('dryRun=true&deliveries=true');
    expect([sendable(deliveries), unplanned]).toEqual([expect.arrayContaining([`55613 ${UENB}`]), 0]);
    expect((await post('deliveries=true')).deliveries).toEqual(deliveries);
    expect((await collect()).told).toEqual(sendable(deliveries));
  });

  test('the first change of an object from before HUB_SEND_FOR shows that its whole past is sent', async () => {
    const home = household(day(-100));
    await hub.hub.database.query('delete from distribution_cursor');
    await pushAll(
      hub,
      home.said.filter(({ sender }) => sender === NB),
    );
    await openCursors(hub.hub.database, [NB]);
    const said = { sender: NB, id: home.malo, field: 'marktlokation', from: day(10), values: { bilanzkreis: BK_B } };
    const { deliveries } = await push(said, { dryRun: true });
    expect(sendable(deliveries)).toContain(`55175 ${LF_A}`);
    await push(said);
    expect((await collect()).told).toEqual(sendable(deliveries));
  });

  test('a role that a dry run only claims shows nobody', async () => {
    const { malo } = await known();
    const request = m.ersatzversorgung({ sender: NB, recipient: LF_B, sent: m.localTime(), id: malo, date: day(5) });
    await hub.edifact(m.edifact(request));
    const consent = m.edifact(m.zustimmung(request, { sent: m.localTime() }));
    expect(await ingest(consent, true, await hub.token(LF_B, 'LF'))).toEqual([{ status: 'APPLIED', deliveries: null }]);
    expect(named((await ingest(consent, true))[0].deliveries)).toContain(`55616 ${LF_B}`);
  });

  test('on random histories the preview, the push and what is written agree, and a party learns of no stranger', async () => {
    const asMsb = await hub.token(MSB, 'MSB');
    const seen = { written: 0, unsent: 0, hidden: 0 };
    const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 4 }), async (steps) => {
      const { home } = await known(day(DAYS[0]!));
      for (const one of steps) {
        const said = saidIn(home, one);
        const options = { as: asNb, more: { alreadyCommunicated: one.deliver && one.n === 0 } };
        const before = await unsent();
        const { deliveries } = await push(said, { ...options, dryRun: true });
        expect((await push(said, options)).deliveries).toEqual(deliveries);
        expect((await collect()).told).toEqual(sendable(deliveries));
        const stuck = deliveries
          .filter((it: any) => !it.sendable && it.problems[0].code !== 'ALREADY_COMMUNICATED')
          .map(({ lokationId, recipient, pruefidentifikator, problems }: any) => ({
            lokationId,
            recipient,
            pruefidentifikator,
            problems,
          }));
        const after = await unsent();
        expect(after).toEqual(expect.arrayContaining(stuck));
        expect([...before, ...stuck]).toEqual(expect.arrayContaining(after));
        seen.written += sendable(deliveries).length;
        seen.unsent += stuck.length;
      }

      // The hub does not send for the MSB, which so learns only of those whom it can look up.
      const meters = home.said.find(({ sender, field }) => sender === MSB && field === 'messlokation')!;
      const [own, all] = [await push(meters, { dryRun: true, as: asMsb }), await push(meters, { dryRun: true })];
      const roles = 'zuordnungen { marktpartner { id } }';
      const lookUps = [home.malo, home.melo].flatMap((id) =>
        DAYS.map((at) => `lokation(id: "${id}", at: "${day(at)}") { ${roles} }`),
      );
      const readable = JSON.stringify(
        await hub.query(`{ ${lookUps.map((one, n) => `a${n}: ${one}`).join(' ')} }`, {}, asMsb),
      );
      for (const id of JSON.stringify(own.deliveries).match(/\b\d{13}\b/g) ?? []) expect(readable).toContain(id);
      seen.hidden += all.deliveries.length - own.deliveries.length;
    });
    await fc.assert(property, fuzzOptions(4));
    for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(0);
  });
});

describe('HUB_OUTBOX_DELAY', () => {
  const HOUR = 3_600_000;

  async function delayed() {
    const scene = await known();
    Object.assign(hub.hub.settings, { outboxDelayMs: HOUR });
    onTestFinished(() => void Object.assign(hub.hub.settings, { outboxDelayMs: undefined }));
    return scene;
  }

  /** Makes a receipt's Vorgang, and all before it, an hour older. */
  const comeDue = ({ recordedAt }: { recordedAt: string }) =>
    hub.hub.database.query('update vorgang set known = known - $1 where known <= $2', [HOUR, Date.parse(recordedAt)]);

  const keptBack = async (lokationId: string, as?: As) => {
    const query = `query ($lokationId: ID) { keptBack(lokationId: $lokationId) { nodes { until ${DELIVERIES} } } }`;
    return (await hub.query(query, { lokationId }, as)).keptBack.nodes;
  };

  test('each change leaves when it is due: not with an older one, and not held up by a newer one', async () => {
    const { malo, change } = await delayed();
    const [first, second] = [await push(change({ bilanzkreis: BK_B })), await push(change({ bilanzkreis: BK_C }))];
    expect((await collect()).told).toEqual([]);
    const until = Date.parse(second.recordedAt) + HOUR;
    expect(Date.parse(second.deliveries[0].keptBackUntil)).toBe(until);
    expect((await keptBack(malo, asNb)).map(({ deliveries }: any) => deliveries)).toEqual([
      first.deliveries,
      second.deliveries,
    ]);
    expect(await keptBack(malo, { marktpartner: LF_A })).toEqual([]);

    await comeDue(first);
    const older = await collect();
    expect(older.told).toEqual(named(first.deliveries));
    expect([older.text.includes(BK_B), older.text.includes(BK_C)]).toEqual([true, false]);
    const [waiting, ...others] = await keptBack(malo);
    expect([Date.parse(waiting.until), waiting.deliveries, others]).toEqual([until, second.deliveries, []]);

    await comeDue(second);
    expect(await collect()).toEqual({ told: named(second.deliveries), text: expect.stringContaining(BK_C) });
    expect(await keptBack(malo)).toEqual([]);
  });

  test('a change set of several commits leaves whole', async () => {
    const { change } = await delayed();
    const [first, second] = [await push(change({ bilanzkreis: BK_B })), await push(change({ bilanzkreis: BK_C }))];
    const join = 'update vorgang set change_set = $1 where change_set = $2';
    await hub.hub.database.query(join, [first.changeSetId, second.changeSetId]);
    await comeDue(first);
    expect((await collect()).told).toEqual([]);
    await comeDue(second);
    expect(await collect()).toEqual({ told: named(second.deliveries), text: expect.not.stringContaining(BK_B) });
  });

  test('a retraction in time wakes neither an untold past nor a phantom', async () => {
    const home = household(day(-100));
    const ofNb = ({ said }: typeof home) => said.filter(({ sender }) => sender === NB);
    await hub.hub.database.query('delete from distribution_cursor');
    await pushAll(hub, ofNb(home));
    await openCursors(hub.hub.database, [NB]);
    const { change } = await delayed();
    const phantom = household(day(-100));
    const mistakes = [];
    for (const said of [{ ...change(supply(LF_B, BK_B)), id: home.malo }, ...ofNb(phantom)])
      mistakes.push(await push(said));
    await collect();
    for (const receipt of mistakes.toReversed()) expect(await retract(receipt)).toEqual([]);
    await comeDue(await push(change({ bilanzkreis: BK_C })));
    expect((await collect()).told).toEqual([`55126 ${LF_A}`, `55613 ${UENB}`]);
    expect((await unsent()).filter(({ lokationId }: any) => [home.malo, phantom.malo].includes(lokationId))).toEqual(
      [],
    );
  });

  test('a delay that is set or raised later takes back nothing that was sent', async () => {
    const { change } = await known();
    const sent = await push(change({ bilanzkreis: BK_B }));
    await collect();
    await delayed();
    await markForRedistribution(hub.hub.database, Date.parse(sent.recordedAt), [sent.deliveries[0].lokationId]);
    expect((await collect()).told).toEqual([]);
  });

  test('a Schiefstand says that its message is kept back, and a resend does not let the change out', async () => {
    const { malo, change } = await delayed();
    const kept = await push(change({ bilanzkreis: BK_B }));
    const query =
      'query ($id: ID) { schiefstaende(filter: { lokationId: $id, stammdatum: "bilanzkreis" }) { nodes { keptBack } } }';
    expect((await hub.query(query, { id: malo })).schiefstaende.nodes).toEqual([
      { keptBack: true },
      { keptBack: true },
    ]);

    const mutation =
      'mutation ($input: ResendInput!) { resendStammdaten(input: $input) { problems { code severity } } }';
    const resend = (recipient: string) =>
      hub.graphql(mutation, { input: { lokationId: malo, recipient, pruefidentifikator: '55126' } }, asNb);
    expect((await resend(LF_A)).data.resendStammdaten).toEqual([
      { problems: [{ code: 'KEPT_BACK', severity: 'WARNING' }] },
    ]);
    expect(await collect()).toEqual({ told: [`55126 ${LF_A}`], text: expect.not.stringContaining(BK_B) });
    await comeDue(kept);
    expect((await collect()).text).toContain(BK_B);

    const switched = await push(change(supply(LF_B, BK_C)));
    expect((await resend(LF_B)).errors).toMatchObject([{ extensions: { code: 'KEPT_BACK' } }]);
    await comeDue(switched);
    expect((await collect()).told).toEqual(sendable(switched.deliveries));
  });

  test('a mistake that is retracted in time never leaves, and the change before it does', async () => {
    const { malo, change } = await delayed();
    const [right, wrong] = [await push(change({ verbrauchsaufteilung: '10' })), await push(change(supply(LF_B, BK_B)))];
    await retract(wrong);
    expect(await keptBack(malo)).toHaveLength(1);
    await comeDue(wrong);
    expect((await collect()).told).toEqual(named(right.deliveries));
  });

  test('a retraction stops a round that has planned the mistake already', async () => {
    const { change } = await delayed();
    const wrong = await push(change({ bilanzkreis: BK_B }));
    // A second process, to which the mistake is due. Its third transaction is the one that writes.
    const { database, settings } = hub.hub;
    let transactions = 0;
    const transaction = async (work: any) => {
      if (++transactions === 3) await retract(wrong);
      return database.transaction(work);
    };
    const watched = new Proxy(database, {
      get: (own: any, key) => (key === 'transaction' ? transaction : (own[key]?.bind?.(own) ?? own[key])),
    });
    await distribute({ ...hub.hub, database: watched, settings: { ...settings, outboxDelayMs: 1 } });
    expect(transactions).toBeGreaterThan(3);
    expect((await collect()).told).toEqual([]);
  });
});
