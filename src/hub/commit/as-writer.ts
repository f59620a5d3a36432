import { setTimeout as sleep } from 'node:timers/promises';
import { addTo } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { Reader } from '../../domain/view.js';
import type { StoredEvent } from '../../store/event-codec.js';
import { advanceHead, lockHead, type Head } from '../../store/head.js';
import { withIdleLimit } from '../../store/idle-limit.js';
import type { Sql } from '../../store/sql.js';
import { insertEvents } from '../../store/write/insert-events.js';
import { planByIndex } from '../../store/write/plan-by-index.js';
import { MAX_CLOCK_WAIT_MS, warnIfClockIsBehind } from '../clock.js';
import type { Hub } from '../hub.js';
import { finalUpTo } from '../read/known-at.js';
import type { Submission } from '../submission.js';
import { receiptOf, withWarnings } from '../verdict.js';
import type { JournalReceipt, Writer } from '../writer.js';
import { decide, type Decision } from './decide.js';
import { DeviceCheck } from './device-check.js';
import { footprintOf, watchersOf, type Footprint, type Passage } from './footprint.js';
import { loadAt } from './load.js';
import { withinQuota } from './quota.js';
import { store } from './store.js';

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

export class LockHolder implements Writer {
  lastVorgang: number;
  /** The footprint of each batch that this transaction has stored. */
  readonly footprints: Footprint[] = [];
  /** The commits of this transaction, each with its events by reader. */
  private readonly commits: { known: Instant; feeds: Map<Reader, StoredEvent[]> }[] = [];
  private attempts = 0;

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

  /** Stores a decision that holds at this writer's head, as one commit. */
  async store({ decision, footprint }: { decision: Decision; footprint: Footprint }): Promise<JournalReceipt[]> {
    const { hub, sql } = this;
    this.footprints.push(footprint);
    const deviceWarnings = await new DeviceCheck(decision.devices).findWarnings(sql, decision.changes);
    const judged = await withinQuota(hub, sql, decision.verdicts);
    const review = await hub.features.commitHook.review(hub, sql, judged);
    const verdicts = withWarnings(judged, [...deviceWarnings, ...review.warnings]);

    const lastId = verdicts.findLast(({ id }) => id !== undefined)?.id;
    let known: Instant | null = null;
    if (lastId !== undefined) {
      this.lastVorgang = lastId;
      known = await this.begin();
      await store(this, known, { ...decision, verdicts });
      if (decision.detached.length > 0) await hub.features.rebuilt(sql, known, decision.detached);
    }
    await review.stored(this);
    return verdicts.map((verdict) => Object.assign(receiptOf(verdict, known), { journalId: verdict.id }));
  }

  async begin(): Promise<Instant> {
    // A commit is later than the one before, even if the clock was set back, and than any `knownAt` answered so far.
    const known = Math.max(this.commits.at(-1)?.known ?? this.head.known, this.head.now, finalUpTo(this.hub)) + 1;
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

  /** Stores the events, and gives the `recordedAt` of the last commit, if there is one. */
  async finish(): Promise<Instant | undefined> {
    await Promise.all(this.commits.map(({ known, feeds }) => insertEvents(this.sql, known, feeds)));
    return this.commits.at(-1)?.known;
  }
}
