import { sameValue } from '../../domain/equal.js';
import { flatMap, groupBy } from '../../domain/groups.js';
import { lensOf } from '../../domain/rights.js';
import { idKey, keysOf, SEARCHED } from '../../domain/search-keys.js';
import { entriesOf, type ObjectState } from '../../domain/state.js';
import type { MpId } from '../../domain/statement.js';
import { isObjekttyp, type Objekttyp, type Typ } from '../../katalog/market.js';
import type { SearchRow } from '../entities/search.js';
import { prepared, type Sql } from '../sql.js';
import { textArray } from '../text-array.js';

/** The key of a party that may read some searched Stammdatum of the object at some time. */
export const partyKey = (party: MpId): string => `@${party}`;

/** The one key of an object that has had too many for a `tsvector`, which holds 1 MB. It is a candidate of every search. */
export const ANY_KEY = '*';
const MAX_KEYS = 2_000;

// The keys are ours, so neither PostgreSQL's parser nor its locale has a say.
const NEW = `(select object, objekttyp, array_to_tsvector(string_to_array(keys, ' ')) as keys
                from unnest($1::text[], $2::text[], $3::text[]) given (object, objekttyp, keys)) new`;

const MERGE = prepared(`
  insert into search (object, objekttyp, keys) select * from ${NEW}
      on conflict (object) do update
     set objekttyp = excluded.objekttyp,
         keys = case when length(search.keys) > ${MAX_KEYS} then '${ANY_KEY}' else search.keys || excluded.keys end
   where search.objekttyp <> excluded.objekttyp or length(search.keys || excluded.keys) > length(search.keys)`);

const FIND_MISSING = prepared(`
  select object from ${NEW}
   where (select length(keys || new.keys) = length(keys) or ts_match_vq(keys, '${ANY_KEY}')
            from search where object = new.object) is not true`);

/** The keys that `after` needs, but for those that `before` has brought already. An object without a searched value needs none. */
export function searchRowOf(after: ObjectState<Typ>, before?: ObjectState<Typ>): SearchRow | undefined {
  const { id: object, objekttyp } = after;
  if (!isObjekttyp(objekttyp)) return undefined;
  const searched = SEARCHED[objekttyp].filter(({ path }) => entriesOf(after, path).length > 0);
  if (searched.length === 0) return undefined;
  const keys = flatMap(searched, (stammdatum) => {
    const old = before ? entriesOf(before, stammdatum.path) : [];
    return flatMap(entriesOf(after, stammdatum.path), (entry) =>
      old.some((other) => sameValue(entry, other)) ? [] : keysOf(stammdatum, entry.value),
    );
  });
  const readers = readersOf(objekttyp, after);
  if (before && keys.length === 0) {
    const oldReaders = new Set(readersOf(objekttyp, before));
    if (readers.every((party) => oldReaders.has(party))) return undefined;
  }
  return { object, objekttyp, keys: keyList([idKey(object), ...readers.map(partyKey), ...keys]) };
}

/** Adds the keys of these rows to those that their objects have. */
export async function mergeSearchRows(sql: Sql, rows: readonly SearchRow[]): Promise<void> {
  if (rows.length > 0) await sql.query(MERGE, columnsOf(rows));
}

/** Adds the keys of any states, of which several may be of one object. */
export function indexStates(sql: Sql, states: readonly ObjectState<Typ>[]): Promise<void> {
  const rows = states.flatMap((state) => searchRowOf(state) ?? []);
  const joined = [...groupBy(rows, ({ object }) => object).values()].map((own) => ({
    ...own.at(-1)!,
    keys: keyList(own.flatMap(({ keys }) => keys.split(' '))),
  }));
  return mergeSearchRows(sql, joined);
}

/** The objects that lack a key of their row. */
export async function findUnsearchable(sql: Sql, rows: readonly SearchRow[]): Promise<string[]> {
  return (await sql.query<{ object: string }>(FIND_MISSING, columnsOf(rows))).map(({ object }) => object);
}

function readersOf(objekttyp: Objekttyp, { grants }: ObjectState<Typ>): MpId[] {
  return Object.keys(grants).filter((party) =>
    grants[party]!.some((grant) => {
      const { reach } = lensOf(objekttyp, grant, grant);
      return SEARCHED[objekttyp].some(({ path }) => reach.has(path));
    }),
  );
}

function keyList(keys: readonly string[]): string {
  const distinct = new Set(keys);
  return distinct.size > MAX_KEYS ? ANY_KEY : [...distinct].join(' ');
}

function columnsOf(rows: readonly SearchRow[]): Buffer[] {
  return (['object', 'objekttyp', 'keys'] as const).map((column) => textArray(rows.map((row) => row[column])));
}
