// @module-tag both-databases
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { fold } from '../../src/domain/fold/fold.js';
import { connectedParts } from '../../src/domain/groups.js';
import { FOREVER } from '../../src/domain/period.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { commitsInOrder } from '../../src/hub/commit/commit-queue.js';
import { judge } from '../../src/hub/commit/judge.js';
import { journalIn, load } from '../../src/hub/commit/load.js';
import { StateChanges } from '../../src/hub/commit/state-changes.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { decodeKeys } from '../../src/store/statement-codec.js';
import { findNewestStates } from '../../src/store/write/find-newest-states.js';
import { unpack } from '../../src/store/write/find-statements.js';
import { fuzzOptions } from '../support/fuzz.js';
import { maloPush, openTestHub, party, type TestHub } from '../support/hub.js';
import * as m from '../support/messages/index.js';
import { edifact, freshIds, LF_A, LF_B, LF_C, MSB, NB, NB_2 } from '../support/messages/index.js';
import { batchesOf, NB_3, submission, traffic } from './arbitrary-traffic.js';

const LIMITS = { maxHeldPerObject: 30, maxRejectedPerDay: 1_000_000, maxRejectedPerDayBytes: 1e9 };
/** The hub answers for this NB alone. */
const ANSWERING = '9900000000042';

let t: TestHub;
beforeAll(async () => void (t = await openTestHub({ ...LIMITS, sendFor: [ANSWERING] })));
afterAll(() => t.close());

const times = <T>(count: number, make: (n: number) => T) => Array.from({ length: count }, (_, n) => make(n));
const sent = '2025-12-01T10:00';
const timeline = (data = {}): any => [['2026-01-01', data]];
const supply = (id, recipient = LF_A, sender = NB) =>
  m.bestaetigung({ sender, recipient, sent, id, date: '2026-01-01' });
const customer = (id, sender = LF_C) => m.kundenDaten({ sender, recipient: NB, sent, id, timeline: timeline() });
const notice = (id, recipient = NB) => m.abmeldung({ sender: LF_C, recipient, sent, id, date: '2026-07-01' });
const request = (id, sender = LF_C) => m.anmeldung({ sender, recipient: NB, sent, id, date: '2026-07-01' });
const foreignBundle = (...malos: string[]) => {
  const strukturen = malos.map((malo) => m.standardStruktur({ malo, melo: m.meloId(Number(malo)) }));
  return m.buendelAnMsb({ sender: NB_2, recipient: MSB, sent, timeline: timeline({ strukturen }) });
};
const send = async (...vorgaenge: m.Vorgang[]) => (await t.ingest(edifact(...vorgaenge))).statuses;
const lastVorgang = async () => (await t.rows('select last_vorgang from head'))[0].last_vorgang;

test('receipts, statuses and states are those of folding all statements, in any order and batching', async () => {
  const [waited, woken] = [new Set<number>(), new Set<number>()];
  const property = fc.asyncProperty(traffic, async (happenings) => {
    const start = await lastVorgang();
    let all: any[] = [];
    /** A journal in which nothing waits. */
    const whole: any = {
      ...journalIn(t.hub.database, '', start),
      findJoined: async (keys) => ({
        statements: all.filter((one) => one.keys.some((key) => keys.includes(key))),
        queues: [],
      }),
      ...Object.fromEntries(['findNumbers', 'countWaiting', 'countRecorded'].map((name) => [name, async () => []])),
    };
    for (const batch of batchesOf(happenings)) {
      const submissions = await Promise.all(batch.map((one) => submission(one.sent, one.byOperator)));
      const loaded = await load({ ...whole, lastVorgang: await lastVorgang() }, submissions, Infinity);
      const verdicts = await judge(loaded, t.hub, () => {});
      const receipts = await commitsInOrder(t.hub)(submissions);
      expect(receipts.map(({ status, lokationIds, problems }) => [status, lokationIds, problems])).toEqual(
        verdicts.map(({ status, lokationen, problems }) => [status, lokationen, problems]),
      );

      const rows = await t.rows(
        `select id, status, statement as body, waits from vorgang where id > $1 and status <> 'REJECTED' order by id`,
        start,
      );
      for (const { id, waits } of rows) if (waits || waited.has(id)) (waits ? waited : woken).add(id);
      all = rows.map((row) => ({ ...row, keys: decodeKeys(row.body), lokationen: '', waits: null }));
      const changes = new StateChanges(
        await findNewestStates(t.hub.database, [...new Set(all.flatMap(({ keys }) => keys))]),
      );
      for (const part of connectedParts(all, ({ keys }) => keys)) {
        const folded = fold(part.map((packed) => unpack(packed).statement));
        expect(part.map(({ status }) => status)).toEqual(part.map(({ id }) => folded.statusOf(id)));
        changes.add([...new Set<string>(part.flatMap(({ keys }) => keys))], folded.objects);
      }
      expect(changes.states).toEqual([]);
    }
  });
  await fc.assert(property, fuzzOptions(20));
  expect(woken.size).toBeGreaterThan(10);
  expect(waited.size - woken.size).toBeGreaterThan(10);
  expect((await rebuild(t.hub, { verify: true })).examples).toEqual([]);
}, 600_000);

describe('a push loads no statement and no object more after', () => {
  async function loadedBy(malo: string, marktlokation: object) {
    const journal = journalIn(t.hub.database, '', await lastVorgang());
    const { components } = await load(journal, [await submission({ push: maloPush(malo, marktlokation) })], 30);
    return { keys: [...components.keys()], statements: components.get(malo)!.stored.map(({ id }) => id) };
  }

  const FORMS: Record<string, (malo: string, neighbours: string[], own: m.Vorgang) => m.Vorgang[]> = {
    "a foreign NB's bundles": (malo, neighbours) => neighbours.map((other) => foreignBundle(malo, other)),
    "a roleless supplier's changes": (malo) => times(20, () => customer(malo)),
    'changes of many senders': (malo) => times(20, (n) => customer(malo, `99200000${String(n).padStart(4, '0')}0`)),
    'requests and their withdrawals': (malo) => [
      request(malo),
      ...[notice(malo)].flatMap((one) => [one, m.stornierung(one, sent)]),
    ],
    'a request to which a foreign NB consents': (malo) =>
      [notice(malo, NB_2)].flatMap((one) => [one, m.zustimmung(one, { sent })]),
    "consents to another's request": (_, __, own) => times(5, () => ({ ...m.zustimmung(own, { sent }), sender: LF_C })),
    "statements that count for their sender's own object": (malo) => {
      const own = freshIds();
      const takeIn = { sender: NB_2, recipient: LF_C, sent, id: own.malo, date: '2026-02-01' };
      const handover = m.netzbetreiberwechsel({ ...takeIn, date: '2026-09-01', to: NB_3 });
      return [
        supply(own.malo, LF_C, NB_2),
        handover,
        m.bestaetigung({ ...takeIn, ruhende: { malos: [malo], nelo: own.nelo } }),
        foreignBundle(own.malo, malo),
      ];
    },
  };

  test.each(Object.keys(FORMS))('%s', async (form) => {
    const [malo, ...neighbours] = times(4, () => freshIds().malo) as [string, ...string[]];
    const own = m.abmeldungDurchNb({ sender: NB, recipient: LF_A, sent, id: malo, date: '2026-12-01' });
    await send(supply(malo), own, ...neighbours.map((id) => supply(id)));
    const before = await loadedBy(malo, { lieferant: LF_B });
    expect(await send(...FORMS[form]!(malo, neighbours, own))).not.toContain('REJECTED');
    expect(await loadedBy(malo, { lieferant: LF_B })).toEqual(before);
  });

  test('changes that were applied, and are held since their supply was cancelled', async () => {
    const { malo } = freshIds();
    expect(await send(supply(malo, LF_C), customer(malo), customer(malo))).toEqual(times(3, () => 'APPLIED'));
    await send(m.aufhebung({ sender: NB, recipient: LF_C, sent, id: malo, date: '2026-01-01' }));
    expect((await loadedBy(malo, { spannungsebene: 'MITTELSPANNUNG' })).statements).toHaveLength(2);
  });
});

test('a dry run finds, in a later batch, an object that a woken statement has brought', async () => {
  const [handed, brought] = [freshIds().malo, freshIds().malo];
  expect(await send(supply(handed), foreignBundle(handed, brought))).toEqual(['APPLIED', 'HELD']);
  const handover = m.netzbetreiberwechsel({
    sender: NB,
    recipient: LF_A,
    sent,
    id: handed,
    date: '2026-01-01',
    to: NB_2,
  });
  const msb = m.msbWechsel({ sender: NB_2, recipient: MSB, sent, id: m.meloId(Number(handed)), date: '2026-01-01' });
  const between = times(110, () => supply(freshIds().malo));
  const obis = m.obisAnLf({ sender: MSB, recipient: LF_A, sent, id: brought, timeline: timeline() });
  const file = edifact(handover, ...between, supply(brought, LF_B, NB_2), msb, obis);
  const { statuses } = await t.ingest(file, { dryRun: true });
  expect(statuses).toEqual((await t.ingest(file)).statuses);
  expect((await t.state(m.meloId(Number(brought))))!.since).toBeLessThan(FOREVER);
});

describe('limits', () => {
  const tooMany = { status: 'REJECTED', problems: [{ code: 'TOO_MANY_HELD' }] };

  test("a sender's held Vorgänge on one object are refused beyond the limit, until it has a role", async () => {
    const { malo } = freshIds();
    await send(supply(malo), ...times(29, () => customer(malo)));
    const late = customer(malo);
    const { receipts } = await t.ingest(edifact(customer(malo), late, customer(malo, LF_B), customer(freshIds().malo)));
    expect(receipts).toMatchObject([{ status: 'HELD' }, tooMany, { status: 'HELD' }, { status: 'HELD' }]);
    expect(await send(supply(malo, LF_C), late)).toEqual(['APPLIED', 'APPLIED']);
    expect(await t.rows(`select from wait where key = $1 and party = $2`, malo, LF_C)).toEqual([]);
  });

  test("so are a stranger's Anmeldungen, but not those of a party with a role", async () => {
    const { malo } = freshIds();
    await send(supply(malo));
    await send(...times(29, () => request(malo)));
    expect((await t.ingest(edifact(request(malo), request(malo)))).receipts).toMatchObject([
      { status: 'RECORDED' },
      tooMany,
    ]);
    expect(await send(...times(31, () => request(malo, LF_A)))).toEqual(times(31, () => 'RECORDED'));
  });

  async function sendFaulty(limits: object, count: number, as, sender = LF_C) {
    const start = await lastVorgang();
    Object.assign(t.hub.settings, limits);
    const file = edifact(...times(count, () => ({ ...customer('1', sender), recipient: ANSWERING })));
    const { receipts } = await t.ingest(file, { as }).finally(() => Object.assign(t.hub.settings, LIMITS));
    expect(receipts).toMatchObject(times(count, () => ({ status: 'REJECTED' })));
    const added = async (origin) =>
      (
        await t.rows(
          'select from vorgang where id > $1 and origin = $2 and pid is not distinct from $3',
          start,
          origin,
          origin === 'HUB' ? null : '55109',
        )
      ).length;
    const notStored = receipts.filter(({ problems }) => problems.at(-1)!.code === 'NOT_STORED').length;
    return { stored: await added('UTILMD'), notStored, answers: await added('HUB') };
  }

  test("beyond a token's quota for the day, a rejected Vorgang has its receipt, but no row and no APERAK", async () => {
    const [limits, token] = [{ maxRejectedPerDay: 3 }, party(LF_C, { tokenId: 'careless' })];
    const first = await sendFaulty(limits, 2, token);
    expect(first).toMatchObject({ stored: 2, notStored: 0 });
    // Each file also gets a CONTRL, or none does.
    const contrl = first.answers - 2;
    expect([0, 1]).toContain(contrl);
    expect(await sendFaulty(limits, 5, token)).toEqual({ stored: 1, notStored: 4, answers: 1 + contrl });
    await t.rows('update quota set day = day - 1');
    expect(await sendFaulty(limits, 4, token)).toMatchObject({ stored: 3, notStored: 1 });
  });

  test('the quota counts bytes too, and for the operator each sender has its own', async () => {
    const gateway = { ...OPERATOR_CALLER, tokenId: 'gateway' };
    const limits = { maxRejectedPerDayBytes: 3_000 };
    const { stored, notStored } = await sendFaulty(limits, 20, gateway);
    expect([stored > 1 && stored < 10, stored + notStored]).toEqual([true, 20]);
    expect(await sendFaulty(limits, 1, gateway, LF_B)).toMatchObject({ stored: 1, notStored: 0 });
  });
});
