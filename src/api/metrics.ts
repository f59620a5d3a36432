import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { countHeldVorgaenge, sharedProbe } from '../hub/read/health.js';
import type { Hub } from '../hub/hub.js';

export interface Metrics {
  registry: Registry;
  request(route: string, status: number, milliseconds: number): void;
  feedLag(milliseconds: number): void;
}

export interface Gauges {
  sockets(): number;
  subscriptions(): number;
  ofFeatures: readonly FeatureGauge[];
}

/** A figure that a feature reads from the database. It is NaN while that is away. */
export interface FeatureGauge {
  name: string;
  help: string;
  read(hub: Hub): Promise<number>;
}

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600];

/** No label names a party, an object or a token, so that /metrics needs no token either. */
export function createMetrics(hub: Hub, gauges: Gauges): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const histogram = (name: string, help: string, labelNames: string[] = []): Histogram =>
    new Histogram({ name, help, labelNames, buckets: SECONDS, registers });
  const gauge = (name: string, help: string, read: () => number | Promise<number>): Gauge =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(await read());
      },
    });

  const requests = histogram('hub_http_request_duration_seconds', 'Time to answer a request.', ['route', 'status']);
  const lag = histogram('hub_feed_lag_seconds', 'Time from a commit to its event leaving for a live subscriber.');
  const commits = histogram('hub_commit_duration_seconds', 'Time to fold and commit one batch of Vorgaenge.');
  const vorgaenge = new Counter({
    name: 'hub_vorgaenge_total',
    help: 'Receipts given.',
    labelNames: ['status'],
    registers,
  });
  const events = new Counter({ name: 'hub_events_total', help: 'Events written, for all readers.', registers });
  gauge('hub_vorgaenge_held', 'Vorgaenge that are HELD now. NaN while the database is away.', () =>
    countHeldVorgaenge(hub),
  );
  new Counter({
    name: 'hub_replica_statements_total',
    help: 'Statements meant for the replica: answered by it, or left to the primary because it was behind or failed.',
    labelNames: ['outcome'],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(hub.database.replica?.counts ?? {})) this.inc({ outcome }, count);
    },
  });
  for (const { name, help, read } of gauges.ofFeatures)
    gauge(
      name,
      help,
      sharedProbe(() => read(hub), NaN),
    );
  gauge('hub_sockets', 'Open WebSockets.', gauges.sockets);
  gauge('hub_subscriptions', 'Open subscriptions.', gauges.subscriptions);

  for (const status of ['APPLIED', 'HELD', 'RECORDED', 'DUPLICATE', 'REJECTED']) vorgaenge.inc({ status }, 0);
  // A hub may stand behind several servers.
  const { committed } = hub.metrics;
  hub.metrics.committed = (batch) => {
    committed?.(batch);
    for (const { status } of batch.receipts) vorgaenge.inc({ status });
    events.inc(batch.events);
    commits.observe(batch.milliseconds / 1000);
  };
  return {
    registry,
    request: (route, status, milliseconds) => requests.observe({ route, status }, milliseconds / 1000),
    feedLag: (milliseconds) => lag.observe(milliseconds / 1000),
  };
}
