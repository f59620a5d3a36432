import { groupBy } from '../domain/groups.js';
import { hasFormOf } from '../domain/ids.js';
import type { Instant } from '../domain/period.js';
import type { Problem } from '../domain/problem.js';
import type { Statement } from '../domain/statement.js';
import type { Receipt, ReceiptStatus } from './receipt.js';
import type { Submission } from './submission.js';

export interface KeyedSubmission {
  readonly submission: Submission;
  /** The hash of the submission's content. Only one that has a sender and a number, and is not refused, has one. */
  readonly hash: string | undefined;
  /** The objects and requests with whose statements the submission must be folded. */
  readonly keys: readonly string[];
  /** The submission's statement, encoded. */
  readonly body: string | undefined;
}

/** What a commit has decided on one submission. */
export interface Verdict extends KeyedSubmission {
  /** The submission's journal ID. A duplicate and a refused submission get none. */
  readonly id?: number;
  readonly status: ReceiptStatus;
  readonly problems: readonly Problem[];
  readonly lokationen: readonly string[];
  /** What an accepted submission says. */
  readonly statement?: Statement;
  /** For a duplicate whose original is older than this batch, the commit of that original. */
  readonly originalKnown?: Instant | null;
}

/** A warning on an accepted Vorgang that needed a look into the database. */
export interface LateWarning {
  journalId: number;
  problem: Problem;
}

/** Unless `lokationen` is given, the verdict names each well-formed ID of the Vorgang. */
export function verdictOn(
  { submission, hash, keys, body }: KeyedSubmission,
  decided: Pick<Verdict, 'status' | 'problems'> & Partial<Verdict>,
): Verdict {
  const { id, status, problems, statement, originalKnown, lokationen = namedIn(submission) } = decided;
  return { submission, hash, keys, body, id, status, problems, lokationen, statement, originalKnown };
}

function namedIn({ parsed }: Submission): string[] {
  return [...new Set(parsed.lokationen.filter(({ id, objekttyp }) => hasFormOf(id, objekttyp)).map(({ id }) => id))];
}

export function withWarnings(verdicts: readonly Verdict[], warnings: readonly LateWarning[]): Verdict[] {
  const byId = groupBy(warnings, ({ journalId }): number | undefined => journalId);
  return verdicts.map((verdict) => {
    const own = byId.get(verdict.id)?.map(({ problem }) => located(problem, verdict.submission));
    return own ? { ...verdict, problems: [...verdict.problems, ...own] } : verdict;
  });
}

/** A problem that names no segment points to the first of its Vorgang. A push has none. */
export function located(problem: Problem, { parsed: { position } }: Submission): Problem {
  return position === undefined ? problem : { segment: position, ...problem };
}

/** The problems that speak of the caller's right to submit, and not of what the hub holds. */
const OF_SUBMITTING =
  /^(WRONG_SENDER|WRONG_ROLE|FORBIDDEN|SHARED_OBJECT|VOUCHED_OBJECT|NOT_STORED|DUPLICATE_VORGANGSNUMMER)$/;

/** Of what the hub has found by comparing a Vorgang with its own data, only the code of an error is left. */
function withoutFindings({ submission, problems }: Verdict): Problem[] {
  const ofInput = new Set(submission.parsed.problems.map(({ message }) => message));
  return problems.flatMap((problem) => {
    if (ofInput.has(problem.message) || OF_SUBMITTING.test(problem.code)) return [problem];
    const message = 'It conflicts with what the hub holds. The details need the scope READ.';
    return problem.severity === 'ERROR' ? [{ ...problem, message }] : [];
  });
}

/** `known` is the batch's commit, or null where it has stored nothing. */
export function receiptOf(verdict: Verdict, known: Instant | null): Receipt {
  const { submission, status, lokationen, problems, originalKnown } = verdict;
  return {
    vorgangsnummer: submission.parsed.vorgangsnummer ?? null,
    pruefidentifikator: submission.parsed.pid ?? null,
    lokationIds: submission.withoutRead ? namedIn(submission) : [...lokationen],
    status,
    recordedAt: status === 'REJECTED' ? null : (originalKnown ?? known),
    problems: submission.withoutRead ? withoutFindings(verdict) : [...problems],
    changeSetId: known === null || verdict.id === undefined ? undefined : submission.changeSet?.id,
  };
}
