import { FOREVER, type Period } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import type { Typ } from '../../katalog/market.js';
import { OPERATOR } from '../../domain/view.js';
import type { AccessRow } from '../entities/access.js';
import type { SearchRow } from '../entities/search.js';
import type { TermRow } from '../entities/term.js';
import { prepared, type Sql } from '../sql.js';
import { newTermsOf } from '../terms.js';
import { textArray } from '../text-array.js';
import { findUnsearchable, mergeSearchRows, searchRowOf } from './search-index.js';

/** Rows for the indexes by which reads find objects. None ever shrinks, so they serve every `knownAt`. */
export interface Candidates {
  access: AccessRow[];
  terms: TermRow[];
  search: SearchRow[];
}

export const noCandidates = (): Candidates => ({ access: [], terms: [], search: [] });

const ACCESS = `unnest($1::text[], $2::text[], $3::text[], $4::float8[], $5::float8[], $9::float8[])
                new (party, objekttyp, object, valid_from, valid_until, held_until)`;
const TERMS = 'unnest($6::text[], $7::text[], $8::text[]) new (field, value, object)';

const MERGE = prepared(`
  with terms as (insert into term (field, value, object) select * from ${TERMS} on conflict do nothing)
  insert into access (party, objekttyp, object, valid_from, valid_until, held_until) select * from ${ACCESS}
      on conflict (party, objekttyp, object) do update
     set valid_from = least(access.valid_from, excluded.valid_from),
         valid_until = greatest(access.valid_until, excluded.valid_until),
         held_until = excluded.held_until
   where excluded.valid_from < access.valid_from or excluded.valid_until > access.valid_until
      or excluded.held_until <> access.held_until`);

const FIND_MISSING = prepared(`
  select object from ${ACCESS}
   where (select valid_from <= new.valid_from and valid_until >= new.valid_until and held_until >= new.held_until
            from access
           where party = new.party and objekttyp = new.objekttyp and object = new.object) is not true
  union
  select object from ${TERMS}
   where (select true from term where field = new.field and value = new.value and object = new.object) is null`);

/** Adds the index rows that the state `after` needs, but for those that `before` has brought already. */
export function addCandidates(candidates: Candidates, after: ObjectState<Typ>, before?: ObjectState<Typ>): void {
  const { access, terms, search } = candidates;
  const { id: object, objekttyp } = after;
  const indexed = before?.objekttyp === objekttyp ? before : undefined;
  const oldHulls = indexed && hullsOf(indexed);
  const hulls = hullsOf(after);
  for (const [party, { from, until }] of hulls) {
    const old = oldHulls?.get(party);
    if (old && old.from <= from && until === old.until) continue;
    access.push({ party, objekttyp, object, validFrom: from, validUntil: until, heldUntil: until });
  }
  for (const [party, { from, until }] of oldHulls ?? []) {
    // The operator still reads an object of which nothing is left, as it was known before.
    if (hulls.has(party) || party === OPERATOR) continue;
    access.push({ party, objekttyp, object, validFrom: from, validUntil: until, heldUntil: -FOREVER });
  }
  for (const [field, value] of newTermsOf(after, indexed)) terms.push({ field, value, object });
  const searchRow = searchRowOf(after, indexed);
  if (searchRow) search.push(searchRow);
}

export async function mergeCandidates(sql: Sql, candidates: Candidates): Promise<void> {
  const { access, terms, search } = candidates;
  await Promise.all([
    access.length + terms.length > 0 && sql.query(MERGE, columnsOf(candidates)),
    mergeSearchRows(sql, search),
  ]);
}

/** The objects for which a row is missing or too narrow. */
export async function findUnindexed(sql: Sql, candidates: Candidates): Promise<string[]> {
  const rows = await sql.query<{ object: string }>(FIND_MISSING, columnsOf(candidates));
  return [...rows.map(({ object }) => object), ...(await findUnsearchable(sql, candidates.search))];
}

function hullsOf({ since, grants }: ObjectState<Typ>): Map<string, Period> {
  const hulls = new Map<string, Period>();
  if (since < FOREVER) hulls.set(OPERATOR, { from: since, until: FOREVER });
  for (const party in grants) {
    const hull = { from: FOREVER, until: -FOREVER };
    for (const { from, until } of grants[party]!) {
      hull.from = Math.min(hull.from, from);
      hull.until = Math.max(hull.until, until);
    }
    if (hull.from < hull.until) hulls.set(party, hull);
  }
  return hulls;
}

function columnsOf({ access, terms }: Candidates): unknown[] {
  return [
    textArray(access.map((a) => a.party)),
    textArray(access.map((a) => a.objekttyp)),
    textArray(access.map((a) => a.object)),
    access.map((a) => a.validFrom),
    access.map((a) => a.validUntil),
    textArray(terms.map((t) => t.field)),
    textArray(terms.map((t) => t.value)),
    textArray(terms.map((t) => t.object)),
    access.map((a) => a.heldUntil),
  ];
}
