import { foldKeys } from '../../domain/fold/keys.js';
import type { Instant } from '../../domain/period.js';
import type { LinkRow } from '../../store/entities/link.js';
import type { VorgangStatus } from '../../store/entities/vorgang.js';
import type { Sql } from '../../store/sql.js';
import { mergeCandidates } from '../../store/write/candidates.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { addToChangeSets } from '../../store/write/insert-change-sets.js';
import { insertStates } from '../../store/write/insert-states.js';
import { insertVorgaenge, type NewVorgang } from '../../store/write/insert-vorgaenge.js';
import { insertLinks, linksOf, referenceKeysOf, replaceLinks } from '../../store/write/links.js';
import { updateOutcomes } from '../../store/write/update-vorgaenge.js';
import { encodeWaits, insertWaits, replaceWaits } from '../../store/write/waits.js';
import type { Verdict } from '../verdict.js';
import type { Writer } from '../writer.js';
import type { BatchDecision } from './decide.js';
import type { Changes } from './state-changes.js';

/** The third step of a commit. Each table takes its rows as arrays, and the statements are pipelined. */
export async function store(writer: Writer, known: Instant, decision: BatchDecision): Promise<void> {
  await Promise.all([
    storeChanges(writer, known, decision.changes),
    appendToJournal(writer.sql, known, decision),
    storeOutcomes(writer.sql, decision.earlierOutcomes),
  ]);
}

/** Appends the new states with their index entries, and announces their events. */
export async function storeChanges(writer: Writer, known: Instant, changes: Changes): Promise<void> {
  for (const { reader, event } of changes.events) writer.announce(reader, event);
  await Promise.all([insertStates(writer.sql, known, changes.states), mergeCandidates(writer.sql, changes.candidates)]);
}

/** Stores what a fold has decided anew on Vorgänge of earlier commits. */
export async function storeOutcomes(sql: Sql, outcomes: readonly StoredStatement[]): Promise<void> {
  const links = outcomes.flatMap(({ statement, lokationen, waits }) =>
    linksOf(statement.id, foldKeys(statement), lokationen, waits),
  );
  await Promise.all([updateOutcomes(sql, outcomes), replaceLinks(sql, links), replaceWaits(sql, outcomes)]);
}

async function appendToJournal(sql: Sql, known: Instant, { verdicts, outcomes }: BatchDecision): Promise<void> {
  const rows: NewVorgang[] = [];
  const links: LinkRow[] = [];
  for (const verdict of verdicts) {
    const { id, statement, keys } = verdict;
    if (id === undefined) continue;
    const outcome = outcomes.get(id);
    const row = rowOf(verdict, outcome);
    rows.push(row);
    const lookUps = [...row.lokationen, ...referenceKeysOf(statement)];
    for (const link of linksOf(id, statement ? keys : [], lookUps, outcome?.waits)) links.push(link);
  }
  await Promise.all([
    insertVorgaenge(sql, known, rows),
    addToChangeSets(sql, known, rows),
    insertLinks(sql, links),
    insertWaits(sql, outcomes.values()),
  ]);
}

function rowOf(verdict: Verdict, outcome: StoredStatement | undefined): NewVorgang {
  const { submission, id, statement, hash, problems } = verdict;
  const { parsed, origin, byOperator, changeSet } = submission;
  const { sender, recipient, vorgangsnummer, pid, nachrichtendatum } = statement ?? parsed;
  const { status, lokationen } = outcome ?? verdict;
  return {
    id: id!,
    origin,
    byOperator,
    changeSet,
    status: status as VorgangStatus,
    sender,
    recipient,
    vorgangsnummer,
    pid,
    version: parsed.version,
    position: parsed.position,
    nachrichtendatum,
    lokationen,
    hash: statement && hash,
    senderRolle: statement?.senderRolle,
    body: statement && verdict.body,
    waits: outcome && encodeWaits(outcome.waits),
    problems,
    source: parsed.source,
  };
}
