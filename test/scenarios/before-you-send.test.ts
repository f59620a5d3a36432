import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { judge } from '../../src/hub/commit/judge.js';
import { loadAt } from '../../src/hub/commit/load.js';
import { readPushOf } from '../../src/hub/intake/push.js';
import { rebuild } from '../../src/hub/rebuild/rebuild.js';
import { submissionOf } from '../../src/hub/submission.js';
import { readHead } from '../../src/store/head.js';
import { RAISE } from '../clearing/post.js';
import { dumpsOf, tablesWith } from '../erasure/dump.js';
import { anyHistory, period, supplier } from '../model/arbitrary-history.js';
import { dateOf, DAYS, isPush, type Step, vorgangOf } from '../model/history.js';
import { fuzzOptions } from '../support/fuzz.js';
import { day as instant, party as caller } from '../support/hub.js';
import * as m from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import { codesOf, type Input, OPERATOR, useMarket } from './market.js';

const { LF_A, LF_B, MSB, NB, NB_2 } = m;
const { hub, send, query, history } = useMarket();
const [JAN, MAR, JUN, SEP] = ['2026-01-01', '2026-03-01', '2026-06-01', '2026-09-01'];

const RECEIPT = `status recordedAt changeSetId problems { code message }
  changes { lokationId stammdaten deltas { stammdatum from until before after } }`;
let numbers = 0;
const inputOf = (lokationId: string, zeitscheibe: object, more = {}) => ({
  vorgangsnummer: `B${++numbers}`,
  lokationId,
  zeitscheiben: [zeitscheibe],
  ...more,
});

/** The pushes of one mutation, which share a commit unless they are dry runs. */
async function pushAll(party: string, inputs: object[], dryRun = false): Promise<any[]> {
  const variables = inputs.map((_, n) => `$i${n}: StammdatenaenderungInput!`);
  const fields = inputs.map(
    (_, n) => `p${n}: pushStammdatenaenderung(input: $i${n}, dryRun: ${dryRun}) { ${RECEIPT} }`,
  );
  const values = Object.fromEntries(inputs.map((input, n) => [`i${n}`, input]));
  return Object.values(await query(party, `mutation (${variables}) { ${fields.join(' ')} }`, values));
}

/** Tries a push and then makes it. Both must have the same status and problems. */
async function push(party: string, id: string, zeitscheibe: object, more = {}) {
  const input = inputOf(id, zeitscheibe, more);
  const [[tried], [made]] = [await pushAll(party, [input], true), await pushAll(party, [input])];
  expect([tried.status, tried.problems]).toEqual([made.status, made.problems]);
  const deltas = tried.changes.flatMap((change) => change.deltas);
  const rows = deltas.map((d) => [d.stammdatum, d.from.slice(0, 10), d.until?.slice(0, 10), d.before, d.after]);
  return { ...made, input, rows, changes: tried.changes, text: made.problems.map(({ message }) => message).join('\n') };
}

async function massChange(changes: object[], dryRun: boolean) {
  const text = `mutation ($input: MassChangeInput!) {
    it: pushStammdatenaenderungen(input: $input, dryRun: ${dryRun}) { applied problems { code } receipts { ${RECEIPT} } }
  }`;
  return (await query(NB, text, { input: { reference: `M${++numbers}`, changes } })).it;
}

const malo = (from: string, marktlokation: object, more = {}) => ({ from, marktlokation, ...more });
const menge = (wert: number) => ({ veranschlagteJahresmenge: { wert: String(wert), einheit: 'KWH' } });
const ADDRESS = { strasse: 'Altweg', hausnummer: '1', postleitzahl: '00001', ort: 'Musterstadt', land: 'DE' };

async function maloWith(...slices: [from: string, values: object, by?: string][]) {
  const id = m.freshIds().malo;
  await send(...slices.map(([from, marktlokation, by]) => ({ id, from, by, values: { marktlokation } })));
  return id;
}

/** The values of one field, as rows of the first day and the values of its selection. */
async function slices(id: string, selection: string, type = 'Marktlokation') {
  const text = `query ($id: ID!) { zeitstrahl(id: $id) { nodes { validFrom ... on ${type} { it: ${selection} } } } }`;
  const { nodes } = (await query(OPERATOR, text, { id })).zeitstrahl;
  return nodes.map(({ validFrom, it }) => [validFrom.slice(0, 10), ...Object.values(it ?? {})]);
}

describe('a planned change', () => {
  const planned = () =>
    maloWith(
      [JAN, { spannungsebene: 'NIEDERSPANNUNG', bilanzierungsgebiet: m.eic('11YALT') }],
      [JUN, { spannungsebene: 'MITTELSPANNUNG' }],
    );

  test('is shown and named before it goes', async () => {
    const receipt = await push(NB, await planned(), malo(MAR, { spannungsebene: 'HOCHSPANNUNG' }));
    expect(receipt.rows).toEqual([
      ['spannungsebene', MAR, JUN, 'NIEDERSPANNUNG', 'HOCHSPANNUNG'],
      ['spannungsebene', JUN, undefined, 'MITTELSPANNUNG', 'HOCHSPANNUNG'],
    ]);
    expect(codesOf(receipt)).toEqual(['OVERRIDES_LATER_CHANGE']);
    expect(receipt.text).toMatch(/^zeitscheiben\[0\].marktlokation.spannungsebene: .* spannungsebene on 2026-06-01\./);
  });

  test.each([
    ['ends before it', malo(MAR, { spannungsebene: 'HOCHSPANNUNG' }, { until: JUN }), {}, []],
    ['begins with it', malo(JUN, { spannungsebene: 'HOCHSPANNUNG' }), {}, []],
    ['brings it forward', malo(MAR, { spannungsebene: 'MITTELSPANNUNG' }), {}, []],
    ['is older than it', malo(MAR, { spannungsebene: 'HOCHSPANNUNG' }), { nachrichtendatum: JAN }, ['SUPERSEDED']],
  ])('is not overridden by a push that %s', async (_, zeitscheibe, more, codes) => {
    expect(codesOf(await push(NB, await planned(), zeitscheibe, more))).toEqual(codes);
  });

  test('stays with untilNextChange, which ends each value by itself', async () => {
    const values = { spannungsebene: 'HOCHSPANNUNG', bilanzierungsgebiet: m.eic('11YNEU') };
    const receipt = await push(NB, await planned(), malo(MAR, values, { untilNextChange: true }));
    expect(receipt.problems).toEqual([]);
    expect(receipt.rows).toEqual([
      ['bilanzierungsgebiet', MAR, undefined, m.eic('11YALT'), m.eic('11YNEU')],
      ['spannungsebene', MAR, JUN, 'NIEDERSPANNUNG', 'HOCHSPANNUNG'],
    ]);
  });

  test('is warned of by a mass change, tried or made', async () => {
    const changes = [inputOf(await planned(), malo(MAR, { spannungsebene: 'HOCHSPANNUNG' }))];
    for (const dryRun of [true, false])
      expect((await massChange(changes, dryRun)).receipts.map(codesOf)).toEqual([['OVERRIDES_LATER_CHANGE']]);
  });

  test('of the supplier or the bundle counts too', async () => {
    const [{ malo: id, melo }, other] = [m.freshIds(), m.freshIds().melo];
    const buendel = (meloId: string) => ({
      lokationsbuendel: { strukturen: [{ positionen: [{ lokationId: id }, { lokationId: meloId }] }] },
    });
    await push(NB, id, malo(JAN, { lieferant: LF_A, ...buendel(melo) }));
    await push(NB, id, malo(JUN, { lieferant: LF_B, ...buendel(other) }));
    const values = { lieferant: m.LF_C, ...buendel(m.freshIds().melo) };
    expect((await push(NB, id, malo(MAR, values, { untilNextChange: true }))).text).not.toContain('overrides');
    expect((await push(NB, id, malo(MAR, values))).text).toMatch(
      /lieferant on 2026-06-01[^]*lokationsbuendel on 2026-06-01/,
    );
  });

  test('is shown by POST /edifact, and warned of by a CSV row that ends behind it', async () => {
    const id = await maloWith([JAN, { spannungsebene: 'NIEDERSPANNUNG' }], [JUN, { spannungsebene: 'MITTELSPANNUNG' }]);
    await send({ id, from: JAN, asOf: JAN, values: { marktlokation: { lieferant: LF_A } } });
    const end = m.beendigung({ sender: NB, recipient: LF_A, id, date: SEP, sent: JUN });
    const { receipts } = await hub().edifact(m.edifact(end), undefined, { dryRun: true });
    expect(receipts[0].changes[0].deltas).toEqual([
      { stammdatum: 'lieferant', from: '2026-09-01T00:00:00+02:00', until: null, before: LF_A, after: null },
    ]);
    const body = `lokationId;from;until;spannungsebene\n${id};${MAR};${SEP};HOCHSPANNUNG\n`;
    const headers = { authorization: `Bearer ${OPERATOR_TOKEN}` };
    const response = await fetch(`${hub().url}/csv?at=${MAR}&netzbetreiber=${NB}&reference=x`, {
      method: 'POST',
      headers,
      body,
    });
    expect(((await response.json()) as any).problems).toMatchObject([
      { code: 'OVERRIDES_LATER_CHANGE', row: 2, column: 'spannungsebene' },
    ]);
  });
});

describe('a record', () => {
  const ANSCHRIFT = 'anschrift { strasse hausnummer ort }';

  test('that is pushed in part loses the other fields with a warning, unless they are null', async () => {
    const id = await maloWith([JAN, { anschrift: ADDRESS }]);
    const receipt = await push(NB, id, malo(MAR, { anschrift: { strasse: 'Neuweg', land: 'DE', hausnummer: null } }));
    expect(codesOf(receipt)).toEqual(['PARTIAL_RECORD']);
    expect(receipt.text).toContain('it loses postleitzahl, ort.');
    expect((await push(NB, id, malo(MAR, { anschrift: null }))).problems).toEqual([]);
  });

  test('keeps them with merge, slice by slice', async () => {
    const id = await maloWith([JAN, { anschrift: ADDRESS }], [JUN, { anschrift: { ...ADDRESS, hausnummer: '2' } }]);
    const receipt = await push(NB, id, malo(MAR, { anschrift: { strasse: 'Neuweg', ort: null } }, { merge: true }));
    expect(receipt.problems).toEqual([]);
    expect(await slices(id, ANSCHRIFT)).toEqual([
      [JAN, 'Altweg', '1', 'Musterstadt'],
      [MAR, 'Neuweg', '1', null],
      [JUN, 'Neuweg', '2', null],
    ]);
    const named = await push(NB, id, malo(MAR, { anschrift: { hausnummer: '3' } }, { merge: true }));
    expect(codesOf(named)).toEqual(['OVERRIDES_LATER_CHANGE']);
  });

  test('is checked as a whole after the merge, and needs its required fields without one', async () => {
    const id = await maloWith(
      [JAN, { lieferant: LF_A, anschrift: { ...ADDRESS, postleitzahl: '1010', land: 'AT' } }],
      [MAR, menge(1)],
    );
    const wert = { veranschlagteJahresmenge: { wert: '2' } };
    const missing = 'zeitscheiben[0].marktlokation.veranschlagteJahresmenge.einheit is missing.';
    expect((await push(NB, id, malo(MAR, wert))).text).toBe(missing);
    expect((await push(NB, id, malo(JAN, wert, { merge: true }))).text).toBe(
      `${missing} As far as you may read, there is no value to merge with on 2026-01-01.`,
    );
    expect((await push(NB, id, malo(MAR, wert, { merge: true }))).status).toBe('APPLIED');
    expect((await push(NB, id, malo(JAN, { anschrift: { postleitzahl: '1020' } }, { merge: true }))).status).toBe(
      'APPLIED',
    );
    expect((await push(NB, id, malo(JAN, { anschrift: { land: 'DE' } }, { merge: true }))).text).toMatch(
      /postleitzahl must be.*after the merge/,
    );
  });

  test('of a Zähler is merged by its Gerätenummer, and what sits in it ends by itself', async () => {
    const id = m.freshIds().melo;
    const melo = (from: string, zaehler: object, more = {}) => ({
      from,
      messlokation: { zaehler: [{ geraetenummer: 'Z1', ...zaehler }] },
      ...more,
    });
    await push(NB, id, { from: JAN, messlokation: { messstellenbetreiber: MSB } });
    await push(MSB, id, melo(JAN, { typ: 'DREHSTROMZAEHLER' }));
    await push(MSB, id, melo(JUN, { fernschaltung: false }, { merge: true }));
    const receipt = await push(
      MSB,
      id,
      melo(MAR, { gateway: 'G1', fernschaltung: true }, { merge: true, untilNextChange: true }),
    );
    expect(receipt.text).not.toMatch(/overrides|loses/);
    const meter = (gateway, fernschaltung) => ({ typ: 'DREHSTROMZAEHLER', gateway, fernschaltung });
    expect(await slices(id, 'zaehler { typ gateway fernschaltung }', 'Messlokation')).toEqual([
      [JAN, meter(null, null)],
      [MAR, meter('G1', true)],
      [JUN, meter('G1', false)],
    ]);
    expect((await push(MSB, id, melo(SEP, {}))).text).toContain('it loses gateway, typ.');
  });

  test('stays within its supply', async () => {
    const id = await maloWith(
      [JAN, { lieferant: LF_A, ...menge(1) }],
      [JUN, { lieferant: LF_B, ...menge(2) }],
      [JAN, { kundeDesLieferanten: { nachname: 'Alt', vorname: 'Kim' } }, LF_A],
      [JUN, { kundeDesLieferanten: { nachname: 'Neu', titel: 'Dr.' } }, LF_B],
    );
    const ofNb = await push(NB, id, malo(MAR, { veranschlagteJahresmenge: { wert: '3' } }, { merge: true }));
    expect([ofNb.problems, ofNb.rows.map((row) => row.slice(1, 3))]).toEqual([[], [[MAR, JUN]]]);
    const ofA = await push(LF_A, id, malo(MAR, { kundeDesLieferanten: { nachname: 'Anders' } }, { merge: true }));
    expect([ofA.problems, ofA.rows[0].at(-1)]).toEqual([[], '{"nachname":"Anders","vorname":"Kim"}']);
    const replacing = malo(SEP, { lieferant: m.LF_C, veranschlagteJahresmenge: { wert: '4' } }, { merge: true });
    expect((await push(NB, id, replacing)).text).toContain('no value to merge with on 2026-09-01');
    const beyond = malo(MAR, { kundeDesLieferanten: { nachname: 'Anders' } }, { merge: true, until: SEP });
    expect(codesOf(await push(LF_A, id, beyond))).toEqual(['NOT_RESPONSIBLE']);
  });

  test('survives two concurrent merges, and many in one commit', async () => {
    const id = await maloWith([JAN, { anschrift: ADDRESS }]);
    const merge = (anschrift: object) => inputOf(id, malo(JAN, { anschrift }, { merge: true }));
    await Promise.all([pushAll(NB, [merge({ strasse: 'Neuweg' })]), pushAll(NB, [merge({ hausnummer: '2' })])]);
    expect(await slices(id, ANSCHRIFT)).toEqual([[JAN, 'Neuweg', '2', 'Musterstadt']]);
    const receipts = await pushAll(NB, [
      merge({ ort: 'Neustadt' }),
      merge({ land: 'Erde' }),
      merge({ hausnummer: '3' }),
    ]);
    expect(receipts.map(({ status }) => status)).toEqual(['APPLIED', 'REJECTED', 'APPLIED']);
    expect(await slices(id, ANSCHRIFT)).toEqual([[JAN, 'Neuweg', '3', 'Neustadt']]);
  });

  test('is stored as merged: a late value does not get in, and an erasure reaches the copy', async () => {
    const id = await maloWith([JAN, { kundeDesNetzbetreibers: { nachname: 'Quendelbach' } }]);
    const { input } = await push(NB, id, malo(MAR, { kundeDesNetzbetreibers: { vorname: 'Kim' } }, { merge: true }));
    await push(NB, id, malo(JAN, { kundeDesNetzbetreibers: { titel: 'Dr.' } }), { nachrichtendatum: JAN });
    expect((await slices(id, 'kundeDesNetzbetreibers { nachname vorname titel }'))[1]).toEqual([
      MAR,
      'Quendelbach',
      'Kim',
      null,
    ]);
    await query(OPERATOR, 'mutation ($input: ErasureInput!) { erasePersonalData(input: $input) { id } }', {
      input: { lokationId: id, from: JAN },
    });
    for (const dump of await dumpsOf(hub())) expect(tablesWith(dump, 'Quendelbach')).toEqual([]);
    expect(await pushAll(NB, [input])).toMatchObject([{ status: 'DUPLICATE' }]);
  });

  test('keeps what was merged when the push that it came from is retracted', async () => {
    const id = await maloWith([JAN, { anschrift: ADDRESS }]);
    const { changeSetId } = await push(NB, id, malo(JAN, { anschrift: { hausnummer: '9' } }, { merge: true }));
    await push(NB, id, malo(MAR, { anschrift: { strasse: 'Neuweg' } }, { merge: true }));
    await query(NB, 'mutation ($input: RetractInput!) { retract(input: $input) { applied } }', {
      input: { changeSetId, reason: 'Typo' },
    });
    expect(await slices(id, ANSCHRIFT)).toEqual([
      [JAN, 'Altweg', '1', 'Musterstadt'],
      [MAR, 'Neuweg', '9', 'Musterstadt'],
    ]);
  });

  test('is not merged with what a dry run could read only by a role that it tries', async () => {
    const id = await maloWith([JAN, { status: 'AKTIV' }, NB_2]);
    const dated = { nachrichtendatum: JAN };
    await push(NB_2, id, malo(SEP, { anschlussnehmer: { name: { nachname: 'Verborgen' } } }), dated);
    await push(NB_2, id, malo(MAR, { netzbetreiber: NB }), dated);
    await push(NB, id, malo(JUN, { netzbetreiber: m.UENB }), { nachrichtendatum: MAR });
    const changes = [
      inputOf(id, malo(JUN, { netzbetreiber: NB }), { nachrichtendatum: '2026-04-01' }),
      inputOf(id, malo(SEP, { anschlussnehmer: { name: { vorname: 'Kim' } } }, { merge: true })),
    ];
    const tried = await massChange(changes, true);
    expect(tried.applied).toBe(2);
    expect(JSON.stringify(tried)).not.toContain('Verborgen');
    await massChange(changes, false);
    expect((await slices(id, 'anschlussnehmer { name { nachname } }')).at(-1)).toEqual([
      SEP,
      { nachname: 'Verborgen' },
    ]);
  });

  test('cannot be asked for in part', async () => {
    const lokationId = await maloWith([JAN, { lieferant: LF_A, anschrift: ADDRESS }]);
    const input = { lokationId, erwartet: [malo(MAR, { anschrift: { strasse: 'Neuweg' } }, { merge: true })] };
    await expect(query(LF_A, RAISE, { input })).rejects.toThrow(/erwartet\[0\].*merge/);
  });
});

describe('a condition', () => {
  const change = malo(MAR, { spannungsebene: 'HOCHSPANNUNG' });

  /** The folds that one batch of the NB's pushes takes. Nothing is stored. */
  async function foldsFor(inputs: any[]) {
    const core = hub().hub;
    const batch = inputs.map((input) => submissionOf(caller(NB), 'PUSH', readPushOf(core, caller(NB), input)));
    let folds = 0;
    await judge(
      await loadAt(core, core.database, await readHead(core.database), batch),
      core,
      (fold) => (folds += fold.folds),
    );
    return folds;
  }

  test('mustExist refuses a mistyped ID and a foreign one in the same words', async () => {
    const [own, foreign, unknown] = [
      await maloWith([JAN, { status: 'AKTIV' }]),
      await maloWith([JAN, { status: 'AKTIV' }, NB_2]),
      m.freshIds(),
    ];
    const [a, b] = [
      await push(NB, foreign, change, { mustExist: true }),
      await push(NB, unknown.malo, change, { mustExist: true }),
    ];
    expect([codesOf(a), a.text.replace(foreign, unknown.malo)]).toEqual([['UNKNOWN_LOKATION'], b.text]);
    expect((await push(NB, own, change, { mustExist: true })).status).toBe('APPLIED');
    const reference = await push(NB, own, malo(MAR, { kundenanlage: unknown.malo }), { mustExist: true });
    expect(reference.text).toContain(`holds no ${unknown.malo}`);
    const inOneCommit = [inputOf(unknown.malo, change), inputOf(unknown.malo, change, { mustExist: true })];
    expect((await pushAll(NB, inOneCommit)).map(({ status }) => status)).toEqual(['APPLIED', 'APPLIED']);
  });

  test('ifUnchangedSince lets one of two pushes win, and that one is a DUPLICATE when sent again', async () => {
    const id = m.freshIds().malo;
    const ifUnchangedSince = (await push(NB, id, malo(JAN, { status: 'AKTIV' }))).recordedAt;
    const inputs = ['MITTELSPANNUNG', 'HOCHSPANNUNG'].map((spannungsebene) =>
      inputOf(id, malo(MAR, { spannungsebene }), { ifUnchangedSince }),
    );
    const receipts = (await Promise.all(inputs.map((input) => pushAll(NB, [input])))).flat();
    expect(receipts.map(codesOf).sort()).toEqual([[], ['CHANGED_MEANWHILE']]);
    const again = await pushAll(NB, inputs);
    expect(again.map(({ status }) => status)).toEqual(
      receipts.map(({ status }) => status.replace('APPLIED', 'DUPLICATE')),
    );
    expect((await push(NB, id, change, { ifUnchangedSince: '2999-01-01' })).text).toMatch(
      /^ifUnchangedSince: .* future/,
    );
  });

  test('ifUnchangedSince ignores what the sender may not read', async () => {
    const id = await maloWith([JAN, { lieferant: LF_A }]);
    const ifUnchangedSince = (await push(NB, id, malo(JUN, { lieferant: LF_B }))).recordedAt;
    await push(NB, id, malo(JUN, menge(2)));
    expect((await push(LF_A, id, malo(MAR, { haushaltskunde: true }), { ifUnchangedSince })).status).toBe('APPLIED');
    const refused = await push(LF_B, id, malo(JUN, { haushaltskunde: true }), { ifUnchangedSince });
    expect(refused.text).toContain('has changed in veranschlagteJahresmenge.');
  });

  test('holds for each flat of a block, in a batch that is decided on the thread', async () => {
    const [flats, { nelo }] = [Array.from({ length: 70 }, m.freshIds), m.freshIds()];
    const strukturen = flats.map((ids) => ({
      positionen: [ids.malo, ids.melo, nelo].map((lokationId) => ({ lokationId })),
    }));
    await push(NB, nelo, { from: JAN, netzlokation: { lokationsbuendel: { strukturen } } });
    const loaded = await pushAll(
      NB,
      flats.map((ids) => inputOf(ids.malo, malo(JAN, { anschrift: ADDRESS }))),
    );
    const conditions = { mustExist: true, ifUnchangedSince: loaded.at(-1).recordedAt };
    await push(NB, flats[1]!.malo, malo(JUN, { lieferant: LF_A }));
    const rename = malo(MAR, { anschrift: { strasse: 'Neuweg' } }, { merge: true, untilNextChange: true });
    const typed = { ...conditions, ifUnchangedSince: instant(conditions.ifUnchangedSince) };
    expect(await foldsFor(flats.map((ids) => inputOf(ids.malo, { ...rename, from: instant(MAR) }, typed)))).toBe(1);
    const receipts = await pushAll(
      NB,
      [...flats, flats[0]!].map((ids) => inputOf(ids.malo, rename, conditions)),
    );
    expect(receipts.flatMap((receipt, n) => codesOf(receipt).map((code) => [n, code]))).toEqual([
      [1, 'CHANGED_MEANWHILE'],
      [70, 'CHANGED_MEANWHILE'],
    ]);
    expect((await slices(flats[69]!.malo, 'anschrift { strasse ort }'))[1]).toEqual([MAR, 'Neuweg', 'Musterstadt']);
  });
});

test('NOT_RESPONSIBLE names the role, and points only a Berechtigter to raiseAnfrage', async () => {
  const id = await maloWith([JAN, { lieferant: LF_A }]);
  expect((await push(LF_A, id, malo(MAR, menge(1)))).text).toMatch(
    /role for veranschlagteJahresmenge is NB\. .*raiseAnfrage/,
  );
  const { text } = await push(LF_B, id, malo(MAR, { haushaltskunde: true }));
  expect(text).toMatch(/role for haushaltskunde is LF\.$/);
  expect(await history(NB, id, ['haushaltskunde'])).toEqual([[JAN, null, null]]);
});

describe('on a random history', () => {
  const FIELDS = {
    lieferant: '{ id }',
    veranschlagteJahresmenge: '{ wert einheit }',
    kundeDesLieferanten: '{ nachname vorname }',
    spannungsebene: '',
    bilanzkreis: '',
  };
  const said = fc.oneof(
    fc.option(supplier).map((lieferant) => ({ party: NB, values: { lieferant } })),
    fc
      .constantFrom({ spannungsebene: 'HOCHSPANNUNG' }, menge(7), { veranschlagteJahresmenge: { wert: '8' } })
      .map((values) => ({ party: NB, values })),
    {
      weight: 3,
      arbitrary: supplier.map((party) => ({ party, values: { kundeDesLieferanten: { nachname: 'Neu' } } })),
    },
  );
  const pushes = fc.array(fc.record({ said, period, merge: fc.boolean(), untilNextChange: fc.boolean() }), {
    minLength: 3,
    maxLength: 3,
  });

  function stepOf(step: Step, id: string): Input {
    if (!isPush(step)) return vorgangOf(step, id);
    const marktlokation = step.kind === 'pushSupplier' ? { lieferant: step.lf } : menge(step.jahresmenge);
    const asOf = new Date(m.epoch(step.sent)).toISOString();
    return {
      id,
      from: dateOf(step.day),
      until: step.until ? dateOf(step.until) : undefined,
      asOf,
      values: { marktlokation },
    };
  }

  /** What a party reads on each day, written as in a delta. */
  async function byDay(party: string, id: string): Promise<Record<string, string | null>[]> {
    const selection = Object.entries(FIELDS).flat().join(' ');
    const days = DAYS.map((day) => `d${day}: marktlokation(id: $id, at: "${dateOf(day)}") { ${selection} }`);
    const text = (value) =>
      typeof value === 'string' ? value : (value.id ?? JSON.stringify(value, (_, part) => part ?? undefined));
    return Object.values<any>(await query(party, `query ($id: ID!) { ${days.join(' ')} }`, { id })).map((read) =>
      Object.fromEntries(Object.keys(FIELDS).map((path) => [path, read?.[path] ? text(read[path]) : null])),
    );
  }

  test('a push does what its preview said, and neither tells its sender what it may not read', () =>
    fc.assert(
      fc.asyncProperty(anyHistory, pushes, async (steps, all) => {
        const id = m.freshIds().malo;
        await send(...steps.map((step) => stepOf(step, id)));
        for (const { said, period, ...flags } of all) {
          const before = await byDay(said.party, id);
          const until = 'until' in period ? dateOf(period.until!) : undefined;
          const { rows, text } = await push(said.party, id, malo(dateOf(period.day), said.values, { until, ...flags }));
          const after = await byDay(said.party, id);
          for (const day of DAYS) {
            for (const path of Object.keys(FIELDS)) {
              const [was, is] = [before[day]![path], after[day]![path]];
              const delta = rows.find(
                ([own, from, end]) => own === path && from <= dateOf(day) && !(end <= dateOf(day)),
              );
              // A supplier's value that only the tried Zuordnung would uncover is not shown.
              const isClaimed = path === 'kundeDesLieferanten' && 'lieferant' in said.values && is !== null;
              expect(delta?.slice(3)).toEqual(was === is || isClaimed ? undefined : [was, is]);
            }
          }
          for (const [, path, date] of text.matchAll(/change of (\w+) on ([\d-]+)/g)) {
            const day = DAYS.find((one) => dateOf(one) === date)!;
            expect(before[day]![path]).not.toBe(after[day]![path]);
            expect(before.slice(period.day, day).some((read) => read[path] !== before[day]![path])).toBe(true);
          }
          if (flags.untilNextChange) expect(text).not.toContain('overrides');
          const path = 'kundeDesLieferanten';
          const losing = DAYS.some(
            (day) => before[day]![path]?.includes('Kim') && after[day]![path] === '{"nachname":"Neu"}',
          );
          expect(text.includes('loses vorname')).toBe(losing);
          if (flags.merge) expect(losing).toBe(false);
          for (const day of said.party === NB ? [] : DAYS)
            if (after[day]![path]?.includes('Kim')) expect(before[day]![path]).toContain('Kim');
        }
      }),
      fuzzOptions(12),
    ));
});

test('rebuild reads all of these pushes as they were resolved', async () => {
  const report = await rebuild(hub().hub, { verify: true });
  expect(report).toMatchObject({ changedStatements: 0, changedStatuses: 0, changedObjects: 0, unreadable: 0 });
  expect(report.vorgaenge).toBeGreaterThan(200);
});
