import pg from 'pg';
import type { Sql } from '../sql.js';
import { textArray } from '../text-array.js';
import type { Table } from './tables.js';

/** Each column in PostgreSQL's text form, which loses nothing of any type. */
export type TextRow = (string | null)[];

const quoted = pg.escapeIdentifier;
const ROWS_PER_FETCH = 500;

/** All rows of a table, in batches. `sql` must be a transaction, which holds the cursor. */
export async function* readRows(sql: Sql, { name, columns }: Table): AsyncGenerator<TextRow[]> {
  const texts = columns.map((column) => `${quoted(column.name)}::text`).join(', ');
  await sql.query(`declare rows no scroll cursor for select array[${texts}] as row from ${quoted(name)}`);
  for (;;) {
    const rows = await sql.query<{ row: TextRow }>(`fetch ${ROWS_PER_FETCH} from rows`);
    if (rows.length === 0) break;
    yield rows.map(({ row }) => row);
  }
  await sql.query('close rows');
}

export async function emptyTables(sql: Sql, tables: readonly Table[]): Promise<void> {
  await sql.query(`truncate ${tables.map(({ name }) => quoted(name)).join(', ')}`);
}

export async function insertRows(sql: Sql, { name, columns }: Table, rows: readonly TextRow[]): Promise<void> {
  if (rows.length === 0) return;
  const names = columns.map((column) => quoted(column.name)).join(', ');
  await sql.query(
    `insert into ${quoted(name)} (${names}) overriding system value
     select ${columns.map((column) => `${quoted(column.name)}::${column.type}`).join(', ')}
       from unnest(${columns.map((_, index) => `$${index + 1}::text[]`).join(', ')}) given (${names})`,
    columns.map((_, index) => textArray(rows.map((row) => row[index]))),
  );
}

/** Moves a table's sequences past the inserted rows, and tells the planner of those rows. */
export async function finishTable(sql: Sql, { name, columns }: Table): Promise<void> {
  for (const column of columns.filter(({ sequence }) => sequence)) {
    await sql.query(`select setval($1, max(${quoted(column.name)})) from ${quoted(name)}`, [column.sequence]);
  }
  await sql.query(`analyze ${quoted(name)}`);
}
