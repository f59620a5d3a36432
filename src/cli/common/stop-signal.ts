import { constants } from 'node:os';
import { note } from './output.js';

/** Under `npm start`, one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const ECHO_MS = 1000;

/** Aborts at the first SIGTERM or SIGINT. A second one ends the process at once, which loses no receipt. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const name of ['SIGTERM', 'SIGINT'] as const) {
    process.on(name, () => {
      firstAt ??= performance.now();
      controller.abort();
      if (performance.now() - firstAt < ECHO_MS) return;
      note('Stopped without waiting for running requests.');
      process.exit(128 + constants.signals[name]);
    });
  }
  return controller.signal;
}
