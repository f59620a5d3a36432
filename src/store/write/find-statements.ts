import type { Instant } from '../../domain/period.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { NO_WAITS, type Wait } from '../../domain/waiting/waits.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { VorgangStatus } from '../entities/vorgang.js';
import { prepared, type Sql } from '../sql.js';
import { decodeKeys, decodeStatement } from '../statement-codec.js';
import { textArray } from '../text-array.js';

/** An accepted Vorgang, with what the last fold made of it. */
export interface StoredStatement {
  statement: Statement;
  status: VorgangStatus;
  lokationen: readonly string[];
  /** Where the statement waits. Under its other fold keys it is joined. */
  waits: readonly Wait[];
}

/** An accepted Vorgang whose statement is still encoded. */
export interface PackedStatement {
  id: number;
  /** The statement's fold keys. */
  keys: readonly string[];
  body: string;
  status: VorgangStatus;
  /** The IDs of the Vorgang's objects, joined by commas. */
  lokationen: string;
  /** The statement's waits as JSON, or null for none. */
  waits: string | null;
}

/** The parties from `first` to `last`, in the order of their MP-IDs, for which statements wait under a key. */
export interface Queue {
  key: string;
  first: MpId;
  last: MpId;
}

export interface Joined {
  statements: PackedStatement[];
  /** One for each key under which any statement waits. */
  queues: Queue[];
}

export interface StatementSource {
  findJoined(keys: string[], except: number[]): Promise<Joined>;
  findWaiting(queues: readonly Queue[], except: number[]): Promise<PackedStatement[]>;
}

/** An accepted Vorgang with the text that its statement was read from. */
export interface SourcedStatement extends StoredStatement {
  body: string;
  known: Instant;
  source: string;
  una: string | null;
  header: string | null;
}

type Row = Omit<PackedStatement, 'keys'>;
type SourcedRow = Row & Omit<SourcedStatement, keyof StoredStatement>;

const COLUMNS = `vorgang.id, status, array_to_string(lokationen, ',') as lokationen, statement as body, waits`;

const SOURCED = `
  select ${COLUMNS}, known, source, una, header
    from vorgang left join lateral (select * from envelope where id = vorgang.envelope limit 1) envelope on true`;

const JOINED = 'select vorgang from link where key = any($1::text[]) and folds';
// A link that an earlier reading of a Vorgang has left behind still folds after its retraction.
const among = (ids: string): string =>
  `vorgang.id = any(array(${ids} except select unnest($2::bigint[]))) and retracted is null`;

// The queues come in the same round trip, as rows whose ID is the negative place of their key.
const FIND_JOINED = prepared(`
  select ${COLUMNS} from vorgang where ${among(JOINED)}
  union all
  select -place, null, null, queue.party || ' ' || (select max(party) from wait where key = wanted.key), null
    from unnest($1::text[]) with ordinality wanted (key, place),
         lateral (select party from wait where key = wanted.key order by party limit 1) queue
   where (select max(key) from wait) is not null`);

const FIND_WAITING = prepared(`
  select ${COLUMNS} from vorgang
   where ${among(`
     select vorgang
       from unnest($1::text[], $3::text[], $4::text[]) wanted (key, first, last),
            lateral (select vorgang from wait where key = wanted.key and party between first and last offset 0) queue`)}`);

const FIND_SOURCED = prepared(`
  ${SOURCED} where ${among(`${JOINED} union all select vorgang from wait where key = any($1::text[])`)}`);
const FIND_UNFOLDED = prepared(`
  select ${COLUMNS} from vorgang
   where id = any(array(select vorgang from link where key = any($1::text[]) and not folds))
     and status = 'RECORDED' and retracted is null and pid = any($2::text[])`);
const FIND_BY_ID = prepared(
  `select ${COLUMNS} from vorgang where id = any($1::bigint[]) and retracted is null order by id`,
);
const PAGE = prepared(`
  ${SOURCED} where vorgang.id > $1 and status <> 'REJECTED' and retracted is null order by vorgang.id limit $2`);

/** The statements that are joined under one of these fold keys, but for those that the caller has already. */
export async function findJoined(sql: Sql, keys: string[], except: number[]): Promise<Joined> {
  const joined: Joined = { statements: [], queues: [] };
  for (const row of await sql.query<Row>(FIND_JOINED, [textArray(keys), except])) {
    if (row.id > 0) joined.statements.push(toPacked(row));
    else {
      const [first, last] = row.body.split(' ') as [MpId, MpId];
      joined.queues.push({ key: keys[-row.id - 1]!, first, last });
    }
  }
  return joined;
}

/** The statements in these queues, but for those that the caller has already. */
export async function findWaiting(sql: Sql, queues: readonly Queue[], except: number[]): Promise<PackedStatement[]> {
  const column = (name: keyof Queue): Buffer => textArray(queues.map((queue) => queue[name]));
  return (await sql.query<Row>(FIND_WAITING, [column('key'), except, column('first'), column('last')])).map(toPacked);
}

/** The accepted Vorgänge with these journal IDs, but for those that are retracted. */
export async function findStatements(sql: Sql, ids: readonly number[]): Promise<StoredStatement[]> {
  return (await sql.query<Row>(FIND_BY_ID, [ids])).map(toPacked).map(unpack);
}

/** The Stammdatenänderungen about these objects that are in no fold, such as those that the hub wrote. */
export async function findUnfoldedChanges(sql: Sql, objects: string[]): Promise<StoredStatement[]> {
  return (await sql.query<Row>(FIND_UNFOLDED, [textArray(objects), [...CHANGE_PIDS.keys()]])).map(toPacked).map(unpack);
}

/** All statements that have one of these fold keys, whether they are joined or wait. */
export async function findSourcedStatements(sql: Sql, keys: string[], except: number[]): Promise<SourcedStatement[]> {
  return (await sql.query<SourcedRow>(FIND_SOURCED, [textArray(keys), except])).map(toSourced);
}

export async function readJournalPage(sql: Sql, after: number, limit: number): Promise<SourcedStatement[]> {
  return (await sql.query<SourcedRow>(PAGE, [after, limit])).map(toSourced);
}

export function unpack({ id, keys, body, status, lokationen, waits }: PackedStatement): StoredStatement {
  return {
    statement: decodeStatement(id, body, keys),
    status,
    lokationen: lokationen === '' ? [] : lokationen.split(','),
    waits: waits === null ? NO_WAITS : (JSON.parse(waits) as Wait[]),
  };
}

function toPacked({ id, body, status, lokationen, waits }: Row): PackedStatement {
  return { id, keys: decodeKeys(body), body, status, lokationen, waits };
}

function toSourced(row: SourcedRow): SourcedStatement {
  const { body, known, source, una, header } = row;
  return Object.assign(unpack(toPacked(row)), { body, known, source, una, header });
}
