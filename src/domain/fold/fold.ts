import type { MabisTyp, Typ } from '../../katalog/market.js';
import { isSupplied } from '../edges.js';
import { foldMabis, isMabis } from '../mabis/fold-mabis.js';
import { FOREVER } from '../period.js';
import { error, hasError, warning, type Problem } from '../problem.js';
import type { ObjectState } from '../state.js';
import type { LokationRef, Statement } from '../statement.js';
import { actsOf, is, type Act } from './acts.js';
import { foldBuendel } from './buendel.js';
import { carryOverPushes } from './carry-over.js';
import { grantsOf } from './grants.js';
import { objectsOf } from './keys.js';
import { Ledger, type FoldStatus } from './ledger.js';
import { checkReferences, linkNodes } from './links.js';
import { foldNbValues } from './nb-values.js';
import { foldNetzbetreiber } from './netzbetreiber.js';
import type { Nodes } from './node.js';
import { foldRoleValues } from './role-values.js';
import { assignRoles, assignUenb } from './roles.js';
import { foldSuppliers, suppliesAsOf } from './suppliers.js';
import { toState } from './to-state.js';

export interface Folded {
  objects: Map<string, ObjectState>;
  /** A component has either these or Lokationen. */
  mabis?: Map<string, ObjectState<MabisTyp>>;
  statusOf(id: number): FoldStatus;
  /** An answer that names no object has those of its request. */
  lokationenOf(id: number): LokationRef[];
  /** For the receipt of a new statement. With an ERROR it must be refused, and the others folded without it. */
  problemsOf(id: number): Problem[];
}

/**
 * The state of connected objects, from all statements about them in any order. Each step needs only those before it:
 * the NB, its plain values, the graph, the suppliers, the roles, the values that depend on roles, and the rights.
 */
export function fold(statements: readonly Statement[]): Folded {
  if (isMabis(statements)) return foldMabis(statements);
  const ledger = new Ledger();
  const stated = actsOf(statements, ledger);
  const nodes = foldNetzbetreiber(stated, ledger);
  carryOverPushes(stated, nodes);
  const acts = stated.filter((act) => admit(act, nodes, ledger));
  const all = [...nodes.values()];

  for (const node of all) foldNbValues(node, ledger);
  for (const node of all) checkReferences(node, nodes, ledger);
  foldBuendel(
    acts.filter((act) => is(act, 'buendel')),
    nodes,
    ledger,
  );
  linkNodes(nodes);
  foldSuppliers(
    all.filter(({ objekttyp }) => isSupplied(objekttyp)),
    nodes,
    ledger,
  );
  assignRoles(nodes);
  const earlierSupplies = suppliesAsOf(nodes);
  for (const node of all) foldRoleValues(node, earlierSupplies, ledger);
  assignUenb(nodes, ledger);

  const objects = new Map<string, ObjectState>();
  for (const [node, grants] of grantsOf(nodes)) if (node.since < FOREVER) objects.set(node.id, toState(node, grants));

  let byId: Map<number, Statement> | undefined;
  const statement = (id: number): Statement => (byId ??= new Map(statements.map((one) => [one.id, one]))).get(id)!;
  return {
    objects,
    statusOf: (id) => ledger.statusOf(id),
    lokationenOf: (id) => [
      ...(statement(id).lokationen.length > 0 ? statement(id).lokationen : (ledger.lokationenOf(id) ?? [])),
    ],
    problemsOf: (id) => problemsOf(statement(id), objects, ledger),
  };
}

/** All that is stored of a fold. */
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
      ledger.refuse(act.id, 'NOT_RESPONSIBLE', () => hasNoRole(act.sender, id));
    }
    return false;
  }
  if (claim.kind !== 'buendel') nodes.get(claim.lokation.id)!.acts.push(act);
  return true;
}

/** One wording for an unknown object and for another's, so that a push cannot probe for IDs. */
function hasNoRole(sender: string, lokationIds: string): string {
  return `${sender} is not the Verantwortlicher for ${lokationIds}. Check the ID; only its NB can bring an object into the hub.`;
}

function problemsOf(statement: Statement, objects: Folded['objects'], ledger: Ledger): Problem[] {
  const { id, sender, lokationen, origin } = statement;
  const problems = ledger.problemsOf(id);
  const held = ledger.statusOf(id) === 'HELD';
  const ids = (lokationen.length > 0 ? lokationen : (ledger.lokationenOf(id) ?? [])).map((object) => object.id);
  const stranger = !ids.some((object) => objects.get(object)?.grants[sender]);
  if (origin === 'PUSH' && held && (stranger || !hasError(problems))) {
    return [error('NOT_RESPONSIBLE', hasNoRole(sender, ids.join(', ')))];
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
