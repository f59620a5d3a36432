import { equal } from '../../domain/equal.js';
import { emptyState, fold, type Folded } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import { extended, groupBy } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { FileCheck, type AhbSettings } from '../../formats/utilmd/read/ahb-check.js';
import { readFile } from '../../formats/utilmd/read/read-file.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { vorgangSegments } from '../../formats/utilmd/write/frame.js';
import type { Hub } from '../../hub/hub.js';
import type { ParsedVorgang } from '../../hub/submission.js';
import { isObjekttyp } from '../../katalog/market.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import { decodeStates, findNewestStates } from '../../store/write/find-newest-states.js';
import { utilmdMessage, writeMessage, type OutgoingMessage } from '../outbox/message.js';
import { loadHistories, type History } from './histories.js';
import { equalAt } from './plan/data-keys.js';
import { Planner, type Owed } from './plan/plan.js';
import type { Objects } from './plan/route.js';

/** The most Vorgänge in one message: few enough for any gateway, and a rejected file holds back little. */
const MAX_VORGAENGE = 1_000;

/** Connected objects, ready to be planned for. */
export interface ConnectedObjects {
  /** Their IDs, in order. */
  ids: string[];
  statements: readonly Statement[];
  /** Plans as if nothing had come after the Vorgang `horizon`, but for the changes that the hub has written. */
  planner(now: Instant, horizon?: number): Planner;
}

/** `sql` must see one commit: a snapshot, or a transaction with the writers' lock. */
export async function loadConnected(sql: Sql, lokationIds: Iterable<string>): Promise<ConnectedObjects[]> {
  const histories = await loadHistories(sql, lokationIds);
  const bodies = await findNewestStates(sql, [...histories.keys()]);
  return [...new Set(histories.values())].map((history) => {
    const ids = history.keys.filter((key) => bodies.has(key)).sort();
    function planner(now: Instant, horizon = Infinity): Planner {
      const statements = history.statements.filter((one) => one.id <= horizon || isWrittenChange(one));
      const folded = statements.length < history.statements.length ? foldOf(statements).objects : undefined;
      const states = decodeStates(bodies, ids)
        .filter(({ objekttyp }) => isObjekttyp(objekttyp))
        .map((stored) => (folded ? (folded.get(stored.id) ?? emptyState(stored.id, stored.objekttyp)) : stored));
      return plannerOf({ ...history, statements }, new Map(states.map((state) => [state.id, state])), now);
    }
    return { ids, statements: history.statements, planner };
  });
}

export function plannerOf({ statements, retractions }: History, objects: Objects, now: Instant): Planner {
  return new Planner(objects, statements, now, retractions);
}

/** The fold of a part of a history, which also holds statements that only tell. */
export function foldOf(statements: readonly Statement[]): Folded {
  return fold(statements.filter((statement) => foldKeys(statement).length > 0));
}

export function isWrittenChange({ origin, pid }: Statement): boolean {
  return origin === 'HUB' && CHANGE_PIDS.has(pid!);
}

/** Whether two plans for one route would write the same, or fail to write the same for the same reasons. */
export function isSameOwed(a: Owed, b: Owed): boolean {
  if (a.frame || b.frame) return equal(a.frame, b.frame);
  if (!equal(a.problems, b.problems) || a.periods.length !== b.periods.length) return false;
  return a.periods.every(({ from, data }, place) => {
    const other = b.periods[place]!;
    const keys = Object.keys({ ...data, ...other.data });
    return from === other.from && !data === !other.data && keys.every((key) => equalAt(key, data!, other.data!));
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
  for await (const [one, { problems }] of readOnTrial(owed, now, hub.settings.ahb?.tables)) {
    const errors = problems
      .filter((problem) => holdsBack(hub, problem))
      .map(({ code, message }) => error(code, message));
    if (errors.length > 0) refused.set(one, errors);
  }
  return owed.map((one) =>
    refused.has(one) ? { route: one.route, periods: one.periods, problems: refused.get(one)! } : one,
  );
}

/** Writes the Vorgänge that can be written, and gives each with what its recipient would read. Nothing is stored. */
export async function* readOnTrial(
  owed: readonly Owed[],
  now: Instant,
  tables?: AhbSettings['tables'],
): AsyncGenerator<[Owed, ParsedVorgang]> {
  for (const message of messagesFor(owed, now)) {
    const { bytes } = writeMessage(message, 'TRIAL', now, (n) => String(n - 1));
    const ahb = tables && new FileCheck({ tables, mode: 'reject' });
    for await (const { vorgaenge } of readFile(bytes, { idCheck: 'warn', now, ahb }))
      for (const parsed of vorgaenge) yield [message.owed[Number(parsed.vorgangsnummer)]!, parsed];
  }
}
