import { NOT_READ } from '../mapping/write-mapping.js';
import { quote } from '../../edifact/problem.js';
import { decode, detectEncoding } from '../../text/decode.js';
import { cleanCell } from './clean-cell.js';
import { spellingKey } from './columns.js';
import { idsMeantBy, meaningOf } from './headings.js';
import { Unreadable } from './problem.js';
import { END_MEANINGS, type EndMeaning } from './read-date.js';
import type { DecimalMark } from './read-number.js';
import { columnResembling } from './unknown-columns.js';

/** How the table of another system is to be read. The maps are keyed by the `spellingKey` of a heading. */
export interface Mapping {
  /** The hub's columns that a heading stands for. With none, it is not read. */
  columns: Map<string, Entry & { targets: string[] }>;
  /** What stands for each cell of a column, by `valueKey`. */
  values: Map<string, Entry & { translations: Map<string, Entry & { value: string }> }>;
  constants: Map<string, Entry & { value: string }>;
  bis?: EndMeaning;
  decimalMark?: DecimalMark;
}

export interface Entry {
  /** The left side of the line, or the heading that a section of values is about. */
  name: string;
  /** Unset where a parameter takes the place of a line. */
  line?: number;
}

export const MAX_MAPPING_BYTES = 256 * 1024;

const SECTION = /^\[\s*(\p{L}+)[\s:]*(.*?)\s*\](?:\s+#.*)?$/u;
const SECTIONS: Readonly<Record<string, RegExp>> = {
  columns: /^(?:columns?|spalten?)$/i,
  values: /^(?:values?|werte?)$/i,
  constants: /^(?:constants?|konstanten?)$/i,
  options: /^(?:options?|option(?:en)?)$/i,
};
const QUOTED = /^["„“]((?:[^"„“”]|"")*)["“”]/;

export function noMapping(): Mapping {
  return { columns: new Map(), values: new Map(), constants: new Map() };
}

export function valueKey(cell: string): string {
  return cell.toLowerCase();
}

export function mappingFault(line: number | undefined, message: string): Unreadable {
  return new Unreadable('INVALID_MAPPING', line ? `Line ${line} of the mapping: ${message}` : message);
}

/** Reads a mapping file. Whether it fits a table is for the table's header to say. */
export async function readMapping(bytes: Buffer): Promise<Mapping> {
  const mapping = noMapping();
  const lines = decode(bytes, await detectEncoding([bytes])).split(/\r\n|\r|\n/);
  const options = new Map<string, Entry>();
  let section: { kind: string; heading: string } | undefined;
  for (const [index, text] of lines.map(cleanCell).entries()) {
    const line = index + 1;
    // Ctrl-Z ends the files of old Windows programs.
    if (text === '' || text === '\x1a' || /^[#;]/.test(text)) continue;
    if (SECTION.test(text) || !section) {
      section = readSection(text, line);
      const key = spellingKey(section.heading);
      if (key && !mapping.values.has(key))
        mapping.values.set(key, { name: section.heading, line, translations: new Map() });
      continue;
    }
    const [name, value] = readPair(text, line);
    if (section.kind === 'columns')
      addOnce(mapping.columns, spellingKey(name), { name, line, targets: targetsIn(value, line) });
    else if (section.kind === 'values')
      addOnce(mapping.values.get(spellingKey(section.heading))!.translations, valueKey(name), { name, line, value });
    else if (section.kind === 'constants') {
      if (!meaningOf(name)) throw noColumn(name, line);
      if (value === '') throw mappingFault(line, `${quote(name)} has no value. Give one, or delete the line.`);
      addOnce(mapping.constants, spellingKey(name), { name, line, value });
    } else {
      addOnce(options, spellingKey(name), { name, line });
      Object.assign(mapping, readOption(name, value, line));
    }
  }
  return mapping;
}

function readSection(text: string, line: number): { kind: string; heading: string } {
  const [, word = '', heading = ''] = SECTION.exec(text) ?? [];
  const kind = Object.keys(SECTIONS).find((name) => SECTIONS[name]!.test(word));
  if (kind && (kind === 'values') === (heading !== '')) return { kind, heading: unquoted(heading) };
  const message = `${quote(text)} is not the start of a section: [columns], [values HEADING], [constants] or [options]. A dry run proposes a file in this form.`;
  throw mappingFault(line, message);
}

function readPair(text: string, line: number): [string, string] {
  const at = text.indexOf('=', QUOTED.exec(text)?.[0].length ?? 0);
  if (at <= 0) throw mappingFault(line, `${quote(text)} is not of the form NAME = VALUE. A comment begins with #.`);
  const right = text.slice(at + 1).trim();
  return [
    unquoted(text.slice(0, at).trim()),
    unquoted(QUOTED.exec(right)?.[0] ?? right.replace(/(?:^|\s)#.*/, '').trim()),
  ];
}

function unquoted(text: string): string {
  const [whole, inner] = QUOTED.exec(text) ?? [];
  return whole === text ? inner!.replaceAll('""', '"') : text;
}

function targetsIn(value: string, line: number): string[] {
  if (/^[-–—]$/.test(value)) return [];
  if (value === '')
    throw mappingFault(line, `Name a column of the hub on the right, or ${NOT_READ} if it is not to be read.`);
  const targets = value.split('+').map((target) => target.trim());
  const unknown = targets.find((target) => !idsMeantBy(target) && !meaningOf(target));
  if (unknown !== undefined) throw noColumn(unknown, line);
  return targets;
}

function noColumn(name: string, line: number): Unreadable {
  if (idsMeantBy(name)) return mappingFault(line, `${quote(name)} holds IDs, so it cannot be a constant.`);
  const meant = columnResembling(name);
  const advice = meant
    ? `Perhaps ${meant}?`
    : "The table's own heading goes on the left, and an export shows all of the hub's.";
  return mappingFault(line, `The hub has no column ${quote(name)}. ${advice}`);
}

function readOption(name: string, value: string, line: number): Pick<Mapping, 'bis' | 'decimalMark'> {
  const oneOf = <T extends string>(choices: readonly T[]): T => {
    const chosen = choices.find((choice) => spellingKey(choice) === spellingKey(value));
    if (!chosen) throw mappingFault(line, `${name} is ${quote(value)}. Write ${choices.join(' or ')}.`);
    return chosen;
  };
  if (/^(?:gueltig)?bis$/.test(spellingKey(name))) return { bis: oneOf(END_MEANINGS) };
  if (spellingKey(name) === 'decimal') return { decimalMark: oneOf(['comma', 'point']) === 'comma' ? ',' : '.' };
  throw mappingFault(
    line,
    `${quote(name)} is no option. There are bis and decimal; a value for all rows goes under [constants].`,
  );
}

function addOnce<T extends Entry>(entries: Map<string, T>, key: string, entry: T): void {
  const earlier = entries.get(key);
  if (earlier)
    throw mappingFault(entry.line, `${quote(entry.name)} is in line ${earlier.line} too. Keep one of the two.`);
  entries.set(key, entry);
}
