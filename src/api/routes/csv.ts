import type { CsvProblem } from '../../csv/problem.js';
import { checkMpId } from '../../domain/ids.js';
import { requireWriter } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import { loadCsv, type LoadCounts, type LoadOptions, type LoadProgress } from '../../hub/formats/load-csv.js';
import type { Hub } from '../../hub/hub.js';
import { refusalFor } from '../errors.js';
import type { Gate } from '../guards/gate.js';
import type { Exchange } from './exchange.js';
import { getCsv, readDay } from './exports.js';
import { Parameters } from './parameters.js';
import { receive } from './receive.js';
import { Spool } from './spool.js';
import { sendStream } from './stream.js';

const PARAMETERS = ['at', 'dryRun', 'progress', 'netzbetreiber', 'nachrichtendatum', 'reference', 'decimal', 'ignore'];
/** Of each severity, in the one report. With `progress`, all are listed. */
const MAX_LISTED = 1_000;

/** /csv: GET writes a portfolio, and POST loads one. */
export async function handleCsv(exchange: Exchange, hub: Hub, gate: Gate, stopping: AbortSignal): Promise<void> {
  exchange.allow('GET', 'POST');
  if (exchange.request.method === 'GET') return getCsv(exchange, hub, gate);
  const caller = await exchange.admit(gate);
  requireWriter(caller);
  const parameters = new Parameters(exchange, PARAMETERS);
  const [options, withProgress] = [optionsOf(parameters), parameters.flag('progress')];
  const upload = new Spool();

  async function* load(): AsyncGenerator<LoadProgress> {
    for await (const part of loadCsv(hub, caller, () => upload.read(), options)) {
      const entry = { tokenId: caller.tokenId, bytes: upload.size, dryRun: options.dryRun, ...part.counts };
      if (part.counts) hub.logger.info(entry, 'CSV loaded');
      yield part;
      if (!part.counts && (stopping.aborted || exchange.response.destroyed)) {
        throw new HubError('UNAVAILABLE', 'The hub stopped before the end of the file. Send all of it again.');
      }
    }
  }

  try {
    await receive(exchange, upload, hub.settings.maxUploadBytes, 'Split it into smaller files.');
    if (withProgress) await sendStream(exchange, lines(load(), hub), { 'content-type': 'application/x-ndjson' });
    else await sendReport(exchange, load());
  } finally {
    await upload.close();
  }
}

function optionsOf(parameters: Parameters): LoadOptions {
  const decimal = parameters.oneOf('decimal', ['comma', 'point']);
  return {
    at: parameters.read('at', readDay),
    dryRun: parameters.flag('dryRun'),
    netzbetreiber: parameters.read('netzbetreiber', (id) => {
      const problem = checkMpId(id);
      if (problem) throw new Error(problem.message);
      return id;
    }),
    nachrichtendatum: parameters.instant('nachrichtendatum'),
    reference: parameters.text('reference'),
    decimalMark: decimal && (decimal === 'comma' ? ',' : '.'),
    ignore: parameters.list('ignore'),
  };
}

/** The status is long gone when a later part fails, so the last line says it. */
async function* lines(parts: AsyncIterable<LoadProgress>, hub: Hub): AsyncGenerator<string> {
  try {
    for await (const part of parts) yield `${JSON.stringify({ ...part, problems: part.problems.map(problemJson) })}\n`;
  } catch (thrown) {
    const { code, message } = refusalFor(thrown, hub.logger);
    yield `${JSON.stringify({ errors: [{ message, extensions: { code } }] })}\n`;
  }
}

async function sendReport(exchange: Exchange, parts: AsyncIterable<LoadProgress>): Promise<void> {
  const listed = { ERROR: [] as CsvProblem[], WARNING: [] as CsvProblem[] };
  let unlistedProblems = 0;
  let counts: LoadCounts | undefined;
  for await (const part of parts) {
    counts = part.counts;
    for (const problem of part.problems) {
      if (listed[problem.severity].length < MAX_LISTED) listed[problem.severity].push(problem);
      else unlistedProblems++;
    }
  }
  const problems = [...listed.ERROR, ...listed.WARNING].sort((a, b) => (a.row ?? 0) - (b.row ?? 0)).map(problemJson);
  const status = listed.ERROR[0]?.code === 'FILE_TOO_LARGE' ? 413 : listed.ERROR[0] ? 422 : 200;
  exchange.send(status, `${JSON.stringify({ counts, problems, unlistedProblems })}\n`);
}

function problemJson({ row, column, code, severity, message }: CsvProblem): object {
  return { row: row ?? null, column: column ?? null, code, severity, message };
}
