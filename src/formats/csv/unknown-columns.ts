import { quote } from '../../edifact/problem.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { headingsOf, MELOS_COLUMN, spellingKey } from './columns.js';
import { Unreadable, type CsvProblem } from './problem.js';

const NAMES = [...headingsOf(OBJEKTTYPEN), 'from', 'until', MELOS_COLUMN].sort((a, b) => a.length - b.length);

/** What clerks call a column of ours. A period is not guessed at, as "bis" may or may not include its day. */
const OTHER_WORDS: readonly (readonly [RegExp, string])[] = [
  [/(?:^|gueltig|liefer)(?:ab|von|beginn)$/, 'from'],
  [/(?:^|gueltig|liefer)(?:bis|ende)$/, 'until'],
  [/^plz$/, 'anschrift.postleitzahl'],
  [/^hausnr$/, 'anschrift.hausnummer'],
  [/^zaehler(?:nr|nummer)$/, 'zaehler.geraetenummer'],
  [/^v?nb$/, 'netzbetreiber'],
  [/^lf$/, 'lieferant'],
  [/^msb$/, 'messstellenbetreiber'],
];

const MAX_NAMED = 20;

/**
 * Judges unknown columns. A column of notes is passed over with a warning. One that seems to mean a column of ours
 * stops the file, as all its rows would be stored without it.
 */
export function judgeUnknown(headings: readonly string[], row: number): CsvProblem[] {
  const mistaken = headings.flatMap((text) => {
    const meant = meantBy(spellingKey(text));
    return meant ? [{ text, meant }] : [];
  });
  if (mistaken[0]) {
    const named = mistaken.slice(0, MAX_NAMED).map(({ text, meant }) => `${quote(text)} (perhaps ${meant})`);
    const message = `The hub has no column ${named.join(', ')}. Rename each, or name it under "ignore". An export shows all columns.`;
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

function meantBy(key: string): string | undefined {
  const worded = OTHER_WORDS.find(([form]) => form.test(key))?.[1];
  const resembles = ({ whole, parts }: (typeof KEYS)[number]): boolean =>
    parts.includes(key) || (key.length > 5 && whole.includes(key)) || (whole.length > 5 && key.startsWith(whole));
  return worded ?? (KEYS.find(({ whole }) => isOneSlipApart(whole, key)) ?? KEYS.find(resembles))?.name;
}

/** Whether two names differ in one place only, by at most two letters. */
function isOneSlipApart(a: string, b: string): boolean {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return shorter > 3 && Math.max(a.length, b.length) - start - end <= 2;
}
