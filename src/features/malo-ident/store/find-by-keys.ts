import type { MpId } from '../../../domain/statement.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { ANY_KEY, partyKey } from '../../../store/write/search-index.js';

export const PAGE = 200;

const BY_KEYS = prepared(`
  select object from search where keys @@ (select $1::tsquery) and objekttyp = $2 and object > $3
   order by object || '' limit ${PAGE}`);

/** The objects that have ever had all these keys and this party. Unlike a search, it also finds those that an NB has handed over. */
export async function findByKeys(
  sql: Sql,
  party: MpId,
  objekttyp: Objekttyp,
  keys: readonly string[],
  after: string,
): Promise<string[]> {
  // A key holds no quote and no backslash.
  const query = `${[partyKey(party), ...keys].map((key) => `'${key}'`).join(' & ')} | '${ANY_KEY}'`;
  return (await sql.query<{ object: string }>(BY_KEYS, [query, objekttyp, after])).map(({ object }) => object);
}
