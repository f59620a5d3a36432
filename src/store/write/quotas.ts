import type { QuotaRow } from '../entities/quota.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

const FIND = prepared(`
  select coalesce(vorgaenge, 0) as vorgaenge, coalesce(bytes, 0) as bytes
    from unnest($1::text[]) with ordinality wanted (account, place)
    left join lateral (select * from quota where account = wanted.account and day = $2 limit 1) spent on true
   order by place`);

const SAVE = prepared(`
  insert into quota (account, day, vorgaenge, bytes)
  select * from unnest($1::text[], $2::integer[], $3::bigint[], $4::bigint[])
      on conflict (account) do update set day = excluded.day, vorgaenge = excluded.vorgaenge, bytes = excluded.bytes`);

/** What each of these accounts has spent on a day, in their order. */
export async function findQuotas(sql: Sql, accounts: readonly string[], day: number): Promise<QuotaRow[]> {
  const spent = await sql.query<Pick<QuotaRow, 'vorgaenge' | 'bytes'>>(FIND, [textArray(accounts), day]);
  return spent.map((row, at) => ({ account: accounts[at]!, day, ...row }));
}

export async function saveQuotas(sql: Sql, quotas: readonly QuotaRow[]): Promise<void> {
  await sql.query(SAVE, [
    textArray(quotas.map((q) => q.account)),
    quotas.map((q) => q.day),
    quotas.map((q) => q.vorgaenge),
    quotas.map((q) => q.bytes),
  ]);
}
