import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { connectionLost, readAnswer, refusal, send, whenNotBusy, type HubAddress } from './hub-client.js';
import { intoNewFile } from './new-file.js';
import { print } from './output.js';

/** A path with those of the parameters that are set. */
export function withParameters(path: string, parameters: Readonly<Record<string, unknown>>): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return `${path}?${new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]))}`;
}

/** Streams the answer to a GET, or to a POST of `request`, into a new file, or without one to stdout. */
export function download(hub: HubAddress, path: string, file?: string, request?: object): Promise<void> {
  const ask = (): Promise<IncomingMessage> =>
    request
      ? send(hub, 'POST', path, { 'content-type': 'application/json' }, Readable.from([JSON.stringify(request)]))
      : send(hub, 'GET', path, {}, Readable.from([]));
  return saveAnswer(hub, file, () => whenNotBusy(ask));
}

/** Streams the answer to any request into a new file or to stdout. The request is sent only once the file is made. */
export async function saveAnswer(
  hub: HubAddress,
  file: string | undefined,
  ask: () => Promise<IncomingMessage>,
): Promise<void> {
  async function fill(write: (bytes: Buffer) => Promise<void>): Promise<void> {
    const response = await ask();
    if (response.statusCode !== 200) throw refusal(hub, response, await readAnswer(response));
    try {
      for await (const bytes of response as AsyncIterable<Buffer>) await write(bytes);
    } catch (cause) {
      throw (cause as NodeJS.ErrnoException).code === 'ECONNRESET' ? connectionLost(hub) : cause;
    }
  }
  await (file === undefined || file === '-' ? fill(print) : intoNewFile(file, fill));
}
