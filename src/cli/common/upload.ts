import { randomUUID } from 'node:crypto';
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

/** Several files as one that holds them as the parts of a form. */
export function asForm(parts: Readonly<Record<string, InputFile>>): { contentType: string; file: InputFile } {
  const boundary = randomUUID();
  const pieces = [
    ...Object.entries(parts).flatMap(([name, file]) => [
      Buffer.from(`--${boundary}\r\nContent-Disposition: form-data; name="${name}"; filename="${name}"\r\n\r\n`),
      file,
      Buffer.from('\r\n'),
    ]),
    Buffer.from(`--${boundary}--\r\n`),
  ];
  async function* bytes(): AsyncGenerator<Buffer> {
    for (const piece of pieces) yield* Buffer.isBuffer(piece) ? [piece] : piece.open();
  }
  // The size of a pipe is unknown, and so is then that of the form.
  const size = pieces.reduce((sum, piece) => sum + (Buffer.isBuffer(piece) ? piece.length : (piece.size ?? NaN)), 0);
  const file = { name: 'form', size: size || undefined, open: () => Readable.from(bytes()) };
  return { contentType: `multipart/form-data; boundary=${boundary}`, file };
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
