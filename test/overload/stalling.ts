import { request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** A POST that announces `bytes` and sends only `start`. Nobody reads its answer until `answer` is called. */
export function stalledPost(url: string, token: string, { start = 'U', bytes = 1_000, type = 'text/plain' } = {}) {
  const headers = { authorization: `Bearer ${token}`, 'content-length': bytes, 'content-type': type };
  const client = request(url, { method: 'POST', headers, agent: false }).on('error', () => {});
  client.write(start);
  onTestFinished(() => void client.destroy());
  const response = new Promise<IncomingMessage>((resolve) => client.on('response', resolve));
  const post = {
    status: undefined as number | undefined,
    answer: async () => (await json(await response)) as any,
    leave: () => client.destroy(),
  };
  void response.then((head) => (post.status = head.on('error', () => {}).statusCode));
  return post;
}
