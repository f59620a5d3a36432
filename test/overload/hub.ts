import { expect } from 'vitest';
import { serveCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';
import { clientOf, OPERATOR_TOKEN } from '../support/server.js';

export type SmallHub = Awaited<ReturnType<typeof startSmallHub>>;

/**
 * A real `serve` process with a heap of 256 MB, on a database of its own, with the calls of `clientOf`. Starting one is
 * dear: tests that can do with the settings of `one-hub.test.ts` go into a file `NAME.cases.ts`, and share its process.
 */
export async function startSmallHub(settings: Record<string, string> = {}) {
  const database = await createTestDatabase();
  const env = { ...database.env, HUB_OPERATOR_TOKEN: OPERATOR_TOKEN, NODE_OPTIONS: '--max-old-space-size=256' };
  const serve = await serveCli({ ...env, ...settings });
  const client = clientOf(serve.url);
  return {
    ...client,
    serve,
    /** The process has not ended, and reaches its database. A failure shows the end of its log. */
    async expectAlive() {
      const answer = await fetch(`${serve.url}/readyz`).then((response) => response.text(), String);
      expect(answer, serve.output.stderr.slice(-3_000)).toBe('ready\n');
    },
    async close() {
      await serve.stop('SIGKILL');
      await database.drop();
    },
  };
}
