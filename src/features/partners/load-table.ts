import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../domain/groups.js';
import { Unreadable, type CsvProblem } from '../../formats/csv/problem.js';
import type { CsvInput } from '../../formats/csv/read-records.js';
import type { Caller } from '../../hub/caller.js';
import type { Notes } from '../../hub/change-sets/change-set.js';
import type { Hub } from '../../hub/hub.js';
import type { Sql } from '../../store/sql.js';
import { MAX_KONTAKTE } from './fields.js';
import { readTable, type Column, type PartnerTable } from './read-table.js';
import { record } from './record.js';
import { refusalOf, requireSetter } from './set-partners.js';
import { findEntries, findNamed, lockEntries, saveEntries, type Entry } from './store/partners.js';

export interface TableReport {
  /** `rows` counts rows, and the other numbers count partners. With an error, nothing is created or changed. */
  counts: { rows: number; created: number; changed: number; unchanged: number };
  changeSetId: string | null;
  problems: CsvProblem[];
  unlistedProblems: number;
}

const MAX_LISTED = 1_000;
const isError = ({ severity }: CsvProblem): boolean => severity === 'ERROR';

/** Loads a table of partners in one transaction, or nothing of it. */
export async function loadTable(
  hub: Hub,
  caller: Caller,
  input: CsvInput,
  { dryRun, ...notes }: Notes & { dryRun?: boolean } = {},
): Promise<TableReport> {
  requireSetter(caller);
  const problems: CsvProblem[] = [];
  const counts = { rows: 0, created: 0, changed: 0, unchanged: 0 };
  let changeSetId: string | null = null;
  try {
    const table = await readTable(input, problems);
    counts.rows = table.rowCount;
    await hub.database.transaction(async (sql) => {
      if (!dryRun) await lockEntries(sql);
      const planned = await plan(sql, caller, table, problems);
      if (problems.some(isError)) return;
      for (const { outcome } of planned) counts[outcome]++;
      const entries = planned.filter(({ outcome }) => outcome !== 'unchanged').map(({ entry }) => entry);
      if (dryRun || entries.length === 0) return;
      const details = `a table: ${counts.created} created, ${counts.changed} changed`;
      const { id, at } = await record(sql, caller, { kind: 'PARTNER_SET', details, ...notes });
      await saveEntries(sql, at, entries);
      changeSetId = id;
    });
  } catch (cause) {
    if (!(cause instanceof Unreadable)) throw cause;
    problems.push(cause.problem);
  }
  const listed = problems.sort((a, b) => Number(isError(b)) - Number(isError(a))).slice(0, MAX_LISTED);
  listed.sort((a, b) => (a.row ?? 0) - (b.row ?? 0));
  return { counts, changeSetId, problems: listed, unlistedProblems: problems.length - listed.length };
}

interface Planned {
  entry: Entry;
  outcome: 'created' | 'changed' | 'unchanged';
}

/** Each row of a partner adds a contact. An empty name or role keeps its value, and so do the contacts if no row has one. */
async function plan(sql: Sql, caller: Caller, table: PartnerTable, problems: CsvProblem[]): Promise<Planned[]> {
  const byPartner = groupBy(table.rows, ({ id }) => id);
  const ids = [...byPartner.keys()];
  const named = new Map((await findNamed(sql, ids)).map((one) => [one.id, one]));
  const entries = new Map((await findEntries(sql, ids)).map((one) => [one.id, one]));
  const refuse = (code: string, row: number, column: Column, message: string): void =>
    void problems.push({ code, severity: 'ERROR', message, row, column: table.headingOf(column) });

  return [...byPartner].map(([id, rows]) => {
    const [known, { row }] = [named.get(id), rows[0]!];
    function agreed<Field extends 'firma' | 'rolle'>(field: Field, kept: (typeof rows)[number][Field] | null) {
      const first = rows.find((one) => one[field]);
      const other = rows.find((one) => one[field] && one[field] !== first![field]);
      if (other)
        refuse('CONFLICTING_ROWS', other.row, field, `Row ${first!.row} gives ${id} another value. Make them agree.`);
      if (!first && !kept) refuse('MISSING_VALUE', row, field, `The hub has no such value for ${id} yet. Give one.`);
      return (first?.[field] ?? kept)!;
    }
    const [name, rolle] = [agreed('firma', known?.name), agreed('rolle', known?.rolle)];
    const refusal = refusalOf(caller, id, rolle);
    if (refusal) refuse('FORBIDDEN', row, refusalOf(caller, id) ? 'id' : 'rolle', refusal);
    const given = [
      ...new Map(rows.flatMap(({ kontakt }) => (kontakt ? [[JSON.stringify(kontakt), kontakt]] : []))).values(),
    ];
    if (given.length > MAX_KONTAKTE)
      refuse('INVALID_VALUE', row, 'id', `${id} has more than ${MAX_KONTAKTE} contacts.`);
    const before = entries.get(id)?.kontakte ?? [];
    const entry = { id, name, rolle, kontakte: given.length > 0 ? given : before };
    const isSame = known && name === known.name && rolle === known.rolle && isDeepStrictEqual(entry.kontakte, before);
    return { entry, outcome: isSame ? 'unchanged' : known ? 'changed' : 'created' };
  });
}
