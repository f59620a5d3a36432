import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import type { VorgangStatus } from '../entities/vorgang.js';
import { prepared, type Sql } from '../sql.js';

/** A Vorgang that counts or may come to count, with who has brought it into the hub. */
export interface Authored {
  /** The wanted keys that lead to this Vorgang. */
  keys: string[];
  lokationen: string[];
  sender: MpId;
  recipient: MpId | null;
  byOperator: boolean;
  status: VorgangStatus;
  /** The party that submitted the Vorgang, by its change set. Null for the operator, or where there is no set. */
  actor: string | null;
}

const AUTHORS = prepared(`
  select found.keys, lokationen, sender, recipient, status, by_operator as "byOperator",
         (select party from change_set where id = own.change_set) as actor
    from (select vorgang, array_agg(key) as keys
            from unnest($1::text[]) wanted (name), lateral (select * from link where key = name offset 0) linked
           group by vorgang) found,
         lateral (select * from vorgang where id = found.vorgang offset 0) own
   where status <> 'REJECTED' and retracted is null`);

const HOLDERS = prepared(`
  with valid as (select * from token where marktpartner is not null and revoked_at is null and coalesce(expires_at > $1, true))
  select marktpartner from valid
  union select jsonb_array_elements(further) ->> 'marktpartnerId' from valid
  union select marktpartner from signed_in`);

const GRANTED = prepared(`select from token where 'INGEST_RECEIVED' = any(scopes) limit 1`);

/** Whether a token of the hub has ever had INGEST_RECEIVED. */
export async function wasVouchingGranted(sql: Sql): Promise<boolean> {
  return (await sql.query(GRANTED)).length > 0;
}

export function findAuthors(sql: Sql, keys: readonly string[]): Promise<Authored[]> {
  return sql.query(AUTHORS, [keys]);
}

/** The parties that have a valid token, or have ever come with a JWT. */
export async function findTokenHolders(sql: Sql, now: Instant): Promise<MpId[]> {
  return (await sql.query<{ marktpartner: MpId }>(HOLDERS, [now])).map(({ marktpartner }) => marktpartner);
}
