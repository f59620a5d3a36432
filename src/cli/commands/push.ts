import type { Result, Step } from '../../features/mass-change/change.js';
import type { PlacedProblem } from '../../features/mass-change/report.js';
import { noteOutcome, routeForFile } from '../common/change-set.js';
import { readHubAddress } from '../common/client-settings.js';
import { describePeriod, describeProblemAt, type ShownDelta } from '../common/describe.js';
import { describeFailure, EXIT, type ExitCode } from '../common/failure.js';
import { connectionLost } from '../common/hub-client.js';
import { findOneFile } from '../common/input-files.js';
import { carryOnIfPipeCloses, counted, indented, printable, printResult } from '../common/output.js';
import { Progress } from '../common/progress.js';
import { readLines } from '../common/read-lines.js';
import { upload } from '../common/upload.js';
import { whoIsTold, type ShownDeliveries } from '../common/who-is-told.js';

/** All options but `json` are the parameters of POST /push. */
interface Options {
  json?: boolean;
  dryRun?: boolean;
  reason?: string;
  reference?: string;
  name?: string;
}

interface ShownChange {
  lokationId: string;
  deltas: ShownDelta[];
}

/** A line of POST /push. Only the last one has a result and receipts. */
interface Line extends Pick<Step, 'phase' | 'done' | 'total'>, Partial<Result>, ShownDeliveries {
  problems: PlacedProblem[];
  receipts?: { changes?: ShownChange[] }[];
}

/** The changed objects that a dry run shows as text. */
const EXAMPLES = 10;
const WHOLE = 1_000;

export async function push(path: string, { json, ...parameters }: Options): Promise<ExitCode> {
  const hub = readHubAddress();
  const file = await findOneFile(path, 'one file of JSON');
  carryOnIfPipeCloses();
  const progress = new Progress(WHOLE);
  let last: Line | undefined;
  let hasError = false;
  try {
    const target = routeForFile('push', path, { ...parameters, progress: true, deliveries: true });
    const response = await upload(hub, target, 'application/json', file, () => progress.update(0, `sending ${path}`));
    for await (last of readLines<Line>(hub, response)) {
      const { phase, done, total, problems } = last;
      progress.update(
        total ? (WHOLE * done) / total : 0,
        `${counted(done, 'change')} ${phase === 'checking' ? 'checked' : 'stored'}`,
      );
      await progress.print(problems.map((one) => `${json ? JSON.stringify(one) : describe(path, one)}\n`).join(''));
      hasError ||= problems.some(({ severity }) => severity === 'ERROR');
    }
    if (!last?.receipts) throw connectionLost(hub);
  } catch (cause) {
    throw new Error(`${describeFailure(cause)}${last ? ' Sending the file again is safe, and finishes it.' : ''}`);
  } finally {
    progress.stop();
  }
  const { applied, duplicate, rejected, changeSetId, refused, receipts, deliveries = [], unplanned = 0 } = last;
  await printResult(
    { applied, duplicate, rejected, changeSetId, refused, receipts, deliveries, unplanned },
    json,
    () => [
      ...examplesOf(receipts.flatMap(({ changes = [] }) => changes)),
      `${applied} applied, ${duplicate} duplicate, ${rejected} rejected.`,
      ...(applied ? whoIsTold({ deliveries, unplanned }) : []),
    ],
  );
  noteOutcome({ dryRun: parameters.dryRun, refused, changeSetId, json }, 'Mend the file, and send all of it again.');
  return hasError ? EXIT.found : EXIT.ok;
}

function examplesOf(changes: readonly ShownChange[]): string[] {
  const lines = changes
    .slice(0, EXAMPLES)
    .flatMap(({ lokationId, deltas }) => [
      lokationId,
      ...deltas.map(({ stammdatum, before, after, ...period }) =>
        indented(`${stammdatum} ${describePeriod(period)}: ${before ?? 'none'} -> ${after ?? 'none'}`),
      ),
    ]);
  return changes.length > EXAMPLES ? [...lines, '...'] : lines;
}

function describe(path: string, { index, line, lokationId, ...problem }: PlacedProblem): string {
  const place = [path, line && `line ${line}`, typeof index === 'number' && `change ${index + 1}`, lokationId];
  return printable(describeProblemAt(place, problem));
}
