import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

// Vite, which Vitest brings along, lets the child import our TypeScript without a build.
const prelude = `
  const { runnerImport } = await import('vite');
  const load = async (path) => (await runnerImport(${JSON.stringify(root)} + path, { logLevel: 'error' })).module;
`;

/** Runs a module's text in a real process, for tests that kill one. There, `await load('src/x.ts')` imports our code. */
export function startChild(source: string) {
  const child = spawn(process.execPath, ['--input-type=module', '-e', prelude + source], {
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
    async kill() {
      child.kill('SIGKILL');
      await closed;
    },
  };
}
