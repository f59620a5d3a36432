import { statesOf } from '../../domain/fold/fold.js';
import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import { advanceHead, type Head } from '../../store/head.js';
import { Unawaited, type Sql } from '../../store/sql.js';
import { findNumbers } from '../../store/write/find-numbers.js';
import { findPackedStatements, type StoredStatement } from '../../store/write/find-statements.js';
import { linksOf, mergeLinks } from '../../store/write/links.js';
import { updateOutcomes } from '../../store/write/update-vorgaenge.js';
import { matchAnswers, mayBeUnmatched } from '../clearing/match-answers.js';
import { messagesIn } from '../clearing/messages.js';
import { trackAnfragen } from '../clearing/track-anfragen.js';
import { trackFristen } from '../clearing/track-fristen.js';
import type { Hub } from '../hub.js';
import { Appendix } from './appendix.js';
import { DeviceCheck } from './device-check.js';
import { Diff } from './diff.js';
import { changedOutcomes, outcomeOf } from './folding.js';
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
  const diff = new Diff();
  const journal: Journal = {
    ...head,
    findNumbers: (numbers) => findNumbers(sql, numbers),
    findStatements: async (keys, except) =>
      (await Promise.all([findPackedStatements(sql, keys, except), diff.load(sql, keys)]))[0],
  };
  const { verdicts, foldings, lastVorgang } = await judge(submissions, journal, hub.logger);
  const appendix = new Appendix(sql, known);
  const devices = new DeviceCheck();
  const olderOutcomes: StoredStatement[] = [];
  const final: Verdict[] = [];
  // The database stores the first components while the next are folded, so until the end the tables hold only some.
  const storing = new Unawaited();
  await foldings.settleAll({
    settled({ component, stored, accepted }, result) {
      diff.add(component.keys, statesOf(result));
      for (const outcome of changedOutcomes(stored, result)) olderOutcomes.push(outcome);
      for (const verdict of accepted) {
        appendix.outcomes.set(verdict, outcomeOf(verdict.statement!, result));
        const waits = devices.add(verdict, result);
        if (!waits && !mayBeUnmatched(hub, verdict.statement!)) final.push(verdict);
      }
    },
    progressed: () => storing.add(diff.storeStates(sql, known), appendix.store(final.splice(0))),
  });

  if (lastVorgang > head.lastVorgang) {
    await devices.finish(sql);
    const messages = messagesIn(verdicts);
    const matches = await matchAnswers(hub, sql, messages);
    storing.add(appendix.store(verdicts), storeOutcomes(sql, olderOutcomes));
    const anfragen = await trackAnfragen(sql, messages, matches, diff);
    storing.add(diff.store(sql, known), advanceHead(sql, known, lastVorgang));
    await trackFristen(hub, sql, messages, anfragen, matches.answered);
  }
  await storing.all();
  return { receipts: verdicts.map((verdict) => receiptOf(verdict, known)), events: diff.events, verdicts };
}

/** Stores what a fold has decided anew on Vorgänge of earlier commits. */
export async function storeOutcomes(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  const links = outcomes.flatMap(({ statement, lokationen }) => linksOf(statement.id, foldKeys(statement), lokationen));
  await Promise.all([updateOutcomes(sql, outcomes), mergeLinks(sql, links)]);
}
