import { BUENDEL, isSupplied } from '../../domain/edges.js';
import { nest } from '../../domain/nest.js';
import { isJoint } from '../../domain/reader.js';
import { describeInstant } from '../../domain/time.js';
import { partiesAt } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { columnsOf, headingsOf, SENDER_COLUMNS, spellingKey, type SenderRolle } from '../../formats/csv/columns.js';
import { headerLine, lines, type Cell, type Row } from '../../formats/csv/write-csv.js';
import { cellOf } from '../../formats/csv/write-row.js';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { readBuendel } from '../../hub/read/buendel.js';
import type { VisibleSlice } from '../../hub/read/reading.js';
import { ROLLE_OF, type Objekttyp } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import { portfolioPages, type Selection } from './portfolio-pages.js';
import { SliceRows } from './slice-rows.js';
import { visibleValues } from './visible-values.js';

export interface CsvSelection extends Selection {
  /** The columns to write; the name of a field stands for all its columns. Unset: all. */
  columns?: readonly string[];
}

const ALWAYS_WRITTEN = ['lokationId', 'objekttyp', 'stichtag'];
const WRITTEN_FOR_SLICES = [...ALWAYS_WRITTEN, 'from', 'until'];

/** The caller's portfolio in the form that `loadCsv` reads: a row for each object at a date, or for each slice in a period. */
export async function* exportCsv(hub: Hub, caller: Caller, selection: CsvSelection): AsyncGenerator<Buffer> {
  const { objekttypen, columns, period } = selection;
  const leading = period ? WRITTEN_FOR_SLICES : ALWAYS_WRITTEN;
  const headings = [...new Set([...leading, ...chosen([...leading, ...headingsOf(objekttypen)], columns)])];
  if (isJoint(caller.reader) && objekttypen.some((one) => hasValueBySupplier(one, headings)))
    headings.push('ambiguous');
  const cellsOf = (visible: VisibleSlice): Promise<Row> => rowOf(visible, headings);
  const slices = period && new SliceRows(period, headings, cellsOf);
  const write = async (visibles: VisibleSlice[]): Promise<string> =>
    lines(await (slices?.add(visibles) ?? Promise.all(visibles.map(cellsOf))));
  // The header waits for the first page, so that a failure to read that can still be answered properly.
  let header = headerLine(headings);
  for await (const page of portfolioPages(hub, caller, selection, write)) {
    yield Buffer.concat([Buffer.from(header), page]);
    header = '';
  }
  if (slices) yield Buffer.from(lines(slices.end()));
}

function hasValueBySupplier(objekttyp: Objekttyp, headings: readonly string[]): boolean {
  const bySupplier = isSupplied(objekttyp) ? [] : stammdatenOf(objekttyp).filter(({ perSupply }) => perSupply);
  return bySupplier.some(({ path }) => headings.some((heading) => heading.startsWith(path)));
}

function chosen(all: readonly string[], wanted: readonly string[] | undefined): readonly string[] {
  if (!wanted) return all;
  return wanted.flatMap((name) => {
    const key = spellingKey(name);
    const named = all.filter((heading) =>
      heading.split('.').some((_, last, parts) => spellingKey(parts.slice(0, last + 1).join('')) === key),
    );
    if (named.length > 0) return named;
    const message = `columns: ${quote(name)} is no column of these objects. An export without "columns" shows them all.`;
    throw new HubError('BAD_USER_INPUT', message);
  });
}

export async function rowOf(visible: VisibleSlice, headings: readonly string[]): Promise<Row> {
  const { lokationId, objekttyp, at } = visible.slice;
  const object = nest(objekttyp, await visibleValues(visible));
  const columns = columnsOf(objekttyp);
  const own: Record<string, Cell> = {
    lokationId,
    objekttyp,
    stichtag: describeInstant(at),
    ambiguous: visible.slice.ambiguous?.join(' '),
    lieferant: soleParty(visible, 'LF'),
    messstellenbetreiber: soleParty(visible, 'MSB'),
    [BUENDEL]: headings.includes(BUENDEL) ? JSON.stringify(await buendelInput(visible)) : undefined,
  };
  return headings.map((name) => (columns.has(name) ? cellOf(columns.get(name)!, object) : own[name]));
}

/** The only party of a role at an object whose type has no Stammdatum for that role, as a TR has no `lieferant`. */
function soleParty({ view, slice }: VisibleSlice, rolle: SenderRolle): string | undefined {
  if (columnsOf(slice.objekttyp).has(SENDER_COLUMNS[rolle])) return undefined;
  const parties = partiesAt(view, slice.at).filter(({ funktionen }) =>
    funktionen.some((funktion) => funktion !== 'WEITERER_MSB' && ROLLE_OF[funktion] === rolle),
  );
  return parties.length === 1 ? parties[0]!.party : undefined;
}

/** The bundle of an object, in the form that a push gives it. */
export async function buendelInput(visible: VisibleSlice): Promise<object | undefined> {
  const buendel = await readBuendel(visible);
  if (!buendel?.strukturen.length) return undefined;
  const members = new Set(
    buendel.strukturen.flatMap(({ positionen }) => positionen.map(({ member }) => member.slice.lokationId)),
  );
  const strukturen = buendel.strukturen.map(({ code, positionen }) => ({
    code,
    positionen: positionen.map(({ member: { slice }, objektcode, vorgelagert }) => ({
      lokationId: slice.lokationId,
      objektcode,
      vorgelagert: vorgelagert?.slice.lokationId,
      // Whom a member serves decides who may read it, so it is not left to be inferred again.
      marktlokationen:
        slice.objekttyp === 'MARKTLOKATION'
          ? undefined
          : ((slice.values.marktlokationen ?? []) as string[]).filter((id) => members.has(id)),
    })),
  }));
  return { strukturen };
}
