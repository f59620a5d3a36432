import { existsSync, mkdirSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inject, vi } from 'vitest';

/** A directory that all workers of a run share. The first to ask for it fills it, and the others wait. */
export async function madeOnce(name: string, fill: (directory: string) => Promise<unknown>) {
  const directory = join(inject('runDirectory'), name);
  const outcome = `${directory}.outcome`;
  // Only the call that creates the directory gets its path back.
  if (mkdirSync(directory, { recursive: true })) {
    const failure = await fill(directory).then(
      () => '',
      (error) => `${error.stack}\n${error.stdout ?? ''}`,
    );
    await writeFile(`${outcome}.new`, failure);
    await rename(`${outcome}.new`, outcome);
  }
  await vi.waitUntil(() => existsSync(outcome), { timeout: 120_000 });
  const failure = await readFile(outcome, 'utf8');
  if (failure) throw new Error(`The ${name} of this run could not be made: ${failure}`);
  return directory;
}
