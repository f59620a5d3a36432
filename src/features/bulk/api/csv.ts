import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { Spool } from '../../../api/server/spool.js';
import { JSON_TYPE } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { checkMpId } from '../../../domain/ids.js';
import type { CsvProblem } from '../../../formats/csv/problem.js';
import { END_MEANINGS } from '../../../formats/csv/read-date.js';
import { requireOneParty } from '../../../hub/caller.js';
import { faultOfNotes } from '../../../hub/change-sets/change-set.js';
import { HubError } from '../../../hub/errors.js';
import { sendLines } from '../../../api/server/send-lines.js';
import { loadCsv, type LoadOptions, type LoadProgress } from '../load-csv.js';
import { getCsv, readDay } from './exports.js';
import { receiveTable } from './receive-table.js';

const PARAMETERS = [
  'at',
  'dryRun',
  'progress',
  'netzbetreiber',
  'nachrichtendatum',
  'reference',
  'decimal',
  'ignore',
  'send',
  'allOrNothing',
  'bis',
  'messstellenbetreiber',
  'readiness',
];
/** The most problems of each severity that a report lists. With `progress`, all are listed. */
const MAX_LISTED = 1_000;

/** /csv: GET writes a portfolio, and POST loads one. */
export async function handleCsv(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { hub } = reply.server;
  const caller = await admit(
    reply,
    { GET: ['READ'], POST: ['READ', ['PUSH', 'INGEST_RECEIVED']] },
    { forSeveral: true },
  );
  if (request.method === 'GET') return getCsv(reply, caller);
  requireOneParty(caller, 'POST /csv');
  const parameters = new Parameters(request, PARAMETERS, ['name', 'reason']);
  const [options, withProgress] = [optionsOf(parameters), parameters.flag('progress')];
  const fault = faultOfNotes(options);
  if (fault) throw new HubError('BAD_REQUEST', fault);
  const transfer = Transfer.begin(reply, caller, 'uploads');
  const upload = new Spool();

  async function* load(): AsyncGenerator<LoadProgress> {
    const isLast = ({ counts }: LoadProgress): boolean => counts !== undefined;
    for await (const part of transfer.workOn(upload, (input) => loadCsv(hub, caller, input, options), isLast)) {
      const entry = { tokenId: caller.tokenId, bytes: upload.size, dryRun: options.dryRun, ...part.counts };
      if (part.counts) hub.logger.info(entry, 'CSV loaded');
      yield part;
    }
  }

  try {
    options.mapping = await receiveTable(reply, upload);
    if (withProgress) await sendLines(reply, load(), (part) => ({ ...part, problems: part.problems.map(problemJson) }));
    else await sendReport(reply, load());
  } finally {
    await upload.close();
  }
}

function optionsOf(parameters: Parameters): LoadOptions {
  const decimal = parameters.oneOf('decimal', ['comma', 'point']);
  return {
    at: parameters.read('at', readDay),
    dryRun: parameters.flag('dryRun'),
    netzbetreiber: parameters.read('netzbetreiber', readMpId),
    messstellenbetreiber: parameters.read('messstellenbetreiber', readMpId),
    bis: parameters.oneOf('bis', END_MEANINGS),
    allOrNothing: parameters.flag('allOrNothing'),
    readiness: parameters.oneOf('readiness', ['true', 'false']) !== 'false',
    nachrichtendatum: parameters.instant('nachrichtendatum'),
    reference: parameters.text('reference'),
    decimalMark: decimal && (decimal === 'comma' ? ',' : '.'),
    ignore: parameters.list('ignore'),
    send: parameters.flag('send'),
    name: parameters.text('name'),
    reason: parameters.text('reason'),
  };
}

function readMpId(id: string): string {
  const problem = checkMpId(id);
  if (problem) throw new Error(problem.message);
  return id;
}

async function sendReport(reply: FastifyReply, parts: AsyncIterable<LoadProgress>): Promise<void> {
  const listed = { ERROR: [] as CsvProblem[], WARNING: [] as CsvProblem[] };
  let unlistedProblems = 0;
  let last: LoadProgress | undefined;
  for await (const part of parts) {
    last = part;
    for (const problem of part.problems) {
      if (listed[problem.severity].length < MAX_LISTED) listed[problem.severity].push(problem);
      else unlistedProblems++;
    }
  }
  const problems = [...listed.ERROR, ...listed.WARNING].sort((a, b) => (a.row ?? 0) - (b.row ?? 0)).map(problemJson);
  const status = listed.ERROR[0]?.code === 'FILE_TOO_LARGE' ? 413 : listed.ERROR[0] ? 422 : 200;
  const { done: _done, problems: _last, ...totals } = last!;
  reply
    .code(status)
    .type(JSON_TYPE)
    .send(`${JSON.stringify({ ...totals, problems, unlistedProblems })}\n`);
}

function problemJson({ row, column, code, severity, message }: CsvProblem): object {
  return { row: row ?? null, column: column ?? null, code, severity, message };
}
