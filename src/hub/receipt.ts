import type { Instant } from '../domain/period.js';
import type { Problem } from '../domain/problem.js';
import type { Values } from '../domain/statement.js';
import type { Objekttyp } from '../katalog/market.js';
import type { VorgangStatus } from '../store/entities/vorgang.js';
import type { StoredEvent } from '../store/event-codec.js';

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
  /** In a dry run only: what the Vorgang would change of the caller's view, after the Vorgänge before it. */
  changes?: Change[];
}

export interface Change extends StoredEvent {
  objekttyp: Objekttyp;
  /** The values of `stammdaten` at `from`, by path and as stored. Null where the caller sees no such object. */
  before: Values | null;
  after: Values | null;
}

/** A part of a file's report. The parts come in the file's order. */
export interface IngestReport {
  receipts: Receipt[];
  /** The problems of the file as a whole. */
  problems: Problem[];
}

export interface WriteOptions {
  dryRun?: boolean;
  /** False spares a dry run the work of finding each receipt's `changes`, which are then empty. */
  preview?: boolean;
}
