#!/usr/bin/env node
import { CommanderError } from 'commander';
import { describeFailure, EXIT } from './common/failure.js';
import { note } from './common/output.js';
import { buildProgram } from './program.js';

function fail(cause: unknown): never {
  note(`error: ${describeFailure(cause)}`);
  process.exit(EXIT.failed);
}

process.on('uncaughtException', fail);

try {
  await buildProgram().parseAsync();
} catch (cause) {
  // Commander has printed its help, version or complaint already.
  if (cause instanceof CommanderError) process.exitCode = cause.exitCode === 0 ? EXIT.ok : EXIT.failed;
  else {
    note(`error: ${describeFailure(cause)}`);
    process.exitCode = EXIT.failed;
  }
}
