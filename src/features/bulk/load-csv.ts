import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BUENDEL } from '../../domain/edges.js';
import { hasError } from '../../domain/problem.js';
import { MELOS_COLUMN } from '../../formats/csv/columns.js';
import { inRounds } from '../../formats/csv/in-rounds.js';
import { openTable, type Table, type TableOptions } from '../../formats/csv/open-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import type { CsvInput } from '../../formats/csv/read-records.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import { hasScope, requireScope, type Caller } from '../../hub/caller.js';
import { newChangeSet, type Notes } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import { pushMany } from '../../hub/intake/push.js';
import { readPush, type PushInput } from '../../hub/intake/read-push.js';
import { readHead, type Head } from '../../store/head.js';
import { carryOut, refused } from '../mass-change/carry-out.js';
import { inOrder, Refusal, type Change, type Outcome, type Result } from '../mass-change/change.js';
import { Reference } from '../mass-change/reference.js';
import { Baseline } from './baseline.js';
import { FirstRows } from './first-rows.js';
import { locate } from './locate.js';
import { planRow, type RowPlan } from './plan-row.js';
import type { LoadTerms, RowContext, RowPushes } from './row-pushes.js';
import { SiblingRows } from './sibling-rows.js';
import { Supplied } from './supplied.js';

export type LoadOptions = LoadTerms & Notes & Omit<TableOptions, 'maxBytes'> & { dryRun?: boolean };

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
  /** Beside the totals, if anything was stored. */
  changeSetId?: string;
  /** Beside the totals, if a load with `send` was refused as a whole. */
  refused?: boolean;
}

/** The outcomes of some pushes. Those of a mass change also tell how far storing has come, and how it has ended. */
interface Pushed {
  outcomes: Outcome[];
  stored?: number;
  result?: Result;
}

type Push = (changes: AsyncIterable<Change>) => AsyncGenerator<Pushed>;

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
  requireScope(caller, options.send ? 'PUSH' : ['PUSH', 'INGEST_RECEIVED'], 'Loading this table');
  let table: Table;
  let siblings: SiblingRows;
  let reference: Reference | undefined;
  let supplied: Supplied | undefined;
  try {
    table = await openTable(input, { ...options, maxBytes: hub.settings.maxUploadBytes });
    refuseUnloadable(table, options);
    siblings = await SiblingRows.of(table, options.at, hub.settings.maxFileMemoryBytes);
    if (options.send) reference = await referenceOf(hub, caller, table, options);
    else if (caller.kind === 'party' && caller.rolle === 'LF' && hasScope(caller, 'INGEST_RECEIVED'))
      supplied = await Supplied.of(table, caller.marktpartnerId, options.at, hub.settings.maxFileMemoryBytes);
  } catch (cause) {
    if (!(cause instanceof Unreadable || cause instanceof Refusal)) throw cause;
    return yield { done: 1, problems: [cause.problem], counts: { rows: 0, applied: 0, duplicate: 0, rejected: 0 } };
  }
  const head = reference?.start ?? (await readHead(hub.database));
  const load = new Load(hub, table, head, {
    ...options,
    caller,
    siblings,
    supplied,
    secret: head.secret,
    now: Date.now(),
  });
  yield* load.run(reference ? asMassChange(hub, caller, reference, options) : rowByRow(hub, caller, options));
}

/** A table is known by its cells, however they were saved, and by the options that change what they mean. */
async function referenceOf(hub: Hub, caller: Caller, table: Table, options: LoadOptions): Promise<Reference> {
  const { at, netzbetreiber, nachrichtendatum, decimalMark, ignore, reference, name = reference, reason } = options;
  const headings = table.header.headings.map(({ text }) => text);
  const digest = createHash('sha256').update(
    JSON.stringify([headings, at, netzbetreiber, nachrichtendatum, decimalMark, ignore]),
  );
  for await (const { cells } of table.records()) digest.update(JSON.stringify(cells));
  return Reference.open(hub, caller, { kind: 'TABLE', reference, name, reason, content: digest.digest('hex') });
}

function asMassChange(hub: Hub, caller: Caller, reference: Reference, { dryRun }: LoadOptions): Push {
  return async function* (changes) {
    for await (const { phase, done, total, outcomes, result } of carryOut(hub, caller, reference, changes, {
      dryRun,
    })) {
      yield {
        outcomes,
        result,
        stored: phase === 'storing' ? Math.min(done / (total || 1), 1) : dryRun ? undefined : 0,
      };
    }
  };
}

/** Each row stands alone. One call takes both passes, so that a dry run judges the second after the first. */
function rowByRow(hub: Hub, caller: Caller, { dryRun, name, reason }: LoadOptions): Push {
  const changeSet = newChangeSet(caller, { kind: 'TABLE', name, reason });
  return async function* (changes) {
    const awaited: Change['place'][] = [];
    async function* pushes(): AsyncGenerator<PushInput> {
      for await (const { place, push } of changes) {
        if (!push) continue;
        awaited.push(place);
        yield push;
      }
    }
    for await (const receipts of pushMany(hub, caller, pushes(), {
      dryRun,
      changeSet,
      preview: false,
      ofOwnTable: true,
    })) {
      const places = awaited.splice(0, receipts.length);
      yield { outcomes: receipts.map((receipt, at) => ({ place: places[at]!, receipt })) };
    }
  };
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
  /** The pushes that have no receipt yet. */
  private awaited = 0;
  /** The share of a mass change that is stored. Checking it is the first half of the load. */
  private stored: number | undefined;
  private changeSetId: string | undefined;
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

  async *run(push: Push): AsyncGenerator<LoadProgress> {
    yield this.progress();
    const batches = push(this.changes());
    let result: Result | undefined;
    let resume: (() => void) | undefined;
    try {
      for (let next = batches.next(); ;) {
        const crowded = new Promise<undefined>((resolve) => {
          this.onCrowded = (then) => resolve(void (resume = then));
        });
        const batch = await Promise.race([next, crowded]);
        if (batch?.done) break;
        if (batch) ({ stored: this.stored, result } = batch.value);
        for (const outcome of batch?.value.outcomes ?? []) this.note(outcome);
        yield this.progress();
        resume?.();
        if (batch) next = batches.next();
      }
    } catch (cause) {
      if (!(cause instanceof Refusal)) throw cause;
      this.problems.push(cause.problem);
      if (!this.changeSetId) result = refused();
    } finally {
      this.stopped = true;
      resume?.();
      await batches.return(undefined);
    }
    const counts = { ...this.counts(), ...(result?.refused && { applied: 0 }) };
    const changeSetId = result?.changeSetId ?? this.changeSetId;
    yield { ...this.progress(), done: 1, counts, changeSetId, refused: result?.refused };
  }

  private async *changes(): AsyncGenerator<Change> {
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

  /** A row that is rejected already gives a change without a push, by which it keeps a mass change from being stored. */
  private sending(row: number, pushes: readonly PushInput[]): Change[] {
    const place = { index: row };
    this.awaited += pushes.length;
    return pushes.length === 0 && this.outcomes[row]! & REJECTED
      ? [{ place }]
      : pushes.map((push) => ({ place, push }));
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

  private note({ place, receipt: { status, problems, changeSetId } }: Outcome): void {
    const row = place.index!;
    this.awaited--;
    this.changeSetId ??= changeSetId;
    this.outcomes[row]! |= status === 'DUPLICATE' ? DUPLICATE : status === 'REJECTED' ? REJECTED : APPLIED;
    for (const problem of problems) this.problems.push(locate(problem, row, this.table.header));
  }

  private progress(): LoadProgress {
    const { problems } = this;
    this.problems = [];
    const shareOf = (rows: number): number => Math.min(Math.max(0, rows) / (this.table.rowCount * this.passes), 1);
    const { rowsRead, awaited, stored } = this;
    return { done: stored === undefined ? shareOf(rowsRead - awaited) : (shareOf(rowsRead) + stored) / 2, problems };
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
