import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { buildPackage } from './compiled-source.js';

declare module 'vitest' {
  interface ProvidedContext {
    runDirectory: string;
    builtPackage: string;
  }
}

/** One directory for the whole run, which holds the built package, the embedded databases and their template. */
export default async function setup(project: TestProject) {
  const runDirectory = await mkdtemp(join(tmpdir(), 'hub-test-'));
  project.provide('runDirectory', runDirectory);
  const builtPackage = join(runDirectory, 'package');
  await buildPackage(builtPackage);
  project.provide('builtPackage', builtPackage);
  return () => rm(runDirectory, { recursive: true, force: true });
}
