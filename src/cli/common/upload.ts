import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { send, type HubAddress } from './hub-client.js';
import type { InputFile } from './input-files.js';

const MAX_ATTEMPTS = 10;

/** Posts a file, and tries again while the hub says that it is busy. */
export async function upload(
  hub: HubAddress,
  path: string,
  contentType: string,
  file: InputFile,
  onProgress: (sent: number) => void = () => {},
): Promise<IncomingMessage> {
  const headers = { 'content-type': contentType, ...(file.size && { 'content-length': file.size }) };
  for (let attempt = 1; ; attempt++) {
    const body = Readable.from(counting(file, onProgress), { objectMode: false });
    const response = await send(hub, 'POST', path, headers, body);
    if (response.statusCode !== 429 || file.size === undefined || attempt === MAX_ATTEMPTS) return response;
    response.resume();
    await sleep(1000 * (Number(response.headers['retry-after']) || 1));
  }
}

async function* counting(file: InputFile, onProgress: (sent: number) => void): AsyncGenerator<Buffer> {
  const changed = (): Error => new Error('The file changed while it was being sent.');
  let sent = 0;
  for await (const chunk of file.open() as AsyncIterable<Buffer>) {
    if ((sent += chunk.length) > (file.size ?? Infinity)) throw changed();
    yield chunk;
    onProgress(sent);
  }
  // The hub would wait for the bytes that were announced.
  if (sent < (file.size ?? 0)) throw changed();
}
