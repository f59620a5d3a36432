import type { Database } from '../database.js';
import type { Sql } from '../sql.js';

export interface Table {
  name: string;
  /** The columns that can be written, which leaves out generated ones. */
  columns: { name: string; type: string; sequence: string | null }[];
  /** The other tables to which this table's foreign keys point. */
  parents: string[];
}

const DESCRIBE = `
  select name,
         (select json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod),
                                            'sequence', pg_get_serial_sequence(oid::text, attname)) order by attname)
            from pg_attribute where attrelid = oid and attnum > 0 and not attisdropped and attgenerated = '') as columns,
         array(select relname::text from pg_constraint join pg_class on pg_class.oid = confrelid
                where conrelid = own.oid and confrelid <> conrelid) as parents
    from (select name, to_regclass(quote_ident(name)) as oid from unnest($1::text[]) name) own
   where oid is not null
   order by name`;

/**
 * Every table that exists and has an entity, each after those that it points to. A new table needs no mention here, and
 * one of another program in the same database is left alone.
 */
export async function describeTables(sql: Sql, { dataSource }: Database): Promise<Table[]> {
  const names = dataSource.entityMetadatas.map(({ tableName }) => tableName);
  const tables = await sql.query<Table>(DESCRIBE, [names]);
  const ordered = new Set<Table>();
  const visited = new Set<Table>();
  const visit = (table: Table): void => {
    if (visited.has(table)) return;
    visited.add(table);
    tables.filter(({ name }) => table.parents.includes(name)).forEach(visit);
    ordered.add(table);
  };
  tables.forEach(visit);
  return [...ordered];
}
