import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import type { Receipt, ReceiptStatus } from './receipt.js';
import type { Submission } from './submission.js';

export interface Verdict {
  submission: Submission;
  /** Its place in the journal. A duplicate and a refused submission get none. */
  id?: number;
  status: ReceiptStatus;
  problems: readonly Problem[];
  lokationen: readonly string[];
  /** Of its content, where it has a sender and a number. */
  hash?: string;
  keys: readonly string[];
  /** Set if it is accepted. */
  statement?: Statement;
  /** The commit of an original that is older than this batch. */
  originalKnown?: Instant | null;
}

/** `known` is the batch's commit, or null in a dry run. */
export function receiptOf(verdict: Verdict, known: Instant | null): Receipt {
  const { submission, status, lokationen, problems, originalKnown } = verdict;
  return {
    vorgangsnummer: submission.reading.vorgangsnummer ?? null,
    pruefidentifikator: submission.reading.pid ?? null,
    lokationIds: [...lokationen],
    status,
    recordedAt: status === 'REJECTED' || known === null ? null : (originalKnown ?? known),
    problems: [...problems],
  };
}
