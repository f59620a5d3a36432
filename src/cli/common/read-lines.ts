import type { IncomingMessage } from 'node:http';
import { createInterface } from 'node:readline';
import { connectionLost, readAnswer, refusal, type Answer, type HubAddress } from './hub-client.js';

/** The lines of JSON in which a route reports its progress. */
export async function* readLines<Part>(hub: HubAddress, response: IncomingMessage): AsyncGenerator<Part> {
  if (response.statusCode !== 200) throw refusal(hub, response, await readAnswer(response));
  if (response.headers['content-type'] !== 'application/x-ndjson') throw refusal(hub, response, {});
  try {
    for await (const line of createInterface({ input: response })) {
      const part = JSON.parse(line) as Answer;
      if (part.errors) throw refusal(hub, response, part);
      yield part as Part;
    }
  } catch (cause) {
    const isCutOff = cause instanceof SyntaxError || (cause as NodeJS.ErrnoException).code === 'ECONNRESET';
    throw isCutOff ? connectionLost(hub) : cause;
  }
}
