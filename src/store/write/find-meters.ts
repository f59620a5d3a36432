import { prepared, type Sql } from '../sql.js';
import { termValue } from '../terms.js';
import { textArray } from '../text-array.js';

/** A Gerätenummer as `searchKey` gives it, and a party whose objects are searched for it. */
export interface MeterQuestion {
  key: string;
  party: string;
}

/** The most MeLos for one Gerätenummer. A placeholder such as "0" may stand on thousands, and a few tell as much. */
export const MAX_METER_CANDIDATES = 10;

const FIND = prepared(`
  select distinct wanted.key, found.object
    from unnest($1::text[], $2::text[], $3::text[]) wanted (key, value, party),
         lateral (select object from term
                   where field = 'geraetenummer' and value = wanted.value
                     and (select true from access
                           where party = wanted.party and objekttyp = 'MESSLOKATION' and object = term.object)
                   limit ${MAX_METER_CANDIDATES}) found`);

/** The MeLos that have ever had such a Zähler, among those that the party has ever seen. */
export function findMeterCandidates(
  sql: Sql,
  questions: readonly MeterQuestion[],
): Promise<{ key: string; object: string }[]> {
  return sql.query(FIND, [
    textArray(questions.map(({ key }) => key)),
    textArray(questions.map(({ key }) => termValue(key))),
    textArray(questions.map(({ party }) => party)),
  ]);
}
