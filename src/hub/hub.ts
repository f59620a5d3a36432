import { pino, type Logger } from 'pino';
import type { IdCheck } from '../domain/ids.js';
import { openDatabase, type Database, type DatabaseLocation } from '../store/database.js';
import type { Receipt } from './write/receipt.js';

export interface HubSettings {
  idCheck: IdCheck;
  /** Unset: the one that `ensureOperatorToken` made. */
  operatorToken?: string;
  /** Of one file, packed or unpacked. */
  maxUploadBytes: number;
  /** Unset: the reader's defaults. */
  maxSegmentLength?: number;
  maxVorgangLength?: number;
}

export interface HubMetrics {
  /** After each batch that was not a dry run. */
  committed?(batch: { receipts: readonly Receipt[]; events: number; milliseconds: number }): void;
}

export interface HubOptions extends Partial<HubSettings> {
  database: DatabaseLocation;
  /** Unset: silent. */
  logger?: Logger;
}

/** What the use cases work with. Each of them is a function that takes it first. */
export interface Hub {
  readonly database: Database;
  readonly settings: Readonly<HubSettings>;
  readonly logger: Logger;
  /** Whoever serves the metrics sets these hooks. */
  readonly metrics: HubMetrics;
  close(): Promise<void>;
}

export const DEFAULT_MAX_UPLOAD_BYTES = 1024 ** 3;

/** Connects and migrates. */
export async function openHub(options: HubOptions): Promise<Hub> {
  const { database: location, logger = pino({ enabled: false }), ...given } = options;
  const settings: HubSettings = {
    ...given,
    idCheck: given.idCheck ?? 'strict',
    maxUploadBytes: given.maxUploadBytes ?? DEFAULT_MAX_UPLOAD_BYTES,
  };
  const database = await openDatabase(location, ({ message }) => logger.warn({ reason: message }, 'database fault'));
  return { database, settings, logger, metrics: {}, close: () => database.close() };
}

/** Gives each hub its own instance of what a use case keeps between calls, such as a cache or a queue. */
export function perHub<T>(create: (hub: Hub) => T): (hub: Hub) => T {
  const instances = new WeakMap<Hub, T>();
  return (hub) => {
    if (!instances.has(hub)) instances.set(hub, create(hub));
    return instances.get(hub)!;
  };
}
