import { statesOf } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import { referenceKeysOf } from '../../store/ebd/find-messages.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import { advanceHead, type Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { findNumbers } from '../../store/write/find-numbers.js';
import { findStatements, type StoredStatement } from '../../store/write/find-statements.js';
import { insertVorgaenge, type NewVorgang } from '../../store/write/insert-vorgaenge.js';
import { insertLinks, linksOf, mergeLinks } from '../../store/write/links.js';
import { updateOutcomes } from '../../store/write/update-vorgaenge.js';
import { matchAnswers } from '../clearing/match-answers.js';
import { messagesIn } from '../clearing/messages.js';
import { trackAnfragen } from '../clearing/track-anfragen.js';
import { trackFristen } from '../clearing/track-fristen.js';
import type { Hub } from '../hub.js';
import { Diff } from './diff.js';
import { changedOutcomes, outcomeOf, settleAll } from './folding.js';
import { judge, type Journal } from './judge.js';
import type { Receipt } from './receipt.js';
import type { Submission } from './submission.js';
import { receiptOf, type Verdict } from './verdict.js';

/**
 * One commit, with no SQL statement for a single submission, in a transaction that holds the lock on
 * `head`. It gives their receipts in order.
 */
export async function commitWithin(
  hub: Hub,
  sql: Sql,
  head: Head,
  known: Instant,
  submissions: readonly Submission[],
): Promise<{ receipts: Receipt[]; events: number; verdicts: Verdict[] }> {
  const journal: Journal = {
    ...head,
    findNumbers: (numbers) => findNumbers(sql, numbers),
    findStatements: (keys, except) => findStatements(sql, keys, except),
  };
  const { verdicts, foldings, lastVorgang } = await judge(submissions, journal, hub.logger);
  const diff = await Diff.against(
    sql,
    foldings.map(({ component }) => component),
  );
  const newOutcomes = new Map<Verdict, StoredStatement>();
  const olderOutcomes: StoredStatement[] = [];
  // From here until `diff.store`, the table `state` holds only some of the new states.
  await diff.storeDuring(sql, known, () =>
    settleAll(foldings, ({ component, accepted }, result) => {
      diff.add(component, statesOf(result));
      // A verdict may be older than its component's last fold, and the journal holds the status after the commit.
      for (const verdict of accepted) newOutcomes.set(verdict, outcomeOf(verdict.statement!, result));
      for (const outcome of changedOutcomes(component.stored, result)) olderOutcomes.push(outcome);
    }),
  );

  if (lastVorgang > head.lastVorgang) {
    const messages = messagesIn(verdicts);
    const matches = await matchAnswers(hub, sql, messages);
    await appendToJournal(sql, known, verdicts, newOutcomes);
    const anfragen = await trackAnfragen(sql, messages, matches, diff);
    await storeOutcomes(sql, olderOutcomes);
    await diff.store(sql, known);
    await trackFristen(hub, sql, messages, anfragen, matches.answered);
    await advanceHead(sql, known, lastVorgang);
  }
  return { receipts: verdicts.map((verdict) => receiptOf(verdict, known)), events: diff.events, verdicts };
}

/** Stores what a fold has decided anew on Vorgänge of earlier commits. */
export async function storeOutcomes(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  await updateOutcomes(sql, outcomes);
  await mergeLinks(
    sql,
    outcomes.flatMap(({ statement, lokationen }) => linksOf(statement.id, foldKeys(statement), lokationen)),
  );
}

async function appendToJournal(
  sql: Sql,
  known: Instant,
  verdicts: readonly Verdict[],
  outcomes: ReadonlyMap<Verdict, StoredStatement>,
): Promise<void> {
  const journalled = verdicts.filter(({ id }) => id !== undefined);
  const rows = journalled.map((verdict) => rowOf(verdict, outcomes.get(verdict)));
  await insertVorgaenge(sql, known, rows);
  await insertLinks(
    sql,
    rows.flatMap(({ id, statement, lokationen }, at) =>
      linksOf(id, statement ? journalled[at]!.keys : [], [...lokationen, ...referenceKeysOf(statement)]),
    ),
  );
}

function rowOf(verdict: Verdict, outcome: StoredStatement | undefined): NewVorgang {
  const { submission, id, statement, hash, problems } = verdict;
  const { reading, origin, byOperator } = submission;
  const { sender, recipient, vorgangsnummer, pid, nachrichtendatum } = statement ?? reading;
  const { status, lokationen } = outcome ?? verdict;
  return {
    id: id!,
    origin,
    byOperator,
    status: status as VorgangStatus,
    sender,
    recipient,
    vorgangsnummer,
    pid,
    version: reading.version,
    position: reading.position,
    nachrichtendatum,
    lokationen,
    hash: statement && hash,
    statement,
    problems,
    source: reading.source,
  };
}
