import { access, constants, mkdir } from 'node:fs/promises';
import { resolve } from 'node:path';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { repeat, type BackgroundWork, type Task } from '../../hub/repeat.js';
import { openDirectory } from './gateway-root.js';
import { Inbox } from './inbox-directory.js';
import { fillDirectory, tidyDirectory } from './outbox-directory.js';
import { findOutboxesInUse, findOwnParties } from './store/own-parties.js';

const LOOK_EVERY_MS = 500;
const TIDY_EVERY_MS = 2_000;

/** After a start, the inbox is given this long to bring what has waited there, before a partner's silence counts. */
export const INBOX_MS = 3_000;

/** Gives a directory's path, or throws if the directory cannot be used just now. */
type Open = () => Promise<string>;

/** Keeps filling the outbox directories and emptying the inbox directories, each if it is set up. */
export async function watchDirectories(hub: Hub): Promise<BackgroundWork> {
  const { outboxDir, inboxDir, gatewayRoot } = hub.settings;
  if (outboxDir && inboxDir && resolve(outboxDir) === resolve(inboxDir)) {
    throw new HubError(
      'BAD_SETTING',
      `HUB_OUTBOX_DIR and HUB_INBOX_DIR are both ${resolve(inboxDir)}. Give each its own.`,
    );
  }
  if (outboxDir) await prepare('HUB_OUTBOX_DIR', outboxDir);
  if (inboxDir) await prepare('HUB_INBOX_DIR', inboxDir);
  if (gatewayRoot) await prepare('HUB_GATEWAY_ROOT', gatewayRoot);
  else if ((await findOwnParties(hub.database)).some((party) => party.inboxDir ?? party.outboxDir))
    hub.logger.warn('some parties have directories of their own, which only a process with HUB_GATEWAY_ROOT serves');

  const ofParties = new PartyDirectories(hub);
  const work = repeat(hub, [
    ...(outboxDir ? outboxTasks(hub, async () => outboxDir, null) : []),
    ...(inboxDir ? [inboxTask(hub, async () => inboxDir)] : []),
    ...(gatewayRoot
      ? [{ name: 'following the directories', pauseMs: LOOK_EVERY_MS, run: () => ofParties.follow() }]
      : []),
  ]);
  return { close: () => work.close().then(() => ofParties.keepOnly(new Map())) };
}

/** Each directory has loops of its own, so that a broken one or a long file holds back no other party. */
class PartyDirectories {
  private readonly running = new Map<string, BackgroundWork>();
  private followed: string | undefined;

  constructor(private readonly hub: Hub) {}

  async follow(): Promise<void> {
    const { hub } = this;
    const parties = await findOwnParties(hub.database);
    if (JSON.stringify(parties) === this.followed) return;
    const wanted = new Map<string, Task[]>();
    for (const { id, inboxDir } of parties)
      if (inboxDir) wanted.set(`in ${id} ${inboxDir}`, [inboxTask(hub, this.opener(inboxDir), id)]);
    // A gateway may still acknowledge what lies in a party's former outbox.
    const former = (await findOutboxesInUse(hub.database)).map(({ directory }) => directory);
    for (const directory of [...former, ...parties.flatMap(({ outboxDir }) => outboxDir ?? [])])
      wanted.set(`out ${directory}`, outboxTasks(hub, this.opener(directory), directory));
    await this.keepOnly(wanted);
    this.followed = JSON.stringify(parties);
  }

  async keepOnly(wanted: ReadonlyMap<string, Task[]>): Promise<void> {
    const ending = [...this.running].filter(([key]) => !wanted.has(key));
    await Promise.all(ending.map(([key, work]) => work.close().then(() => this.running.delete(key))));
    for (const [key, tasks] of wanted) if (!this.running.has(key)) this.running.set(key, repeat(this.hub, tasks));
  }

  /** A directory that goes away later is not made again, as its volume may be missing. */
  private opener(directory: string): Open {
    let create = true;
    return async () => {
      const path = await openDirectory(this.hub, directory, { create });
      create = false;
      return path;
    };
  }
}

function outboxTasks(hub: Hub, open: Open, filedIn: string | null): Task[] {
  return [
    {
      name: 'filling the outbox directory',
      pauseMs: LOOK_EVERY_MS,
      run: async (stop) => fillDirectory(hub, await open(), stop, filedIn),
    },
    {
      name: 'tidying the outbox directory',
      pauseMs: TIDY_EVERY_MS,
      run: async () => tidyDirectory(hub, await open(), filedIn),
    },
  ];
}

function inboxTask(hub: Hub, open: Open, party?: string): Task {
  let inbox: Inbox | undefined;
  async function run(stop: AbortSignal): Promise<void> {
    const path = await open();
    await (inbox ??= new Inbox(hub, path, undefined, party)).collect(stop);
  }
  return { name: 'reading the inbox directory', pauseMs: LOOK_EVERY_MS, run };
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
