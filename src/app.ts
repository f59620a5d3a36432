// The one file that lists the features. The hub's core and the API know none of them.
import { schema } from './api/resolvers/schema.js';
import { startServer as startApi, type Server, type ServerOptions } from './api/server/server.js';
import { clearingHook } from './features/clearing/commit-hook.js';
import { AnfrageRow, AntwortRow, FristRow } from './features/clearing/store/entities.js';
import { openCursors } from './features/distribution/store/cursors.js';
import { DistributionCursorRow, RedistributionRow, UnsentRow } from './features/distribution/store/entities.js';
import { markForRedistribution } from './features/distribution/store/redistribution.js';
import { DecisionRow } from './features/ebd/store/entities.js';
import { mabisRoutes } from './features/mabis/api/routes.js';
import { outboxRoutes } from './features/outbox/api/routes.js';
import { openPostOffice } from './features/outbox/post-office.js';
import { OutboxRow } from './features/outbox/store/entities.js';
import { WebhookRow } from './features/webhooks/store/entities.js';
import { openCore, type Features, type Hub, type HubOptions } from './hub/hub.js';
import { ErasureRow } from './store/entities/erasure.js';

export const FEATURES: Features = {
  entities: [
    OutboxRow,
    DistributionCursorRow,
    RedistributionRow,
    UnsentRow,
    AntwortRow,
    FristRow,
    AnfrageRow,
    DecisionRow,
    ErasureRow,
    WebhookRow,
  ],
  commitHook: clearingHook,
  rebuilt: markForRedistribution,
};

/** Connects and migrates. */
export async function openHub(options: HubOptions): Promise<Hub> {
  const hub = await openCore(options, FEATURES);
  if (hub.settings.sendFor.length > 0) await openCursors(hub.database, hub.settings.sendFor);
  return hub;
}

export function startServer(hub: Hub, options: ServerOptions = {}): Promise<Server> {
  return startApi(hub, { schema, routes: [outboxRoutes, mabisRoutes], background: [openPostOffice] }, options);
}
