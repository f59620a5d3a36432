import { assignedBy } from '../assigned-by.js';
import { actsOf } from '../fold/acts.js';
import { isVorgangKey, objectsOf, REFERENCES, vorgangKey } from '../fold/keys.js';
import { Ledger } from '../fold/ledger.js';
import { flatMap, groupBy } from '../groups.js';
import type { Claim, MpId, Statement } from '../statement.js';
import { agreedIn, hasClaim, nbBehind } from './agreement.js';
import { firstClaims, firstHolders } from './first-holders.js';

export const EVERYONE = 'EVERYONE';

/** For a key, the parties for which the waiting statements must be folded again. */
export type Awaited = (key: string) => readonly MpId[] | typeof EVERYONE;

const MSB = 'messstellenbetreiber';

/**
 * Finds the parties that may have a say in a component once the `fresh` statements are added to the stored ones, or any
 * part of them is. It errs towards too many, and is far cheaper than a fold. Without `fresh`, it names all that ever
 * may have had one.
 */
export function awaitedIn(stored: readonly Statement[], fresh?: readonly Statement[]): Awaited {
  const all = [...stored, ...(fresh ?? [])];
  const agreed = agreedIn(all);
  const first = firstHolders(actsOf(stored, new Ledger()));
  const nbOf = (statement: Statement): MpId | undefined => nbBehind(statement, (one) => agreed.has(one));
  const holders = possibleHolders(all, first, nbOf);
  const isOfHolder = (statement: Statement): boolean => holders.has(nbOf(statement)!);

  const agrees = fresh?.some((statement) => agreed.has(statement));
  const mayAssign = (statement: Statement): boolean =>
    isOfHolder(statement) && statement.claims.some((claim) => !isPlainValue(claim, first));
  const parties = new Set(holders);
  if (!fresh || agrees || fresh.some(mayAssign)) {
    for (const statement of all.filter(isOfHolder))
      for (const party of flatMap(statement.claims, (claim) => assignedBy(statement, claim))) parties.add(party);
  }
  const onObjects = agrees && mayLoseHolder(stored, all, agreed) ? EVERYONE : [...parties];

  const asking = groupBy(fresh?.filter((one) => hasClaim(one, 'request', 'withdrawal')) ?? [], vorgangKey);
  return (key) => (isVorgangKey(key) ? (asking.get(key) ?? []).map(({ recipient }) => recipient!) : onObjects);
}

/**
 * Finds what `awaitedIn` does, for the time after the statements with these journal IDs are retracted. If an object may
 * lose its first claim, the next NB to have named it holds it, even where the same NB has named it again later.
 */
export function awaitedWithout(stored: readonly Statement[], retracted: ReadonlySet<number>): Awaited {
  const first = firstClaims(actsOf(stored, new Ledger()));
  const mayBeFirst = (one: Statement): boolean =>
    first.has(one.id) || hasClaim(one, 'request', 'consent', 'withdrawal');
  if (stored.some((one) => retracted.has(one.id) && mayBeFirst(one)))
    return (key) => (isVorgangKey(key) ? [] : EVERYONE);
  return awaitedIn(stored.filter(({ id }) => !retracted.has(id)));
}

/** The NBs that hold an object, may bring one into the hub, or may get one by a handover. */
function possibleHolders(
  statements: readonly Statement[],
  first: ReadonlyMap<string, MpId>,
  nbOf: (statement: Statement) => MpId | undefined,
): Set<MpId> {
  const holders = new Set(first.values());
  const handovers: { statement: Statement; to: MpId }[] = [];
  for (const statement of statements) {
    for (const claim of statement.claims) if (claim.kind === 'handover') handovers.push({ statement, to: claim.to });
    const nb = nbOf(statement);
    if (nb === undefined || holders.has(nb)) continue;
    const objects = flatMap(statement.claims, objectsOf);
    if (objects.length > 0 && !objects.some(({ id }) => first.has(id))) holders.add(nb);
  }
  for (let size = -1; size < holders.size;) {
    size = holders.size;
    for (const { statement, to } of handovers) {
      const { sender, byOperator, origin } = statement;
      if (holders.has(sender) || (byOperator && (origin === 'PUSH' || holders.has(to)))) holders.add(sender).add(to);
    }
  }
  return holders;
}

/** Whether a claim gives only values of a held object, from which no role follows. */
function isPlainValue(claim: Claim, first: ReadonlyMap<string, MpId>): boolean {
  if (claim.kind !== 'values' || !first.has(claim.lokation.id)) return false;
  const paths = [MSB, ...REFERENCES[claim.lokation.objekttyp].map(({ path }) => path)];
  return claim.zeitscheiben.every(({ values }) => !values || !paths.some((path) => path in values));
}

/** Whether a withdrawn request may be what brought an object into the hub. The next NB to have named it then holds it. */
function mayLoseHolder(
  stored: readonly Statement[],
  all: readonly Statement[],
  agreed: ReadonlySet<Statement>,
): boolean {
  const withdrawals = [...agreed].filter((statement) => hasClaim(statement, 'withdrawal'));
  const keys = new Set(withdrawals.map(({ refersTo }) => vorgangKey(refersTo!)));
  const withdrawn = all.filter((statement) => agreed.has(statement) && keys.has(vorgangKey(statement)));
  if (withdrawn.length === 0) return false;
  const oldest = withdrawn.reduce((least, { id }) => Math.min(least, id), Infinity);
  const earlier = stored.filter(({ id }) => id < oldest);
  const held = firstHolders(actsOf(earlier, new Ledger()));
  return withdrawn.some(({ claims }) => flatMap(claims, objectsOf).some(({ id }) => !held.has(id)));
}
