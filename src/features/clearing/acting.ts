import { checkMpId } from '../../domain/ids.js';
import type { Problem } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { requireWriter, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Marktrolle } from '../../katalog/market.js';

/** The party for which a mutation acts: the token's, or the one that the operator names in `field`. */
export function actingParty(caller: Caller, named: string | null | undefined, field: string): MpId {
  requireWriter(caller);
  if (caller.kind === 'party') {
    if ((named ?? caller.marktpartnerId) === caller.marktpartnerId) return caller.marktpartnerId;
    throw new HubError(
      'FORBIDDEN',
      `${field}: this token acts for ${caller.marktpartnerId} only. Use that party's, or the operator's.`,
    );
  }
  if (named === null || named === undefined) {
    throw new HubError('BAD_USER_INPUT', `${field}: the operator acts on behalf of a party. Give its MP-ID.`);
  }
  const problem = checkMpId(named);
  if (problem) throw new HubError('BAD_USER_INPUT', `${field}: ${problem.message}`);
  return named;
}

export function requireRolle(caller: Caller, rollen: readonly Marktrolle[], pid: string): void {
  if (caller.kind === 'party' && !rollen.includes(caller.rolle)) {
    const message = `A ${pid} is sent in the role ${rollen.join(' or ')}, but the token has the role ${caller.rolle}. Use another token.`;
    throw new HubError('WRONG_ROLE', message);
  }
}

export function refuseErrors(problems: readonly Problem[]): void {
  const errors = problems.filter(({ severity }) => severity === 'ERROR');
  if (errors[0]) throw new HubError(errors[0].code, errors.map(({ message }) => message).join(' '));
}
