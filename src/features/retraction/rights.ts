import { isMabis } from '../../domain/fold/fold-mabis.js';
import { isVorgangKey } from '../../domain/fold/keys.js';
import { cached } from '../../domain/groups.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import type { Need } from '../../domain/scopes.js';
import { union } from '../../domain/timeline.js';
import { agreedIn } from '../../domain/waiting/agreement.js';
import { hasScope, lackOf, narrowedTo, type Caller, type Party } from '../../hub/caller.js';
import { joinedKeysOf, type Refold } from '../../hub/retract/refold.js';
import { MABIS_SENDERS } from '../../katalog/mabis/index.js';
import { ROLLE_OF } from '../../katalog/market.js';
import type { StoredStatement } from '../../store/write/find-statements.js';

const ASK = 'Ask the operator to retract it.';

type RefusalOf = (vorgang: StoredStatement) => Problem | undefined;

/** Gives the reason why the caller may not retract a Vorgang of this component. It takes the scope that submitting it takes. */
export function refusalsIn(refold: Refold, caller: Caller, now: Instant): RefusalOf {
  const isVouched = ({ statement }: StoredStatement): boolean =>
    caller.kind === 'party' && !statement.byOperator && !narrowedTo(caller, statement.sender);
  // The selection has made sure that such a component is the caller's alone, so no role of the caller's matters.
  const isAlone = refold.leaving.some(isVouched);
  const bySender = new Map<string, RefusalOf>();
  return (vorgang) => {
    const { origin, sender } = vorgang.statement;
    const own = origin === 'PUSH' ? 'PUSH' : 'INGEST';
    const need: Need = isVouched(vorgang) ? 'INGEST_RECEIVED' : isAlone ? [own, 'INGEST_RECEIVED'] : own;
    if (origin !== 'HUB' && !hasScope(caller, need)) return error('FORBIDDEN', lackOf(caller, need, 'Retracting this'));
    if (caller.kind === 'operator' || isAlone) return undefined;
    return cached(bySender, sender, () => refusalsOfParty(refold, narrowedTo(caller, sender) ?? caller, now))(vorgang);
  };
}

/**
 * Gives the reason why a party may not retract a Vorgang of this component. It goes by the party's own roles, and never
 * by what a successor has stated, so that a dry run tells nothing of another's time.
 */
function refusalsOfParty(
  { leaving, staying, before, changed }: Refold,
  { marktpartnerId: party, rolle }: Party,
  now: Instant,
): RefusalOf {
  const agreed = agreedIn([...leaving, ...staying].map(({ statement }) => statement));
  const timeAt = (id: string): Period[] =>
    union(
      (before().get(id)?.grants[party] ?? []).filter(({ funktionen }) =>
        funktionen.some((one) => ROLLE_OF[one] === rolle),
      ),
    );
  const isOver = (time: readonly Period[]): boolean => time.every(({ until }) => until <= now);
  const wasHeld = (id: string): boolean => timeAt(id).length > 0 && isOver(timeAt(id));
  // A bundle or a reference carries a change to objects that its Vorgang does not name.
  const handedOver = rolle === 'NB' ? [...changed].find(wasHeld) : undefined;
  const noLonger = (id: string): Problem =>
    error(
      'NOT_RESPONSIBLE',
      `${party} is no longer the Verantwortlicher at ${id}, and a retraction could change the time of another. ${ASK}`,
    );

  return (vorgang) => {
    const { statement, status, lokationen } = vorgang;
    if (statement.byOperator || statement.sender !== party)
      return error('NOT_SUBMITTER', `The operator has submitted this Vorgang. ${ASK}`);
    const rollen = statement.senderRolle ? [statement.senderRolle] : MABIS_SENDERS.get(statement.pid ?? '');
    if (rollen && !rollen.includes(rolle))
      return error(
        'WRONG_ROLE',
        `This Vorgang was sent in the role ${rollen.join(' or ')}, but the token has the role ${rolle}.`,
      );
    if (isMabis([statement])) return undefined;
    if (agreed.has(statement) && rolle !== 'NB')
      return error('NOT_RESPONSIBLE', `Both sides have agreed to this, and the NB decides on Zuordnungen. ${ASK}`);

    const joined = joinedKeysOf(vorgang).filter((key) => !isVorgangKey(key));
    const counts = status === 'APPLIED' || agreed.has(statement);
    // A consent names no object, and has those of its request.
    for (const id of joined.length > 0 || !counts ? joined : lokationen) {
      if ((before().get(id)?.since ?? FOREVER) === FOREVER || !(counts || changed.has(id))) continue;
      const time = timeAt(id);
      if (isOver(time)) return noLonger(id);
      if (rolle === 'NB' && time.length > 1 && statement.nachrichtendatum < time.at(-1)!.from)
        return error(
          'NOT_RESPONSIBLE',
          `Another NB has held ${id} since this Vorgang, and a retraction could change its time. ${ASK}`,
        );
    }
    return handedOver === undefined ? undefined : noLonger(handedOver);
  };
}
