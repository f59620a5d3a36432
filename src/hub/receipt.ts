import type { Instant } from '../domain/period.js';
import type { Problem } from '../domain/problem.js';
import type { Objects } from '../domain/rounds/transitions.js';
import type { Statement, Values } from '../domain/statement.js';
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
}

export interface Change extends StoredEvent {
  objekttyp: Objekttyp;
  /** The values of `stammdaten` at `from`, by path and as stored. Null where the caller sees no such object. */
  before: Values | null;
  after: Values | null;
}

/** What one batch of a dry run would do to connected objects. Nothing in it is masked: check rights with `viewOf`. */
export interface Trial {
  /** The IDs of the objects, among other fold keys. */
  keys: readonly string[];
  /** The stored statements, and those that earlier batches of the dry run have accepted, in their order of arrival. */
  earlier: readonly Statement[];
  /** The statements that this batch has accepted, in their order, each with its receipt. */
  added: readonly { statement: Statement; receipt: Receipt }[];
  /** The objects without the added statements. The first call folds them. */
  before(): Objects;
  after: Objects;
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
  /** False spares a dry run the work of finding each receipt's `changes`, which are then empty. */
  preview?: boolean;
  /** Hears of each batch of a dry run before its receipts are given, and may add to them. */
  onTrials?: (trials: readonly Trial[]) => Promise<void>;
}
