import { setImmediate as nextTurn } from 'node:timers/promises';
import { BUENDEL } from '../../domain/edges.js';
import { hasError } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { MELOS_COLUMN, type SenderRolle } from '../../formats/csv/columns.js';
import { inRounds } from '../../formats/csv/in-rounds.js';
import type { MappedTable } from '../../formats/csv/mapped-table.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import type { Hub } from '../../hub/hub.js';
import { readPush, type PushInput } from '../../hub/intake/read-push.js';
import type { Head } from '../../store/head.js';
import { refused } from '../mass-change/carry-out.js';
import { inOrder, Refusal, type Change, type Outcome, type Result } from '../mass-change/change.js';
import { Baseline } from './baseline.js';
import type { FirstChanges, Previewed } from './first-changes.js';
import { FirstRows } from './first-rows.js';
import { locate } from './locate.js';
import { planRow, type RowPlan } from './plan-row.js';
import type { RowContext, RowPushes } from './row-pushes.js';
import { spoolOfChanges, type Push } from './row-pushing.js';

/** The number of rows, by what became of them. */
export interface LoadCounts {
  rows: number;
  applied: number;
  duplicate: number;
  rejected: number;
}

/** Only the last report of a dry run with `preview` has the changes. */
export interface LoadStep extends Partial<Previewed> {
  /** The share of the load that is done, from 0 to 1. */
  done: number;
  /** The problems that were found since the last report of progress. */
  problems: CsvProblem[];
  /** The totals, which only the last report of progress has. */
  counts?: LoadCounts;
  /** Beside the totals, if anything was stored. */
  changeSetId?: string;
  /** Beside the totals, if a load with `send` or `allOrNothing` was refused as a whole. */
  refused?: boolean;
}

/** What is known of a row, as the bits of one byte, so that a file of millions of rows fits a small heap. */
const [APPLIED, DUPLICATE, REJECTED] = [1, 2, 4];
/** Problems of rows that gave no push are handed out once this many wait, so that they do not pile up. */
const MAX_WAITING_PROBLEMS = 1_000;
const ROWS_PER_ROUND = 100;
const MAX_PARTIES = 1_000;

function changedSince(row: number, paths: readonly string[]): CsvProblem {
  const message = `The hub keeps its ${paths.join(', ')}: the row has an earlier value, which a message or a push has replaced. If you mean to go back to it, push that change, or edit a new export and load that with any new text as "reference". With an old export, a reference also undoes all other changes since.`;
  return { code: 'CHANGED_SINCE', severity: 'WARNING', message, row };
}

function erasedSince({ row, isExported }: ReadRow, paths: readonly string[]): CsvProblem {
  const remedy = isExported ? 'push it' : 'push it, or load this row alone with any text as "reference"';
  const message = `The hub does not take ${paths.join(', ')}: that was erased for this day, and the row may hold what was erased. Delete old copies. If the value is a new one, ${remedy}.`;
  return { code: 'ERASED_SINCE', severity: 'WARNING', message, row };
}

/** A wrong ID is found in each push of its row, and in the bundle under a path that the table does not have. */
function withoutRepeats(problems: readonly CsvProblem[]): CsvProblem[] {
  const byMessage = new Map(problems.map((each) => [each.message, each]));
  const isRepeat = ({ message }: CsvProblem): boolean =>
    message.startsWith(`${BUENDEL}.`) && byMessage.has(message.slice(message.indexOf(': ') + 2));
  return [...byMessage.values()].filter((each) => !isRepeat(each));
}

/** One run through a table: it plans the rows, hands their pushes on, and keeps what has become of each row. */
export class Load {
  /** The parties that the accepted rows name. */
  readonly parties = new Map<MpId, SenderRolle>();
  private readonly outcomes: Uint8Array;
  private readonly firstRows = new FirstRows();
  private readonly warned = new Set<string>();
  /** The pushes that have no receipt yet. */
  private awaited = 0;
  /** The share of a mass change that is stored. Checking it is the first half of the load. */
  private stored: number | undefined;
  private changeSetId: string | undefined;
  private problems: CsvProblem[] = [];
  /** Each row counts once when it is planned, and once more in a second pass, if the table has others' columns. */
  private rowsRead = 0;
  private stopped = false;
  private readonly passes: number;
  /** A flat row brings its own Zuordnungen and bundle, so all its pushes can share a commit, and its objects one state. */
  private readonly rowsStandAlone: boolean;
  /** Called when `MAX_WAITING_PROBLEMS` is reached. Reading waits until the problems are handed out. */
  private onCrowded: (resume: () => void) => void = (resume) => resume();

  constructor(
    private readonly hub: Hub,
    private readonly table: MappedTable,
    private readonly head: Head,
    private readonly context: RowContext,
    private readonly firstChanges?: FirstChanges,
  ) {
    this.outcomes = new Uint8Array(table.lastRow + 1);
    const columns = table.header.headings.flatMap((heading) => [...heading.columns.values()]);
    this.rowsStandAlone =
      table.header.partTypes.length > 0 && context.bundles.size === 0 && !table.header.indexOf.has(BUENDEL);
    this.passes = !this.rowsStandAlone && columns.some(({ rolle }) => rolle !== 'NB') ? 2 : 1;
  }

  /** `warnings` are about the table as a whole, and come first. */
  async *run(push: Push, warnings: readonly CsvProblem[]): AsyncGenerator<LoadStep> {
    this.problems.push(...warnings);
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
    this.settleBundles();
    const counts = { ...this.counts(), ...(result?.refused && { applied: 0 }) };
    const changeSetId = result?.changeSetId ?? this.changeSetId;
    // Of a rejected row, the accepted pushes stand only where each push stands alone.
    const isWhole = this.table.header.isFlat || this.context.bundles.size > 0;
    const previewed = this.firstChanges?.of((row) => !result?.refused && !(isWhole && this.outcomes[row]! & REJECTED));
    yield { ...this.progress(), done: 1, counts, changeSetId, refused: result?.refused, ...previewed };
  }

  private async *changes(): AsyncGenerator<Change> {
    // A party's word counts only once it has its Zuordnung, which a later row or a bundle may bring.
    const later = spoolOfChanges(this.hub);
    try {
      for await (const plan of this.plans()) {
        yield* this.sending(plan.row, this.firstPushes(plan));
        const others = 'pushes' in plan && !(this.outcomes[plan.row]! & REJECTED) ? plan.pushes.others : [];
        if (this.rowsStandAlone) yield* others.length > 0 ? this.sending(plan.row, others) : [];
        else if (others.length > 0) await later.add(others.map((push) => ({ place: { index: plan.row }, push })));
      }
      const { rowCount, lastRow } = this.table;
      for await (const { place, push } of later) {
        if (this.stopped) return;
        this.rowsRead = rowCount * (1 + place.index! / lastRow);
        yield* this.sending(place.index!, [push!]);
      }
      this.rowsRead = rowCount * this.passes;
    } finally {
      await later.close();
    }
  }

  /** The rows of a round are planned together, so that they share their look-ups. */
  private async *plans(): AsyncGenerator<RowPlan> {
    for await (const round of inRounds(this.table.records(), ROWS_PER_ROUND)) {
      await nextTurn();
      const baseline = new Baseline(this.hub, this.context.caller.reader, this.head);
      const wanted = round.filter(({ row }) => this.leaderOf(row) === row);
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

  /** The row by which a flat row is loaded: the first about its object and period. */
  private leaderOf(row: number): number {
    return this.context.siblings.joined.get(row)?.rows[0] ?? row;
  }

  /** A row that is rejected already gives a change without a push, by which it keeps a mass change from being stored. */
  private sending(row: number, all: readonly PushInput[]): Change[] {
    const place = { index: row };
    // The commit would fold a bundle once more for each row that repeats what it says of a shared object.
    const isNew = ({ sender, vorgangsnummer }: PushInput): boolean =>
      !this.context.bundles.has(row) || !this.firstRows.before(`${sender} ${vorgangsnummer}`, row);
    const pushes = all.filter(isNew);
    if (pushes.length < all.length) this.outcomes[row]! |= DUPLICATE;
    this.awaited += pushes.length;
    return pushes.length === 0 && this.outcomes[row]! & REJECTED
      ? [{ place }]
      : pushes.map((push) => ({ place, push, ofOwnTable: this.context.supplied && true }));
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
      const problems = all.flatMap((push) => {
        const part = read.parts?.find(({ lokationId }) => lokationId === push.lokationId);
        return readPush(push, checking).problems.map((each) => locate(each, row, this.table.header, part?.objekttyp));
      });
      if (hasError(problems)) return this.reject(row, withoutRepeats(problems));
      if (pushes.isForeign) throw new Unreadable('NOT_RESPONSIBLE', "The row holds nothing of the token's role.");
      this.refuseRepeat(read, pushes);
      if (pushes.outdated.length > 0) this.problems.push(changedSince(row, pushes.outdated));
      if (pushes.erased.length > 0) this.problems.push(erasedSince(read, pushes.erased));
      if (all.length === 0) this.outcomes[row]! |= DUPLICATE;
      this.noteParties(read);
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

  /** The rows of a bundle with a wrong row were not stored either. The warnings of the others' bundles are due. */
  private settleBundles(): void {
    const isRejected = (row: number): boolean => (this.outcomes[this.leaderOf(row)]! & REJECTED) > 0;
    for (const rows of new Set([...this.context.bundles.values()].map((verdict) => verdict.rows))) {
      const wrong = rows.find(isRejected);
      const message = `Row ${wrong} of the same bundle is wrong, so none of its rows is loaded.`;
      for (const row of rows.filter((each) => !isRejected(each))) {
        if (wrong) this.reject(row, [{ code: 'BUENDEL_NOT_LOADED', severity: 'ERROR', message, row }]);
        else this.problems.push(...this.context.bundles.get(row)!.problems);
      }
    }
  }

  private warnOfLeftOut({ leftOut }: RowPushes): void {
    for (const { rolle, name, cause } of leftOut) {
      const message = `${name} is left out ${cause?.says ?? `where the ${rolle} is responsible for it. Load it with that party's token, or the operator's.`}`;
      if (this.warned.has(message)) continue;
      this.warned.add(message);
      this.problems.push({ code: cause?.code ?? 'NOT_RESPONSIBLE', severity: 'WARNING', message, column: name });
    }
  }

  private noteParties({ senders, parts = [] }: ReadRow): void {
    for (const [rolle, id] of Object.entries({ ...senders, NB: senders.NB ?? this.context.netzbetreiber }))
      if (id && this.parties.size < MAX_PARTIES) this.parties.set(id, rolle as SenderRolle);
    for (const part of parts) this.noteParties(part);
  }

  private reject(row: number, problems: readonly CsvProblem[]): never[] {
    this.outcomes[row]! |= REJECTED;
    this.report(row, problems);
    return [];
  }

  private report(row: number, problems: readonly CsvProblem[]): void {
    const { rows = [] } = this.context.siblings.joined.get(row) ?? {};
    const note =
      rows.length > 1 ? ` (Rows ${rows.slice(0, 10).join(', ')}${rows.length > 10 ? ', …' : ''} are read as one.)` : '';
    for (const problem of problems) this.problems.push({ ...problem, message: problem.message + note });
  }

  private note({ place, receipt }: Outcome): void {
    const { status, problems, changeSetId } = receipt;
    const row = place.index!;
    this.firstChanges?.add(row, receipt);
    this.awaited--;
    this.changeSetId ??= changeSetId;
    const handover = this.context.siblings.handovers.get(row);
    if (handover && status === 'REJECTED' && problems.some(({ code }) => code === 'NOT_RESPONSIBLE')) {
      this.context.siblings.handovers.delete(row);
      this.report(row, [{ code: 'NO_HANDOVER', severity: 'WARNING', message: handover, row }]);
    }
    this.outcomes[row]! |= status === 'DUPLICATE' ? DUPLICATE : status === 'REJECTED' ? REJECTED : APPLIED;
    this.report(
      row,
      problems.map((problem) => locate(problem, row, this.table.header)),
    );
  }

  private progress(): LoadStep {
    const { problems } = this;
    this.problems = [];
    const shareOf = (rows: number): number => Math.min(Math.max(0, rows) / (this.table.rowCount * this.passes), 1);
    const { rowsRead, awaited, stored } = this;
    return { done: stored === undefined ? shareOf(rowsRead - awaited) : (shareOf(rowsRead) + stored) / 2, problems };
  }

  private counts(): LoadCounts {
    const counts = { rows: this.table.rowCount, applied: 0, duplicate: 0, rejected: 0 };
    for (const row of this.outcomes.keys()) {
      const outcome = this.outcomes[this.leaderOf(row)]!;
      if (outcome & REJECTED) counts.rejected++;
      else if (outcome & APPLIED) counts.applied++;
      else if (outcome & DUPLICATE) counts.duplicate++;
    }
    return counts;
  }
}
