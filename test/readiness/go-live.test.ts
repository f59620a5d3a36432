import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { outboxOf, pidsIn } from '../distribution/client.js';
import { readPage } from '../docs/manual.js';
import { cliPath, SHORT_LIVED, startProcess } from '../support/cli.js';
import { temporaryDirectory } from '../support/database.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';

let hub: TestHub;
beforeAll(async () => {
  hub = await startTestHub();
});
afterAll(() => hub.close());

const page = readPage('docs/go-live.md');

/** Saves each file of a section under the name that the text gives last before it, and runs the commands in one shell. */
async function follow(section: string) {
  const directory = await temporaryDirectory();
  let script = `stammdaten_hub() { "${process.execPath}" ${SHORT_LIVED.join(' ')} "${await cliPath()}" "$@"; }\n`;
  for (const { language, text } of page.blocks.filter((block) => block.section.endsWith(`#${section}`))) {
    const name = [...page.text.slice(0, page.text.indexOf(text)).matchAll(/ as `(\S+)`/g)].at(-1)![1]!;
    if (language === 'sh') script += text.replaceAll('stammdaten-hub', 'stammdaten_hub');
    else await writeFile(join(directory, name), text);
  }
  const env = { HUB_URL: hub.url, HUB_TOKEN: OPERATOR_TOKEN };
  const { code, stdout, stderr } = await startProcess('sh', ['-ec', script], { cwd: directory, env }).ended;
  const printed = stdout + stderr;
  expect(code, printed).toBe(0);
  expect(stdout).toContain('no gap among');
  expect(printed).not.toMatch(/warning|worth a look/);
  expect((await hub.query('{ unsentVorgaenge { nodes { lokationId } } }')).unsentVorgaenge.nodes).toEqual([]);
  return printed;
}

const sentBy = async (sender: string) =>
  (await outboxOf(hub, { sender })).map(({ edifact, recipient }) => `${pidsIn(edifact)} ${recipient.id}`).sort();

test('a grid operator goes live by the guide', async () => {
  expect(await follow('go-live-as-a-grid-operator')).toMatch(/4 MaLos: netznutzung .*\n +40000000014, 40000000022, /);
  expect(await sentBy('9900000000011')).toEqual(['55126 9900000000103', '55628 9900000000202']);
});

test('a supplier goes live by the guide, with its own token', async () => {
  expect(await follow('go-live-as-a-supplier')).toMatch(/1 gap among 4 objects.\n +2 MaLos: umlagenverringerung /);
  expect(await sentBy('9900000000110')).toEqual(['55109 9900000000028', '55110 9900000000202']);
});
