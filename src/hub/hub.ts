import { pino, type Logger } from 'pino';
import type { Instant } from '../domain/period.js';
import { openDatabase, type Database, type DatabaseLocation, type Entities } from '../store/database.js';
import { DirectoryInUseError } from '../store/embedded/directory-lock.js';
import { NewerSchemaError, type OnMigrate } from '../store/migrate.js';
import type { Sql } from '../store/sql.js';
import type { CommitHook } from './commit-hook.js';
import type { Conversion } from './conversion.js';
import { HubError } from './errors.js';
import { DEFAULT_FILE_LIMITS } from './file-limits.js';
import type { Receipt } from './receipt.js';
import {
  DEFAULT_JOURNAL_LIMITS,
  DEFAULT_MAX_LOCK_IDLE_SECONDS,
  DEFAULT_MAX_UPLOAD_BYTES,
  type HubSettings,
} from './settings.js';

export interface HubMetrics {
  /** Called after each batch that was not a dry run. */
  committed?(batch: { receipts: readonly Receipt[]; events: number; milliseconds: number }): void;
}

export interface HubOptions extends Partial<HubSettings> {
  database: DatabaseLocation;
  /** Unset: the hub logs nothing. */
  logger?: Logger;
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

/** Connects and migrates. */
export async function openCore(options: HubOptions, features: Features): Promise<Hub> {
  const { database: location, logger: parent = pino({ enabled: false }), ...given } = options;
  const logger = parent.child({}, { serializers: { err: withoutValues } });
  const settings: HubSettings = {
    ...DEFAULT_FILE_LIMITS,
    ...DEFAULT_JOURNAL_LIMITS,
    maxLockIdleSeconds: DEFAULT_MAX_LOCK_IDLE_SECONDS,
    ...given,
    sendFor: given.sendFor ?? [],
    testInterchanges: given.testInterchanges ?? 'reject',
    idCheck: given.idCheck ?? 'strict',
    maxUploadBytes: given.maxUploadBytes ?? DEFAULT_MAX_UPLOAD_BYTES,
  };
  const onError = ({ message }: Error): void => logger.warn({ reason: message }, 'database fault');
  const onMigrate: OnMigrate = (done, total) => settings.onConversion?.({ conversion: 'tables', done, total });
  const database = await openDatabase(location, onError, features.entities, onMigrate).catch((fault: Error) => {
    throw explained(fault, location);
  });
  return { database, settings, logger, features, metrics: {}, close: () => database.close() };
}

/** An error of the database carries the values of its statement or row, which must not reach the log. */
function withoutValues(thrown: unknown): object {
  const { code, stack }: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { code, stack };
}

function explained(fault: Error & { code?: string }, location: DatabaseLocation): HubError {
  if (fault instanceof DirectoryInUseError) return new HubError('DATA_DIR_IN_USE', fault.message);
  if (fault instanceof NewerSchemaError) return new HubError('NEWER_SCHEMA', fault.message);
  // The URL stays out of the message, as it may hold a password.
  const [what, setting] =
    'url' in location ? ['PostgreSQL', 'DATABASE_URL'] : [`the database in ${location.dataDir}`, 'HUB_DATA_DIR'];
  const reason = fault.message || fault.code;
  return new HubError('DATABASE_UNAVAILABLE', `The hub cannot open ${what}: ${reason}. Check ${setting}.`);
}

/** Gives each hub its own instance of what a use case keeps between calls, such as a cache or a queue. */
export function perHub<T>(create: (hub: Hub) => T): (hub: Hub) => T {
  const instances = new WeakMap<Hub, T>();
  return (hub) => {
    if (!instances.has(hub)) instances.set(hub, create(hub));
    return instances.get(hub)!;
  };
}
