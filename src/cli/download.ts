import { Readable } from 'node:stream';
import { connectionLost, readAnswer, refusal, send, type HubAddress } from './hub-client.js';
import { intoNewFile } from './new-file.js';
import { print } from './output.js';

/** A path with those of the parameters that are set. */
export function withParameters(path: string, parameters: Readonly<Record<string, unknown>>): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return `${path}?${new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]))}`;
}

/** Streams the answer to a GET into a new file, or without one to stdout. */
export async function download(hub: HubAddress, path: string, file?: string): Promise<void> {
  async function fill(write: (text: string) => Promise<void>): Promise<void> {
    const response = await send(hub, 'GET', path, {}, Readable.from([]));
    if (response.statusCode !== 200) throw refusal(hub, response, await readAnswer(response));
    try {
      for await (const text of response.setEncoding('utf8') as AsyncIterable<string>) await write(text);
    } catch (cause) {
      throw (cause as NodeJS.ErrnoException).code === 'ECONNRESET' ? connectionLost(hub) : cause;
    }
  }
  await (file === undefined || file === '-' ? fill(print) : intoNewFile(file, fill));
}
