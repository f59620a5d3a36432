import { createHash } from 'node:crypto';
import { lockHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { inEarlierSchema, migrationsAfter } from '../../store/transfer/earlier-schema.js';
import { emptyTables, finishTable, insertRows, type TextRow } from '../../store/transfer/rows.js';
import { describeTables, type Table } from '../../store/transfer/tables.js';
import { HubError } from '../errors.js';
import type { Hub } from '../hub.js';
import { forgetTokens } from '../tokens/authenticate.js';
import { convert } from '../upgrade/convert.js';
import { FORMAT, type Closing, type Heading, type Opening, type TransferReport } from './format.js';

type Lines = AsyncIterable<string> | Iterable<string>;
type Line = TextRow | Partial<Opening & Heading & Closing>;

const CHARACTERS_PER_INSERT = 1_000_000;
/** PostgreSQL's classes for a value that is malformed, and for one that breaks a constraint. */
const BAD_DATA = /^2[23]/;

/**
 * Fills an unused hub from the lines of an export, in one transaction: a damaged file leaves it as it was. The export of
 * an earlier release is then converted as its database would be.
 */
export async function importHub(hub: Hub, lines: Lines): Promise<TransferReport> {
  const report = await hub.database
    .transaction((sql) => fill(hub, sql, lines))
    .catch((fault: NodeJS.ErrnoException) => {
      throw BAD_DATA.test(fault.code ?? '') ? damaged(fault.message) : fault;
    })
    .finally(() => forgetTokens(hub));
  await convert(hub);
  return report;
}

async function fill(hub: Hub, sql: Sql, texts: Lines): Promise<TransferReport> {
  await requireUnused(sql);
  const lines = checked(texts);
  try {
    const [{ schema }] = (await lines.next()).value as [Opening, number];
    const later = migrationsAfter(hub.database, schema);
    if (!later) {
      const message = `The export has the schema ${schema}, which this release does not know. Import it with the release that wrote it, or a later one.`;
      throw new HubError('OTHER_SCHEMA', message);
    }
    await emptyTables(sql, await describeTables(sql, hub.database));
    return await inEarlierSchema(sql, later, async () => {
      const tables = await describeTables(sql, hub.database);
      const rows = await load(sql, tables, lines);
      for (const table of tables) await finishTable(sql, table);
      return { tables: tables.length, rows };
    });
  } finally {
    await lines.return(undefined);
  }
}

async function requireUnused(sql: Sql): Promise<void> {
  const { lastVorgang } = await lockHead(sql);
  const tokens = await sql.query('select from token where marktpartner is not null or scopes is not null limit 1');
  // All else that a user has set, such as a partner, is on record. The operator's token comes with the first start.
  const acts = await sql.query(`select from change_set where kind not like 'TOKEN%' limit 1`);
  if (lastVorgang === 0 && tokens.length + acts.length === 0) return;
  const message = 'This hub has Vorgänge, tokens, partners or other entries already. Import into an empty database.';
  throw new HubError('HUB_NOT_EMPTY', message);
}

async function load(sql: Sql, tables: readonly Table[], lines: AsyncIterable<[Line, number]>): Promise<number> {
  let current = -1;
  let count = 0;
  let rows: TextRow[] = [];
  let characters = 0;
  const flush = async (): Promise<void> => {
    if (current >= 0) await insertRows(sql, tables[current]!, rows);
    count += rows.length;
    rows = [];
    characters = 0;
  };

  for await (const [line, length] of lines) {
    if (Array.isArray(line)) {
      if (line.length !== tables[current]?.columns.length) throw damaged('a row does not fit its table');
      rows.push(line);
      if ((characters += length) >= CHARACTERS_PER_INSERT) await flush();
      continue;
    }
    await flush();
    const table = tables[++current];
    if (!table || line.table !== table.name || String(line.columns) !== String(table.columns.map(({ name }) => name))) {
      throw damaged(`its table ${JSON.stringify(line.table)} is not as its schema has it`);
    }
  }
  await flush();
  if (current < tables.length - 1) throw damaged(`it lacks the table ${tables[current + 1]!.name}`);
  return count;
}

/** The lines before the closing, each with its length. It ends well only if the checksum fits. */
async function* checked(lines: Lines): AsyncGenerator<[Line, number]> {
  const hash = createHash('sha256');
  let number = 0;
  let closed = false;
  for await (const text of lines) {
    if (text === '') continue;
    const line = parse(text);
    if (++number === 1) requireOpening(line as Partial<Opening> | undefined);
    if (!line || closed) throw damaged(`line ${number} cannot be read`);
    else if (!('sha256' in line)) yield [line, text.length];
    else if (line.sha256 === hash.copy().digest('hex')) closed = true;
    else throw damaged('its checksum does not fit');
    hash.update(`${text}\n`);
  }
  if (number === 0) requireOpening(undefined);
  if (!closed) throw damaged(`it is cut off after line ${number}`);
}

function parse(text: string): Line | undefined {
  try {
    const line: unknown = JSON.parse(text);
    if (Array.isArray(line)) return line.every((cell) => cell === null || typeof cell === 'string') ? line : undefined;
    return typeof line === 'object' && line !== null ? line : undefined;
  } catch {
    return undefined;
  }
}

function requireOpening(opening: Partial<Opening> | undefined): void {
  if (opening?.format === FORMAT) return;
  throw new HubError('NOT_AN_EXPORT', 'This is no file that "export" has written. UTILMD goes in with "ingest".');
}

function damaged(reason: string): HubError {
  return new HubError('DAMAGED_EXPORT', `The export is damaged: ${reason}. Nothing was imported; export it again.`);
}
