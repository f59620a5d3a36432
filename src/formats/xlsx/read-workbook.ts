import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { quote, UnreadableFile } from '../../edifact/problem.js';
import { numberFormatOf, numberText, type NumberFormat } from './number-cell.js';
import { broken, Parts, tooLarge, type Attributes } from './parts.js';
import { NOTES_TITLE } from './write-workbook.js';

export interface SheetOptions {
  /** The name of the sheet to read, or its number from 1. */
  sheet?: string;
  decimalMark?: string;
}

interface Sheet {
  name: string;
  path: string;
}

interface Row {
  row: number;
  cells: string[];
}

/** The limit on each thing that is held in memory, outside the heap: the file, its shared texts and the packed sheet. */
const MAX_HELD_BYTES = 64 * 1024 ** 2;
/** The limit on the parts that list sheets and formats, which are read onto the heap. */
const MAX_INDEX_BYTES = 16 * 1024 ** 2;
const MAX_ROW_LENGTH = 1024 ** 2;
const [MAX_ROWS, MAX_COLUMNS] = [1_048_576, 16_384];
const SAVE_AS = 'Save it as an Excel workbook (.xlsx) or as "CSV UTF-8".';
const OLD_ERRORS = /^#(?:N\/A|NAME\?|(?:VALUE|REF|NUM|NULL|DIV\/0)!)$/;

/** One sheet of a workbook as CSV in UTF-8, packed with gzip. Its rows keep their numbers. */
export async function sheetAsCsv(
  file: AsyncIterable<Buffer>,
  maxBytes: number,
  options: SheetOptions,
): Promise<Buffer> {
  const bytes = await held(file, 'The workbook is');
  if (bytes[0] !== 0x50) {
    const isEncrypted = bytes.includes(Buffer.from('EncryptedPackage', 'utf16le'));
    const cause = isEncrypted
      ? 'is encrypted. Take its password off.'
      : 'is in the old format of Office, such as .xls.';
    throw new UnreadableFile('NOT_CSV', `The file ${cause} ${SAVE_AS}`);
  }
  const workbook = await Workbook.open(await Parts.open(bytes, maxBytes), options.decimalMark ?? ',');
  const sheet = await workbook.choose(options.sheet);
  async function* lines(): AsyncGenerator<string> {
    let [text, last, length] = ['\ufeff', 0, 0];
    for await (const { row, cells } of workbook.rows(sheet)) {
      text += `${'\n'.repeat(row - last - 1)}${Array.from(cells, (cell) => (cell ? `"${cell.replaceAll('"', '""')}"` : '')).join(';')}\n`;
      last = row;
      if (text.length < 65_536) continue;
      if ((length += text.length) > maxBytes) throw tooLarge('As text, the sheet is', `${maxBytes} bytes`);
      yield text;
      text = '';
    }
    yield text;
  }
  let packed!: Buffer;
  await pipeline(lines, createGzip({ level: 1 }), async (chunks) => void (packed = await held(chunks, 'The sheet is')));
  return packed;
}

async function held(chunks: AsyncIterable<Buffer>, what: string): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) > MAX_HELD_BYTES) throw tooLarge(what, '64 MiB');
    all.push(chunk);
  }
  return Buffer.concat(all);
}

class Workbook {
  private readonly sheets: Sheet[] = [];
  private readonly formats: NumberFormat[] = [];
  private is1904 = false;
  private sharedText: (index: number) => string | undefined = () => undefined;

  private constructor(
    private readonly parts: Parts,
    private readonly mark: string,
  ) {}

  static async open(parts: Parts, mark: string): Promise<Workbook> {
    const workbook = new Workbook(parts, mark);
    if (parts.sizeOf('xl/workbook.xml') === undefined) {
      const kind = parts.sizeOf('content.xml')
        ? 'an OpenDocument file, such as .ods'
        : parts.sizeOf('xl/workbook.bin')
          ? 'a binary workbook (.xlsb)'
          : 'a ZIP archive, but no workbook';
      throw new UnreadableFile('NOT_CSV', `The file is ${kind}. ${SAVE_AS}`);
    }
    const related = new Map<string, { kind: string; path: string }>();
    await workbook.readIndex('xl/_rels/workbook.xml.rels', (name, { Id = '', Type = '', Target = '' }) => {
      if (name === 'Relationship')
        related.set(Id, { kind: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
    });
    await workbook.readIndex('xl/workbook.xml', (element, { name = '', id = '', date1904 }) => {
      if (element === 'workbookPr' && date1904) workbook.is1904 = date1904 === '1' || date1904 === 'true';
      if (element === 'sheet' && related.get(id)?.kind === 'worksheet')
        workbook.sheets.push({ name, path: related.get(id)!.path });
    });
    const pathOf = (kind: string): string | undefined => [...related.values()].find((each) => each.kind === kind)?.path;
    const [styles, texts] = [pathOf('styles'), pathOf('sharedStrings')];
    if (styles) await workbook.readFormats(styles);
    if (texts) await workbook.readSharedTexts(texts);
    return workbook;
  }

  /** The sheet that the user has named, or else the only one with data. A template's notes are no data. */
  async choose(wanted: string | undefined): Promise<Sheet> {
    const names = (sheets: Sheet[]): string =>
      sheets
        .slice(0, 20)
        .map(({ name }) => quote(name))
        .join(', ');
    if (wanted !== undefined) {
      const key = wanted.normalize().toLowerCase();
      const sheet =
        this.sheets.find(({ name }) => name.normalize().toLowerCase() === key) ?? this.sheets[Number(wanted) - 1];
      if (sheet) return sheet;
      throw new UnreadableFile('WHICH_SHEET', `The workbook has no sheet ${quote(wanted)}, but ${names(this.sheets)}.`);
    }
    const filled: Sheet[] = [];
    for (const sheet of this.sheets) {
      for await (const { cells } of this.rows(sheet)) {
        if (cells[0] !== NOTES_TITLE) filled.push(sheet);
        break;
      }
    }
    if (filled.length === 1) return filled[0]!;
    if (filled.length === 0) throw new UnreadableFile('NOT_CSV', 'The workbook is empty.');
    throw new UnreadableFile(
      'WHICH_SHEET',
      `The sheets ${names(filled)} have data. Name one as "sheet", and load each by itself.`,
    );
  }

  /** The rows that are not empty. */
  async *rows({ path }: Sheet): AsyncGenerator<Row> {
    const rows: { row: number; cells: [column: number, text: string | number][] }[] = [];
    let [row, column, length, value, hasFormula, isPhonetic] = [0, -1, 0, '', false, false];
    let cell: Attributes = {};
    let cells: (typeof rows)[number]['cells'] = [];
    const steps = this.parts.steps(path, {
      open: (name, attributes) => {
        if (name === 'row') {
          const next = Number(attributes.r ?? row + 1);
          if (!(Number.isInteger(next) && next > row && next <= MAX_ROWS))
            throw broken('The rows are out of order', row);
          [row, column, length, cells] = [next, -1, 0, []];
        } else if (name === 'c') {
          const next = attributes.r ? columnOf(attributes.r) : column + 1;
          if (next <= column || next >= MAX_COLUMNS) throw broken('The cells are out of order', row);
          [column, cell, value, hasFormula] = [next, attributes, '', false];
        } else if (name === 'f') hasFormula = true;
        else if (name === 'rPh') isPhonetic = true;
      },
      close: (name, text) => {
        if (name === 'v' || (name === 't' && !isPhonetic)) {
          value += text;
          if ((length += text.length) > MAX_ROW_LENGTH) throw tooLarge(`Row ${row} is`, '1 MB');
        } else if (name === 'rPh') isPhonetic = false;
        else if (name === 'row' && cells.length > 0) rows.push({ row, cells: cells.splice(0) });
        else if (name === 'c' && value !== '')
          cells.push([column, cell.t === 's' ? Number(value) : this.textOf(cell, value)]);
        else if (name === 'c' && hasFormula && cell.t !== 'str')
          throw broken(`The formula in ${cell.r ?? 'a cell'} has no result saved`, row);
      },
    });
    // Shared texts are looked up row by row, as a small piece of XML may refer to very many long ones.
    for await (const _ of steps) {
      for (const each of rows.splice(0)) {
        const texts: string[] = [];
        let size = 0;
        for (const [index, given] of each.cells) {
          const text = typeof given === 'number' ? this.sharedText(given) : given;
          if (text === undefined) throw broken('A cell refers to a text that the workbook lacks', each.row);
          if ((size += text.length) > MAX_ROW_LENGTH) throw tooLarge(`Row ${each.row} is`, '1 MB');
          if (text.trim()) texts[index] = text;
        }
        if (texts.length > 0) yield { row: each.row, cells: texts };
      }
    }
  }

  private textOf({ t: type = 'n', s: style }: Attributes, value: string): string {
    if (type === 'b') return value === '1' || value === 'true' ? 'WAHR' : 'FALSCH';
    // Newer errors, such as #SPILL!, must not pass for text.
    if (type === 'e') return OLD_ERRORS.test(value) ? value : '#VALUE!';
    if (type === 'd') return value.replace(/T00:00:00(?:\.0+)?Z?$/, '');
    if (type !== 'n' || !Number.isFinite(Number(value))) return unescaped(value);
    return numberText(Number(value), this.formats[Number(style ?? 0)] ?? 0, this.is1904, this.mark);
  }

  private readIndex(path: string, open: (name: string, attributes: Attributes) => void): Promise<void> {
    if ((this.parts.sizeOf(path) ?? 0) > MAX_INDEX_BYTES) throw tooLarge(`The part ${path} is`, '16 MiB');
    return this.parts.read(path, { open });
  }

  private readFormats(path: string): Promise<void> {
    const own = new Map<number, NumberFormat>();
    let list = '';
    return this.readIndex(path, (name, { numFmtId, formatCode }) => {
      const id = Number(numFmtId ?? 0);
      if (name === 'numFmts' || name === 'cellXfs' || name === 'cellStyleXfs' || name === 'dxfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') own.set(id, numberFormatOf(id, formatCode));
      else if (name === 'xf' && list === 'cellXfs') this.formats.push(own.get(id) ?? numberFormatOf(id, undefined));
    });
  }

  private async readSharedTexts(path: string): Promise<void> {
    const size = this.parts.sizeOf(path) ?? 0;
    if (size > MAX_HELD_BYTES) throw tooLarge("The workbook's texts are", '64 MiB');
    // An item takes at least the five bytes of <si/>, and its text no more bytes than its XML.
    const [texts, ends] = [Buffer.alloc(size), new Uint32Array(Math.ceil(size / 4) + 1)];
    let [count, end, isPhonetic] = [0, 0, false];
    await this.parts.read(path, {
      open: (name) => void (isPhonetic ||= name === 'rPh'),
      close(name, text) {
        if (name === 't' && !isPhonetic) end += texts.write(unescaped(text), end);
        else if (name === 'rPh') isPhonetic = false;
        else if (name === 'si') ends[++count] = end;
      },
    });
    this.sharedText = (index) =>
      Number.isInteger(index) && index >= 0 && index < count
        ? texts.toString('utf8', ends[index], ends[index + 1])
        : undefined;
  }
}

/** `AB12` is in column 27, counted from 0. */
function columnOf(reference: string): number {
  return [...reference.replace(/\d+$/, '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** A workbook writes a character that XML cannot hold as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}
