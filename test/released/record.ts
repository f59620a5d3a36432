import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { openHub } from '../../src/app.js';
import { SETTING_NAMES } from '../../src/cli/common/settings.js';
import { loadDemo } from '../../src/cli/demo/load-demo.js';
import { buildProgram } from '../../src/cli/program.js';
import { exportHub } from '../../src/hub/transfer/export-hub.js';
import * as edifact from '../../src/library/edifact.js';
import * as library from '../../src/library/index.js';
import * as utilmd from '../../src/library/utilmd.js';
import { outboxOf } from '../distribution/client.js';
import { readPage, root } from '../docs/manual.js';
import { WOHNUNG } from '../scenarios/demo-market.js';
import { createTestDatabase } from '../support/database.js';
import { LF_B, NB } from '../support/messages/index.js';
import { printSdl } from '../support/schema.js';
import { OPERATOR_TOKEN, startTestHub } from '../support/server.js';

export type Release = Awaited<ReturnType<typeof recordRelease>>;

/** Of a report of `rebuild`. */
export const NO_DIFFERENCE = { changedStatements: 0, changedStatuses: 0, changedObjects: 0, unreadable: 0 };

export const ACTOR = '{ id kind submittedBy { via tokenId } }';

export const jahresmengePush = (vorgangsnummer: string, from: string, wert: string) => ({
  vorgangsnummer,
  sender: NB,
  lokationId: WOHNUNG.malo,
  zeitscheiben: [{ from, marktlokation: { veranschlagteJahresmenge: { wert, einheit: 'KWH' } } }],
});

/** What a program or a stored hub may rely on, beside the GraphQL schema. A migration goes by its content. */
export function promisedNames() {
  const commandsIn = (command: Command, path: string): string[] => [
    path,
    ...command.options.flatMap(({ short, long }) => [short, long].flatMap((flag) => (flag ? `${path} ${flag}` : []))),
    ...command.commands.flatMap((below) => commandsIn(below, `${path} ${below.name()}`)),
  ];
  const migrations = readdirSync(join(root, 'migrations')).filter((name) => /^\d/.test(name));
  return [
    ...commandsIn(buildProgram(), 'command'),
    ...SETTING_NAMES.map((name) => `setting ${name}`),
    ...Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).exports).map((path) => `entry ${path}`),
    ...Object.entries({ library, edifact, utilmd }).flatMap(([entry, names]) =>
      Object.keys(names).map((name) => `export ${entry} ${name}`),
    ),
    ...migrations.map((name) => `migration ${name} ${hash('sha256', readFileSync(join(root, 'migrations', name)))}`),
  ];
}

/** The demo market, a MaBiS-Zählpunkt, a token, and a push with its event and its message. */
export async function recordRelease() {
  const database = await createTestDatabase();
  // The demo is a backfill, which a hub takes only before it serves.
  const unused = await openHub({ database: database.location, operatorToken: OPERATOR_TOKEN });
  await loadDemo(unused).finally(() => unused.close());
  const hub = await startTestHub({ database: database.location, sendFor: [NB] });
  try {
    const [file] = /^UNB\+[^`]+/m.exec(readPage('docs/mabis.md').text)!;
    const knownAt: string = (await hub.edifact(file)).receipts[0].recordedAt;
    const token = await hub.token(LF_B, 'LF');
    const { events } = await hub.query('{ events(first: 1000) { nodes { cursor } } }', {}, token);
    const cursor: string = events.nodes.at(-1).cursor;
    await hub.push(jahresmengePush('RELEASED', '2027-01-01', '3100'));
    const outbox = await outboxOf(hub);
    const changeSets: object[] = (await hub.query(`{ changeSets { nodes ${ACTOR} } }`)).changeSets.nodes;
    let exported = '';
    await exportHub(hub.hub, async (more) => void (exported += more));
    return { schema: printSdl(), names: promisedNames(), exported, file, knownAt, token, cursor, outbox, changeSets };
  } finally {
    await hub.close();
    await database.drop();
  }
}
