// The pages of docs/guides. Each is followed from its first step to its last.
import { mkdir, readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { outboxOf, pidsIn } from '../../distribution/client.js';
import { LF_A, NB } from '../../support/messages/index.js';
import { OPERATOR_TOKEN, startTestHub, type TestHub } from '../../support/server.js';
import { readPage, root } from '../manual.js';
import { asNb, demo, example, FLAT, HEAT_PUMP, nb, takeAll } from './harness.js';

/** A guide's commands, and its files under the name that the text gives last before each. */
function guide(name: string) {
  const blocks = takeAll(`guides/${name}.md`);
  const page = readPage(`docs/guides/${name}.md`).text;
  const nameOf = (text: string) => [...page.slice(0, page.indexOf(text)).matchAll(/ as `(\S+)`/g)].at(-1)![1]!;
  const textsIn = (wanted: string) => blocks.flatMap(({ language, text }) => (language === wanted ? text : []));
  const files = blocks.filter(({ language }) => !['sh', 'graphql'].includes(language));
  return {
    scripts: textsIn('sh'),
    queries: textsIn('graphql'),
    save: (directory = '.') => Promise.all(files.map(({ text }) => demo.save(join(directory, nameOf(text)), text))),
  };
}

export function changing() {
  const mend = guide('mend-a-mistake');
  test('guides/mend-a-mistake.md', async () => {
    const [mistake, preview, retraction] = mend.scripts;
    const read = `{ marktlokation(id: "${HEAT_PUMP}", at: "2027-03-01") { veranschlagteJahresmenge { wert } } }`;
    const jahresmenge = async () => (await asNb(read)).marktlokation.veranschlagteJahresmenge.wert;
    const before = await jahresmenge();
    await mend.save();
    await demo.sh(mistake!);
    expect((await demo.query(mend.queries[0]!)).changeSets.nodes).toMatchObject([
      { name: 'typo.json', vorgaenge: { nodes: [{ sender: { id: NB }, vorgangsnummer: 'typo-1' }] } },
    ]);
    expect(await demo.sh(preview!)).toMatch(/45000[^]*Would retract 1 Vorgang/);
    expect(await jahresmenge()).toBe('45000');
    await demo.sh(retraction!);
    expect(await jahresmenge()).toBe(before);
  });

  const gateway = guide('connect-a-gateway');
  test('guides/connect-a-gateway.md', async () => {
    const [start, deliver, collect, overHttp] = gateway.scripts;
    const acknowledged = async () => (await outboxOf(demo, { acknowledged: true })).length;
    const before = await acknowledged();
    await demo.sh(start! + deliver + collect);
    const patience = { timeout: 20_000 };
    await expect.poll(() => readdir(join(demo.directory, 'in/done')), patience).toContain('correction.edi');
    await expect.poll(acknowledged, patience).toBe(before + 1);
    expect(await demo.sh(overHttp!)).toContain('"status":"DUPLICATE"');
    expect(await readFile(join(demo.directory, 'interchange.edi'), 'latin1')).toMatch(/^UN[AB][^]*UNZ/);
    expect(await acknowledged()).toBe(before + 2);
  });

  const billing = guide('billing-system');
  test('guides/billing-system.md', async () => {
    const project = join(demo.directory, 'billing');
    await mkdir(project);
    await symlink(join(root, 'node_modules'), join(project, 'node_modules'));
    await writeFile(join(project, 'package.json'), '{"type": "module"}');
    await billing.save('billing');
    const create = `mutation { createToken(input: { marktpartnerId: "${LF_A}", rolle: LF, readOnly: true }) { token } }`;
    const { token } = (await demo.query(create)).createToken;
    expect(await demo.sh(`cd billing\n${billing.scripts[0]}`, token)).toMatch(
      new RegExp(`"lokationId":"${FLAT}","periods"[^]*\n2400 2900\n$`),
    );

    // The second run has no old event, and its cache keeps a value until the feed reports the change.
    const marktlokation = { veranschlagteJahresmenge: { wert: '2500', einheit: 'KWH' } };
    const zeitscheiben = [{ from: '2026-02-01', until: '2026-03-01', marktlokation }];
    const request = {
      query: 'mutation ($input: StammdatenaenderungInput!) { pushStammdatenaenderung(input: $input) { status } }',
      variables: { input: { vorgangsnummer: 'billing', lokationId: FLAT, zeitscheiben } },
    };
    const headers = { authorization: `Bearer ${nb}`, 'content-type': 'application/json' };
    const push = { method: 'POST', headers, body: JSON.stringify(request) };
    await demo.save(
      'billing/again.js',
      `import { catchUp, jahresmenge } from './billing.js';
      await fetch(process.env.HUB_URL + '/graphql', ${JSON.stringify(push)});
      console.log(await jahresmenge('${FLAT}', '2026-02-01'));
      await catchUp();
      console.log(await jahresmenge('${FLAT}', '2026-02-01'));`,
    );
    expect(await demo.sh('node billing/again.js', token)).toMatch(/^2400 2900\n2400\n\{.*2500.*\}\n2500\n$/);
  });
}

/** test/released has the upgrade of a database that 0.1.0 wrote. */
export function stopped() {
  example('guides/upgrade.md#upgrade-from-010-to-020', 'sh', async (script) => {
    expect(await demo.sh(script)).toMatch(/nothing differs/i);
  });
}

export function goingLive() {
  let hub: TestHub;
  beforeAll(async () => {
    hub = await startTestHub();
  });
  afterAll(() => hub.close());

  async function follow({ scripts, save }: ReturnType<typeof guide>) {
    await save();
    const printed = await demo.sh(`exec 2>&1\nexport HUB_URL=${hub.url}\n${scripts.join('')}`, OPERATOR_TOKEN);
    expect(printed).toContain('no gap among');
    expect(printed).not.toMatch(/warning|worth a look/);
    expect((await hub.query('{ unsentVorgaenge { nodes { lokationId } } }')).unsentVorgaenge.nodes).toEqual([]);
    return printed;
  }

  const sentBy = async (sender: string) =>
    (await outboxOf(hub, { sender })).map(({ edifact, recipient }) => `${pidsIn(edifact)} ${recipient.id}`).sort();

  const gridOperator = guide('go-live-grid-operator');
  test('guides/go-live-grid-operator.md', async () => {
    expect(await follow(gridOperator)).toMatch(/4 MaLos: netznutzung .*\n +40000000014, 40000000022, /);
    expect(await sentBy('9900000000011')).toEqual(['55126 9900000000103', '55628 9900000000202']);
  });

  const supplier = guide('go-live-supplier');
  test('guides/go-live-supplier.md', async () => {
    expect(await follow(supplier)).toMatch(/1 gap among 4 objects.\n +2 MaLos: umlagenverringerung /);
    expect(await sentBy('9900000000110')).toEqual(['55109 9900000000028', '55110 9900000000202']);
  });
}
