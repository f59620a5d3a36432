import { setTimeout as sleep } from 'node:timers/promises';
import { addTo, groupBy } from '../../domain/groups.js';
import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import type { StoredEvent } from '../../store/event-codec.js';
import { advanceHead, lockHead, notifyReaders, type Head } from '../../store/head.js';
import { withIdleLimit } from '../../store/idle-limit.js';
import { united } from '../../store/read/joint-events.js';
import type { Sql } from '../../store/sql.js';
import { insertEvents } from '../../store/write/insert-events.js';
import { forgetStates } from '../../store/write/insert-states.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { MAX_CLOCK_WAIT_MS, warnIfClockIsBehind } from '../clock.js';
import type { Hub } from '../hub.js';
import { finalUpTo } from '../read/known-at.js';
import type { Submission } from '../submission.js';
import { receiptOf, withWarnings } from '../verdict.js';
import type { JournalReceipt, Writer } from '../writer.js';
import { decide, type BatchDecision } from './decide.js';
import { DeviceCheck } from './device-check.js';
import { footprintOf, watchersOf, type Footprint, type Passage } from './footprint.js';
import { loadAt } from './load.js';
import { withinQuota } from './quota.js';
import { store } from './store.js';
import { findVouchedWarnings } from './vouched-check.js';

/**
 * Runs `work` as the only writer of all processes, in one transaction. It returns once the `recordedAt` of its last commit
 * has come, so that a read as known "now" sees that commit. Where the clock has been set back far, no wait would help.
 */
export async function asWriter<T>(hub: Hub, work: (writer: LockHolder) => Promise<T>): Promise<T> {
  const { database, settings } = hub;
  database.requireRoom();
  let due = 0;
  let passage: Passage | undefined;
  const result = await database.transaction(async (transaction) => {
    // A process that hangs, or whose machine is gone, must not keep the lock from all others.
    const maxIdleMs = settings.maxLockIdleSeconds * 1000;
    const limits = database.embedded ? [] : [`idle_in_transaction_session_timeout = ${maxIdleMs}`];
    const sql = database.embedded ? transaction : withIdleLimit(transaction, maxIdleMs);
    const [, head] = await Promise.all([planByIndex(sql, ...limits), lockHead(sql)]);
    const lockedAt = performance.now();
    const writer = new LockHolder(hub, sql, head);
    const done = await work(writer);
    const known = await writer.finish();
    if (known === undefined) return done;
    const { footprints, lastVorgang } = writer;
    if (footprints.length > 0) passage = { from: head.known, to: known, lastVorgang, footprints };
    warnIfClockIsBehind(hub, known, head.now);
    if (known - head.now <= MAX_CLOCK_WAIT_MS) due = lockedAt + known - head.now;
    return done;
  });
  if (passage) for (const watch of watchersOf(hub)) watch(passage);
  while (performance.now() < due) await sleep(due - performance.now());
  return result;
}

/** A commit, or a part of one, with its events by reader. */
interface Commit {
  known: Instant;
  feeds: Map<Reader, StoredEvent[]>;
}

/** The `Writer` itself. Beyond that interface it stores drafts, backfills, and joins batches into one commit. */
export class LockHolder implements Writer {
  lastVorgang: number;
  /** The footprint of each batch that this transaction has stored. */
  readonly footprints: Footprint[] = [];
  private readonly commits: Commit[] = [];
  /** The senders and recipients of the Vorgänge that this transaction has stored. */
  private readonly parties = new Set<string | undefined>();
  private attempts = 0;
  /** The `recordedAt` of the next commit, while `submitAt` runs. */
  private backdated: Instant | undefined;
  /** Set by `joinCommits`: each batch after the first takes the `recordedAt` of the one before. */
  private isOneCommit = false;

  constructor(
    private readonly hub: Hub,
    readonly sql: Sql,
    readonly head: Head,
  ) {
    this.lastVorgang = head.lastVorgang;
  }

  get events(): number {
    return this.commits.flatMap(({ feeds }) => [...feeds.values()]).reduce((sum, feed) => sum + feed.length, 0);
  }

  /** Throws `TooMuchToLoad`, and stores nothing, where the batch's components have more than `maxCharacters`. */
  async submit(submissions: readonly Submission[], maxCharacters?: number): Promise<JournalReceipt[]> {
    const { hub, sql, lastVorgang } = this;
    const loaded = await loadAt(hub, sql, { ...this.head, lastVorgang }, submissions, maxCharacters);
    const decision = await decide(loaded, hub);
    return this.store({ decision, footprint: footprintOf(loaded) });
  }

  /**
   * Stores a batch as a commit of the past. That changes the answers for each `knownAt` from `known` on, so the hub must
   * not have given any, nor hold a later state.
   */
  async submitAt(known: Instant, submissions: readonly Submission[]): Promise<JournalReceipt[]> {
    this.backdated = known;
    return this.submit(submissions).finally(() => (this.backdated = undefined));
  }

  /** Makes all batches of this transaction parts of one commit, so that no `knownAt` shows only some of them. */
  joinCommits(): void {
    this.isOneCommit = true;
  }

  /** Stores a decision that holds at this writer's head, as one commit. */
  async store({ decision, footprint }: { decision: BatchDecision; footprint: Footprint }): Promise<JournalReceipt[]> {
    const { hub, sql } = this;
    this.footprints.push(footprint);
    const deviceWarnings = await new DeviceCheck(decision.devices).findWarnings(sql, decision.changes);
    const judged = await withinQuota(hub, sql, decision.verdicts);
    const review = await hub.features.commitHook.review(hub, sql, judged);
    const vouchedWarnings = await findVouchedWarnings(hub, sql, judged);
    const verdicts = withWarnings(judged, [...deviceWarnings, ...vouchedWarnings, ...review.warnings]);

    const lastId = verdicts.findLast(({ id }) => id !== undefined)?.id;
    let known: Instant | null = null;
    if (lastId !== undefined) {
      this.lastVorgang = lastId;
      known = await this.begin();
      for (const { id, statement, submission } of verdicts) {
        const { sender, recipient } = statement ?? submission.parsed;
        if (id !== undefined) this.parties.add(sender).add(recipient);
      }
      if (this.isOneCommit) await forgetStates(sql, known, decision.changes.states);
      await store(this, known, { ...decision, verdicts });
      if (decision.detached.length > 0) await hub.features.rebuilt(sql, known, decision.detached);
    }
    await review.stored(this);
    return verdicts.map((verdict) => Object.assign(receiptOf(verdict, known), { journalId: verdict.id }));
  }

  async begin(): Promise<Instant> {
    // A commit is later than the one before, even if the clock was set back, and than any `knownAt` answered so far.
    const last = this.commits.at(-1)?.known;
    const given = this.isOneCommit ? last : this.backdated;
    const known = given ?? Math.max(last ?? this.head.known, this.head.now, finalUpTo(this.hub)) + 1;
    this.commits.push({ known, feeds: new Map() });
    // The head moves at once, since a read within this transaction sees no state that is newer than the head.
    await advanceHead(this.sql, known, this.lastVorgang);
    return known;
  }

  announce(reader: Reader, event: StoredEvent): void {
    addTo(this.commits.at(-1)!.feeds, reader, event);
  }

  async attempt(work: () => Promise<unknown>): Promise<void> {
    const [commits, lastVorgang] = [this.commits.length, this.lastVorgang];
    // A savepoint lasts as long as the transaction, so one that shared its name would catch an outer rollback.
    const savepoint = `savepoint attempt_${++this.attempts}`;
    await this.sql.query(savepoint);
    try {
      await work();
    } catch (fault) {
      await this.sql.query(`rollback to ${savepoint}`);
      this.commits.length = commits;
      this.lastVorgang = lastVorgang;
      throw fault;
    }
  }

  /** Stores the events, and wakes whom they or the Vorgänge concern. Gives the last commit's `recordedAt`, if there is one. */
  async finish(): Promise<Instant | undefined> {
    const { sql, commits, parties } = this;
    const last = commits.at(-1)?.known;
    if (last === undefined) return undefined;
    const readers = new Set(commits.flatMap(({ feeds }) => [...feeds.keys()]));
    // A rejected Vorgang may name anything as its sender, and a notice has little room.
    for (const party of parties) if (party && !checkMpId(party)) readers.add(party);
    if (parties.size > 0) readers.add(OPERATOR);
    await Promise.all([
      ...[...groupBy(commits, ({ known }) => known)].map(([known, parts]) => insertEvents(sql, known, feedsOf(parts))),
      readers.size > 0 && notifyReaders(sql, last, [...readers]),
    ]);
    return last;
  }
}

function feedsOf(parts: readonly Commit[]): Commit['feeds'] {
  if (parts.length === 1) return parts[0]!.feeds;
  const lists = new Map<Reader, StoredEvent[][]>();
  for (const { feeds } of parts) for (const [reader, events] of feeds) addTo(lists, reader, events);
  return new Map([...lists].map(([reader, own]) => [reader, united(own)]));
}
