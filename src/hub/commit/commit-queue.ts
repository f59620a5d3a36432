import { addTo, groupBy } from '../../domain/groups.js';
import type { BatchSize } from '../batch-size.js';
import { perHub, type Hub } from '../hub.js';
import type { Receipt } from '../receipt.js';
import type { Submission } from '../submission.js';
import { Gate } from './gate.js';
import { MAX_CHARACTERS_UNDER_LOCK, TooMuchToLoad } from './load.js';
import { Pipeline } from './pipeline.js';

/** The most text in a small batch, and in the small batches that share a commit: about 50 Vorgänge. */
const SMALL_CHARACTERS = 20_000;
/** What a Vorgang costs beyond its text. */
const CHARACTERS_PER_VORGANG = 100;

interface Job {
  submissions: readonly Submission[];
  resolve(receipts: Receipt[]): void;
  reject(fault: unknown): void;
}

/**
 * Small batches are loaded, decided and stored under the lock. Those that have gathered during one commit share the next,
 * so many pushes cost few syncs, and the tokens take turns in it. All else goes through the pipeline.
 */
class CommitQueue {
  readonly gate: Gate;
  readonly pipeline: Pipeline;
  /** By token; the one that has waited longest comes first. */
  private readonly waiting = new Map<string | undefined, Job[]>();
  private running = false;
  /** By token, the small batches on large components that have gathered while the pipeline has such a batch of that token. */
  private readonly redirected = new Map<string | undefined, Job[]>();

  constructor(hub: Hub) {
    this.gate = new Gate(hub);
    this.pipeline = new Pipeline(hub, this.gate);
  }

  commitSmall(submissions: readonly Submission[]): Promise<Receipt[]> {
    return new Promise((resolve, reject) => {
      addTo(this.waiting, submissions[0]?.tokenId, { submissions, resolve, reject });
      if (!this.running) void this.drain();
    });
  }

  private async drain(): Promise<void> {
    this.running = true;
    while (this.waiting.size > 0) await this.commitTogether(this.takeJobs());
    this.running = false;
  }

  private takeJobs(): Job[] {
    const taken: Job[] = [];
    let size = 0;
    // An entry that is set again is visited again, behind all others.
    for (const [token, jobs] of this.waiting) {
      if ((size += sizeOf(jobs[0]!.submissions)) > SMALL_CHARACTERS && taken.length > 0) break;
      taken.push(jobs.shift()!);
      this.waiting.delete(token);
      if (jobs.length > 0) this.waiting.set(token, jobs);
    }
    return taken;
  }

  private async commitTogether(jobs: Job[]): Promise<void> {
    try {
      answer(jobs, await this.gate.pass((writer) => writer.submit(submissionsOf(jobs), MAX_CHARACTERS_UNDER_LOCK)));
    } catch (fault) {
      if (!(fault instanceof TooMuchToLoad)) return fail(jobs, fault);
      // One token's large component must not take the others' batches into the pipeline with it.
      const byToken = groupBy(jobs, tokenOf);
      if (byToken.size === 1) void this.redirect(jobs);
      else for (const own of byToken.values()) await this.commitTogether(own);
    }
  }

  /** A large component takes as long to fold for one push as for many, so those that come during one fold share the next. */
  private async redirect(jobs: Job[]): Promise<void> {
    const token = tokenOf(jobs[0]!);
    if (this.redirected.get(token)?.push(...jobs)) return;
    const gathered = [...jobs];
    this.redirected.set(token, gathered);
    while (gathered.length > 0) {
      const taken = gathered.splice(0);
      await this.pipeline.commit(submissionsOf(taken)).then(
        (receipts) => answer(taken, receipts),
        (fault: unknown) => fail(taken, fault),
      );
    }
    this.redirected.delete(token);
  }
}

const tokenOf = (job: Job): string | undefined => job.submissions[0]?.tokenId;
const submissionsOf = (jobs: readonly Job[]): Submission[] => jobs.flatMap((job) => job.submissions);

function answer(jobs: readonly Job[], receipts: Receipt[]): void {
  for (const job of jobs) job.resolve(receipts.splice(0, job.submissions.length));
}

function fail(jobs: readonly Job[], fault: unknown): void {
  for (const job of jobs) job.reject(fault);
}

const queueOf = perHub((hub) => new CommitQueue(hub));

function sizeOf(submissions: readonly Submission[]): number {
  return submissions.reduce((sum, { parsed }) => sum + parsed.source.text.length + CHARACTERS_PER_VORGANG, 0);
}

/** Commits the batches of one file in their order, though several are under way. None is stored once one has failed. */
export function commitsInOrder(hub: Hub, size?: BatchSize): (submissions: readonly Submission[]) => Promise<Receipt[]> {
  const queue = queueOf(hub);
  let last: Promise<Receipt[]> | undefined;
  // A small batch may still turn to the pipeline, so no later one enters it until that has ended.
  let lastSmall: Promise<unknown> = Promise.resolve();
  return (submissions) => {
    const before = last;
    if (sizeOf(submissions) > SMALL_CHARACTERS)
      return (last = lastSmall.then(() => queue.pipeline.commit(submissions, { before, size })));
    if (!before) queue.gate.noteCompany();
    lastSmall = last = Promise.resolve(before).then(() => queue.commitSmall(submissions));
    return last;
  };
}

/** For a writer that must do more in its transaction than store one batch. */
export function gateOf(hub: Hub): Gate {
  return queueOf(hub).gate;
}

/** Whether pushes or small files have come lately, which a large file should not keep waiting. */
export function writersHaveCompany(hub: Hub): boolean {
  return queueOf(hub).gate.hasCompany;
}
