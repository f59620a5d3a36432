import { describe, expect, test } from 'vitest';
import { checkValues } from './check-values.js';

describe('formats', () => {
  test.each(['10YDE-RWENET---I', '10YDE-EON------1', '10YDE-VE-------2', '10YDE-ENBW-----N'])(
    'the Regelzone %s is sound',
    (regelzone) => {
      expect(checkValues('MARKTLOKATION', { regelzone })).toEqual([]);
    },
  );

  test.each([
    ['10YDE-RWENET---J', 'give I'],
    ['10YDE-RWENTE---I', 'check character I'],
    ['10YDE-RWENET--I', 'no EIC'],
    ['10yde-rwenet---i', 'no EIC'],
  ])('%s is not', (regelzone, words) => {
    expect(checkValues('MARKTLOKATION', { regelzone }, 12)).toEqual([
      { code: 'INVALID_EIC', severity: 'WARNING', segment: 12, message: expect.stringContaining(words) },
    ]);
  });

  test.each([
    ['1-1:1.9.0', 0],
    ['1-65:2.29.0', 0],
    ['1-66:1.9.0', 1],
    ['7-0:3.0.0', 1],
    ['1.8.0', 1],
    ['1-1:1.8.256', 1],
    ['1-b:1.8.e', 1],
  ])('the OBIS code %s has %i faults, also in the data of an order', (obisKennzahl, faults) => {
    const expected = Array(faults).fill(expect.objectContaining({ code: 'INVALID_OBIS' }));
    expect(checkValues('MARKTLOKATION', { 'obisDaten.lf': [{ obisKennzahl }] })).toEqual(expected);
    expect(checkValues('MARKTLOKATION', { bestellteObisDaten: { a: [{ obisKennzahl }], b: null as any } })).toEqual(
      expected,
    );
  });
});

describe('channels and Konfigurations-IDs', () => {
  const config = (konfigurationsId: string, ...codes: string[]) =>
    codes.map((obisKennzahl) => ({ obisKennzahl, gateway: 'G1', konfigurationsId }));
  const tariffs = (prefix: string, tarife = [0, 1, 2, 63]) => tarife.map((tarif) => `${prefix}.8.${tarif}`);
  const MME = '1-5:1.8.0';
  const meter = (zaehler: string, obisKennzahl: string) => ({ zaehler, obisKennzahl });

  test.each([
    ['one register without a Zählzeit', config('A', MME), []],
    ['a Zählzeit with its four registers and that of the mME', config('A', ...tariffs('1-1:1'), MME), []],
    [
      'the Zählzeiten of NB and LF on two channels',
      [...config('A', ...tariffs('1-1:1'), MME), ...config('B', ...tariffs('1-2:1'), MME)],
      [],
    ],
    ['a configuration for each direction', [...config('A', MME), ...config('B', '1-5:2.8.0')], []],
    ['a load profile of a gateway', [{ obisKennzahl: '1-1:1.29.0', gateway: 'G1' }], []],
    [
      'two tariffs on a plain meter, and a second meter',
      [meter('Z1', '1-1:1.8.1'), meter('Z1', '1-1:1.8.2'), meter('Z2', '1-1:1.8.1')],
      [],
    ],
    ['one code twice on a meter', [meter('Z1', '1-1:1.8.1'), meter('Z1', '1-1:1.8.1')], ['DUPLICATE_OBIS']],
    ['a Zählerstand of a gateway without an ID', [{ obisKennzahl: MME, gateway: 'G1' }], ['MISSING_KONFIGURATIONS_ID']],
    ['an ID on a plain meter', [{ ...meter('Z1', MME), konfigurationsId: 'A' }], ['UNEXPECTED_KONFIGURATIONS_ID']],
    ['two totals without a Zählzeit', config('A', MME, '1-6:1.8.0'), ['INVALID_OBIS_PACKAGE']],
    ['no Fehlerregister', config('A', ...tariffs('1-1:1', [0, 1, 2, 3]), MME), ['INVALID_OBIS_PACKAGE']],
    ['only one tariff', config('A', ...tariffs('1-1:1', [0, 1, 63]), MME), ['INVALID_OBIS_PACKAGE']],
    ['no register of the mME', config('A', ...tariffs('1-1:1')), ['INVALID_OBIS_PACKAGE']],
    [
      'two packages on one channel',
      [...config('A', ...tariffs('1-1:1'), MME), ...config('B', ...tariffs('1-1:1'), MME)],
      ['OBIS_CHANNEL_CONFLICT'],
    ],
    ['two codes for the mME', [...config('A', MME), ...config('B', '1-6:1.8.0')], ['OBIS_CHANNEL_CONFLICT']],
  ])('%s', (_, zaehlwerke, codes) => {
    expect(checkValues('MESSLOKATION', { zaehlwerke }).map(({ code }) => code)).toEqual(codes);
  });

  test('at a MaLo too, each Zählzeit has its own channel', () => {
    const check = (second: string) =>
      checkValues('MARKTLOKATION', {
        'obisDaten.lf': [
          { obisKennzahl: '1-1:1.9.1', zaehlzeitdefinition: 'NB1' },
          { obisKennzahl: second, zaehlzeitdefinition: 'LF1' },
        ],
      });
    expect(check('1-2:1.9.1')).toEqual([]);
    expect(check('1-1:1.9.2')).toMatchObject([{ code: 'OBIS_CHANNEL_CONFLICT' }]);
  });
});
