import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { openHub, type Hub, type HubOptions } from '../hub/hub.js';
import { DirectoryInUseError } from '../store/embedded/directory-lock.js';
import { reasonOf } from './failure.js';

export interface Opening {
  /** What to do while a hub serves from the embedded database, which only one process can open. */
  whileInUse?: string;
  /** In the wrong directory, a new and empty database would give a wrong answer. */
  mustExist?: boolean;
}

/** Opens the hub, runs `use` and closes it. A failure to open names the setting to look at. */
export async function withHub<T>(options: HubOptions, opening: Opening, use: (hub: Hub) => Promise<T>): Promise<T> {
  const hub = await open(options, opening);
  try {
    return await use(hub);
  } finally {
    await hub.close();
  }
}

async function open(options: HubOptions, { whileInUse, mustExist }: Opening): Promise<Hub> {
  const { database } = options;
  if (mustExist && 'dataDir' in database && !existsSync(database.dataDir)) {
    throw new Error(`There is no database in ${resolve(database.dataDir)}. Set HUB_DATA_DIR or DATABASE_URL.`);
  }
  try {
    return await openHub(options);
  } catch (cause) {
    if ('url' in database) throw new Error(`Cannot open the database at DATABASE_URL: ${reasonOf(cause)}.`);
    const directory = resolve(database.dataDir);
    if (!(cause instanceof DirectoryInUseError)) {
      throw new Error(`Cannot open the embedded database in ${directory} (HUB_DATA_DIR): ${reasonOf(cause)}.`);
    }
    throw whileInUse
      ? new Error(`Another process has the embedded database in ${directory} open. ${whileInUse}`)
      : cause;
  }
}
