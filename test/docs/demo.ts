import { mkdir, symlink, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { transformWithOxc } from 'vite';
import { expect } from 'vitest';
import { builtPackage, cliPath, shippedCliPath, SHORT_LIVED, startProcess } from '../support/cli.js';
import { createTestDatabase, temporaryDirectory } from '../support/database.js';
import { clientOf } from '../support/server.js';
import { root } from './manual.js';

export type Demo = Awaited<ReturnType<typeof startDemo>>;

/** Where an example has a place for the reader's own value. It fails if the example no longer has it. */
export function fill(example: string, placeholder: string, value: string) {
  expect(example).toContain(placeholder);
  return example.replaceAll(placeholder, () => value);
}

/** A directory in which the built package is installed, and the demo that `serve`, a shell script, starts there. */
export async function startDemo(serve: string) {
  const [directory, database, installed] = await Promise.all([
    temporaryDirectory(),
    createTestDatabase(),
    builtPackage(),
  ]);
  const bin = join(directory, 'node_modules/.bin');
  await mkdir(bin, { recursive: true });
  await writeFile(join(directory, 'package.json'), '{}');
  const main = `[ "$1" = serve ] && main="${await shippedCliPath()}" || main="${await cliPath()}"`;
  const command = `exec "${process.execPath}" ${SHORT_LIVED.join(' ')} "$main" "$@"`;
  await writeFile(join(bin, 'stammdaten-hub'), `#!/bin/sh\n${main}\n${command}\n`, { mode: 0o755 });
  await symlink(installed, join(directory, 'node_modules/stammdaten-hub'));
  await symlink(join(root, 'node_modules/standardwebhooks'), join(directory, 'node_modules/standardwebhooks'));
  await symlink(join(root, 'seeds'), join(directory, 'seeds'));

  const env = {
    ...database.env,
    PATH: bin + delimiter + process.env.PATH,
    HOME: directory,
    npm_config_offline: 'true',
  };
  const shell = (script: string, more: Record<string, string>) =>
    startProcess('sh', ['-ec', script], { cwd: directory, env: { ...env, ...more } });
  /** The hub takes the shell's place, so that a signal reaches it. */
  const inPlace = (script: string) => script.replace(/^.*stammdaten-hub (serve|watch)/m, 'exec env $&');

  const hub = shell(inPlace(serve), { PORT: '0' });
  const [, url] = await hub.waitFor(/^Listening on (\S+) /m).catch(async (error) => {
    await hub.stop('SIGKILL');
    throw error;
  });
  const printed = (pattern: RegExp) => pattern.exec(hub.output.stdout)![1]!;
  const operator = printed(/only this once:\s+(\S+)/);

  /** A shell as docs/cli.md sets it up. The test's hub stands in for the one on port 4000. */
  const start = (script: string, token = operator) =>
    shell(inPlace(script).replaceAll('http://127.0.0.1:4000', url!).replaceAll('sdh_...', token), {
      HUB_URL: url!,
      HUB_TOKEN: token,
    });

  async function outputOf({ ended }: ReturnType<typeof startProcess>) {
    const { code, stdout, stderr } = await ended;
    expect(code, stdout + stderr).toBe(0);
    return stdout;
  }

  const save = (name: string, text: string) => writeFile(join(directory, name), text);

  return {
    ...clientOf(url!, operator),
    directory,
    database,
    start,
    save,
    /** The token that the demo has printed for a party. */
    tokenOf: (id: string) => printed(new RegExp(`  ${id}  (\\S+)`)),
    /** What a script prints. Each of its commands must succeed. */
    sh: (script: string, token?: string) => outputOf(start(script, token)),
    /** What a module in TypeScript or JavaScript prints. */
    async node(source: string) {
      await save('example.mjs', (await transformWithOxc(source, 'example.ts')).code);
      return outputOf(startProcess(process.execPath, ['example.mjs'], { cwd: directory }));
    },
    stop: () => hub.stop(),
  };
}
