import type { Period } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import type { Objekttyp } from '../../katalog/market.js';
import { prepared, type Sql } from '../sql.js';
import type { TermField } from '../terms.js';

export interface Term {
  field: TermField;
  /** The search key, shortened by `termValue`. */
  value: string;
}

export interface CandidateQuery {
  objekttypen: readonly Objekttyp[];
  period: Period;
  /** The reader, whose objects are passed over where it has lost them by today. */
  reader: MpId;
  /** The index entries to walk along: the rarest of the conditions. */
  along: { party: MpId } | Term;
  /** Parties that must each have held a role on the object. There is at least one, beside `along` or in it. */
  parties: readonly MpId[];
  terms: readonly Term[];
  /** Only IDs above this one. */
  after: string;
  limit: number;
}

/** True where `candidate` meets all parties ($6) and all terms ($7, $8). $9 is the reader. */
const MEETS_THE_REST = `
  not exists (select from unnest($6::text[]) as wanted(party)
               where (select true from access
                       where party = wanted.party and objekttyp = any($1::text[]) and object = candidate.object
                         and valid_from < $3 and valid_until > $2 and (party <> $9 or held_until > $2) limit 1) is null)
  and not exists (select from unnest($7::text[], $8::text[]) as wanted(field, value)
                   where (select true from term
                           where field = wanted.field and value = wanted.value and object = candidate.object) is null)`;

const ALONG_PARTY = prepared(`
  select distinct found.object
    from unnest($1::text[]) as wanted_type(name),
         lateral (select object from access candidate
                   where party = $10 and objekttyp = wanted_type.name and object > $4
                     and valid_from < $3 and valid_until > $2 and (party <> $9 or held_until > $2) and ${MEETS_THE_REST}
                   order by object limit $5) found
   order by found.object limit $5`);

const ALONG_TERM = prepared(`
  select object from term candidate
   where field = $10 and value = $11 and object > $4 and ${MEETS_THE_REST}
   order by object limit $5`);

/** The IDs that may match, in order. The indexes never shrink, so each must be verified in the reader's view. */
export async function findCandidates(sql: Sql, query: CandidateQuery): Promise<string[]> {
  const { objekttypen, period, reader, along, parties, terms, after, limit } = query;
  const fields = terms.map(({ field }) => field);
  const values = terms.map(({ value }) => value);
  const common = [objekttypen, period.from, period.until, after, limit, parties, fields, values, reader];
  const rows = await ('party' in along
    ? sql.query<{ object: string }>(ALONG_PARTY, [...common, along.party])
    : sql.query<{ object: string }>(ALONG_TERM, [...common, along.field, along.value]));
  return rows.map(({ object }) => object);
}

const BY_FREE_TEXT = prepared(
  'select object from search where keys @@ (select $1::tsquery) and objekttyp = any($2::text[]) limit $3',
);

export interface FreeTextQuery extends Pick<CandidateQuery, 'objekttypen' | 'limit'> {
  /** An object must have a key of each clause, or else the key `orElse`. No key holds a quote or a backslash. */
  clauses: readonly (readonly string[])[];
  orElse: string;
}

/** The IDs that may match by the index of the free-text search, in no order. */
export async function findByFreeText(
  sql: Sql,
  { objekttypen, clauses, orElse, limit }: FreeTextQuery,
): Promise<string[]> {
  const all = clauses.map((keys) => `(${keys.map((key) => `'${key}'`).join(' | ')})`).join(' & ');
  const rows = await sql.query<{ object: string }>(BY_FREE_TEXT, [`${all} | '${orElse}'`, objekttypen, limit]);
  return rows.map(({ object }) => object);
}
