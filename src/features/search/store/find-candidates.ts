import type { Instant } from '../../../domain/period.js';
import { TAG } from '../../../domain/search-keys.js';
import { OPERATOR, type Reader } from '../../../domain/reader.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { prepared, type Sql } from '../../../store/sql.js';
import { ANY_KEY, partyKey } from '../../../store/write/search-index.js';

export interface Candidate {
  objekttyp: Objekttyp | '';
  object: string;
}

/** The candidates behind `after`, by type and then by ID. */
export interface Scan {
  /** The parties of which one must hold a role, or the operator. */
  readers: readonly Reader[];
  objekttypen: readonly Objekttyp[];
  at: Instant;
  after: Candidate;
  limit: number;
}

export interface WantedKey {
  key: string;
  prefix: boolean;
}

/** An object must have a key of each clause, or else one of `orElse`. */
export interface WantedKeys {
  clauses: readonly (readonly WantedKey[])[];
  orElse: readonly WantedKey[];
}

const HELD = 'valid_from <= $3 and valid_until > $3 and held_until > $3';

const BY_ID = prepared(`
  select distinct found.* from unnest($1::text[]) reader (id), unnest($2::text[]) wanted (name),
         lateral (select objekttyp, object from access
                   where party = reader.id and ${HELD} and objekttyp = wanted.name and object >= $7 and object < $7 || '~'
                     and objekttyp >= $4 and object > case when wanted.name = $4 then $5 else '' end
                   order by object limit $6) found
   order by objekttyp, object limit $6`);

// The index answers $7. The function, which no index serves, checks $8 on the rows that it gives.
const BY_KEYS = prepared(`
  select objekttyp, object
    from (select objekttyp, object from search
           where keys @@ (select $7::tsquery) and ts_match_vq(keys, $8::tsquery)
             and objekttyp = any($2::text[]) and (objekttyp, object) > ($4, $5)
           order by objekttyp, object offset 0) found
   where (select true from access
           where party = any($1::text[]) and ${HELD} and objekttyp = found.objekttyp and object = found.object limit 1)
   limit $6`);

/** A shorter prefix makes the index collect much of the table. */
const MIN_INDEXED_PREFIX = 3;

export function findByIdStart(sql: Sql, scan: Scan, start: string): Promise<Candidate[]> {
  return sql.query(BY_ID, [...valuesOf(scan), start]);
}

export function findByKeys(sql: Sql, scan: Scan, { clauses, orElse }: WantedKeys): Promise<Candidate[]> {
  const narrow = clauses.filter((clause) => !clause.some(isBroad));
  const parties = scan.readers.map((reader) => ({ key: partyKey(reader), prefix: false }));
  const party = scan.readers.includes(OPERATOR) ? '' : `${anyOf(parties)} & `;
  const alternative = orElse.length > 0 ? ` | ${anyOf(orElse)}` : '';
  const queryOf = (all: WantedKeys['clauses']): string =>
    `${party}(${all.map(anyOf).join(' & ')}${alternative}) | '${ANY_KEY}'`;
  return sql.query(BY_KEYS, [...valuesOf(scan), queryOf(narrow.length > 0 ? narrow : clauses), queryOf(clauses)]);
}

function isBroad({ key, prefix }: WantedKey): boolean {
  return prefix && key.replace(TAG.partOfStrasse, '').length < MIN_INDEXED_PREFIX;
}

/** A key holds no quote and no backslash. */
function anyOf(keys: readonly WantedKey[]): string {
  return `(${[...new Set(keys.map(({ key, prefix }) => `'${key}'${prefix ? ':*' : ''}`))].join(' | ')})`;
}

function valuesOf({ readers, objekttypen, at, after, limit }: Scan): unknown[] {
  return [readers, objekttypen, at, after.objekttyp, after.object, limit];
}
