import type { Logger } from 'pino';
import type { Instant } from '../domain/period.js';
import type { Database, DatabaseLocation, Entities } from '../store/database.js';
import type { Sql } from '../store/sql.js';
import type { StoredStatement } from '../store/write/find-statements.js';
import type { CommitHook } from './commit-hook.js';
import type { Conversion } from './conversion.js';
import type { Receipt } from './receipt.js';
import type { HubSettings } from './settings.js';
import type { Writer } from './writer.js';

export interface HubMetrics {
  /** Called after each batch that was not a dry run. */
  committed?(batch: { receipts: readonly Receipt[]; events: number; milliseconds: number }): void;
}

export interface HubOptions extends Partial<HubSettings> {
  database: DatabaseLocation;
  /** Unset: the hub logs nothing. */
  logger?: Logger;
}

/** An accepted Vorgang as it stood before its retraction. */
export interface RetractedVorgang extends StoredStatement {
  /** The commit that retracts it. */
  retracted: Instant;
}

/** What the features add to the core. `src/app.ts` gives it. */
export interface Features {
  /** The entities of the features' tables. */
  entities: Entities;
  commitHook: CommitHook;
  conversions: readonly Conversion[];
  /** Hears, within its transaction, of changed objects to which no new Vorgang in the journal leads, as after `rebuild`. */
  rebuilt(sql: Sql, known: Instant, objects: readonly string[]): Promise<void>;
  /** Hears likewise of the objects of the Vorgänge that `rebuild` has read or judged anew, though no state may have changed. */
  reread(sql: Sql, objects: readonly string[]): Promise<void>;
  /** Hears of the Vorgänge that a commit retracts, once they are marked and its states are stored. */
  retracted(hub: Hub, writer: Writer, vorgaenge: readonly RetractedVorgang[]): Promise<void>;
}

/** What the use cases work with. Each of them is a function that takes it first. */
export interface Hub {
  readonly database: Database;
  readonly settings: Readonly<HubSettings>;
  readonly logger: Logger;
  readonly features: Features;
  /** Whoever serves the metrics sets these hooks. */
  readonly metrics: HubMetrics;
  close(): Promise<void>;
}

/** Gives each hub its own instance of what a use case keeps between calls, such as a cache or a queue. */
export function perHub<T>(create: (hub: Hub) => T): (hub: Hub) => T {
  const instances = new WeakMap<Hub, T>();
  return (hub) => {
    if (!instances.has(hub)) instances.set(hub, create(hub));
    return instances.get(hub)!;
  };
}
