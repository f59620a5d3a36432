import { setTimeout as sleep } from 'node:timers/promises';
import type { Hub } from './hub.js';

export interface Task {
  /** The task's name in the log, such as "distributing". */
  name: string;
  pauseMs: number;
  run(stop: AbortSignal): Promise<void>;
}

export interface BackgroundWork {
  /** Waits for the runs that have begun. */
  close(): Promise<void>;
}

const RETRY_AFTER_MS = 5_000;

/** Runs each task again and again, with its pause in between. A run that fails is logged. */
export function repeat(hub: Hub, tasks: readonly Task[]): BackgroundWork {
  const stopping = new AbortController();
  const { signal } = stopping;
  const loops = tasks.map(async ({ name, pauseMs, run }) => {
    while (!signal.aborted) {
      const wait = await run(signal).then(
        () => pauseMs,
        (fault: unknown) => {
          hub.logger.error({ err: fault }, `${name} failed, and will be tried again`);
          return RETRY_AFTER_MS;
        },
      );
      await sleep(wait, undefined, { signal }).catch(() => {});
    }
  });
  return {
    async close() {
      stopping.abort();
      await Promise.all(loops);
    },
  };
}
