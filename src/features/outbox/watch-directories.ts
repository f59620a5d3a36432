import { access, constants, mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { repeat, type BackgroundWork, type Task } from '../../hub/repeat.js';
import { Inbox } from './inbox-directory.js';
import { fillDirectory, tidyDirectory } from './outbox-directory.js';

const LOOK_EVERY_MS = 500;
const TIDY_EVERY_MS = 2_000;

/** Keeps filling the outbox directory and emptying the inbox directory, each if it is set up. */
export async function watchDirectories(hub: Hub): Promise<BackgroundWork> {
  const { outboxDir, inboxDir } = hub.settings;
  if (outboxDir && inboxDir && resolve(outboxDir) === resolve(inboxDir)) {
    throw new HubError(
      'BAD_SETTING',
      `HUB_OUTBOX_DIR and HUB_INBOX_DIR are both ${resolve(inboxDir)}. Give each its own.`,
    );
  }
  if (outboxDir) await prepare('HUB_OUTBOX_DIR', outboxDir);
  if (inboxDir) await prepare('HUB_INBOX_DIR', inboxDir);

  const tasks: Task[] = [];
  if (outboxDir) {
    tasks.push(
      {
        name: 'filling the outbox directory',
        pauseMs: LOOK_EVERY_MS,
        run: (stop) => fillDirectory(hub, outboxDir, stop),
      },
      { name: 'tidying the outbox directory', pauseMs: TIDY_EVERY_MS, run: () => tidyDirectory(hub, outboxDir) },
    );
  }
  if (inboxDir) {
    const inbox = new Inbox(hub, inboxDir);
    tasks.push({ name: 'reading the inbox directory', pauseMs: LOOK_EVERY_MS, run: (stop) => inbox.collect(stop) });
  }
  return repeat(hub, tasks);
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
