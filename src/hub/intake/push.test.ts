import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { day, maloPush, openTestHub, party } from '../../../test/support/hub.js';
import * as m from '../../../test/support/messages/index.js';
import { BK_A, BK_B, freshIds, LF_A, LF_B, MSB, NB, NB_2 } from '../../../test/support/messages/index.js';
import { FOREVER } from '../../domain/period.js';
import { OPERATOR_CALLER } from '../caller.js';
import { rebuild } from '../rebuild/rebuild.js';
import { pushMany } from './push.js';

let t;
beforeAll(async () => void (t = await openTestHub()));
afterAll(() => t.close());

const from = day('2026-01-01');
const july = day('2026-07-01');
const meloPush = (id, messlokation, more) => maloPush(id, {}, { zeitscheiben: [{ from, messlokation }], ...more });
const applied = async (input, options?) => expect(await t.push(input, options)).toMatchObject({ status: 'APPLIED' });

async function many(inputs) {
  const receipts = [];
  for await (const part of pushMany(t.hub, OPERATOR_CALLER, inputs)) receipts.push(...part);
  return receipts;
}

describe('a push', () => {
  test('leaves an absent field alone and clears a null one', async () => {
    const { malo } = freshIds();
    await applied(maloPush(malo, { lieferant: LF_A, bilanzkreis: BK_A, spannungsebene: 'NIEDERSPANNUNG' }));
    await applied(maloPush(malo, { bilanzkreis: null, spannungsebene: undefined }), { as: party(NB) });
    const values = await t.values(malo);
    expect([values.lieferant, values.bilanzkreis, values.spannungsebene]).toEqual([LF_A, undefined, 'NIEDERSPANNUNG']);
  });

  test('switches the supplier and hands over to another NB', async () => {
    const { malo } = freshIds();
    const zeitscheiben = [
      { from: july, marktlokation: { lieferant: LF_B, bilanzkreis: BK_B } },
      { from, until: july, marktlokation: { lieferant: LF_A, bilanzkreis: BK_A } },
      { from: day('2027-01-01'), marktlokation: { netzbetreiber: NB_2 } },
    ];
    await applied(maloPush(malo, {}, { zeitscheiben, sender: null }), { as: party(NB) });
    expect(await t.values(malo, '2026-06-30')).toMatchObject({ lieferant: LF_A, bilanzkreis: BK_A });
    expect(await t.values(malo, '2026-07-01')).toMatchObject({ lieferant: LF_B, bilanzkreis: BK_B, netzbetreiber: NB });
    expect(await t.values(malo, '2027-01-01')).toMatchObject({ netzbetreiber: NB_2 });
  });

  test("keeps a Zähler's Fernschaltung until it is named", async () => {
    const { melo } = freshIds();
    await applied(meloPush(melo, { messstellenbetreiber: MSB }));
    const zaehler = (...items) => applied(meloPush(melo, { zaehler: items }, { sender: MSB }), { as: party(MSB) });
    await zaehler({ geraetenummer: 'Z1', fernschaltung: true }, { geraetenummer: 'Z2', fernschaltung: false });
    await zaehler({ geraetenummer: 'Z1' }, { geraetenummer: 'Z2', fernschaltung: null });
    const values = await t.values(melo);
    expect(values.zaehler).toEqual([{ geraetenummer: 'Z1' }, { geraetenummer: 'Z2' }]);
    expect(values['zaehler.fernschaltung']).toEqual({ Z1: true });
  });

  test('keeps each order apart', async () => {
    const { malo } = freshIds();
    await applied(maloPush(malo, { messstellenbetreiber: MSB }));
    const order = (bestellung, daten) =>
      applied(maloPush(malo, { bestellteZaehler: [{ empfaenger: NB, bestellung, daten }] }, { sender: MSB }));
    await order('1', [{ geraetenummer: 'Z1' }]);
    await order('2', [{ geraetenummer: 'Z2' }]);
    await order('1', null);
    expect((await t.values(malo)).bestellteZaehler).toEqual({ [`${NB}/2`]: [{ geraetenummer: 'Z2' }] });
  });

  test('forms a bundle and dissolves it', async () => {
    const { malo, melo } = freshIds();
    const { code, positionen } = m.standardStruktur({ malo, melo });
    const struktur = { code, positionen: positionen.map(({ id, objektcode }) => ({ lokationId: id, objektcode })) };
    const zeitscheiben = [
      { from, until: july, marktlokation: { lokationsbuendel: { strukturen: [struktur] } } },
      { from: july, marktlokation: { lokationsbuendel: null } },
    ];
    const receipt = await t.push(maloPush(malo, {}, { zeitscheiben }));
    expect(receipt).toMatchObject({ status: 'APPLIED', lokationIds: [malo, melo], problems: [] });
    expect(await t.values(melo)).toMatchObject({ marktlokationen: [malo] });
    expect((await t.values(malo, '2026-07-01')).lokationsbuendel).toBeUndefined();
  });

  test('is dated on receipt, unless it gives an earlier date', async () => {
    const { malo } = freshIds();
    const ebene = (spannungsebene, nachrichtendatum?) => maloPush(malo, { spannungsebene }, { nachrichtendatum });
    await applied(ebene('HOCHSPANNUNG', Date.now() + 3_600_000));
    await applied(ebene('MITTELSPANNUNG'));
    const late = await t.push(ebene('NIEDERSPANNUNG', day('2025-10-31')));
    expect(late.problems).toMatchObject([{ code: 'SUPERSEDED' }]);
    expect(await t.values(malo)).toMatchObject({ spannungsebene: 'MITTELSPANNUNG' });
  });

  test('is a DUPLICATE whatever the order of its fields, and refused with other content', async () => {
    const first = maloPush(freshIds().malo, { lieferant: LF_A, bilanzkreis: BK_A });
    await applied(first);
    const again = (marktlokation) => t.push({ ...first, zeitscheiben: [{ marktlokation, until: null, from }] });
    expect(await again({ bilanzkreis: BK_A, lieferant: LF_A })).toMatchObject({ status: 'DUPLICATE' });
    expect((await again({ lieferant: LF_A, bilanzkreis: null })).problems[0].code).toBe('DUPLICATE_VORGANGSNUMMER');
  });

  test("is refused whole if one field is another's, or if it names another sender", async () => {
    const { malo } = freshIds();
    await applied(maloPush(malo, { lieferant: LF_A }));
    const before = await t.state(malo);
    const as = party(LF_A);
    const mixed = await t.push(maloPush(malo, { haushaltskunde: true, bilanzkreis: BK_B }, { sender: LF_A }), { as });
    expect(mixed).toMatchObject({ status: 'REJECTED', recordedAt: null, problems: [{ code: 'NOT_RESPONSIBLE' }] });
    expect((await t.push(maloPush(malo, { bilanzkreis: BK_B }), { as })).problems[0].code).toBe('WRONG_SENDER');
    expect(await t.state(malo)).toEqual(before);
  });
});

describe('a bad push says where it is wrong', () => {
  const malo = m.maloId(1);
  const good = { regelzone: m.REGELZONE };
  const fields = (marktlokation) => ({ zeitscheiben: [{ from, marktlokation }] });
  const periods = (...all) => ({ zeitscheiben: all.map((period) => ({ marktlokation: good, ...period })) });
  const bundle = (...positionen) => fields({ lokationsbuendel: { strukturen: [{ positionen }] } });
  const at = 'zeitscheiben[0].marktlokation';
  const position = `${at}.lokationsbuendel.strukturen[0].positionen`;

  test.each([
    [{ vorgangsnummer: ' ' }, 'INVALID_VALUE', 'vorgangsnummer: " "'],
    [{ vorgangsnummer: 'a\0b' }, 'INVALID_VALUE', 'vorgangsnummer: "a\\u0000b"'],
    [{ sender: null }, 'MISSING_VALUE', 'sender: '],
    [{ sender: '99' }, 'INVALID_ID', 'sender: "99"'],
    [{ lokationId: '50074561188' }, 'INVALID_ID', 'lokationId: The MaLo-ID 50074561188'],
    [{ lokationId: 'a,\0' }, 'INVALID_ID', 'lokationId: "a,\\u0000"'],
    [{ nachrichtendatum: day('2999-01-01') }, 'FUTURE_NACHRICHTENDATUM', 'nachrichtendatum: 2999-01-01'],
    [{ zeitscheiben: [] }, 'MISSING_VALUE', 'zeitscheiben: '],
    [{ zeitscheiben: [{ from }] }, 'INVALID_VALUE', 'zeitscheiben[0]: It sets no object'],
    [periods({ from, tranche: {} }), 'INVALID_VALUE', 'zeitscheiben[0]: It sets marktlokation and tranche'],
    [
      periods({ from }, { from, marktlokation: null, tranche: {} }),
      'INVALID_VALUE',
      'zeitscheiben[1]: It sets tranche',
    ],
    [periods({ from: Date.UTC(2026, 6, 1) }), 'NOT_MIDNIGHT', 'zeitscheiben[0].from: 2026-07-01T02:00:00+02:00'],
    [periods({ from: day('0226-01-01') }), 'INVALID_VALUE', 'zeitscheiben[0].from: 0226-01-01'],
    [periods({ from, until: from }), 'INVALID_PERIOD', 'zeitscheiben[0].until: 2026-01-01 is not after'],
    [periods({ from }, { from: july }), 'INVALID_PERIOD', 'zeitscheiben[1]: It gives regelzone for 2026-07-01'],
    [fields({}), 'MISSING_VALUE', `${at}: `],
    [fields({ farbe: 'rot' }), 'UNKNOWN_FIELD', `${at}: There is no field "farbe"`],
    [fields({ netzbetreiber: null }), 'INVALID_VALUE', `${at}.netzbetreiber: `],
    [fields({ lieferant: 'A' }), 'INVALID_ID', `${at}.lieferant: "A"`],
    [fields({ anschrift: { ort: 'a\0' } }), 'INVALID_VALUE', `${at}.anschrift.ort`],
    [fields({ obisDaten: { kunde: null } }), 'UNKNOWN_FIELD', `${at}.obisDaten: `],
    [fields({ bestellteZaehler: [{ empfaenger: NB }] }), 'MISSING_VALUE', `${at}.bestellteZaehler[0]: `],
    [bundle({ lokationId: m.meloId(1) }), 'INVALID_VALUE', `${at}.lokationsbuendel: ${malo} is not among`],
    [bundle({ lokationId: malo }, { lokationId: 'X' }), 'INVALID_ID', `${position}[1].lokationId: "X"`],
    [bundle({ lokationId: malo }, { lokationId: malo }), 'INVALID_VALUE', `${position}[1]: ${malo} is listed twice`],
    [bundle({ lokationId: malo, objektcode: '1' }), 'INVALID_VALUE', `${position}[0].objektcode: "1"`],
    [bundle({ lokationId: malo, vorgelagert: m.meloId(1) }), 'INVALID_VALUE', `${position}[0].vorgelagert: "DE`],
  ])('%j', async (change, code, start) => {
    const { status, problems } = await t.push(maloPush(malo, good, change));
    expect([status, problems[0].code, problems[0].message.slice(0, start.length)]).toEqual(['REJECTED', code, start]);
    expect(await t.state(malo)).toBeUndefined();
  });
});

describe('many pushes', () => {
  test('share a commit, but none is saved by a later one', async () => {
    const { malo } = freshIds();
    const ofSupplier = maloPush(malo, { haushaltskunde: true }, { sender: LF_A });
    const receipts = await many([ofSupplier, maloPush(malo, { lieferant: LF_A }), ofSupplier, ofSupplier]);
    expect(receipts.map(({ status }) => status)).toEqual(['REJECTED', 'APPLIED', 'APPLIED', 'DUPLICATE']);
    expect(new Set(receipts.slice(1).map(({ recordedAt }) => recordedAt)).size).toBe(1);
  });

  test('at once, more than there are connections, each get their own receipt', async () => {
    const inputs = Array.from({ length: 60 }, () => maloPush(freshIds().malo, { lieferant: LF_A }));
    const receipts = await Promise.all(inputs.map((input) => t.push(input)));
    expect(receipts).toMatchObject(inputs.map(({ lokationId }) => ({ status: 'APPLIED', lokationIds: [lokationId] })));
  });
});

describe('31 December 9999', () => {
  test.each(['9999-12-31', '9999-12-31T00:00:00Z', '9999-12-31T23:59:59.999Z', '9999-12-31T23:59:59-12:00'])(
    'as %s is an open end, and no start',
    async (text) => {
      const { malo } = freshIds();
      const zeitscheiben = [{ from, until: day(text), marktlokation: { lieferant: LF_A } }];
      expect(await t.push(maloPush(malo, {}, { zeitscheiben }))).toMatchObject({ status: 'APPLIED', problems: [] });
      expect((await t.state(malo)).tracks.lieferant).toMatchObject([{ from, until: FOREVER }]);
      const late = [{ from: day(text), marktlokation: { lieferant: null } }];
      expect((await t.push(maloPush(malo, {}, { zeitscheiben: late }))).problems).toMatchObject([
        { code: 'INVALID_VALUE' },
      ]);
    },
  );
});

describe('the devices of a MeLo', () => {
  async function melo(msb = MSB, nb = NB) {
    const id = freshIds().melo;
    await applied(meloPush(id, { messstellenbetreiber: msb }, { sender: nb }));
    return id;
  }
  async function warnings(id, messlokation, { sender = MSB, period = { from }, dryRun = false } = {}) {
    const input = meloPush(id, {}, { sender, zeitscheiben: [{ ...period, messlokation }] });
    const { status, problems } = await t.push(input, { as: party(sender), dryRun });
    expect(status).toBe('APPLIED');
    return problems.map(({ code, message }) => `${code} ${message}`);
  }
  const meter = (geraetenummer) => ({ zaehler: [{ geraetenummer }] });

  test('may move to another MeLo, but not be on both at once, however their number is spaced', async () => {
    const [first, second] = [await melo(), await melo()];
    expect(await warnings(first, meter('1DEM11'), { period: { from, until: july } })).toEqual([]);
    expect(await warnings(second, meter('1DEM11'), { period: { from: july } })).toEqual([]);
    for (const dryRun of [true, false]) {
      expect(await warnings(second, meter('1 dem 11'), { dryRun })).toEqual([
        expect.stringMatching('^OVERRIDES_LATER_CHANGE .* zaehler on 2026-07-01'),
        expect.stringMatching(`^DUPLICATE_GERAETENUMMER .* on ${first} from 2026-01-01 until 2026-07-01`),
      ]);
    }
  });

  test("are compared with another MSB's without naming its MeLo, and not with those of another grid", async () => {
    const [first, second, elsewhere] = [await melo(m.MSB_2), await melo(), await melo(MSB, NB_2)];
    await warnings(first, { zaehler: [{ geraetenummer: '1DEM12' }, { geraetenummer: '1DEM13' }] }, { sender: m.MSB_2 });
    const [warning] = await warnings(second, meter('1DEM12'));
    expect(warning).toMatch(/^DUPLICATE_GERAETENUMMER/);
    expect(warning).not.toMatch(new RegExp(`${first}|${m.MSB_2}|2026-`));
    expect(await warnings(elsewhere, meter('1DEM13'))).toEqual([]);
  });

  test('are missed by a Zählwerk that still names them', async () => {
    const id = await melo();
    const zaehlwerke = (zaehler) => ({ zaehlwerke: [{ obisKennzahl: '1-1:1.8.0', zaehler }] });
    const period = { from: july };
    expect(await warnings(id, { ...meter('1DEM14'), ...zaehlwerke('1DEM14') })).toEqual([]);
    expect(await warnings(id, meter('1DEM15'), { period })).toEqual([
      expect.stringMatching(/^UNKNOWN_GERAET .*"1DEM14" from 2026-07-01 on/),
    ]);
    expect(await warnings(id, zaehlwerke('1DEM15'), { period })).toEqual([]);
    expect(await warnings(id, { zaehler: null }, { period })).toEqual([expect.stringMatching(/^UNKNOWN_GERAET/)]);
  });
});

test('a stored push that would be refused today stays readable, and what is plain in it is normalised', async () => {
  const { malo } = freshIds();
  const input = maloPush(malo, { lieferant: LF_A, anschrift: { postleitzahl: '01067', land: 'DE' } });
  await applied(input);
  const end = day('9999-12-31');
  const zeitscheiben = [
    { from, until: end, marktlokation: { lieferant: LF_A, anschrift: { postleitzahl: '123', land: 'de' } } },
    { from: end, marktlokation: { lieferant: null } },
  ];
  const source = JSON.stringify({ ...input, zeitscheiben });
  await t.rows('update vorgang set source = $2 where vorgangsnummer = $1', input.vorgangsnummer, source);
  expect(await rebuild(t.hub)).toMatchObject({ unreadable: 0, changedStatements: 1 });
  expect((await t.values(malo)).anschrift).toEqual({ postleitzahl: '123', land: 'DE' });
  expect((await t.state(malo)).tracks.lieferant).toMatchObject([{ from, until: FOREVER }]);
});
