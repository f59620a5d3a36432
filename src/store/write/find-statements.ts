import type { Instant } from '../../domain/period.js';
import type { Statement } from '../../domain/statement.js';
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

const COLUMNS = `vorgang.id, status, array_to_string(lokationen, ',') as lokationen, statement as body`;

const SOURCED = `
  select ${COLUMNS}, known, source, una, header
    from vorgang left join lateral (select * from envelope where id = vorgang.envelope limit 1) envelope on true`;

const LINKED = `
  vorgang.id = any(array(select vorgang from link where key = any($1::text[]) and folds
                         except select unnest($2::bigint[])))`;

const FIND = prepared(`select ${COLUMNS} from vorgang where ${LINKED}`);
const FIND_SOURCED = prepared(`${SOURCED} where ${LINKED}`);
const FIND_UNFOLDED = prepared(`
  select ${COLUMNS} from vorgang
   where id = any(array(select vorgang from link where key = any($1::text[]) group by vorgang having not bool_or(folds)))
     and status = 'RECORDED' and pid = any($2::text[])`);
const PAGE = prepared(`${SOURCED} where vorgang.id > $1 and status <> 'REJECTED' order by vorgang.id limit $2`);

/** The statements that have one of these fold keys, but for those that the caller has already. */
export async function findPackedStatements(sql: Sql, keys: string[], except: number[]): Promise<PackedStatement[]> {
  return (await sql.query<Row>(FIND, [textArray(keys), except])).map(toPacked);
}

export async function findStatements(sql: Sql, keys: string[], except: number[]): Promise<StoredStatement[]> {
  return (await findPackedStatements(sql, keys, except)).map(unpack);
}

/** The Stammdatenänderungen about these objects that are in no fold, such as those that the hub wrote. */
export async function findUnfoldedChanges(sql: Sql, objects: string[]): Promise<StoredStatement[]> {
  return (await sql.query<Row>(FIND_UNFOLDED, [textArray(objects), [...CHANGE_PIDS.keys()]])).map(toPacked).map(unpack);
}

export async function findSourcedStatements(sql: Sql, keys: string[], except: number[]): Promise<SourcedStatement[]> {
  return (await sql.query<SourcedRow>(FIND_SOURCED, [textArray(keys), except])).map(toSourced);
}

export async function readJournalPage(sql: Sql, after: number, limit: number): Promise<SourcedStatement[]> {
  return (await sql.query<SourcedRow>(PAGE, [after, limit])).map(toSourced);
}

export function unpack({ id, keys, body, status, lokationen }: PackedStatement): StoredStatement {
  return {
    statement: decodeStatement(id, body, keys),
    status,
    lokationen: lokationen === '' ? [] : lokationen.split(','),
  };
}

function toPacked({ id, body, status, lokationen }: Row): PackedStatement {
  return { id, keys: decodeKeys(body), body, status, lokationen };
}

function toSourced(row: SourcedRow): SourcedStatement {
  const { body, known, source, una, header } = row;
  return Object.assign(unpack(toPacked(row)), { body, known, source, una, header });
}
