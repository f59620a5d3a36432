import { constants, createReadStream } from 'node:fs';
import { access, readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { reasonOf } from './failure.js';
import { note } from './output.js';

export interface InputFile {
  name: string;
  /** The size in bytes. Unset for a pipe, which can be opened only once. */
  size?: number;
  open(): Readable;
}

// Market files end in anything, so only the endings that surely mark another kind of file are passed over.
const COMPANION = /\.(md|json|log)$/i;
const byName = new Intl.Collator('en', { numeric: true }).compare;

/** Finds all input files before any is read, so that a mistyped name does not leave the work half done. */
export async function findInputFiles(paths: readonly string[]): Promise<InputFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) throw new Error('Standard input (-) can be read only once.');
  const files: InputFile[] = [];
  for (const path of paths) {
    const before = files.length;
    if (path === '-') files.push({ name: path, open: () => process.stdin });
    else await collect(path, [], files);
    if (files.length === before) throw new Error(`The directory ${path} holds no files to read.`);
  }
  return files;
}

/** `wanted` completes "Name" in the message for a directory. */
export async function findOneFile(path: string, wanted = 'one CSV file'): Promise<InputFile> {
  const [file] = await findInputFiles([path]);
  if (file?.name !== path) throw new Error(`${path} is a directory. Name ${wanted}.`);
  return file;
}

async function collect(path: string, ancestors: readonly string[], files: InputFile[]): Promise<void> {
  const unreadable = (cause: unknown): never => {
    throw new Error(`Cannot read ${path}: ${reasonOf(cause)}.`);
  };
  await access(path, constants.R_OK).catch(unreadable);
  const stats = await stat(path).catch(unreadable);
  if (stats.isDirectory()) {
    const real = await realpath(path);
    if (ancestors.includes(real)) return;
    const names = (await readdir(path).catch(unreadable)).filter((name) => !name.startsWith('.'));
    for (const name of names.sort(byName)) await collect(join(path, name), [...ancestors, real], files);
  } else if (ancestors.length > 0 && (COMPANION.test(path) || !stats.isFile())) {
    note(`Skipped ${path}, which is no market file.`);
  } else {
    files.push({ name: path, ...(stats.isFile() && { size: stats.size }), open: () => createReadStream(path) });
  }
}
