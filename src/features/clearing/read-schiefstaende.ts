import { z } from 'zod';
import { ALWAYS, type Instant } from '../../domain/period.js';
import { during } from '../../domain/timeline.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { forEachPaced } from '../../hub/pace.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, periodOf, type Page, type PageRequest } from '../../hub/read/page.js';
import type { Reading } from '../../hub/read/reading.js';
import { scanViews } from '../../hub/read/scan.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import type { SchiefstandKind } from './compare/compare.js';
import { schiefstaendeOf, type Schiefstand } from './compare/schiefstaende.js';
import { loadSituations } from './situations.js';

export interface SchiefstandFilter {
  lokationId?: string | null;
  objekttyp?: Objekttyp | null;
  verantwortlicher?: string | null;
  berechtigter?: string | null;
  kind?: SchiefstandKind | null;
  stammdatum?: string | null;
  critical?: boolean | null;
  from?: Instant | null;
  until?: Instant | null;
}

/** A cursor names an object, and how many of its Schiefstände have been shown; null for all. */
const CURSORS = new Cursors('list of Schiefstände', z.tuple([z.string(), z.int().nonnegative().nullable()]));
const ROUND = 100;
/** A sound portfolio has no Schiefstand, and one request must not walk through millions of objects to find that out. */
const MAX_OBJECTS_PER_PAGE = 2_000;

/** A page of Schiefstände, by object ID. They are worked out on each call, so each is gone as soon as its cause is. */
export async function readSchiefstaende(
  reading: Reading,
  request: PageRequest & { filter?: SchiefstandFilter },
): Promise<Page<Schiefstand>> {
  const { hub, reader, now } = reading;
  const filter = withoutNulls(request.filter ?? {});
  const period = periodOf(filter);
  const [lastId, shown] = request.after === undefined ? ['', null] : CURSORS.read(request.after);
  const matches = ({ route, kind, path, critical, objekttyp }: Schiefstand): boolean =>
    Object.entries({ verantwortlicher: route.sender, berechtigter: route.recipient, kind, stammdatum: path, critical, objekttyp })
      .every(([name, value]) => (filter[name as keyof typeof filter] ?? value) === value); // prettier-ignore

  const nodes: Schiefstand[] = [];
  let examined = 0;
  const page = (id: string, count: number | null, hasNextPage: boolean): Page<Schiefstand> => ({
    nodes,
    pageInfo: { hasNextPage, endCursor: hasNextPage ? CURSORS.write([id, count]) : null },
  });
  for await (const ids of objectsToExamine(reading, filter, lastId, shown !== null)) {
    const situationOf = await inSnapshot(hub, (sql) => loadSituations(hub, sql, ids, now));
    let full: Page<Schiefstand> | undefined;
    await forEachPaced(ids, (id) => {
      if (full) return;
      const found = schiefstaendeOf(id, situationOf(id), reader)
        .filter(matches)
        .flatMap((one) => during([one], period));
      const start = id === lastId ? (shown ?? 0) : 0;
      const end = start + request.first - nodes.length;
      nodes.push(...found.slice(start, end));
      if (end < found.length) full = page(id, end, true);
    });
    if (full) return full;
    if ((examined += ids.length) >= MAX_OBJECTS_PER_PAGE) return page(ids.at(-1)!, null, true);
  }
  return page('', null, false);
}

async function* objectsToExamine(
  reading: Reading,
  { lokationId, objekttyp }: { lokationId?: string; objekttyp?: Objekttyp },
  after: string,
  again: boolean,
): AsyncGenerator<string[]> {
  if (lokationId !== undefined) return yield [lokationId];
  if (again) yield [after];
  const objekttypen = objekttyp ? [objekttyp] : OBJEKTTYPEN;
  const scan = { objekttypen, period: ALWAYS, knownAt: await reading.knownAt(undefined), conditions: {}, after };
  for await (const views of scanViews(reading, { ...scan, expected: ROUND })) {
    for (let at = 0; at < views.length; at += ROUND) yield views.slice(at, at + ROUND).map((view) => view.lokationId);
  }
}
