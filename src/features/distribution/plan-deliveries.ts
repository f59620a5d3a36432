import type { Folded } from '../../domain/fold/fold.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import { warning, type Problem } from '../../domain/problem.js';
import { readsFor } from '../../domain/reader.js';
import type { Objects } from '../../domain/state.js';
import type { MpId, Statement } from '../../domain/statement.js';
import { during, inside, outside, union } from '../../domain/timeline.js';
import { OPERATOR, viewOf, type Reader, type View } from '../../domain/view.js';
import type { Hub } from '../../hub/hub.js';
import { sendersOf } from '../../hub/senders.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { foldOf } from './connected.js';
import type { History } from './histories.js';
import { knowsRecipient } from './knows-recipient.js';
import { isNewBeside, readOnTrial, routeKeyOf } from './owed.js';
import { planOnTrial } from './plan-round.js';
import type { Owed } from './plan/plan.js';
import type { Route } from './plan/route.js';
import { Truth } from './plan/truth.js';

/** A Vorgang that a change makes a sender owe. It is written unless it has problems. */
export interface PlannedDelivery {
  route: Route;
  problems: Problem[];
  notBefore: Instant | undefined;
  /** The statement whose receipt lists this delivery. */
  cause: Statement;
}

/** What one push, file or mass change says about connected objects. */
export interface Submitted {
  history: History;
  /** The statements of the history that this push, file or mass change has brought. */
  own: readonly Statement[];
  isDryRun: boolean;
  /** For each party that the hub sends for, the last Vorgang from before it did. */
  opened: ReadonlyMap<MpId, number>;
}

/**
 * What distribution writes for a change, as far as the reader may know it. The journal is taken as it was then, with all
 * earlier changes distributed, so the result does not depend on how far distribution has come. Null where a dry run gives
 * its reader a role, since whom it would then tell is not yet its business.
 */
export async function planDeliveries(
  hub: Hub,
  reader: Reader,
  { history, own, isDryRun, opened }: Submitted,
  now: Instant,
): Promise<PlannedDelivery[] | null> {
  const earlier = history.statements.filter(({ id }) => id < own[0]!.id);
  const [before, after] = [foldOf(earlier), foldOf([...earlier, ...own])];
  const causes = own.filter((statement) => isCause(statement, after));
  if (causes.length === 0) return [];
  if (isDryRun && gainsRole(reader, before.objects, after.objects)) return null;

  const sendFor = sendersOf(hub);
  const parties = new Set([...sendFor, ...causes.map(({ sender }) => sender)]);
  const senders = [...parties].filter((party) => readsFor(reader, party));
  const plan = (statements: Statement[], { objects }: Folded): Promise<Owed[]> =>
    planOnTrial(hub, { ...history, statements }, objects, senders, now);

  // What was owed before the hub sent for a party goes out with the object's first change, and so counts among the
  // deliveries of that change.
  const lastCause = earlier.findLast((statement) => isCause(statement, before))?.id ?? 0;
  const owedBefore = (await plan(earlier, before)).filter(({ route }) => lastCause > (opened.get(route.sender) ?? 0));
  const isWritten = ({ route, frame, notBefore }: Owed): boolean =>
    frame !== undefined && !notBefore && sendFor.includes(route.sender);
  const told = [...earlier, ...(await asTold(owedBefore.filter(isWritten), earlier, now))];
  const isNew = isNewBeside(owedBefore.filter((one) => !isWritten(one)));
  const owed = (await plan([...told, ...own], after)).filter(isNew);
  const found = owed.map((one): [Owed, Problem[]] => [
    one,
    sendFor.includes(one.route.sender) ? (one.problems ?? []) : [notSentFor(one.route)],
  ]);
  if (own.some(({ communicated }) => communicated)) {
    const listed = new Set(owed.map(routeKeyOf));
    const unmarked = own.map((statement) => ({ ...statement, communicated: undefined }));
    for (const one of await plan([...told, ...unmarked], after))
      if (isNew(one) && !listed.has(routeKeyOf(one))) found.push([one, [alreadyCommunicated(one.route)]]);
  }

  const truth = new Truth(after.objects);
  const lastAbout = new Map(
    causes.flatMap((cause) => cause.lokationen.map(({ id }) => [`${cause.sender} ${id}`, cause] as const)),
  );
  return found
    .filter(([one]) => reader === OPERATOR || sendFor.includes(one.route.sender) || namesKnownParty(one, truth))
    .map(([{ route, notBefore }, problems]) => {
      return {
        route,
        problems,
        notBefore,
        cause: lastAbout.get(`${route.sender} ${route.subject.id}`) ?? causes.at(-1)!,
      };
    });
}

/** Whether a statement makes distribution plan its objects. `IS_CAUSE` is the same test in SQL. */
function isCause({ id, origin, pid }: Statement, folded: Folded): boolean {
  const status = folded.statusOf(id);
  return status === 'APPLIED' || (status === 'RECORDED' && origin === 'UTILMD' && CHANGE_PIDS.has(pid!));
}

/** The statements of owed Vorgänge, had they been written right after `earlier`. */
async function asTold(owed: readonly Owed[], earlier: readonly Statement[], now: Instant): Promise<Statement[]> {
  const told: Statement[] = [];
  const nachrichtendatum = earlier.reduce((latest, one) => Math.max(latest, one.nachrichtendatum), -Infinity);
  // Half an ID places them after the earlier statements, and before those of the change.
  for await (const [, { statement }] of readOnTrial(owed, now))
    told.push({ ...statement!, id: earlier.at(-1)!.id + 0.5, origin: 'HUB', byOperator: true, nachrichtendatum });
  return told;
}

/** Whether the reader gets a Funktion at an object for a time in which the object existed already. */
export function gainsRole(reader: Reader, before: Objects, after: Objects): boolean {
  const timeAs = (view: View | undefined, funktion: string): Period[] =>
    union(view?.access.filter(({ lens }) => lens.funktionen.some((one) => one === funktion)) ?? []);
  return [...before.values()].some((was) => {
    const is = after.get(was.id);
    const [old, view] = [viewOf(was, was, reader), is && viewOf(is, is, reader)];
    return during(view?.access ?? [], { from: was.since, until: FOREVER }).some((access) =>
      access.lens.funktionen.some((funktion) => outside([access], timeAs(old, funktion)).length > 0),
    );
  });
}

/** Whether the sender may read who its recipient is, at a time that the Vorgang is about. */
function namesKnownParty({ route, periods }: Owed, truth: Truth): boolean {
  const valid = periods.filter(({ data }) => data);
  const entitled = valid.length > 0;
  return inside(entitled ? valid : periods, knowsRecipient(route, entitled, truth)).length > 0;
}

function notSentFor({ sender }: Route): Problem {
  const message = `This hub does not send for ${sender}. Tell the recipient otherwise, or ask the operator to add ${sender} with setSender or to HUB_SEND_FOR.`;
  return warning('NOT_SENT_FOR', message);
}

function alreadyCommunicated({ recipient }: Route): Problem {
  const message = `The push is marked alreadyCommunicated, so ${recipient} counts as told and gets no message.`;
  return warning('ALREADY_COMMUNICATED', message);
}
