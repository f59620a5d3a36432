import type { Problem } from '../../domain/problem.js';
import type { Statement } from '../../domain/statement.js';
import { readHead } from '../../store/head.js';
import { BatchSize } from '../batch-size.js';
import { actingFor, hasScope, requireWriter, type Caller } from '../caller.js';
import { newChangeSet, type ChangeSetDraft } from '../change-sets/change-set.js';
import { withPushesInOrder } from '../clock.js';
import { commitsInOrder, gateOf, writersHaveCompany } from '../commit/commit-queue.js';
import { PIPELINE_DEPTH } from '../commit/pipeline.js';
import { HubError } from '../errors.js';
import { beyondFileMemory } from '../file-limits.js';
import type { Hub } from '../hub.js';
import type { IngestReport, Receipt, WriteOptions } from '../receipt.js';
import { submissionOf, type ParsedVorgang, type Submission } from '../submission.js';
import { DryRun } from './dry-run.js';
import { checkVouched } from './vouching.js';

export interface ReadPart {
  problems: readonly Problem[];
  vorgaenge: readonly ParsedVorgang[];
}

const MAX_BATCH_CHARACTERS = 2_000_000;
/** A few bytes of a file can make a problem, whose message counts towards the size of its batch. */
const CHARACTERS_PER_PROBLEM = 300;
/** What a dry run keeps on the heap for each Vorgang, and for each object that it names. */
const [BYTES_PER_VORGANG, BYTES_PER_OBJECT] = [300, 300];

/**
 * Cuts a stream of Vorgänge into batches, and yields the report of each once it is committed. Only a few batches
 * are under way while the next is read, so a slow consumer slows the reading down and memory stays flat.
 */
export async function* submit(
  hub: Hub,
  caller: Caller,
  origin: Statement['origin'],
  parts: AsyncIterable<ReadPart>,
  { dryRun = false, ...options }: WriteOptions,
): AsyncGenerator<IngestReport> {
  requireWriter(caller);
  const changeSetOf = changeSetsOf(caller, origin, options);
  const size = new BatchSize(() => writersHaveCompany(hub));
  const vouches = hasScope(caller, 'INGEST_RECEIVED');
  const commit = dryRun ? dryRunOf(hub, caller, options) : commitsOf(hub, caller, size);
  const screening = hub.features.commitHook.screening(hub, dryRun);
  // Overlap keeps the thread busy, which slows each statement of whoever holds the lock. The embedded database shares the thread.
  const depth = (): number =>
    dryRun || vouches || hub.database.embedded || writersHaveCompany(hub) ? 1 : PIPELINE_DEPTH;

  /** The reports of the batches that are under way, oldest first. */
  const writing: Promise<IngestReport>[] = [];
  /** A finished report that is yielded only once the next batch is under way, so that its consumer delays no commit. */
  const written: IngestReport[] = [];
  /** The first failure of a commit, by which a failure in reading is told from it. */
  let failedBatch: unknown;
  try {
    for await (const { problems, vorgaenge } of inBatches(parts, size)) {
      while (writing.length > depth()) yield await writing.shift()!;
      if (writing.length === depth()) written.push(await writing.shift()!);
      const unscreened = vorgaenge.map((parsed) =>
        submissionOf(caller, origin, parsed, changeSetOf(parsed), options.ofOwnTable),
      );
      const submissions = await screening.screen(unscreened, Promise.allSettled(writing));
      const receipts =
        submissions.length > 0 ? size.measure(submissions.length, () => commit(submissions)) : Promise.resolve([]);
      const report = receipts.then((all) => ({ receipts: all, problems: [...problems] }));
      // A batch's failure is thrown where it is awaited, which is a while later.
      report.catch((fault: unknown) => (failedBatch ??= fault));
      writing.push(report);
      yield* written.splice(0);
    }
    while (writing.length > 0) yield await writing.shift()!;
  } catch (fault) {
    if (fault === failedBatch) throw fault;
    // The batches before a fault in reading are committed all the same, and their receipts must not be lost.
    yield* written;
    for (const report of await Promise.allSettled(writing)) {
      if (report.status === 'rejected') break;
      yield report.value;
    }
    throw fault;
  } finally {
    // Whoever stops early may close the hub next.
    await Promise.allSettled(writing);
  }
}

function changeSetsOf(
  caller: Caller,
  origin: Statement['origin'],
  { changeSet, name, reason }: WriteOptions,
): (parsed: ParsedVorgang) => ChangeSetDraft {
  if (!changeSet && origin === 'PUSH')
    return ({ sender, reason: own }) =>
      newChangeSet(actingFor(caller, sender), { kind: 'PUSH', name, reason: own ?? reason });
  const shared = changeSet ?? newChangeSet(caller, { kind: 'FILE', name, reason });
  return () => shared;
}

/** A batch that a party vouches for is checked and stored under one lock, so that no other party's comes between. */
function commitsOf(hub: Hub, caller: Caller, size: BatchSize): (submissions: Submission[]) => Promise<Receipt[]> {
  const commit = commitsInOrder(hub, size);
  return (submissions) =>
    submissions.some(({ vouched }) => vouched)
      ? gateOf(hub).pass(async (writer) => writer.submit(await checkVouched(hub, writer.sql, caller, submissions)))
      : commit(submissions);
}

/** Tries batch after batch. A dry run must remember what it has accepted, so it ends at the memory for one file. */
function dryRunOf(hub: Hub, caller: Caller, options: WriteOptions): (submissions: Submission[]) => Promise<Receipt[]> {
  const trial = new DryRun(hub, caller, options);
  const { maxFileMemoryBytes } = hub.settings;
  let [tried, bytes] = [0, 0];
  return async (submissions) => {
    if (bytes > maxFileMemoryBytes) {
      const message = `The dry run stopped after ${tried} Vorgänge, as it takes ${beyondFileMemory(maxFileMemoryBytes)}. Try the file in parts. A real run has no such limit.`;
      throw new HubError('DRY_RUN_TOO_LARGE', message);
    }
    tried += submissions.length;
    for (const { parsed } of submissions) bytes += BYTES_PER_VORGANG + BYTES_PER_OBJECT * parsed.lokationen.length;
    const checked = await checkVouched(hub, hub.database, caller, submissions);
    return trial.try(await withPushesInOrder(hub, hub.database, await readHead(hub.database), checked));
  };
}

async function* inBatches(parts: AsyncIterable<ReadPart>, size: BatchSize): AsyncGenerator<ReadPart> {
  let batch = { problems: [] as Problem[], vorgaenge: [] as ParsedVorgang[] };
  let characters = 0;
  const take = (): ReadPart => {
    const full = batch;
    batch = { problems: [], vorgaenge: [] };
    characters = 0;
    return full;
  };
  for await (const part of parts) {
    for (const problem of part.problems) if (batch.problems.push(problem) >= size.current) yield take();
    for (const parsed of part.vorgaenge) {
      characters += parsed.source.text.length + parsed.problems.length * CHARACTERS_PER_PROBLEM;
      if (batch.vorgaenge.push(parsed) >= size.current || characters >= MAX_BATCH_CHARACTERS) yield take();
    }
  }
  if (batch.problems.length + batch.vorgaenge.length > 0) yield batch;
}
