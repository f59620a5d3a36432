// The one file that lists the features. The hub's core and the API know none of them.
import type { Server, ServerOptions, ServerParts } from './api/server/server.js';
import { clearAfterRetraction } from './features/clearing/after-retraction.js';
import { BackfillRow } from './features/backfill/store/entities.js';
import { closePast } from './features/backfill/unused-hub.js';
import { clearingHook } from './features/clearing/commit-hook.js';
import { keepIndexing } from './features/clearing/index-schiefstaende.js';
import { AnfrageRow, AntwortRow, FristRow } from './features/clearing/store/entities.js';
import { markForIndexing } from './features/clearing/store/schiefstaende.js';
import {
  SchiefstandCursorRow,
  SchiefstandPendingRow,
  SchiefstandRow,
  SchiefstandShapeRow,
} from './features/clearing/store/schiefstand-entities.js';
import { correctAfterRetraction } from './features/distribution/after-retraction.js';
import { keepDistributing } from './features/distribution/distribute.js';
import { awaitDistribution } from './features/distribution/read-unsent.js';
import { DistributionCursorRow, RedistributionRow, UnsentRow } from './features/distribution/store/entities.js';
import { markForRedistribution } from './features/distribution/store/redistribution.js';
import { DecisionRow, StandingAnswersRow } from './features/ebd/store/entities.js';
import { wakeGapsAfterRetraction } from './features/grundversorgung/after-retraction.js';
import { keepClosingGaps } from './features/grundversorgung/index-gaps.js';
import { GAP_ENTITIES } from './features/grundversorgung/store/entities.js';
import { wakeMalos } from './features/grundversorgung/store/looks.js';
import { CompleteRegisterRow } from './features/mabis/store/entities.js';
import { keepCalling } from './features/malo-ident/calls.js';
import { MaloIdentPartnerRow, MaloIdentRow } from './features/malo-ident/store/entities.js';
import { MassChangeRow } from './features/mass-change/store/entities.js';
import { OutboxRow, OwnPartyRow } from './features/outbox/store/entities.js';
import { watchDirectories } from './features/outbox/watch-directories.js';
import { withPartin } from './features/partners/commit-hook.js';
import { keepFollowingSenders, openSenders } from './features/partners/senders.js';
import { MarktpartnerRow, PartinRow } from './features/partners/store/entities.js';
import { wakeAfterRetraction } from './features/requests/follow-journal.js';
import { keepAttending } from './features/requests/keep-attending.js';
import { REQUEST_GAUGES } from './features/requests/read-requests.js';
import { RequestCursorRow, RequestRow, RequestWatchRow } from './features/requests/store/entities.js';
import { indexStoredStates } from './features/search/index-states.js';
import { WebhookRow } from './features/webhooks/store/entities.js';
import type { Features, Hub, HubOptions } from './hub/hub.js';
import { openCore } from './hub/open-core.js';
import { convert } from './hub/upgrade/convert.js';

export const FEATURES: Features = {
  entities: [
    OutboxRow,
    OwnPartyRow,
    MarktpartnerRow,
    PartinRow,
    DistributionCursorRow,
    RedistributionRow,
    UnsentRow,
    AntwortRow,
    FristRow,
    AnfrageRow,
    SchiefstandRow,
    SchiefstandShapeRow,
    SchiefstandPendingRow,
    SchiefstandCursorRow,
    MassChangeRow,
    DecisionRow,
    StandingAnswersRow,
    RequestRow,
    RequestWatchRow,
    RequestCursorRow,
    ...GAP_ENTITIES,
    CompleteRegisterRow,
    WebhookRow,
    MaloIdentRow,
    MaloIdentPartnerRow,
    BackfillRow,
  ],
  commitHook: withPartin(clearingHook),
  conversions: [indexStoredStates],
  async rebuilt(sql, known, objects) {
    await markForRedistribution(sql, known, objects);
    await markForIndexing(sql, objects);
    await wakeMalos(sql, objects);
  },
  // Distribution does not hear of reread Vorgänge, or it would send a history from before the hub sent for their party.
  reread: markForIndexing,
  async retracted(hub, writer, vorgaenge) {
    await correctAfterRetraction(writer.sql, vorgaenge);
    await clearAfterRetraction(hub, writer, vorgaenge);
    await wakeAfterRetraction(writer.sql, vorgaenge);
    await wakeGapsAfterRetraction(writer.sql, vorgaenge);
  },
};

/** Connects and migrates. */
export async function openHub(options: HubOptions): Promise<Hub> {
  const hub = await openCore(options, FEATURES);
  await convert(hub).catch(async (fault: unknown) => {
    await hub.close();
    throw fault;
  });
  await openSenders(hub);
  return hub;
}

let loadedApi: Promise<ServerParts> | undefined;

/** The API is loaded on first use, which spares the commands that only open the database most of their start-up time. */
export function loadApi(): Promise<ServerParts> {
  return (loadedApi ??= (async () => {
    const { buildSchema } = await import('./api/resolvers/schema.js');
    const apis = [
      (await import('./features/outbox/api/index.js')).outboxApi(awaitDistribution),
      (await import('./features/distribution/api/index.js')).api,
      (await import('./features/readiness/api/index.js')).api,
      (await import('./features/clearing/api/index.js')).api,
      (await import('./features/mass-change/api/index.js')).api,
      (await import('./features/bulk/api/index.js')).api,
      (await import('./features/summary/api/index.js')).api,
      (await import('./features/search/api/index.js')).api,
      (await import('./features/mabis/api/index.js')).api,
      (await import('./features/ebd/api/index.js')).api,
      (await import('./features/requests/api/index.js')).api,
      (await import('./features/own-requests/api/index.js')).api,
      (await import('./features/grundversorgung/api/index.js')).api,
      (await import('./features/retraction/api/index.js')).api,
      (await import('./features/erasure/api/index.js')).api,
      (await import('./features/partners/api/index.js')).api,
      (await import('./features/webhooks/api/index.js')).api,
      (await import('./features/malo-ident/api/index.js')).api,
    ];
    const routes = apis.flatMap((api) => api.routes ?? []);
    return {
      schema: buildSchema(apis),
      routes,
      deliveriesOfFile: (await import('./features/distribution/api/deliveries.js')).deliveriesOfFile,
      gauges: REQUEST_GAUGES,
      background: [
        keepFollowingSenders,
        watchDirectories,
        keepDistributing,
        keepAttending,
        keepClosingGaps,
        keepIndexing,
        keepCalling,
      ],
    };
  })());
}

export async function startServer(hub: Hub, options: ServerOptions = {}): Promise<Server> {
  const { startServer: start } = await import('./api/server/server.js');
  await closePast(hub);
  return start(hub, await loadApi(), options);
}
