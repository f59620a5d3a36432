import { foldKeys } from '../../domain/fold/keys.js';
import { rereadVorgang } from '../../formats/utilmd/read/read-file.js';
import { decodeKeys, encodeStatement } from '../../store/statement-codec.js';
import type { SourcedStatement } from '../../store/write/find-statements.js';
import type { Linked } from '../commit/components.js';
import { readPush, type PushInput } from '../intake/read-push.js';
import { readPushedErmaechtigung, type ErmaechtigungPush } from '../intake/read-pushed-ermaechtigung.js';
import type { ParsedVorgang } from '../submission.js';
import { keepErased } from './keep-erased.js';

/** A stored Vorgang, with the statement that today's code reads from its source. */
export interface Reread extends SourcedStatement, Linked {
  /** Whether the stored statement differs. `keys` then has the keys of both, as an object may have dropped out. */
  outdated: boolean;
  /** Why today's code would refuse the Vorgang. The stored statement then stands, because a receipt was given for it. */
  unreadable?: string | undefined;
}

export function reread(stored: SourcedStatement): Reread {
  const { statement, unreadable } = todaysStatement(stored);
  const keys = [...new Set([...foldKeys(statement), ...decodeKeys(stored.body)])];
  return {
    ...stored,
    id: statement.id,
    keys,
    statement,
    unreadable,
    outdated: encodeStatement(statement) !== stored.body,
  };
}

function todaysStatement(stored: SourcedStatement): Pick<Reread, 'statement' | 'unreadable'> {
  const old = stored.statement;
  let parsed: ParsedVorgang;
  try {
    parsed = read(stored);
  } catch (fault) {
    return { statement: old, unreadable: (fault as Error).message };
  }
  if (!parsed.statement) {
    return { statement: old, unreadable: parsed.problems.find(({ severity }) => severity === 'ERROR')?.message };
  }
  const { id, origin, byOperator, sender, vorgangsnummer } = old;
  const statement = { ...parsed.statement, id, origin, byOperator, sender, vorgangsnummer };
  // A push was dated by the clock, of which its source says nothing.
  if (old.origin === 'PUSH') statement.nachrichtendatum = old.nachrichtendatum;
  else statement.claims = keepErased(statement.claims, old);
  return { statement };
}

/** A stored Vorgang's IDs were accepted once, under whatever HUB_ID_CHECK said then. */
function read({ statement, source, una, header, known }: SourcedStatement): ParsedVorgang {
  const { origin, sender, senderRolle } = statement;
  if (origin !== 'PUSH') return rereadVorgang({ una: una!, header: header!, text: source }, { idCheck: 'warn' });
  const push = JSON.parse(source) as PushInput | ErmaechtigungPush;
  const context = { sender, senderRolle, idCheck: 'warn', now: known, stored: true } as const;
  return 'zuordnungsermaechtigung' in push ? readPushedErmaechtigung(push, context) : readPush(push, context);
}
