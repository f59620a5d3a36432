import type { LoadProgress } from '../../features/bulk/load-csv.js';
import { summaryOf } from '../../features/readiness/summary.js';
import type { CsvProblem } from '../../formats/csv/problem.js';
import { noteOutcome, routeForFile } from '../common/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { describeProblemAt } from '../common/describe.js';
import { describeFailure, EXIT, type ExitCode } from '../common/failure.js';
import { connectionLost } from '../common/hub-client.js';
import { findOneFile } from '../common/input-files.js';
import { intoNewFile } from '../common/new-file.js';
import { carryOnIfPipeCloses, counted, note, print, printable, printResult } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { readLines } from '../common/read-lines.js';
import { asForm, upload } from '../common/upload.js';
import { whoIsTold, type ShownDeliveries } from '../common/who-is-told.js';

/** All options but `json`, `route` and the two files are the parameters of the route, by default POST /csv. */
type Options = { json?: boolean; dryRun?: boolean; mapping?: string; propose?: string; route?: string } & Record<
  string,
  unknown
>;

type Line = LoadProgress & ShownDeliveries;

/** The hub's work takes far longer than sending, which gets the first part of the bar. */
const [SENDING, WHOLE] = [50, 1000];

export async function loadCsv(path: string, { propose, ...options }: Options): Promise<ExitCode> {
  if (propose === undefined) return load(path, options);
  const code = await intoNewFile(propose, (write) => load(path, options, write));
  note(`Wrote ${propose}. Settle its lines that begin with #?, and load with --mapping ${propose}.`);
  return code;
}

async function load(
  path: string,
  { json, mapping, route = 'csv', ...parameters }: Options,
  writeProposal?: (text: string) => Promise<void>,
): Promise<ExitCode> {
  const hub = readHubAddress();
  if (path === '-' && mapping === '-') throw new Error('Standard input (-) can be read only once.');
  const table = await findOneFile(path);
  const { contentType, file } =
    mapping === undefined
      ? { contentType: route === 'bo4e' ? 'application/json' : 'text/csv', file: table }
      : asForm({ mapping: await findOneFile(mapping, 'one mapping file'), file: table });
  const words = route === 'bo4e' ? (['object', 'field'] as const) : (['row', 'column'] as const);
  carryOnIfPipeCloses();
  const progress = new Progress(WHOLE);
  let last: Line | undefined;
  let hasError = false;
  try {
    const asked = { progress: true, deliveries: parameters.send, propose: writeProposal && true };
    const target = routeForFile(route, path, { ...parameters, ...asked });
    const response = await upload(hub, target, contentType, file, (sent) =>
      progress.update((SENDING * sent) / (file.size ?? Infinity), `sending ${path}`),
    );
    for await (const part of readLines<Line>(hub, response)) {
      progress.update(
        SENDING + (WHOLE - SENDING) * part.done,
        `${writeProposal ? 'reading' : parameters.dryRun ? 'trying' : 'loading'} ${path}`,
      );
      const lines = part.problems.map((problem) => (json ? JSON.stringify(problem) : describe(path, problem, words)));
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
  const { counts, changeSetId, refused, proposal, readiness, readinessSkipped, deliveries, unplanned } = last;
  if (writeProposal) {
    if (!proposal) throw new Error(`${path} was not read far enough to propose a mapping.`);
    if (json) await print(`${JSON.stringify({ proposal })}\n`);
    await writeProposal(proposal.text);
    return EXIT.ok;
  }
  const { rows, applied, duplicate, rejected } = counts;
  const result = { counts, changeSetId, refused, proposal, readiness, readinessSkipped, deliveries, unplanned };
  await printResult(result, json, () => [
    `${counted(rows, words[0])}: ${applied} applied, ${duplicate} duplicate, ${rejected} rejected.`,
    ...(applied && deliveries ? whoIsTold({ deliveries, unplanned }) : []),
  ]);
  noteOutcome({ dryRun: parameters.dryRun, refused, changeSetId, json }, 'Mend the table, and load all of it again.');
  for (const line of json ? [] : (readiness ?? []).flatMap(summaryOf)) note(printable(line));
  for (const sender of readinessSkipped ?? [])
    note(`${sender} has too many objects to tell its readiness here. Ask the command "readiness".`);
  if (
    proposal?.columns.some(({ basis, guess, untranslated }) => basis === 'SYSTEM' || guess || untranslated.length > 0)
  ) {
    note('The table has columns or values that need a mapping. --propose FILE writes one.');
  }
  return hasError ? EXIT.found : EXIT.ok;
}

function describe(path: string, { row, column, ...problem }: CsvProblem, words: readonly [string, string]): string {
  const place = [path, row && `${words[0]} ${row}`, column && `${words[1]} ${column}`];
  return printable(describeProblemAt(place, problem));
}
