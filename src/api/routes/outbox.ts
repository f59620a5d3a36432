import type { FastifyInstance } from 'fastify';
import { fileNameOf, referenceIn } from '../../hub/outbox/file-name.js';
import { readContent, requireInterchanges } from '../../hub/outbox/read-outbox.js';
import { admit, pathOf } from './admit.js';
import { asDownload } from './stream.js';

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
