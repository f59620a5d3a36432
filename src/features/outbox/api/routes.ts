import type { FastifyInstance } from 'fastify';
import { admit, pathOf } from '../../../api/server/admit.js';
import { asDownload } from '../../../api/server/stream.js';
import { Transfer } from '../../../api/server/transfer.js';
import { fileNameOf, referenceIn } from '../file-name.js';
import { readContent, requireInterchanges } from '../read-outbox.js';

export const OUTBOX_PATH = '/outbox/';
/** The operating system takes a smaller answer at once, so it does not count as a running export. */
const SMALL_BYTES = 64 * 1024;

/** GET /outbox/NAME, where NAME is an interchange's reference or its file name. */
export async function outboxRoutes(app: FastifyInstance): Promise<void> {
  app.all(`${OUTBOX_PATH}*`, async (request, reply) => {
    const caller = await admit(reply, { GET: [['READ', 'OUTBOX']], HEAD: [['READ', 'OUTBOX']] }, { forSeveral: true });
    const name = pathOf(request).slice(OUTBOX_PATH.length);
    const [interchange] = await requireInterchanges(app.hub, caller.reader, [referenceIn(name) ?? name]);
    const content = await readContent(app.hub, interchange!);
    if (content.length > SMALL_BYTES) Transfer.begin(reply, caller, 'exports');
    reply.headers(asDownload('application/edifact; charset=iso-8859-1', fileNameOf(interchange!)));
    return content;
  });
}
