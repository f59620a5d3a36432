import pg from 'pg';
import type { Sql } from './sql.js';

export type StopListening = () => Promise<void>;

/** The key of the advisory lock that all listeners share. Any number will do, as long as every release takes the same. */
const LISTENER_LOCK = 1798221600;

const CHECK_EVERY_MS = 5_000;
const RETRY_AFTER_MS = 500;

/**
 * Listens on a connection of its own, outside the pool, and replaces it when it fails or falls silent. Notifications
 * sent in between are lost, so `wake` is also called, without a payload, whenever listening begins.
 */
export function listenOnServer(
  config: pg.ClientConfig,
  channel: string,
  wake: (payload?: string) => void,
  checkEveryMs: number = CHECK_EVERY_MS,
): StopListening {
  let current: pg.Client | undefined;
  let timer: NodeJS.Timeout | undefined;

  function open(): void {
    const client = new pg.Client({ ...config, connectionTimeoutMillis: CHECK_EVERY_MS, query_timeout: checkEveryMs });
    current = client;
    const replace = (): void => {
      if (current !== client) return;
      drop();
      timer = setTimeout(open, RETRY_AFTER_MS);
    };
    const checkLater = (): void => {
      if (current === client) timer = setTimeout(() => client.query('select').then(checkLater, replace), checkEveryMs);
    };
    client.on('error', replace).on('end', replace);
    client.on('notification', ({ payload }) => wake(payload));
    client
      .connect()
      .then(() =>
        client.query(`select pg_advisory_lock_shared(${LISTENER_LOCK}); listen ${pg.escapeIdentifier(channel)}`),
      )
      .then(() => {
        checkLater();
        if (current === client) wake();
      }, replace);
  }

  function drop(): void {
    const client = current;
    current = undefined;
    clearTimeout(timer);
    // A polite goodbye would wait for ever on a connection that died in silence.
    client?.connection.stream.destroy();
  }

  open();
  return async () => drop();
}

/** Whether a process listens on this server's database, as each serving hub does. If none, none can until the transaction ends. */
export async function hasListeners(transaction: Sql): Promise<boolean> {
  const [lock] = await transaction.query<{ taken: boolean }>(
    `select pg_try_advisory_xact_lock(${LISTENER_LOCK}) as taken`,
  );
  return !lock!.taken;
}
