import { Spool } from '../../api/server/spool.js';
import type { EdifactInput } from '../../edifact/source.js';
import type { InputFile } from './input-files.js';

/** The reader passes over a file twice, so a pipe is first copied, up to just past `maxBytes`. */
export async function withRereadable<T>(
  file: InputFile,
  maxBytes: number,
  use: (input: EdifactInput) => Promise<T>,
): Promise<T> {
  if (file.size !== undefined) return use(file.open);
  const copy = new Spool();
  try {
    for await (const chunk of file.open() as AsyncIterable<Buffer>) {
      await copy.write(chunk);
      if (copy.size > maxBytes) break;
    }
    return await use(() => copy.read());
  } finally {
    await copy.close();
  }
}
