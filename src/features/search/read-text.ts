import { hausnummerOf, isDigits, keyOf, spellOutStrasse, TAG, tokensOf, wordOf } from '../../domain/search-keys.js';
import { badInput } from '../../hub/errors.js';

export const MAX_TEXT_LENGTH = 200;
/** The most words and numbers in a text, where `7a` counts as two. A MeLo-ID may have 32. */
const MAX_TOKENS = 40;

/** How well a text fits an object, best first. The worst of its words decides. */
export const RANK = { whole: 0, wordPart: 1, anyFlat: 2, near: 3, numberStart: 4 } as const;
export type Rank = (typeof RANK)[keyof typeof RANK];

/** One way to read the tokens from `from` to before `until`: an object that has this key accounts for them. */
export interface Sense {
  from: number;
  until: number;
  /** Empty for filler, for which every object accounts. */
  key: string;
  /** Whether the object's key may go on. */
  prefix: boolean;
  rank: Rank;
}

export interface SearchText {
  /** The number of tokens. */
  length: number;
  /** In the order of `from`. */
  senses: Sense[];
  /** The start of an ID, if the whole text can be one. */
  idStart: string | undefined;
}

const words = (list: string): Set<string> => new Set(list.split(' '));

/** Filler: the words that people put around the values. */
const FILLER = words(
  'nr no nummer hausnr hausnummer hnr plz ort in bei und herr herrn frau familie fam firma fa kunde kundin kundennr kundennummer kd kdnr ' +
    'zahler zahlernr zahlernummer geratenummer id malo melo nelo marktlokation messlokation netzlokation ' +
    'marktlokations messlokations netzlokations eheleute haus deutschland',
);
/** Titles, which are filler only before a word. At the end of a text they may be the start of Dresden or Frankfurt. */
const TITLES = words('hr fr dr prof');
/** Words that the data may have in short, or in full. */
const OTHER_FORM = new Map(
  [
    'st sankt',
    'dr doktor',
    'bgm burgermeister',
    'whg wohnung',
    'eg erdgeschoss',
    'og obergeschoss',
    'ug untergeschoss',
    'dg dachgeschoss',
  ]
    .map((pair) => pair.split(' ') as [string, string])
    .flatMap(
      ([short, full]) =>
        [
          [short, full],
          [full, short],
        ] as const,
    ),
);
const FLOORS = words(
  'eg og ug dg erdgeschoss obergeschoss untergeschoss dachgeschoss etage stock links rechts mitte li re',
);
const FLATS = words('whg wohnung');

/** The most tokens that are read as one word or Hausnummer, as in `7a-7c`. */
const MAX_RUN = 4;
/** Fewer digits than this are mostly a Hausnummer, and would be the start of too many other numbers. */
const MIN_NUMBER = 4;

/** Works out all that each part of a text may mean. Only an object can tell which of it was meant. */
export function readText(text: string): SearchText {
  if (text.length > MAX_TEXT_LENGTH)
    throw badInput(`text: ${text.length} characters are more than the limit of ${MAX_TEXT_LENGTH}. Give fewer words.`);
  const typed = text.split(/[\s,;]+/).map(tokensOf);
  const tokens = typed.flat();
  if (tokens.length === 0)
    throw badInput('text has no letter and no digit. Give an ID, a number, a name or an address.');
  if (tokens.length > MAX_TOKENS)
    throw badInput(`text: ${tokens.length} words and numbers are more than the limit of ${MAX_TOKENS}. Give fewer.`);

  const isFiller = (token: string): boolean => FILLER.has(token.replace('ae', 'a'));
  const meant = tokens.filter((token) => !isFiller(token));
  const isAddress = meant.some((token) => token.length > 2 && !isDigits(token) && !FLOORS.has(token));
  const blanks = new Set([0]);
  typed.reduce((at, word) => (blanks.add(at + word.length), at + word.length), 0);

  const senses: Sense[] = [];
  for (let from = 0; from < tokens.length; from++) {
    for (let until = from + 1; until <= tokens.length; until++) {
      const run = tokens.slice(from, until);
      const add = (key: string, rank: Rank, prefix = false): void =>
        void senses.push({ from, until, key, prefix, rank });
      if (run.length === 1 && meant.length > 0 && isFiller(run[0]!)) add('', RANK.whole);
      if (run.length === 1 && blanks.has(from) && isPreamble(tokens, from, blanks.has(until))) add('', RANK.wordPart);
      if (run.length <= MAX_RUN && !isLetterOfNumber(tokens, from)) {
        addWord(run, add);
        addOtherForm(run, add);
      }
      if (run.length <= MAX_RUN && isDigits(run[0])) addHausnummer(run, add);
      if (isAddress && isFloor(tokens, from, until)) add(TAG.noZusatz, RANK.anyFlat);
      if (blanks.has(until) && (blanks.has(from) || isFiller(tokens[from - 1]!))) {
        // Every MeLo-ID of a grid begins alike, so a part that more digits follow is not read as a start.
        const next = tokens[until];
        const mayGoOn = next === undefined || (next.length > 2 && !isDigits(next));
        addNumber(run.join(''), run.length >= meant.length, mayGoOn, add);
      }
    }
  }
  const id = tokens.slice(tokens.findIndex((token) => !isFiller(token))).join('');
  return { length: tokens.length, senses, idStart: /^(?=.*\d)[a-z\d]{3,33}$/.test(id) ? id.toUpperCase() : undefined };
}

type Add = (key: string, rank: Rank, prefix?: boolean) => void;

function addWord(run: readonly string[], add: Add): void {
  const spelled = run.map(spellOutStrasse);
  const whole = wordOf(spelled);
  const start = wordOf([...spelled.slice(0, -1), run.at(-1)!]);
  for (const tag of ['', TAG.partOfStrasse]) {
    // A short number alone may stand in a street's name or in a Zusatz, but is rather meant as the Hausnummer.
    add(keyOf(tag, whole), /^\d{1,3}$/.test(whole) ? RANK.numberStart : tag ? RANK.wordPart : RANK.whole);
    if (!isDigits(run.at(-1))) add(keyOf(tag, start), RANK.wordPart, true);
    // As the start of a Postleitzahl, the 101 of `Musterweg 101` would find every house there.
    else if (start.length >= (isDigits(start) ? MIN_NUMBER : 3)) add(keyOf(tag, start), RANK.numberStart, true);
  }
}

function addOtherForm(run: readonly string[], add: Add): void {
  // Excel drops the leading zero of a Postleitzahl.
  if (/^\d{4}$/.test(run.join(' '))) add(`0${run[0]}`, RANK.numberStart);
  const other = run.map((token) => OTHER_FORM.get(wordOf([token])) ?? token);
  if (other.every((token, at) => token === run[at])) return;
  for (const tag of ['', TAG.partOfStrasse]) add(keyOf(tag, wordOf(other.map(spellOutStrasse))), RANK.wordPart);
}

function addHausnummer(run: readonly string[], add: Add): void {
  if (run.at(-1) === 'bis') return;
  const hausnummer = hausnummerOf(run).replace(/^0+(?=\d)/, '');
  add(keyOf(TAG.hausnummer, hausnummer), RANK.whole);
  add(keyOf(TAG.nearHausnummer, hausnummer), RANK.near);
  if (run.length === 1) add(keyOf(TAG.startOfHausnummer, hausnummer), RANK.numberStart);
}

function addNumber(number: string, alone: boolean, mayGoOn: boolean, add: Add): void {
  if (!alone && !/\d/.test(number)) return;
  const long = number.length >= MIN_NUMBER;
  for (const tag of [TAG.number, TAG.meter]) {
    add(keyOf(tag, number), long || alone ? RANK.whole : RANK.numberStart);
    if (long && mayGoOn) add(keyOf(tag, number), RANK.numberStart, true);
  }
}

/** The `a` of `1a` is not the start of Anna. */
function isLetterOfNumber(tokens: readonly string[], at: number): boolean {
  return /^\D$/.test(tokens[at]!) && /^\d{1,3}$/.test(tokens[at - 1] ?? '');
}

/** A title before a name, or the `D-` before a Postleitzahl. The `d` of `7 d 50667` is part of the Hausnummer. */
function isPreamble(tokens: readonly string[], at: number, beforeBlank: boolean): boolean {
  const [token, next = ''] = tokens.slice(at) as [string, string?];
  return TITLES.has(token) ? /^\D{2}/.test(next) : !beforeBlank && /^de?$/.test(token) && /^\d{5}$/.test(next);
}

/** `EG`, `Whg. 3`, or `2. OG` behind a Hausnummer. */
function isFloor(tokens: readonly string[], from: number, until: number): boolean {
  if (FLATS.has(tokens[from]!)) return until - from === 2 && isDigits(tokens[from + 1]);
  if (!FLOORS.has(tokens[until - 1]!)) return false;
  return until - from === 1 || (until - from === 2 && isDigits(tokens[from]) && tokens.slice(0, from).some(isDigits));
}
