import fc from 'fast-check';
import { Session } from 'node:inspector/promises';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { during } from '../../src/domain/timeline.js';
import { schiefstaendeOf } from '../../src/features/clearing/compare/schiefstaende.js';
import { indexEntriesOf, indexReadersOf } from '../../src/features/clearing/index-entries.js';
import { requireIndexed } from '../../src/features/clearing/index-schiefstaende.js';
import { loadSituations } from '../../src/features/clearing/situations.js';
import { findCandidates } from '../../src/features/clearing/store/schiefstaende.js';
import { firstComingStart } from '../../src/features/distribution/plan/coming-supply.js';
import { loadConnected } from '../../src/features/distribution/connected.js';
import { planRound } from '../../src/features/distribution/plan-round.js';
import { Truth } from '../../src/features/distribution/plan/truth.js';
import { erasePersonalData } from '../../src/features/erasure/erase.js';
import { OPERATOR_CALLER } from '../../src/hub/caller.js';
import { inSnapshot } from '../../src/hub/in-snapshot.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { fuzzOptions } from '../support/fuzz.js';
import * as m from '../support/messages/index.js';
import { dtm, nextNumber, vorgang } from '../support/messages/vorgang.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { pushAll } from './post.js';

const { NB, LF_A, LF_B, MSB, BK_A, BK_B, edifact, epoch, freshIds } = m;
const DAYS = ['2026-01-01', '2026-03-01', '2026-07-01'];
const OPERATOR = '*';

let hub: TestHub;
// Distribution would mend Schiefstände while a test has set senders.
beforeAll(async () => void (hub = await startTestHub({ background: { schiefstaende: true, distribution: false } })));
afterAll(() => hub.close());
afterEach(() => {
  vi.restoreAllMocks();
  sendFor([]);
});

const sendFor = (parties: string[]) => Object.assign(hub.hub.settings, { sendFor: parties });
const feed = async (file: string) => expect((await hub.edifact(file)).problems).toEqual([]);
const to = (recipient: string, sent = '2026-01-10T09:00') => ({ sender: NB, recipient, sent });
const push = (id: string, from: string, values: object, more = {}) =>
  pushAll(hub, [{ sender: NB, id, field: 'marktlokation', from, values }], more);

const LIST = `query ($filter: SchiefstandFilter, $first: Int, $after: String) {
  schiefstaende(filter: $filter, first: $first, after: $after) {
    nodes { subjectId lokationId kind stammdatum from verantwortlicher { id } berechtigter { id } }
    pageInfo { hasNextPage endCursor }
  }
}`;

/** All pages, each of which but the last must be full. */
async function listed(reader: string, filter: object = {}, first = 1_000) {
  const all: string[] = [];
  for (let after = null, more = true; more;) {
    const as = reader === OPERATOR ? undefined : { marktpartner: reader };
    const { nodes, pageInfo }: any = (await hub.query(LIST, { filter, first, after }, as)).schiefstaende;
    if (after) expect(nodes).not.toEqual([]);
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
    if (more) expect(nodes).toHaveLength(first);
    for (const { subjectId, kind, stammdatum, from, verantwortlicher, berechtigter } of nodes)
      all.push([subjectId, kind, stammdatum, Date.parse(from), verantwortlicher.id, berechtigter.id].join(' '));
  }
  return all;
}

const periodOf = ({ from, until }: any) => ({ from: from ? epoch(from) : -1e21, until: until ? epoch(until) : 1e21 });

/** Works out every object of the hub, without the index. */
async function exhaustive() {
  const rows = await hub.hub.database.query<any>(`select object from access where party = '*' order by object`);
  const ids: string[] = rows.map(({ object }) => object);
  const situationOf = await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, ids, Date.now()));
  return (reader: string, filter: any = {}) =>
    ids
      .filter((id) => situationOf(id).truth.view(id, reader))
      .flatMap((id) => schiefstaendeOf(id, situationOf(id), reader))
      .filter(({ route, path, kind, critical, objekttyp }) => {
        const own = { verantwortlicher: route.sender, berechtigter: route.recipient, stammdatum: path };
        return Object.entries({ ...own, kind, critical, objekttyp }).every(([key, is]) => (filter[key] ?? is) === is);
      })
      .flatMap((one) => during([one], periodOf(filter)))
      .map(({ route, kind, path, from }) =>
        [route.subject.id, kind, path, from, route.sender, route.recipient].join(' '),
      );
}

const aperak = ({ sender, recipient, nr }: m.Vorgang, code: string) => {
  const own = nextNumber();
  return `UNB+UNOC:3+${recipient}:500+${sender}:500+260402:1000+${own}'UNH+1+APERAK:D:07B:UN:2.1i'BGM+${code}+${own}'DTM+137:202604021000?+00:303'RFF+ACE:1'RFF+TN:${nr}'NAD+MS+${recipient}::293'NAD+MR+${sender}::293'UNT+8+1'UNZ+1+${own}'`;
};

const anfrage = (sender: string, malo: string) =>
  vorgang('55622', 'Z88', { sender, recipient: NB, sent: '2026-04-02T10:00' }, [
    ['STS+7++ZX6+ZW4', `LOC+Z16+${malo}`, 'RFF+Z13:55622'],
    ['RFF+Z47::1', dtm('Z25', '2026-02-01'), 'RFF+Z48::1', dtm('Z25', '2026-02-01')],
    ['SEQ+Z80+1', 'CCI+++E03', 'CAV+E05', 'SEQ+Z81+1', 'CCI+++E03', 'CAV+E04'],
  ]);

const bearbeitungsstand = ({ sender: recipient, nr }: m.Vorgang): m.Vorgang => ({
  ...vorgang('21047', 'Z33', { sender: NB, recipient, sent: '2026-04-07T10:00' }, []),
  type: 'IFTSTA',
  segments: ['CNI+1', 'STS+Z43+Z47+A05:E_0573', 'RFF+Z13:21047', `RFF+ACW:${nr}`],
});

/** A supplied MaLo, and all that can happen to it. */
async function scene() {
  const { malo: id, melo } = freshIds();
  let told = m.bilanzierung({ ...to(LF_A), id, timeline: [[DAYS[0]!, { bilanzkreis: BK_A }]] });
  let asked: m.Vorgang | undefined;
  await feed(edifact(told));
  const steps: Record<string, (from: string) => unknown> = {
    change: (from) => push(id, from, { bilanzkreis: BK_B }),
    communicate: (from) => push(id, from, { bilanzkreis: BK_B }, { alreadyCommunicated: true }),
    switch: (from) => push(id, from, { lieferant: LF_B, bilanzkreis: BK_B }),
    tell(from) {
      told = m.bilanzierung({ ...to(LF_A, '2026-02-10T09:00'), id, timeline: [[from, { bilanzkreis: BK_B }]] });
      return feed(edifact(told));
    },
    refuse: () => feed(aperak(told, '313')),
    accept: () => feed(aperak(told, '312')),
    ask: () => feed(edifact((asked = anfrage(LF_A, id)))),
    settle: () => asked && feed(edifact(bearbeitungsstand(asked))),
    bounce: () => asked && feed(aperak(asked, '313')),
    bundle: (from) =>
      feed(
        edifact(
          m.buendelAnMsb({ ...to(MSB), timeline: [[from, { strukturen: [m.standardStruktur({ malo: id, melo })] }]] }),
        ),
      ),
    meter: (from) =>
      feed(
        edifact(
          m.zaehlerAnNb({
            sender: MSB,
            recipient: NB,
            sent: '2026-02-10T09:00',
            id: melo,
            timeline: [[from, { geraetenummer: id }]],
          }),
        ),
      ),
    customer: (from) =>
      feed(
        edifact(m.kundenDaten({ sender: LF_A, recipient: NB, sent: '2026-02-10T09:00', id, timeline: [[from, {}]] })),
      ),
    erase: (from) => erasePersonalData(hub.hub, OPERATOR_CALLER, { lokationId: id, from: epoch(from) }),
  };
  return { id, steps };
}

const FILTER = fc.record(
  {
    kind: fc.constantFrom('NEVER_TOLD', 'TOLD_OTHERWISE', 'EXPECTS_OTHERWISE', 'HOLDS_OTHERWISE'),
    stammdatum: fc.constantFrom('bilanzkreis', 'spannungsebene', 'lokationsbuendel'),
    berechtigter: fc.constantFrom(LF_A, LF_B, MSB),
    verantwortlicher: fc.constantFrom(NB, LF_A, MSB),
    objekttyp: fc.constantFrom('MARKTLOKATION', 'MESSLOKATION'),
    critical: fc.boolean(),
    from: fc.constantFrom('2026-03-01', '2026-07-01'),
    until: fc.constantFrom('2026-08-01', '2027-01-01'),
  },
  { noNullPrototype: true },
);
const LOOK = fc.record({
  reader: fc.constantFrom(OPERATOR, NB, LF_A, LF_B, MSB),
  own: fc.subarray([NB, LF_A, MSB], { maxLength: 2 }),
  filter: FILTER.chain((all) => fc.subarray(Object.entries(all), { maxLength: 2 })).map(Object.fromEntries),
  first: fc.constantFrom(7, 40),
});

test('after every step, the indexed list is the exhaustive one, and the index proposes no object in vain', async () => {
  const names = Object.keys((await scene()).steps);
  const step = fc.record({ name: fc.constantFrom(...names), from: fc.constantFrom(...DAYS), look: LOOK });
  /** Each cause that names no object, or is no Vorgang, is the last word on an object once. */
  const causes = 'refuse accept change ask settle ask bounce bundle meter customer erase'.split(' ');
  const look = { reader: OPERATOR, own: [], filter: {}, first: 40 };
  const examples = [[causes.map((name) => ({ name, from: DAYS[0]!, look }))]] as any;
  const property = fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 7 }), async (taken) => {
    const { steps } = await scene();
    for (const {
      name,
      from,
      look: { reader, own, filter, first },
    } of taken) {
      sendFor([]);
      await steps[name]!(from);
      sendFor(own);
      const expected = (await exhaustive())(reader, filter);
      expect(await listed(reader, filter, first)).toEqual(expected);
      const query = { ...filter, readers: indexReadersOf(reader, own), sendFor: own, period: periodOf(filter) };
      const proposed = await findCandidates(hub.hub.database, {
        ...query,
        firstComingStart: firstComingStart(Date.now()),
        after: '',
        limit: 1e6,
      });
      expect(proposed).toEqual([...new Set(expected.map((line) => line.split(' ')[0]))]);
      expect(await storedEntries()).toEqual(await freshEntries());
    }
  });
  await fc.assert(property, { ...fuzzOptions(5), examples, endOnFailure: true });
}, 120_000);

async function storedEntries() {
  const rows = await hub.hub.database.query<any>(`
    select object, schiefstand.valid_from as from, kind, recipient, stammdaten
      from schiefstand join schiefstand_shape on id = shape`);
  return rows.map((row) => [row.object, row.from, row.kind, row.recipient, row.stammdaten].join()).sort();
}

async function freshEntries() {
  const rows = await hub.hub.database.query<any>(`select object from access where party = '*'`);
  const ids: string[] = rows.map(({ object }) => object);
  const situationOf = await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, ids, Date.now()));
  return ids
    .flatMap((id) => indexEntriesOf(id, situationOf(id)))
    .map(({ object, from, shape }) => [object, from, shape.kind, shape.recipient, shape.stammdaten].join())
    .sort();
}

test('a page with none to find works out no object', async () => {
  await (
    await scene()
  ).steps.switch!(DAYS[1]!);
  expect(await listed(NB)).not.toEqual([]);
  const workedOut = vi.spyOn(Truth.prototype, 'on');
  for (const filter of [
    { berechtigter: m.LF_C },
    { until: '2020-01-01' },
    { berechtigter: MSB, stammdatum: 'bilanzkreis' },
  ])
    expect(await listed(NB, filter)).toEqual([]);
  expect(workedOut).not.toHaveBeenCalled();
});

test('a backlog that the index cannot work off in time is an error, and one object can still be asked for', async () => {
  const { id, steps } = await scene();
  await steps.switch!(DAYS[1]!);
  // As after an upgrade, whatever the background has done.
  await hub.hub.database.query(`update schiefstand_cursor set basis = '', turn = turn + 1`);
  vi.spyOn(AbortSignal, 'timeout').mockReturnValue(AbortSignal.abort());
  const { data, errors } = await hub.graphql(LIST, { filter: { kind: 'HOLDS_OTHERWISE' } });
  expect([data, errors]).toMatchObject([null, [{ message: /still searching/, extensions: { code: 'UNAVAILABLE' } }]]);
  expect(await listed(LF_B, { lokationId: id })).not.toEqual([]);
});

test('an index of another format version is built anew', async () => {
  await (
    await scene()
  ).steps.switch!(DAYS[1]!);
  await listed(NB);
  await hub.hub.database.query(`update schiefstand_cursor set basis = replace(basis, 'S2', 'S1'), turn = turn + 1`);
  await hub.hub.database.query('delete from schiefstand');
  expect(await listed(LF_B)).toEqual((await exhaustive())(LF_B));
  expect(await listed(LF_B)).not.toEqual([]);
});

test('the index follows a rebuild that changes what was told and no state', async () => {
  const { id, steps } = await scene();
  await steps.change!(DAYS[0]!);
  await steps.communicate!(DAYS[0]!);
  const filter = { berechtigter: LF_A, stammdatum: 'bilanzkreis' };
  const own = async () => (await listed(NB, filter)).filter((line) => line.startsWith(id));
  expect(await own()).toEqual([]);
  // As if an older release had misread the flag.
  await hub.hub.database.query(
    `update vorgang set source = replace(source, '"alreadyCommunicated":true', '"alreadyCommunicated":false') where $1 = any(lokationen)`,
    [id],
  );
  expect(await rebuild(hub.hub)).toMatchObject({ changedStatements: 1, changedObjects: 0 });
  expect(await own()).toEqual([expect.stringContaining('TOLD_OTHERWISE')]);
});

/** The calls of the hub's own functions, as V8 counts them. */
async function callsOf(work: () => unknown) {
  // Otherwise the hub might index in the background, and those calls would count too.
  await requireIndexed(hub.hub, () => {});
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true });
  await session.post('Profiler.takePreciseCoverage');
  await work();
  const { result } = await session.post('Profiler.takePreciseCoverage');
  await session.post('Profiler.stopPreciseCoverage');
  session.disconnect();
  const own = result.filter(({ url }) => /\/src\/(domain|features|formats)\//.test(url));
  return own.flatMap(({ functions }) => functions).reduce((sum, { ranges }) => sum + ranges[0]!.count, 0);
}

test.each([
  ['each from a later day', (n: number) => n],
  ['each from an earlier day', (n: number) => 200 - n],
])('the work for one MaLo grows no faster than its Vorgänge, %s', async (_, dayOf) => {
  async function workFor(count: number) {
    const { malo: id } = freshIds();
    const changes = Array.from({ length: count }, (_, n) => {
      const timeline = [[m.addDays(DAYS[0]!, dayOf(n)), { bilanzkreis: BK_A, jahresmenge: 1_000 + n }]] as const;
      return m.bilanzierung({ ...to(LF_A), id, timeline });
    });
    await feed(edifact(...changes));
    await push(id, DAYS[0]!, { messstellenbetreiber: MSB, bilanzkreis: BK_B });
    const situation = (await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, [id], Date.now())))(id);
    return callsOf(() => expect(schiefstaendeOf(id, situation, NB)).not.toEqual([]));
  }
  const [few, many] = [await workFor(25), await workFor(200)];
  expect(few).toBeGreaterThan(500);
  expect(many / few).toBeLessThan(10);
});

/** Flats behind one NeLo, whose MSB was told of all but the last. */
async function block(flats: number) {
  const { nelo } = freshIds();
  const all = Array.from({ length: flats }, () => ({ ...freshIds(), nelo }));
  const told = (recipient: string, sent: string, some: typeof all) =>
    m.buendelAnMsb({ ...to(recipient, sent), timeline: [[DAYS[0]!, { strukturen: some.map(m.standardStruktur) }]] });
  const meters = all.map(({ malo: id }) => m.maloDaten({ ...to(LF_A), id, timeline: [[DAYS[0]!, { msb: MSB }]] }));
  await feed(
    edifact(told(MSB, '2026-01-10T09:00', all.slice(0, -1)), told(m.MSB_2, '2026-01-11T09:00', all), ...meters),
  );
  const loaded = await inSnapshot(hub.hub, (sql) => loadConnected(sql, [nelo]));
  return { nelo, loaded, causes: { senders: [NB], touched: [nelo], marks: [] } };
}

test('the work of planning and indexing a bundle grows no faster than its flats', async () => {
  async function workFor(flats: number) {
    const { nelo, loaded, causes } = await block(flats);
    const situation = (await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, [nelo], Date.now())))(nelo);
    return callsOf(async () => {
      const { owed } = await planRound(hub.hub, loaded, causes, Date.now());
      expect(owed.filter(({ route }) => route.use.pid === '55173' && route.recipient === MSB)).toHaveLength(1);
      for (const id of loaded[0]!.ids) indexEntriesOf(id, situation);
    });
  }
  // V8 does not count the first calls of a function.
  await workFor(10);
  const [few, many] = [await workFor(10), await workFor(80)];
  expect(many / few).toBeLessThan(10);
});

test('nor does it where each flat has joined on a day of its own', async () => {
  async function workFor(flats: number) {
    const { nelo } = freshIds();
    const joining = Array.from({ length: flats }, (_, n) => {
      const [ids, date] = [{ ...freshIds(), nelo }, m.addDays(DAYS[0]!, n)];
      return [
        m.buendelAnLf({ ...to(n % 2 ? LF_A : LF_B), timeline: [[date, { strukturen: [m.standardStruktur(ids)] }]] }),
        m.maloDaten({ ...to(n % 2 ? LF_A : LF_B), id: ids.malo, timeline: [[date, { msb: MSB }]] }),
      ];
    });
    await feed(edifact(...joining.flat()));
    const situation = (await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, [nelo], Date.now())))(nelo);
    const track = vi.spyOn(Truth.prototype, 'track');
    for (const id of situation.truth.objects.keys()) indexEntriesOf(id, situation);
    const entries = track.mock.results.reduce((sum, { value }) => sum + value.length, 0);
    track.mockRestore();
    return entries;
  }
  const [few, many] = [await workFor(10), await workFor(40)];
  expect(many / few).toBeLessThan(5);
});

test.each([
  ['a 55173 of its own', false],
  ['a push that was communicated', true],
])('nor where each flat has joined on a day of its own by %s', async (_, alreadyCommunicated) => {
  async function workFor(count: number) {
    const { nelo } = freshIds();
    const flats = Array.from({ length: count }, (_, n) => ({ ...freshIds(), nelo, date: m.addDays(DAYS[0]!, n) }));
    const meter = ({ malo: id, date }) => m.maloDaten({ ...to(LF_A), id, timeline: [[date, { msb: MSB }]] });
    await feed(edifact(...flats.map(meter)));
    if (alreadyCommunicated) {
      const joining = flats.map(({ malo, melo, date }) => {
        const positionen = [malo, melo, nelo].map((lokationId) => ({ lokationId }));
        const values = { lokationsbuendel: { strukturen: [{ positionen }] } };
        return { sender: NB, id: malo, field: 'marktlokation' as const, from: date, values };
      });
      await pushAll(hub, joining, { alreadyCommunicated });
    } else {
      const joining = (ids: (typeof flats)[0]) =>
        m.buendelAnMsb({ ...to(MSB), timeline: [[ids.date, { strukturen: [m.standardStruktur(ids)] }]] });
      await feed(edifact(...flats.map(joining)));
    }
    const loaded = await inSnapshot(hub.hub, (sql) => loadConnected(sql, [nelo]));
    const situation = (await inSnapshot(hub.hub, (sql) => loadSituations(hub.hub, sql, [nelo], Date.now())))(nelo);
    return callsOf(async () => {
      const { owed } = await planRound(hub.hub, loaded, { senders: [NB], touched: [nelo], marks: [] }, Date.now());
      const problems = owed.flatMap(({ route, problems = [] }) => (route.use.pid === '55173' ? problems : []));
      // The MSB holds the first flat alone, which is the whole bundle for one day.
      const tooLong = [expect.stringContaining(`take ${count - 1} Verwendungszeiträume`)];
      expect(problems.map(({ message }) => message)).toEqual(alreadyCommunicated ? [] : tooLong);
      for (const id of loaded[0]!.ids) indexEntriesOf(id, situation);
    });
  }
  const [few, many] = [await workFor(12), await workFor(72)];
  expect(many / few).toBeLessThan(7);
});

test('rounds that stop within a bundle plan each of its objects once', async () => {
  const { loaded, causes } = await block(5);
  const rounds = [await planRound(hub.hub, loaded, causes, Date.now(), 2)];
  for (let marks; (marks = rounds.at(-1)!.later).length > 0;)
    rounds.push(await planRound(hub.hub, loaded, { ...causes, touched: [], marks }, Date.now(), 2));
  expect(rounds.length).toBeGreaterThan(2);
  expect(rounds.flatMap(({ ids }) => ids)).toEqual(loaded[0]!.ids);
});
