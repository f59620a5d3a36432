import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import { advanceHead } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { findNumbers } from '../../store/write/find-numbers.js';
import { findStatements, type StoredStatement } from '../../store/write/find-statements.js';
import { insertVorgaenge, type NewVorgang } from '../../store/write/insert-vorgaenge.js';
import { insertLinks, linksOf, mergeLinks } from '../../store/write/links.js';
import { updateOutcomes } from '../../store/write/update-vorgaenge.js';
import type { Hub } from '../hub.js';
import { asWriter } from './as-writer.js';
import { diffStates, storeDiff } from './diff-states.js';
import { changedOutcomes, outcomeOf } from './folding.js';
import { judge, type Journal, type Judgement } from './judge.js';
import type { Receipt } from './receipt.js';
import type { Submission } from './submission.js';
import { receiptOf, type Verdict } from './verdict.js';

/** One commit, with as many SQL statements for a thousand submissions as for one. It gives their receipts in order. */
export async function commitBatch(hub: Hub, submissions: readonly Submission[]): Promise<Receipt[]> {
  const start = performance.now();
  const { receipts, events } = await asWriter(hub, async (sql, head, known) => {
    const journal: Journal = {
      ...head,
      findNumbers: (numbers) => findNumbers(sql, numbers),
      findStatements: (keys, except) => findStatements(sql, keys, except),
    };
    const judgement = await judge(submissions, journal, hub.logger);
    const receipts = judgement.verdicts.map((verdict) => receiptOf(verdict, known));
    if (judgement.lastVorgang === head.lastVorgang) return { receipts, events: 0 };

    const folded = judgement.foldings.map(({ component, result }) => ({ ...component, objects: result!.objects }));
    const diff = await diffStates(sql, folded);
    await appendToJournal(sql, known, judgement);
    await storeDiff(sql, known, diff);
    await advanceHead(sql, known, judgement.lastVorgang);
    return { receipts, events: [...diff.feeds.values()].reduce((sum, feed) => sum + feed.length, 0) };
  });
  hub.metrics.committed?.({ receipts, events, milliseconds: performance.now() - start });
  return receipts;
}

/** Stores what a fold has decided anew on Vorgänge of earlier commits. */
export async function storeOutcomes(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  await updateOutcomes(sql, outcomes);
  await mergeLinks(
    sql,
    outcomes.flatMap(({ statement, lokationen }) => linksOf(statement.id, foldKeys(statement), lokationen)),
  );
}

async function appendToJournal(sql: Sql, known: Instant, { verdicts, foldings }: Judgement): Promise<void> {
  // A verdict may be older than its component's last fold, and the journal holds the status after the commit.
  const outcomes = new Map<Verdict, StoredStatement>();
  for (const { accepted, result } of foldings) {
    for (const verdict of accepted) outcomes.set(verdict, outcomeOf(verdict.statement!, result!));
  }
  const journalled = verdicts.filter(({ id }) => id !== undefined);
  const rows = journalled.map((verdict) => rowOf(verdict, outcomes.get(verdict)));
  await insertVorgaenge(sql, known, rows);
  await insertLinks(
    sql,
    rows.flatMap(({ id, statement, lokationen }, at) => linksOf(id, statement ? journalled[at]!.keys : [], lokationen)),
  );
  await storeOutcomes(
    sql,
    foldings.flatMap(({ component, result }) => changedOutcomes(component.stored, result!)),
  );
}

function rowOf(verdict: Verdict, outcome: StoredStatement | undefined): NewVorgang {
  const { submission, id, statement, hash, problems } = verdict;
  const { reading, origin, byOperator } = submission;
  const { sender, recipient, vorgangsnummer, pid, version, nachrichtendatum } = { ...reading, ...statement };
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
    version,
    nachrichtendatum,
    lokationen,
    hash: statement && hash,
    statement,
    problems,
    source: reading.source,
  };
}
