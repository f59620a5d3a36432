import { setImmediate as nextTurn } from 'node:timers/promises';
import { hasFormOf } from '../../domain/ids.js';
import { FOREVER, type Instant } from '../../domain/period.js';
import { readRolle, readStruktur, type BundleColumn } from '../../formats/csv/bundle-columns.js';
import { oneLine } from '../../formats/csv/clean-cell.js';
import { inRounds } from '../../formats/csv/in-rounds.js';
import type { MappedTable } from '../../formats/csv/mapped-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import { readId, textOf } from '../../formats/csv/read-cell.js';
import type { CsvRecord } from '../../formats/csv/read-records.js';
import { readRow, type ReadRow } from '../../formats/csv/read-row.js';
import { refuseDamage } from '../../formats/csv/refuse-damage.js';
import { beyondFileMemory } from '../../hub/file-limits.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import type { Baseline } from './baseline.js';
import { linked, objectsIn, type BundleFault, type BundleRow } from './bundle-groups.js';
import { planBundle } from './bundle-plan.js';

/** What a load does with a row of a bundle by role. */
export interface BundleVerdict {
  /** All rows of the row's bundle, which are loaded together or not at all. */
  rows: readonly number[];
  /** With an ERROR, the row is rejected. */
  problems: CsvProblem[];
  /** The first row of a bundle carries what the table changes in it. */
  changes: ReadRow[];
}

export interface BundleTerms {
  at?: Instant;
  maxBytes: number;
  newBaseline(): Baseline;
  /** Takes a warning about the table as a whole. */
  warn(problem: CsvProblem): void;
}

interface Scanned {
  row: number;
  /** The row's bundle key and the IDs of its objects. Rows that share any of these are of one bundle. */
  links: string[];
  /** Whether the row names a structure or a role. */
  isByRole: boolean;
  /** Unset: a cell cannot be read. */
  read?: BundleRow;
  problems?: CsvProblem[];
}

/** The bytes that a row takes on the heap until its bundle is pushed. */
const ROW_BYTES = 1_000;
const PER_ROUND = 100;

/** The verdicts by row, on all rows of the bundles in which some row names a structure. */
export async function judgeBundles(table: MappedTable, terms: BundleTerms): Promise<Map<number, BundleVerdict>> {
  const verdicts = new Map<number, BundleVerdict>();
  const { indexOf, headings } = table.header;
  const warnOfUnread = (column: BundleColumn, where: string, row?: number): void => {
    const message = `The column is not read ${where}, so it joins no MaLos. Name their structure in a column Struktur: Standard for the flats behind one NeLo, or Überschusseinspeisung for a house with PV.`;
    terms.warn({
      code: 'BUENDEL_NO_STRUCTURE',
      severity: 'WARNING',
      message,
      row,
      column: headings[indexOf.get(column)!]!.text,
    });
  };
  if (!indexOf.has('struktur') && !indexOf.has('rolle')) {
    for (const column of ['buendel', 'vorgelagert'] as const)
      if (indexOf.has(column)) warnOfUnread(column, 'in a table without Struktur or Rolle');
    return verdicts;
  }
  const note = ({ column, ...fault }: BundleFault, severity: CsvProblem['severity'] = 'ERROR'): void => {
    const heading = headings[indexOf.get(column) ?? indexOf.get('struktur') ?? -1];
    verdicts.get(fault.row)!.problems.push({ ...fault, severity, column: heading?.text });
  };

  const faults: BundleFault[] = [];
  const scanned: Scanned[] = [];
  for await (const round of inRounds(table.records(), PER_ROUND)) {
    await nextTurn();
    for (const record of round) scanned.push(scan(table, record, terms.at, faults));
    if (scanned.length * ROW_BYTES <= terms.maxBytes) continue;
    const message = `The rows of a table with structures take ${beyondFileMemory(terms.maxBytes)}. Split the file between two bundles.`;
    throw new Unreadable('FILE_TOO_LARGE', message, { row: round[0]!.row });
  }
  const groups = linked(scanned, ({ links }) => links);
  const isByRole = (rows: readonly Scanned[]): boolean => rows.some((row) => row.isByRole);
  const bundles = groups.filter(isByRole);
  const unjoined = groups.filter(
    (rows) => !isByRole(rows) && new Set(rows.flatMap(({ read }) => (read?.key ? read.subject.id : []))).size > 1,
  );
  if (unjoined.length > 0)
    warnOfUnread(
      'buendel',
      `where no row of a key has a Struktur or a Rolle (${unjoined.length} of its keys)`,
      unjoined[0]![0]!.row,
    );
  for (const own of bundles) {
    const rows = own.map(({ row }) => row);
    for (const { row, problems = [] } of own) verdicts.set(row, { rows, problems, changes: [] });
  }
  for (const fault of faults) if (verdicts.has(fault.row)) note(fault);

  for (let start = 0; start < bundles.length; start += PER_ROUND) {
    await nextTurn();
    const baseline = terms.newBaseline();
    const judged = bundles.slice(start, start + PER_ROUND).map(async (rows) => {
      if (!rows.every(({ read }) => read)) return;
      const plan = await planBundle(
        rows.map(({ read }) => read!),
        baseline,
      );
      for (const fault of plan.faults) note(fault);
      for (const warning of plan.warnings) note(warning, 'WARNING');
      verdicts.get(rows[0]!.row)!.changes = plan.changes;
    });
    await Promise.all(judged);
  }
  return verdicts;
}

function scan(table: MappedTable, record: CsvRecord, at: Instant | undefined, faults: BundleFault[]): Scanned {
  const { row, cells } = record;
  const { indexOf, headings } = table.header;
  const before = faults.length;
  const textIn = (column: BundleColumn): string => oneLine(textOf(cells[indexOf.get(column) ?? -1] ?? ''));
  function cell<T>(column: BundleColumn, read: (text: string) => T): T | undefined {
    const text = textIn(column);
    try {
      refuseDamage(text);
      return text === '' ? undefined : read(text);
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      faults.push({ row, column, code: cause.code, message: cause.message });
      return undefined;
    }
  }
  const [standard, rolle] = [cell('struktur', readStruktur), cell('rolle', readRolle)];
  const [key, vorgelagert] = [cell('buendel', (text) => text.normalize().toLowerCase()), cell('vorgelagert', readId)];
  const isByRole = textIn('struktur') !== '' || textIn('rolle') !== '';
  const ownLinks = [...(key ? [`key ${key}`] : []), ...(vorgelagert ? [vorgelagert] : [])];

  const read = readRow(table, record);
  const from = Array.isArray(read) ? undefined : (read.from ?? read.stichtag ?? at);
  if (!Array.isArray(read) && read.objekttyp === 'TRANCHE' && !isByRole) return { row, links: [], isByRole };
  if (!Array.isArray(read) && read.buendel && !read.messlokationen) {
    const message = 'The row gives its bundle as JSON, and the table gives it by role. Give one of the two.';
    faults.push({ row, column: 'struktur', code: 'INVALID_VALUE', message });
  }
  if (Array.isArray(read) || from === undefined || faults.length > before) {
    const ids = cells.flatMap((text, index) => (headings[index]?.isId ? readId(textOf(text)) : []));
    const links = [...ownLinks, ...ids.filter((id) => OBJEKTTYPEN.some((type) => hasFormOf(id, type)))];
    return { row, isByRole, links, problems: Array.isArray(read) ? read : [] };
  }
  const { lokationId, objekttyp, stichtag, senders, until = FOREVER, parts = [], messlokationen = [] } = read;
  const others = new Map([
    ...messlokationen.map((id) => [id, 'MESSLOKATION'] as const),
    ...parts.map((part) => [part.lokationId, part.objekttyp] as const),
  ]);
  const own: BundleRow = {
    row,
    stichtag,
    senders,
    from,
    until,
    subject: { id: lokationId, objekttyp },
    parts: [...others].map(([id, type]) => ({ id, objekttyp: type })),
    standard,
    rolle,
    key,
    vorgelagert,
  };
  return { row, isByRole, read: own, links: [...ownLinks, ...objectsIn(own).map(({ id }) => id)] };
}
