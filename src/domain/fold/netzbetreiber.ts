import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { SizeLimit } from '../buendel/size-limit.js';
import { cached, connectedParts, flatMap, groupBy, sort } from '../groups.js';
import { FOREVER, overlaps, type Instant, type Period } from '../period.js';
import type { LokationRef, MpId } from '../statement.js';
import { describeInstant } from '../time.js';
import { coalesce, during, overlay, spanAt } from '../timeline.js';
import { is, startOf, type Act, type ActOf } from './acts.js';
import { nbAuthority, tenuresOf } from './authority.js';
import { Connections, type MayName } from './connections.js';
import { objectsOf } from './keys.js';
import type { Ledger } from './ledger.js';
import { createNode, existsFrom, type Node, type Tenure } from './node.js';

/**
 * Finds the objects that a handover moves, by the connections in the acts that `trusts` picks. Callers that pick the
 * same acts give the same `name`, under which the connections are kept. An act connects the objects of its sender, and
 * those that `alsoFor` allows.
 */
type Reach = (
  act: ActOf<'handover'>,
  name: string,
  trusts: (other: Act) => boolean,
  alsoFor?: (id: string) => boolean,
) => Set<string>;

/** Finds the objects that an NB holds, and who holds each when. */
export function foldNetzbetreiber(acts: readonly Act[], ledger: Ledger, limit = new SizeLimit()): Map<string, Node> {
  const nodes = new Map<string, Node>();
  const ofNb = acts.filter(speaksAsNb);
  let waiting = statementsByArrival(ofNb);
  const takeWaiting = (): void => {
    waiting = waiting.filter((statement) => !take(statement, nodes));
  };
  takeWaiting();

  const handovers = ofNb.filter((act) => is(act, 'handover'));
  if (handovers.length === 0) return nodes;
  const reach = reachOver(ofNb, nodes, limit);
  // A bundle is handed over MaLo by MaLo, and each of those messages reaches all of it.
  const tried = new Map<string, Set<string>>();
  for (const act of sort([...handovers], (a, b) => b.claim.from - a.claim.from)) {
    if (!act.byOperator || act.pushed || !admitPredecessor(act, reach, tried, nodes)) continue;
    tried.clear();
    takeWaiting();
  }
  const alike = [...groupBy(handovers, termsOf).values()];
  for (const act of handovers) {
    if (!act.byOperator && comesTooLate(act, alike, ofNb, nodes)) refuseLate(act, ledger);
    else if (handOver(act, ofNb, reach, nodes, ledger)) takeWaiting();
  }
  return nodes;
}

function termsOf({ sender, claim }: ActOf<'handover'>): string {
  return `${sender} ${claim.to} ${claim.from} ${claim.until}`;
}

function statementsByArrival(acts: readonly Act[]): Act[][] {
  return sort([...groupBy(acts, ({ id }) => id).values()], (a, b) => a[0]!.arrival - b[0]!.arrival);
}

function asHolder(nodes: ReadonlyMap<string, Node>): MayName {
  return ({ sender }, id) => nodes.get(id)?.netzbetreiber.has(sender) === true;
}

function reachOver(acts: readonly Act[], nodes: ReadonlyMap<string, Node>, limit: SizeLimit): Reach {
  const spend = limit.meter();
  const isHolder = asHolder(nodes);
  // An NB never leaves an object's holders. So kept connections stay right until `mayName` changes its answer for an
  // object that the act's sender did not hold, and `others` notes those answers.
  const known = new Map<string, { connections: Connections; others: [Act, string, boolean][] }>();
  return ({ sender, claim }, name, trusts, alsoFor) => {
    const mayName: MayName = (act, id) => isHolder(act, id) || alsoFor?.(id) === true;
    if (!known.get(name)?.others.every(([act, id, counted]) => mayName(act, id) === counted)) {
      const others: [Act, string, boolean][] = [];
      const noting: MayName = (act, id) => {
        if (!isHolder(act, id)) others.push([act, id, mayName(act, id)]);
        return mayName(act, id);
      };
      const connections = new Connections(acts.filter(trusts), noting, limit.meter());
      known.set(name, { connections, others });
      spend(sender, connections.size);
    }
    const ids = known.get(name)!.connections.from(claim.lokation.id, claim.from);
    spend(sender, ids.size);
    return ids;
  };
}

/** Whether an act is one of an NB. The operator's push has no role, so the Stammdaten that it names decide. */
export function speaksAsNb({ rolle, claim }: Act): boolean {
  if (rolle !== undefined || claim.kind !== 'values') return (rolle ?? 'NB') === 'NB';
  return claim.zeitscheiben.some(({ values }) =>
    Object.keys(values ?? {}).some((path) =>
      findStammdatum(claim.lokation.objekttyp, path)?.verantwortlich.includes('NB'),
    ),
  );
}

/** The first NB to speak of an object holds it, unless the same statement reaches for an object of another. */
function take(statement: readonly Act[], nodes: Map<string, Node>): boolean {
  const act = statement[0]!;
  const fresh: LokationRef[] = [];
  for (const { claim } of statement) {
    for (const object of objectsOf(claim)) {
      const node = nodes.get(object.id);
      if (!node) fresh.push(object);
      else if (!node.tenures.some(({ nb }) => nb === act.sender)) return false;
    }
  }
  if (fresh.length === 0) return true;
  const tenure: Tenure = {
    from: -FOREVER,
    until: FOREVER,
    nb: act.sender,
    givenBy: undefined,
    source: act.source,
    basis: act.pushed ? 'PUSH' : 'STAMMDATEN',
  };
  for (const object of fresh) if (!nodes.has(object.id)) nodes.set(object.id, createNode(object, tenure));
  return true;
}

/** Gives the old NB the time before a handover that the operator submits after the new NB's messages came first. */
function admitPredecessor(
  act: ActOf<'handover'>,
  reach: Reach,
  tried: Map<string, Set<string>>,
  nodes: Map<string, Node>,
): boolean {
  const { lokation, from, to } = act.claim;
  const holders = nodes.get(lokation.id)?.tenures.map(({ nb }) => nb) ?? [];
  if (to === act.sender || (holders[0] !== to && !holders.includes(act.sender))) return false;
  const reached = cached(tried, termsOf(act), () => new Set<string>());
  if (reached.has(lokation.id)) return false;
  const isVouched = ({ sender, byOperator }: Act): boolean => sender === to || (sender === act.sender && byOperator);
  const isAdmissible = (node: Node | undefined): node is Node =>
    node?.tenures[0]!.nb === to && from < node.tenures[0]!.until && tenuresOf(node, act).length === 0;
  const isConcerned = (id: string): boolean => asHolder(nodes)(act, id) || isAdmissible(nodes.get(id));
  let admitted = false;
  for (const id of reach(act, `${act.sender} to ${to}`, isVouched, isConcerned)) {
    reached.add(id);
    const node = nodes.get(id);
    if (!isAdmissible(node)) continue;
    node.tenures = node.tenures.with(0, { ...node.tenures[0]!, givenBy: act.sender });
    setTenure(node, { from: -FOREVER, until: from }, act.sender, act);
    admitted = true;
  }
  return admitted;
}

function handOver(
  act: ActOf<'handover'>,
  acts: readonly Act[],
  reach: Reach,
  nodes: Map<string, Node>,
  ledger: Ledger,
): boolean {
  const { claim } = act;
  const node = nodes.get(claim.lokation.id);
  const decreed = act.pushed && act.byOperator;
  const counts = node && (decreed || spanAt(nbAuthority(node, act), claim.from) || endsTenure(node, act));
  if (!counts || node.objekttyp !== claim.lokation.objekttyp) {
    if (act.pushed) ledger.refusePush(act, 'netzbetreiber', claim.lokation.id, claim);
    return false;
  }
  ledger.apply(act);
  existsFrom(node, claim.from);
  if (during(node.tenures, claim).every(({ nb }) => nb === claim.to)) return false;

  if (decreed && !hasSpokenBefore(node, claim.from, act, acts)) {
    // Nothing is left of the first claim: it was wrong, and says nothing about the bundle.
    setTenure(node, { from: -FOREVER, until: claim.until }, claim.to, act);
    return true;
  }
  const holder = spanAt(node.tenures, claim.from)!.nb;
  const members = reach(act, [...node.netzbetreiber].sort().join(), ({ sender }) => node.netzbetreiber.has(sender));
  for (const member of flatMap(members, (id) => nodes.get(id) ?? [])) {
    if (decreed) {
      if (spanAt(member.tenures, claim.from)!.nb === holder) setTenure(member, claim, claim.to, act, holder);
    } else if (spanAt(nbAuthority(member, act), claim.from) || endsTenure(member, act)) {
      for (const period of during(nbAuthority(member, act), claim))
        setTenure(member, period, claim.to, act, act.sender);
      if (!act.pushed) postpone(member, act);
    }
  }
  return true;
}

/**
 * Whether a handover would undo an earlier one that the next NB has acted on since its day. The Nachrichtendatum is the
 * sender's own word, so by that alone a former NB could take an object back at any time.
 */
function comesTooLate(
  act: ActOf<'handover'>,
  alike: readonly ActOf<'handover'>[][],
  acts: readonly Act[],
  nodes: ReadonlyMap<string, Node>,
): boolean {
  const actsAfter = ({ claim }: ActOf<'handover'>, other: Act): boolean =>
    other.sender === claim.to && other.date >= claim.from && other.arrival < act.arrival;
  const undone = flatMap(alike, (same) => {
    const { sender, claim } = same[0]!;
    if (sender !== act.sender || claim.to === sender || act.date >= claim.from) return [];
    if (!overlaps(claim, act.claim) || (act.claim.to === claim.to && act.claim.from <= claim.from)) return [];
    const earlier = same.filter(({ arrival }) => arrival < act.arrival);
    return earlier[0] && acts.some((other) => actsAfter(same[0]!, other)) ? earlier : [];
  });
  if (undone.length === 0) return false;
  // Which other objects share the fold must not matter, as any stranger can name two of them together.
  const isHolder = asHolder(nodes);
  const heldIn = (one: Act): string[] => flatMap(objectsOf(one.claim), ({ id }) => (isHolder(one, id) ? id : []));
  const groups = statementsByArrival(acts).map((statement) => flatMap(statement, heldIn));
  const near = new Set(connectedParts([heldIn(act), ...groups], (group) => group)[0]!.flat());
  const nearby = acts.filter(({ claim }) => objectsOf(claim).some(({ id }) => near.has(id)));
  return undone.some(
    (earlier) => heldIn(earlier).some((id) => near.has(id)) && nearby.some((other) => actsAfter(earlier, other)),
  );
}

function refuseLate({ id, date, claim }: ActOf<'handover'>, ledger: Ledger): void {
  ledger.refuse(
    id,
    'NOT_RESPONSIBLE',
    () =>
      `The handover of ${claim.lokation.id} has taken effect, and a statement dated back to ${describeInstant(date)} ` +
      'cannot change it. Ask the operator to submit the correction.',
  );
}

/** Whether a handover repeats one that has taken effect already. */
function endsTenure(node: Node, act: ActOf<'handover'>): boolean {
  const { from, to } = act.claim;
  return spanAt(node.tenures, from)!.nb === to && tenuresOf(node, act).some(({ until }) => until === from);
}

/** A message that names a later day replaces a handover that is still pending. */
function postpone(node: Node, act: ActOf<'handover'>): void {
  const pending = tenuresOf(node, act).find(({ until }) => act.date < until && until < act.claim.from);
  if (pending) setTenure(node, { from: pending.until, until: act.claim.from }, act.sender, act);
}

/** Whether, when `act` arrived, a holder had said anything about the time before `day`. */
function hasSpokenBefore(node: Node, day: Instant, act: Act, acts: readonly Act[]): boolean {
  return acts.some(
    (other) =>
      other.arrival <= act.arrival &&
      node.tenures.some(({ nb }) => nb === other.sender) &&
      startOf(other) < day &&
      objectsOf(other.claim).some(({ id }) => id === node.id),
  );
}

function setTenure(node: Node, { from, until }: Period, nb: MpId, act: Act, givenBy?: MpId): void {
  const tenure: Tenure = { from, until, nb, givenBy, source: act.source, basis: 'HANDOVER' };
  node.tenures = coalesce(overlay([...node.tenures, tenure]), (a, b) => a.nb === b.nb);
  node.netzbetreiber.add(nb);
}
