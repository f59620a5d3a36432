import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import type { Hub } from '../../hub/hub.js';
import { forEachPaced } from '../../hub/pace.js';
import type { ConnectedObjects } from './owed.js';
import type { Owed, Planner } from './plan/plan.js';
import { withoutRepeats } from './plan/repeats.js';
import type { Route } from './plan/route.js';
import type { RedistributionRow } from './store/entities.js';

/** A round stops planning once it has so many Vorgänge to write, which bounds its memory and its hold on the lock. */
const MAX_WRITTEN = 2_000;

/** The `due` of a mark that says where a round has stopped within connected objects. */
const RESUME = 0;

export interface RoundPlan {
  /** The objects that were planned. */
  ids: string[];
  owed: Owed[];
  /** The marks for what is left to later rounds. */
  later: RedistributionRow[];
}

interface Causes {
  senders: readonly MpId[];
  /** The objects that a Vorgang has touched. */
  touched: readonly string[];
  marks: readonly RedistributionRow[];
}

/** Plans what the senders owe, object by object, and lets other requests run in between. */
export async function planRound(
  hub: Hub,
  loaded: readonly ConnectedObjects[],
  { senders, touched, marks }: Causes,
  now: Instant,
  maxWritten = MAX_WRITTEN,
): Promise<RoundPlan> {
  const plan: RoundPlan = { ids: [], owed: [], later: [] };
  const resumed = groupBy(marks, ({ due }) => due === RESUME);
  const stops = new Set(resumed.get(true)?.map(({ object }) => object));
  const changed = new Set([...touched, ...(resumed.get(false) ?? []).map(({ object }) => object)]);
  /** The MaLos of a bundle share one frame. */
  const written = new Set<Owed['frame']>();

  function* steps(): Generator<void> {
    for (const connected of loaded) {
      const whole = connected.ids.some((id) => changed.has(id));
      const ids = connected.ids.slice(
        whole
          ? 0
          : Math.max(
              connected.ids.findIndex((id) => stops.has(id)),
              0,
            ),
      );
      let planner: Planner | undefined;
      const owed: Owed[] = [];
      for (const object of ids) {
        if (written.size >= maxWritten) {
          plan.later.push(...senders.map((sender) => ({ sender, due: RESUME, object })));
          break;
        }
        planner ??= connected.planner(now);
        plan.ids.push(object);
        for (const sender of senders) {
          for (const route of planner.routes(sender, [object])) {
            const one = planRoute(hub, planner, route, plan.later);
            if (one) owed.push(one);
            if (one?.frame) written.add(one.frame);
            yield;
          }
        }
      }
      for (const one of withoutRepeats(owed)) plan.owed.push(one);
    }
  }
  await forEachPaced(steps(), () => {});
  return plan;
}

function planRoute(hub: Hub, planner: Planner, route: Route, later: RedistributionRow[]): Owed | undefined {
  try {
    const owed = planner.plan(route);
    const due = planner.dueAgain(route, owed);
    if (due !== undefined) later.push({ sender: route.sender, due, object: route.subject.id });
    return owed;
  } catch (fault) {
    // If the fault were thrown, one object would hold back the messages about all others.
    hub.logger.error(
      { err: fault, lokationId: route.subject.id, pid: route.use.pid },
      'a Vorgang could not be planned',
    );
    const message = 'The hub failed on this Vorgang. Ask the operator to see the log.';
    return { route, periods: [], problems: [error('INTERNAL_ERROR', message)] };
  }
}
