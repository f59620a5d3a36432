import { parse } from 'csv-parse/sync';
import { RecordTable } from '../../csv/record-table.js';
import { writeCsv, type Row } from '../../csv/write-csv.js';
import { checkValue } from '../../domain/check-value.js';
import { checkLokationId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import type { Fields } from '../../katalog/mabis/form.js';
import { CLEARINGZEILE, LIST_KINDS, ZUORDNUNGSZEILE, type Listenart } from '../../katalog/mabis/listen.js';
import { HubError } from '../errors.js';
import type { Reading } from '../read/reading.js';
import { findZuordnungszeilen, type ZuordnungsRequest } from './bilanzkreiszuordnungsliste.js';
import { scanClearingzeilen, type ClearingRequest } from './lieferantenclearingliste.js';
import { requireList, scanEntries, type ListRef } from './listen.js';
import { monthIn } from './objects.js';
import { openReconciliation, scanAbweichungen, type Abweichung, type ReconcileRequest } from './reconcile.js';
import type { BalancedFilter } from './scan-balanced.js';
import { scanUncovered } from './zuordnungsermaechtigung.js';

type Csv = AsyncGenerator<string>;
type AsKnown = { knownAt?: Instant };

const BUILT = new RecordTable(CLEARINGZEILE, ['vorgangsnummer', 'antwort', 'bezug']);

export async function* lieferantenclearinglisteCsv(reading: Reading, request: ClearingRequest & AsKnown): Csv {
  const rounds = scanClearingzeilen(reading, request, { knownAt: await reading.knownAt(request.knownAt), after: '' });
  yield* writeCsv(
    BUILT.headings,
    rowsOf(rounds, (zeile) => [BUILT.rowOf(zeile)]),
  );
}

export async function* bilanzkreiszuordnungslisteCsv(reading: Reading, request: ZuordnungsRequest & AsKnown): Csv {
  const table = new RecordTable(ZUORDNUNGSZEILE, ['vorgangsnummer']);
  const zeilen = await findZuordnungszeilen(reading, request, await reading.knownAt(request.knownAt));
  yield* writeCsv(table.headings, [zeilen.map((zeile) => table.rowOf(zeile))]);
}

export async function* storedListCsv(reading: Reading, request: ListRef & AsKnown): Csv {
  const list = await requireList(reading, request, await reading.knownAt(request.knownAt));
  const table = new RecordTable(LIST_KINDS[list.values.art].entry.type);
  yield* writeCsv(
    table.headings,
    rowsOf(scanEntries(reading, list), ({ fields }) => [table.rowOf(fields)]),
  );
}

/** One row for each row of either side. */
export async function* abgleichCsv(reading: Reading, request: ReconcileRequest & AsKnown): Csv {
  const knownAt = await reading.knownAt(request.knownAt);
  const reconciliation = await openReconciliation(reading, request, knownAt);
  if (reconciliation.ablehnung) throw new HubError('LIST_REFUSED', reconciliation.ablehnung.grund);
  const sides = ({ art, antwort, felder, liste, hub }: Abweichung): Row[] =>
    Object.entries({ liste, hub }).flatMap(([quelle, zeilen]) =>
      zeilen.map((zeile) => [art, antwort.code, antwort.ebd, felder.join(' | '), quelle, ...BUILT.rowOf(zeile)]),
    );
  const rounds = scanAbweichungen(reading, reconciliation, { knownAt, after: '' });
  yield* writeCsv(['art', 'code', 'ebd', 'felder', 'quelle', ...BUILT.headings], rowsOf(rounds, sides));
}

export async function* uncoveredCsv(reading: Reading, request: BalancedFilter & AsKnown & { monat: string }): Csv {
  const start = { knownAt: await reading.knownAt(request.knownAt), after: '' };
  const fields = ['netzbetreiber', 'lieferant', 'bilanzkreis', 'bilanzierungsgebiet', 'zeitreihentyp'] as const;
  const rows = rowsOf(scanUncovered(reading, monthIn(request.monat), request, start), (row) => [
    [row.lokationId, describeInstant(row.from), describeInstant(row.until), ...fields.map((field) => row[field])],
  ]);
  yield* writeCsv(['lokationId', 'from', 'until', ...fields], rows);
}

/** The entries of a list from a table with the columns that the hub writes for it. */
export function entriesOfCsv(art: Listenart, text: string): Fields[] {
  const { type } = LIST_KINDS[art].entry;
  const table = new RecordTable(type);
  let row = 1;
  try {
    const rows = parse<Record<string, string>>(text, {
      bom: true,
      delimiter: ';',
      columns: true,
      skip_empty_lines: true,
    });
    return rows.map((cells) => {
      row++;
      const { value, problems } = checkValue(type, table.recordOf(cells), type.name);
      const { lokationId, marktlokation, tranche } = (value ?? {}) as Partial<Record<string, string>>;
      const wrongIds = [marktlokation, tranche].map((id) => id && checkLokationId(id, 'MARKTLOKATION', 'strict'));
      const problem = problems[0] ?? wrongIds.find(Boolean);
      if (problem || !value) throw new Error(problem ? problem.message : 'It is empty. Remove it.');
      if (lokationId !== (tranche ?? marktlokation))
        throw new Error('lokationId must be its tranche, or else its marktlokation.');
      const { vorgangsnummer: _own, antwort: _answer, bezug: _reference, ...entry } = value as Fields;
      return entry;
    });
  } catch (cause) {
    throw new HubError('BAD_USER_INPUT', `csv${row > 1 ? `, row ${row}` : ''}: ${(cause as Error).message}`);
  }
}

async function* rowsOf<Item>(
  rounds: AsyncIterable<readonly Item[]>,
  rows: (item: Item) => Row[],
): AsyncGenerator<Row[]> {
  for await (const round of rounds) yield round.flatMap(rows);
}
