import { describe, expect, test } from 'vitest';
import {
  JAN,
  JUL,
  LF,
  maloId,
  meloId,
  MSB,
  NB,
  OTHER,
  readOne,
  SEP,
  UENB,
} from '../../../../test/support/utilmd-reader.js';
import { FOREVER } from '../../../domain/period.js';

const malo = { id: maloId(1), objekttyp: 'MARKTLOKATION' };
const tranche = { id: maloId(2), objekttyp: 'TRANCHE' };
const [Z16, Z21] = [`LOC+Z16+${malo.id}`, `LOC+Z21+${tranche.id}`];
const BILANZKREIS = '11XENTEGA------L';

const [first, second] = [
  { from: JAN.at, until: JUL.at },
  { from: JUL.at, until: FOREVER },
];
const periods = (a: string, b: string) => [
  `RFF+${a}::1`,
  `DTM+Z25:${JAN.text}`,
  `DTM+Z26:${JUL.text}`,
  `RFF+${b}::2`,
  `DTM+Z25:${JUL.text}`,
];
const UNTIL_JULY = periods('Z49', 'Z53');
const ofKind = (claims: any[] | undefined, kind: string) => claims!.filter((claim) => claim.kind === kind);

describe('to a supplier', () => {
  test("a 55126 gives that supplier's values, and says when the MaLo is its own", async () => {
    const { claims, found } = await readOne([
      'STS+7++ZX3',
      Z16,
      'RFF+Z13:55126',
      ...UNTIL_JULY,
      'SEQ+Z01+1',
      `CCI+Z19++${BILANZKREIS}`,
    ]);
    expect(found).toEqual([]);
    expect(claims).toMatchObject([
      {
        kind: 'values',
        lokation: malo,
        zeitscheiben: [
          { ...first, supplier: LF, values: { bilanzkreis: BILANZKREIS, regelzone: null } },
          { ...second, values: null },
        ],
      },
      {
        kind: 'hint',
        lokation: malo,
        supplier: LF,
        periods: [
          { ...first, yours: true },
          { ...second, yours: false },
        ],
      },
    ]);
  });

  test('a 55616 hints only for a consuming MaLo', async () => {
    const read = async (code: string) =>
      (await readOne([`STS+7++ZX6+${code}`, Z16, 'RFF+Z13:55616', ...UNTIL_JULY])).claims!;
    expect(await read('ZW4')).toMatchObject([
      { zeitscheiben: [{ values: { energierichtung: 'VERBRAUCH' } }, {}] },
      { kind: 'hint' },
    ]);
    expect(await read('ZW3')).toMatchObject([{ zeitscheiben: [{ values: { energierichtung: 'ERZEUGUNG' } }, {}] }]);
  });

  test('a 55620 is about the MeLo, and hints at nothing', async () => {
    const { claims } = await readOne(['STS+7++ZX7', `LOC+Z17+${meloId(1)}`, 'RFF+Z13:55620', ...UNTIL_JULY]);
    expect(claims).toMatchObject([{ kind: 'values', lokation: { id: meloId(1), objekttyp: 'MESSLOKATION' } }]);
  });

  test('with ZW5 the supplier and its Bilanzkreis are on the Tranche', async () => {
    const { claims } = await readOne([
      'STS+7++ZX2+ZW5',
      Z16,
      Z21,
      'RFF+Z13:55672',
      ...UNTIL_JULY,
      'SEQ+Z01+1',
      'SEQ+Z15+1',
      `CCI+Z19++${BILANZKREIS}`,
    ]);
    expect(claims).toMatchObject([
      { kind: 'values', lokation: malo, zeitscheiben: [{ values: { energierichtung: 'ERZEUGUNG' } }, {}] },
      {
        kind: 'values',
        lokation: tranche,
        zeitscheiben: [
          { supplier: LF, values: { bilanzkreis: BILANZKREIS, marktlokation: malo.id } },
          { values: null },
        ],
      },
      { kind: 'hint', lokation: tranche, supplier: LF },
    ]);
    expect(claims![0].zeitscheiben[0].supplier).toBeUndefined();
  });

  test.each([
    ['STS+7++ZX2+ZW5', []],
    ['STS+7++ZX2+ZW3', ['SEQ+Z15+1', `CCI+Z19++${BILANZKREIS}`]],
  ])('a Tranche needs its LOC (%s)', async (sts, groups) => {
    expect((await readOne([sts, Z16, 'RFF+Z13:55672', ...UNTIL_JULY, ...groups])).found).toEqual([
      'ERROR MISSING_SEGMENT 7',
    ]);
  });

  test('a doubtful value is a warning on its period', async () => {
    const { found, claims } = await readOne([
      'STS+7++ZX3',
      Z16,
      'RFF+Z13:55126',
      ...UNTIL_JULY,
      'SEQ+Z01+1',
      'CCI+Z19++11XENTEGA------M',
    ]);
    expect(found).toEqual(['WARNING INVALID_EIC 11']);
    expect(claims![0].zeitscheiben[0].values.bilanzkreis).toBe('11XENTEGA------M');
  });
});

test("only the NB's Ergänzung gives the Energierichtung", async () => {
  const { claims } = await readOne(['STS+7++ZX6+ZW3', Z16, 'RFF+Z13:55109', ...UNTIL_JULY], { from: LF, to: NB });
  expect(claims![0].zeitscheiben[0]).toMatchObject({ supplier: LF });
  expect(claims![0].zeitscheiben[0].values).not.toHaveProperty('energierichtung');
});

test('a 55553 addresses no supplier, whoever ordered it', async () => {
  const body = [
    'STS+7++ZY9',
    Z16,
    'RFF+Z13:55553',
    'RFF+Z42:B1',
    'RFF+Z43:1',
    ...UNTIL_JULY,
    'SEQ+Z02+1',
    'PIA+5+1-1?:1.9.0:SRW',
  ];
  const { claims, found } = await readOne(body, { from: MSB });
  expect(found).toEqual([]);
  expect(claims).toMatchObject([{ kind: 'values', lokation: malo }]);
  expect(claims![0].zeitscheiben[0].supplier).toBeUndefined();
});

test('a 55553 without LOC is taken, and says that it changes no value', async () => {
  const body = ['STS+7++ZY9', 'RFF+Z13:55553', 'RFF+Z42:B1', 'RFF+Z43:1', ...UNTIL_JULY];
  const { claims, found } = await readOne(body, { from: MSB });
  expect(found).toEqual([expect.stringContaining('NO_LOKATION')]);
  expect(claims).toEqual([]);
});

describe('to the ÜNB', () => {
  const toUenb = { to: UENB };
  const supplied = (id: number, supplier: string) => [`SEQ+Z01+${id}`, 'CCI+++ZB3', `CAV+Z89:${supplier}`];

  test('CAV+Z89 names the supplier of each period', async () => {
    const { claims } = await readOne(
      ['STS+7++ZX3', Z16, 'RFF+Z13:55613', ...periods('Z49', 'Z49'), ...supplied(1, LF), ...supplied(2, OTHER)],
      toUenb,
    );
    expect(claims![0].zeitscheiben).toMatchObject([{ supplier: LF }, { supplier: OTHER }]);
    expect(claims![0].zeitscheiben[0].values).not.toHaveProperty('lieferant');
    expect(ofKind(claims, 'hint')).toEqual([
      { kind: 'hint', lokation: malo, supplier: LF, periods: [{ ...first, yours: true }] },
      { kind: 'hint', lokation: malo, supplier: OTHER, periods: [{ ...second, yours: true }] },
    ]);
  });

  test.each(['55613', '55674', '55688'])('a %s says when the ÜNB has a task', async (pid) => {
    const { claims } = await readOne(['STS+7++ZX3', Z16, `RFF+Z13:${pid}`, ...UNTIL_JULY], toUenb);
    expect(claims!.slice(1)).toEqual([
      {
        kind: 'uenbTask',
        lokation: malo,
        periods: [
          { ...first, hasTask: true },
          { ...second, hasTask: false },
        ],
      },
    ]);
    expect(claims![0].zeitscheiben[1].values).toBeNull();
  });

  test('with ZZB, the last period without data is the Stilllegung', async () => {
    const three = [...periods('Z53', 'Z49'), `DTM+Z26:${SEP.text}`, 'RFF+Z53::3', `DTM+Z25:${SEP.text}`];
    const { claims } = await readOne(['STS+7++ZX3+ZZB', Z16, 'RFF+Z13:55613', ...three], toUenb);
    expect(claims![0].zeitscheiben).toMatchObject([
      { values: null },
      { values: { status: null } },
      { from: SEP.at, values: { status: 'STILLGELEGT' } },
    ]);
  });
});

describe('Netzbetreiberwechsel', () => {
  const head = (quality: string) => ['STS+7++ZZA', Z16, 'RFF+Z13:55691', `RFF+${quality}`, `DTM+Z25:${JUL.text}`];
  const paket = ['SEQ+Z01', 'CCI+Z67++P1234567890'];

  test('a 55691 hands over to the party in NAD+VY', async () => {
    const { claims, found } = await readOne([...head('Z49'), ...paket, `NAD+VY+${OTHER}::293`]);
    expect(found).toEqual([]);
    expect(claims![0]).toEqual({ kind: 'handover', lokation: malo, ...second, to: OTHER });
    expect(Object.values(claims![1].zeitscheiben[0].values)).toEqual(['P1234567890']);
  });

  test('"Keine Daten" withdraws it', async () => {
    expect(ofKind((await readOne(head('Z53'))).claims, 'handover')).toEqual([
      { kind: 'handover', lokation: malo, ...second, to: NB },
    ]);
  });

  test('it needs the new NB', async () => {
    expect((await readOne([...head('Z49'), ...paket])).found).toEqual(['ERROR MISSING_SEGMENT 7']);
  });
});
