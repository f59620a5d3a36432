import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startChild } from '../../../test/support/child.js';
import { temporaryDirectory } from '../../../test/support/database.js';
import { lockDirectory } from './directory-lock.js';

test('a second process is refused and told who holds the directory, until the holder is killed', async () => {
  const directory = await temporaryDirectory();
  const holder = await startChild(`
    const { lockDirectory } = await load('src/store/embedded/directory-lock.ts');
    await lockDirectory(${JSON.stringify(directory)});
    console.log('locked');
    // As unresponsive as a hub in the middle of a long query.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
  `);
  onTestFinished(holder.kill);
  await expect.poll(() => holder.lines, { timeout: 30_000 }).toEqual(['locked']);
  await expect(lockDirectory(directory)).rejects.toThrow(`${directory} is in use by process ${holder.pid} on `);

  await holder.kill();
  // As in a restarted container, the dead holder's pid now belongs to a living process.
  const note = (await readdir(join(directory, 'lock'))).find((file) => file.endsWith('.txt'));
  await writeFile(join(directory, 'lock', note), `process ${process.pid}`);
  const release = await lockDirectory(directory);
  await release();
  expect(await readdir(join(directory, 'lock'))).toEqual([]);
});

test('of several that start at once, never two get the directory', async () => {
  const directory = await temporaryDirectory();
  const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => lockDirectory(directory)));
  const winners = outcomes.filter((outcome) => outcome.status === 'fulfilled');
  expect(winners.length).toBeLessThanOrEqual(1);
  await winners[0]?.value();
  await (
    await lockDirectory(directory)
  )();
});

test('paths longer than a socket address are locked, each on its own', async () => {
  const long = join(await temporaryDirectory(), 'x'.repeat(150));
  const releases = [await lockDirectory(join(long, 'a')), await lockDirectory(join(long, 'b'))];
  await expect(lockDirectory(join(long, 'a'))).rejects.toThrow('is in use by');
  for (const release of releases) await release();
});
