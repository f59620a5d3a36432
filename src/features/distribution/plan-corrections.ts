import { emptyState } from '../../domain/fold/fold.js';
import type { Instant } from '../../domain/period.js';
import { readsFor } from '../../domain/reader.js';
import type { MpId, Statement } from '../../domain/statement.js';
import type { Reader } from '../../domain/view.js';
import { awaitedWithout } from '../../domain/waiting/awaited.js';
import type { Hub } from '../../hub/hub.js';
import { sendsFor } from '../../hub/senders.js';
import { isObjekttyp } from '../../katalog/market.js';
import type { Sql } from '../../store/sql.js';
import { findStatements } from '../../store/write/find-statements.js';
import { touchesOf } from './after-retraction.js';
import { foldOf, statementsUpTo } from './connected.js';
import { findHorizons } from './delay.js';
import { loadHistories, type History } from './histories.js';
import { isNewBeside } from './owed.js';
import { gainsRole, type PlannedDelivery } from './plan-deliveries.js';
import { planOnTrial } from './plan-round.js';
import type { Owed } from './plan/plan.js';
import { findToldSenders } from './store/retractions.js';

/** Connected objects, and in `own` those of their statements that the dry run of a retraction would take back. */
export interface Retracting {
  history: History;
  own: readonly Statement[];
  /**
   * The senders that may have told a partner of those statements, each with the last Vorgang that its messages may tell
   * of.
   */
  horizons: ReadonlyMap<MpId, number>;
}

export async function loadRetracting(
  hub: Hub,
  sql: Sql,
  lokationIds: Iterable<string>,
  retracts: ReadonlySet<number>,
): Promise<Retracting[]> {
  const histories = await loadHistories(sql, lokationIds, undefined, (stored) => awaitedWithout(stored, retracts));
  const horizonOf = await findHorizons(hub, sql);
  const loaded: Retracting[] = [];
  for (const history of new Set(histories.values())) {
    const own = history.statements.filter(({ id }) => retracts.has(id));
    const stored = await findStatements(
      sql,
      own.map(({ id }) => id),
    );
    const senders = (await findToldSenders(sql, touchesOf(stored))).filter((sender) => sendsFor(hub, sender));
    loaded.push({ history, own, horizons: new Map(senders.map((sender) => [sender, horizonOf(sender)])) });
  }
  return loaded;
}

/**
 * The corrections that distribution would write in the reader's name, given what it has written so far. Null where the
 * retraction gives its reader a role.
 */
export async function planCorrections(
  hub: Hub,
  reader: Reader,
  { history, own, horizons }: Retracting,
  now: Instant,
): Promise<PlannedDelivery[] | null> {
  const before = foldOf(history.statements);
  const leaving = new Set(own);
  // As in every dry run, a caller must not find out what waits for which party.
  const isKnown = ({ id, sender, recipient }: Statement): boolean =>
    readsFor(reader, sender) || readsFor(reader, recipient) || before.statusOf(id) !== 'HELD';
  const after: History = {
    keys: history.keys,
    statements: history.statements.filter((one) => !leaving.has(one) && isKnown(one)),
    retractions: [...history.retractions, ...own.map(({ id }) => ({ id, retracted: now }))],
  };
  if (gainsRole(reader, before.objects, foldOf(after.statements).objects)) return null;

  function plan(of: History, sender: MpId, horizon: number): Promise<Owed[]> {
    const statements = statementsUpTo(of, horizon);
    const objects = new Map(foldOf(statements).objects);
    for (const { id, objekttyp } of before.objects.values())
      if (!objects.has(id) && isObjekttyp(objekttyp)) objects.set(id, emptyState(id, objekttyp));
    return planOnTrial(hub, { ...of, statements }, objects, [sender], now);
  }

  const firstAbout = new Map(own.toReversed().flatMap((one) => one.lokationen.map(({ id }) => [id, one] as const)));
  const deliveries: PlannedDelivery[] = [];
  for (const [sender, horizon] of horizons) {
    if (!readsFor(reader, sender)) continue;
    const unwritten = (await plan(history, sender, horizon)).filter(({ problems, notBefore }) => problems || notBefore);
    const isNew = isNewBeside(unwritten);
    for (const one of (await plan(after, sender, horizon)).filter(isNew)) {
      const { route, problems = [], notBefore } = one;
      deliveries.push({ route, problems, notBefore, cause: firstAbout.get(route.subject.id) ?? own[0]! });
    }
  }
  return deliveries;
}
