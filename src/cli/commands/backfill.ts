import { hasError } from '../../domain/problem.js';
import { formatInstant } from '../../domain/time.js';
import { backfill as fill, type BackfillOptions, type BackfillReport } from '../../features/backfill/backfill.js';
import { countByStatus } from '../../features/backfill/store/progress.js';
import type { IngestReport } from '../../hub/receipt.js';
import { EXIT, type ExitCode } from '../common/failure.js';
import { findInputFiles } from '../common/input-files.js';
import { withHub } from '../common/open-hub.js';
import { carryOnIfPipeCloses, counted, note, print } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { Report } from '../common/report.js';
import { readHubOptions } from '../common/settings.js';

const WHILE_IN_USE = 'A hub that is serving takes no backfill, as an answer for a past knownAt must never change.';
/** How often a log, which shows no bar, gets a line on the progress. */
const NOTE_EVERY_MS = 10_000;

export async function backfill(paths: string[], { dryRun = false }: { dryRun?: boolean }): Promise<ExitCode> {
  const options = { ...readHubOptions(), sendFor: [] };
  const found = await findInputFiles(paths);
  const pipe = found.find(({ size }) => size === undefined);
  if (pipe)
    throw new Error(`${pipe.name} is a pipe, and an archive must be there for a second run. Name its directory.`);
  const files = found.map(({ name, open }) => ({ name, input: open }));
  carryOnIfPipeCloses();
  return withHub(options, { whileInUse: WHILE_IN_USE }, async (hub) => {
    const display = new Display(dryRun);
    const { onReport, onProgress } = display;
    const report = await fill(hub, files, { dryRun, onReport, onProgress }).finally(() => display.stop());
    const journal = dryRun ? [] : await countByStatus(hub.database);
    const lines = describe(report, files.length, display);
    const statuses = journal.map(({ status, count }) => `${count.toLocaleString('en')} ${status}`);
    if (statuses.length > 0) lines.push(`The journal holds ${statuses.join(', ')}.`);
    await print(`${lines.join('\n')}\n`);
    if (dryRun) note('This was a dry run: the files were read, but nothing was judged against the others or stored.');
    const isClean = display.faulty.size === 0 && journal.every(({ status }) => status !== 'REJECTED');
    return isClean && report.dates ? EXIT.ok : EXIT.found;
  });
}

function describe({ vorgaenge, earlier, dates }: BackfillReport, files: number, display: Display): string[] {
  const span = dates ? ` from ${dates.map(formatInstant).join(' to ')}` : '';
  const read = `${counted(files, 'file')}, ${display.faulty.size} with errors`;
  const lines = [`${read}; ${counted(vorgaenge, 'Vorgang', 'Vorgänge')}${span}.`];
  if (earlier > 0) lines.push(`An earlier run had recorded ${earlier.toLocaleString('en')} of them.`);
  if (display.duplicates > 0) lines.push(`Passed over ${counted(display.duplicates, 'duplicate')}.`);
  return lines;
}

/** Shows the progress, and each receipt that has a problem under the name of its file. */
class Display {
  readonly faulty = new Set<string>();
  duplicates = 0;
  private bar: Progress | undefined;
  private step = '';
  private notedAt = -Infinity;

  constructor(private readonly dryRun: boolean) {}

  readonly onReport = async (file: string, { receipts, problems }: IngestReport): Promise<void> => {
    this.duplicates += receipts.filter(({ status }) => status === 'DUPLICATE').length;
    const shown = receipts.filter((receipt) => receipt.problems.length > 0);
    if (shown.length + problems.length === 0) return;
    if (hasError(problems) || shown.some(({ status }) => status === 'REJECTED')) this.faulty.add(file);
    const report = new Report({ label: (status) => (this.dryRun && status !== 'REJECTED' ? 'OK' : status) });
    report.begin(file);
    const text = report.add(shown, problems) + report.endPart();
    await (this.bar ? this.bar.print(text) : print(text));
  };

  readonly onProgress: BackfillOptions['onProgress'] = ({ step, done, total }) => {
    if (step !== this.step) {
      this.stop();
      [this.step, this.bar, this.notedAt] = [step, new Progress(total), -Infinity];
    }
    const all = step === 'reading' ? counted(total, 'file') : counted(total, 'Vorgang', 'Vorgänge');
    const activity = `${step}: ${done.toLocaleString('en')} of ${all}`;
    this.bar!.update(done, activity);
    if (process.stderr.isTTY || performance.now() - this.notedAt < NOTE_EVERY_MS) return;
    note(activity);
    this.notedAt = performance.now();
  };

  stop(): void {
    this.bar?.stop();
  }
}
