import { pino } from 'pino';
import { openDatabase, type DatabaseLocation } from '../store/database.js';
import { DirectoryInUseError } from '../store/embedded/directory-lock.js';
import { NewerSchemaError, type OnMigrate } from '../store/migrate.js';
import { HubError } from './errors.js';
import { DEFAULT_FILE_LIMITS } from './file-limits.js';
import { DEFAULT_JOURNAL_LIMITS, DEFAULT_MAX_UPLOAD_BYTES, type HubSettings } from './settings.js';
import type { Features, Hub, HubOptions } from './hub.js';

/** Connects and migrates. */
export async function openCore(options: HubOptions, features: Features): Promise<Hub> {
  const { database: location, logger: parent = pino({ enabled: false }), ...given } = options;
  const logger = parent.child({}, { serializers: { err: withoutValues } });
  const settings: HubSettings = {
    ...DEFAULT_FILE_LIMITS,
    ...DEFAULT_JOURNAL_LIMITS,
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
