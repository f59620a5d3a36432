import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without the alias Vitest loads graphql twice, as ESM and as CommonJS.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['test/support/before-each-file.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // Vitest would leave one core idle, which on a small CI machine is half of them.
    maxWorkers: Math.min(availableParallelism(), 8),
    // A worker then loads the schema and compiles the embedded database once, not for each file. Tests restore what they stub.
    isolate: false,
    // Every core has a worker, so collecting garbage seldom and on one thread costs the least.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64', '--single-threaded-gc'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
