import type { Objekttyp } from '../../katalog/market.js';

export interface Member {
  id: string;
  objekttyp: Objekttyp;
  /** A MeLo's level in its structure. */
  ebene?: number;
  /** The index of the member's structure within the bundle. */
  struktur?: number;
  /** The objects that the member is connected with, in either direction. */
  linked: readonly string[];
  vorgelagert?: string;
}

export interface Layout {
  /** The centre of each member, in cells. */
  cells: Map<string, { column: number; row: number }>;
  /** The lines between members, each from the side of the grid to the side of the plant. */
  edges: [string, string][];
  columns: number;
  rows: number;
}

const FROM_THE_GRID: readonly Objekttyp[] = [
  'NETZLOKATION',
  'MESSLOKATION',
  'MARKTLOKATION',
  'TRANCHE',
  'TECHNISCHE_RESSOURCE',
  'STEUERBARE_RESSOURCE',
];

/** Lays a bundle out like a single-line diagram: the grid on top, each object under the one that feeds it. */
export function layOut(members: readonly Member[]): Layout {
  const ordered = members.toSorted((a, b) => rank(a) - rank(b) || a.id.localeCompare(b.id));
  const children = childrenOf(ordered);
  const edges = [...children].flatMap(([parent, own]) => [...own].map((child): [string, string] => [parent, child]));
  const parentsOf = (id: string): string[] => edges.filter(([, child]) => child === id).map(([parent]) => parent);

  const rows = new Map<string, number>();
  const rowOf = (id: string): number => {
    if (!rows.has(id)) rows.set(id, Math.max(0, ...parentsOf(id).map((parent) => rowOf(parent) + 1)));
    return rows.get(id)!;
  };

  // Each leaf takes the next free column, and a parent stands over the middle of the children that it placed.
  const cells: Layout['cells'] = new Map();
  let columns = 0;
  const place = (id: string): number[] => {
    if (cells.has(id)) return [];
    const below = [...children.get(id)!].flatMap(place);
    const column = below.length > 0 ? (below[0]! + below.at(-1)!) / 2 : columns++;
    cells.set(id, { column, row: rowOf(id) });
    return [column];
  };
  for (const { id } of ordered) if (rowOf(id) === 0) place(id);
  return { cells, edges, columns, rows: Math.max(-1, ...rows.values()) + 1 };
}

function rank({ objekttyp, ebene = 0 }: Member): number {
  return FROM_THE_GRID.indexOf(objekttyp) + ebene / 10;
}

function childrenOf(members: readonly Member[]): Map<string, Set<string>> {
  const byId = new Map(members.map((member) => [member.id, member]));
  const children = new Map(members.map(({ id }) => [id, new Set<string>()]));
  const reaches = (from: string, to: string, seen = new Set<string>()): boolean =>
    from === to || [...children.get(from)!].some((next) => !seen.has(next) && reaches(next, to, seen.add(next)));
  // A faulty bundle may name its references in a circle.
  const connect = (parent: Member, child: Member): void => {
    if (!reaches(child.id, parent.id)) children.get(parent.id)!.add(child.id);
  };

  for (const member of members) {
    const before = byId.get(member.vorgelagert ?? '');
    if (before) connect(before, member);
  }
  for (const member of members) {
    for (const other of member.linked.flatMap((id) => byId.get(id) ?? [])) {
      if (rank(member) < rank(other)) connect(member, other);
      else connect(other, member);
    }
  }
  // Where only one meter lies on the level before, a message need not name it as the upstream MeLo.
  for (const member of members) {
    const before = members.filter(
      ({ struktur, ebene }) => struktur === member.struktur && ebene === (member.ebene ?? 0) - 1,
    );
    if (before.length === 1) connect(before[0]!, member);
  }
  // The NeLo and the meters that serve one MaLo lie behind one another, by their levels.
  for (const malo of members.filter(({ objekttyp }) => objekttyp === 'MARKTLOKATION')) {
    const feeding = members.filter((member) => rank(member) < rank(malo) && children.get(member.id)!.has(malo.id));
    for (const child of feeding.filter(({ vorgelagert }) => vorgelagert === undefined)) {
      for (const parent of feeding) if (rank(parent) < rank(child)) connect(parent, child);
    }
  }
  // A line that a longer way already implies is clutter.
  for (const own of children.values()) {
    for (const child of own) if ([...own].some((other) => other !== child && reaches(other, child))) own.delete(child);
  }
  return children;
}
