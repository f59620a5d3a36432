import { extended, groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { ObjectState } from '../../domain/state.js';
import { FileCheck } from '../../formats/utilmd/read/ahb-check.js';
import { readFile } from '../../formats/utilmd/read/read-file.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { vorgangSegments } from '../../formats/utilmd/write/frame.js';
import type { Hub } from '../../hub/hub.js';
import { isObjekttyp } from '../../katalog/market.js';
import type { Sql } from '../../store/sql.js';
import { decodeStates, findNewestStates } from '../../store/write/find-newest-states.js';
import { utilmdMessage, writeMessage, type OutgoingMessage } from '../outbox/message.js';
import { loadHistories } from './histories.js';
import { Planner, type Owed } from './plan/plan.js';

/** The most Vorgänge in one message: few enough for any gateway, and a rejected file holds back little. */
const MAX_VORGAENGE = 1_000;

/** Connected objects, ready to be planned for. */
export interface ConnectedObjects {
  /** Their IDs, in order. */
  ids: string[];
  planner(now: Instant): Planner;
}

/** `sql` must see one commit: a snapshot, or a transaction with the writers' lock. */
export async function loadConnected(sql: Sql, lokationIds: Iterable<string>): Promise<ConnectedObjects[]> {
  const histories = await loadHistories(sql, lokationIds);
  const bodies = await findNewestStates(sql, [...histories.keys()]);
  return [...new Set(histories.values())].map(({ keys, statements }) => {
    const ids = keys.filter((key) => bodies.has(key)).sort();
    const objects = (): [string, ObjectState][] => decodeStates(bodies, ids).map((state) => [state.id, state]);
    return {
      ids,
      planner: (now) =>
        new Planner(new Map(objects().filter(([, { objekttyp }]) => isObjekttyp(objekttyp))), statements, now),
    };
  });
}

/** The owed Vorgänge that can be written, as messages of one sender to one recipient. */
export function messagesFor(owed: readonly Owed[], now: Instant): (OutgoingMessage & { owed: Owed[] })[] {
  const writable = owed.filter(({ frame }) => frame);
  return [...groupBy(writable, ({ route }) => `${route.sender} ${route.recipient}`).values()].flatMap((all) =>
    Array.from({ length: Math.ceil(all.length / MAX_VORGAENGE) }, (_, index) => {
      const own = all.slice(index * MAX_VORGAENGE, (index + 1) * MAX_VORGAENGE);
      const vorgaenge = own.map(
        ({ frame }) =>
          (vorgangsnummer: string) =>
            vorgangSegments(extended(frame!, { vorgangsnummer })),
      );
      return { ...utilmdMessage(own[0]!.route, 'E03', versionInForce('UTILMD', now), vorgaenge), owed: own };
    }),
  );
}

/** Whether a problem that the reader finds in a written Vorgang keeps it from being sent. */
export function holdsBack(hub: Hub, { severity, code }: Problem): boolean {
  // An ID that was taken in under HUB_ID_CHECK=warn, or where no claim rested on it, is only a warning here.
  return severity === 'ERROR' || (hub.settings.idCheck === 'strict' && code === 'INVALID_ID');
}

/** Holds back what the hub's own reader would refuse and, where the operator has supplied tables, what the AHB would. */
export async function vetted(hub: Hub, owed: readonly Owed[], now: Instant): Promise<Owed[]> {
  const refused = new Map<Owed, Problem[]>();
  const tables = hub.settings.ahb?.tables;
  for (const message of messagesFor(owed, now)) {
    const { bytes } = writeMessage(message, 'TRIAL', now, (n) => String(n - 1));
    const ahb = tables && new FileCheck({ tables, mode: 'reject' });
    for await (const { vorgaenge } of readFile(bytes, { idCheck: 'warn', now, ahb })) {
      for (const { vorgangsnummer, problems } of vorgaenge) {
        const errors = problems.filter((problem) => holdsBack(hub, problem));
        if (errors.length > 0)
          refused.set(
            message.owed[Number(vorgangsnummer)]!,
            errors.map((one) => error(one.code, one.message)),
          );
      }
    }
  }
  return owed.map((one) =>
    refused.has(one) ? { route: one.route, periods: one.periods, problems: refused.get(one)! } : one,
  );
}
