import type { MappedTable } from '../../formats/csv/mapped-table.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import type { Outcome } from '../mass-change/change.js';
import type { RowContext, RowPushes } from './row-pushes.js';

/** The number of rows, by what became of them. */
export interface LoadCounts {
  rows: number;
  applied: number;
  duplicate: number;
  rejected: number;
}

/** What is known of a row, as the bits of one byte, so that a file of millions of rows fits a small heap. */
const [APPLIED, DUPLICATE, REJECTED] = [1, 2, 4];

/** Keeps what has become of each row of a load, and the problems that have yet to be handed out. */
export class RowLedger {
  readonly problems: CsvProblem[] = [];
  private readonly outcomes: Uint8Array;
  private readonly warned = new Set<string>();

  constructor(
    private readonly table: MappedTable,
    private readonly context: RowContext,
  ) {
    this.outcomes = new Uint8Array(table.lastRow + 1);
  }

  /** Notes the status of one of a row's pushes. */
  mark(row: number, status: Outcome['receipt']['status']): void {
    this.outcomes[row]! |= status === 'DUPLICATE' ? DUPLICATE : status === 'REJECTED' ? REJECTED : APPLIED;
  }

  isRejected(row: number): boolean {
    return (this.outcomes[row]! & REJECTED) > 0;
  }

  /** The row by which a flat row is loaded: the first about its object and period. */
  leaderOf(row: number): number {
    return this.context.siblings.joined.get(row)?.rows[0] ?? row;
  }

  reject(row: number, problems: readonly CsvProblem[]): never[] {
    this.outcomes[row]! |= REJECTED;
    this.report(row, problems);
    return [];
  }

  report(row: number, problems: readonly CsvProblem[]): void {
    const { rows = [] } = this.context.siblings.joined.get(row) ?? {};
    const note =
      rows.length > 1 ? ` (Rows ${rows.slice(0, 10).join(', ')}${rows.length > 10 ? ', …' : ''} are read as one.)` : '';
    for (const problem of problems) this.problems.push({ ...problem, message: problem.message + note });
  }

  /** Rejects all rows of a bundle that has a wrong row, as none of them was stored, and reports the other bundles' warnings. */
  settleBundles(): void {
    const isRejected = (row: number): boolean => this.isRejected(this.leaderOf(row));
    for (const rows of new Set([...this.context.bundles.values()].map((verdict) => verdict.rows))) {
      const wrong = rows.find(isRejected);
      const message = `Row ${wrong} of the same bundle is wrong, so none of its rows is loaded.`;
      for (const row of rows.filter((each) => !isRejected(each))) {
        if (wrong) this.reject(row, [{ code: 'BUENDEL_NOT_LOADED', severity: 'ERROR', message, row }]);
        else this.problems.push(...this.context.bundles.get(row)!.problems);
      }
    }
  }

  warnOfLeftOut({ leftOut }: RowPushes): void {
    for (const { rolle, name, cause } of leftOut) {
      const message = `${name} is left out ${cause?.says ?? `where the ${rolle} is responsible for it. Load it with that party's token, or the operator's.`}`;
      if (this.warned.has(message)) continue;
      this.warned.add(message);
      this.problems.push({ code: cause?.code ?? 'NOT_RESPONSIBLE', severity: 'WARNING', message, column: name });
    }
  }

  counts(): LoadCounts {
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
