import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'rolldown';
import { inject, vi } from 'vitest';
import { asPackage } from './compiled-source.js';
import { madeOnce } from './made-once.js';

export interface CliOptions {
  env?: Record<string, string>;
  /** Unset: an empty standard input. */
  input?: string | Buffer;
  cwd?: string;
}

/** The directory of the package that this run has built. */
export const builtPackage = async () => inject('builtPackage');

/** A process that lives for seconds would spend half its CPU time on optimising the embedded database and on its heap. */
export const SHORT_LIVED = [
  '--no-wasm-tier-up',
  '--no-wasm-dynamic-tiering',
  '--wasm-lazy-validation',
  '--min-semi-space-size=32',
  '--max-semi-space-size=64',
  '--single-threaded-gc',
];

const MAIN = 'dist/src/cli/main.js';

/** The command as it is shipped. The hub of the manual's examples is this one. */
export const shippedCliPath = async () => join(await builtPackage(), MAIN);

/** The deciding thread and the reader of workbooks run their files as they are shipped. */
const keepThreadFile = {
  name: 'keep-thread-file',
  transform: {
    filter: { id: /(decide-on-thread|read-workbook)\.js$/ },
    handler: (code: string, id: string) => code.replace('import.meta.url', JSON.stringify(pathToFileURL(id))),
  },
};

/** Node 20 can keep compiled code only of CommonJS, which has no `await` outside a function. */
const wrapMain = {
  name: 'wrap-main',
  transform: {
    filter: { id: /cli[\\/]main\.js$/ },
    handler: (code: string) => code.replace(/^try \{[^]*^\}/m, 'void (async () => { $& })();').replace(/^#!.*/, ''),
  },
};

/** The same code in a few files. It starts in half the time, as Node has no thousands of modules to find and compile. */
export async function cliPath() {
  const input = await shippedCliPath();
  const bundle = await madeOnce('bundle', async (path) => {
    await asPackage(path);
    await build({
      input,
      platform: 'node',
      // PGlite and Piscina find their parts beside their own files, and TypeGraphQL's validator is not installed.
      external: [/^@electric-sql\/pglite/, 'piscina', 'class-validator'],
      plugins: [keepThreadFile, wrapMain],
      resolve: { mainFields: ['main'] },
      treeshake: false,
      output: {
        dir: dirname(join(path, MAIN)),
        format: 'cjs',
        dynamicImportInCjs: false,
        entryFileNames: 'main.chunk',
        // As deep as the commands' own files, which find main.js from where they lie.
        chunkFileNames: 'chunks/[name]-[hash].chunk',
        keepNames: true,
        strictExecutionOrder: true,
      },
    });
    await copyFile(new URL('cached-start.js', import.meta.url), join(path, MAIN));
  });
  return join(bundle, MAIN);
}

/** Starts any program. It sees none of the developer's own settings. */
export function startProcess(command: string, args: string[], { env, input, cwd }: CliOptions = {}) {
  const child = spawn(command, args, { cwd: cwd ?? inject('runDirectory'), env: { PATH: process.env.PATH, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  child.stdin.on('error', () => {}).end(input);
  let closed = false;
  const ended = once(child, 'close').then(([code]) => {
    closed = true;
    return { code: code as number | null, ...output };
  });
  return {
    child,
    /** What it has printed so far. */
    output,
    ended,
    /** Fails with all that it printed if it ends, or takes too long, without a match. */
    async waitFor(pattern: RegExp, stream: 'stdout' | 'stderr' = 'stdout') {
      await vi
        .waitUntil(() => closed || pattern.test(output[stream]), { timeout: 50_000, interval: 20 })
        .catch(() => {});
      const match = pattern.exec(output[stream]);
      if (!match) throw new Error(`No ${pattern} in:\n${output.stdout}\n${output.stderr}`);
      return match;
    },
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

export async function startCli(args: string[], options?: CliOptions) {
  // Any flag of V8 makes Node compile its own modules anew, which only a command with a database wins back.
  const { HUB_DATA_DIR, NODE_OPTIONS = '' } = options?.env ?? {};
  // A test that sets the heap's size gets Node's own young generation, which counts towards that size.
  const setsHeap = NODE_OPTIONS.includes('--max-old-space-size');
  const flags = HUB_DATA_DIR ? SHORT_LIVED.filter((flag) => !(setsHeap && flag.includes('semi-space'))) : [];
  return startProcess(process.execPath, [...flags, await cliPath(), ...args], options);
}

/** Runs `stammdaten-hub ARGS` to its end. */
export const runCli = async (args: string[], options?: CliOptions) => (await startCli(args, options)).ended;

/** Starts `serve` on a free port and waits until it listens. `env` names the database: see `createTestDatabase`. */
export async function serveCli(env: Record<string, string>, args: string[] = []) {
  const hub = await startCli(['serve', ...args], { env: { PORT: '0', ...env } });
  try {
    return { ...hub, url: (await hub.waitFor(/^Listening on (\S+) /m))[1]! };
  } catch (error) {
    await hub.stop('SIGKILL');
    throw error;
  }
}
