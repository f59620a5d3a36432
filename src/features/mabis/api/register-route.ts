import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { receive } from '../../../api/server/receive.js';
import { sendLines } from '../../../api/server/send-lines.js';
import { Spool } from '../../../api/server/spool.js';
import { JSON_TYPE } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { hasError } from '../../../domain/problem.js';
import { requireMpId } from '../../../hub/require-mp-id.js';
import { loadRegister } from '../register/load-table.js';

/** POST /zuordnungsermaechtigungen: loads a table of them, and answers as POST /csv does. */
export async function postRegister(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const caller = await admit(reply, { POST: ['PUSH'] });
  const parameters = new Parameters(
    request,
    ['dryRun', 'progress', 'netzbetreiber', 'bis'],
    ['reference', 'name', 'reason'],
  );
  const options = {
    dryRun: parameters.flag('dryRun'),
    netzbetreiber: parameters.text('netzbetreiber'),
    end: parameters.oneOf('bis', ['last-day', 'day-after']),
    reference: parameters.text('reference'),
    name: parameters.text('name'),
    reason: parameters.text('reason'),
  };
  if (options.netzbetreiber) requireMpId('netzbetreiber', options.netzbetreiber);
  const withProgress = parameters.flag('progress');
  const transfer = Transfer.begin(reply, caller, 'uploads');
  const upload = new Spool();
  try {
    await receive(reply, upload, 'Split it into smaller files.');
    const parts = transfer.workOn(
      upload,
      (input) => loadRegister(reply.server.hub, caller, input, options),
      () => true,
    );
    if (withProgress) return await sendLines(reply, parts, (part) => part);
    for await (const { done: _done, ...report } of parts) {
      const status = report.problems[0]?.code === 'FILE_TOO_LARGE' ? 413 : hasError(report.problems) ? 422 : 200;
      reply
        .code(status)
        .type(JSON_TYPE)
        .send(`${JSON.stringify(report)}\n`);
    }
  } finally {
    await upload.close();
  }
}
