import { z } from 'zod';
import type { Instant, Period } from '../../domain/period.js';
import { during } from '../../domain/timeline.js';
import type { View } from '../../domain/view.js';
import { Cursors, KNOWN_TIME, pageOf, type Page, type PageRequest } from '../../hub/read/page.js';
import { MAX_ROUND, type Reading } from '../../hub/read/reading.js';
import { scanViews } from '../../hub/read/scan.js';
import { balancedIn, type Balanced } from './rules/balanced.js';

export interface BalancedFilter {
  lieferant?: string;
  netzbetreiber?: string;
  bilanzkreis?: string;
}

/** Where a scan by Lokation begins, and as of which `knownAt`. */
export interface ScanStart {
  knownAt: Instant;
  /** The scan gives only IDs above this one. */
  after: string;
  /** How many rows the caller hopes to take. Unset: all. */
  expected?: number;
}

const objekttypen = ['MARKTLOKATION', 'TRANCHE'] as const;

const CURSORS = new Cursors('list by Lokation', z.tuple([KNOWN_TIME, z.string(), z.int().nonnegative()]));

/**
 * By ID and in rounds, all rows of each MaLo and Tranche that is balanced in a period as the filter says in one of them. It
 * holds one round at a time.
 */
export async function* scanBalanced(
  reading: Reading,
  period: Period,
  filter: BalancedFilter,
  { knownAt, after, expected = MAX_ROUND }: ScanStart,
): AsyncGenerator<Balanced[][]> {
  const { lieferant, netzbetreiber, bilanzkreis } = filter;
  const conditions = { lieferant, netzbetreiber, bilanzkreis };
  for await (const views of scanViews(reading, { objekttypen, period, knownAt, conditions, after, expected })) {
    const round = await Promise.all(views.map((view) => rowsOf(reading, view, period, knownAt)));
    yield round.filter((rows) => rows.some((row) => passes(row, filter)));
  }
}

/** The rows of one MaLo or Tranche. */
export async function findBalanced(
  reading: Reading,
  lokationId: string,
  period: Period,
  knownAt: Instant,
): Promise<Balanced[]> {
  const view = await reading.viewOnce(lokationId, knownAt);
  return view ? rowsOf(reading, view, period, knownAt) : [];
}

export function passes(row: Balanced, { lieferant, netzbetreiber, bilanzkreis }: BalancedFilter): boolean {
  return (
    (lieferant ?? row.lieferant) === row.lieferant &&
    (netzbetreiber ?? row.netzbetreiber) === row.netzbetreiber &&
    (bilanzkreis ?? row.zeile.bilanzkreis) === row.zeile.bilanzkreis
  );
}

async function rowsOf(reading: Reading, view: View, period: Period, knownAt: Instant): Promise<Balanced[]> {
  const id = view.objekttyp === 'TRANCHE' && during(view.track('marktlokation'), period)[0]?.value;
  return balancedIn(view, id ? await reading.viewOnce(id as string, knownAt) : undefined, period);
}

/** One page of rows that come in the order of their Lokationen. A cursor names the last row shown, and pins `knownAt`. */
export async function pageByLokation<Row extends { lokationId: string }>(
  reading: Reading,
  request: PageRequest & { knownAt?: Instant },
  scan: (start: ScanStart) => AsyncIterable<readonly Row[]>,
): Promise<Page<Row>> {
  const [wanted, lastId, shown] = request.after === undefined ? [request.knownAt, '', 0] : CURSORS.read(request.after);
  const knownAt = await reading.knownAt(wanted);
  const found: { row: Row; nth: number }[] = [];
  let [current, nth] = ['', 0];
  // The last Lokation may have more rows, so the scan begins just below it.
  for await (const rows of scan({ knownAt, after: lastId.slice(0, -1), expected: request.first + 2 })) {
    for (const row of rows) {
      [current, nth] = [row.lokationId, row.lokationId === current ? nth + 1 : 1];
      if (current > lastId || (current === lastId && nth > shown)) found.push({ row, nth });
    }
    if (found.length > request.first) break;
  }
  const { nodes, pageInfo } = pageOf(found, request, (last) => CURSORS.write([knownAt, last.row.lokationId, last.nth]));
  return { nodes: nodes.map(({ row }) => row), pageInfo };
}
