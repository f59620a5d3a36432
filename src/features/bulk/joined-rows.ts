import { equal } from '../../domain/equal.js';
import { isFields, type Fields } from '../../domain/fields.js';
import { cached, groupBy } from '../../domain/groups.js';
import { contains, FOREVER, overlaps, type Instant, type Period } from '../../domain/period.js';
import { END_COLUMN, SENDER_COLUMNS, type SenderRolle } from '../../formats/csv/columns.js';
import { Unreadable } from '../../formats/csv/problem.js';
import type { Header } from '../../formats/csv/read-header.js';
import type { ReadRow } from '../../formats/csv/read-row.js';

/** The rows of a flat table that are about one object and period. They are loaded as one, by the first of them. */
export interface Joined {
  rows: number[];
  /** What the rows say together, or why they do not add up. */
  read: ReadRow | Unreadable;
  /** An object of these rows that a row about another MaLo names too. */
  shared?: { lokationId: string; row: number };
}

/** What one row says of one of its objects. */
interface Mention extends Period {
  read: ReadRow;
  /** The ID of the row's own object. */
  subject: string;
}

/** Whether a flat row only names its NeLo, as each of the thousands of flats behind one may do. */
export function isBareNelo({ objekttyp, fields: { NB = {}, LF, MSB } }: ReadRow): boolean {
  return objekttyp === 'NETZLOKATION' && !LF && !MSB && Object.keys(NB).every((name) => name === SENDER_COLUMNS.NB);
}

/** Joins flat rows. The result has each row's group under the row's number. */
export function joinRows(given: readonly ReadRow[], at: Instant | undefined, header: Header): Map<number, Joined> {
  const rows = withLatestEnds(given, at);
  const mention = (read: ReadRow, subject = read.lokationId): Mention => ({
    read,
    subject,
    from: (read.from ?? read.stichtag ?? at)!,
    until: read.until ?? FOREVER,
  });
  const keyOf = ({ read, from, until }: Mention): string => [read.lokationId, from, until].join();
  const partsOf = ({ parts = [], lokationId }: ReadRow): Mention[] => parts.map((part) => mention(part, lokationId));
  const [subjects, parts] = [rows.map((row) => mention(row)), rows.flatMap(partsOf)];
  const [bySubject, byPart, byFilledPart] = [subjects, parts, parts.filter(({ read }) => !isBareNelo(read))].map(
    (all) => groupBy(all, ({ read }) => read.lokationId),
  );
  const sums = new Map<string, ReadRow>();

  /** A meter keeps the register of one MaLo where the row of another, which began later, names a second. */
  function sumOf(part: Mention): ReadRow {
    return cached(sums, keyOf(part), () => {
      const all = byFilledPart!.get(part.read.lokationId) ?? [];
      const same = all.filter(({ from, until }) => from === part.from && until === part.until);
      if (same.length === 0) return part.read;
      const beside = all.filter(
        (other) => !same.some(({ subject }) => subject === other.subject) && contains(other, part.from),
      );
      const sum = same.map(({ read }) => read).reduce((a, b) => added(a, b));
      return beside.reduce((a, { read }) => added(a, read, true), sum);
    });
  }

  const joined = new Map<number, Joined>();
  for (const group of groupBy(subjects, keyOf).values()) {
    const [first] = group as [Mention];
    const own = [...new Map(group.flatMap(({ read }) => partsOf(read)).map((part) => [keyOf(part), part])).values()];
    const rival = own
      .map((part) =>
        byPart!.get(part.read.lokationId)!.find((other) => other.subject !== first.subject && overlaps(other, part)),
      )
      .find(Boolean);
    let read: Joined['read'];
    try {
      if (header.indexOf.has(END_COLUMN)) refuseOverlap(first, bySubject!.get(first.subject)!);
      const sum = group.map((each) => each.read).reduce((a, b) => added(a, b));
      read = { ...sum, parts: sum.parts && own.map((part) => ({ ...sumOf(part), row: sum.row })) };
    } catch (cause) {
      if (!(cause instanceof Unreadable)) throw cause;
      read = cause;
    }
    const shared = rival && { lokationId: rival.read.lokationId, row: rival.read.row };
    const entry = { rows: group.map((each) => each.read.row), read, shared };
    for (const row of entry.rows) joined.set(row, entry);
  }
  return joined;
}

/** An object that the rows of several MaLos name from one day holds until the last of them ends. */
function withLatestEnds(rows: readonly ReadRow[], at: Instant | undefined): ReadRow[] {
  const keyOf = (part: ReadRow): string => `${part.lokationId} ${part.from ?? part.stichtag ?? at}`;
  const naming = groupBy(
    rows.flatMap((row) => (row.parts ?? []).map((part) => ({ key: keyOf(part), row }))),
    ({ key }) => key,
  );
  const ends = new Map<string, Instant>();
  for (const [key, all] of naming) {
    const bySubject = new Map(all.map(({ row }) => [row.lokationId, row.until]));
    const tellsHistory = all.some(({ row }) => bySubject.get(row.lokationId) !== row.until);
    if (!tellsHistory)
      ends.set(
        key,
        all.reduce((end, { row }) => Math.max(end, row.until ?? FOREVER), -Infinity),
      );
  }
  const extended = (part: ReadRow): ReadRow => {
    const end = ends.get(keyOf(part)) ?? part.until;
    return { ...part, until: end === FOREVER ? undefined : end };
  };
  return rows.map((row) => ({ ...row, parts: row.parts?.map(extended) }));
}

function refuseOverlap(own: Mention, all: readonly Mention[]): void {
  const other = all.find((each) => overlaps(each, own) && (each.from !== own.from || each.until !== own.until));
  if (!other) return;
  const message = `Row ${other.read.row} is about ${own.subject} too, and the two periods overlap. End the one before the other begins, or give rows that add up the same period. If they overlap by a day, check what "bis" means.`;
  throw new Unreadable('DUPLICATE_ROW', message);
}

/** Two rows about one object as one. With `itemsOnly`, `b` adds no more than meters and registers. */
function added(a: ReadRow, b: ReadRow, itemsOnly = false): ReadRow {
  const lists = new Set([...Object.keys(a.itemPlaces), ...Object.keys(b.itemPlaces)]);
  const itemPlaces: ReadRow['itemPlaces'] = {};

  function sum(ours: unknown, theirs: unknown, path: string): unknown {
    if (lists.has(path) && Array.isArray(ours ?? []) && Array.isArray(theirs ?? [])) {
      const items = new Map(((ours ?? []) as Fields[]).map((item) => [identityOf(item), item]));
      for (const item of (theirs ?? []) as Fields[]) {
        const before = items.get(identityOf(item));
        items.set(identityOf(item), before ? (sum(before, item, `${path}.1`) as Fields) : item);
      }
      itemPlaces[path] = Array.from({ length: items.size }, (_, place) => place);
      return [...items.values()];
    }
    if (isFields(ours ?? {}) && isFields(theirs ?? {}) && (ours ?? theirs)) {
      // The flats behind one meter need not agree on its floor.
      if (path === 'anschrift' && ours && b.borrowsAddress) return ours;
      const [x, y] = [ours ?? {}, theirs ?? {}] as [Fields, Fields];
      const both = Object.keys({ ...x, ...y }).map((name) => [
        name,
        sum(x[name], y[name], path ? `${path}.${name}` : name),
      ]);
      const said = both.filter(([, value]) => value !== undefined);
      return said.length > 0 ? Object.fromEntries(said) : undefined;
    }
    if (itemsOnly || theirs === undefined || equal(ours, theirs)) return ours;
    if (ours === undefined) return theirs;
    const message = `Rows ${a.row} and ${b.row} are both about ${a.lokationId} for the same period, but differ in ${path}. Make them agree, or give each its own period.`;
    throw new Unreadable('DUPLICATE_ROW', message);
  }

  const rollen = Object.keys({ ...a.fields, ...b.fields }) as SenderRolle[];
  const fields = rollen.map((rolle) => [rolle, sum(a.fields[rolle], b.fields[rolle], '')]).filter(([, own]) => own);
  const senders = Object.entries(SENDER_COLUMNS).map(([rolle, column]) => {
    const [ours, theirs] = [a, b].map((row) => row.senders[rolle as SenderRolle]);
    // The MaLos behind one meter or NeLo each have their own supplier, which is a sender only of its own cells there.
    const isOwnOfEach =
      rolle === 'LF' && !['MARKTLOKATION', 'TRANCHE'].includes(a.objekttyp) && !(a.fields.LF && b.fields.LF);
    return [rolle, isOwnOfEach ? (b.fields.LF && !itemsOnly ? theirs : ours) : sum(ours, theirs, column)];
  });
  return {
    ...a,
    fields: Object.fromEntries(fields),
    senders: Object.fromEntries(senders),
    buendel: sum(a.buendel, b.buendel, 'lokationsbuendel'),
    itemPlaces,
  };
}

/** What tells a device, or a register, from the others of its list. */
function identityOf(item: Fields): string {
  const { geraetenummer, obisKennzahl, zaehler, gateway } = item;
  return JSON.stringify(geraetenummer ?? (obisKennzahl ? [obisKennzahl, zaehler, gateway] : item));
}
