import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { builtPackage, SHORT_LIVED } from './cli.js';

/** Runs a module's text in a real process, for tests that kill one. There, `await load('src/x.ts')` imports our code. */
export async function startChild(source: string) {
  const root = await builtPackage();
  const dist = JSON.stringify(`${pathToFileURL(root)}/dist/`);
  const prelude = `const load = (path) => import(${dist} + path.replace(/ts$/, 'js'));`;
  const child = spawn(process.execPath, [...SHORT_LIVED, '--input-type=module', '-e', prelude + source], {
    cwd: root,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const lines: string[] = [];
  createInterface(child.stdout).on('line', (line) => lines.push(line));
  const closed = once(child, 'close');
  return {
    pid: child.pid!,
    /** What it has printed so far. */
    lines,
    closed,
    async kill() {
      child.kill('SIGKILL');
      await closed;
    },
  };
}
