import type { Instant } from '../domain/period.js';
import type { Reader } from '../domain/view.js';
import type { StoredEvent } from '../store/event-codec.js';
import type { Sql } from '../store/sql.js';
import type { Receipt } from './receipt.js';
import type { Submission } from './submission.js';

/** The one door to the journal: a transaction that holds the writers' lock, and makes one or more commits. `asWriter` opens it. */
export interface Writer {
  readonly sql: Sql;
  /** The journal ID of the newest Vorgang. */
  readonly lastVorgang: number;
  /** How many events the commits of this transaction have. */
  readonly events: number;
  /** Decides on a batch and stores it, as one commit. The receipts come in the order of the submissions. */
  submit(submissions: readonly Submission[]): Promise<JournalReceipt[]>;
  /** Begins a commit without Vorgänge, and gives its `recordedAt`, which no other commit has. */
  begin(): Promise<Instant>;
  /** Adds an event to the newest commit. Within an `attempt`, that commit must have been begun there. */
  announce(reader: Reader, event: StoredEvent): void;
  /** Where `work` throws, its commits are undone, and the transaction can go on. The fault is thrown on. */
  attempt(work: () => Promise<unknown>): Promise<void>;
}

export interface JournalReceipt extends Receipt {
  /** Absent for a duplicate and for a submission that the caller may not make. */
  journalId: number | undefined;
}
