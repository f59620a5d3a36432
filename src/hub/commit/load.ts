import { hash } from 'node:crypto';
import { foldKeys } from '../../domain/fold/keys.js';
import { extended, flatMap } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import type { PushInput } from '../../domain/push/input.js';
import { isGiven } from '../../domain/push/push-check.js';
import type { Statement } from '../../domain/statement.js';
import { awaitedIn } from '../../domain/waiting/awaited.js';
import type { Head } from '../../store/head.js';
import type { Sql } from '../../store/sql.js';
import { encodeStatement } from '../../store/statement-codec.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { findNumbers, numberKey, type UsedNumber, type VorgangNumber } from '../../store/write/find-numbers.js';
import { findPastStates, type PastRef, type PastStates } from '../../store/write/find-past-states.js';
import type { StatementSource } from '../../store/write/find-statements.js';
import { countRecorded, countWaiting, type Count, type Pair, type RecordedPair } from '../../store/write/waits.js';
import { withPushesInOrder } from '../clock.js';
import type { Hub } from '../hub.js';
import { forEachPaced } from '../pace.js';
import type { Submission } from '../submission.js';
import { located, type KeyedSubmission } from '../verdict.js';
import { Backlog } from './backlog.js';
import type { Component } from './components.js';
import { isInQueue, loadAwake, statementsIn } from './wake.js';

/** What a commit reads of the database. A dry run adds the statements that it has accepted so far. */
export interface Journal extends StatementSource {
  /** The key of the hashes by which duplicates are found. */
  secret: string;
  lastVorgang: number;
  /** Every later commit is recorded after this instant. */
  now: Instant;
  findNumbers(numbers: VorgangNumber[]): Promise<UsedNumber[]>;
  countWaiting(pairs: readonly Pair[]): Promise<Count[]>;
  countRecorded(pairs: readonly RecordedPair[], ignoreUpTo: number): Promise<Count[]>;
  findStates(objects: string[]): Promise<Map<string, string>>;
  findPastStates(wanted: readonly PastRef[]): Promise<PastStates>;
}

/** All that is needed to decide on a batch. */
export interface Loaded {
  batch: readonly KeyedSubmission[];
  lastVorgang: number;
  /** The journal ID that is reserved for each submission. Unset: those that are stored follow `lastVorgang` without a gap. */
  ids?: readonly number[];
  /** The Vorgangsnummern of the batch that the journal has already, by `numberKey`. */
  usedNumbers: ReadonlyMap<string, UsedNumber>;
  /** The components that the batch touches, by each of their keys. */
  components: ReadonlyMap<string, Component>;
  /** The encoded newest state of each object in those components. */
  states: ReadonlyMap<string, string>;
  /** The states that the batch's pushes refer to by `ifUnchangedSince`. */
  past: PastStates;
  now: Journal['now'];
  backlog: Backlog;
}

export function journalIn(sql: Sql, secret: string, lastVorgang: number, now = Date.now()): Journal {
  return {
    secret,
    lastVorgang,
    now,
    findNumbers: (numbers) => findNumbers(sql, numbers),
    ...statementsIn(sql),
    countWaiting: (pairs) => countWaiting(sql, pairs),
    countRecorded: (pairs, ignoreUpTo) => countRecorded(sql, pairs, ignoreUpTo),
    findStates: (objects) => findNewestStates(sql, objects),
    findPastStates: (wanted) => findPastStates(sql, wanted),
  };
}

/** Ends a load that has outgrown its limit. */
export class TooMuchToLoad extends Error {}

/** The most text of stored statements that is folded under the lock: about 500 of them, in some tens of milliseconds. */
export const MAX_CHARACTERS_UNDER_LOCK = 150_000;

/** What an object adds to a fold, in characters of a statement. */
const CHARACTERS_PER_KEY = 100;

/** Loads a batch as of `head`. Throws `TooMuchToLoad` as soon as its components have more than `maxCharacters`. */
export async function loadAt(
  hub: Hub,
  sql: Sql,
  head: Head,
  submissions: readonly Submission[],
  maxCharacters = Infinity,
): Promise<Loaded> {
  const journal = journalIn(sql, head.secret, head.lastVorgang, Math.max(head.known, head.now));
  let left = maxCharacters;
  const spend = (characters: number): void => {
    if ((left -= characters) < 0) throw new TooMuchToLoad();
  };
  const limited: Journal = {
    ...journal,
    async findJoined(keys, except) {
      spend(keys.length * CHARACTERS_PER_KEY);
      const joined = await journal.findJoined(keys, except);
      for (const { body } of joined.statements) spend(body.length);
      return joined;
    },
    async findWaiting(queues, except) {
      const statements = await journal.findWaiting(queues, except);
      for (const { body } of statements) spend(body.length);
      return statements;
    },
  };
  return load(limited, await withPushesInOrder(hub, sql, head, submissions), hub.settings.maxHeldPerObject);
}

/** The first step of a commit. The number of its queries does not grow with the size of the batch. */
export async function load(journal: Journal, submissions: readonly Submission[], maxHeld: number): Promise<Loaded> {
  const batch: KeyedSubmission[] = [];
  await forEachPaced(submissions, (submission) => {
    const { parsed, refusal, byOperator } = submission;
    const numbered = !refusal && parsed.sender !== undefined && parsed.vorgangsnummer !== undefined;
    const statement = numbered ? parsed.statement : undefined;
    const keys = statement ? foldKeys(statement) : [];
    const body = statement && encodeStatement(extended(statement, { byOperator }), keys);
    batch.push({ submission, hash: numbered ? keyedHash(journal.secret, parsed.content) : undefined, keys, body });
  });

  const numbered = batch.filter(({ hash }) => hash);
  const [used, recorded] = await Promise.all([
    journal.findNumbers(numbered.map(({ submission }) => submission.parsed as VorgangNumber)),
    journal.countRecorded(flatMap(numbered, recordedPairsOf), maxHeld - batch.length),
  ]);
  const usedNumbers = new Map(used.filter((one) => !one.isRetracted).map((one) => [numberKey(one), one]));
  const erased = new Set(used.filter((one) => one.isRetracted).map(numberKey));
  const fresh = numbered.filter(({ submission }) => !usedNumbers.has(numberKey(submission.parsed)));
  const freshAt = (place: number): Statement => {
    const { parsed, byOperator } = fresh[place]!.submission;
    return { ...parsed.statement!, id: journal.lastVorgang + 1 + place, byOperator };
  };
  const { components, queues } = await loadAwake(
    journal,
    fresh.map(({ keys }) => keys),
    (stored, places) => awaitedIn(stored, places.map(freshAt)),
  );
  const queued = flatMap(queues.size > 0 ? fresh : [], ({ submission: { origin, parsed }, keys }) => {
    const sender = parsed.sender!;
    const own = origin === 'UTILMD' ? keys.filter((key) => isInQueue(sender, queues.get(key))) : [];
    return own.map((key) => ({ key, sender }));
  });
  const [states, past, waiting] = await Promise.all([
    journal.findStates([...components.keys()]),
    journal.findPastStates(fresh.flatMap(pastRefsOf)),
    journal.countWaiting(queued),
  ]);
  const backlog = new Backlog({ max: maxHeld, waiting, recorded });
  const { lastVorgang, now } = journal;
  return { batch: warnedOf(erased, batch), lastVorgang, usedNumbers, components, states, past, now, backlog };
}

/** A duplicate is not stored, so an erasure outlasts it. A retraction frees the number, and so ends that protection. */
function warnedOf(erased: ReadonlySet<string>, batch: KeyedSubmission[]): KeyedSubmission[] {
  if (erased.size === 0) return batch;
  const message =
    'Personal data was erased from the retracted Vorgang of this number. If this one holds that data too, it brings it back, and the operator must erase it again.';
  return batch.map((keyed) => {
    const { parsed } = keyed.submission;
    if (!erased.has(numberKey(parsed))) return keyed;
    const problems = [...parsed.problems, located(warning('ERASED_BEFORE', message), keyed.submission)];
    return { ...keyed, submission: { ...keyed.submission, parsed: { ...parsed, problems } } };
  });
}

function pastRefsOf({ submission: { origin, parsed } }: KeyedSubmission): PastRef[] {
  if (origin !== 'PUSH' || !parsed.statement) return [];
  const { lokationId, ifUnchangedSince } = JSON.parse(parsed.source.text) as PushInput;
  return isGiven(ifUnchangedSince) ? [[lokationId, ifUnchangedSince]] : [];
}

/** The objects of a Vorgang that by its kind is in no fold, such as an Anmeldung. */
function recordedPairsOf({ submission: { origin, parsed }, keys }: KeyedSubmission): readonly RecordedPair[] {
  if (keys.length > 0 || origin !== 'UTILMD' || !parsed.statement) return [];
  const { sender, lokationen } = parsed.statement;
  return lokationen.map(({ id, objekttyp }) => ({ key: id, objekttyp, sender }));
}

/** The hash of a Vorgang's content. Keeping half of the digest also rules out a length extension. */
function keyedHash(secret: string, content: string): string {
  return hash('sha256', secret + content).slice(0, 32);
}
