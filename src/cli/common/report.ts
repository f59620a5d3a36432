import { hasError, type Problem } from '../../domain/problem.js';
import type { AhbCounts } from '../../formats/utilmd/ahb/model/finding.js';
import type { Receipt, ReceiptStatus } from '../../hub/receipt.js';
import { EXIT, type ExitCode } from './failure.js';
import { counted, indented, printable } from './output.js';

export type ShownReceipt = Pick<
  Receipt,
  'vorgangsnummer' | 'pruefidentifikator' | 'lokationIds' | 'status' | 'problems' | 'changeSetId'
>;

export interface ReportStyle<R> {
  json?: boolean;
  /** What a status is called in text. */
  label?(status: ReceiptStatus): string;
  /** The lines to show below a receipt. Without it, only receipts that need attention are shown. */
  details?(receipt: R): string[];
}

/** Turns the receipts of one file after another into text or JSON lines, and keeps nothing of them but counts. */
export class Report<R extends ShownReceipt = ShownReceipt> {
  private file = '';
  private problems: Problem[] = [];
  private counts = new Map<string, number>();
  private readonly totals = new Map<string, number>();
  private files = 0;
  private filesWithErrors = 0;
  private anyRejected = false;
  private changeSetId: string | undefined;

  constructor(private readonly style: ReportStyle<R>) {}

  get exitCode(): ExitCode {
    return this.filesWithErrors > 0 ? EXIT.found : EXIT.ok;
  }

  begin(file: string): void {
    this.file = file;
    this.problems = [];
    this.counts = new Map();
    this.anyRejected = false;
    this.changeSetId = undefined;
  }

  add(receipts: readonly R[], problems: readonly Problem[]): string {
    for (const problem of problems) this.problems.push(problem);
    if (receipts.length === 0) return '';
    const opening = this.counts.size === 0 ? this.opening() : this.style.json ? ',' : '';
    for (const { status, changeSetId } of receipts) {
      this.changeSetId ??= changeSetId;
      const label = this.label(status);
      for (const counts of [this.counts, this.totals]) counts.set(label, (counts.get(label) ?? 0) + 1);
      this.anyRejected ||= status === 'REJECTED';
    }
    if (this.style.json) return opening + JSON.stringify(receipts).slice(1, -1);
    return opening + asText(receipts.flatMap((receipt) => this.linesOf(receipt)));
  }

  /** `ahb` counts the rules of the AHB, where the file was checked against it. */
  end(ahb?: AhbCounts): string {
    this.files++;
    if (this.anyRejected || hasError(this.problems)) this.filesWithErrors++;
    const opening = this.counts.size === 0 ? this.opening() : '';
    if (this.style.json)
      return `${opening}],"problems":${JSON.stringify(this.problems)}${ahb ? `,"ahb":${JSON.stringify(ahb)}` : ''}}\n`;
    const lines = [...this.problems.map(describeProblem), describeCounts(this.counts)];
    if (ahb) lines.push(describeAhb(ahb));
    if (this.changeSetId) lines.push(`Change set ${this.changeSetId}`);
    return opening + asText(lines.map(indented));
  }

  /** Ends a text that shows only a part of the file, and so has no counts. */
  endPart(): string {
    return (this.counts.size === 0 ? this.opening() : '') + asText(this.problems.map(describeProblem).map(indented));
  }

  summary(): string {
    if (this.style.json || this.files < 2) return '';
    return `\n${counted(this.files, 'file')}, ${this.filesWithErrors} with errors; ${describeCounts(this.totals)}\n`;
  }

  private opening(): string {
    return this.style.json ? `{"file":${JSON.stringify(this.file)},"receipts":[` : asText([this.file]);
  }

  private label(status: ReceiptStatus): string {
    return this.style.label?.(status) ?? status;
  }

  private linesOf(receipt: R): string[] {
    const { status, vorgangsnummer, pruefidentifikator, lokationIds, problems } = receipt;
    if (!this.style.details && problems.length === 0 && status !== 'HELD') return [];
    const head = [
      this.label(status),
      `Vorgang ${vorgangsnummer ?? 'without a number'}`,
      pruefidentifikator && `PID ${pruefidentifikator}`,
      lokationIds.join(', '),
    ];
    const below = [...problems.map(describeProblem), ...(this.style.details?.(receipt) ?? [])];
    return [head.filter(Boolean).join('  '), ...below.map(indented)].map(indented);
  }
}

const asText = (lines: readonly string[]): string => lines.map((line) => `${printable(line)}\n`).join('');

function describeProblem({ severity, code, segment, message }: Problem): string {
  return `${severity.toLowerCase()} ${code}${segment ? ` at segment ${segment}` : ''}: ${message}`;
}

function describeAhb({ checked, unchecked }: AhbCounts): string {
  return `AHB: ${counted(checked, 'rule')} checked, ${unchecked.toLocaleString('en')} not checked`;
}

function describeCounts(counts: ReadonlyMap<string, number>): string {
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const parts = [...counts].map(([label, count]) => `${count.toLocaleString('en')} ${label}`);
  return `${counted(total, 'Vorgang', 'Vorgänge')}${total > 0 ? `: ${parts.join(', ')}` : ''}`;
}
