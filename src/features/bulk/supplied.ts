import { addTo } from '../../domain/groups.js';
import { hasFormOf } from '../../domain/ids.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { byStart, during, overlay, spanAt, union } from '../../domain/timeline.js';
import type { MappedTable } from '../../formats/csv/mapped-table.js';
import { Unreadable } from '../../formats/csv/problem.js';
import { readRow, type ReadRow } from '../../formats/csv/read-row.js';
import { beyondFileMemory } from '../../hub/file-limits.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';

/** The bytes that one mention of an object takes on the heap. */
const BYTES_PER_MENTION = 250;

/** The objects and periods that a table gives to one supplier. Only there may it state what others are responsible for. */
export class Supplied {
  private readonly periods = new Map<string, Period[]>();

  static async of(table: MappedTable, supplier: MpId, at: Instant | undefined, maxBytes: number): Promise<Supplied> {
    const supplies = new Map<string, (Period & { isOwn: boolean })[]>();
    const bundles = new Map<string, Period & { ids: string[] }>();
    let mentions = 0;
    for await (const record of table.records()) {
      const row = readRow(table, record);
      const from = Array.isArray(row) ? undefined : (row.from ?? row.stichtag ?? at);
      if (Array.isArray(row) || from === undefined) continue;
      const period = { from, until: row.until ?? FOREVER };
      if (isSuppliable(row.lokationId) && (row.senders.LF || row.fields.NB?.lieferant === null)) {
        addTo(supplies, row.lokationId, { ...period, isOwn: row.senders.LF === supplier });
        mentions++;
      }
      const ids = idsIn([
        row.buendel,
        row.parts?.length ? [row, ...row.parts].map(({ lokationId }) => lokationId) : [],
      ]);
      const key = [from, period.until, ...ids].join();
      if (!bundles.has(key)) mentions += ids.length;
      bundles.set(key, { ...period, ids });
      if (mentions * BYTES_PER_MENTION <= maxBytes) continue;
      const message = `The objects that this table gives to ${supplier} take ${beyondFileMemory(maxBytes)}. Split the file.`;
      throw new Unreadable('FILE_TOO_LARGE', message, { row: record.row });
    }
    const supplied = new Supplied();
    const { periods } = supplied;
    for (const [id, all] of supplies) periods.set(id, union(overlay(all.sort(byStart)).filter(({ isOwn }) => isOwn)));
    for (const bundle of bundles.values()) {
      const own = during(union(bundle.ids.filter(isSuppliable).flatMap((id) => periods.get(id) ?? [])), bundle);
      for (const id of bundle.ids) if (!isSuppliable(id)) periods.set(id, union([...(periods.get(id) ?? []), ...own]));
    }
    return supplied;
  }

  /** The end of the supply in which a row begins, with all of its bundle. Undefined where it begins in none. */
  endFor({ lokationId, buendel }: ReadRow, from: Instant): Instant | undefined {
    const ends = [lokationId, ...idsIn(buendel)].map((id) => spanAt(this.periods.get(id) ?? [], from)?.until);
    return ends.includes(undefined) ? undefined : (ends as Instant[]).reduce((a, b) => Math.min(a, b));
  }
}

/** A MaLo or a Tranche, whose IDs have one form. */
function isSuppliable(id: string): boolean {
  return hasFormOf(id, 'MARKTLOKATION');
}

function idsIn(value: unknown): string[] {
  if (typeof value === 'string') return OBJEKTTYPEN.some((objekttyp) => hasFormOf(value, objekttyp)) ? [value] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(idsIn) : [];
}
