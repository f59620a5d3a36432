import type { Instant } from '../../domain/period.js';
import { isJoint, JOINT } from '../../domain/reader.js';
import type { ChangeSetKind, ChangeSetRow, Via } from '../entities/change-set.js';
import { prepared, type Sql } from '../sql.js';

export type StoredChangeSet = Omit<ChangeSetRow, 'n' | 'senders'>;

export interface ChangeSetQuery {
  party?: string;
  from?: Instant;
  until?: Instant;
  kind?: ChangeSetKind;
  actor?: string;
  via?: Via;
  sender?: string;
  vouchedFor?: string;
  lokationId?: string;
  name?: string;
  about?: string;
  /** Only the sets that are older than the one with this ID. */
  before?: string;
}

const COLUMNS = `id, known, retracted, applied, held, recorded, rejected, kind, via, actor, party, label, name, reason,
                 about, details`;

const FIND = prepared(`select ${COLUMNS} from change_set where id = any($1::uuid[])`);

/** The condition for each field of a query, whose value is `$`. */
const CONDITIONS: Record<keyof ChangeSetQuery, string> = {
  party: 'party = $',
  from: 'known >= $',
  until: 'known < $',
  kind: 'kind = $',
  actor: 'actor = $',
  via: 'via = $',
  sender: 'cardinality(senders) = 1 and senders = array[$::text]',
  vouchedFor: `kind in ('FILE', 'TABLE') and $::text = any(senders) and strpos(party, $::text) = 0
    and (select true from vorgang
          where change_set = change_set.id and sender = $::text and status <> 'REJECTED' and retracted is null limit 1)`,
  lokationId: `id = any(array(
    select unnest(array[change_set, retraction]) from link join vorgang on vorgang.id = link.vorgang
     where key = $::text and $::text = any(lokationen)
     union select id from change_set where about = $::text))`,
  name: 'name = $',
  about: 'about = $',
  before: '(known, n) < ((select known from change_set where id = $), (select n from change_set where id = $))',
};

/** The few sets with several senders are searched apart, as no index of an array's items gives its rows in order. */
const OF_MIXED_SETS = { ...CONDITIONS, sender: 'cardinality(senders) > 1 and $::text = any(senders)' };

const OF_JOINT_READER = `string_to_array(party, '${JOINT}') <@ string_to_array($, '${JOINT}')`;

/** The matching sets, newest first. The best index depends on the conditions, so each search is planned anew. */
export function searchChangeSets(sql: Sql, query: ChangeSetQuery, limit: number): Promise<StoredChangeSet[]> {
  const given = (Object.keys(CONDITIONS) as (keyof ChangeSetQuery)[]).filter((field) => query[field] !== undefined);
  const page = 'order by known desc, n desc limit $1';
  const searches = (query.sender === undefined ? [CONDITIONS] : [CONDITIONS, OF_MIXED_SETS]).map((conditions) => {
    const where = given.map((field, index) =>
      (field === 'party' && isJoint(query.party!) ? OF_JOINT_READER : conditions[field]).replaceAll(
        '$',
        () => `$${index + 2}`,
      ),
    );
    return `(select * from change_set where ${where.join(' and ') || 'true'} ${page})`;
  });
  const values = [limit, ...given.map((field) => query[field])];
  return sql.query(`select ${COLUMNS} from (${searches.join(' union all ')}) found ${page}`, values);
}

/** One entry for each ID, in their order. */
export async function findChangeSets(sql: Sql, ids: readonly string[]): Promise<(StoredChangeSet | undefined)[]> {
  const byId = new Map((await sql.query<StoredChangeSet>(FIND, [ids])).map((row) => [row.id, row]));
  return ids.map((id) => byId.get(id));
}
