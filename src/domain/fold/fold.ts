import type { MabisTyp, Typ } from '../../katalog/market.js';
import { SizeLimit, TooLarge } from '../buendel/size-limit.js';
import { flatMap, groupBy } from '../groups.js';
import { membershipsOf } from '../memberships.js';
import { FOREVER } from '../period.js';
import { error, hasError, warning, type Problem } from '../problem.js';
import type { ObjectState } from '../state.js';
import type { LokationRef, Statement } from '../statement.js';
import { actsOf, is, type Act } from './acts.js';
import { foldBuendel } from './buendel.js';
import { carryOverPushes } from './carry-over.js';
import { foldMabis, isMabis } from './fold-mabis.js';
import { foreignObjectsProblem } from './foreign-objects.js';
import { grantsOf } from './grants.js';
import { findCrowds, graphKeyOf, graphOf, MAX_INLINE_OBJECTS } from './graphs.js';
import { objectsOf } from './keys.js';
import { Ledger, type FoldStatus } from './ledger.js';
import { checkReferences, linkNodes, linkServed } from './links.js';
import { foldNbValues } from './nb-values.js';
import { foldNetzbetreiber } from './netzbetreiber.js';
import { firstNbOf, type Node, type Nodes } from './node.js';
import { whoIsResponsible } from './responsible.js';
import { foldRoleValues } from './role-values.js';
import { assignRoles, assignUenb } from './roles.js';
import { shareBuendel } from './share-buendel.js';
import { foldSuppliers, zuordnungenAsOf } from './suppliers.js';
import { toState } from './to-state.js';

/** The result of folding one component: the state of each object, and what became of each statement, by journal ID. */
export interface Folded {
  objects: Map<string, ObjectState>;
  /** The states of MaBiS objects. A component has either these or Lokationen. */
  mabis?: Map<string, ObjectState<MabisTyp>>;
  statusOf(id: number): FoldStatus;
  /** The objects of a statement. An answer that names no object has those of its request. */
  lokationenOf(id: number): LokationRef[];
  /** The problems for a new statement's receipt. With an ERROR it must be refused, and the others folded without it. */
  problemsOf(id: number): Problem[];
}

/**
 * Computes the state of connected objects from all statements about them, in any order. The statements become `Act`s,
 * each object a `Node` that the steps fill in, and a `Ledger` notes what the receipts will say. Each step needs only
 * those before it: the NB, its plain values, the graph, the suppliers, the roles, the values that depend on roles, and
 * the rights. More than `maxInline` connected objects share a graph.
 */
export function fold(statements: readonly Statement[], maxInline = MAX_INLINE_OBJECTS): Folded {
  return isMabis(statements) ? foldMabis(statements) : foldLokationen(statements, new SizeLimit(), maxInline);
}

/** Like `fold`, but gives up, as early as it can, if the added statements take a bundle past its size limit. */
export function foldWithinLimit(
  earlier: readonly Statement[],
  added: readonly Statement[],
  maxObjects: number,
): Folded | undefined {
  const statements = [...earlier, ...added];
  if (isMabis(statements)) return foldMabis(statements);
  if (added.some((statement) => namesMoreThan(statement, maxObjects))) return undefined;
  const folded = foldUpTo(statements, maxObjects);
  if (folded) return folded;
  // A bundle that is past the limit already, as after the limit was lowered, must not block its objects for good.
  const before = new SizeLimit();
  foldLokationen(earlier, before, MAX_INLINE_OBJECTS);
  return before.size > maxObjects ? foldUpTo(statements, before.size) : undefined;
}

function namesMoreThan({ claims }: Statement, maxObjects: number): boolean {
  if (!claims.some(({ kind }) => kind === 'buendel')) return false;
  const objects = flatMap(claims, objectsOf);
  return objects.length > maxObjects && new Set(objects.map(({ id }) => id)).size > maxObjects;
}

function foldUpTo(statements: readonly Statement[], maxObjects: number): Folded | undefined {
  try {
    return foldLokationen(statements, new SizeLimit(maxObjects), MAX_INLINE_OBJECTS);
  } catch (fault) {
    if (fault instanceof TooLarge) return undefined;
    throw fault;
  }
}

function foldLokationen(statements: readonly Statement[], limit: SizeLimit, maxInline: number): Folded {
  const ledger = new Ledger();
  const stated = actsOf(statements, ledger);
  const nodes = foldNetzbetreiber(stated, ledger, limit);
  carryOverPushes(stated, nodes, limit);
  const buendelActs = stated.filter((act) => admit(act, nodes, ledger)).filter((act) => is(act, 'buendel'));
  for (const node of nodes.values()) foldNbValues(node, ledger);
  for (const node of nodes.values()) checkReferences(node, nodes, ledger);

  const stints = foldBuendel(buendelActs, nodes, ledger, limit.meter());
  const spend = limit.meter();
  linkServed(stints, nodes, spend);
  linkNodes(nodes, spend);
  const crowds = findCrowds(nodes, stints, limit, maxInline);
  const memberships = membershipsOf(stints, (id, steps) => spend(firstNbOf(nodes.get(id)!), steps));
  for (const [id, own] of memberships) nodes.get(id)!.memberships = own;
  const sharing = new Set(flatMap(crowds, (crowd) => crowd.nodes));
  if (stints.length > 0)
    shareBuendel(
      [...nodes.values()].filter((node) => !sharing.has(node)),
      nodes,
    );

  foldSuppliers(nodes, ledger, spend);
  assignRoles(nodes, limit.meter());
  const asOf = zuordnungenAsOf(nodes);
  for (const node of nodes.values()) foldRoleValues(node, asOf, ledger);
  assignUenb(nodes, ledger);

  const grants = grantsOf(nodes, sharing);
  const graphs = new Map<Node, Pick<ObjectState, 'graphKey' | 'graph'>>();
  for (const crowd of crowds) {
    const shared = { graphKey: graphKeyOf(crowd), graph: graphOf(crowd, nodes, memberships, grants, spend) };
    for (const node of crowd.nodes) graphs.set(node, shared);
  }
  const objects = new Map<string, ObjectState>();
  for (const [node, own] of grants)
    if (node.since < FOREVER) objects.set(node.id, toState(node, own, graphs.get(node)));

  let byId: Map<number, Statement> | undefined;
  const statement = (id: number): Statement => (byId ??= new Map(statements.map((one) => [one.id, one]))).get(id)!;
  let actsById: Map<number, Act[]> | undefined;
  // The act that a party's consent makes has the NB as its sender, but the receipt goes to that party.
  const ownActs = (id: number): Act[] =>
    (actsById ??= groupBy(stated, (act) => act.id)).get(id)?.filter(({ sender }) => sender === statement(id).sender) ??
    [];
  return {
    objects,
    statusOf: (id) => ledger.statusOf(id),
    lokationenOf: (id) => [...ledger.lokationenOf(statement(id))],
    problemsOf: (id) => problemsOf(statement(id), objects, ledger, foreignObjectsProblem(ownActs(id), nodes)),
  };
}

/** The states that a commit stores of a fold, whether of Lokationen or of MaBiS objects. */
export function statesOf({ objects, mabis }: Folded): ReadonlyMap<string, ObjectState<Typ>> {
  return mabis ?? objects;
}

/** The state of an object of which no statement counts any more. */
export function emptyState<T extends Typ>(id: string, objekttyp: T): ObjectState<T> {
  return { id, objekttyp, since: FOREVER, tracks: {}, grants: {}, zuordnungen: [] };
}

/** Hands an act to the object that it is about, if there is such an object of that type. */
function admit(act: Act, nodes: Nodes, ledger: Ledger): boolean {
  const { claim } = act;
  for (const { id, objekttyp } of claim.kind === 'buendel' ? objectsOf(claim) : [claim.lokation]) {
    const node = nodes.get(id);
    if (node?.objekttyp === objekttyp) continue;
    if (node?.netzbetreiber.has(act.sender)) {
      ledger.refuse(
        act.id,
        'WRONG_OBJEKTTYP',
        () => `${id} is known as a ${node.objekttyp}, and here stands for a ${objekttyp}. Check the ID.`,
      );
    } else if (act.pushed) {
      ledger.refuse(act.id, 'NOT_RESPONSIBLE', () => hasNoRole(act.sender, id, whoIsResponsible([claim], act.rolle)));
    }
    return false;
  }
  if (claim.kind !== 'buendel') nodes.get(claim.lokation.id)!.acts.push(act);
  return true;
}

/** An unknown object and another's get the same message, so that a push cannot probe for IDs. */
function hasNoRole(sender: string, lokationIds: string, responsible: string): string {
  return `${sender} is not the Verantwortlicher for ${lokationIds}. Check the ID; only its NB can bring an object into the hub. ${responsible}`;
}

function problemsOf(
  statement: Statement,
  objects: Folded['objects'],
  ledger: Ledger,
  foreign: Problem | undefined,
): Problem[] {
  const { id, sender, origin } = statement;
  const problems = ledger.problemsOf(id);
  const held = ledger.statusOf(id) === 'HELD';
  if (foreign && origin === 'PUSH' && (held || hasError(problems))) return [foreign];
  if (foreign && origin !== 'PUSH' && !hasError(problems)) {
    // `checkReferences` also blames a new object that the foreign one has kept out of the hub.
    return [foreign, ...problems.filter(({ code }) => code !== 'INVALID_REFERENCE')];
  }
  const ids = ledger.lokationenOf(statement).map((object) => object.id);
  const stranger = !ids.some((object) => objects.get(object)?.grants[sender]);
  if (origin === 'PUSH' && held && (stranger || !hasError(problems))) {
    return [
      error(
        'NOT_RESPONSIBLE',
        hasNoRole(sender, ids.join(', '), whoIsResponsible(statement.claims, statement.senderRolle)),
      ),
    ];
  }
  if (hasError(problems)) return problems.filter(({ severity }) => severity === 'ERROR');
  if (!held || problems.length > 0) return problems;
  return [
    warning(
      'NOT_RESPONSIBLE',
      `As far as the hub knows, ${sender} is not the Verantwortlicher for this at ${ids.join(', ')} at any time in these periods. ` +
        'It is held, and counts by itself once the assignment arrives.',
    ),
  ];
}
