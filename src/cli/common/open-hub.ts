import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { openHub } from '../../app.js';
import type { ConversionProgress } from '../../hub/conversion.js';
import { HubError } from '../../hub/errors.js';
import type { Hub, HubOptions } from '../../hub/hub.js';
import { note } from './output.js';

export interface OpenOptions {
  /** What to do while a hub serves from the embedded database, which only one process can open. */
  whileInUse?: string;
  /** In the wrong directory, a new and empty database would give a wrong answer. */
  mustExist?: boolean;
}

export const STOP_THE_HUB =
  'Stop that hub, run this again, and then start it. Only on PostgreSQL can it go on serving.';

/** Opens the hub, runs `use` and closes it. */
export async function withHub<T>(options: HubOptions, how: OpenOptions, use: (hub: Hub) => Promise<T>): Promise<T> {
  const directory = 'dataDir' in options.database ? resolve(options.database.dataDir) : undefined;
  if (how.mustExist && directory && !existsSync(directory)) {
    throw new Error(`There is no database in ${directory}. Set HUB_DATA_DIR or DATABASE_URL.`);
  }
  const hub = await openHub({ onConversion: showConversion, ...options }).catch((cause: unknown) => {
    if (!(how.whileInUse && cause instanceof HubError && cause.code === 'DATA_DIR_IN_USE')) throw cause;
    throw new Error(`Another process has the embedded database in ${directory} open. ${how.whileInUse}`);
  });
  try {
    return await use(hub);
  } finally {
    await hub.close();
  }
}

function showConversion({ conversion, done, total }: ConversionProgress): void {
  note(`Migrating ${conversion}: ${done} of ${total}.`);
}
