// The one file that lists the features. The hub's core and the API know none of them.
import { mabisRoutes } from './api/mabis/route.js';
import { outboxRoutes } from './api/routes/outbox.js';
import { schema } from './api/schema.js';
import { startServer as startApi, type Server, type ServerOptions } from './api/server.js';
import { openHub as openCore, type Hub, type HubOptions } from './hub/hub.js';
import { openPostOffice } from './hub/outbox/post-office.js';

/** Connects and migrates. */
export function openHub(options: HubOptions): Promise<Hub> {
  return openCore(options);
}

export function startServer(hub: Hub, options: ServerOptions = {}): Promise<Server> {
  return startApi(hub, { schema, routes: [outboxRoutes, mabisRoutes], background: [openPostOffice] }, options);
}
