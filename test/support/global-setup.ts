import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';

declare module 'vitest' {
  interface ProvidedContext {
    runDirectory: string;
  }
}

/** One directory for the whole run, which holds the embedded databases and their template. */
export default async function setup(project: TestProject) {
  const runDirectory = await mkdtemp(join(tmpdir(), 'hub-test-'));
  project.provide('runDirectory', runDirectory);
  return () => rm(runDirectory, { recursive: true, force: true });
}
