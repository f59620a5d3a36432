import { groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error } from '../../domain/problem.js';
import type { Objects } from '../../domain/state.js';
import type { MpId } from '../../domain/statement.js';
import type { Hub } from '../../hub/hub.js';
import { forEachPaced } from '../../hub/pace.js';
import { plannerOf, type ConnectedObjects } from './connected.js';
import type { History } from './histories.js';
import { vetted } from './owed.js';
import type { Owed, Planner, Proposal } from './plan/plan.js';
import { sifted } from './plan/repeats.js';
import { tellsWholeBuendel, type Route } from './plan/route.js';
import { spaced } from './spacing.js';
import type { RedistributionRow } from './store/entities.js';

/** A round stops planning once it has so many Vorgänge to write, which bounds its memory and its hold on the lock. */
const MAX_WRITTEN = 2_000;

/** A mark with this `due` names the object at which a full round has stopped, so that the next one goes on there. */
const RESUME = 0;

export interface RoundPlan {
  /** The objects that were planned. */
  ids: string[];
  owed: Owed[];
  /** The marks that make later rounds plan an object: the rest of a full round, and what is owed only later. */
  later: RedistributionRow[];
}

interface Causes {
  senders: readonly MpId[];
  /** The objects that a Vorgang has touched. */
  touched: readonly string[];
  marks: readonly RedistributionRow[];
  /** The last Vorgang to plan from. Unset: all that is known. */
  horizon?: number;
}

/** Plans what the senders owe, object by object, and lets other requests run in between. */
export async function planRound(
  hub: Hub,
  loaded: readonly Pick<ConnectedObjects, 'ids' | 'planner'>[],
  { senders, touched, marks, horizon }: Causes,
  now: Instant,
  maxWritten = MAX_WRITTEN,
): Promise<RoundPlan> {
  const plan: RoundPlan = { ids: [], owed: [], later: [] };
  const resumed = groupBy(marks, ({ due }) => due === RESUME);
  const stops = new Set(resumed.get(true)?.map(({ object }) => object));
  const changed = new Set([...touched, ...(resumed.get(false) ?? []).map(({ object }) => object)]);
  let written = 0;

  function settle(proposal: Proposal): void {
    const owed = settled(hub, proposal);
    plan.owed.push(owed);
    if (owed.frame) written++;
  }

  function* steps(): Generator<void> {
    for (const connected of loaded) {
      const whole = connected.ids.some((id) => changed.has(id));
      const stop = whole ? -1 : connected.ids.findIndex((id) => stops.has(id));
      const ids = connected.ids.slice(Math.max(stop, 0));
      let planner: Planner | undefined;
      /** All MaLos of a bundle come to the same Vorgang, which is checked and written only once. */
      const ofBundles: Proposal[] = [];
      for (const object of ids) {
        if (written >= maxWritten) {
          plan.later.push(...senders.map((sender) => ({ sender, due: RESUME, object })));
          break;
        }
        planner ??= connected.planner(now, horizon);
        plan.ids.push(object);
        for (const sender of senders) {
          for (const route of planner.routes(sender, [object])) {
            const one = propose(hub, planner, route, now, plan.later);
            if (one && tellsWholeBuendel(route.use)) ofBundles.push(one);
            else if (one) settle(one);
            yield;
          }
        }
      }
      for (const one of sifted(ofBundles)) {
        if (one) settle(one);
        yield;
      }
    }
  }
  await forEachPaced(steps(), () => {});
  return plan;
}

/** Plans all that the senders owe about the objects of one history, and holds back what a real round would. Nothing is stored. */
export async function planOnTrial(
  hub: Hub,
  history: History,
  objects: Objects,
  senders: readonly MpId[],
  now: Instant,
): Promise<Owed[]> {
  const ids = [...objects.keys()].sort();
  const connected = { ids, planner: () => plannerOf(history, objects, now) };
  const { owed } = await planRound(hub, [connected], { senders, touched: ids, marks: [] }, now, Infinity);
  return vetted(hub, owed, now);
}

function propose(
  hub: Hub,
  planner: Planner,
  route: Route,
  now: Instant,
  later: RedistributionRow[],
): Proposal | undefined {
  try {
    const proposed = planner.propose(route);
    const proposal = proposed && spaced(hub, planner, proposed, now);
    for (const due of [planner.dueAgain(route, proposal), proposal?.notBefore])
      if (due !== undefined) later.push({ sender: route.sender, due, object: route.subject.id });
    return proposal;
  } catch (fault) {
    const owed = failed(hub, route, fault);
    return { ...owed, settle: () => owed };
  }
}

function settled(hub: Hub, proposal: Proposal): Owed {
  try {
    return proposal.settle();
  } catch (fault) {
    return failed(hub, proposal.route, fault);
  }
}

/** Turns a fault into an unsent Vorgang. If it were thrown, one object would hold back the messages about all others. */
function failed(hub: Hub, route: Route, fault: unknown): Owed {
  hub.logger.error({ err: fault, lokationId: route.subject.id, pid: route.use.pid }, 'a Vorgang could not be planned');
  const message = 'The hub failed on this Vorgang. Ask the operator to see the log.';
  return { route, periods: [], problems: [error('INTERNAL_ERROR', message)] };
}
