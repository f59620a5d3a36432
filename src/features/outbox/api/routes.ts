import type { FastifyInstance } from 'fastify';
import { admit, pathOf } from '../../../api/server/admit.js';
import { asDownload } from '../../../api/server/stream.js';
import { fileNameOf, referenceIn } from '../file-name.js';
import { readContent, requireInterchanges } from '../read-outbox.js';

export const OUTBOX_PATH = '/outbox/';

/** GET /outbox/NAME, where NAME is an interchange's reference or its file name. */
export async function outboxRoutes(app: FastifyInstance): Promise<void> {
  app.all(`${OUTBOX_PATH}*`, async (request, reply) => {
    const { reader } = await admit(reply, 'GET', 'HEAD');
    const name = pathOf(request).slice(OUTBOX_PATH.length);
    const [interchange] = await requireInterchanges(app.hub, reader, [referenceIn(name) ?? name]);
    const content = await readContent(app.hub, interchange!);
    reply.headers(asDownload('application/edifact; charset=iso-8859-1', fileNameOf(interchange!)));
    return content;
  });
}
