import { BUENDEL } from '../../domain/edges.js';
import type { Problem } from '../../domain/problem.js';
import { MELOS_COLUMN } from '../../formats/csv/columns.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import type { Header } from '../../formats/csv/read-header.js';

/** The path of the input with which the problem of a push begins. */
const PATH = /^(?:(lokationId)|zeitscheiben\[0\]\.(?:(from|until)|\w+(?:\.([\w.[\]]*[\w\]]))?))(: )?/;

/** Turns the problem of a push into the problem of the cell that caused it. */
export function locate({ code, severity, message }: Problem, row: number, header: Header): CsvProblem {
  const [prefix, id, bound, field, colon] = PATH.exec(message) ?? [];
  if (prefix === undefined) return { code, severity, message, row };
  const name = (id ?? bound ?? field)?.replace(/\[(\d+)\]/g, (_, index: string) => `.${Number(index) + 1}`);
  const column = name && headingOf(name, header);
  const rest = message.slice(prefix.length);
  const said = colon && (!name || header.indexOf.has(name)) ? rest : `${name ?? ''}${colon ?? ''}${rest}`;
  return { code, severity, message: said, row, ...(column && { column }) };
}

function headingOf(name: string, { headings, indexOf }: Header): string | undefined {
  for (let parts = name.split('.'); parts.length > 0; parts = parts.slice(0, -1)) {
    const own = parts.join('.');
    const index = indexOf.get(own) ?? (own === BUENDEL ? indexOf.get(MELOS_COLUMN) : undefined);
    if (index !== undefined) return headings[index]!.text;
  }
  return undefined;
}
