import { MAX_BATCH_SIZE } from '../batch-size.js';
import { perHub, type Hub } from '../hub.js';
import type { Receipt } from '../receipt.js';
import type { Submission } from '../submission.js';
import { asWriter } from './as-writer.js';

interface Job {
  submissions: readonly Submission[];
  resolve(receipts: Receipt[]): void;
  reject(fault: unknown): void;
}

const queueOf = perHub(() => ({ jobs: [] as Job[], running: false }));

/**
 * Writers wait here and not at the database's lock, where each would hold a connection that readers need. Batches that
 * have gathered during one commit share the next, so many small pushes cost few syncs.
 */
export function commitInTurn(hub: Hub, submissions: readonly Submission[]): Promise<Receipt[]> {
  const queue = queueOf(hub);
  return new Promise((resolve, reject) => {
    queue.jobs.push({ submissions, resolve, reject });
    if (!queue.running) void drain(hub);
  });
}

async function drain(hub: Hub): Promise<void> {
  const queue = queueOf(hub);
  queue.running = true;
  while (queue.jobs.length > 0) {
    let size = 0;
    const tooMany = queue.jobs.findIndex((job, at) => (size += job.submissions.length) > MAX_BATCH_SIZE && at > 0);
    const jobs = queue.jobs.splice(0, tooMany < 0 ? Infinity : tooMany);
    try {
      const receipts = await commitBatch(
        hub,
        jobs.flatMap((job) => job.submissions),
      );
      for (const job of jobs) job.resolve(receipts.splice(0, job.submissions.length));
    } catch (fault) {
      for (const job of jobs) job.reject(fault);
    }
  }
  queue.running = false;
}

async function commitBatch(hub: Hub, submissions: readonly Submission[]): Promise<Receipt[]> {
  const start = performance.now();
  const [submitted, events] = await asWriter(
    hub,
    async (writer) => [await writer.submit(submissions), writer.events] as const,
  );
  // Journal IDs count the traffic of all parties, so they stay within the hub.
  const receipts = submitted.map(({ journalId: _id, ...receipt }) => receipt);
  hub.metrics.committed?.({ receipts, events, milliseconds: performance.now() - start });
  return receipts;
}
