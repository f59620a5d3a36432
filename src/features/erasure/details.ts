import { toLatin1 } from '../../edifact/transliterate.js';
import { spellOutUmlauts } from '../../katalog/search.js';
import { EMAIL, LAND, POSTLEITZAHL, TELEFON } from '../../katalog/spelled-texts.js';

/** What a personal value says, in a form that is the same from a push, from UTILMD and from the hub's own message. */
export interface Details {
  /** The value as written, for the operator to read. */
  text: string;
  /** Each field, normalised for comparing: lower-case letters and digits only, with umlauts spelled out. */
  pieces: readonly string[];
  /** The person's or the firm's name, normalised like `pieces`. */
  name?: string;
  /** The surname or the firm as written, to search the journal with. */
  surname?: string;
  /** Street, house number and postcode, normalised like `pieces`. */
  place?: string;
  /** The normalised words by which free text would give the person away. */
  words: readonly string[];
}

const MIN_WORD_LENGTH = 2;

/** The source of a push has these fields as they were typed, and its state and the hub's messages have them normalised. */
const SPELLED = new Map(Object.entries({ land: LAND, postleitzahl: POSTLEITZAHL, telefon: TELEFON, email: EMAIL }));

/** `value` may be any JSON, as a rejected push may hold anything. */
export function detailsOf(value: unknown): Details {
  const fields = leavesOf(value, 'value');
  const of = (wanted: string): string => fields.find(([field]) => field === wanted)?.[1] ?? '';
  const [nachname = '', vorname = '', strasse = ''] = ['nachname', 'vorname', 'strasse'].map((field) =>
    folded(of(field)),
  );
  const others = fields.filter(([field]) => field !== 'nachname' && field !== 'vorname');
  const telling = ['firma', 'telefon', 'email', 'value'].map((field) => folded(of(field)));
  const telefon = normalised('telefon', of('telefon'));
  telling.push(folded(telefon), folded(telefon.replace('+49', '0')));
  return {
    text: fields.map(([, text]) => text).join(', '),
    pieces: [nachname + vorname, ...others.map(([field, text]) => folded(normalised(field, text)))]
      .filter(Boolean)
      .sort(),
    name: nachname + vorname || folded(of('firma')) || undefined,
    surname: of('nachname') || of('firma') || undefined,
    place: strasse
      ? [strasse, folded(of('hausnummer')), folded(normalised('postleitzahl', of('postleitzahl')))].join()
      : undefined,
    words: [nachname, nachname + vorname, vorname + nachname, strasse, ...telling].filter(
      (word) => word.length >= MIN_WORD_LENGTH,
    ),
  };
}

/** Whether `part` says nothing that `whole` does not. A message may lack fields, as S2.1 lacks telephone and e-mail. */
export function isPartOf(part: Details, whole: Details): boolean {
  return part.pieces.every((piece) => whole.pieces.includes(piece));
}

/** Whether a text has one of the words, however it is spaced, broken across components or spelled. */
export function holdsWord(text: string, words: ReadonlySet<string>): boolean {
  const longest = [...words].reduce((most, word) => Math.max(most, word.length), 0);
  const tokens = tokensOf(text);
  return tokens.some((_, start) => {
    for (let run = '', next = start; next < tokens.length && run.length < longest; next++) {
      if (words.has((run += tokens[next]))) return true;
    }
    return false;
  });
}

function normalised(field: string, text: string): string {
  return SPELLED.get(field)?.spelling?.normalise(text, {}) ?? text;
}

function folded(text: string): string {
  return tokensOf(text).join('');
}

/** Letters become what the hub would write in UTILMD, but for the scripts that it cannot write at all. */
function tokensOf(text: string): string[] {
  const latin = text.normalize().replace(/\P{ASCII}/gu, (letter) => toLatin1(letter).replace('?', letter));
  const spelled = spellOutUmlauts(latin.toLowerCase());
  return (
    spelled
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

function leavesOf(value: unknown, field: string): [field: string, text: string][] {
  if (value === null || value === undefined || value === '') return [];
  if (typeof value !== 'object') return [[field, String(value)]];
  return Object.entries(value).flatMap(([name, part]) => leavesOf(part, name));
}
