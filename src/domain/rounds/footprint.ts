import { isSupplied } from '../edges.js';
import { objectsOf, vorgangKey } from '../fold/keys.js';
import { identifyingIds } from '../fold/strukturen.js';
import { flatMap } from '../groups.js';
import type { BuendelClaim, Claim, MpId, Statement } from '../statement.js';
import type { Reader } from '../view.js';
import { isOfNb, needsServedSuppliers, type Relations } from './relations.js';

/**
 * What a statement may change in a fold, and what it depends on. An object's ID stands for its existence and for all that
 * is stated about it, apart from its bundle. Naming too much costs a fold; naming too little gives a wrong receipt.
 */
export interface Footprint {
  reads: readonly string[];
  writes: readonly string[];
  /** What the statement looks at before it enters a fold, so that an earlier change of it takes an earlier round. */
  needs?: readonly string[];
}

/** Which objects are in which bundle, and whom they serve. */
const BUNDLES = 'all bundles';
/** The MSBs of all objects, each of which is a "weiterer MSB" of its whole bundle. */
const MSBS = 'all MSBs';

/** What a statement is about, if its effects stay near the objects that it names. */
interface Scope {
  claims: readonly Claim[];
  named: string[];
  /** The objects that it gives values or a Zuordnung, or may bring into the hub. */
  changed: string[];
  asNb: boolean;
}

function scopeOf(statement: Statement, relations: Relations): Scope | undefined {
  const claims = relations.claimsOf(statement);
  if (claims.some(({ kind }) => kind === 'handover' || kind === 'withdrawal' || kind === 'mabis')) return undefined;
  const agrees = claims.some(({ kind }) => kind === 'request');
  const ofNb = agrees ? claims : claims.filter((claim) => isOfNb(statement, claim));
  const claimed = idsIn(ofNb);
  const blocked = !agrees && claimed.some((id) => relations.isForeign(id, statement.sender));
  const fresh = blocked ? [] : claimed.filter((id) => !relations.holders.has(id));
  if (fresh.some((id) => relations.isEntangled(id, statement))) return undefined;
  // New objects and links change how far a handover reaches. A request does not say which side is the NB.
  if ((relations.hasHandover || agrees) && (fresh.length > 0 || ofNb.some((claim) => relations.isLinking(claim))))
    return undefined;
  const subjects = flatMap(claims, (claim) => ('lokation' in claim ? [claim.lokation.id] : []));
  return { claims, named: idsIn(claims), changed: [...new Set([...subjects, ...fresh])], asNb: ofNb.length > 0 };
}

/** What a statement's status and problems depend on. Undefined where it may depend on, or change, anything. */
export function verdictFootprint(statement: Statement, relations: Relations): Footprint | undefined {
  const scope = scopeOf(statement, relations);
  if (!scope) return undefined;
  const [reads, writes] = [[scope.named], [scope.changed]];
  if (statement.refersTo) reads.push([vorgangKey(statement.refersTo)]);
  if (relations.isReferredTo(statement)) writes.push([vorgangKey(statement)]);
  for (const claim of scope.claims) {
    if (claim.kind === 'buendel') {
      if (!mayCount(statement, claim, relations)) continue;
      // A bundle is SUPERSEDED only by one that restates its members, or lies around the same MaLo.
      const around = `around ${claim.around[0]?.id}`;
      reads.push([around, ...idsIn([claim]).map(bundleOf)]);
      writes.push([BUNDLES], claim.complete ? [...identifyingIds(objectsOf(claim))].map(bundleOf) : [around]);
    } else if ('lokation' in claim) {
      const throughBundle = needsServedSuppliers(statement, claim);
      if (throughBundle) reads.push([BUNDLES]);
      if (throughBundle || isSupplied(claim.lokation.objekttyp)) reads.push(relations.sourcesOf(claim.lokation.id));
      if (scope.asNb && speaksOfMsb(claim)) writes.push([MSBS]);
    }
  }
  if (statement.origin === 'PUSH') reads.push(readsOfRefusal(statement, scope, relations));
  return { reads: reads.flat(), writes: writes.flat() };
}

/** A push that counts at no time is refused in words that depend on whether its sender has any role at its objects. */
function readsOfRefusal({ sender }: Statement, { named, asNb }: Scope, relations: Relations): string[] {
  const isAssigned = relations.assigned.has(sender);
  const inDoubt = (id: string): boolean =>
    relations.hasSeveralTypes(id) || (isAssigned && relations.isContested(id, sender));
  if (asNb && !relations.hasHandover && !named.some(inDoubt)) return [];
  const roles = isAssigned ? [MSBS, ...flatMap(named, (id) => relations.sourcesOf(id))] : [];
  return [BUNDLES, ...flatMap(named, (id) => relations.referrersOf(id)), ...roles];
}

/** What a party's whole view of an object depends on, beside the object itself. */
export function viewKeys(id: string, party: MpId, relations: Relations): string[] {
  const roles = relations.assigned.has(party) ? [MSBS] : [];
  return [BUNDLES, ...relations.referrersOf(id), ...relations.sourcesOf(id), ...roles];
}

/**
 * The objects that `reader` may see changed by a statement: its own as `writes`, and as `reads` those that change only if
 * it changes a role. Undefined where it may change any.
 */
export function viewFootprint(statement: Statement, relations: Relations, reader: Reader): Footprint | undefined {
  const scope = scopeOf(statement, relations);
  if (!scope) return undefined;
  const { claims, changed, asNb } = scope;
  const links = (claim: Claim): boolean =>
    claim.kind === 'buendel' ? mayCount(statement, claim, relations) : relations.isLinking(claim);
  // A role of the reader's own decides what it sees of the whole bundle.
  if (claims.some(links) || (asNb && relations.assigned.has(reader))) return undefined;
  return { writes: changed, reads: asNb ? flatMap(changed, (id) => relations.dependentsOf(id)) : [] };
}

function mayCount(statement: Statement, claim: BuendelClaim, relations: Relations): boolean {
  return isOfNb(statement, claim) && !objectsOf(claim).some(({ id }) => relations.isForeign(id, statement.sender));
}

function speaksOfMsb(claim: Claim): boolean {
  if (claim.kind === 'word' || claim.kind === 'request') return claim.word.rolle === 'MSB';
  return claim.kind === 'values' && claim.zeitscheiben.some(({ values }) => values && 'messstellenbetreiber' in values);
}

function bundleOf(id: string): string {
  return `bundle of ${id}`;
}

function idsIn(claims: readonly Claim[]): string[] {
  return [...new Set(flatMap(claims, objectsOf).map(({ id }) => id))];
}
