import { checkLokationId, checkMpId } from '../../domain/ids.js';
import type { Proposal, ProposedColumn, ProposedTarget } from '../mapping/proposal.js';
import { NOT_READ, writePair } from '../mapping/write-mapping.js';
import { checkEic } from '../../domain/value-rules/eic.js';
import { OBJEKTTYPEN, SHORT_NAMES } from '../../katalog/market.js';
import { END_COLUMN, spellingKey } from './columns.js';
import { germanHeadingOf, keyOf } from './headings.js';
import { hubColumnOf } from './hub-columns.js';
import { faultOf, translationsFor } from './mapped-table.js';
import { valueKey, type Mapping } from './mapping.js';
import { readCell, readId, textOf } from './read-cell.js';
import { isDate, isRealEnd } from './read-date.js';
import { findHeaderRow, findIdsRow, firstColumnOf, headingsOf, MAX_COLUMNS, type Heading } from './read-header.js';
import type { NumberStyle } from './read-number.js';
import { readRecords, type CsvText } from './read-records.js';
import { SYSTEM_HEADINGS } from './system-headings.js';
import { columnResembling } from './unknown-columns.js';

type Choice = Pick<ProposedColumn, 'column' | 'basis' | 'guess'>;

/** How many different cells of a column are looked at, and how many characters of each. */
const [MAX_SAMPLES, MAX_SAMPLE_LENGTH] = [100, 100];
const SHOWN_SAMPLES = 3;
const REASONS: Partial<Record<ProposedColumn['basis'], string>> = {
  SYSTEM: 'by its name in other systems',
  CELLS: 'by the look of its cells',
  RESEMBLANCE: 'by its heading',
  NONE: 'the hub knows no such column',
};

/** A mapping for a table, also for one whose header the hub cannot read. Undefined where no row looks like a header. */
export async function proposeMapping(text: CsvText, given: Mapping): Promise<Proposal | undefined> {
  const found =
    findIdsRow(text.head, given) ??
    findHeaderRow(text.head, (cell) => SYSTEM_HEADINGS.has(spellingKey(cell))) ??
    findHeaderRow(text.head, (cell) => /^\p{L}[^;,|\t]*$/u.test(cell));
  if (!found || found.cells.length > MAX_COLUMNS) return undefined;
  const { cells, delimiter } = found;
  const samples = cells.map(() => new Set<string>());
  for await (const record of readRecords(text, delimiter)) {
    for (const [index, seen] of record.row > found.row ? samples.entries() : []) {
      const cell = record.cells[index];
      if (cell && cell !== cells[index] && cell.length <= MAX_SAMPLE_LENGTH && seen.size < MAX_SAMPLES)
        seen.add(textOf(cell));
    }
  }

  const known = headingsOf(cells, given).headings;
  const taken = new Set(known.map(({ name = '', only }) => keyOf(name, only)));
  const isFree = (column: string): boolean => {
    const { name = '', only } = headingsOf([column], given).headings[0]!;
    return !taken.has(keyOf(name, only)) && Boolean(taken.add(keyOf(name, only)));
  };
  // What a name tells goes before what cells suggest, wherever the two columns stand.
  const choices = cells
    .map((_, index) => byName(known[index]!, [...samples[index]!], given, isFree))
    .map((choice, index) => choice ?? guess(cells[index]!, [...samples[index]!], given, isFree));

  const names = choices.map(({ column, basis }, at) =>
    basis === 'HEADING' ? [cells[at]!] : (column?.split(' + ') ?? []),
  );
  const mapped = new Map(cells.map((name, at) => [spellingKey(name), { name, targets: names[at]! }]));
  const { headings } = headingsOf(cells, { ...given, columns: mapped });
  const columns = cells.flatMap((heading, index) => {
    const seen = [...samples[index]!];
    const filled = headings.filter(({ source }) => source === index);
    const targets = names[index]!.map((name, at) => targetOf(name, filled[at]!, seen, given, delimiter));
    const untranslated = targets[0] ? untranslatedIn(targets[0]) : [];
    return heading
      ? [{ heading, ...choices[index]!, untranslated, samples: seen.slice(0, SHOWN_SAMPLES), targets }]
      : [];
  });
  const ends = samples[headings.findIndex(({ name }) => name === END_COLUMN)] ?? [];
  const asksBis = !given.bis && [...ends].some(isRealEnd);
  const constants = [...given.constants.values()].map(({ name, value }) => ({ ...hubColumnOf(name), value }));
  const decimal = given.decimalMark && (given.decimalMark === ',' ? 'comma' : 'point');
  const proposal = { columns, constants, bis: given.bis, decimal, asksBis };
  return { ...proposal, text: write(proposal, given) };
}

function knownAs({ name, only, columns }: Heading): string | undefined {
  const [objekttyp] = columns.keys();
  return name && keyOf(objekttyp ? germanHeadingOf(objekttyp, name) : name, only);
}

function byName(
  heading: Heading,
  samples: string[],
  given: Mapping,
  isFree: (column: string) => boolean,
): Choice | undefined {
  const targets = given.columns.get(spellingKey(heading.text))?.targets;
  if (targets) return { column: targets.join(' + ') || null, basis: 'MAPPING', guess: false };
  const known = knownAs(heading);
  if (known) return { column: known, basis: 'HEADING', guess: false };
  const system = SYSTEM_HEADINGS.get(spellingKey(heading.text));
  if (!system) return undefined;
  const column = system.column === 'lokationId' ? idsIn(samples) : system.column;
  return column === null || (column && isFree(column)) ? { column, basis: 'SYSTEM', guess: system.guess } : undefined;
}

function guess(heading: string, samples: string[], given: Mapping, isFree: (column: string) => boolean): Choice {
  const looks = looksOf(samples);
  // An export often puts the name of its own table before a heading, as in VS_PLZ.
  const tail = /^[^_.]+[_.](.+)$/.exec(heading)?.[1];
  const byTail = tail && looks.length === 0 ? knownAs(headingsOf([tail], given).headings[0]!) : undefined;
  const similar = columnResembling(heading) ?? byTail;
  const column = (looks.length > 0 && !similar ? looks : [similar ?? [], ...looks].flat()).find(isFree) ?? null;
  return { column, basis: !column ? 'NONE' : column === similar ? 'RESEMBLANCE' : 'CELLS', guess: true };
}

/** The columns that such cells may belong to, the likeliest first. */
function looksOf(samples: string[]): string[] {
  const all = (fits: (cell: string) => boolean): boolean => samples.length > 0 && samples.every(fits);
  const ids = idsIn(samples);
  if (ids) return [ids];
  if (all((cell) => !checkMpId(readId(cell)))) {
    return samples.length > 1
      ? ['Lieferant', 'Messstellenbetreiber']
      : ['Netzbetreiber', 'Messstellenbetreiber', 'Lieferant'];
  }
  // The third character of an EIC tells a party, such as a Bilanzkreis, from an area.
  if (all((cell) => checkEic(cell, '').length === 0))
    return all((cell) => cell[2] === 'X')
      ? ['Bilanzkreis']
      : all((cell) => cell.startsWith('10Y'))
        ? ['Regelzone']
        : ['Bilanzierungsgebiet'];
  if (all(isDate)) return samples.every(isRealEnd) ? ['gültig ab', 'gültig bis'] : ['gültig bis'];
  if (all((cell) => /^1-\d+:\d+\.\d+\.\d+$/.test(cell))) return ['zaehlwerke.obisKennzahl'];
  return all((cell) => /^[\dA-F][A-Z]{3}[\dA-F]{2}\d{8}$/.test(cell)) ? ['Zählernummer'] : [];
}

function idsIn(samples: string[]): string | undefined {
  const share = (fits: (cell: string) => boolean): number => samples.filter(fits).length / samples.length;
  // One number in ten has a right check digit by chance, and a real export has a few wrong IDs.
  const type = OBJEKTTYPEN.find((each) => share((cell) => !checkLokationId(readId(cell), each, 'strict')) >= 0.75);
  return type && `${SHORT_NAMES[type]}-ID`;
}

/** Only codes and parties can be translated. A wrong number or date is a fault of its row. */
function targetOf(
  name: string,
  heading: Heading,
  samples: string[],
  given: Mapping,
  delimiter: string,
): ProposedTarget {
  const column = hubColumnOf(name, heading);
  const style: NumberStyle = { shown: new Set(), delimiter };
  const isCoded = ['enum', 'boolean', 'marktpartner'].includes(column.kind);
  const cells = isCoded ? [...new Map(samples.map((cell) => [valueKey(cell), cell])).values()] : [];
  const codes = cells.map((cell) => ({
    cell,
    value: faultOf(heading, cell, style)
      ? null
      : [readCell(firstColumnOf(heading)!.type, cell, style)].flat().join('|'),
  }));
  const lines = [...(translationsFor(heading, given)?.values() ?? [])];
  return { ...column, codes, translations: lines.map(({ name: cell, value }) => ({ cell, value })) };
}

function untranslatedIn({ codes, translations }: ProposedTarget): string[] {
  const translated = new Set(translations.map(({ cell }) => valueKey(cell)));
  return codes.flatMap(({ cell, value }) => (value === null && !translated.has(valueKey(cell)) ? cell : []));
}

function write({ columns, asksBis, decimal }: Omit<Proposal, 'text'>, given: Mapping): string {
  const lines = [
    '# A line that begins with #? is a guess or a question. It takes effect once you take the #? away.',
    '[columns]',
  ];
  for (const { heading, column, basis, guess: isGuess } of columns) {
    const line = writePair(heading, column ?? NOT_READ);
    if (basis !== 'HEADING') lines.push(isGuess ? `#? ${line}   # ${REASONS[basis]}` : line);
  }
  for (const { name, translations } of given.values.values())
    lines.push('', `[values ${name}]`, ...[...translations.values()].map((each) => writePair(each.name, each.value)));
  for (const { heading, untranslated } of columns) {
    if (untranslated.length > 0)
      lines.push('', `[values ${heading}]`, ...untranslated.map((cell) => `#? ${writePair(cell, '...')}`));
  }
  const constants = [...given.constants.values()].map(({ name, value }) => writePair(name, value));
  lines.push('', '[constants]', ...(constants.length > 0 ? constants : ['# Land = DE']), '', '[options]');
  if (given.bis) lines.push(`bis = ${given.bis}`);
  if (decimal) lines.push(`decimal = ${decimal}`);
  if (asksBis)
    lines.push('#? bis = last-day    # a year ends on 31.12.', '#? bis = day-after   # a year ends on 01.01.');
  return `${lines.join('\n')}\n`;
}
