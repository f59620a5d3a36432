import type { Instant } from '../domain/period.js';
import { error, type Problem } from '../domain/problem.js';
import type { LokationRef, Statement, StatementDraft } from '../domain/statement.js';
import { isDisowned } from '../formats/utilmd/read/envelope.js';
import { MABIS_SENDERS } from '../katalog/mabis/index.js';
import type { ChangeSetDraft } from '../store/write/insert-change-sets.js';
import type { NewVorgang } from '../store/write/insert-vorgaenge.js';
import type { Caller } from './caller.js';

/** A Vorgang or a push as its reader leaves it. */
export interface ParsedVorgang {
  sender?: string;
  recipient?: string;
  vorgangsnummer?: string;
  pid?: string;
  version?: string;
  nachrichtendatum?: Instant;
  lokationen: readonly LokationRef[];
  /** The place of its first segment in its file. */
  position?: number;
  source: NewVorgang['source'];
  /** The text by which duplicates are found: equal for two Vorgänge that say the same. */
  content: string;
  problems: readonly Problem[];
  /** What the Vorgang says. Absent where a problem is an ERROR. */
  statement?: StatementDraft;
  /** The reason that a push gives. It goes into the push's own change set, and nowhere else. */
  reason?: string | null;
}

export interface Submission {
  parsed: ParsedVorgang;
  origin: Statement['origin'];
  byOperator: boolean;
  /** The token that is charged if the Vorgang is rejected. What the hub writes itself has none. */
  tokenId?: string;
  /** The act that the Vorgang is part of. What the hub writes by itself has none. */
  changeSet?: ChangeSetDraft;
  /** Whether the hub wrote the Vorgang, but not into the outbox. */
  journalOnly?: boolean;
  /** Why the Vorgang cannot count as its sender's word. It is then neither compared with the journal nor kept there. */
  refusal?: readonly Problem[];
}

/** A party submits only what it sends itself, in its token's role; the operator submits anything. */
export function submissionOf(
  caller: Caller,
  origin: Statement['origin'],
  parsed: ParsedVorgang,
  changeSet?: ChangeSetDraft,
): Submission {
  const refused = refusalOf(caller, parsed);
  const refusal = isDisowned(parsed.problems) ? [...new Set([...(refused ?? []), ...parsed.problems])] : refused;
  return { parsed, origin, byOperator: caller.kind === 'operator', tokenId: caller.tokenId, changeSet, refusal };
}

function refusalOf(
  caller: Caller,
  { sender, statement, position, problems }: ParsedVorgang,
): readonly Problem[] | undefined {
  if (caller.kind === 'operator') return undefined;
  // Nobody could look up a Vorgang without a sender, and its problems say what is wrong already.
  if (sender === undefined) return problems;
  if (sender !== caller.marktpartnerId) {
    const message = `The sender is ${JSON.stringify(sender.slice(0, 40))}, but the token belongs to ${caller.marktpartnerId}. Use the sender's token, or the operator's.`;
    return [error('WRONG_SENDER', message, position)];
  }
  const rollen = statement?.senderRolle ? [statement.senderRolle] : MABIS_SENDERS.get(statement?.pid ?? '');
  if (rollen && !rollen.includes(caller.rolle)) {
    const wanted = rollen.join(' or ');
    const message = `A ${statement!.pid} is sent in the role ${wanted}, but the token has the role ${caller.rolle}. Use a token for ${wanted}.`;
    return [error('WRONG_ROLE', message, position)];
  }
  return undefined;
}
