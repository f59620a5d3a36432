import { createHash } from 'node:crypto';
import { readRows, type TextRow } from '../../store/transfer/rows.js';
import { describeTables } from '../../store/transfer/tables.js';
import type { Hub } from '../hub.js';
import { inSnapshot } from '../in-snapshot.js';
import { FORMAT, schemaOf, type Closing, type Heading, type Opening, type TransferReport } from './format.js';

/** Writes out the whole hub as of one commit. On PostgreSQL, the hub goes on reading and writing meanwhile. */
export function exportHub(hub: Hub, write: (text: string) => Promise<void>): Promise<TransferReport> {
  return inSnapshot(hub, async (sql) => {
    const hash = createHash('sha256');
    const writeLines = (lines: readonly (Opening | Heading | TextRow)[]): Promise<void> => {
      const text = lines.map((line) => `${JSON.stringify(line)}\n`).join('');
      hash.update(text);
      return write(text);
    };

    const tables = await describeTables(sql, hub.database);
    let count = 0;
    await writeLines([{ format: FORMAT, schema: schemaOf(hub) }]);
    for (const table of tables) {
      await writeLines([{ table: table.name, columns: table.columns.map(({ name }) => name) }]);
      for await (const rows of readRows(sql, table)) {
        await writeLines(rows);
        count += rows.length;
      }
    }
    await write(`${JSON.stringify({ sha256: hash.digest('hex') } satisfies Closing)}\n`);
    return { tables: tables.length, rows: count };
  });
}
