import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { receive } from '../../../api/server/receive.js';
import { sendLines } from '../../../api/server/send-lines.js';
import { Spool } from '../../../api/server/spool.js';
import { JSON_TYPE } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { receiptJson } from '../../../api/types/report-json.js';
import { error, hasError } from '../../../domain/problem.js';
import { faultOfNotes } from '../../../hub/change-sets/change-set.js';
import { HubError } from '../../../hub/errors.js';
import { whoIsToldJson } from '../../distribution/api/deliveries.js';
import { FirstDeliveries, NOBODY_IS_TOLD } from '../../distribution/first-deliveries.js';
import { refused } from '../carry-out.js';
import { Refusal, type Step } from '../change.js';
import { pushMassChange, type MassChangeRequest } from '../push-mass-change.js';
import { readFile } from '../read-file.js';
import { problemsOf, Report, type PlacedProblem } from '../report.js';

const RECEIPTS = 100;

/** POST /push: a mass change from a file of JSON. Unlike the mutation, it has no deadline. */
export async function postPush(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const { hub, schema } = reply.server;
  const caller = await admit(reply, { POST: ['PUSH'] }, { forSeveral: true });
  const parameters = new Parameters(request, ['dryRun', 'progress', 'deliveries'], ['reference', 'reason', 'name']);
  const [dryRun, withProgress] = [parameters.flag('dryRun'), parameters.flag('progress')];
  const first = parameters.flag('deliveries') ? new FirstDeliveries(hub, caller) : undefined;
  const given = {
    reference: parameters.text('reference'),
    reason: parameters.text('reason'),
    name: parameters.text('name'),
  };
  const fault = faultOfNotes(given);
  if (fault) throw new HubError('BAD_REQUEST', fault);
  const transfer = Transfer.begin(reply, caller, 'uploads');
  const upload = new Spool();
  const report = new Report();
  let told: object | undefined;

  async function* read(input: () => AsyncIterable<Buffer>): AsyncGenerator<MassChangeRequest> {
    yield readFile(input, schema, hub.settings, given);
  }

  async function* steps(): AsyncGenerator<Step> {
    try {
      let massChange!: MassChangeRequest;
      for await (massChange of transfer.workOn(upload, read));
      const work = (): AsyncGenerator<Step> => pushMassChange(hub, caller, massChange, { dryRun, previews: RECEIPTS });
      // A filter of a few bytes may match every object.
      yield* transfer.workOn(upload, work, ({ result }) => result !== undefined, Boolean(massChange.where));
    } catch (cause) {
      if (!(cause instanceof Refusal) && (cause as HubError).code !== 'BAD_USER_INPUT') throw cause;
      const { code, message } = cause as HubError;
      yield { phase: 'checking', done: 0, outcomes: [], problems: [error(code, message)], result: refused() };
    }
  }

  function note(step: Step): void {
    report.add(step);
    for (const { receipt } of step.outcomes) first?.add(receipt);
    if (step.result)
      hub.logger.info({ tokenId: caller.tokenId, bytes: upload.size, dryRun, ...step.result }, 'mass change');
  }

  /** The last step waits for the deliveries. */
  async function* reported(): AsyncGenerator<Step> {
    let step!: Step;
    for await (step of steps()) {
      note(step);
      if (!step.result) yield step;
    }
    if (first) told = whoIsToldJson(step.result!.refused ? NOBODY_IS_TOLD : await first.read());
    yield step;
  }

  const ending = (): object | undefined =>
    report.result && { ...report.result, receipts: report.receipts.slice(0, RECEIPTS).map(receiptJson), ...told };

  try {
    await receive(reply, upload, 'Split it into smaller files.');
    if (withProgress) {
      return await sendLines(reply, reported(), (step) => {
        const { phase, done, total = null } = step;
        return { phase, done, total, problems: problemsOf(step).map(problemJson), ...ending() };
      });
    }
    for await (const _step of reported());
    const { problems } = report;
    const answer = { ...ending(), problems: problems.map(problemJson) };
    reply
      .code(hasError(problems) ? 422 : 200)
      .type(JSON_TYPE)
      .send(`${JSON.stringify(answer)}\n`);
  } finally {
    await upload.close();
  }
}

function problemJson({ index, line, lokationId, code, severity, message }: PlacedProblem): object {
  return { index: index ?? null, line: line ?? null, lokationId: lokationId ?? null, code, severity, message };
}
