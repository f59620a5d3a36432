import { addTo, flatMap, groupBy } from '../../domain/groups.js';
import type { Period } from '../../domain/period.js';
import type { LokationRef } from '../../domain/statement.js';
import type { BundleColumn } from '../../formats/csv/bundle-columns.js';
import type { ReadRow } from '../../formats/csv/read-row.js';
import type { Standardstruktur } from '../../katalog/buendelstrukturen.js';

/** What a row says of its place in a bundle. */
export interface BundleRow extends Period, Pick<ReadRow, 'row' | 'stichtag' | 'senders'> {
  subject: LokationRef;
  /** The other objects of a flat row. */
  parts: readonly LokationRef[];
  standard?: Standardstruktur;
  rolle?: string;
  key?: string;
  vorgelagert?: string;
}

export interface BundleFault {
  row: number;
  column: BundleColumn;
  code: string;
  message: string;
}

/** The rows of one structure. A NeLo's own row may belong to several. */
export interface StrukturRows {
  standard: Standardstruktur;
  rows: BundleRow[];
  /** The NeLo of the structure's bundle, where the structure's own rows name none. */
  nelo?: LokationRef;
}

export function objectsIn({ subject, parts }: BundleRow): LokationRef[] {
  return [subject, ...parts];
}

export function isNelo({ objekttyp }: Pick<LokationRef, 'objekttyp'>): boolean {
  return objekttyp === 'NETZLOKATION';
}

/** The groups of items that share a link, directly or through others. Each keeps the order of `items`. */
export function linked<T>(items: readonly T[], linksOf: (item: T) => readonly string[]): T[][] {
  const parents = items.map((_, index) => index);
  const rootOf = (index: number): number => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]!]!;
    return index;
  };
  const first = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    for (const link of linksOf(item)) {
      if (first.has(link)) parents[rootOf(index)] = rootOf(first.get(link)!);
      else first.set(link, index);
    }
  }
  const groups = new Map<number, T[]>();
  for (const [index, item] of items.entries()) addTo(groups, rootOf(index), item);
  return [...groups.values()];
}

/**
 * Cuts the rows of one bundle into structures. Rows that share an object are of one structure, and so are those with the
 * same key and Struktur, unless they fill its main role several times, as the flats of a block do.
 */
export function strukturenIn(all: readonly BundleRow[], faults: BundleFault[]): StrukturRows[] {
  const nelos = new Map(
    flatMap(all, objectsIn)
      .filter(isNelo)
      .map((nelo) => [nelo.id, nelo]),
  );
  const neloRows = groupBy(
    all.filter(({ subject }) => isNelo(subject)),
    ({ key }) => key,
  );
  const named = new Set(flatMap(all, ({ standard }) => standard ?? []));
  const units = linked(
    all.filter(({ subject }) => !isNelo(subject)),
    (row) =>
      [...objectsIn(row).map(({ id }) => id), ...(row.vorgelagert ? [row.vorgelagert] : [])].filter(
        (id) => !nelos.has(id),
      ),
  );

  const alike = new Map<string, StrukturRows[]>();
  for (const rows of units) {
    const first = rows.find(({ standard }) => standard);
    const standard = first?.standard ?? (named.size === 1 ? [...named][0] : undefined);
    const other = rows.find((row) => row.standard && row.standard !== standard);
    if (other) {
      const message = `Row ${first!.row} shares an object with this one, and has the structure ${standard!.struktur}. An object is in one structure; load a later one from another file.`;
      faults.push({ row: other.row, column: 'struktur', code: 'BUENDEL_SHARED_MEMBER', message });
    } else if (!standard) {
      faults.push({
        row: rows[0]!.row,
        column: 'struktur',
        code: 'MISSING_VALUE',
        message: 'Name the structure of this row.',
      });
    } else addTo(alike, JSON.stringify([standard.code, rows.find(({ key }) => key)?.key]), { standard, rows });
  }

  const strukturen = flatMap(alike.values(), (group) =>
    group.filter(hasMainRole).length > 1
      ? group
      : [{ standard: group[0]!.standard, rows: flatMap(group, ({ rows }) => rows).sort((a, b) => a.row - b.row) }],
  );
  return strukturen.map(({ standard, rows }) => {
    if (nelos.size === 1) return { standard, rows, nelo: [...nelos.values()][0] };
    const own = neloRows.get(rows.find(({ key }) => key)?.key) ?? [];
    // Where a bundle has several NeLos, a structure that takes a NeLo gets the one that its own rows name.
    const isSettled = rows.some(({ parts }) => parts.some(isNelo)) && standard.positionen.find(isNelo)!.max === 1;
    return { standard, rows: isSettled ? rows : [...rows, ...own] };
  });
}

/** Whether the rows have the first of the MaLos that a structure has exactly once. */
export function hasMainRole({ standard, rows }: StrukturRows): boolean {
  const main = standard.positionen.find(({ objekttyp, min, max }) => objekttyp === 'MARKTLOKATION' && min === max)!;
  return rows.some(({ subject, rolle = main.rolle }) => subject.objekttyp === 'MARKTLOKATION' && rolle === main.rolle);
}
