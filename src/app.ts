// The one file that lists the features. The hub's core and the API know none of them.
import { mabisRoutes } from './api/mabis/route.js';
import { outboxRoutes } from './api/routes/outbox.js';
import { schema } from './api/schema.js';
import { startServer as startApi, type Server, type ServerOptions } from './api/server.js';
import { clearingHook } from './hub/clearing/commit-hook.js';
import { openCore, type Features, type Hub, type HubOptions } from './hub/hub.js';
import { openPostOffice } from './hub/outbox/post-office.js';
import { AnfrageRow, AntwortRow, FristRow } from './store/entities/clearing.js';
import { DecisionRow } from './store/entities/decision.js';
import { DistributionCursorRow, RedistributionRow, UnsentRow } from './store/entities/distribution.js';
import { ErasureRow } from './store/entities/erasure.js';
import { OutboxRow } from './store/entities/outbox.js';
import { WebhookRow } from './store/entities/webhook.js';
import { openCursors } from './store/outbox/cursors.js';
import { markForRedistribution } from './store/outbox/redistribution.js';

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
