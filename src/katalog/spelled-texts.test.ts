import { expect, test } from 'vitest';
import { checkValue } from '../domain/value-rules/check-value.js';
import { checkValues } from '../domain/value-rules/check-values.js';
import { findStammdatum } from './stammdaten/index.js';

const KONTAKT = 'korrespondenzanschriftKundeDesLieferanten';
const pushed = (path: string, value: unknown) => checkValue(findStammdatum('MARKTLOKATION', path)!.type, value, path);
const received = (path: string, value: any) => checkValues('MARKTLOKATION', { [path]: value }).map(({ code }) => code);
const land = (text: string) => ({ land: text });

test.each([
  ...['de', 'DE.', ' DE ', 'D', 'DEU', 'Deutschland', 'GERMANY'].map((text) => ['anschrift', land(text), land('DE')]),
  ['anschrift', land('Oesterreich'), land('AT')],
  ['anschrift', { postleitzahl: 'D-01067', land: 'de' }, { postleitzahl: '01067', land: 'DE' }],
  ['anschrift', { postleitzahl: '1010', land: 'Österreich' }, { postleitzahl: '1010', land: 'AT' }],
  ['landDerFoerderung', 'Dänemark', 'DK'],
  ...['030 / 23125-000', '0049 30 23125000', '+49 (0)30 23125000'].map((telefon) => [
    KONTAKT,
    { telefon },
    { telefon: '+493023125000' },
  ]),
  [KONTAKT, { email: ' a@mieter.example' }, { email: 'a@mieter.example' }],
] as [string, unknown, unknown][])('%s %j is pushed as %j, and warned of in UTILMD', (path, typed, normal) => {
  expect(pushed(path, typed)).toEqual({ value: normal, problems: [] });
  expect(received(path, typed)).toContain('INVALID_SPELLING');
  expect(received(path, normal)).toEqual([]);
});

test.each([
  ...['XX', 'EU', 'DD', 'Deutschlnd'].map((text) => ['anschrift', land(text), 'anschrift.land']),
  ['anschrift', { postleitzahl: '123', land: 'Deutschland' }, 'anschrift.postleitzahl'],
  ['anschrift', { postleitzahl: '1067' }, 'anschrift.postleitzahl'],
  [KONTAKT, { anschrift: { postleitzahl: '123456', land: 'DE' } }, 'anschrift.postleitzahl'],
  [KONTAKT, { telefon: '23125000' }, 'telefon'],
  [KONTAKT, { email: 'keine' }, 'email'],
] as [string, unknown, string][])('%s %j is refused in a push, and warned of in UTILMD', (path, typed, field) => {
  const message = expect.stringContaining(`${field} must be`);
  expect(pushed(path, typed)).toMatchObject({ value: null, problems: [{ code: 'INVALID_VALUE', message }] });
  expect(received(path, typed)).toContain('INVALID_SPELLING');
});

test('an EIC is pushed in capitals and without blanks around it', () => {
  expect(pushed('bilanzkreis', ' 11xbeispiel----a ').value).toBe('11XBEISPIEL----A');
});
