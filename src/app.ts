// The one file that lists the features. The hub's core and the API know none of them.
import { startServer as startApi, type Server, type ServerOptions } from './api/server.js';
import { openHub as openCore, type Hub, type HubOptions } from './hub/hub.js';

/** Connects and migrates. */
export function openHub(options: HubOptions): Promise<Hub> {
  return openCore(options);
}

export function startServer(hub: Hub, options: ServerOptions = {}): Promise<Server> {
  return startApi(hub, options);
}
