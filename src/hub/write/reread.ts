import type { Statement } from '../../domain/statement.js';
import { encodeStatement } from '../../store/statement-codec.js';
import type { SourcedStatement } from '../../store/write/find-statements.js';
import { rereadVorgang } from '../../utilmd/read-file.js';
import { keepErased } from '../erasure/keep-erased.js';
import { readPush, type PushInput } from './read-push.js';
import type { Reading } from './submission.js';

/** A stored Vorgang, with the statement that today's code reads from its source. */
export interface Reread extends SourcedStatement {
  /** The stored statement, if that is another. */
  outdated?: Statement;
  /** Why today's code would refuse it. The stored statement then stands, because a receipt was given for it. */
  unreadable?: string;
}

export function reread(stored: SourcedStatement): Reread {
  const old = stored.statement;
  let reading: Reading;
  try {
    reading = read(stored);
  } catch (fault) {
    return { ...stored, unreadable: (fault as Error).message };
  }
  if (!reading.statement) {
    return { ...stored, unreadable: reading.problems.find(({ severity }) => severity === 'ERROR')?.message };
  }
  const { id, origin, byOperator, sender, vorgangsnummer } = old;
  const statement = { ...reading.statement, id, origin, byOperator, sender, vorgangsnummer };
  // A push was dated by the clock, of which its source says nothing.
  if (old.origin === 'PUSH') statement.nachrichtendatum = old.nachrichtendatum;
  else statement.claims = keepErased(statement.claims, old);
  return fingerprint(statement) === fingerprint(old) ? stored : { ...stored, statement, outdated: old };
}

/** Its IDs were accepted once, under whatever HUB_ID_CHECK said then. */
function read({ statement, source, una, header, known }: SourcedStatement): Reading {
  const { origin, sender, senderRolle } = statement;
  return origin === 'PUSH'
    ? readPush(JSON.parse(source) as PushInput, { sender, senderRolle, idCheck: 'warn', now: known })
    : rereadVorgang({ una: una!, header: header!, text: source }, { idCheck: 'warn' });
}

function fingerprint(statement: Statement): string {
  const { senderRolle, recipient, pid, nachrichtendatum } = statement;
  return [senderRolle, recipient, pid, nachrichtendatum, encodeStatement(statement)].join();
}
