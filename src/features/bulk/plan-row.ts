import type { Instant } from '../../domain/period.js';
import { hasError } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { cleanCell } from '../../formats/csv/clean-cell.js';
import { SENDER_COLUMNS, type SenderRolle } from '../../formats/csv/columns.js';
import type { MappedTable } from '../../formats/csv/mapped-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import { textOf } from '../../formats/csv/read-cell.js';
import { indexFor, type Header } from '../../formats/csv/read-header.js';
import type { CsvRecord } from '../../formats/csv/read-records.js';
import { readRow, type ReadRow } from '../../formats/csv/read-row.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Baseline } from './baseline.js';
import { rowOf } from './export-csv.js';
import { flatBundleOf } from './flat-bundle.js';
import { isBareNelo } from './joined-rows.js';
import { cutOffOf, pushesOf, type RowContext, type RowPushes } from './row-pushes.js';

export type RowPlan = { row: number } & ({ read: ReadRow; pushes: RowPushes } | { problems: CsvProblem[] });

/** The pushes that a row takes, or why it is rejected. */
export async function planRow(
  table: MappedTable,
  record: CsvRecord,
  context: RowContext,
  baseline: Baseline,
): Promise<RowPlan> {
  const { row } = record;
  const joined = context.siblings.joined.get(row);
  const ofBundle = (joined?.rows ?? [row]).flatMap((each) => context.bundles.get(each)?.problems ?? []);
  if (hasError(ofBundle)) return { row, problems: ofBundle };
  const whole = joined?.read ?? readRow(table, record);
  const read = Array.isArray(whole) ? await withoutHeldFaults(table, record, whole, baseline) : whole;
  if (Array.isArray(read)) return { row, problems: read };
  try {
    if (read instanceof Unreadable) throw read;
    const byRole = context.bundles.get(row);
    if (!table.header.isFlat && !byRole) return { row, read, pushes: await pushesOf(read, context, baseline) };
    const from = read.from ?? cutOffOf(read, context);
    const bundled = byRole
      ? { ...read, buendel: undefined, messlokationen: undefined }
      : { ...read, buendel: read.buendel ?? (await flatBundleOf(read, from, joined?.shared, baseline)) };
    // A bundle by role creates its members, so its NeLo needs no push from each flat.
    const parts = (read.parts ?? []).filter(
      (part) => !byRole || (Object.keys(part.fields).length > 0 && !isBareNelo(part)),
    );
    const ofObjects = [bundled, ...parts].map(async (object) => {
      const { said, leftOut } = await whatCanBeSaid(object, from, table.header, context, baseline);
      const pushes = await pushesOf(said, context, baseline);
      return { ...pushes, leftOut: [...leftOut, ...pushes.leftOut] };
    });
    const ofBundles = (byRole?.changes ?? []).map(async (change) => {
      const pushes = await pushesOf(change, context, baseline);
      return { ...pushes, ofNb: pushes.buendel };
    });
    return { row, read: bundled, pushes: (await Promise.all([...ofObjects, ...ofBundles])).reduce(together) };
  } catch (cause) {
    if (!(cause instanceof Unreadable)) throw cause;
    return { row, problems: [{ ...cause.problem, row }] };
  }
}

function together(a: RowPushes, b: RowPushes): RowPushes {
  return {
    from: a.from,
    ofNb: [...a.ofNb, ...b.ofNb],
    buendel: a.buendel,
    others: [...a.others, ...b.others],
    leftOut: [...a.leftOut, ...b.leftOut],
    outdated: [...a.outdated, ...b.outdated],
    erased: [...a.erased, ...b.erased],
    isForeign: a.isForeign && b.isForeign,
  };
}

/**
 * An old system fills the same columns for all of its objects. This takes out of a flat row what nobody could state: the
 * MSB's data where no MSB is known, and what only a consuming MaLo has where the MaLo generates.
 */
async function whatCanBeSaid(
  read: ReadRow,
  from: Instant,
  header: Header,
  { caller, supplied }: RowContext,
  baseline: Baseline,
): Promise<{ said: ReadRow; leftOut: RowPushes['leftOut'] }> {
  const held = (await baseline.visible(read.lokationId, from))?.slice.values;
  const said = { ...read, fields: { ...read.fields }, senders: { ...read.senders } };
  const leftOut: RowPushes['leftOut'] = [];
  function leaveOut(rolle: SenderRolle, names: readonly string[], cause?: { code: string; says: string }): void {
    const kept = Object.entries(said.fields[rolle]!).filter(([name]) => !names.includes(name));
    said.fields[rolle] = kept.length > 0 ? Object.fromEntries(kept) : undefined;
    if (cause) leftOut.push(...names.map((name) => ({ rolle, name, cause })));
  }

  const speaksForMsb = caller.kind === 'operator' || supplied !== undefined;
  if (speaksForMsb) said.senders.MSB ??= held?.messstellenbetreiber as MpId | undefined;
  const lacksMsb = speaksForMsb ? !said.senders.MSB : caller.rolle !== 'MSB';
  if (lacksMsb && read.borrowsAddress) leaveOut('MSB', ['anschrift']);
  if (
    lacksMsb &&
    speaksForMsb &&
    said.fields.MSB &&
    indexFor(header, SENDER_COLUMNS.MSB, read.objekttyp) === undefined
  ) {
    const says =
      'where the hub knows no MSB, who has to state it. Give a column MSB, or "messstellenbetreiber" for all rows, and load the table again.';
    leaveOut('MSB', Object.keys(said.fields.MSB), { code: 'MISSING_VALUE', says });
  }
  if (said.fields.LF && (read.fields.NB?.energierichtung ?? held?.energierichtung) === 'ERZEUGUNG') {
    const isOfConsumer = (name: string): boolean =>
      !findStammdatum(read.objekttyp, name)?.verantwortlich.includes('LF_ERZEUGEND');
    const says = 'where the MaLo generates, as only a consuming one has it.';
    leaveOut('LF', Object.keys(said.fields.LF).filter(isOfConsumer), { code: 'NOT_RESPONSIBLE', says });
  }
  return { said, leftOut };
}

/** UTILMD may bring what a table must not, such as a postcode of four digits. In an export, such a cell says nothing new. */
async function withoutHeldFaults(
  table: MappedTable,
  { row, cells }: CsvRecord,
  problems: CsvProblem[],
  baseline: Baseline,
): Promise<ReadRow | CsvProblem[]> {
  const { headings } = table.header;
  const faulty = problems.map(({ column }) => headings.findIndex(({ text }) => text === column));
  const rest = readRow(table, { row, cells: cells.map((cell, index) => (faulty.includes(index) ? '' : cell)) });
  const visible = !Array.isArray(rest) && rest.isExported && (await baseline.visible(rest.lokationId, rest.stichtag!));
  if (!visible) return problems;
  const held = await rowOf(
    visible,
    faulty.map((index) => headings[index]!.name!),
  );
  const edited = problems.filter((_, n) => cleanCell(String(held[n] ?? '')) !== textOf(cells[faulty[n]!]!));
  return edited.length > 0 ? edited : rest;
}
