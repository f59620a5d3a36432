import { equal } from '../../domain/equal.js';
import { byText } from '../../domain/groups.js';
import type { Instant, Period } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
import { during } from '../../domain/timeline.js';
import { runUnder, sourcesUnder } from '../../domain/view-buendel.js';
import type { View } from '../../domain/view.js';
import { countCells, differing, merged } from '../../formats/csv/merge-cells.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { PushCheck } from '../../domain/push/push-check.js';
import { readPushedBuendel } from '../../domain/push/read-pushed-buendel.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import type { Baseline } from './baseline.js';
import { buendelInput } from './export-csv.js';
import { zuordnungPathsOf, BUENDEL_DATUM, wholeList, withChangedDetails, type Datum, type Stated } from './row-data.js';
import { speaksOf } from './speaks-of.js';

/** A datum that a row gives another value than the hub has. */
export interface RowChange {
  datum: Datum;
  value: unknown;
  /** The datum's path, and the paths of the details that change with it. */
  paths: readonly string[];
}

export interface RowChanges {
  changes: RowChange[];
  /** The data in which the row is older than the hub. They are left alone. */
  outdated: Datum[];
  /** The personal data that the row may be bringing back after their erasure. They are left alone too. */
  erased: Datum[];
}

export interface Comparison {
  row: ReadRow;
  stated: Stated;
  from: Instant;
  view: View;
  baseline: Baseline;
  /** Whether an outdated cell is a change too. */
  forced: boolean;
  /** Whether a CSV load made a statement: `this` for a load of this very row, `other` for any other. */
  loadOf(statement: Statement, datum: Datum): 'this' | 'other' | undefined;
}

/** What a row changes in an object that the hub has. */
export async function changesOf(whole: Comparison): Promise<RowChanges> {
  const { row, from, baseline } = whole;
  const now = await baseline.visible(row.lokationId, from);
  const values = now?.slice.values ?? {};
  const edits = await editsAgainst(now, row, whole.stated);
  const erased = await erasedAmong([...edits.keys()], whole);
  for (const datum of erased) edits.delete(datum);
  const stated = new Map([...whole.stated].filter(([datum]) => !erased.includes(datum)));
  const comparison = { ...whole, stated };
  if (row.until !== undefined) {
    // A row with an end speaks for all of its period.
    for (const [datum, given] of stated) {
      if (edits.has(datum) || !(await differsLater(datum, given, comparison))) continue;
      edits.set(datum, wholeList(datum, row, datum.pick(values), given));
    }
  }
  const outdated = edits.size > 0 ? await dropOutdated(edits, now, comparison) : new Set<Datum>();

  const paths = (data: Iterable<Datum>): Set<string> => new Set([...data].map(({ path }) => path));
  const [edited, older] = [paths(edits.keys()), paths(outdated)];
  const changes: RowChange[] = [];
  for (const [datum, given] of stated) {
    const zuordnungPaths = zuordnungPathsOf(datum);
    if (zuordnungPaths.some((path) => older.has(path))) {
      // The cell is about a party whose Zuordnung has ended.
      if (edits.has(datum)) outdated.add(datum);
    } else if (zuordnungPaths.some((path) => edited.has(path))) {
      // The held value ends with the party that the row replaces.
      outdated.delete(datum);
      changes.push({ datum, ...withChangedDetails(datum, undefined, given) });
    } else if (edits.has(datum)) {
      const held = datum.pick(values);
      changes.push({ datum, ...withChangedDetails(datum, held, merged(datum.type, held, edits.get(datum))) });
    }
  }
  return { changes, outdated: [...outdated], erased };
}

/** Whether a row's cells differ from the hub after its first day. A record may change in fields that the row does not have. */
async function differsLater(datum: Datum, given: unknown, { row, from, view, baseline }: Comparison): Promise<boolean> {
  for (let at = from; (at = runUnder(view, datum.path, at).until) < row.until!;) {
    const then = await baseline.visible(row.lokationId, at);
    if ((await editsAgainst(then, row, new Map([[datum, given]]))).size > 0) return true;
  }
  return false;
}

/**
 * The edited data that were erased. An erasure leaves no state by which its values could be told from new ones. A
 * `reference` does not bring them back from an export, as it is given for the sake of other cells.
 */
async function erasedAmong(edited: Datum[], { row, from, baseline, forced }: Comparison): Promise<Datum[]> {
  if ((forced && !row.isExported) || !edited.some(({ stammdatum }) => stammdatum?.personal)) return [];
  const paths = await baseline.erasedPaths(row.lokationId, { from, until: row.until ?? from + 1 });
  return edited.filter(({ path }) => paths.includes(path));
}

/** The cells of a row that differ from what the caller sees, by datum. */
async function editsAgainst(
  visible: VisibleSlice | undefined,
  row: ReadRow,
  stated: Stated,
): Promise<Map<Datum, unknown>> {
  const edits = new Map<Datum, unknown>();
  for (const [datum, given] of stated) {
    const held = visible && datum.pick(visible.slice.values);
    if (datum === BUENDEL_DATUM) {
      if (!held || !(await isSameBuendel(visible!, row))) edits.set(datum, given);
      continue;
    }
    const edit = differing(datum.type, held, wholeList(datum, row, held, given));
    if (edit !== undefined) edits.set(datum, edit);
  }
  return edits;
}

async function isSameBuendel(
  visible: VisibleSlice,
  { lokationId: id, objekttyp, buendel, messlokationen }: ReadRow,
): Promise<boolean> {
  if (messlokationen) return equal(messlokationen.toSorted(byText), visible.slice.values.messlokationen);
  const held = await buendelInput(visible);
  if (equal(held, buendel)) return true;
  const [ours, theirs] = [held ?? null, buendel].map((input) =>
    readPushedBuendel({ id, objekttyp }, input, '', new PushCheck('warn'))
      .map(({ code, positionen }) => {
        const members = positionen.map((each) => [each.id, each.objektcode, each.vorgelagert, each.serves.toSorted()]);
        return JSON.stringify([code, members.toSorted()]);
      })
      .toSorted(),
  );
  return ours!.length > 0 && equal(ours, theirs);
}

/**
 * Takes out of `edits` what nobody has edited: the hub has changed since the row was exported, or since it was loaded before.
 * What another table has changed stays in, so that the right table mends a wrong one.
 */
async function dropOutdated(
  edits: Map<Datum, unknown>,
  now: VisibleSlice | undefined,
  comparison: Comparison,
): Promise<Set<Datum>> {
  const { row, from, view, baseline, forced, loadOf } = comparison;
  const { statements, commits: own } = await baseline.pastOf(row.lokationId);
  // A large bundle changes in its graph, and leaves its members' states as they are.
  const { graphKey } = view.state;
  const ofGraph = graphKey && edits.has(BUENDEL_DATUM) ? (await baseline.pastOf(graphKey)).commits : [];
  const commits = [...new Set([...own, ...ofGraph])].sort((a, b) => b - a);
  const period: Period = { from, until: row.until ?? from + 1 };
  const outdated = new Set<Datum>();
  let exported: Promise<Map<Datum, unknown>> | undefined;
  const current = new Map(edits);
  for (const [datum, edit] of current) {
    const loads = sourcesOf(datum, view, period)
      .map((source) => statements.find(({ id }) => id === source))
      .map((statement) => statement && loadOf(statement, datum));
    if (loads.length > 0 && loads.every((load) => load === 'this')) edits.delete(datum);
    if (forced || loads.includes('other') || !edits.has(datum)) continue;
    const wasLoaded = statements.some(
      (statement) => loadOf(statement, datum) === 'this' && speaksOf(statement, row.lokationId, datum.path, period),
    );
    const then = wasLoaded ? undefined : await (exported ??= editsAsExported(current, commits.slice(1), comparison));
    // Cells of a party that the row brings in were never the hub's.
    const isOfNewParty = [...(then?.keys() ?? [])].some(({ path }) => zuordnungPathsOf(datum).includes(path));
    const meant = then?.get(datum);
    if (isOfNewParty || equal(meant, edit)) continue;
    const held = now && datum.pick(now.slice.values);
    const rest = meant === undefined ? undefined : held === undefined ? edit : differing(datum.type, held, meant);
    if (rest === undefined) edits.delete(datum);
    else edits.set(datum, rest);
    if (!equal(rest, edit)) outdated.add(datum);
  }
  return outdated;
}

function sourcesOf({ path, details }: Datum, view: View, period: Period): number[] {
  const paths = [path, ...details.map((name) => `${path}.${name}`)];
  return paths.flatMap((one) => during(sourcesUnder(view, one), period)).map(({ source }) => source);
}

/** A row's edits against the state it was exported from. No export names that, so it is the newest closest state. */
async function editsAsExported(
  current: Map<Datum, unknown>,
  earlier: readonly Instant[],
  { row, stated, from, baseline, loadOf }: Comparison,
): Promise<Map<Datum, unknown>> {
  const { retracted } = await baseline.pastOf(row.lokationId);
  const size = (edits: Map<Datum, unknown>): number =>
    [...edits].reduce((sum, [datum, edit]) => sum + (datum === BUENDEL_DATUM ? 1 : countCells(edit)), 0);
  let closest = current;
  for (const visible of await Promise.all(earlier.map((known) => baseline.visible(row.lokationId, from, known)))) {
    const edits = visible && (await editsAgainst(visible, row, stated));
    if (!edits) continue;
    // What only a retracted table had brought in is an edit again, so that the mended table can follow it.
    for (const [datum, edit] of current) {
      const sources = sourcesOf(datum, visible.view, { from, until: from + 1 });
      if (retracted.some((one) => sources.includes(one.id) && loadOf(one, datum))) edits.set(datum, edit);
    }
    if (size(edits) < size(closest)) closest = edits;
  }
  return closest;
}
