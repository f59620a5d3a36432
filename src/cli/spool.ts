import { randomUUID } from 'node:crypto';
import { open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { EdifactInput } from '../edifact/source.js';
import type { InputFile } from './input-files.js';

const CHUNK_SIZE = 64 * 1024;

/** The reader passes over a file twice, so a pipe is first copied to disk, up to just past `maxBytes`. */
export async function withRereadable<T>(
  file: InputFile,
  maxBytes: number,
  use: (input: EdifactInput) => Promise<T>,
): Promise<T> {
  if (file.size !== undefined) return use(file.open);
  const path = join(tmpdir(), `stammdaten-hub-${randomUUID()}`);
  const copy = await open(path, 'wx+', 0o600);
  try {
    // Without a name the copy, which holds personal data, goes with the process however that ends.
    await unlink(path);
    let size = 0;
    for await (const chunk of file.open() as AsyncIterable<Buffer>) {
      await copy.appendFile(chunk);
      if ((size += chunk.length) > maxBytes) break;
    }
    return await use(async function* () {
      for (let position = 0; position < size;) {
        const { buffer, bytesRead } = await copy.read(Buffer.alloc(CHUNK_SIZE), 0, CHUNK_SIZE, position);
        position += bytesRead;
        yield buffer.subarray(0, bytesRead);
      }
    });
  } finally {
    await copy.close();
  }
}
