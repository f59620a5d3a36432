import type { FastifyReply, FastifyRequest } from 'fastify';
import { admit } from '../../../api/server/admit.js';
import { Parameters } from '../../../api/server/parameters.js';
import { receive } from '../../../api/server/receive.js';
import { Spool } from '../../../api/server/spool.js';
import { JSON_TYPE } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import type { CsvInput } from '../../../formats/csv/read-records.js';
import { faultOfNotes } from '../../../hub/change-sets/change-set.js';
import { HubError } from '../../../hub/errors.js';
import { loadTable, type TableReport } from '../load-table.js';
import { MAX_TABLE_BYTES } from '../read-table.js';

/** POST /marktpartner loads a table of partners. */
export async function postTable(request: FastifyRequest, reply: FastifyReply): Promise<void> {
  const caller = await admit(reply, { POST: [['PUSH', 'ADMIN']] });
  const parameters = new Parameters(request, ['dryRun'], ['name', 'reason']);
  const options = {
    dryRun: parameters.flag('dryRun'),
    name: parameters.text('name'),
    reason: parameters.text('reason'),
  };
  const fault = faultOfNotes(options);
  if (fault) throw new HubError('BAD_REQUEST', fault);
  const transfer = Transfer.begin(reply, caller, 'uploads');
  const upload = new Spool();

  async function* load(input: CsvInput): AsyncGenerator<TableReport> {
    yield await loadTable(reply.server.hub, caller, input, options);
  }

  try {
    await receive(reply, upload, 'Split it into smaller files.', MAX_TABLE_BYTES);
    for await (const report of transfer.workOn(upload, load, () => true)) {
      const code = report.problems.find(({ severity }) => severity === 'ERROR')?.code;
      const problems = report.problems.map((problem) => ({ row: null, column: null, ...problem }));
      reply.code(code === 'FILE_TOO_LARGE' ? 413 : code ? 422 : 200);
      reply.type(JSON_TYPE).send(`${JSON.stringify({ ...report, problems })}\n`);
    }
  } finally {
    await upload.close();
  }
}
