import type { Instant } from '../../domain/period.js';
import { describeInstant } from '../../domain/time.js';
import { writeCsv, type Row } from '../../formats/csv/write-csv.js';
import { HubError } from '../../hub/errors.js';
import type { Reading } from '../../hub/read/reading.js';
import { CLEARINGZEILE, LIST_KINDS, ZUORDNUNGSZEILE } from '../../katalog/mabis/listen.js';
import { findZuordnungszeilen, type ZuordnungsRequest } from './bilanzkreiszuordnungsliste.js';
import { RecordTable } from './csv/record-table.js';
import { scanClearingzeilen, type ClearingRequest } from './lieferantenclearingliste.js';
import { requireList, scanEntries, type ListRef } from './listen.js';
import { monthIn } from './objects.js';
import { openReconciliation, scanAbweichungen, type ReconcileRequest } from './reconcile.js';
import type { Abweichung } from './rules/compare.js';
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

/** The differences between a list and the hub as CSV, with one row for each row of either side. */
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

async function* rowsOf<Item>(
  rounds: AsyncIterable<readonly Item[]>,
  rows: (item: Item) => Row[],
): AsyncGenerator<Row[]> {
  for await (const round of rounds) yield round.flatMap(rows);
}
