import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { send, whenNotBusy, type HubAddress } from './hub-client.js';
import type { InputFile } from './input-files.js';

/** Posts a file, and tries again while the hub says that it is busy. */
export async function upload(
  hub: HubAddress,
  path: string,
  contentType: string,
  file: InputFile,
  onProgress: (sent: number) => void = () => {},
): Promise<IncomingMessage> {
  const headers = { 'content-type': contentType, ...(file.size && { 'content-length': file.size }) };
  const ask = (): Promise<IncomingMessage> =>
    send(hub, 'POST', path, headers, Readable.from(counting(file, onProgress), { objectMode: false }));
  // A pipe can be read only once.
  return file.size === undefined ? ask() : whenNotBusy(ask);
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
