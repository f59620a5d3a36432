import { BUENDEL } from '../../domain/edges.js';
import type { Problem } from '../../domain/problem.js';
import { END_COLUMN, MELOS_COLUMN } from '../../formats/csv/columns.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import { indexFor, type Header } from '../../formats/csv/read-header.js';
import { OBJECT_FIELDS } from '../../hub/intake/read-push.js';
import type { Objekttyp } from '../../katalog/market.js';

/** The path of the input with which the problem of a push begins. */
const PATH = /^(?:(lokationId)|zeitscheiben\[0\]\.(?:(from|until)|(\w+)(?:\.([\w.[\]]*[\w\]]))?))(: )?/;
/** The columns that stand in for another. */
const SHORT_FOR: Readonly<Record<string, string>> = { [BUENDEL]: MELOS_COLUMN, until: END_COLUMN };

/** Turns the problem of a push into the problem of the cell that caused it. `part` is the type of a flat row's further object. */
export function locate(
  { code, severity, message }: Problem,
  row: number,
  header: Header,
  part?: Objekttyp,
): CsvProblem {
  const [prefix, id, bound, object, field, colon] = PATH.exec(message) ?? [];
  if (prefix === undefined) return { code, severity, message, row };
  const objekttyp = OBJECT_FIELDS[object as keyof typeof OBJECT_FIELDS] ?? part;
  const name = (id ?? bound ?? field)?.replace(/\[(\d+)\]/g, (_, index: string) => `.${Number(index) + 1}`);
  const column = name && headingOf(name, header, objekttyp);
  const rest = message.slice(prefix.length);
  const isColumn = !name || indexFor(header, name, objekttyp) !== undefined;
  const said = colon && isColumn ? rest : `${name ?? ''}${colon ?? ''}${rest}`;
  return { code, severity, message: said, row, ...(column && { column }) };
}

function headingOf(name: string, header: Header, objekttyp: Objekttyp | undefined): string | undefined {
  for (let parts = name.split('.'); parts.length > 0; parts = parts.slice(0, -1)) {
    const own = parts.join('.');
    // A second meter of a flat table stands in another row, in the columns of the first.
    const names = [own, SHORT_FOR[own] ?? own, header.isFlat ? own.replace(/\.\d+\./, '.1.') : own];
    const index = names.map((each) => indexFor(header, each, objekttyp)).find((at) => at !== undefined);
    if (index !== undefined) return header.headings[index]!.text;
  }
  return undefined;
}
