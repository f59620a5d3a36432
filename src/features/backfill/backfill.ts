import type { Instant } from '../../domain/period.js';
import { formatInstant } from '../../domain/time.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { asWriter, type LockHolder } from '../../hub/commit/as-writer.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { IngestReport } from '../../hub/receipt.js';
import { submissionOf, type Submission } from '../../hub/submission.js';
import { changeSetOf, readInto, receiptOfRead, type ArchiveFile } from './read-archive.js';
import { SortedArchive, type Batch } from './sorted-archive.js';
import type { BackfillRow } from './store/entities.js';
import { leavePastBehind, saveProgress } from './store/progress.js';
import { requireUnused } from './unused-hub.js';

export interface BackfillOptions {
  /** A dry run reads and sorts the archive, and stores nothing. Its receipts then have only the reader's problems. */
  dryRun?: boolean;
  /** For how many milliseconds one transaction goes on taking further commits. */
  transactionMs?: number;
  /** Hears of a file's receipts and problems, in as many parts as the file has dates, or more. */
  onReport(file: string, part: IngestReport): Promise<void> | void;
  /** `done` and `total` count files while it reads, and Vorgänge while it records. */
  onProgress?(progress: { step: 'reading' | 'recording'; done: number; total: number }): void;
}

/** The Vorgänge of the archive that have a date to be recorded at. */
export interface BackfillReport {
  vorgaenge: number;
  /** How many of the dated Vorgänge an earlier run has submitted. */
  earlier: number;
  /** The first and the last Nachrichtendatum of the dated Vorgänge. */
  dates?: [Instant, Instant];
}

/**
 * An archive has a commit for each of its minutes, so the commits of this many milliseconds share a transaction and its
 * sync.
 */
const TRANSACTION_MS = 500;

/** Fills an unused hub from an archive, each Vorgang as if it had arrived at its Nachrichtendatum. It writes no message. */
export async function backfill(
  given: Hub,
  files: readonly ArchiveFile[],
  options: BackfillOptions,
): Promise<BackfillReport> {
  const { dryRun, onReport, onProgress } = options;
  // A copy of a hub has none of its stored senders.
  const hub: Hub = { ...given, settings: { ...given.settings, sendFor: [] } };
  const [head, progress] = await asWriter(
    hub,
    async ({ sql, head }) => [head, await requireUnused(sql, head)] as const,
  );
  const archive = new SortedArchive(head.secret);
  try {
    const setIds: string[] = [];
    for (const [place, file] of files.entries()) {
      onProgress?.({ step: 'reading', done: place, total: files.length });
      const id = await readInto(archive, hub, head, { ...file, place }, async ({ receipts, problems }, added) => {
        await onReport(file.name, { receipts: receipts.concat(dryRun ? added.map(receiptOfRead) : []), problems });
      });
      setIds.push(id);
    }
    const report = survey(archive, progress);
    if (!dryRun && report.dates) await record(hub, { archive, files, setIds, report }, progress, options);
    return report;
  } finally {
    await archive.close();
  }
}

/** Counts the archive. A further run must have the very messages that are recorded, or only later ones after a finished run. */
function survey(archive: SortedArchive, progress: BackfillRow | undefined): BackfillReport {
  const report: BackfillReport = { vorgaenge: 0, earlier: 0 };
  let digest: string | undefined;
  for (const batch of archive.batches()) {
    const { date } = batch.pieces[0]!;
    report.dates = [report.dates?.[0] ?? date, date];
    report.vorgaenge += sizeOf(batch);
    if (progress && batch.known <= progress.reached) [digest, report.earlier] = [batch.digest, report.vorgaenge];
  }
  if (!progress || digest === progress.digest || (digest === undefined && progress.finished)) return report;
  const message =
    `An earlier backfill has recorded other messages up to ${formatInstant(progress.reached)} than this archive holds, ` +
    'or has read them under other settings. Give the same archive, to which later messages may be added, or begin with an empty database.';
  throw new HubError('OTHER_ARCHIVE', message);
}

interface ReadArchive {
  archive: SortedArchive;
  files: readonly ArchiveFile[];
  /** The ID of each file's change set. */
  setIds: readonly string[];
  report: BackfillReport;
}

async function record(
  hub: Hub,
  read: ReadArchive,
  progress: BackfillRow | undefined,
  { onReport, onProgress, transactionMs = TRANSACTION_MS }: BackfillOptions,
): Promise<void> {
  const batches = read.archive.batches();
  let [next, done] = [batches.next(), read.report.earlier];
  let last: Pick<BackfillRow, 'reached' | 'digest'> | undefined = progress;
  while (!next.done && progress && next.value.known <= progress.reached) next = batches.next();
  while (!next.done) {
    onProgress?.({ step: 'recording', done, total: read.report.vorgaenge });
    const parts = await asWriter(hub, async (writer) => {
      const { sql, head } = writer;
      if ((await requireUnused(sql, head))?.digest !== last?.digest) {
        throw new HubError('HUB_NOT_EMPTY', 'Another backfill is filling this hub. Let that one finish.');
      }
      const submitted: FilePart[] = [];
      const end = performance.now() + transactionMs;
      for (let isFull = false; !next.done && !isFull; next = batches.next()) {
        submitted.push(...(await submitBatch(writer, read, next.value)));
        last = { reached: next.value.known, digest: next.value.digest };
        done += sizeOf(next.value);
        isFull = performance.now() >= end;
      }
      if (next.done) await leavePastBehind(sql, head.now);
      await saveProgress(sql, { ...last!, finished: next.done === true });
      return submitted;
    });
    for (const { file, receipts } of parts) await onReport(file, { receipts, problems: [] });
  }
}

type FilePart = { file: string } & Pick<IngestReport, 'receipts'>;

async function submitBatch(
  writer: LockHolder,
  { archive, files, setIds }: ReadArchive,
  { known, pieces }: Batch,
): Promise<FilePart[]> {
  const submissions: Submission[] = [];
  for (const piece of pieces) {
    const changeSet = changeSetOf(files[piece.file]!, setIds[piece.file]!);
    for (const parsed of await archive.read(piece)) {
      // The rejections of years are not charged to one day's quota of a token.
      submissions.push({ ...submissionOf(OPERATOR_CALLER, 'UTILMD', parsed, changeSet), tokenId: undefined });
    }
  }
  const receipts = (await writer.submitAt(known, submissions)).map(({ journalId: _id, ...receipt }) => receipt);
  return pieces.map(({ file, vorgaenge }) => ({ file: files[file]!.name, receipts: receipts.splice(0, vorgaenge) }));
}

const sizeOf = ({ pieces }: Batch): number => pieces.reduce((sum, { vorgaenge }) => sum + vorgaenge, 0);
