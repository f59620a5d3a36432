import { describe, expect, test } from 'vitest';
import { BUENDELSTRUKTUREN } from '../../katalog/buendelstrukturen.js';
import type { Objekttyp } from '../../katalog/market.js';
import { checkBuendel, type BuendelCheck } from './check-buendel.js';
import { withServed } from './with-served.js';

const TYPES: Record<string, Objekttyp> = {
  M: 'MARKTLOKATION',
  Z: 'MESSLOKATION',
  N: 'NETZLOKATION',
  T: 'TECHNISCHE_RESSOURCE',
  S: 'STEUERBARE_RESSOURCE',
};

/** `M1:1107>Z2` is the MaLo M1 with the object code …1107 behind the MeLo Z2. */
function struktur(code: string | undefined, positions: string) {
  const positionen = positions.split(' ').map((text) => {
    const [id = '', objektcode, vorgelagert] = text.split(/[:>]/);
    return {
      id,
      objekttyp: TYPES[id[0]!]!,
      objektcode: objektcode ? `999200000${objektcode}` : undefined,
      vorgelagert,
    };
  });
  return { code: code && `999200000${code}`, positionen };
}

describe('withServed', () => {
  const served = (...given: Parameters<typeof withServed>) =>
    withServed(...given)
      .positionen.filter(({ objekttyp }) => objekttyp !== 'MARKTLOKATION')
      .map(({ id, serves }) => `${id}=${serves.toSorted()}`)
      .join(' ');

  test.each([
    ['all serves an only MaLo', '0026', 'M1:1016 Z1:1032 T1:1024 N1:1256 S1', 'Z1=M1 T1=M1 N1=M1 S1=M1'],
    [
      'one meter for both directions; a Speicher has both',
      '0042',
      'M1:1016 M2:1066 Z1:1214 T1:1024 T2:1058 T3:1074 S1',
      'Z1=M1,M2 T1=M1 T2=M2 T3=M1,M2 S1=',
    ],
    [
      'the school and its caretaker share only the NeLo',
      '0068',
      'M1:1016 M2:1107 Z1:1032 Z2:1082 N1:1256 T1:1149 S1',
      'Z1=M1 Z2=M2 N1=M1,M2 T1=M2 S1=M2',
    ],
    [
      'references tell sub-meters apart',
      '0068',
      'M1:1016 M2:1107>Z3 M3:1107>Z2 Z1:1032 Z2:1082 Z3:1082 T1:1149>Z2',
      'Z1=M1 Z2=M3 Z3=M2 T1=M3',
    ],
    [
      'without them nobody is guessed',
      '0068',
      'M1:1016 M2:1107 M3:1107 Z1:1032 Z2:1082 Z3:1082 T1:1149',
      'Z1=M1 Z2= Z3= T1=',
    ],
    [
      'feed-in passes the main meter',
      '0084',
      'M1:1016 M2:1107 M3:1115 M4:1272 Z1:1214 Z2:1082 Z3:1090',
      'Z1=M1,M3 Z2=M2 Z3=M3,M4',
    ],
    [
      'a sum takes all its meters',
      '0117',
      'M1:1016>Z1 M2:1066>Z2 Z1:1032>N1 Z2:1214>N2 N1:1256 N2:1256',
      'Z1=M1 Z2=M1,M2 N1=M1 N2=M1,M2',
    ],
    [
      'generation behind one of two connections',
      '0125',
      'M1:1016 M2:1115 Z1:1214>N1 Z2:1214>N2 Z3:1090>Z2 N1:1256 N2:1256',
      'Z1=M1 Z2=M1,M2 Z3=M2 N1=M1 N2=M1,M2',
    ],
    [
      'an Erzeugungskaskade',
      '0167',
      'M1:1107 M2:1115 M3:1298 Z1:1214 Z2:1230 Z3:1090 T1:1157 T2:1305',
      'Z1=M1,M2,M3 Z2=M1,M2 Z3=M3 T1=M2 T2=M3',
    ],
    [
      'a Wärmepumpenkaskade',
      '0175',
      'M1:1016 M2:1107 M3:1115 Z1:1214 Z2:1222 T1:1024 T2:1149',
      'Z1=M1,M3 Z2=M2,M3 T1=M1 T2=M2',
    ],
    ['no structure, one meter', undefined, 'M1 M2 Z1 N1 T1', 'Z1=M1,M2 N1=M1,M2 T1='],
    ['no structure, but references', undefined, 'M1:>Z1 M2 Z1 Z2', 'Z1=M1 Z2='],
  ])('%s', (_, code, positions, expected) => {
    expect(served(struktur(code, positions))).toBe(expected);
  });

  test('what the sender says stands', () => {
    const { code, positionen } = struktur('0042', 'M1:1016 M2:1066 Z1:1214 T1:1074');
    const stated = positionen.map((position) =>
      position.id === 'T1' ? { ...position, marktlokationen: ['M2'] } : position,
    );
    expect(served({ code, positionen: stated })).toBe('Z1=M1,M2 T1=M2');
  });

  test('a Kundenanlage is served by the meters of its ruhende MaLos only', () => {
    expect(served(struktur('0068', 'M1:1016 M2:1107 M9 Z1:1032 Z2:1082'), new Map([['M2', 'M9']]))).toBe(
      'Z1=M1 Z2=M2,M9',
    );
  });
});

describe('checkBuendel', () => {
  const codes = (strukturen: ReturnType<typeof struktur>[], check: Partial<BuendelCheck> = {}) =>
    checkBuendel({ strukturen }, { complete: true, ...check }).map(({ code }) => code.replace('BUENDEL_', ''));

  test.each(BUENDELSTRUKTUREN)(
    'the least that $name takes is sound, and every MaLo in it has a meter',
    ({ code, positionen: kinds }) => {
      const positionen = kinds.flatMap(({ objektcode, objekttyp, min }) =>
        Array.from({ length: min }, (_, n) => ({ id: `${objektcode}-${n}`, objekttyp, objektcode })),
      );
      expect(checkBuendel({ strukturen: [{ code, positionen }] }, { complete: true })).toEqual([]);
      const metered = new Set(withServed({ code, positionen }).positionen.flatMap(({ serves }) => serves));
      const malos = positionen.filter(({ objekttyp }) => objekttyp === 'MARKTLOKATION').map(({ id }) => id);
      expect([...metered].sort()).toEqual(code === '9992000000018' ? [] : malos.sort());
    },
  );

  // The last column is what remains where only a part of the bundle is known.
  test.each([
    ['an unknown structure', '0999', 'M1:1016', ['UNKNOWN_STRUCTURE'], ['UNKNOWN_STRUCTURE']],
    ['no standard structure', undefined, 'M1 Z1', [], []],
    ["another structure's code", '0026', 'M1:1016 Z1:1032 T1:1058', ['UNKNOWN_OBJEKTCODE'], ['UNKNOWN_OBJEKTCODE']],
    ["a MaLo's code on a TR", '0026', 'M1:1016 Z1:1032 T1:1016', ['WRONG_OBJEKTTYP'], ['WRONG_OBJEKTTYP']],
    [
      'no code on a TR, an SR and a Kundenanlage',
      '0026',
      'M1:1016 Z1:1032 T1 S1 M2',
      ['MISSING_OBJEKTCODE'],
      ['MISSING_OBJEKTCODE'],
    ],
    ['a missing meter', '0026', 'M1:1016', ['WRONG_COUNT'], []],
    ['a meter too many', '0026', 'M1:1016 Z1:1032 Z2:1032', ['WRONG_COUNT'], ['WRONG_COUNT']],
    ['a sum of one meter', '0109', 'M1:1016 Z1:1032', ['WRONG_COUNT'], []],
    ['unequal pairs', '0068', 'M1:1016 Z1:1032 Z2:1082 Z3:1082 M2:1107>Z2', ['WRONG_COUNT'], []],
    [
      'a repeated code without reference',
      '0068',
      'M1:1016 Z1:1032 Z2:1082 Z3:1082 M2:1107>Z2 M3:1107',
      ['MISSING_REFERENCE'],
      [],
    ],
    ['a sum without its NeLo references', '0109', 'M1:1016 Z1:1032>N1 Z2:1032 N1:1256', ['MISSING_REFERENCE'], []],
    [
      'a reference to the wrong meter',
      '0068',
      'M1:1016 Z1:1032 Z2:1082 M2:1107>Z1',
      ['WRONG_REFERENCE'],
      ['WRONG_REFERENCE'],
    ],
    [
      'a reference to a lower level',
      '0068',
      'M1:1016>Z2 Z1:1032 Z2:1082 M2:1107',
      ['WRONG_REFERENCE'],
      ['WRONG_REFERENCE'],
    ],
    ['a reference to itself', '0026', 'M1:1016 Z1:1032>Z1', ['WRONG_REFERENCE'], ['WRONG_REFERENCE']],
    ['a reference to a stranger', '0026', 'M1:1016>Z9 Z1:1032', ['WRONG_REFERENCE'], []],
  ])('%s', (_, code, positions, whole, part) => {
    expect(codes([struktur(code, positions)])).toEqual(whole);
    expect(codes([struktur(code, positions)], { complete: false })).toEqual(part);
  });

  test("a MaLo's Energierichtung must fit its code, where it is known", () => {
    const strukturen = [struktur('0042', 'M1:1016 M2:1066 Z1:1214')];
    expect(codes(strukturen, { energierichtungOf: (id) => (id === 'M1' ? 'VERBRAUCH' : undefined) })).toEqual([]);
    expect(checkBuendel({ strukturen }, { complete: true, energierichtungOf: () => 'VERBRAUCH' })).toEqual([
      { code: 'BUENDEL_WRONG_DIRECTION', severity: 'WARNING', message: expect.stringContaining('MaLo M2') },
    ]);
  });

  test('only a NeLo stands in two structures', () => {
    const first = struktur('0026', 'M1:1016 Z1:1032 N1:1256');
    expect(codes([first, struktur('0026', 'M2:1016 Z2:1032 N1:1256')])).toEqual([]);
    expect(codes([first, struktur('0026', 'M2:1016 Z1:1032')])).toEqual(['SHARED_MEMBER']);
  });
});
