import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { ALL_KINDS, OPEN, type Cause, type Findings, type RequestKind, type RequestStatus } from './request.js';
import type { RequestRow } from './entities.js';

export interface StoredRequest extends Omit<RequestRow, 'lookAt'> {
  kind: RequestKind;
  status: RequestStatus;
  cause: Cause | null;
  findings: Findings | null;
}

export type NewRequest = Omit<StoredRequest, 'cause' | 'findings' | 'reopened' | 'turn'>;

export interface RequestQuery {
  recipients: readonly MpId[];
  statuses: readonly RequestStatus[];
  kinds: readonly RequestKind[];
  after: readonly [due: Instant, vorgang: number];
  dueBefore: Instant;
  lokationId?: string;
  limit: number;
}

const INSERT = prepared(`
  insert into request (vorgang, recipient, sender, vorgangsnummer, kind, object, due, status, reopened, look_at, turn)
  select vorgang, recipient, sender, vorgangsnummer, kind, object, due, status, false, case when status = 'NEW' then 0 end, 0
    from json_populate_recordset(null::request, $1) order by vorgang
      on conflict do nothing`);

const BY_RECIPIENT = `
  unnest($1::text[]) own (recipient), unnest($2::text[]) wanted (status), unnest($3::text[]) asked (kind),
  lateral (select * from request
            where recipient = own.recipient and status = wanted.status and kind = asked.kind`;

const PAGE = prepared(`
  select found.* from ${BY_RECIPIENT} and (due, vorgang) > ($4, $5) and due < $6 order by due, vorgang limit $7) found
   order by due, vorgang limit $7`);

const PAGE_OF_OBJECT = prepared(`
  select * from request
   where vorgang = any(array(select vorgang from link where key = $8))
     and recipient || '' = any($1::text[]) and status = any($2::text[]) and kind = any($3::text[])
     and (due, vorgang) > ($4, $5) and due < $6
   order by due, vorgang limit $7`);

const COUNT = prepared(`select count(*) as count from ${BY_RECIPIENT} and due < $4) found`);
const FIND = prepared('select * from request where vorgang = $1');

export async function insertRequests(sql: Sql, requests: readonly NewRequest[]): Promise<void> {
  if (requests.length > 0) await sql.query(INSERT, [JSON.stringify(requests)]);
}

/** A page of requests, the soonest Frist first. */
export function findRequests(sql: Sql, query: RequestQuery): Promise<StoredRequest[]> {
  const { recipients, statuses, kinds, after, dueBefore, lokationId, limit } = query;
  const values = [recipients, statuses, kinds, ...after, dueBefore, limit];
  return lokationId === undefined ? sql.query(PAGE, values) : sql.query(PAGE_OF_OBJECT, [...values, lokationId]);
}

export async function findRequest(sql: Sql, vorgang: number): Promise<StoredRequest | undefined> {
  return (await sql.query<StoredRequest>(FIND, [vorgang]))[0];
}

export async function countRequests(
  sql: Sql,
  recipients: readonly MpId[],
  { statuses = OPEN, dueBefore = Number.MAX_SAFE_INTEGER }: Partial<Pick<RequestQuery, 'statuses' | 'dueBefore'>>,
): Promise<number> {
  return (await sql.query<{ count: number }>(COUNT, [recipients, statuses, ALL_KINDS, dueBefore]))[0]!.count;
}
