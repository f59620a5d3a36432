import { setImmediate as nextTurn } from 'node:timers/promises';
import { BUENDEL } from '../../domain/edges.js';
import { hasError } from '../../domain/problem.js';
import { MELOS_COLUMN } from '../../formats/csv/columns.js';
import { inRounds } from '../../formats/csv/in-rounds.js';
import { openTable, type Table, type TableOptions } from '../../formats/csv/open-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import type { CsvInput } from '../../formats/csv/read-records.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { pushMany } from '../../hub/intake/push.js';
import { readPush, type PushInput } from '../../hub/intake/read-push.js';
import type { Receipt, WriteOptions } from '../../hub/receipt.js';
import { readHead, type Head } from '../../store/head.js';
import { Baseline } from './baseline.js';
import { FirstRows } from './first-rows.js';
import { locate } from './locate.js';
import { planRow, type RowPlan } from './plan-row.js';
import { inOrder } from './row-numbers.js';
import type { LoadTerms, RowContext, RowPushes } from './row-pushes.js';
import { SiblingRows } from './sibling-rows.js';

export type LoadOptions = LoadTerms & WriteOptions & Omit<TableOptions, 'maxBytes'>;

/** The number of rows, by what became of them. */
export interface LoadCounts {
  rows: number;
  applied: number;
  duplicate: number;
  rejected: number;
}

export interface LoadProgress {
  /** The share of the load that is done, from 0 to 1. */
  done: number;
  /** The problems that were found since the last report of progress. */
  problems: CsvProblem[];
  /** The totals, which only the last report of progress has. */
  counts?: LoadCounts;
}

/** What is known of a row, as the bits of one byte, so that a file of millions of rows fits a small heap. */
const [APPLIED, DUPLICATE, REJECTED, HAS_OTHERS] = [1, 2, 4, 8];
/** Problems of rows that gave no push are handed out once this many wait, so that they do not pile up. */
const MAX_WAITING_PROBLEMS = 1_000;
const ROWS_PER_ROUND = 100;

/** Loads a table of objects, by pushing each value that differs from the hub's. Loading it again changes nothing. */
export async function* loadCsv(
  hub: Hub,
  caller: Caller,
  input: CsvInput,
  options: LoadOptions,
): AsyncGenerator<LoadProgress> {
  requireWriter(caller);
  let table: Table;
  let siblings: SiblingRows;
  try {
    table = await openTable(input, { ...options, maxBytes: hub.settings.maxUploadBytes });
    refuseUnloadable(table, options);
    siblings = await SiblingRows.of(table, options.at, hub.settings.maxFileMemoryBytes);
  } catch (cause) {
    if (!(cause instanceof Unreadable)) throw cause;
    return yield { done: 1, problems: [cause.problem], counts: { rows: 0, applied: 0, duplicate: 0, rejected: 0 } };
  }
  const head = await readHead(hub.database);
  yield* new Load(hub, table, head, { ...options, caller, siblings, secret: head.secret, now: Date.now() }).run(
    options.dryRun,
  );
}

function refuseUnloadable({ header, rowCount }: Table, { at }: LoadTerms): void {
  if (rowCount === 0) throw new Unreadable('NO_ROWS', 'The file has a header, and no row below it.');
  if (at !== undefined || header.indexOf.has('stichtag')) return;
  const message = 'As of which day does the file hold? Give that as "at", or in a column stichtag.';
  throw new Unreadable('MISSING_VALUE', message);
}

function changedSince(row: number, paths: readonly string[]): CsvProblem {
  const message = `The hub keeps its ${paths.join(', ')}: the row has an earlier value, which a message or a push has replaced. If you mean to go back to it, push that change, or edit a new export and load that with any new text as "reference". With an old export, a reference also undoes all other changes since.`;
  return { code: 'CHANGED_SINCE', severity: 'WARNING', message, row };
}

function erasedSince({ row, isExported }: ReadRow, paths: readonly string[]): CsvProblem {
  const remedy = isExported ? 'push it' : 'push it, or load this row alone with any text as "reference"';
  const message = `The hub does not take ${paths.join(', ')}: that was erased for this day, and the row may hold what was erased. Delete old copies. If the value is a new one, ${remedy}.`;
  return { code: 'ERASED_SINCE', severity: 'WARNING', message, row };
}

class Load {
  private readonly outcomes: Uint8Array;
  private readonly firstRows = new FirstRows();
  private readonly leftOut = new Set<string>();
  /** The row of each push that has no receipt yet. */
  private readonly awaited: number[] = [];
  private problems: CsvProblem[] = [];
  private rowsRead = 0;
  private stopped = false;
  private readonly passes: number;
  /** Called when `MAX_WAITING_PROBLEMS` is reached. Reading waits until the problems are handed out. */
  private onCrowded: (resume: () => void) => void = (resume) => resume();

  constructor(
    private readonly hub: Hub,
    private readonly table: Table,
    private readonly head: Head,
    private readonly context: RowContext,
  ) {
    this.problems.push(...table.header.warnings);
    this.outcomes = new Uint8Array(table.lastRow + 1);
    const columns = table.header.headings.flatMap((heading) => [...heading.columns.values()]);
    this.passes = columns.some(({ rolle }) => rolle !== 'NB') ? 2 : 1;
  }

  async *run(dryRun?: boolean): AsyncGenerator<LoadProgress> {
    yield this.progress();
    // One call for both passes, so that a dry run judges the second after the first.
    const batches = pushMany(this.hub, this.context.caller, this.pushes(), { dryRun, preview: false });
    let resume: (() => void) | undefined;
    try {
      for (let next = batches.next(); ;) {
        const crowded = new Promise<undefined>((resolve) => {
          this.onCrowded = (then) => resolve(void (resume = then));
        });
        const batch = await Promise.race([next, crowded]);
        if (batch?.done) break;
        for (const receipt of batch?.value ?? []) this.note(receipt);
        yield this.progress();
        resume?.();
        if (batch) next = batches.next();
      }
    } finally {
      this.stopped = true;
      resume?.();
      await batches.return(undefined);
    }
    yield { ...this.progress(), done: 1, counts: this.counts() };
  }

  private async *pushes(): AsyncGenerator<PushInput> {
    for await (const plan of this.plans(() => true)) yield* this.sending(plan.row, this.firstPushes(plan));
    if (!this.outcomes.some((outcome) => outcome & HAS_OTHERS)) return;
    // A party's word counts only once it has its Zuordnung, which a later row or a bundle may bring.
    for await (const plan of this.plans((row) => (this.outcomes[row]! & HAS_OTHERS) > 0)) {
      yield* this.sending(plan.row, 'pushes' in plan ? plan.pushes.others : this.reject(plan.row, plan.problems));
    }
  }

  /** The rows of a round are planned together, so that they share their look-ups. */
  private async *plans(isWanted: (row: number) => boolean): AsyncGenerator<RowPlan> {
    for await (const round of inRounds(this.table.records(), ROWS_PER_ROUND)) {
      await nextTurn();
      const baseline = new Baseline(this.hub, this.context.caller.reader, this.head);
      const wanted = round.filter(({ row }) => isWanted(row));
      const plans = await Promise.all(wanted.map((record) => planRow(this.table, record, this.context, baseline)));
      this.rowsRead += round.length - wanted.length;
      for (const plan of plans) {
        this.rowsRead++;
        const isCrowded = !this.stopped && this.problems.length >= MAX_WAITING_PROBLEMS;
        if (isCrowded) await new Promise<void>((resume) => this.onCrowded(resume));
        if (this.stopped) return;
        yield plan;
      }
    }
  }

  private sending(row: number, pushes: readonly PushInput[]): readonly PushInput[] {
    this.awaited.push(...pushes.map(() => row));
    return pushes;
  }

  /** The NB's pushes of a row, or none if any of its cells is wrong. */
  private firstPushes(plan: RowPlan): PushInput[] {
    const { row } = plan;
    if (!('pushes' in plan)) return this.reject(row, plan.problems);
    const { read, pushes } = plan;
    try {
      this.warnOfLeftOut(pushes);
      const all = [...pushes.ofNb, ...pushes.buendel, ...pushes.others];
      const checking = { idCheck: this.hub.settings.idCheck, now: this.context.now };
      const problems = all.flatMap((push) => readPush(push, checking).problems);
      if (hasError(problems)) {
        const distinct = new Map(problems.map((problem) => [problem.message, problem])).values();
        return this.reject(
          row,
          [...distinct].map((problem) => locate(problem, row, this.table.header)),
        );
      }
      if (pushes.isForeign) throw new Unreadable('NOT_RESPONSIBLE', "The row holds nothing of the token's role.");
      this.refuseRepeat(read, pushes);
      if (pushes.outdated.length > 0) this.problems.push(changedSince(row, pushes.outdated));
      if (pushes.erased.length > 0) this.problems.push(erasedSince(read, pushes.erased));
      if (all.length === 0) this.outcomes[row]! |= DUPLICATE;
      if (pushes.others.length > 0) this.outcomes[row]! |= HAS_OTHERS;
      // Each member's row repeats the bundle.
      const key = JSON.stringify([BUENDEL, pushes.from, read.until, read.buendel], inOrder);
      const isNew = pushes.buendel.length > 0 && (this.firstRows.before(key, row) === undefined || all.length === 1);
      return isNew ? [...pushes.ofNb, ...pushes.buendel] : pushes.ofNb;
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      return this.reject(row, [{ ...cause.problem, row }]);
    }
  }

  /** Refuses a second row on one object and day, which would otherwise replace the first without a word. */
  private refuseRepeat({ row, lokationId, messlokationen = [] }: ReadRow, { from }: RowPushes): void {
    const earlier = this.firstRows.before(`${lokationId}@${from}`, row);
    if (earlier !== undefined) {
      const message = `Row ${earlier} is about ${lokationId} too, from the same day. Make one row of the two.`;
      throw new Unreadable('DUPLICATE_ROW', message);
    }
    for (const melo of messlokationen) {
      const other = this.firstRows.before(`${MELOS_COLUMN} ${melo}@${from}`, row);
      if (other === undefined) continue;
      const message = `Row ${other} names ${melo} too. Give a bundle of several MaLos in the column ${BUENDEL}.`;
      throw new Unreadable('DUPLICATE_ROW', message, { column: MELOS_COLUMN });
    }
  }

  private warnOfLeftOut({ leftOut }: RowPushes): void {
    for (const { rolle, name } of leftOut) {
      if (this.leftOut.has(name)) continue;
      this.leftOut.add(name);
      const message = `${name} is left out where the ${rolle} is responsible for it. Load it with that party's token, or the operator's.`;
      this.problems.push({ code: 'NOT_RESPONSIBLE', severity: 'WARNING', message, column: name });
    }
  }

  private reject(row: number, problems: readonly CsvProblem[]): never[] {
    this.outcomes[row]! |= REJECTED;
    this.problems.push(...problems);
    return [];
  }

  private note({ status, problems }: Receipt): void {
    const row = this.awaited.shift()!;
    this.outcomes[row]! |= status === 'DUPLICATE' ? DUPLICATE : status === 'REJECTED' ? REJECTED : APPLIED;
    for (const problem of problems) this.problems.push(locate(problem, row, this.table.header));
  }

  private progress(): LoadProgress {
    const { problems } = this;
    this.problems = [];
    return { done: Math.max(0, this.rowsRead - this.awaited.length) / (this.table.rowCount * this.passes), problems };
  }

  private counts(): LoadCounts {
    const counts = { rows: this.table.rowCount, applied: 0, duplicate: 0, rejected: 0 };
    for (const outcome of this.outcomes) {
      if (outcome & REJECTED) counts.rejected++;
      else if (outcome & APPLIED) counts.applied++;
      else if (outcome & DUPLICATE) counts.duplicate++;
    }
    return counts;
  }
}
