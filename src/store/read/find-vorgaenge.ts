import type { Instant } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import type { MpId } from '../../domain/statement.js';
import type { Database } from '../database.js';
import { LinkRow } from '../entities/link.js';
import { VorgangRow, type VorgangStatus } from '../entities/vorgang.js';
import { prepared, type Sql } from '../sql.js';

/** A journal entry without its bulk. */
export type VorgangHeader = Omit<VorgangRow, 'envelope' | 'hash' | 'statement' | 'waits' | 'source' | 'senderRolle'>;

export interface SourceRow {
  source: string;
  /** The interchange's UNA. A push has neither UNA nor header. */
  una: string | null;
  header: string | null;
}

export interface VorgangQuery {
  /** A party, or a joint reader, that must be the Vorgang's sender or recipient. */
  party?: MpId;
  lokationId?: string;
  status?: VorgangStatus;
  retracted?: boolean;
  sender?: MpId;
  recipient?: MpId;
  /** Which of the two `party` must be. */
  direction?: 'SENT' | 'RECEIVED';
  vorgangsnummer?: string;
  pid?: string;
  changeSet?: string;
  /** Only what the journal had by then. */
  knownAt?: Instant;
  /** Only IDs below this one. */
  before?: number;
  limit: number;
}

/** What a caller's filter can ask of a Vorgang. */
export type VorgangConditions = Omit<VorgangQuery, 'party' | 'changeSet' | 'knownAt' | 'before' | 'limit'>;

const FIND_HEADERS = prepared(`
  select id, known, nachrichtendatum, by_operator as "byOperator", origin, status, sender, recipient, vorgangsnummer,
         pid, version, lokationen, position, change_set as "changeSet", problems, retracted, retraction
    from vorgang where id = any($1::bigint[])`);

const FIND_SOURCES = prepared(`
  select vorgang.id, source, una, header
    from vorgang left join envelope on envelope.id = vorgang.envelope
   where vorgang.id = any($1::bigint[])`);

const COUNT_HELD = prepared(`select count(*) from vorgang where status = 'HELD' and retracted is null`);

/** The matching journal IDs, newest first. The best index depends on the conditions, so each search is planned anew. */
export async function findVorgangIds(database: Database, query: VorgangQuery): Promise<number[]> {
  const search = database.dataSource.createQueryBuilder(VorgangRow, 'vorgang').select('vorgang.id', 'id');
  const parties = query.party === undefined ? undefined : membersOf(query.party);
  if (parties) search.andWhere('(vorgang.sender in (:...parties) or vorgang.recipient in (:...parties))', { parties });
  if (query.direction)
    search.andWhere(`vorgang.${query.direction === 'SENT' ? 'sender' : 'recipient'} in (:...parties)`);
  if (query.lokationId !== undefined) {
    search.innerJoin(LinkRow, 'link', 'link.vorgang = vorgang.id and link.key = :lokationId');
    search.andWhere(':lokationId = any(vorgang.lokationen)');
  }
  for (const column of ['status', 'sender', 'recipient', 'vorgangsnummer', 'pid', 'changeSet'] as const) {
    if (query[column] !== undefined) search.andWhere(`vorgang.${column} = :${column}`);
  }
  if (query.retracted !== undefined) search.andWhere(`vorgang.retracted is ${query.retracted ? 'not null' : 'null'}`);
  // Always true, but it lets the planner combine the two partial indexes on the number.
  if (query.vorgangsnummer !== undefined) {
    search.andWhere(`(vorgang.status = 'REJECTED' or vorgang.status <> 'REJECTED')`);
  }
  if (query.knownAt !== undefined) search.andWhere('vorgang.known <= :knownAt');
  if (query.before !== undefined) search.andWhere('vorgang.id < :before');
  const [text, values] = search.orderBy('id', 'DESC').limit(query.limit).setParameters(query).getQueryAndParameters();
  return (await database.query<{ id: number }>(text, values)).map(({ id }) => id);
}

export async function findVorgangHeaders(sql: Sql, ids: readonly number[]): Promise<VorgangHeader[]> {
  return inOrder(ids, await sql.query<VorgangHeader>(FIND_HEADERS, [ids]));
}

export async function findVorgangSources(sql: Sql, ids: readonly number[]): Promise<SourceRow[]> {
  return inOrder(ids, await sql.query<SourceRow & { id: number }>(FIND_SOURCES, [ids]));
}

export async function countHeld(sql: Sql): Promise<number> {
  return (await sql.query<{ count: number }>(COUNT_HELD))[0]!.count;
}

/** The journal loses no entry, so every ID has its row. */
function inOrder<Row extends { id: number }>(ids: readonly number[], rows: readonly Row[]): Row[] {
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.map((id) => byId.get(id)!);
}
