import { prepared, type Sql } from '../../../store/sql.js';
import type { OutboxRow } from './entities.js';

/** An interchange without its bytes. */
export type InterchangeHeader = Omit<OutboxRow, 'content'> & { size: number };

/** The conditions on an interchange's Vorgänge. One and the same Vorgang must meet both. */
export interface VorgangQuery {
  lokationId?: string;
  pruefidentifikator?: string;
}

export interface InterchangeQuery extends VorgangQuery {
  reference?: string;
  sender?: string;
  recipient?: string;
  type?: string;
  acknowledged?: boolean;
  from?: number;
  until?: number;
  /** The page begins after this reference. */
  after?: string;
  limit: number;
}

const COLUMNS = `
  reference, type, sender, recipient, created_at as "createdAt", first_vorgang as "firstVorgang",
  last_vorgang as "lastVorgang", filed_at as "filedAt", filed_in as "filedIn", acknowledged_at as "acknowledgedAt",
  problems, length(content) as size`;

const isAbout = (key: string): string => `exists(select from link where key = ${key} and link.vorgang = vorgang.id)`;

// This query is not prepared. With its values known, PostgreSQL drops the unused conditions and finds the index of the
// open interchanges.
const FIND = `
  select ${COLUMNS} from outbox
   where ($1::text is null or reference = $1) and ($2::text is null or sender = $2)
     and ($3::text is null or recipient = $3) and ($4::text is null or type = $4)
     and ($5::boolean is null or $5 and acknowledged_at is not null or not $5 and acknowledged_at is null)
     and ($6::text is null or reference = any(array(
           select holder.reference
             from link, lateral (select * from outbox where last_vorgang >= vorgang order by last_vorgang limit 1) holder
            where key = $6 and holder.first_vorgang <= vorgang)))
     and ($9::text is null or exists(
           select from vorgang
            where id between first_vorgang and last_vorgang and pid = $9 and ($6::text is null or ${isAbout('$6')})))
     and ($10::bigint is null or created_at >= $10) and ($11::bigint is null or created_at < $11)
     and reference > $7
   order by reference limit $8`;

const FIND_VORGAENGE = `
  select id from vorgang
   where id between $1 and $2 and ($3::text is null or pid = $3) and ($4::text is null or ${isAbout('$4')})
   order by id limit $5`;

const FIND_CONTENT = prepared('select content from outbox where reference = $1');

const LOCK_UNFILED = prepared(`
  select ${COLUMNS}, content from outbox where acknowledged_at is null and filed_at is null
     and (select outbox_dir from own_party where id = outbox.sender) is not distinct from $2
   order by reference limit $1 for update skip locked`);

const FIND_SOME = prepared(`select ${COLUMNS} from outbox where reference = any($1::text[]) order by reference`);

/** The interchanges that match, oldest first. */
export function findInterchanges(sql: Sql, query: InterchangeQuery): Promise<InterchangeHeader[]> {
  const { reference, sender, recipient, type, acknowledged, lokationId, after = '', limit } = query;
  const { pruefidentifikator: pid, from, until } = query;
  return sql.query(FIND, [
    reference,
    sender,
    recipient,
    type,
    acknowledged,
    lokationId,
    after,
    limit,
    pid,
    from,
    until,
  ]);
}

/** The journal IDs of an interchange's first Vorgänge that match. */
export async function findVorgaengeIn(
  sql: Sql,
  { firstVorgang, lastVorgang }: InterchangeHeader,
  { pruefidentifikator, lokationId }: VorgangQuery,
  limit: number,
): Promise<number[]> {
  const rows = await sql.query<{ id: number }>(FIND_VORGAENGE, [
    firstVorgang,
    lastVorgang,
    pruefidentifikator,
    lokationId,
    limit,
  ]);
  return rows.map(({ id }) => id);
}

export function findByReference(sql: Sql, references: readonly string[]): Promise<InterchangeHeader[]> {
  return sql.query(FIND_SOME, [references]);
}

/** Gives the bytes of an interchange, which must exist. */
export async function findContent(sql: Sql, reference: string): Promise<Buffer> {
  return (await sql.query<{ content: Buffer }>(FIND_CONTENT, [reference]))[0]!.content;
}

/** Locks the interchanges that belong into an outbox directory, and that no other process is putting there. */
export function lockUnfiled(
  sql: Sql,
  filedIn: string | null,
  limit: number,
): Promise<(InterchangeHeader & { content: Buffer })[]> {
  return sql.query(LOCK_UNFILED, [limit, filedIn]);
}
