import { expect, test } from 'vitest';
import type { Objekttyp } from '../../katalog/market.js';
import type { Values } from '../statement.js';
import { findUnsendable } from './unsendable.js';

const pathsIn = (values: Values, objekttyp: Objekttyp = 'MARKTLOKATION') =>
  findUnsendable(objekttyp, values).map(({ path }) => path);

test('a Jahresmenge is whole, and may be cleared', () => {
  expect(findUnsendable('MARKTLOKATION', { veranschlagteJahresmenge: { wert: '3500.5', einheit: 'KWH' } })).toEqual([
    { path: 'veranschlagteJahresmenge', mustBe: 'a whole number of kWh' },
  ]);
  expect(pathsIn({ veranschlagteJahresmenge: { wert: '3500', einheit: 'KWH' } })).toEqual([]);
  expect(pathsIn({ veranschlagteJahresmenge: null })).toEqual([]);
});

test('a field is judged beside the other fields of its record, at any depth', () => {
  const netznutzungspositionen: Values[] = [
    { artikelId: '1-02-0-002', preisanpassung: { art: 'ZUSCHLAG', prozent: '5' } },
    { artikelId: 'Arbeitspreis', preisanpassung: { art: 'KEINE', prozent: '5' } },
  ];
  expect(pathsIn({ netznutzungspositionen } as Values)).toEqual([
    'netznutzungspositionen[1].artikelId',
    'netznutzungspositionen[1].preisanpassung.prozent',
  ]);
  expect(pathsIn({ gateways: [{ geraetenummer: 'GW1' }] }, 'MESSLOKATION')).toEqual(['gateways[0].geraetenummer']);
});

test('a field that a Vorgang leaves out holds nothing back', () => {
  const position = (artikelId: string) => ({ netznutzungspositionen: [{ artikelId, anzahl: 0 }] });
  expect(pathsIn(position('1-06-7-001'))).toEqual(['netznutzungspositionen[0].anzahl']);
  expect(pathsIn(position('1-02-0-002'))).toEqual([]);
});

test('a value that only some PIDs refuse, or only beside other Stammdaten, passes', () => {
  expect(pathsIn({ prognosegrundlage: 'PROFILE', umspannung: 'MS_NS' })).toEqual([]);
  expect(pathsIn({ standardprofil: { art: 'STANDARDLASTPROFIL', verfahren: 'ANALYTISCH' } })).toEqual([]);
});
