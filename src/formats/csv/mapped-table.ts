import { hasError } from '../../domain/problem.js';
import { checkValue } from '../../domain/value-rules/check-value.js';
import { quote } from '../../edifact/problem.js';
import { END_COLUMN, spellingKey } from './columns.js';
import { keyOf, meaningOf } from './headings.js';
import { mappingFault, valueKey, type Mapping } from './mapping.js';
import { tableOf, type Table } from './open-table.js';
import { Unreadable } from './problem.js';
import { readCell, textOf } from './read-cell.js';
import { isRealEnd, type EndMeaning } from './read-date.js';
import { firstColumnOf, readHeader, type Header, type Heading } from './read-header.js';
import type { NumberStyle } from './read-number.js';
import type { CsvRecord, CsvText } from './read-records.js';
import { isOneSlipApart } from './unknown-columns.js';

/** A table of objects. Its records have a cell for each of the header's headings, with the mapping's values in them. */
export interface MappedTable extends Table {
  /** Unset only where the column "gültig bis" has no end in it. */
  bis?: EndMeaning;
}

type Translations = ReadonlyMap<string, { name: string; value: string; line?: number }>;

/** Opens a table of objects. It throws `Unreadable` where the file, the mapping or the two together will not do. */
export async function openMappedTable(text: CsvText, mapping: Mapping): Promise<MappedTable> {
  const header = readHeader(text.head, mapping);
  const { headings, width } = header;
  const file = await tableOf(text, { ...header, headings: headings.slice(0, width) }, mapping.decimalMark);
  const translations = headings.map((heading) => translationsFor(heading, mapping));
  const warnings = [
    ...header.warnings,
    ...judgeUnusedValues(header, mapping).map(({ problem }) => ({ ...problem, severity: 'WARNING' as const })),
  ];
  for (const [index, heading] of headings.entries()) {
    for (const given of [heading.constant, ...(translations[index]?.values() ?? [])]) {
      const fault = given?.value && faultOf(heading, given.value, file.style);
      if (fault) throw mappingFault(given.line, fault);
    }
  }
  const isPlain = headings.length === width && !headings.some((each, index) => each.constant || translations[index]);
  const fellows = headings.map((heading) => (heading.constant ? fellowsOf(heading, headings) : []));

  async function* records(): AsyncGenerator<CsvRecord> {
    for await (const { row, cells: given } of file.records()) {
      const own = headings.map(({ source }, index) => {
        const cell = given[source ?? -1] ?? '';
        return translations[index]?.get(valueKey(textOf(cell)))?.value ?? cell;
      });
      const isWanted = (index: number): boolean =>
        fellows[index]!.length === 0 || fellows[index]!.some((at) => own[at]);
      const cells = own.map((cell, index) => cell || (isWanted(index) && headings[index]!.constant?.value) || '');
      yield { row, cells: [...cells, ...given.slice(width)] };
    }
  }

  const table = {
    ...file,
    header: { ...header, warnings },
    bis: mapping.bis,
    records: isPlain ? file.records : records,
  };
  if (!table.bis) await refuseOpenQuestion(table);
  return table;
}

/** A section of values names its column as the file does, or as the hub does. */
export function translationsFor({ text, name, only }: Heading, { values }: Mapping): Translations | undefined {
  const isAbout = (title: string): boolean => {
    const meaning = meaningOf(title);
    return meaning !== undefined && keyOf(meaning.name, meaning.only) === keyOf(name ?? '', only);
  };
  return (values.get(spellingKey(text)) ?? [...values.values()].find((each) => isAbout(each.name)))?.translations;
}

/** Why a text is no value of a heading's column, if it is none. */
export function faultOf(heading: Heading, text: string, style: NumberStyle): string | undefined {
  const faults = [...heading.columns.values()].map(({ name, type }) => {
    try {
      const { problems } = checkValue(type, readCell(type, text, style), name, 'warn', false, true);
      return hasError(problems) ? problems.find(({ severity }) => severity === 'ERROR')!.message : undefined;
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      return cause.message;
    }
  });
  return faults.every(Boolean) ? faults[0] : undefined;
}

function judgeUnusedValues({ headings }: Header, mapping: Mapping): Unreadable[] {
  const used = new Set(headings.map((heading) => translationsFor(heading, mapping)));
  return [...mapping.values].flatMap(([key, { name, line, translations }]) => {
    if (used.has(translations)) return [];
    const meant = headings.find(({ text }) => isOneSlipApart(spellingKey(text), key))?.text;
    const fault = mappingFault(
      line,
      `The table has no column ${quote(name)} for these values.${meant ? ` Perhaps ${quote(meant)}?` : ''}`,
    );
    if (meant) throw fault;
    return [fault];
  });
}

/**
 * The file's other columns of the record or list item that a constant is a field of. The constant completes what they
 * say, so a row without a meter's number gets no meter type.
 */
function fellowsOf(heading: Heading, headings: readonly Heading[]): number[] {
  const wholeOf = (each: Heading): string | undefined => {
    const { path = [], type } = firstColumnOf(each) ?? {};
    const item = path.findIndex((step) => typeof step === 'number');
    if (item >= 0) return path.slice(0, item + 1).join('.');
    return path.length > 1 && !(type?.kind === 'list' && type.item.kind === 'record') ? String(path[0]) : undefined;
  };
  const whole = wholeOf(heading);
  return headings.flatMap((other, index) =>
    whole && other !== heading && other.source !== undefined && wholeOf(other) === whole ? [index] : [],
  );
}

async function refuseOpenQuestion({ header, records }: Table): Promise<void> {
  const index = header.indexOf.get(END_COLUMN);
  if (index === undefined) return;
  for await (const { row, cells } of records()) {
    const cell = textOf(cells[index] ?? '');
    if (!isRealEnd(cell)) continue;
    const message = `Is ${quote(cell)} the last day on which the row holds, or the first on which it does not? Give "bis" as last-day or day-after, as a parameter or under [options] in the mapping.`;
    throw new Unreadable('AMBIGUOUS_END', message, { row, column: header.headings[index]!.text });
  }
}
