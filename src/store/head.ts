import type { Instant } from '../domain/period.js';
import { NOW, prepared, type Sql } from './sql.js';

/** The channel that each transaction with events or Vorgänge notifies. */
export const COMMIT_CHANNEL = 'hub_commit';

/** The payload on `COMMIT_CHANNEL`, as JSON. */
export interface CommitNotice {
  known: Instant;
  /** The readers with new events or Vorgänge. Absent where they are too many to list. */
  readers?: string[];
}

export interface Head {
  /** The newest commit. */
  known: Instant;
  /** The time by the database's clock, which all hub processes share. */
  now: Instant;
  lastVorgang: number;
  secret: string;
}

// The clock stands outside the subquery, so that it is read once the lock is held.
const selectHead = (lock: string): string => `
  select known, last_vorgang as "lastVorgang", secret, ${NOW} as now
    from (select * from head where id = 1 ${lock}) head`;

const READ = prepared(selectHead(''));
const AWAIT = prepared(selectHead('for share'));
const LOCK = prepared(selectHead('for update'));
const ADVANCE = prepared('update head set known = $1, last_vorgang = $2 where id = 1');
const NOTIFY = prepared(`select pg_notify('${COMMIT_CHANNEL}', $1)`);

/** A NOTIFY payload holds 8,000 bytes, and a listed MP-ID takes 16. */
const MAX_LISTED_READERS = 400;

export async function readHead(sql: Sql): Promise<Head> {
  return (await sql.query<Head>(READ))[0]!;
}

/** Waits for the running commit. Every later one is recorded after `now`, so answers up to `now` are final. */
export async function awaitHead(sql: Sql): Promise<Head> {
  return (await sql.query<Head>(AWAIT))[0]!;
}

/** Makes this transaction the only writer. */
export async function lockHead(sql: Sql): Promise<Head> {
  return (await sql.query<Head>(LOCK))[0]!;
}

export async function advanceHead(sql: Sql, known: Instant, lastVorgang: number): Promise<void> {
  await sql.query(ADVANCE, [known, lastVorgang]);
}

export async function notifyReaders(sql: Sql, known: Instant, readers: string[]): Promise<void> {
  const notice: CommitNotice = readers.length > MAX_LISTED_READERS ? { known } : { known, readers };
  await sql.query(NOTIFY, [JSON.stringify(notice)]);
}

/** Whom a notice wakes; undefined stands for all. Any session may notify a channel, so a strange payload must do no harm. */
export function readersIn(payload = ''): string[] | undefined {
  try {
    const { readers } = JSON.parse(payload) as CommitNotice;
    return Array.isArray(readers) ? readers : undefined;
  } catch {
    return undefined;
  }
}
