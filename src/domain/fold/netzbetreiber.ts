import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { addTo, connectedParts, groupBy, sort } from '../groups.js';
import { FOREVER, overlaps, type Instant, type Period } from '../period.js';
import type { LokationRef, MpId } from '../statement.js';
import { describeInstant } from '../time.js';
import { coalesce, during, overlay, spanAt } from '../timeline.js';
import { is, startOf, type Act, type ActOf } from './acts.js';
import { nbAuthority, tenuresOf } from './authority.js';
import { objectsOf, REFERENCES } from './keys.js';
import type { Ledger } from './ledger.js';
import { createNode, existsFrom, type Node, type Tenure } from './node.js';
import { foldStrukturen } from './strukturen.js';

/** Finds the objects that an NB holds, and who holds each when. */
export function foldNetzbetreiber(acts: readonly Act[], ledger: Ledger): Map<string, Node> {
  const nodes = new Map<string, Node>();
  const ofNb = acts.filter(speaksAsNb);
  let waiting = sort([...groupBy(ofNb, ({ id }) => id).values()], (a, b) => a[0]!.arrival - b[0]!.arrival);
  const takeWaiting = (): void => {
    waiting = waiting.filter((statement) => !take(statement, nodes));
  };
  takeWaiting();

  const handovers = ofNb.filter((act) => is(act, 'handover'));
  for (const act of sort([...handovers], (a, b) => b.claim.from - a.claim.from)) {
    if (act.byOperator && !act.pushed && admitPredecessor(act, ofNb, nodes)) takeWaiting();
  }
  for (const act of handovers) {
    if (!act.byOperator && comesTooLate(act, handovers, ofNb)) refuseLate(act, ledger);
    else if (handOver(act, ofNb, nodes, ledger)) takeWaiting();
  }
  return nodes;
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
function admitPredecessor(act: ActOf<'handover'>, acts: readonly Act[], nodes: Map<string, Node>): boolean {
  const { lokation, from, to } = act.claim;
  const holders = nodes.get(lokation.id)?.tenures.map(({ nb }) => nb) ?? [];
  if (to === act.sender || (holders[0] !== to && !holders.includes(act.sender))) return false;
  const vouched = acts.filter(({ sender, byOperator }) => sender === to || (sender === act.sender && byOperator));
  let admitted = false;
  for (const id of connectedFrom(lokation.id, from, vouched)) {
    const node = nodes.get(id);
    if (node?.tenures[0]!.nb !== to || from >= node.tenures[0]!.until || tenuresOf(node, act).length > 0) continue;
    node.tenures = node.tenures.with(0, { ...node.tenures[0]!, givenBy: act.sender });
    setTenure(node, { from: -FOREVER, until: from }, act.sender, act);
    admitted = true;
  }
  return admitted;
}

function handOver(act: ActOf<'handover'>, acts: readonly Act[], nodes: Map<string, Node>, ledger: Ledger): boolean {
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
  const ofHolders = acts.filter(({ sender }) => node.netzbetreiber.has(sender));
  const members = connectedFrom(node.id, claim.from, ofHolders);
  for (const member of members.flatMap((id) => nodes.get(id) ?? [])) {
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
function comesTooLate(act: ActOf<'handover'>, handovers: readonly ActOf<'handover'>[], acts: readonly Act[]): boolean {
  return handovers.some(({ sender, arrival, claim }) => {
    if (sender !== act.sender || arrival >= act.arrival || claim.to === sender || act.date >= claim.from) return false;
    if (!overlaps(claim, act.claim) || (act.claim.to === claim.to && act.claim.from <= claim.from)) return false;
    return acts.some((other) => other.sender === claim.to && other.date >= claim.from && other.arrival < act.arrival);
  });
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

/** The IDs of the objects that these acts connect to `id`, on the eve of `day` or later. */
function connectedFrom(id: string, day: Instant, acts: readonly Act[]): string[] {
  const period = { from: day - 1, until: FOREVER };
  const groups: string[][] = [[id]];
  const layers = acts
    .filter((act) => is(act, 'buendel'))
    .map((act) => ({ from: act.claim.from, until: act.claim.until, act }));
  for (const { strukturen } of during(foldStrukturen(layers), period)) {
    for (const { positionen } of strukturen) groups.push(positionen.map((position) => position.id));
  }
  const references = new Map<string, (Period & { ends: string[] })[]>();
  for (const { claim } of acts.filter((act) => is(act, 'values'))) {
    for (const { path } of REFERENCES[claim.lokation.objekttyp]) {
      for (const { from, until, values } of claim.zeitscheiben) {
        const target = values?.[path] as string | null | undefined;
        if (target === undefined) continue;
        const ends = target ? [claim.lokation.id, target] : [];
        addTo(references, `${claim.lokation.id} ${path}`, { from, until, ends });
      }
    }
  }
  for (const stated of references.values()) for (const { ends } of during(overlay(stated), period)) groups.push(ends);
  return [...new Set(connectedParts(groups, (group) => group)[0]!.flat())];
}
