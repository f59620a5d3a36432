import { open, rm } from 'node:fs/promises';
import { reasonOf } from './failure.js';

/** An export holds personal data, so only its owner may read it. It never replaces a file, which may be the last backup. */
export async function intoNewFile<T>(
  path: string,
  fill: (write: (text: string | Buffer) => Promise<void>) => Promise<T>,
): Promise<T> {
  const unwritable = (cause: unknown): never => {
    throw new Error(`Cannot write ${path}: ${reasonOf(cause)}.`);
  };
  const file = await open(path, 'wx', 0o600).catch(unwritable);
  try {
    const result = await fill((text) => file.appendFile(text).catch(unwritable));
    await file.sync().catch(unwritable);
    return result;
  } catch (cause) {
    await rm(path);
    throw cause;
  } finally {
    await file.close();
  }
}
