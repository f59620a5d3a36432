import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { namesOf } from '../../katalog/stammdaten/names.js';
import { findColumn, headingsOf, MELOS_COLUMN, spellingKey } from './columns.js';
import { Unreadable, type CsvProblem } from './problem.js';

const NAMES = [...headingsOf(OBJEKTTYPEN), 'from', 'until', MELOS_COLUMN].sort((a, b) => a.length - b.length);

/** The start and end of a supply may or may not be those of all that a row says, so they are not read unasked. */
const OTHER_WORDS: readonly (readonly [RegExp, string])[] = [
  [/(?:^|gueltig|liefer)(?:ab|von|beginn)$/, 'gültig ab'],
  [/(?:^|gueltig|liefer)(?:bis|ende)$/, 'gültig bis'],
];
/** Shorter German names are one slip apart from too many other words. */
const MIN_GERMAN_LENGTH = 8;
const GERMAN = [
  'Marktlokation',
  'Messlokation',
  ...OBJEKTTYPEN.flatMap((objekttyp) =>
    [...namesOf(objekttyp)].flatMap(([path, { label, headings }]) =>
      findColumn(objekttyp, path) ? [label.de, ...headings] : [],
    ),
  ),
]
  .map((name) => ({ name, whole: spellingKey(name) }))
  .filter(({ whole }) => whole.length >= MIN_GERMAN_LENGTH);

const MAX_NAMED = 20;

/**
 * Judges unknown columns. A column of notes is passed over with a warning. One that seems to mean a column of ours
 * stops the file, as all its rows would be stored without it.
 */
export function judgeUnknown(headings: readonly string[], row: number): CsvProblem[] {
  const mistaken = headings.flatMap((text) => {
    const meant = columnResembling(text);
    return meant ? [{ text, meant }] : [];
  });
  if (mistaken[0]) {
    const named = mistaken.slice(0, MAX_NAMED).map(({ text, meant }) => `${quote(text)} (perhaps ${meant})`);
    const message = `The hub has no column ${named.join(', ')}. Rename each, name it under "ignore", or give a mapping, which a dry run proposes.`;
    throw new Unreadable('UNKNOWN_COLUMN', message, { row, column: mistaken[0].text });
  }
  return headings.map((column) => ({
    code: 'UNKNOWN_COLUMN',
    severity: 'WARNING',
    message: `The hub has no column ${quote(column)}, so it is not read. An export shows all columns.`,
    row,
    column,
  }));
}

const KEYS = NAMES.map((name) => ({ name, whole: spellingKey(name), parts: name.split('.').map(spellingKey) }));

/** The column that an unknown heading may be meant as. */
export function columnResembling(text: string): string | undefined {
  const key = spellingKey(text);
  const worded = OTHER_WORDS.find(([form]) => form.test(key))?.[1];
  const resembles = ({ whole, parts }: (typeof KEYS)[number]): boolean =>
    parts.includes(key) || (key.length > 5 && whole.includes(key)) || (whole.length > 5 && key.startsWith(whole));
  const isSlip = ({ whole }: { whole: string }): boolean => isOneSlipApart(whole, key);
  return worded ?? (KEYS.find(isSlip) ?? GERMAN.find(isSlip) ?? KEYS.find(resembles))?.name;
}

/** Whether two names differ in one place only, by at most two letters. */
export function isOneSlipApart(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return shorter > 3 && Math.max(a.length, b.length) - start - end <= 2;
}
