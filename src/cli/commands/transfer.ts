import { open, rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { exportHub } from '../../hub/transfer/export-hub.js';
import { importHub } from '../../hub/transfer/import-hub.js';
import { reasonOf } from '../failure.js';
import { findInputFiles, type InputFile } from '../input-files.js';
import { STOP_THE_HUB, withHub } from '../open-hub.js';
import { counted, note, print } from '../output.js';
import { readHubOptions } from '../settings.js';

export async function exportTo(path: string): Promise<void> {
  const { rows } = await withHub(readHubOptions(), { whileInUse: STOP_THE_HUB, mustExist: true }, (hub) =>
    path === '-' ? exportHub(hub, print) : intoNewFile(path, (write) => exportHub(hub, write)),
  );
  note(`Exported ${counted(rows, 'row')}.`);
}

export async function importFrom(path: string): Promise<void> {
  const [file] = await findInputFiles([path]);
  if (file?.name !== path) throw new Error(`${path} is a directory. Name the file that "export" has written.`);
  const whileInUse = 'Stop that hub first.';
  const { rows } = await withHub(readHubOptions(), { whileInUse }, (hub) => importHub(hub, linesOf(file)));
  note(`Imported ${counted(rows, 'row')}.`);
}

/** An export holds personal data, so only its owner may read it. It never replaces a file, which may be the last backup. */
async function intoNewFile<T>(path: string, fill: (write: (text: string) => Promise<void>) => Promise<T>): Promise<T> {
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

/** Opened only at the first read: `readline` drops the lines that come before anybody asks. */
async function* linesOf(file: InputFile): AsyncGenerator<string> {
  const input = file.open();
  try {
    yield* createInterface({ input, crlfDelay: Infinity });
  } finally {
    input.destroy();
  }
}
