import type { LoadProgress } from '../../features/bulk/load-csv.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import { nameOfFile } from '../../hub/change-sets/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { withParameters } from '../common/download.js';
import { describeFailure, EXIT, type ExitCode } from '../common/failure.js';
import { connectionLost } from '../common/hub-client.js';
import { findOneFile } from '../common/input-files.js';
import { carryOnIfPipeCloses, counted, note, print, printable } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { readLines } from '../common/read-lines.js';
import { upload } from '../common/upload.js';

/** All options but `json` are the parameters of POST /csv. */
type Options = { json?: boolean; dryRun?: boolean } & Record<string, unknown>;

/** The hub's work takes far longer than sending, which gets the first part of the bar. */
const [SENDING, WHOLE] = [50, 1000];

export async function loadCsv(path: string, { json, ...parameters }: Options): Promise<ExitCode> {
  const hub = readHubAddress();
  const file = await findOneFile(path);
  carryOnIfPipeCloses();
  const progress = new Progress(WHOLE);
  let last: LoadProgress | undefined;
  let hasError = false;
  try {
    const target = withParameters('csv', {
      name: path === '-' ? undefined : nameOfFile(path),
      ...parameters,
      progress: true,
    });
    const response = await upload(hub, target, 'text/csv', file, (sent) =>
      progress.update((SENDING * sent) / (file.size ?? Infinity), `sending ${path}`),
    );
    for await (const part of readLines<LoadProgress>(hub, response)) {
      progress.update(SENDING + (WHOLE - SENDING) * part.done, `${parameters.dryRun ? 'trying' : 'loading'} ${path}`);
      const lines = part.problems.map((problem) => (json ? JSON.stringify(problem) : describe(path, problem)));
      await progress.print(lines.map((line) => `${line}\n`).join(''));
      hasError ||= part.problems.some(({ severity }) => severity === 'ERROR');
      last = part;
    }
    if (!last?.counts) throw connectionLost(hub);
  } catch (cause) {
    throw new Error(`${describeFailure(cause)} Sending the file again is safe.`);
  } finally {
    progress.stop();
  }
  const { counts, changeSetId, refused } = last;
  const { rows, applied, duplicate, rejected } = counts;
  const summary = `${counted(rows, 'row')}: ${applied} applied, ${duplicate} duplicate, ${rejected} rejected.`;
  await print(`${json ? JSON.stringify({ counts, changeSetId, refused }) : summary}\n`);
  if (parameters.dryRun) note('This was a dry run: nothing was stored.');
  else if (refused) note('Nothing was stored. Mend the table, and load all of it again.');
  else if (changeSetId && !json) note(`Change set ${changeSetId}`);
  return hasError ? EXIT.found : EXIT.ok;
}

function describe(path: string, { row, column, severity, code, message }: CsvProblem): string {
  const place = [path, row && `row ${row}`, column && `column ${column}`].filter(Boolean).join(', ');
  return printable(`${place}: ${severity.toLowerCase()} ${code}: ${message}`);
}
