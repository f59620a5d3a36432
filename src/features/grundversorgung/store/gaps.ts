import { FOREVER, type Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import type { ListedGap, Naming, Progress } from './gap.js';

export interface GapQuery {
  netzbetreiber?: MpId;
  /** Unless it is empty, only these NBs count, and those that have named a Grundversorger. */
  own: readonly MpId[];
  lokationId?: string;
  status?: Progress['status'];
  /** A gap that has ended by then is left out, unless its NB has named a Grundversorger. */
  now: Instant;
  after: readonly [from: Instant, lokationId: string];
  limit: number;
}

const CLEAR = prepared('delete from gap where object = any($1::text[])');
const INSERT = prepared('insert into gap select * from json_populate_recordset(null::gap, $1)');

// Not prepared, so that each call is planned for the filters that it has.
const PAGE = `
  select object as "lokationId", valid_from as "from", valid_until as until, netzbetreiber, status, details from gap
   where ($1::text is null or netzbetreiber = $1) and ($2::text is null or object = $2) and ($3::text is null or status = $3)
     and (valid_until is null or valid_until > $4 or netzbetreiber in (select netzbetreiber from grundversorger))
     and (cardinality($8::text[]) = 0 or netzbetreiber = any($8) or netzbetreiber in (select netzbetreiber from grundversorger))
     and (valid_from, object) > ($5, $6)
   order by valid_from, object limit $7`;

const NAMINGS = prepared('select * from grundversorger where netzbetreiber = any($1::text[])');

const REFUSED = prepared(`
  select from antwort where sender = $1 and vorgangsnummer = $2 and answerer = $3 and rejects limit 1`);

// An answer may name no MaLo, and is found through its 55013.
const RETRACTED = prepared(`
  select max(greatest(sent.retracted,
                      (select max(reply.retracted) from link join vorgang reply on reply.id = link.vorgang
                        where link.key = 'refers:' || sent.sender || ':' || sent.vorgangsnummer
                          and reply.sender = sent.recipient and reply.pid in ('55014', '55015')))) as retracted
    from vorgang sent
   where sent.id = any(array(select vorgang from link where key = $1))
     and sent.pid = '55013' and sent.sender = $2 and sent.nachrichtendatum >= $3`);

const USED = prepared(`
  select from vorgang where sender = $1 and vorgangsnummer = $2 and status <> 'REJECTED'
   union all
  select from vorgang where sender = $1 and vorgangsnummer = $2 and status = 'REJECTED'`);

const OWN = prepared(`select from vorgang where id = $1 and origin = 'HUB'`);

/** Replaces all stored gaps of these MaLos. */
export async function replaceGaps(sql: Sql, objects: readonly string[], gaps: readonly ListedGap[]): Promise<void> {
  const rows = gaps.map(({ lokationId, from, until, netzbetreiber, status, ...details }) => {
    const period = { valid_from: from, valid_until: until === FOREVER ? null : until };
    return { object: lokationId, ...period, netzbetreiber, status, details };
  });
  await sql.query(CLEAR, [objects]);
  if (rows.length > 0) await sql.query(INSERT, [JSON.stringify(rows)]);
}

export async function findGaps(sql: Sql, query: GapQuery): Promise<ListedGap[]> {
  const { netzbetreiber = null, lokationId = null, status = null, now, after, limit, own } = query;
  const values = [netzbetreiber, lokationId, status, now, ...after, limit, own];
  const rows = await sql.query<ListedGap & { details: object }>(PAGE, values);
  return rows.map(({ details, ...gap }) => ({ ...gap, ...details, until: gap.until ?? FOREVER }));
}

export function findNamings(sql: Sql, netzbetreiber: readonly MpId[]): Promise<Naming[]> {
  return sql.query(NAMINGS, [netzbetreiber]);
}

export async function wasRefused(sql: Sql, sent: VorgangNumber & { recipient: MpId }): Promise<boolean> {
  return (await sql.query(REFUSED, [sent.sender, sent.vorgangsnummer, sent.recipient])).length > 0;
}

/** When a 55013 of the NB's about a MaLo, dated from `since` on, or an answer to one was last retracted. */
export async function findRetraction(
  sql: Sql,
  id: string,
  netzbetreiber: MpId,
  since: Instant,
): Promise<Instant | null> {
  return (await sql.query<{ retracted: Instant | null }>(RETRACTED, [id, netzbetreiber, since]))[0]!.retracted;
}

/** Whether the journal has a Vorgang of this number, be it rejected or retracted. */
export async function isUsed(sql: Sql, { sender, vorgangsnummer }: VorgangNumber): Promise<boolean> {
  return (await sql.query(USED, [sender, vorgangsnummer])).length > 0;
}

export async function isWrittenByHub(sql: Sql, journalId: number): Promise<boolean> {
  return (await sql.query(OWN, [journalId])).length > 0;
}
