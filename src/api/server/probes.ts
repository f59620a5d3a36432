import type { FastifyInstance } from 'fastify';
import { isDatabaseReady } from '../../hub/read/health.js';
import type { Metrics } from '../metrics.js';
import { allow } from './admit.js';

/** /healthz, /readyz and /metrics, which need no token. */
export async function probeRoutes(app: FastifyInstance, { metrics }: { metrics: Metrics }): Promise<void> {
  app.addHook('onRequest', async (_request, reply) => allow(reply, 'GET', 'HEAD'));
  app.all('/healthz', async () => 'alive\n');
  app.all('/readyz', async (_request, reply) => {
    if (app.server.listening && (await isDatabaseReady(app.hub))) return 'ready\n';
    reply.code(503);
    return app.server.listening
      ? 'the database does not answer, is read-only, or has no room on its disk\n'
      : 'shutting down\n';
  });
  app.all('/metrics', (_request, reply) => {
    reply.type(metrics.registry.contentType);
    return metrics.registry.metrics();
  });
}
