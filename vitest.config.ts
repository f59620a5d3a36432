import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { compiledSource } from './test/support/compiled-source.js';
import { LongestFirst } from './test/support/longest-first.js';

export default defineConfig({
  plugins: [compiledSource()],
  // Without the alias Vitest loads graphql twice, as ESM and as CommonJS.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    tags: [{ name: 'both-databases', description: 'CI runs it on the embedded database as well as on a server.' }],
    setupFiles: ['test/support/before-each-file.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // Vitest would leave one core idle, which on a small CI machine is half of them. A worker more only warms up once more.
    maxWorkers: Math.min(availableParallelism(), 8),
    sequence: { sequencer: LongestFirst },
    // A worker then loads the schema and compiles the embedded database once, not for each file. Tests restore what they stub.
    isolate: false,
    // Every core has a worker, so it costs the least to collect garbage seldom and on one thread, and to optimise less.
    execArgv: [
      '--min-semi-space-size=64',
      '--max-semi-space-size=64',
      '--single-threaded-gc',
      '--max-inlined-bytecode-size-cumulative=200',
      '--wasm-tiering-budget=18000000',
    ],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
