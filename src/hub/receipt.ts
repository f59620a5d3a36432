import type { Delta } from '../domain/deltas.js';
import type { Instant } from '../domain/period.js';
import type { Problem } from '../domain/problem.js';
import type { Values } from '../domain/statement.js';
import type { Objekttyp } from '../katalog/market.js';
import type { VorgangStatus } from '../store/entities/vorgang.js';
import type { StoredEvent } from '../store/event-codec.js';
import type { ChangeSetDraft } from '../store/write/insert-change-sets.js';
import type { StatementSource } from '../store/write/find-statements.js';

export type ReceiptStatus = VorgangStatus | 'DUPLICATE';

/** What became of one Vorgang. */
export interface Receipt {
  vorgangsnummer: string | null;
  pruefidentifikator: string | null;
  lokationIds: string[];
  status: ReceiptStatus;
  /** The commit that holds the Vorgang or, for a DUPLICATE, its original. Null if rejected or in a dry run. */
  recordedAt: Instant | null;
  problems: Problem[];
  /** Absent where the Vorgang was not stored, as for a DUPLICATE and in a dry run. */
  changeSetId?: string;
  /** In a dry run only: what the Vorgang would change of the caller's view, after the Vorgänge before it. */
  changes?: Change[];
  /** In a dry run only, and the same for all its receipts: the stored statements, with those that it has accepted. */
  tried?: (stored: StatementSource) => StatementSource;
  /** In the dry run of a retraction only, and the same for all its receipts: the journal IDs that it would take. */
  retracts?: ReadonlySet<number>;
}

export interface Change extends StoredEvent {
  objekttyp: Objekttyp;
  /** The values of `stammdaten` at `from`, by path and as stored. Null where the caller sees no such object. */
  before: Values | null;
  after: Values | null;
  deltas: Delta[];
}

/** A part of a file's report. The parts come in the file's order. */
export interface IngestReport {
  receipts: Receipt[];
  /** The problems of the file as a whole. */
  problems: Problem[];
}

export interface WriteOptions {
  /** The set that takes all Vorgänge. Unset: a file, or each push, gets a set of its own with `name` and `reason`. */
  changeSet?: ChangeSetDraft;
  name?: string | null;
  reason?: string | null;
  dryRun?: boolean;
  /** The pushes come from a table, and those in another's name are about what the caller supplies by that table. */
  ofOwnTable?: boolean;
  /** False spares a dry run the work of finding each receipt's `changes`, which are then empty. */
  preview?: boolean;
}
