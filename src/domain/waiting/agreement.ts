import { vorgangKey } from '../fold/keys.js';
import { groupBy } from '../groups.js';
import type { Claim, MpId, Statement } from '../statement.js';

export function hasClaim({ claims }: Statement, ...kinds: Claim['kind'][]): boolean {
  return claims.some(({ kind }) => kinds.includes(kind));
}

/** The requests and withdrawals to which their recipients have consented, and those consents. */
export function agreedIn(statements: readonly Statement[]): Set<Statement> {
  const agreed = new Set<Statement>();
  const consents = statements.filter((statement) => hasClaim(statement, 'consent'));
  if (consents.length === 0) return agreed;
  const asking = statements.filter((statement) => hasClaim(statement, 'request', 'withdrawal'));
  const byKey = groupBy(asking, vorgangKey);
  for (const consent of consents) {
    for (const asked of byKey.get(vorgangKey(consent.refersTo!)) ?? []) {
      if (asked.recipient === consent.sender && asked.sender === consent.recipient) agreed.add(asked).add(consent);
    }
  }
  return agreed;
}

/**
 * The party that may speak as an NB through a statement: its sender or, for a supplier's request, the NB that has
 * consented. The operator's push has no role, so its sender may be one.
 */
export function nbBehind(statement: Statement, isAgreed: (statement: Statement) => boolean): MpId | undefined {
  const { claims, sender, senderRolle, recipient } = statement;
  const request = claims.find((claim) => claim.kind === 'request');
  if (request?.word.party === sender) return isAgreed(statement) ? recipient : undefined;
  return request || (senderRolle ?? 'NB') === 'NB' ? sender : undefined;
}
