import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { receive } from '../../../api/server/receive.js';
import { Spool } from '../../../api/server/spool.js';
import { JSON_TYPE } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { changeJson } from '../../../api/types/report-json.js';
import { checkMpId } from '../../../domain/ids.js';
import type { CsvProblem } from '../../../formats/csv/problem.js';
import { END_MEANINGS } from '../../../formats/csv/read-date.js';
import { requireOneParty, type Caller } from '../../../hub/caller.js';
import { faultOfNotes } from '../../../hub/change-sets/change-set.js';
import { HubError } from '../../../hub/errors.js';
import { sendLines } from '../../../api/server/send-lines.js';
import { whoIsToldJson } from '../../distribution/api/deliveries.js';
import { loadBo4e } from '../load-bo4e.js';
import { loadCsv, type LoadOptions, type LoadProgress } from '../load-csv.js';
import { getBo4e, getCsv, readDay } from './exports.js';
import { receiveTable } from './receive-table.js';

const PARAMETERS = [
  'at',
  'dryRun',
  'preview',
  'deliveries',
  'progress',
  'netzbetreiber',
  'nachrichtendatum',
  'reference',
  'send',
  'allOrNothing',
  'messstellenbetreiber',
  'readiness',
];
const SCOPES = { GET: ['READ'], POST: ['READ', ['PUSH', 'INGEST_RECEIVED']] } as const;
/** The most problems of each severity that a report lists. With `progress`, all are listed. */
const MAX_LISTED = 1_000;

/** /csv: GET writes a portfolio, and POST loads one. */
export async function handleCsv(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const caller = await admit(reply, SCOPES, { forSeveral: true });
  if (request.method === 'GET') return getCsv(reply, caller);
  requireOneParty(caller, 'POST /csv');
  const parameters = new Parameters(
    request,
    [...PARAMETERS, 'decimal', 'ignore', 'bis', 'sheet', 'propose'],
    ['name', 'reason'],
  );
  await answerLoad(reply, caller, parameters, 'CSV', async (upload, options) => {
    const mapping = await receiveTable(reply, upload);
    return (input) => loadCsv(reply.server.hub, caller, input, { ...options, mapping });
  });
}

/** /bo4e: GET writes objects, and POST loads them. */
export async function handleBo4e(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const caller = await admit(reply, SCOPES, { forSeveral: true });
  if (request.method === 'GET') return getBo4e(reply, caller);
  requireOneParty(caller, 'POST /bo4e');
  const parameters = new Parameters(request, [...PARAMETERS, 'lieferant'], ['name', 'reason']);
  const lieferant = parameters.read('lieferant', readMpId);
  const rows = new Spool();
  await answerLoad(reply, caller, parameters, 'BO4E', async (upload, options) => {
    await receive(reply, upload, 'Split it into smaller files.');
    return (input) => loadBo4e(reply.server.hub, caller, input, rows, { ...options, lieferant });
  }).finally(() => rows.close());
}

type Work = (input: () => AsyncGenerator<Buffer>) => AsyncIterable<LoadProgress>;

/** `take` receives the upload, and gives the work that loads it. */
async function answerLoad(
  reply: FastifyReply,
  caller: Caller,
  parameters: Parameters,
  format: string,
  take: (upload: Spool, options: LoadOptions) => Promise<Work>,
): Promise<void> {
  const { hub } = reply.server;
  const [options, withProgress] = [optionsOf(parameters), parameters.flag('progress')];
  const fault = faultOfNotes(options);
  if (fault) throw new HubError('BAD_REQUEST', fault);
  const transfer = Transfer.begin(reply, caller, 'uploads');
  const upload = new Spool();

  async function* load(work: Work): AsyncGenerator<LoadProgress> {
    const isLast = ({ counts }: LoadProgress): boolean => counts !== undefined;
    for await (const part of transfer.workOn(upload, work, isLast)) {
      const entry = { tokenId: caller.tokenId, bytes: upload.size, dryRun: options.dryRun, ...part.counts };
      if (part.counts) hub.logger.info(entry, `${format} loaded`);
      yield part;
    }
  }

  try {
    const work = await take(upload, options);
    if (withProgress)
      await sendLines(reply, load(work), (part) => ({ ...reportJson(part), problems: part.problems.map(problemJson) }));
    else await sendReport(reply, load(work));
  } finally {
    await upload.close();
  }
}

function optionsOf(parameters: Parameters): LoadOptions {
  const decimal = parameters.oneOf('decimal', ['comma', 'point']);
  const [propose, preview] = [parameters.flag('propose'), parameters.flag('preview')];
  return {
    at: parameters.read('at', readDay),
    dryRun: propose || preview || parameters.flag('dryRun'),
    propose,
    preview,
    deliveries: parameters.flag('deliveries'),
    netzbetreiber: parameters.read('netzbetreiber', readMpId),
    messstellenbetreiber: parameters.read('messstellenbetreiber', readMpId),
    bis: parameters.oneOf('bis', END_MEANINGS),
    allOrNothing: parameters.flag('allOrNothing'),
    readiness: parameters.oneOf('readiness', ['true', 'false']) !== 'false',
    nachrichtendatum: parameters.instant('nachrichtendatum'),
    reference: parameters.text('reference'),
    decimalMark: decimal && (decimal === 'comma' ? ',' : '.'),
    sheet: parameters.text('sheet'),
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
    .send(`${JSON.stringify({ ...reportJson(totals), problems, unlistedProblems })}\n`);
}

/** Gives a report's changes and deliveries the fields that they have in GraphQL. */
function reportJson({ changes, told, ...rest }: Partial<LoadProgress>): object {
  return { ...rest, changes: changes?.map(changeJson), ...(told && whoIsToldJson(told)) };
}

function problemJson({ row, column, code, severity, message, choices }: CsvProblem): object {
  return { row: row ?? null, column: column ?? null, code, severity, message, choices };
}
