import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { day, maloPush, openTestHub, party } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { BK_A, BK_B, edifact, freshIds, LF_A, LF_B, MSB, NB, NB_2 } from '../../../test/support/messages/index.js';
import { FOREVER } from '../../domain/period.js';
import { COMMIT_CHANNEL } from '../../store/head.js';
import { OPERATOR_CALLER } from '../caller.js';
import { rebuild } from '../rebuild/rebuild.js';
import { ingest } from './ingest.js';
import { pushMany } from './push.js';

let t;
beforeAll(async () => void (t = await openTestHub()));
afterAll(() => t.close());

const toA = { sender: NB, recipient: LF_A, sent: '2025-12-01T10:00' };
const fromA = { sender: LF_A, recipient: NB, sent: '2025-12-05T10:00' };
const from2026 = (data = {}) => [['2026-01-01', data]];
const bilanz = (id, data = {}, more = {}) => m.bilanzierung({ ...toA, id, timeline: from2026(data), ...more });
const confirmA = (id) => m.bestaetigung({ ...toA, id, date: '2026-01-01' });
const customer = (id) => m.kundenDaten({ ...fromA, id, timeline: from2026() });
const codes = ({ problems }) => problems.map(({ code }) => code);
const journal = (nr) => t.rows('select * from vorgang where vorgangsnummer = $1 order by id', nr);

describe('a Vorgang', () => {
  test('is stored with its own segments, and gives each party that sees it one event', async () => {
    const { malo } = freshIds();
    const vorgang = bilanz(malo);
    const [receipt] = (await t.ingest(edifact(vorgang))).receipts;
    expect(receipt).toMatchObject({ vorgangsnummer: vorgang.nr, pruefidentifikator: '55126', status: 'APPLIED' });
    expect(receipt.lokationIds).toEqual([malo]);
    expect(await t.values(malo)).toMatchObject({ bilanzkreis: BK_A, lieferant: LF_A, netzbetreiber: NB });
    expect(await journal(vorgang.nr)).toMatchObject([{ position: 7, source: `${vorgang.segments.join("'")}'` }]);
    for (const reader of [NB, LF_A, '*']) {
      expect(await t.events(reader, malo)).toMatchObject([{ known: receipt.recordedAt, from: day('2026-01-01') }]);
    }
    expect(await t.events(LF_B, malo)).toEqual([]);
  });

  test('that repeats known values gives no event', async () => {
    const { malo } = freshIds();
    await t.ingest(edifact(bilanz(malo)));
    expect((await t.ingest(edifact(bilanz(malo, {}, { sent: '2025-12-02T10:00' })))).statuses).toEqual(['APPLIED']);
    expect(await t.events(LF_A, malo)).toHaveLength(1);
  });

  test('that is bad does not stop its neighbours, and is kept for look-up', async () => {
    const bad = bilanz('50074561188');
    const report = await t.ingest(edifact(bilanz(freshIds().malo), bad, bilanz(freshIds().malo)));
    expect(report.statuses).toEqual(['APPLIED', 'REJECTED', 'APPLIED']);
    expect(report.receipts[1]).toMatchObject({ recordedAt: null, problems: [{ code: 'INVALID_ID' }] });
    expect(await journal(bad.nr)).toMatchObject([{ status: 'REJECTED', problems: [{ code: 'INVALID_ID' }] }]);
    expect(await t.state('50074561188')).toBeUndefined();
  });

  test('that only the fold can refuse leaves its neighbours on that object as they would be without it', async () => {
    const { malo } = freshIds();
    const asTranche = m.trancheDaten({ ...toA, id: malo, timeline: from2026() });
    const report = await t.ingest(edifact(bilanz(malo), asTranche, bilanz(malo, { bilanzkreis: BK_B })));
    expect(report.statuses).toEqual(['APPLIED', 'REJECTED', 'APPLIED']);
    expect(report.receipts[1].problems).toMatchObject([{ code: 'WRONG_OBJEKTTYP', segment: expect.any(Number) }]);
    expect(await t.values(malo)).toMatchObject({ bilanzkreis: BK_B });
  });

  test.each([
    ['a NUL', 'a\0b'],
    ['no end', Array.from({ length: 2_000 }, (_, n) => (n * 7919).toString(36)).join('')],
  ])('whose number has %s is refused, and the database does not fail on it', async (_, nr) => {
    const vorgang = bilanz(freshIds().malo);
    const report = await t.ingest(m.interchange([vorgang]).replace(`IDE+24+${vorgang.nr}`, `IDE+24+${nr}`));
    const problems = [...report.problems, ...report.receipts.flatMap((receipt) => receipt.problems)];
    expect(problems).toContainEqual(expect.objectContaining({ severity: 'ERROR' }));
  });

  test('of an interchange with a wrong count is not stored', async () => {
    const vorgang = bilanz(freshIds().malo);
    const report = await t.ingest(m.interchange([vorgang]).replace('UNZ+1', 'UNZ+2'));
    expect(report).toMatchObject({ receipts: [], problems: [{ severity: 'ERROR' }] });
    expect(await journal(vorgang.nr)).toEqual([]);
  });
});

describe('a Vorgangsnummer', () => {
  test('again with the same content is a DUPLICATE that stores nothing, whatever its Nachrichtendatum', async () => {
    const vorgang = bilanz(freshIds().malo);
    const [first] = (await t.ingest(edifact(vorgang))).receipts;
    const before = await t.dump();
    const [again] = (await t.ingest(edifact({ ...vorgang, sent: '2025-12-09T08:00' }))).receipts;
    expect(again).toEqual({ ...first, status: 'DUPLICATE', problems: [], changeSetId: undefined });
    expect(await t.dump()).toEqual(before);
  });

  test.each([
    ['one file', (vorgaenge) => [vorgaenge]],
    ['a file each', (vorgaenge) => vorgaenge.map((one) => [one])],
  ])('is used up by the first accepted Vorgang of its sender, in %s', async (name, inFiles) => {
    const { malo } = freshIds();
    const nr = name.replaceAll(' ', '');
    const vorgaenge = [
      bilanz(malo),
      bilanz('50074561188', {}, { nr }),
      m.trancheDaten({ ...toA, id: malo, timeline: from2026(), nr }),
      bilanz(malo, { jahresmenge: 1 }, { nr }),
      bilanz(malo, { jahresmenge: 1 }, { nr }),
      bilanz(malo, { jahresmenge: 2 }, { nr }),
      bilanz(malo, { jahresmenge: 1 }, { nr, recipient: LF_B }),
      m.kundenDaten({ ...fromA, id: malo, timeline: from2026(), nr }),
    ];
    const receipts = [];
    for (const file of inFiles(vorgaenge)) receipts.push(...(await t.ingest(edifact(...file))).receipts);
    expect(receipts.map((r) => (r.status === 'REJECTED' ? codes(r)[0] : r.status))).toEqual([
      'APPLIED',
      'INVALID_ID',
      'WRONG_OBJEKTTYP',
      'APPLIED',
      'DUPLICATE',
      'DUPLICATE_VORGANGSNUMMER',
      'DUPLICATE_VORGANGSNUMMER',
      'APPLIED',
    ]);
    expect((await t.values(malo)).veranschlagteJahresmenge.wert).toBe('1');
  });
});

describe('an older Vorgang', () => {
  test('that was HELD counts once its sender is assigned', async () => {
    const { malo } = freshIds();
    const held = customer(malo);
    expect((await t.ingest(edifact(held))).statuses).toEqual(['HELD']);
    await t.ingest(edifact(confirmA(malo)));
    expect(await journal(held.nr)).toMatchObject([{ status: 'APPLIED' }]);
    expect((await t.values(malo)).kundeDesLieferanten).toMatchObject({ nachname: 'Mustermann' });
  });

  test('without LOC is found by its object once its request arrives', async () => {
    const { malo } = freshIds();
    const request = m.abmeldung({ ...fromA, id: malo, date: '2026-07-01' });
    const answer = m.zustimmung(request, { sent: '2025-12-06T10:00' });
    const report = await t.ingest(edifact(confirmA(malo), answer));
    expect(report.receipts[1]).toMatchObject({ status: 'HELD', lokationIds: [] });
    await t.ingest(edifact(request));
    const [row] = await journal(answer.nr);
    expect(row).toMatchObject({ status: 'APPLIED', lokationen: [malo] });
    expect(await t.rows('select from link where key = $1 and vorgang = $2', malo, row.id)).toHaveLength(1);
    expect((await t.values(malo, '2026-07-01')).lieferant).toBeUndefined();
  });

  test('on another member of the bundle is folded too', async () => {
    const { malo, melo } = freshIds();
    const strukturen = [m.standardStruktur({ malo, melo })];
    await t.ingest(edifact(m.meloDaten({ ...toA, id: melo, timeline: from2026() })));
    await t.ingest(edifact(m.buendelAnMsb({ ...toA, recipient: MSB, timeline: from2026({ strukturen }) })));
    expect(await t.events(LF_A, melo)).toEqual([]);
    await t.ingest(edifact(confirmA(malo)));
    expect((await t.events(LF_A, melo))[0].stammdaten).toContain('messstellenbetreiber');
  });
});

describe('a party', () => {
  test("cannot submit another's Vorgang, nor learn whether its number is used", async () => {
    const vorgang = bilanz(freshIds().malo);
    const refusal = await t.ingest(edifact(vorgang), { as: party(NB_2) });
    expect(refusal.receipts).toMatchObject([{ status: 'REJECTED', problems: [{ code: 'WRONG_SENDER' }] }]);
    expect(await journal(vorgang.nr)).toEqual([]);
    expect((await t.ingest(edifact(vorgang), { as: party(NB) })).statuses).toEqual(['APPLIED']);
    expect(await t.ingest(edifact(vorgang), { as: party(NB_2) })).toEqual(refusal);
  });

  test("submits only in its token's role", async () => {
    const report = await t.ingest(edifact(bilanz(freshIds().malo)), { as: party(NB, { rolle: 'MSB' }) });
    expect(report.receipts.map(codes)).toEqual([['WRONG_ROLE']]);
  });

  test('with a read-only token submits nothing', async () => {
    const as = party(NB, { readOnly: true });
    await expect(t.ingest(edifact(bilanz(freshIds().malo)), { as })).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(t.push(maloPush(freshIds().malo, { regelzone: null }), { as })).rejects.toThrow(/read-only/);
  });
});

describe('a commit', () => {
  test('is what its recordedAt shows, has passed when its receipt is given, and never changes', async () => {
    const { malo } = freshIds();
    const times = [];
    for (let jahresmenge = 0; jahresmenge < 8; jahresmenge++) {
      const [{ recordedAt }] = (await t.ingest(edifact(bilanz(malo, { jahresmenge })))).receipts;
      expect(recordedAt).toBeLessThanOrEqual(Date.now());
      times.push(recordedAt);
    }
    const seen = await Promise.all(times.map((knownAt) => t.values(malo, '2026-06-01', knownAt)));
    expect(seen.map((values) => values.veranschlagteJahresmenge.wert).join('')).toBe('01234567');
    expect(await t.state(malo, times[0] - 1)).toBeUndefined();
  });

  test('is later than the one before, and waited for, when the clock has been set back', async () => {
    const [{ known }] = await t.rows('update head set known = $1 returning known', Date.now() + 300);
    const [{ recordedAt }] = (await t.ingest(edifact(bilanz(freshIds().malo)))).receipts;
    expect(recordedAt).toBeGreaterThan(known);
    expect(recordedAt).toBeLessThanOrEqual(Date.now());
  });

  test('that fails leaves nothing, gives no receipt, and does not block the next', async () => {
    const file = edifact(bilanz(freshIds().malo));
    const before = await t.dump();
    await t.rows('alter table event add constraint full_disk check (false) not valid');
    await expect(t.ingest(file)).rejects.toThrow(/full_disk/);
    await t.rows('alter table event drop constraint full_disk');
    expect(await t.dump()).toEqual(before);
    expect((await t.ingest(file)).statuses).toEqual(['APPLIED']);
  });

  test('wakes the readers that it has events for', async () => {
    const heard = [];
    const stop = await t.hub.database.listen(COMMIT_CHANNEL, (payload) => heard.push(payload));
    await expect.poll(() => heard, { timeout: 20_000 }).toHaveLength(1);
    const [{ recordedAt }] = (await t.ingest(edifact(bilanz(freshIds().malo)))).receipts;
    await expect.poll(() => heard, { timeout: 20_000 }).toHaveLength(2);
    await stop();
    const { known, readers } = JSON.parse(heard[1]);
    expect([known, readers.sort()]).toEqual([recordedAt, ['*', NB, LF_A]]);
  });
});

describe('a file', () => {
  test('of many batches gives its receipts in order, each after its commit', async () => {
    const vorgaenge = Array.from({ length: 400 }, () => bilanz(freshIds().malo));
    const numbers = [];
    let parts = 0;
    for await (const { receipts } of ingest(t.hub, OPERATOR_CALLER, edifact(...vorgaenge))) {
      expect(await journal(receipts.at(-1).vorgangsnummer)).toMatchObject([{ known: receipts[0].recordedAt }]);
      numbers.push(...receipts.map(({ vorgangsnummer }) => vorgangsnummer));
      parts++;
    }
    expect(parts).toBeGreaterThan(1);
    expect(numbers).toEqual(vorgaenge.map(({ nr }) => nr));
  });

  test('gives the same states and statuses as its Vorgänge one by one', async () => {
    const kinds = [
      (h, { malo }, date) => m.bestaetigung({ ...h, id: malo, date }),
      (h, { malo }, date) => m.beendigung({ ...h, id: malo, date }),
      (h, { malo }, date) => m.aufhebung({ ...h, id: malo, date }),
      (h, { malo }, date) => m.bilanzierung({ ...h, id: malo, timeline: [[date, {}]] }),
      (h, { malo }, date) => m.maloDaten({ ...h, sender: NB_2, id: malo, timeline: [[date, {}]] }),
      (h, { malo }, date) => m.trancheDaten({ ...h, id: malo, timeline: [[date, {}]] }),
      (h, { melo }, date) => m.meloDaten({ ...h, id: melo, timeline: [[date, {}]] }),
      (h, { malo }, date) => m.netzbetreiberwechsel({ ...h, id: malo, date, to: NB_2 }),
      (h, { malo }, date) =>
        m.kundenDaten({ ...h, sender: h.recipient, recipient: NB, id: malo, timeline: [[date, {}]] }),
      (h, { malo, melo }, date) =>
        m.buendelAnMsb({
          ...h,
          recipient: MSB,
          timeline: [[date, { strukturen: [m.standardStruktur({ malo, melo })] }]],
        }),
    ];
    const step = fc.record({
      kind: fc.nat(kinds.length - 1),
      recipient: fc.constantFrom(LF_A, LF_B),
      sent: fc.constantFrom('2025-12-01T10:00', '2025-12-02T10:00', '2025-12-03T10:00'),
      date: fc.constantFrom('2026-01-01', '2026-04-01', '2026-07-01'),
      number: fc.nat(15),
    });

    async function outcome(steps, inOneFile) {
      const ids = freshIds();
      const vorgaenge = steps.map(({ kind, recipient, sent, date, number }) =>
        kinds[kind]({ sender: NB, recipient, sent, nr: `${ids.malo}N${number}` }, ids, date),
      );
      for (const file of inOneFile ? [vorgaenge] : vorgaenge.map((one) => [one])) await t.ingest(edifact(...file));
      const rows = await t.rows(
        'select id, status from vorgang where vorgangsnummer like $1 order by id',
        `${ids.malo}N%`,
      );
      const states = JSON.stringify([await t.state(ids.malo), await t.state(ids.melo)], (key, value) =>
        key === 'source' && value > 0 ? value - rows[0].id + 1 : value,
      );
      const neutral = JSON.parse(states.replaceAll(ids.melo, 'MELO').replaceAll(ids.malo, 'MALO'));
      return { statuses: rows.map(({ status }) => status), states: neutral };
    }

    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 8 }), async (steps) => {
        expect(await outcome(steps, true)).toEqual(await outcome(steps, false));
      }),
      { seed: 55_126, numRuns: 25 },
    );
  });
});

describe('a dry run', () => {
  test('of a whole file stores nothing, and gives the receipts of the real run', async () => {
    const { malo } = freshIds();
    const confirmation = confirmA(malo);
    const filler = Array.from({ length: 350 }, () => bilanz(freshIds().malo));
    const reused = bilanz(malo, {}, { nr: confirmation.nr });
    const file = edifact(confirmation, ...filler, customer(malo), confirmation, reused);
    const before = await t.dump();
    const dry = await t.ingest(file, { dryRun: true });
    expect(await t.dump()).toEqual(before);
    expect(dry.statuses.slice(-3)).toEqual(['APPLIED', 'DUPLICATE', 'REJECTED']);
    const real = (await t.ingest(file)).receipts.map((one) => ({ ...one, recordedAt: null, changeSetId: undefined }));
    expect(dry.receipts.map((receipt) => ({ ...receipt, changes: undefined, tried: undefined }))).toEqual(real);
  });

  test('tells what each Vorgang would change', async () => {
    const { malo } = freshIds();
    await t.ingest(edifact(bilanz(malo)));
    const changed = () => bilanz(malo, { bilanzkreis: BK_B });
    const { receipts } = await t.ingest(edifact(changed(), changed()), { as: party(NB), dryRun: true });
    const change = {
      lokationId: malo,
      objekttyp: 'MARKTLOKATION',
      from: day('2026-01-01'),
      stammdaten: ['bilanzkreis'],
    };
    const deltas = [{ stammdatum: 'bilanzkreis', from: change.from, until: FOREVER, before: BK_A, after: BK_B }];
    expect(receipts.map(({ changes }) => changes)).toEqual([
      [{ ...change, before: { bilanzkreis: BK_A }, after: { bilanzkreis: BK_B }, deltas }],
      [],
    ]);
  });

  test('shows a party nothing by a role that it only claims', async () => {
    const { malo } = freshIds();
    await t.ingest(edifact(m.kundenDaten({ ...fromA, recipient: NB_2, id: malo, timeline: from2026() })));
    const claim = edifact(m.bestaetigung({ ...toA, sender: NB_2, id: malo, date: '2026-01-01' }));
    expect(JSON.stringify(await t.ingest(claim, { dryRun: true }))).toContain('Mustermann');
    const asParty = JSON.stringify(await t.ingest(claim, { as: party(NB_2), dryRun: true }));
    expect(asParty).toContain(LF_A);
    expect(asParty).not.toContain('Mustermann');
  });
});

describe('the envelope', () => {
  const flagged = (text) => text.replace(/(UNB[^']*)/, '$1++++++1');
  const forged = (text) => text.replace(`UNOC:3+${NB}`, `UNOC:3+${NB_2}`);
  const written = async () =>
    (await t.rows('select type, recipient, content from outbox order by reference')).map((row) => ({
      ...row,
      unb: /UNB[^']*/.exec(row.content.toString('latin1'))[0],
    }));

  /** What the hub writes for `LF_A` with these settings while it takes in a file. */
  async function answered(text, settings = {}) {
    const before = { ...t.hub.settings, clearing: undefined };
    const { length } = await written();
    const answers = ['aperak', 'contrl', 'empfangsbestaetigung', 'rueckmeldung'];
    Object.assign(t.hub.settings, { sendFor: [LF_A], clearing: { answers }, ...settings });
    const report = await t.ingest(text).finally(() => Object.assign(t.hub.settings, before));
    return { ...report, answers: (await written()).slice(length) };
  }

  test('of a test changes nothing and gets no answer, even if it is broken or repeats a real Vorgang', async () => {
    const real = m.interchange([bilanz(freshIds().malo)]);
    await t.ingest(real);
    const before = await t.dump();
    for (const text of [flagged(m.interchange([bilanz(freshIds().malo)])), flagged(real)]) {
      expect(await answered(text)).toMatchObject({
        receipts: [{ status: 'REJECTED', problems: [{ code: 'TEST_INTERCHANGE', segment: 1 }] }],
        answers: [],
      });
    }
    const broken = await answered(flagged(real).replace('UNZ+1', 'UNZ+2'));
    expect([codes(broken), broken.answers]).toEqual([['UNZ_COUNT_MISMATCH', 'TEST_INTERCHANGE'], []]);
    expect(await t.dump()).toEqual(before);
  });

  test('of a test is taken by a test system, which marks all its answers', async () => {
    const text = flagged(m.interchange([bilanz(freshIds().malo)]));
    const { receipts, answers } = await answered(text, { testInterchanges: 'accept' });
    expect(receipts).toMatchObject([{ status: 'APPLIED', problems: [] }]);
    expect(new Set(answers.map(({ type }) => type))).toEqual(new Set(['APERAK', 'UTILMD', 'CONTRL']));
    for (const { unb } of answers) expect(unb.split('+')[11]).toBe('1');
    const real = await answered(m.interchange([bilanz(freshIds().malo)]));
    expect(real.answers.map(({ unb }) => unb.split('+').length)).toEqual([6, 6, 6]);
  });

  test('that names another sender puts nothing under the name in the NAD, and only its own sender is told', async () => {
    const vorgang = bilanz(freshIds().malo);
    const { receipts, answers } = await answered(forged(m.interchange([vorgang])));
    expect(receipts).toMatchObject([{ status: 'REJECTED', problems: [{ code: 'ENVELOPE_MISMATCH', segment: 5 }] }]);
    expect(await journal(vorgang.nr)).toEqual([]);
    expect(answers).toMatchObject([{ type: 'CONTRL', recipient: NB_2 }]);
    expect(answers[0].content.toString()).toMatch(/UCI\+[^']*:500\+4/);
  });

  test('of a stored Vorgang is not judged again', async () => {
    const { malo } = freshIds();
    const vorgang = bilanz(malo);
    await t.ingest(edifact(vorgang));
    const [{ envelope }] = await journal(vorgang.nr);
    const [{ header }] = await t.rows('select header from envelope where id = $1', envelope);
    const before = await rebuild(t.hub, { verify: true });
    await t.rows('update envelope set header = $2 where id = $1', envelope, flagged(forged(header)));
    expect(await rebuild(t.hub)).toEqual(before);
    expect(await t.values(malo)).toMatchObject({ bilanzkreis: BK_A, lieferant: LF_A });
  });
});

describe('a Zähler', () => {
  const meter = (id, geraetenummer) =>
    m.zaehlerAnNb({ sender: MSB, recipient: NB, sent: '2025-12-05T10:00', id, timeline: from2026({ geraetenummer }) });
  async function melos(count) {
    const ids = Array.from({ length: count }, () => freshIds().melo);
    const zeitscheiben = [{ from: day('2026-01-01'), messlokation: { messstellenbetreiber: MSB } }];
    for (const id of ids) await t.push(maloPush(id, {}, { zeitscheiben }));
    return ids;
  }

  test('that is on another MeLo is warned of, within one file and across files', async () => {
    const [first, second, third, fourth] = await melos(4);
    const file = edifact(meter(first, '1DEM77'), meter(second, '1DEM77'), meter(third, '1DEM78'));
    expect((await t.ingest(file)).receipts.map(codes)).toEqual([[], ['DUPLICATE_GERAETENUMMER'], []]);
    const late = meter(fourth, '1DEM78');
    const problems = [{ code: 'DUPLICATE_GERAETENUMMER', segment: 7, message: expect.stringContaining(third) }];
    expect((await t.ingest(edifact(late))).receipts).toMatchObject([{ status: 'APPLIED', problems }]);
    expect(await journal(late.nr)).toMatchObject([{ problems }]);
  });

  test('whose HELD Vorgang comes into force in the same commit is warned of too', async () => {
    const [[second], { melo: first }] = [await melos(1), freshIds()];
    expect((await t.ingest(edifact(meter(first, '1DEM79')))).statuses).toEqual(['HELD']);
    const meloPush = (id, sender, messlokation) =>
      maloPush(id, {}, { sender, zeitscheiben: [{ from: day('2026-01-01'), messlokation }] });
    const pushes = [
      meloPush(first, NB, { messstellenbetreiber: MSB }),
      meloPush(second, MSB, { zaehler: [{ geraetenummer: '1DEM79' }] }),
    ];
    const { value: receipts } = await pushMany(t.hub, OPERATOR_CALLER, pushes).next();
    expect(receipts.map(codes)).toEqual([[], ['DUPLICATE_GERAETENUMMER']]);
  });
});
