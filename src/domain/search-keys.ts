import { OBJEKTTYPEN, type Objekttyp } from '../katalog/market.js';
import { stammdatenOf } from '../katalog/stammdaten/index.js';
import type { Stammdatum } from '../katalog/stammdatum.js';
import type { Value } from '../katalog/value-type.js';

/** The first character of a key says what it stands for. A word of a name or an address has none. */
export const TAG = {
  /** Words of a street's name that are not all of it, so that `Ring 3` finds the Ring before the Karl-Marx-Ring. */
  partOfStrasse: '+',
  hausnummer: '#',
  /** A number that a Hausnummer extends or spans, as 7 and 7b for 7a-c. */
  nearHausnummer: '~',
  /** The first digits of a Hausnummer, as 1 and 13 for 135. Matching a prefix would cost the index much of the table. */
  startOfHausnummer: '<',
  /** An ID or a Kundennummer. */
  number: '=',
  meter: '%',
  /** The whole key of an address that names no flat. */
  noZusatz: '!',
} as const;

/** The Stammdaten that the free-text search reads. */
export const SEARCHED = Object.fromEntries(
  OBJEKTTYPEN.map((objekttyp) => [objekttyp, stammdatenOf(objekttyp).filter(({ freeText }) => freeText)]),
) as Readonly<Record<Objekttyp, Stammdatum[]>>;

/** The most tokens that are found when they are typed as one word, as `Karl-Marx-Straße` by `karlmarxstr`. */
const MAX_JOINED = 3;
/** The most characters in a key, as an index entry has a size limit. */
const MAX_KEY_LENGTH = 70;
/** The widest range of Hausnummern whose inner numbers are found. */
const MAX_RANGE = 30;

type TextRecord = Readonly<Record<string, string | undefined>>;

/** The keys by which a value of a searched Stammdatum is found. */
export function keysOf({ freeText }: Stammdatum, value: Value): string[] {
  switch (freeText!) {
    case 'name':
      return Object.values(value as TextRecord).flatMap(wordKeys);
    case 'address':
      return addressKeys(value as TextRecord);
    case 'number':
      return numberKeys(TAG.number, value as string);
    case 'meters':
      return (value as readonly TextRecord[]).flatMap(({ geraetenummer }) => numberKeys(TAG.meter, geraetenummer));
  }
}

export const idKey = (id: string): string => keyOf(TAG.number, id.toLowerCase());

export const keyOf = (tag: string, text: string): string => tag + text.slice(0, MAX_KEY_LENGTH);

export const isDigits = (token: string | undefined): boolean => /^\d+$/.test(token ?? '');

/** The runs of letters and of digits in a text, in lower case and without accents. */
export function tokensOf(text: string): string[] {
  const plain = text
    .replace(/[¼-¾⅐-⅞]/g, ' $&')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[ßłøıđ]/g, (letter) => UNACCENTED[letter]!);
  return plain.match(/\d+|\p{L}+/gu) ?? [];
}

/** The letters that Unicode does not take apart. */
const UNACCENTED: Readonly<Record<string, string>> = { ß: 'ss', ł: 'l', ø: 'o', ı: 'i', đ: 'd' };

export const spellOutStrasse = (token: string): string => (token.endsWith('str') ? `${token}asse` : token);

/** Tokens as one word, in which `ue` is `u` as `ü` is. A hyphen keeps `1-3` apart from `13`. */
export function wordOf(tokens: readonly string[]): string {
  const joined = tokens.map((token, at) =>
    at > 0 && isDigits(token) && isDigits(tokens[at - 1]) ? `-${token}` : token,
  );
  return joined.join('').replace(/([aou])e+/g, '$1');
}

/** Tokens as one Hausnummer, in which `7a-7c` is `7a-c`. */
export function hausnummerOf(tokens: readonly string[]): string {
  return wordOf(tokens.filter((token) => token !== 'bis')).replace(/^(\d+)([a-z])\1(?=[a-z]$)/, '$1$2');
}

function wordKeys(text: string | undefined): string[] {
  if (!text) return [];
  const tokens = tokensOf(text).map(spellOutStrasse);
  const keys: string[] = [];
  for (let from = 0; from < tokens.length; from++) {
    for (let until = from + 1; until <= Math.min(from + MAX_JOINED, tokens.length); until++)
      keys.push(keyOf('', wordOf(tokens.slice(from, until))));
  }
  return keys;
}

function addressKeys({ strasse, hausnummer, ortsteil, postleitzahl, ort, zusatz }: TextRecord): string[] {
  const keys = [ortsteil, postleitzahl, ort, zusatz].flatMap(wordKeys);
  return keys.concat(strasseKeys(strasse), hausnummerKeys(hausnummer), zusatz ? [] : TAG.noZusatz);
}

function strasseKeys(text = ''): string[] {
  const whole = keyOf('', wordOf(tokensOf(text).map(spellOutStrasse)));
  const parts = wordKeys(text).filter((key) => key !== whole);
  return whole ? [whole, ...parts.map((key) => keyOf(TAG.partOfStrasse, key))] : [];
}

function hausnummerKeys(text = ''): string[] {
  const tokens = tokensOf(text.replace(/^0+(?=\d)/, ''));
  if (tokens.length === 0) return [];
  const whole = hausnummerOf(tokens);
  const near = [tokens[0]!, hausnummerOf(tokens.slice(0, 2)), ...spannedBy(whole)].filter((one) => one !== whole);
  // Some systems keep the floor in the Hausnummer.
  const words = tokens.filter((token) => token.length > 1 && !isDigits(token)).flatMap((token) => wordKeys(token));
  const digits = /^\d{0,4}/.exec(whole)![0];
  const starts = [1, 2, 3].filter((length) => length < digits.length).map((length) => digits.slice(0, length));
  return [
    keyOf(TAG.hausnummer, whole),
    ...near.map((one) => keyOf(TAG.nearHausnummer, one)),
    ...starts.map((one) => keyOf(TAG.startOfHausnummer, one)),
    ...words,
  ];
}

/** The numbers in a range. One from even to even, or from odd to odd, lies on one side of the street. */
function spannedBy(hausnummer: string): string[] {
  const spanned: string[] = [];
  const [, first, last] = /^(\d{1,4})[a-z]?-?(\d{1,4})[a-z]?$/.exec(/\d\D\d/.test(hausnummer) ? hausnummer : '') ?? [];
  const width = Number(last) - Number(first);
  for (let step = 0; step <= width && width <= MAX_RANGE; step += width % 2 === 0 ? 2 : 1)
    spanned.push(String(Number(first) + step));
  const [, number, from = '', until = ''] = /^(\d+)([a-z])([a-z])$/.exec(hausnummer) ?? [];
  // In 1 EG and 1 DG, the letters are a floor.
  for (let code = from.charCodeAt(0); code <= until.charCodeAt(0) && !/^(eg|dg)$/.test(from + until); code++)
    spanned.push(number + String.fromCharCode(code));
  return spanned;
}

/** A number is found as a whole, and by its last digits, as `K-4711` by `4711`. */
function numberKeys(tag: string, text = ''): string[] {
  const tokens = tokensOf(text);
  const last = tokens.at(-1);
  if (!last) return [];
  return [keyOf(tag, tokens.join('')), ...(tokens.length > 1 && /^\d{4}/.test(last) ? [keyOf(tag, last)] : [])];
}
