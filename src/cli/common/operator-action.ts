import type { Hub } from '../../hub/hub.js';
import { namesRunningHub, readHubAddress } from './client-settings.js';
import type { HubAddress } from './hub-client.js';

/** The two ways to do one thing as the operator. */
export interface OperatorAction<T> {
  throughHub(address: HubAddress): Promise<T>;
  /** Imports its use case only when called, so that `throughHub` loads no database driver. */
  inDatabase(hub: Hub): Promise<T>;
  /** Whether the action may create the embedded database. */
  createsDatabase?: boolean;
}

const WHILE_IN_USE = "To go through the running hub, set HUB_TOKEN to the operator's token and HUB_URL to its address.";

/** With HUB_TOKEN or HUB_URL the running hub is asked, which is the only way while it has the embedded database open. */
export async function asOperator<T>({ throughHub, inDatabase, createsDatabase }: OperatorAction<T>): Promise<T> {
  if (namesRunningHub()) return throughHub(readHubAddress());
  const { withHub } = await import('./open-hub.js');
  const { readHubOptions } = await import('./settings.js');
  return withHub(readHubOptions(), { whileInUse: WHILE_IN_USE, mustExist: !createsDatabase }, inDatabase);
}
