import { expect, test } from 'vitest';
import type { Objekttyp } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { checkValue } from './check-value.js';

function check(path: string, input: unknown, idCheck?: 'warn') {
  const objekttyp: Objekttyp = path === 'zaehler' ? 'MESSLOKATION' : 'MARKTLOKATION';
  return checkValue(findStammdatum(objekttyp, path)!.type, input, path, idCheck);
}

test.each([
  ['veranschlagteJahresmenge', { wert: '004100.50', einheit: 'KWH' }, { wert: '4100.5', einheit: 'KWH' }],
  [
    'veranschlagteJahresmenge',
    { wert: '12345678901234567890.1', einheit: 'KWH' },
    { wert: '12345678901234567890.1', einheit: 'KWH' },
  ],
  ['verbrauchsaufteilung', '-0.00', '0'],
  ['haushaltskunde', false, false],
  ['anschrift', { ort: 'Mu\u0308hlheim', strasse: null, ortsteil: '' }, { ort: 'Mühlheim' }],
  ['anschrift', {}, null],
  ['zeitreihentypen', [], null],
  ['bilanzkreis', null, null],
  ['turnusablesung', { monat: 2, tag: 28 }, { monat: 2, tag: 28 }],
])('%s %j is kept as %j', (path, input, value) => {
  expect(check(path, input)).toEqual({ value, problems: [] });
});

test.each([
  ['veranschlagteJahresmenge', { wert: '4100,5', einheit: 'KWH' }, /\.wert must be a decimal .* but is "4100,5"/],
  ['veranschlagteJahresmenge', { wert: 4100, einheit: 'KWH' }, /as a string/],
  ['veranschlagteJahresmenge', { wert: '-1', einheit: 'KWH' }, /must be at least 0, but is "-1"/],
  ['veranschlagteJahresmenge', { wert: '1', einheit: 'KW' }, /einheit must be KWH, but is "KW"/],
  ['veranschlagteJahresmenge', { wert: '1' }, /einheit is missing/],
  ['verbrauchsaufteilung', '100.01', /from 0 to 100/],
  ['spannungsebene', 'E06', /one of HOECHSTSPANNUNG, .* but is "E06"/],
  ['spannungsebene', 'constructor', /one of/],
  ['bilanzkreis', ' ', /not blank/],
  ['bilanzkreis', 'X'.repeat(18), /at most 17 characters/],
  ['kundeDesLieferanten', { nachname: 'A\0B' }, /without control characters/],
  ['kundeDesLieferanten', { nachname: '\ud800' }, /without control characters/],
  ['kundeDesLieferanten', { name: 'X' }, /has no field "name"/],
  ['turnusablesung', { monat: 4, tag: 31 }, /day 31 of a month that has 30/],
  ['turnusablesung', { monat: 4, woche: 1 }, /either tag, or woche/],
  ['zaehler', [{ geraetenummer: '1' }, { geraetenummer: '1' }], /has "1" twice/],
  ['zeitreihentypen', [null], /\[0\] is empty/],
  ['lieferant', '99', /lieferant: "99" is no MP-ID/],
  ['kundenanlage', '50074561188', /check digit/],
])('%s %j is refused', (path, input, message) => {
  expect(check(path, input)).toMatchObject({
    value: null,
    problems: [{ severity: 'ERROR', message: expect.stringMatching(message) }],
  });
});

test('a wrong check digit passes with a warning where the hub is set to that', () => {
  expect(check('kundenanlage', '50074561188', 'warn')).toMatchObject({
    value: '50074561188',
    problems: [{ code: 'INVALID_ID', severity: 'WARNING' }],
  });
});
