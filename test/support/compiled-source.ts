import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, mkdir, symlink } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Plugin } from 'vitest/config';
import type { TestProject } from 'vitest/node';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Gives a directory all that the package has beside its code. */
export async function asPackage(path: string) {
  await mkdir(path, { recursive: true });
  await copyFile(join(root, 'package.json'), join(path, 'package.json'));
  for (const name of ['node_modules', 'seeds']) await symlink(join(root, name), join(path, name), 'junction');
}

export async function buildPackage(path: string) {
  await asPackage(path);
  const unchecked = ['--noCheck', '--declaration', 'false'];
  const tsc = join(root, 'node_modules/.bin/tsc');
  await promisify(execFile)(tsc, ['-p', root, ...unchecked, '--outDir', join(path, 'dist')]);
}

/**
 * Makes a test's import of the source an import of the run's build, which Node loads by itself. Vitest would transform
 * each file, and turn each use of an imported name into the call of a getter. Watching and coverage need it to do so.
 */
export function compiledSource(): Plugin {
  let project: TestProject;
  return {
    name: 'compiled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/hub-test-\w+\/package\/dist\//] } } } }),
    configureVitest: (context) => void (project = context.project),
    // A thread cannot load TypeScript, so where Vitest loads the source, drafts are decided on the test's own thread.
    load: (id) =>
      id.endsWith('/decide-on-thread.ts') ? `export { decide as decideOnThread } from './decide.js';` : undefined,
    resolveId(id, importer) {
      const directory = project?.getProvidedContext().builtPackage;
      const { watch, coverage } = project?.vitest.config ?? {};
      if (!directory || watch || coverage.enabled || !importer || !id.startsWith('.')) return undefined;
      const built = join(directory, 'dist', relative(root, resolve(dirname(importer), id)));
      return existsSync(built) ? built.replaceAll(sep, '/') : undefined;
    },
  };
}
