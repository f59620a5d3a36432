import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { retract } from '../distribution/retract.js';
import { household } from '../distribution/stammdaten.js';
import { expectAhbConform } from '../support/ahb.js';
import * as m from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';
import { describeWithShared } from '../support/shared.js';
import { collect, pidsIn, pushAll, RAISE, SETTLE, type File } from './post.js';

const { NB, LF_A, LF_B, MSB, BK_A, BK_B } = m;
const START = '2026-01-01';

// The grid operator's hub and supplier A's. They share nothing but the files between the two.
let nb: TestHub;
let lf: TestHub;
let asNb: string;
let asLf: string;
const written: File[] = [];

beforeAll(async () => {
  [nb, lf] = await Promise.all(
    [NB, LF_A].map((party) => startTestHub({ sendFor: [party], background: { schiefstaende: true } })),
  );
  [asNb, asLf] = await Promise.all([nb.token(NB, 'NB'), lf.token(LF_A, 'LF')]);
});
afterAll(() => Promise.all([nb.close(), lf.close()]));

async function outOf(hub: TestHub) {
  const files = (await collect(hub)).filter(({ recipient }) => recipient === NB || recipient === LF_A);
  written.push(...files);
  return files;
}

async function into(hub: TestHub, files: readonly File[]) {
  for (const { bytes } of files) {
    const { receipts, problems } = await hub.edifact(bytes);
    expect(
      [...problems, ...receipts.flatMap((receipt) => receipt.problems)].filter(
        (one) => one.severity === 'ERROR' || one.code === 'UNMATCHED_ANSWER',
      ),
    ).toEqual([]);
  }
}

/** Carries files both ways until neither hub has any more. */
async function exchange() {
  const all: File[] = [];
  for (let round = 0; ; round++) {
    const [fromNb, fromLf] = [await outOf(nb), await outOf(lf)];
    if (fromNb.length + fromLf.length === 0) return all;
    expect(round, 'rounds until both are silent').toBeLessThan(6);
    all.push(...fromNb, ...fromLf);
    await Promise.all([into(lf, fromNb), into(nb, fromLf)]);
  }
}

/** A MaLo of supplier A that only the NB's hub knows yet. */
async function loaded() {
  const { said, malo } = household(START);
  const own = said.find(({ id, sender }) => id === malo && sender === NB)!;
  const { lokationsbuendel: _alone, ...values } = own.values;
  const verbrauchsnutzungen = [{ obisKennzahlen: ['1-1:1.9.0'], verbrauchsarten: ['KRAFT_LICHT'] }];
  await pushAll(nb, [{ ...own, values: { ...values, verbrauchsnutzungen, aggregationsverantwortung: 'NB' } }]);
  return malo;
}

async function supplied() {
  const malo = await loaded();
  await exchange();
  return malo;
}

const change = (id: string, from: string, values: object) =>
  pushAll(nb, [{ sender: NB, id, field: 'marktlokation', from, values }]);

async function schiefstaende(hub: TestHub, lokationId: string, as?: any, more = {}) {
  const query = `query ($filter: SchiefstandFilter) { schiefstaende(filter: $filter) { nodes {
    kind stammdatum from until value theirValue critical dueAt entitled berechtigter { id }
    provenance { vorgangsnummer } theirVorgang { pruefidentifikator } anfrage { id }
  } } }`;
  return (await hub.query(query, { filter: { lokationId, berechtigter: LF_A, ...more } }, as)).schiefstaende.nodes;
}

async function fristen(hub: TestHub, lokationId: string, as?: any) {
  const query = `query ($filter: FristFilter) { fristen(filter: $filter) { nodes { kind owedBy { id } vorgang { pruefidentifikator } } } }`;
  const { nodes } = (await hub.query(query, { filter: { lokationId } }, as)).fristen;
  return nodes
    .filter(({ owedBy }: any) => [NB, LF_A].includes(owedBy.id))
    .map(({ kind, vorgang }: any) => `${kind} ${vorgang.pruefidentifikator}`)
    .sort();
}

async function answersTo(hub: TestHub, lokationId: string, pruefidentifikator: string) {
  const query = `query ($filter: VorgangFilter) { vorgaenge(filter: $filter, first: 1) { nodes {
    antworten { kind accepted codes { code ebd zeitraumId } }
  } } }`;
  return (await hub.query(query, { filter: { lokationId, pruefidentifikator } })).vorgaenge.nodes[0].antworten;
}

const bilanzkreisIn = async (hub: TestHub, id: string, at: string) =>
  (await hub.query('query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { bilanzkreis } }', { id, at }))
    .marktlokation.bilanzkreis;

const expectBk = async (malo: string) =>
  (
    await lf.query(
      RAISE,
      { input: { lokationId: malo, erwartet: [{ from: '2026-06-01', marktlokation: { bilanzkreis: BK_B } }] } },
      asLf,
    )
  ).raiseAnfrage[0];

describe('a change', () => {
  test('gets its APERAK and a Rückmeldung for each period, which are matched, and then all is quiet', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { bilanzkreis: BK_B });
    const sent = await outOf(nb);
    expect(await fristen(nb, malo, asNb)).toEqual(['APERAK 55126', 'RUECKMELDUNG 55126']);
    await into(lf, sent);
    const rest = await exchange();

    expect(rest.map(({ type, sender }) => `${type} ${sender}`)).toEqual([
      `APERAK ${LF_A}`,
      `UTILMD ${LF_A}`,
      `APERAK ${NB}`,
    ]);
    const accepted = (zeitraumId: string) => ({ code: 'A01', ebd: 'E_0611', zeitraumId });
    expect(await answersTo(nb, malo, '55126')).toEqual([
      { kind: 'APERAK', accepted: true, codes: [] },
      { kind: 'RUECKMELDUNG', accepted: true, codes: [accepted('1'), accepted('2')] },
    ]);
    for (const hub of [nb, lf]) {
      expect(await fristen(hub, malo)).toEqual([]);
      expect(await schiefstaende(hub, malo)).toEqual([]);
    }

    await into(lf, sent);
    expect(await outOf(lf), 'answers to a duplicate').toEqual([]);
  });

  test('that is damaged on its way gets a CONTRL, and is a Schiefstand until it is sent again', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { bilanzkreis: BK_B });
    const [file] = await outOf(nb);
    const damaged = file!.text.replace(/UNT\+\d+/, 'UNT+7');
    await lf.edifact(damaged, undefined, { dryRun: true });
    expect(await outOf(lf), 'after a dry run').toEqual([]);
    await lf.edifact(damaged);
    const [contrl, ...more] = await exchange();

    expect(more).toEqual([]);
    expect(contrl!.text).toMatch(
      /UCI\+\w{14}\+9900000000011:500\+9900000000103:500\+4'UCM\+\w+\+UTILMD:D:11A:UN:S2.\d\+4\+29\+UNT'/,
    );
    expect(await answersTo(nb, malo, '55126')).toMatchObject([
      { kind: 'CONTRL', accepted: false, codes: [{ code: '29' }] },
    ]);
    expect(await fristen(nb, malo)).toEqual([]);
    expect(await schiefstaende(nb, malo, asNb)).toMatchObject([
      {
        kind: 'TOLD_OTHERWISE',
        stammdatum: 'bilanzkreis',
        from: '2087-03-01T00:00:00+01:00',
        until: null,
        value: BK_B,
        theirValue: BK_A,
        critical: true,
        // 1 March 2087 is a Saturday, so the fifth Werktag before it is Monday, 24 February.
        dueAt: '2087-02-25T00:00:00+01:00',
        provenance: { vorgangsnummer: expect.stringMatching(/^P/) },
        theirVorgang: { pruefidentifikator: '55126' },
      },
    ]);

    const input = { lokationId: malo, recipient: LF_A, pruefidentifikator: '55126' };
    const { drafts, digest } = (
      await nb.query(
        'query ($input: ResendInput!) { resendPreview(input: $input) { digest drafts { recipient { id } daten { werte { stammdatum value } } } } }',
        { input },
        asNb,
      )
    ).resendPreview;
    expect(drafts).toMatchObject([{ recipient: { id: LF_A } }]);
    expect(drafts[0].daten.at(-1).werte).toContainEqual({ stammdatum: 'bilanzkreis', value: BK_B });
    const resend =
      'mutation ($input: ResendInput!, $seen: String) { resendStammdaten(input: $input, expect: $seen) { status } }';
    const earlier = { ...input, from: '2026-02-01' };
    expect((await nb.graphql(resend, { input: earlier, seen: digest }, asNb)).errors![0]!.extensions.code).toBe(
      'CONFLICT',
    );
    expect(await outOf(nb)).toEqual([]);
    await nb.query(resend, { input, seen: digest }, asNb);
    await exchange();
    expect(await schiefstaende(nb, malo)).toEqual([]);
    expect(await bilanzkreisIn(lf, malo, '2087-03-01')).toBe(BK_B);
  });

  test('that cannot be processed gets an APERAK with the place of the fault, and no Rückmeldung', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    const [file] = await outOf(nb);
    await lf.edifact(file!.text.replace('DTM+Z25:20870228', 'DTM+Z25:20870230'));
    const [aperak, ...more] = await exchange();

    expect(more).toEqual([]);
    expect(aperak!.text).toContain('BGM+313');
    expect(aperak!.text).toContain("FTX+Z02+++Verwendung der Daten ab:DTM?+Z25?:208702302300???+00?:303'");
    expect(await answersTo(nb, malo, '55616')).toMatchObject([
      { kind: 'APERAK', accepted: false, codes: [{ code: 'Z35' }] },
    ]);
    expect(await schiefstaende(nb, malo)).toMatchObject([
      { stammdatum: 'spannungsebene', theirValue: 'NIEDERSPANNUNG' },
    ]);
  });

  test('whose header is faulty gets one APERAK, which refuses all its Vorgänge', async () => {
    const malos = [await supplied(), await supplied()];
    // In one commit, or a round of distribution between the two would make two files of them.
    const zeitscheiben = [{ from: '2087-03-01', marktlokation: { spannungsebene: 'MITTELSPANNUNG' } }];
    const changes = malos.map((lokationId) => ({ vorgangsnummer: lokationId, lokationId, zeitscheiben }));
    await nb.query(
      'mutation ($input: MassChangeInput!) { pushStammdatenaenderungen(input: $input) { applied } }',
      { input: { reference: 'both', changes } },
      asNb,
    );
    const [file] = await outOf(nb);
    await lf.edifact(file!.text.replace(/DTM\+137:\d{6}/, 'DTM+137:202613'));
    const [aperak, ...more] = await exchange();
    expect([aperak!.text.match(/BGM\+31\d|RFF\+TN/g), more]).toEqual([['BGM+313'], []]);
    for (const malo of malos) expect(await schiefstaende(nb, malo)).toMatchObject([{ theirValue: 'NIEDERSPANNUNG' }]);
  });

  test('that is refused and then delivered whole counts as told on both sides', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    const [file] = await outOf(nb);
    const damaged = file!.text.replace('DTM+Z25:20870228', 'DTM+Z25:20870230');
    await lf.edifact(damaged);
    await exchange();
    await into(lf, [file!]);
    await exchange();
    expect([await schiefstaende(nb, malo), await schiefstaende(lf, malo)]).toEqual([[], []]);

    await lf.edifact(damaged);
    expect((await outOf(lf))[0]!.text, 'the damaged one again').toContain('BGM+313');
    expect(await schiefstaende(lf, malo)).toEqual([]);
  });

  test('that may have crossed the end of the supply gets no objection, unlike another of the same file', async () => {
    const [ended, crossed] = [await supplied(), await supplied()];
    const end = (id: string, sent: number) =>
      m.beendigung({ sender: NB, recipient: LF_A, sent: m.localTime(sent), id, date: '2087-06-01' });
    const values = { spannungsebene: 'MITTELSPANNUNG' };
    await pushAll(
      nb,
      [ended, crossed].map((id) => ({ sender: NB, id, field: 'marktlokation', from: '2087-03-01', values })),
    );
    const late = await outOf(nb);
    expect(late).toHaveLength(1);
    await lf.edifact(m.edifact(end(ended, Date.now() - 3 * 3_600_000), end(crossed, Date.now())));
    await collect(lf);
    await into(lf, late);
    await exchange();
    expect((await answersTo(nb, crossed, '55616'))[1]).toMatchObject({ accepted: true });
    expect((await answersTo(nb, ended, '55616'))[1]).toMatchObject({ accepted: false });
  });

  test("that has overtaken the confirmation of a returning supplier's Anmeldung gets no objection", async () => {
    const malo = await supplied();
    const earlier = { sent: m.localTime(Date.now() - 3 * 3_600_000), id: malo };
    await lf.edifact(m.edifact(m.beendigung({ ...earlier, sender: NB, recipient: LF_A, date: '2087-06-01' })));
    await lf.edifact(m.edifact(m.anmeldung({ ...earlier, sender: LF_A, recipient: NB, date: '2087-06-01' })));
    await collect(lf);
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    await exchange();
    expect((await answersTo(nb, malo, '55616'))[1]).toMatchObject({ accepted: true });
  });

  test("for a time that is not the supplier's gets A02, which the NB settles by E_0626", async () => {
    const malo = await supplied();
    // The NB's other system has ended the supply, and its hub has not heard of it.
    await lf.edifact(
      m.edifact(
        m.beendigung({
          sender: NB,
          recipient: LF_A,
          sent: m.localTime(Date.now() - 3 * 3_600_000),
          id: malo,
          date: '2087-06-01',
        }),
      ),
    );
    await collect(lf);
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    await exchange();

    expect((await answersTo(nb, malo, '55616'))[1]).toMatchObject({
      accepted: false,
      codes: [{ code: 'A01' }, { code: 'A02', zeitraumId: '2' }],
    });
    const [found] = await schiefstaende(nb, malo, asNb, { stammdatum: 'spannungsebene' });
    expect(found).toMatchObject({
      kind: 'EXPECTS_OTHERWISE',
      from: '2087-06-01T00:00:00+02:00',
      value: 'MITTELSPANNUNG',
      theirValue: null,
    });

    const { id } = found.anfrage;
    const zeitscheiben = [{ from: '2087-06-01', marktlokation: { lieferant: null } }];
    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'CHANGE', zeitscheiben } }, asNb);
    expect(settleAnfrage).toMatchObject({
      status: 'CHANGED',
      settledBy: { dataFollows: true, codes: [{ code: 'A01', ebd: 'E_0626' }] },
    });
    await exchange();
    expect(await schiefstaende(nb, malo)).toEqual([]);
    expect((await lf.query('query ($id: ID!) { anfrage(id: $id) { kind status } }', { id })).anfrage).toEqual({
      kind: 'RUECKMELDUNG',
      status: 'CHANGED',
    });
  });
});

describe('an Anfrage', () => {
  const FEED =
    'subscription { anfrageChanged { status lokationId anfrage { id erwartungen { stammdatum from erwartet imSystem } } } }';

  test("changes no value, shows in the NB's feed, and is settled with a change that reaches the supplier", async () => {
    const malo = await supplied();
    const [atNb, atLf] = await Promise.all([nb.subscribe(FEED, {}, asNb), lf.subscribe(FEED, {}, asLf)]);
    const changes = await nb.subscribe('subscription { stammdatenChanged { stammdaten } }', {}, asNb);
    const { cursor } = await nb.query('{ cursor }', {}, asNb);
    const { id, ...raised } = await expectBk(malo);
    expect(raised).toMatchObject({
      kind: 'ANFRAGE',
      status: 'OPEN',
      stammdaten: ['bilanzkreis'],
      verantwortlicher: { id: NB },
    });
    expect((await exchange())[0]!.text).toMatch(/BGM\+Z88.*STS\+7\+\+ZAN'.*RFF\+Z13:55156'RFF\+Z47::1'/);

    const erwartungen = [
      { stammdatum: 'bilanzkreis', from: '2026-06-01T00:00:00+02:00', erwartet: BK_B, imSystem: BK_A },
    ];
    expect(await atNb.take(1)).toEqual([{ status: 'OPEN', lokationId: malo, anfrage: { id, erwartungen } }]);
    const polled = await nb.query(
      'query ($cursor: Cursor) { events(after: $cursor) { nodes { __typename } } }',
      { cursor },
      asNb,
    );
    expect(polled.events.nodes).toEqual([{ __typename: 'AnfrageEvent' }]);
    for (const hub of [nb, lf]) {
      expect(await bilanzkreisIn(hub, malo, '2026-06-01')).toBe(BK_A);
      expect(await fristen(hub, malo)).toEqual(['BEARBEITUNGSSTAND 55156']);
      expect(await schiefstaende(hub, malo)).toMatchObject([
        { kind: 'EXPECTS_OTHERWISE', value: BK_A, theirValue: BK_B, critical: true, anfrage: { id } },
      ]);
    }

    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'CHANGE' } }, asNb);
    expect(settleAnfrage.settledBy).toEqual({
      kind: 'BEARBEITUNGSSTAND',
      dataFollows: true,
      codes: [{ code: 'A02', ebd: 'E_0595' }],
    });
    expect(await changes.take(1)).toEqual([{ stammdaten: ['bilanzkreis'] }]);
    expect(pidsIn(await exchange())).toEqual(['21047', '55126', '55156']);
    expect((await atLf.take(2)).map(({ status }) => status)).toEqual(['OPEN', 'CHANGED']);
    for (const hub of [nb, lf]) {
      expect([await bilanzkreisIn(hub, malo, '2026-05-31'), await bilanzkreisIn(hub, malo, '2026-06-01')]).toEqual([
        BK_A,
        BK_B,
      ]);
      expect([...(await fristen(hub, malo)), ...(await schiefstaende(hub, malo))]).toEqual([]);
    }
    await Promise.all([atNb, atLf, changes].map((socket) => socket.close()));
  });

  test('is refused once, and only by its Verantwortlicher', async () => {
    const malo = await supplied();
    const { id } = await expectBk(malo);
    await exchange();
    const settle = async (hub: TestHub, as: string) =>
      (await hub.graphql(SETTLE, { input: { id, decision: 'REFUSE' } }, as)).errors?.[0]!.extensions.code;
    expect(await settle(lf, asLf)).toBe('FORBIDDEN');
    expect(await settle(nb, await nb.token(LF_B, 'LF'))).toBe('NOT_FOUND');
    expect(await settle(nb, await nb.token(NB, 'NB', { readOnly: true }))).toBe('FORBIDDEN');
    expect((await Promise.all([settle(nb, asNb), settle(nb, asNb)])).sort()).toEqual(['ALREADY_SETTLED', undefined]);

    const [iftsta, ...rest] = await exchange();
    expect(iftsta!.text).toContain(`STS+Z43+Z48+A03:E_0595'RFF+Z13:21047'RFF+ACW:${id.split('/')[1]}'`);
    expect(rest.map(({ type }) => type)).toEqual(['APERAK']);
    expect((await lf.query('query ($id: ID!) { anfrage(id: $id) { status } }', { id }, asLf)).anfrage.status).toBe(
      'UNCHANGED',
    );
    expect([await bilanzkreisIn(lf, malo, '2026-06-01'), await schiefstaende(nb, malo)]).toEqual([BK_A, []]);
  });

  test('uncovers a message that was lost, and the data is sent again', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    await outOf(nb);
    const input = { lokationId: malo, compare: { stammdaten: ['spannungsebene'], from: START } };
    const [{ id }] = (await lf.query(RAISE, { input }, asLf)).raiseAnfrage;
    await exchange();
    expect(await schiefstaende(nb, malo, asNb)).toMatchObject([
      {
        kind: 'HOLDS_OTHERWISE',
        from: '2087-03-01T00:00:00+01:00',
        value: 'MITTELSPANNUNG',
        theirValue: 'NIEDERSPANNUNG',
      },
    ]);

    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'REFUSE' } }, asNb);
    expect(settleAnfrage).toMatchObject({
      status: 'UNCHANGED',
      settledBy: { dataFollows: true, codes: [{ code: 'A04', ebd: 'E_0573' }] },
    });
    await exchange();
    expect(await schiefstaende(nb, malo)).toEqual([]);
    const { marktlokation } = await lf.query(
      'query ($malo: ID!) { marktlokation(id: $malo, at: "2087-03-01") { spannungsebene } }',
      { malo },
    );
    expect(marktlokation.spannungsebene).toBe('MITTELSPANNUNG');
  });

  test('after a refused message states the old value as its copy, and the data is sent again', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    const [file] = await outOf(nb);
    await lf.edifact(file!.text.replace('DTM+Z25:20870228', 'DTM+Z25:20870230'));
    await exchange();

    // The supplier asks in the NB's hub, where it reads the true value.
    const input = { lokationId: malo, compare: { stammdaten: ['spannungsebene'], from: START } };
    const [{ id }] = (await nb.query(RAISE, { input }, await nb.token(LF_A, 'LF'))).raiseAnfrage;
    expect(await schiefstaende(nb, malo)).toContainEqual(
      expect.objectContaining({ kind: 'HOLDS_OTHERWISE', value: 'MITTELSPANNUNG', theirValue: 'NIEDERSPANNUNG' }),
    );
    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'REFUSE' } }, asNb);
    expect(settleAnfrage.settledBy).toMatchObject({ dataFollows: true, codes: [{ code: 'A04' }] });
    expect(pidsIn(await exchange())).toContain('55616');
    expect(await schiefstaende(nb, malo)).toEqual([]);
  });

  test('of a party that has refused all it was sent states that it has no data', async () => {
    const malo = await loaded();
    for (const { text } of await outOf(nb)) await lf.edifact(text.replace(/UNT\+\d+/, 'UNT+1'));
    await exchange();
    const input = { lokationId: malo, erwartet: [{ from: START, marktlokation: { bilanzkreis: BK_A } }] };
    const [{ id }] = (await nb.query(RAISE, { input }, await nb.token(LF_A, 'LF'))).raiseAnfrage;
    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'REFUSE' } }, asNb);
    expect(settleAnfrage.settledBy).toMatchObject({ dataFollows: true, codes: [{ code: 'A06' }] });
    await exchange();
    expect(await bilanzkreisIn(lf, malo, '2026-06-01')).toBe(BK_A);
  });

  test('that a party raises through the API of a hub which does not send for it stays out of the outbox', async () => {
    const malo = await supplied();
    const input = { lokationId: malo, erwartet: [{ from: START, marktlokation: { spannungsebene: 'HOCHSPANNUNG' } }] };
    const [{ id }] = (await nb.query(RAISE, { input }, await nb.token(MSB, 'MSB'))).raiseAnfrage;
    const { settleAnfrage } = await nb.query(SETTLE, { input: { id, decision: 'REFUSE' } }, asNb);
    expect(settleAnfrage.settledBy.codes).toEqual([{ code: 'A03', ebd: 'E_0576' }]);
    expect(await collect(nb)).toEqual([]);
  });
});

describe('a retraction', () => {
  const newest = async (hub: TestHub, lokationId: string, pruefidentifikator?: string) => {
    const query = `query ($filter: VorgangFilter) { vorgaenge(filter: $filter, first: 1) { nodes {
      sender { id } vorgangsnummer antworten { vorgang { sender { id } vorgangsnummer } }
    } } }`;
    const [found] = (await hub.query(query, { filter: { lokationId, pruefidentifikator } })).vorgaenge.nodes;
    const named = ({ sender, vorgangsnummer }: any) => ({ sender: sender.id, vorgangsnummer });
    return { ...named(found), antworten: found.antworten.map(({ vorgang }: any) => named(vorgang)) };
  };
  const indexed = async (hub: TestHub, malo: string) => {
    const query = `{ schiefstaende(first: 1000, filter: { berechtigter: "${LF_A}" }) { nodes { lokationId stammdatum } } }`;
    const { nodes } = (await hub.query(query)).schiefstaende;
    return nodes.filter(({ lokationId }: any) => lokationId === malo).map(({ stammdatum }: any) => stammdatum);
  };

  test('of an answer reopens its Frist, and that of a change lets it come and be answered again', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { bilanzkreis: BK_B });
    const sent = await outOf(nb);
    await into(lf, sent);
    await exchange();
    const [aperak, rueckmeldung] = (await newest(nb, malo, '55126')).antworten;
    await retract(nb, [rueckmeldung]);
    expect(await fristen(nb, malo)).toEqual(['RUECKMELDUNG 55126']);
    await retract(nb, [aperak]);
    expect(await fristen(nb, malo)).toEqual(['APERAK 55126', 'RUECKMELDUNG 55126']);
    expect(await answersTo(nb, malo, '55126')).toEqual([]);

    await retract(lf, [await newest(lf, malo, '55126')]);
    expect(await bilanzkreisIn(lf, malo, '2087-03-01')).toBe(BK_A);
    await into(lf, sent);
    expect(pidsIn(await exchange())).toEqual(['55156']);
    for (const hub of [nb, lf]) {
      expect(await answersTo(hub, malo, '55126')).toMatchObject([{ kind: 'APERAK' }, { kind: 'RUECKMELDUNG' }]);
      expect(await fristen(hub, malo)).toEqual([]);
    }
  });

  test('of a refusal ends the Schiefstand, in the index too', async () => {
    const malo = await supplied();
    await change(malo, '2087-03-01', { spannungsebene: 'MITTELSPANNUNG' });
    await lf.edifact((await outOf(nb))[0]!.text.replace(/UNT\+\d+/, 'UNT+7'));
    await exchange();
    expect([await indexed(nb, malo), await fristen(nb, malo)]).toEqual([['spannungsebene'], []]);
    await retract(nb, (await newest(nb, malo, '55616')).antworten);
    expect([await indexed(nb, malo), await fristen(nb, malo)]).toEqual([[], ['APERAK 55616', 'RUECKMELDUNG 55616']]);
  });

  test('ends an Anfrage, which is open when it comes again, and reopens one whose Bearbeitungsstand it takes', async () => {
    const malo = await supplied();
    const { cursor } = await nb.query('{ cursor }', {}, asNb);
    const { id } = await expectBk(malo);
    const [anfrage] = await exchange();
    const listed = async (hub: TestHub) =>
      (await hub.query(`{ anfragen(filter: { lokationId: "${malo}" }) { nodes { status } } }`)).anfragen.nodes;
    const number = { sender: LF_A, vorgangsnummer: id.split('/')[1] };
    const refuse = () => nb.graphql(SETTLE, { input: { id, decision: 'REFUSE' } }, asNb);

    expect(await indexed(nb, malo)).toEqual(['bilanzkreis']);
    await retract(nb, [number]);
    expect([await listed(nb), await fristen(nb, malo), await indexed(nb, malo)]).toEqual([[], [], []]);
    expect((await refuse()).errors![0]!.message).toContain('RETRACTED');
    await into(nb, [anfrage!]);
    expect((await refuse()).data.settleAnfrage.status).toBe('UNCHANGED');
    await exchange();
    await retract(nb, [number]);
    await into(nb, [anfrage!]);
    expect([await listed(nb), await fristen(nb, malo)]).toEqual([[{ status: 'OPEN' }], ['BEARBEITUNGSSTAND 55156']]);
    const feed =
      'query ($cursor: Cursor) { events(after: $cursor) { nodes { ... on AnfrageEvent { status anfrage { id } } } } }';
    expect((await nb.query(feed, { cursor }, asNb)).events.nodes).toEqual(
      ['OPEN', 'RETRACTED', 'OPEN', 'UNCHANGED', 'RETRACTED', 'OPEN'].map((status) => ({ status, anfrage: { id } })),
    );

    const settledBy = `{ anfrage(id: "${id}") { settledBy { vorgang { vorgangsnummer } } } }`;
    await retract(lf, [{ sender: NB, ...(await lf.query(settledBy)).anfrage.settledBy.vorgang }]);
    expect([await listed(lf), await fristen(lf, malo)]).toEqual([[{ status: 'OPEN' }], ['BEARBEITUNGSSTAND 55156']]);
    await exchange();
  });
});

test('a rebuild finds nothing to mend, and writes nothing', async () => {
  for (const hub of [nb, lf]) {
    expect(await rebuild(hub.hub)).toMatchObject({ examples: [] });
    expect(await collect(hub)).toEqual([]);
  }
});

describeWithShared('ahb', 'against the AHB', () => {
  test('all that the two hubs have written conforms', async () => {
    expect(new Set(written.map(({ type }) => type))).toEqual(new Set(['UTILMD', 'APERAK', 'CONTRL', 'IFTSTA']));
    for (const { bytes } of written) await expectAhbConform(bytes);
  });
});
