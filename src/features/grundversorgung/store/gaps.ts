import { FOREVER, type Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { prepared, type Sql } from '../../../store/sql.js';
import type { VorgangNumber } from '../../../store/write/find-numbers.js';
import type { ListedGap, Naming, Progress } from './gap.js';

export interface GapQuery {
  netzbetreiber?: MpId;
  lokationId?: string;
  status?: Progress['status'];
  endsAfter: Instant;
  after: readonly [from: Instant, lokationId: string];
  limit: number;
}

const CLEAR = prepared('delete from gap where object = any($1::text[])');
const INSERT = prepared('insert into gap select * from json_populate_recordset(null::gap, $1)');

// Not prepared, so that each call is planned for the filters that it has.
const PAGE = `
  select object as "lokationId", valid_from as "from", valid_until as until, netzbetreiber, status, details from gap
   where ($1::text is null or netzbetreiber = $1) and ($2::text is null or object = $2) and ($3::text is null or status = $3)
     and (valid_until is null or valid_until > $4) and (valid_from, object) > ($5, $6)
   order by valid_from, object limit $7`;

const NAMINGS = prepared('select * from grundversorger where netzbetreiber = any($1::text[])');

const REFUSED = prepared(`
  select from antwort where sender = $1 and vorgangsnummer = $2 and answerer = $3 and rejects limit 1`);

const RETRACTED = prepared(`
  select from vorgang
   where id = any(array(select vorgang from link where key = $1)) and pid in ('55013', '55014', '55015')
     and $2 in (sender, recipient) and retracted is not null and nachrichtendatum >= $3 limit 1`);

const USED = prepared(`
  select from vorgang where sender = $1 and vorgangsnummer = $2 and status <> 'REJECTED'
   union all
  select from vorgang where sender = $1 and vorgangsnummer = $2 and status = 'REJECTED'`);

/** `gaps` is all that these MaLos have. */
export async function replaceGaps(sql: Sql, objects: readonly string[], gaps: readonly ListedGap[]): Promise<void> {
  const rows = gaps.map(({ lokationId, from, until, netzbetreiber, status, ...details }) => {
    const period = { valid_from: from, valid_until: until === FOREVER ? null : until };
    return { object: lokationId, ...period, netzbetreiber, status, details };
  });
  await sql.query(CLEAR, [objects]);
  if (rows.length > 0) await sql.query(INSERT, [JSON.stringify(rows)]);
}

export async function findGaps(sql: Sql, query: GapQuery): Promise<ListedGap[]> {
  const { netzbetreiber = null, lokationId = null, status = null, endsAfter, after, limit } = query;
  const values = [netzbetreiber, lokationId, status, endsAfter, ...after, limit];
  const rows = await sql.query<ListedGap & { details: object }>(PAGE, values);
  return rows.map(({ details, ...gap }) => ({ ...gap, ...details, until: gap.until ?? FOREVER }));
}

export function findNamings(sql: Sql, netzbetreiber: readonly MpId[]): Promise<Naming[]> {
  return sql.query(NAMINGS, [netzbetreiber]);
}

export async function wasRefused(sql: Sql, sent: VorgangNumber & { recipient: MpId }): Promise<boolean> {
  return (await sql.query(REFUSED, [sent.sender, sent.vorgangsnummer, sent.recipient])).length > 0;
}

/** Whether a 55013 of the NB's about a MaLo, or an answer to one, is dated from `since` on and retracted. */
export async function wasRetracted(sql: Sql, id: string, netzbetreiber: MpId, since: Instant): Promise<boolean> {
  return (await sql.query(RETRACTED, [id, netzbetreiber, since])).length > 0;
}

/** Whether the journal has a Vorgang of this number, be it rejected or retracted. */
export async function isUsed(sql: Sql, { sender, vorgangsnummer }: VorgangNumber): Promise<boolean> {
  return (await sql.query(USED, [sender, vorgangsnummer])).length > 0;
}
