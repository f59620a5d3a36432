import type { Instant } from '../domain/period.js';
import { error, type Problem } from '../domain/problem.js';
import { membersOf } from '../domain/reader.js';
import type { LokationRef, Statement, StatementDraft } from '../domain/statement.js';
import { isDisowned } from '../formats/utilmd/read/envelope.js';
import { MABIS_SENDERS } from '../katalog/mabis/index.js';
import type { ChangeSetDraft } from '../store/write/insert-change-sets.js';
import type { NewVorgang } from '../store/write/insert-vorgaenge.js';
import { hasScope, lackOf, narrowedTo, type Caller, type Party } from './caller.js';

/** A Vorgang or a push as its reader leaves it. */
export interface ParsedVorgang {
  sender?: string;
  recipient?: string;
  vorgangsnummer?: string;
  pid?: string;
  version?: string;
  nachrichtendatum?: Instant;
  lokationen: readonly LokationRef[];
  /** The place of the Vorgang's first segment in its file. */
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
  /** A party submits it in another's name. It must pass `checkVouched`, and gains none of the operator's powers. */
  vouched?: boolean;
  /** The token lacks READ, so its receipt must tell nothing of what the hub holds. */
  withoutRead?: boolean;
}

/**
 * A party submits only what it sends itself, in its token's role; the operator submits anything. With INGEST_RECEIVED a party
 * also vouches for what was addressed to it, and for the pushes of its own table.
 */
export function submissionOf(
  caller: Caller,
  origin: Statement['origin'],
  parsed: ParsedVorgang,
  changeSet?: ChangeSetDraft,
  ofOwnTable = false,
): Submission {
  const byOperator = caller.kind === 'operator';
  const vouched =
    !byOperator &&
    parsed.sender !== undefined &&
    !narrowedTo(caller, parsed.sender) &&
    hasScope(caller, 'INGEST_RECEIVED') &&
    ((ofOwnTable && caller.rolle === 'LF') || narrowedTo(caller, parsed.recipient) !== undefined);
  const refused = byOperator || vouched ? undefined : refusalOf(caller, origin, parsed);
  const refusal = isDisowned(parsed.problems) ? [...new Set([...(refused ?? []), ...parsed.problems])] : refused;
  const withoutRead = !hasScope(caller, 'READ');
  return { parsed, origin, byOperator, tokenId: caller.tokenId, changeSet, refusal, vouched, withoutRead };
}

function refusalOf(
  caller: Party,
  origin: Statement['origin'],
  { sender, recipient, statement, position, problems }: ParsedVorgang,
): readonly Problem[] | undefined {
  // Nobody could look up a Vorgang without a sender, and its problems say what is wrong already.
  if (sender === undefined) return problems;
  const own = narrowedTo(caller, sender);
  if (!own) {
    const orScope = narrowedTo(caller, recipient) ? ' What was addressed to you takes the scope INGEST_RECEIVED.' : '';
    const message = `The sender is ${JSON.stringify(sender.slice(0, 40))}, but the token belongs to ${membersOf(caller.reader).join(', ')}. Use the sender's token, or the operator's.${orScope}`;
    return [error('WRONG_SENDER', message, position)];
  }
  if (origin === 'UTILMD' && !hasScope(caller, 'INGEST'))
    return [error('FORBIDDEN', lackOf(caller, 'INGEST', 'A Vorgang that you send yourself'), position)];
  const rollen = statement?.senderRolle ? [statement.senderRolle] : MABIS_SENDERS.get(statement?.pid ?? '');
  if (rollen && !rollen.includes(own.rolle)) {
    const wanted = rollen.join(' or ');
    const message = `A ${statement!.pid} is sent in the role ${wanted}, but the token has the role ${own.rolle}. Use a token for ${wanted}.`;
    return [error('WRONG_ROLE', message, position)];
  }
  return undefined;
}
