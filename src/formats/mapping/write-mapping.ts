import type { Objekttyp } from '../../katalog/market.js';

// The console writes mappings too, so this folder imports nothing that needs Node or the catalogue.

/** On the right of a column, says that it is not read. */
export const NOT_READ = '-';

/** One of the hub's columns, as a person chooses it. */
export interface HubColumn {
  /** What a mapping calls it. */
  name: string;
  /** The same for all spellings of `name`. */
  label: { de: string; en: string };
  /** The type that has the Stammdatum. Unset for a column that is about the row. */
  objekttyp?: Objekttyp;
  kind: 'id' | 'date' | 'enum' | 'boolean' | 'marktpartner' | 'other';
  /** The values of an enum. */
  values?: string[];
}

/** A column of the hub that is filled from a column of the table. */
export interface Target extends HubColumn {
  translations: { cell: string; value: string }[];
}

/** A mapping as plain data, for one table. */
export interface PlainMapping {
  columns: { heading: string; targets: Target[] }[];
  constants: (HubColumn & { value: string })[];
  bis?: string;
  decimal?: string;
}

/** A side of a line, in quotation marks where it would be read otherwise without them. */
function writeSide(text: string): string {
  return /^[#;["„“]|=|\s#/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writePair(name: string, value: string): string {
  return `${writeSide(name.replace(/\s/g, ' '))} = ${writeSide(value)}`.trimEnd();
}

/** The text of a mapping file. A constant without a value is left out. */
export function writeMapping({ columns, constants, bis, decimal }: PlainMapping): string {
  const named = columns.map(({ heading, targets }) => [heading, targets.map(({ name }) => name).join(' + ')] as const);
  return [
    section(
      'columns',
      named.flatMap(([heading, names]) => (names === heading ? [] : writePair(heading, names || NOT_READ))),
    ),
    ...columns.flatMap(valueSections),
    section(
      'constants',
      constants.flatMap(({ name, value }) => (value.trim() ? writePair(name, value.trim()) : [])),
    ),
    section(
      'options',
      Object.entries({ bis, decimal }).flatMap(([name, value]) => (value ? writePair(name, value) : [])),
    ),
  ]
    .filter(Boolean)
    .join('\n');
}

/** A section under the table's heading serves all of its targets. Where those differ, each gets one under its own name. */
function valueSections({ heading, targets }: PlainMapping['columns'][number]): string[] {
  const lines = targets.map(({ translations }) => translations.map(({ cell, value }) => writePair(cell, value)));
  if (new Set(lines.map(String)).size === 1) return [section(`values ${heading}`, lines[0]!)];
  return targets.map(({ name }, index) => section(`values ${name}`, lines[index]!));
}

function section(title: string, lines: readonly string[]): string {
  return lines.length > 0 ? `[${title}]\n${lines.join('\n')}\n` : '';
}
