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
import { NOBODY_IS_TOLD, type FirstDeliveries, type WhoIsTold } from '../distribution/first-deliveries.js';
import type { Cause } from '../distribution/read-deliveries.js';
import { refused } from '../mass-change/carry-out.js';
import { inOrder, Refusal, type Change, type Outcome, type Result } from '../mass-change/change.js';
import { Baseline } from './baseline.js';
import type { FirstChanges, Previewed } from './first-changes.js';
import { FirstRows } from './first-rows.js';
import { locate } from './locate.js';
import { planRow, type RowPlan } from './plan-row.js';
import { RowLedger, type LoadCounts } from './row-ledger.js';
import type { RowContext, RowPushes } from './row-pushes.js';
import { spoolOfChanges, type Push } from './row-pushing.js';

/** Only the last report of a dry run with `preview` has the changes. */
export interface LoadStep extends Partial<Previewed> {
  /** The share of the load that is done, from 0 to 1. */
  done: number;
  /** The problems that were found since the last report of progress. */
  problems: CsvProblem[];
  /** The totals, which only the last report of progress has. */
  counts?: LoadCounts;
  /** The last report has the change set, if anything was stored. */
  changeSetId?: string;
  /** The last report says whether a load with `send` or `allOrNothing` was refused as a whole. */
  refused?: boolean;
  /** The last report of a load with `preview` or `deliveries` says who is told of its first pushes. */
  told?: WhoIsTold;
}

/** What a load keeps of its first receipts, if the caller has asked for it. */
interface Firsts {
  changes?: FirstChanges;
  deliveries?: FirstDeliveries<Cause & { row: number }>;
}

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

/** One run through a table: it plans the rows, hands their pushes on, and reports its progress. */
export class Load {
  /** The parties that the accepted rows name. */
  readonly parties = new Map<MpId, SenderRolle>();
  private readonly ledger: RowLedger;
  private readonly firstRows = new FirstRows();
  /** The pushes that have no receipt yet. */
  private awaited = 0;
  /** The share of a mass change that is stored. Checking it is the first half of the load. */
  private stored: number | undefined;
  private changeSetId: string | undefined;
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
    private readonly first: Firsts,
  ) {
    this.ledger = new RowLedger(table, context);
    const columns = table.header.headings.flatMap((heading) => [...heading.columns.values()]);
    this.rowsStandAlone =
      table.header.partTypes.length > 0 && context.bundles.size === 0 && !table.header.indexOf.has(BUENDEL);
    this.passes = !this.rowsStandAlone && columns.some(({ rolle }) => rolle !== 'NB') ? 2 : 1;
  }

  /** `warnings` are about the table as a whole, and come first. */
  async *run(push: Push, warnings: readonly CsvProblem[]): AsyncGenerator<LoadStep> {
    this.ledger.problems.push(...warnings);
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
      this.ledger.problems.push(cause.problem);
      if (!this.changeSetId) result = refused();
    } finally {
      this.stopped = true;
      resume?.();
      await batches.return(undefined);
    }
    this.ledger.settleBundles();
    const counts = { ...this.ledger.counts(), ...(result?.refused && { applied: 0 }) };
    const changeSetId = result?.changeSetId ?? this.changeSetId;
    // In a flat table or one with bundles, the accepted pushes of a rejected row are not stored either.
    const isWhole = this.table.header.isFlat || this.context.bundles.size > 0;
    const isStored = (row: number): boolean => !result?.refused && !(isWhole && this.ledger.isRejected(row));
    const { changes, deliveries } = this.first;
    const told = deliveries && (result?.refused ? NOBODY_IS_TOLD : await deliveries.read(({ row }) => isStored(row)));
    yield {
      ...this.progress(),
      done: 1,
      counts,
      changeSetId,
      refused: result?.refused,
      told,
      ...changes?.of(isStored),
    };
  }

  private async *changes(): AsyncGenerator<Change> {
    // A party's word counts only once it has its Zuordnung, which a later row or a bundle may bring.
    const later = spoolOfChanges(this.hub);
    try {
      for await (const plan of this.plans()) {
        yield* this.sending(plan.row, this.firstPushes(plan));
        const others = 'pushes' in plan && !this.ledger.isRejected(plan.row) ? plan.pushes.others : [];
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
      const wanted = round.filter(({ row }) => this.ledger.leaderOf(row) === row);
      const plans = await Promise.all(wanted.map((record) => planRow(this.table, record, this.context, baseline)));
      this.rowsRead += round.length - wanted.length;
      for (const plan of plans) {
        this.rowsRead++;
        const isCrowded = !this.stopped && this.ledger.problems.length >= MAX_WAITING_PROBLEMS;
        if (isCrowded) await new Promise<void>((resume) => this.onCrowded(resume));
        if (this.stopped) return;
        yield plan;
      }
    }
  }

  /** A row that is rejected already gives a change without a push, by which it keeps a mass change from being stored. */
  private sending(row: number, all: readonly PushInput[]): Change[] {
    const place = { index: row };
    // The commit would fold a bundle once more for each row that repeats what it says of a shared object.
    const isNew = ({ sender, vorgangsnummer }: PushInput): boolean =>
      !this.context.bundles.has(row) || !this.firstRows.before(`${sender} ${vorgangsnummer}`, row);
    const pushes = all.filter(isNew);
    if (pushes.length < all.length) this.ledger.mark(row, 'DUPLICATE');
    this.awaited += pushes.length;
    return pushes.length === 0 && this.ledger.isRejected(row)
      ? [{ place }]
      : pushes.map((push) => ({ place, push, ofOwnTable: this.context.supplied && true }));
  }

  /** The NB's pushes of a row, or none if any of its cells is wrong. */
  private firstPushes(plan: RowPlan): PushInput[] {
    const { row } = plan;
    if (!('pushes' in plan)) return this.ledger.reject(row, plan.problems);
    const { read, pushes } = plan;
    try {
      this.ledger.warnOfLeftOut(pushes);
      const all = [...pushes.ofNb, ...pushes.buendel, ...pushes.others];
      const checking = { idCheck: this.hub.settings.idCheck, now: this.context.now };
      const problems = all.flatMap((push) => {
        const part = read.parts?.find(({ lokationId }) => lokationId === push.lokationId);
        return readPush(push, checking).problems.map((each) => locate(each, row, this.table.header, part?.objekttyp));
      });
      if (hasError(problems)) return this.ledger.reject(row, withoutRepeats(problems));
      if (pushes.isForeign) throw new Unreadable('NOT_RESPONSIBLE', "The row holds nothing of the token's role.");
      this.refuseRepeat(read, pushes);
      if (pushes.outdated.length > 0) this.ledger.problems.push(changedSince(row, pushes.outdated));
      if (pushes.erased.length > 0) this.ledger.problems.push(erasedSince(read, pushes.erased));
      if (all.length === 0) this.ledger.mark(row, 'DUPLICATE');
      this.noteParties(read);
      // Each member's row repeats the bundle.
      const key = JSON.stringify([BUENDEL, pushes.from, read.until, read.buendel], inOrder);
      const isNew = pushes.buendel.length > 0 && (this.firstRows.before(key, row) === undefined || all.length === 1);
      return isNew ? [...pushes.ofNb, ...pushes.buendel] : pushes.ofNb;
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      return this.ledger.reject(row, [{ ...cause.problem, row }]);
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

  private noteParties({ senders, parts = [] }: ReadRow): void {
    for (const [rolle, id] of Object.entries({ ...senders, NB: senders.NB ?? this.context.netzbetreiber }))
      if (id && this.parties.size < MAX_PARTIES) this.parties.set(id, rolle as SenderRolle);
    for (const part of parts) this.noteParties(part);
  }

  private note({ place, receipt }: Outcome): void {
    const { status, problems, changeSetId } = receipt;
    const row = place.index!;
    this.first.changes?.add(row, receipt);
    this.first.deliveries?.add({ ...receipt, row });
    this.awaited--;
    this.changeSetId ??= changeSetId;
    const handover = this.context.siblings.handovers.get(row);
    if (handover && status === 'REJECTED' && problems.some(({ code }) => code === 'NOT_RESPONSIBLE')) {
      this.context.siblings.handovers.delete(row);
      this.ledger.report(row, [{ code: 'NO_HANDOVER', severity: 'WARNING', message: handover, row }]);
    }
    this.ledger.mark(row, status);
    this.ledger.report(
      row,
      problems.map((problem) => locate(problem, row, this.table.header)),
    );
  }

  private progress(): LoadStep {
    const problems = this.ledger.problems.splice(0);
    const shareOf = (rows: number): number => Math.min(Math.max(0, rows) / (this.table.rowCount * this.passes), 1);
    const { rowsRead, awaited, stored } = this;
    return { done: stored === undefined ? shareOf(rowsRead - awaited) : (shareOf(rowsRead) + stored) / 2, problems };
  }
}
