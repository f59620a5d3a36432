import { setTimeout as sleep } from 'node:timers/promises';
import { BLOCK_SIZE, messagesOf, prefixOf, writeMessages, type Malo } from './market.js';
import { whole } from './report.js';
import type { Stage } from './stage.js';

export function firstBlock({ market }: Stage): Malo[] {
  return Array.from({ length: BLOCK_SIZE }, (_, serial) => market.resident(0, serial));
}

/** The database of a hub that has ingested the first block. Use it as a template. */
function ingestedBlock(stage: Stage): Promise<string> {
  return stage.once(`a hub of ${whole(BLOCK_SIZE)} MaLos`, async () => {
    const database = await stage.database();
    const hub = await stage.hub(database, { profiled: false });
    await hub.ingest(await writeMessages(stage.path('block.edi'), messagesOf(firstBlock(stage))));
    await indexed(stage, database);
    await hub.stop();
    return database;
  });
}

/** Waits until the hub that serves this database has indexed its Schiefstände, and so has nothing left to do. */
export async function indexed(stage: Stage, database: string): Promise<void> {
  const behind = `select from schiefstand_cursor, head where vorgang < last_vorgang or exists (select from schiefstand_pending)`;
  while ((await stage.cluster.query(behind, database)).length > 0) await sleep(200);
}

/**
 * The database of a hub with this many MaLos. Ingesting a million takes too long for a benchmark, so SQL copies the first
 * block under other IDs. A copy has its whole journal, all its states and all its index entries, but no events. Its
 * provenance is the first block's, so it is only read, and new MaLos are written beside it.
 */
export function filledHub(stage: Stage, malos: number): Promise<string> {
  return stage.once(`a hub of ${whole(malos)} MaLos, by copying`, async () =>
    multiplied(stage, await ingestedBlock(stage), malos),
  );
}

/** A new database with so many MaLos, from one that has ingested a first block. The copies count as indexed. */
export async function multiplied(stage: Stage, template: string, malos: number): Promise<string> {
  const database = await stage.database(template);
  const query = (text: string): Promise<Record<string, string>[]> => stage.cluster.query(text, database);
  // A template that is not indexed yet would leave each copy with that work.
  const indexing = await stage.hub(database, { profiled: false });
  await indexed(stage, database);
  await indexing.stop();
  const blocks = Array.from({ length: malos / BLOCK_SIZE - 1 }, (_, n) => `(${n + 1}, '${prefixOf(n + 1)}')`);
  const { last_vorgang: stride } = (await query('select last_vorgang from head'))[0]!;
  const moved = (column: string): string => `replace(${column}, '${prefixOf(0)}', prefix)`;
  const copies: Record<string, Record<string, string>> = {
    state: { object: moved('object'), body: moved('body') },
    vorgang: {
      id: `id + block * ${stride}`,
      vorgangsnummer: moved('vorgangsnummer'),
      lokationen: `${moved('lokationen::text')}::text[]`,
      statement: moved('statement'),
      source: moved('source'),
    },
    link: { key: moved('key'), vorgang: `vorgang + block * ${stride}` },
    access: { object: moved('object') },
    term: { value: moved('value'), object: moved('object') },
    search: { object: moved('object'), keys: `${moved('keys::text')}::tsvector` },
    schiefstand: { object: moved('object') },
  };

  async function copy(table: string): Promise<void> {
    const columns = await query(`select attname from pg_attribute
                                    where attrelid = '${table}'::regclass and attnum > 0 and not attisdropped order by attnum`);
    const values = columns.map(({ attname }) => copies[table]![attname!] ?? attname);
    const indexes = await query(`select indexname, indexdef from pg_indexes where tablename = '${table}'`);
    const drops = indexes.map(({ indexname }) =>
      indexname === `${table}_pkey` ? `alter table ${table} drop constraint ${indexname}` : `drop index ${indexname}`,
    );
    await query(`
        create temporary table original as select * from ${table};
        ${drops.join(';')};
        insert into ${table} select ${values.join()} from (values ${blocks.join()}) blocks (block, prefix), original;
        ${indexes.map(({ indexdef }) => indexdef).join(';')};
        alter table ${table} add primary key using index ${table}_pkey`);
    await query(`vacuum analyze ${table}`);
  }

  await Promise.all(Object.keys(copies).map(copy));
  await query(`update head set last_vorgang = last_vorgang * ${blocks.length + 1}`);
  await query('update schiefstand_cursor set vorgang = (select last_vorgang from head)');
  await query('checkpoint');
  return database;
}
