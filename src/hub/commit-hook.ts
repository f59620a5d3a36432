import type { SyntaxReport } from '../edifact/envelope.js';
import type { Sql } from '../store/sql.js';
import type { Caller } from './caller.js';
import type { Hub } from './hub.js';
import type { Submission } from './submission.js';
import type { LateWarning, Verdict } from './verdict.js';
import type { Writer } from './writer.js';

/**
 * How clearing takes part in a commit, in the order of its calls. It alone needs to, as a Vorgang that has a receipt must have
 * its answers. The other features follow the journal or the feed by a cursor.
 */
export interface CommitHook {
  /**
   * Gives the check through which each batch of one upload passes before it waits for the lock. It may reject submissions,
   * and must await `earlier`, the commits of the batches before, if it reads the database.
   */
  screening(
    hub: Hub,
    dryRun: boolean,
  ): { screen(submissions: Submission[], earlier: Promise<unknown>): Promise<Submission[]> };
  /** Sees the verdicts of a commit before they are stored. */
  review(hub: Hub, sql: Sql, verdicts: readonly Verdict[]): Promise<Review>;
  /** Hears what the syntax check found in a file, after that file's last commit, for a few interchanges at a time. */
  fileIngested(hub: Hub, caller: Caller, reports: readonly SyntaxReport[]): Promise<void>;
}

export interface Review {
  warnings: readonly LateWarning[];
  /** Runs once the commit is stored, in its transaction. It may announce events, and then submit answers. */
  stored(writer: Writer): Promise<void>;
}
