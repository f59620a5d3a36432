import { once } from 'node:events';
import { resolve } from 'node:path';
import { pino, type Logger } from 'pino';
import { startServer } from '../../app.js';
import { changedSteps } from '../../features/ebd/bindings.js';
import { startWebhooks, type Dispatcher } from '../../features/webhooks/dispatcher.js';
import type { AhbSettings } from '../../formats/utilmd/read/ahb-check.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import type { ConversionProgress } from '../../hub/conversion.js';
import type { Hub } from '../../hub/hub.js';
import { ensureOperatorToken } from '../../hub/tokens/ensure-operator-token.js';
import { reasonOf } from '../common/failure.js';
import { withHub } from '../common/open-hub.js';
import { carryOnIfPipeCloses, print } from '../common/output.js';
import {
  readAhbSettings,
  readEbdTrees,
  readHubOptions,
  readServerSettings,
  unknownSettings,
  type ServerSettings,
} from '../common/settings.js';
import { stopSignal } from '../common/stop-signal.js';
import { introduceDemo } from '../demo/introduce-demo.js';
import { loadDemo } from '../demo/load-demo.js';

/** What a person needs goes to stdout, and the log to stderr, so that no secret is in the log. */
export async function serve({ demo = false }: { demo?: boolean }): Promise<void> {
  const settings = readServerSettings();
  const options = readHubOptions();
  const logger = pino({ level: settings.logLevel, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  for (const name of unknownSettings()) logger.warn(`${name} is no setting of this hub; docs/cli.md lists them`);
  const ahb = await readAhbSettings();
  if (ahb) loadAhbTables(ahb, logger);
  const ebd = readEbdTrees();
  const changed = ebd ? changedSteps(ebd) : [];
  if (ebd)
    logger.info(
      { trees: [...ebd.byCode.values()].filter(({ supplied }) => supplied).length },
      'read the supplied decision trees',
    );
  if (changed.length > 0) logger.warn({ steps: changed }, 'these steps have changed, so a person answers them');
  const stop = stopSignal();
  carryOnIfPipeCloses();
  const onConversion = (progress: ConversionProgress): void => logger.warn(progress, 'migrating');
  await withHub({ ...options, ahb, ebd, logger, onConversion }, {}, async (hub) => {
    if (demo) await loadDemo(hub);
    if (stop.aborted) return;
    const server = await listen(hub, settings);
    let webhooks: Dispatcher | undefined;
    try {
      if (settings.webhooks) webhooks = await startWebhooks(hub, { drainMs: settings.server.drainMs });
      const { origin } = new URL(server.url);
      // The operator's token is made only now, as a start that fails must not use up the one chance to see it.
      const operatorToken = await ensureOperatorToken(hub);
      if (operatorToken) await print(`The operator's token, shown only this once:\n  ${operatorToken}\n\n`);
      if (demo) await print(await introduceDemo(hub, origin));
      const { database } = options;
      const storage = 'url' in database ? 'PostgreSQL' : `the embedded database in ${resolve(database.dataDir)}`;
      await print(`Listening on ${origin} with ${storage}\n`);
      if (!stop.aborted) await once(stop, 'abort');
      logger.info('stopping once the running requests are answered');
    } finally {
      await Promise.all([server.close(), webhooks?.stop()]);
    }
  });
}

/** All tables are read at the start, so that a broken one stops the start and no upload. */
function loadAhbTables({ tables, mode }: AhbSettings, logger: Logger): void {
  const all = tables.all();
  logger.info({ tables: all.length, mode }, 'checking against the AHB');
  for (const { path, fault } of tables.passedOver) {
    logger.info({ path, fault }, 'passed over an AHB table that the hub does not need and cannot read');
  }
  for (const type of ['UTILMD', 'IFTSTA'] as const) {
    const version = versionInForce(type, Date.now());
    if (all.some((table) => table.type === type && table.version === version)) continue;
    logger.warn(`HUB_AHB_DIR has no table for ${type} ${version}, the version in force, so such messages go unchecked`);
  }
}

async function listen(hub: Hub, { server }: ServerSettings): ReturnType<typeof startServer> {
  try {
    return await startServer(hub, server);
  } catch (cause) {
    const { syscall } = cause as NodeJS.ErrnoException;
    if (syscall !== 'listen' && syscall !== 'getaddrinfo') throw cause;
    throw new Error(`Cannot listen on ${server.host}:${server.port}: ${reasonOf(cause)}. Set another PORT or HOST.`);
  }
}
