import { spellOutUmlauts } from './search.js';

/** Regions of the Unicode CLDR to which ISO 3166-1 has assigned no code. */
const NO_COUNTRIES = new Set('AC CP CQ DG EA EU EZ IC QO TA UN XA XB ZZ'.split(' '));
const ALIASES = { D: 'DE', DEU: 'DE', BRD: 'DE', 'Bundesrepublik Deutschland': 'DE', UK: 'GB' };

const keyOf = (text: string): string => spellOutUmlauts(text.toLowerCase()).replace(/[\s.,-]/g, '');

let bySpelling: Map<string, string> | undefined;

function listSpellings(): Map<string, string> {
  const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
  const languages = ['de', 'en'].map((one) => new Intl.DisplayNames(one, { type: 'region', fallback: 'none' }));
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    // A withdrawn country code, such as DD, stands for its successor.
    .filter(
      (code) => new Intl.Locale(`und-${code}`).region === code && languages[0]!.of(code) && !NO_COUNTRIES.has(code),
    );
  return new Map([
    ...Object.entries(ALIASES).map(([alias, code]) => [keyOf(alias), code] as const),
    ...codes.flatMap((code) =>
      [code, ...languages.map((names) => names.of(code)!)].map((name) => [keyOf(name), code] as const),
    ),
  ]);
}

/** The ISO 3166-1 alpha-2 code of a country that is given by that code, or by its German or English name. */
export function countryCodeOf(text: string): string | undefined {
  // The countries are listed on first need, as that would add to the start of every command.
  return text === 'DE' ? text : (bySpelling ??= listSpellings()).get(keyOf(text));
}
