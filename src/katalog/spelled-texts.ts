import { countryCodeOf } from './countries.js';
import { text } from './declare.js';
import type { Spelling, TextType } from './value-type.js';

const spelled = (maxLength: number, spelling: Spelling): TextType => ({ ...text(maxLength), spelling });
const matching = (pattern: RegExp, given: string): string | undefined => (pattern.test(given) ? given : undefined);

export const LAND = spelled(3, { form: 'the ISO 3166-1 code of a country', example: 'DE', normalise: countryCodeOf });

/** A Postleitzahl stands in a record with a `land`, and is German where that is unset. */
export const POSTLEITZAHL = spelled(17, {
  form: 'five digits, unless land names a country other than Germany',
  example: '01067',
  normalise(given, { land }) {
    const abroad = typeof land === 'string' && land !== '' && countryCodeOf(land) !== 'DE';
    return abroad ? given.trim() : matching(/^\d{5}$/, given.replace(/\s/g, '').replace(/^DE?-?/i, ''));
  },
});

/** An e-mail address (AHB Strom 2.2, condition 939). */
export const EMAIL = spelled(512, {
  form: 'one e-mail address',
  example: 'name@example.org',
  normalise: (given) => matching(/^[^\s@<>]+@[^\s@<>.]+(\.[^\s@<>.]+)+$/, given.trim().replace(/^mailto:/i, '')),
});

/** A telephone number (AHB Strom 2.2, condition 940). One with a single leading zero is German. */
export const TELEFON = spelled(512, {
  form: 'a plus and digits, from the country code on',
  example: '+493023125000',
  normalise(given) {
    const digits = given.replace(/(?<=\d ?)\(0\)/, '').replace(/[\s()./\p{Pd}]/gu, '');
    return matching(/^\+[1-9]\d+$/, digits.replace(/^00/, '+').replace(/^0/, '+49'));
  },
});
