import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../src/cli/common/package-root.js';

/** Release 0.1.0, beside which the targets for ingest are set. */
export const RELEASE = '5cef052';

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd })).stdout.trim();
}

/** The full hash of a commit of this repository, or undefined if it has no such commit. */
export function findCommit(name: string): Promise<string | undefined> {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`];
  return run(packagePath('.'), 'git', ...args).catch(() => undefined);
}

/** Builds a commit with its own dependencies, unless an earlier run has, and gives the path of its command. */
export async function buildCommit(hash: string): Promise<string> {
  const directory = packagePath(`.bench/commits/${hash}`);
  if (!existsSync(directory)) {
    const unfinished = `${directory}-unfinished`;
    await rm(unfinished, { recursive: true, force: true });
    await mkdir(unfinished, { recursive: true });
    await run(packagePath('.'), 'git', 'archive', '--output', join(unfinished, 'source.tar'), hash);
    await run(unfinished, 'tar', '-xf', 'source.tar');
    await run(unfinished, 'npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
    await run(unfinished, 'npx', 'tsc', '-p', '.', '--noCheck');
    await rename(unfinished, directory);
  }
  return join(directory, 'dist/src/cli/main.js');
}
