import { z } from 'zod';
import { BUENDEL } from '../../domain/edges.js';
import type { Instant } from '../../domain/period.js';
import { during } from '../../domain/timeline.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { withoutNulls } from '../../hub/read/filter.js';
import { Cursors, periodOf, type Page, type PageRequest } from '../../hub/read/page.js';
import type { Reading } from '../../hub/read/reading.js';
import { sendersOf } from '../../hub/senders.js';
import type { Objekttyp } from '../../katalog/market.js';
import { firstComingStart } from '../distribution/plan/coming-supply.js';
import { HANDOVER, type Route } from '../distribution/plan/route.js';
import type { SchiefstandKind } from './compare/compare.js';
import { schiefstaendeOf, type Schiefstand } from './compare/schiefstaende.js';
import { indexReadersOf } from './index-entries.js';
import { requireIndexed } from './index-schiefstaende.js';
import { loadConnectedSituations, type ConnectedSituation } from './situations.js';
import { findCandidates } from './store/schiefstaende.js';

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
/** A page's first round examines FIRST_ROUND objects, and a later one at most MAX_ROUND. */
const FIRST_ROUND = 12;
const MAX_ROUND = 100;

/** A page of Schiefstände, by object ID. The index proposes the objects, and each is worked out anew for the reader. */
export async function readSchiefstaende(
  reading: Reading,
  request: PageRequest & { filter?: SchiefstandFilter },
): Promise<Page<Schiefstand>> {
  const { hub, reader, now } = reading;
  const filter = withoutNulls(request.filter ?? {});
  const period = periodOf(filter);
  const [lastId, shown] = request.after === undefined ? ['', null] : CURSORS.read(request.after);
  const matches = ({ kind, path, critical, objekttyp }: Schiefstand): boolean =>
    (filter.kind ?? kind) === kind &&
    (filter.stammdatum ?? path) === path &&
    (filter.critical ?? critical) === critical &&
    (filter.objekttyp ?? objekttyp) === objekttyp;
  const mayMatch = ({ sender, recipient, use }: Route): boolean =>
    (filter.verantwortlicher ?? sender) === sender &&
    (filter.berechtigter ?? recipient) === recipient &&
    (filter.stammdatum === undefined || mayTell(use, filter.stammdatum));

  const nodes: Schiefstand[] = [];
  let endCursor: string | null = null;
  let loaded = new Map<string, ConnectedSituation>();

  async function examine(ids: readonly string[]): Promise<void> {
    // A large bundle has candidates in round after round, and is loaded once for them.
    const kept = [...new Set(ids.flatMap((id) => loaded.get(id) ?? []))];
    const missing = ids.filter((id) => !loaded.has(id));
    loaded =
      missing.length > 0 ? await inSnapshot(hub, (sql) => loadConnectedSituations(hub, sql, missing, now)) : new Map();
    for (const connected of kept) for (const id of connected.ids) loaded.set(id, connected);
    for (const id of ids) {
      if (endCursor !== null || !loaded.has(id)) continue;
      const all = await reading.paced(() => schiefstaendeOf(id, loaded.get(id)!.situation(), reader, mayMatch));
      const found = all.filter(matches).flatMap((one) => during([one], period));
      const start = id === lastId ? (shown ?? 0) : 0;
      const end = start + request.first - nodes.length;
      nodes.push(...found.slice(start, end));
      if (end < found.length) endCursor = CURSORS.write([id, end]);
    }
  }

  if (filter.lokationId !== undefined) await examine([filter.lokationId]);
  else if (period.from < period.until) {
    await requireIndexed(hub, () => reading.requireWanted());
    const sendFor = sendersOf(hub);
    const query = {
      ...filter,
      readers: indexReadersOf(reader, sendFor),
      sendFor,
      period,
      firstComingStart: firstComingStart(now),
    };
    let [after, limit, examined] = [lastId, FIRST_ROUND, 0];
    for (let again = shown === null ? [] : [lastId]; ; again = []) {
      await reading.turn();
      const ids = await inSnapshot(hub, (sql) => findCandidates(sql, { ...query, after, limit }));
      await examine([...again, ...ids]);
      if (endCursor !== null || ids.length < limit) break;
      after = ids.at(-1)!;
      examined += ids.length;
      // The next round takes as many objects as will fill the page, if they have as many Schiefstände as those before.
      limit = Math.min(
        MAX_ROUND,
        reading.maxRound,
        Math.ceil(((request.first + 1 - nodes.length) * examined) / nodes.length) + 2,
      );
    }
  }
  return { nodes, pageInfo: { hasNextPage: endCursor !== null, endCursor } };
}

function mayTell({ kind, pid, carried }: Route['use'], path: string): boolean {
  return pid === HANDOVER || (kind === 'buendel' && path === BUENDEL) || carried.some((one) => one.path === path);
}
