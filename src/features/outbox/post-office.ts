import { access, constants, mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { distribute } from '../distribution/distribute.js';
import { Inbox } from './inbox-directory.js';
import { fillDirectory, tidyDirectory } from './outbox-directory.js';

/** Changes that follow each other within it share their Vorgänge. */
const PAUSE_MS = 500;
const TIDY_EVERY_MS = 2_000;
const RETRY_AFTER_MS = 5_000;

/** Keeps distributing, filling the outbox directory and emptying the inbox, each as far as it is set up. */
export async function openPostOffice(hub: Hub): Promise<{ close(): Promise<void> }> {
  const { sendFor, outboxDir, inboxDir } = hub.settings;
  if (outboxDir && inboxDir && resolve(outboxDir) === resolve(inboxDir)) {
    throw new HubError(
      'BAD_SETTING',
      `HUB_OUTBOX_DIR and HUB_INBOX_DIR are both ${resolve(inboxDir)}. Give each its own.`,
    );
  }
  if (outboxDir) await prepare('HUB_OUTBOX_DIR', outboxDir);
  if (inboxDir) await prepare('HUB_INBOX_DIR', inboxDir);
  const stopping = new AbortController();
  const { signal } = stopping;
  const loops: Promise<void>[] = [];

  async function repeat(task: string, pauseMs: number, work: () => Promise<void>): Promise<void> {
    while (!signal.aborted) {
      const wait = await work().then(
        () => pauseMs,
        (fault: unknown) => {
          hub.logger.error({ err: fault }, `${task} failed, and will be tried again`);
          return RETRY_AFTER_MS;
        },
      );
      await sleep(wait, undefined, { signal }).catch(() => {});
    }
  }

  if (sendFor.length > 0) loops.push(repeat('distributing', PAUSE_MS, () => distribute(hub, { signal })));
  if (outboxDir) {
    loops.push(repeat('filling the outbox directory', PAUSE_MS, () => fillDirectory(hub, outboxDir, signal)));
    loops.push(repeat('tidying the outbox directory', TIDY_EVERY_MS, () => tidyDirectory(hub, outboxDir)));
  }
  if (inboxDir) {
    const inbox = new Inbox(hub, inboxDir);
    loops.push(repeat('reading the inbox directory', PAUSE_MS, () => inbox.collect(signal)));
  }
  return {
    async close() {
      stopping.abort();
      await Promise.all(loops);
    },
  };
}

async function prepare(setting: string, directory: string): Promise<void> {
  try {
    await mkdir(directory, { recursive: true });
    await access(directory, constants.R_OK | constants.W_OK);
  } catch (fault) {
    const reason = (fault as NodeJS.ErrnoException).code;
    throw new HubError('BAD_SETTING', `The hub cannot write to ${resolve(directory)} (${reason}). Check ${setting}.`);
  }
}
