// The README and the pages on the API, the feed, the command line and the library.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished } from 'vitest';
import { createTestDatabase } from '../../support/database.js';
import { LF_A, LF_B, NB } from '../../support/messages/index.js';
import { fill } from '../demo.js';
import { asNb, demo, example, FLAT, HEAT_PUMP, idsOf, JULY, nb, take } from './harness.js';

let pushes = 0;

/** Changes the flat's Jahresmenge, in a year that no example reads. */
async function changeFlat() {
  const marktlokation = { veranschlagteJahresmenge: { wert: String(++pushes), einheit: 'KWH' } };
  const input = {
    vorgangsnummer: `change-${pushes}`,
    lokationId: FLAT,
    zeitscheiben: [{ from: '2087-01-01', marktlokation }],
  };
  expect(await demo.push(input, nb)).toMatchObject({ status: 'APPLIED' });
}

export function reading() {
  example('README.md#the-three-operations', 'graphql', async (query) => {
    expect((await asNb(query)).marktlokation).toMatchObject({
      validFrom: JULY,
      lieferant: { id: LF_B },
      messlokationen: [{ zaehler: [{ geraetenummer: '1DEM0000000001' }] }],
    });
  });

  example('api.md#the-api', 'sh', async (curl) => {
    const { data } = JSON.parse(await demo.sh(curl, nb));
    expect(idsOf(data.marktlokationen.nodes)).toEqual([FLAT, '10000000025', HEAT_PUMP]);
  });

  example('tokens.md#tokens', 'graphql', async (mutation) => {
    const { token } = (await demo.query(mutation)).createToken;
    const { viewer } = await demo.query('{ viewer { marktpartner { id } rolle readOnly } }', {}, token);
    expect(viewer).toEqual({ marktpartner: { id: LF_A }, rolle: 'LF', readOnly: true });
  });

  example('api.md#one-object-on-a-stichtag', 'graphql', async (query) => {
    expect((await asNb(query)).marktlokation.veranschlagteJahresmenge).toEqual({ wert: '2600', einheit: 'KWH' });
    expect(await demo.query(query, {}, demo.tokenOf(LF_A))).toEqual({ marktlokation: null });
  });

  example('api.md#history-sources-and-responsibility', 'graphql', async (query) => {
    const { zeitstrahl, lokation, vorgaenge } = await asNb(query);
    expect([...new Set(zeitstrahl.nodes.map(({ lieferant }: any) => lieferant?.id))]).toEqual([LF_A, LF_B]);
    expect(lokation.zuordnungen).toContainEqual(expect.objectContaining({ marktpartner: { id: LF_B }, from: JULY }));
    const { vorgang } = lokation.provenance.find(({ stammdatum }: any) => stammdatum === 'veranschlagteJahresmenge');
    expect(String(vorgang.segments)).toContain('QTY+31:2600:KWH');
    expect(lokation.verantwortlichkeiten).toMatchObject([
      { verantwortlich: [{ id: NB }], berechtigt: expect.arrayContaining([{ id: LF_B }]) },
    ]);
    expect(vorgaenge.nodes).toContainEqual({ vorgangsnummer: 'DEMO0501', pruefidentifikator: '55126' });
  });

  example('changes.md#before-you-send', 'graphql', async (dryRun) => {
    const { problems, changes } = (await asNb(dryRun)).pushStammdatenaenderung;
    const { before, after } = changes[0].deltas[0];
    expect([problems, JSON.parse(after)]).toEqual([[], { ...JSON.parse(before), strasse: 'Neuer Weg' }]);
  });

  example('changes.md#change-sets', 'graphql', async (query) => {
    const { nodes } = (await demo.query(query)).changeSets;
    const file = nodes.find(({ kind }: any) => kind === 'FILE');
    expect(file).toMatchObject({ submittedBy: { via: 'COMMAND' }, counts: { rejected: 0 } });
    expect(file.vorgaenge.nodes).not.toEqual([]);
  });

  example('api.md#a-bundle', 'graphql', async (query) => {
    const { strukturen, problems } = (await asNb(query)).lokation.lokationsbuendel;
    const members = idsOf(strukturen[0].positionen.map(({ lokation }: any) => lokation));
    expect(members).toEqual(expect.arrayContaining(['10000000025', HEAT_PUMP, '10000000041', 'E0000000027']));
    expect(problems).toEqual([]);
  });

  example('search.md#search', 'graphql', async (query) => {
    expect((await asNb(query)).search.nodes[0]).toEqual({ lokationId: FLAT, objekttyp: 'MARKTLOKATION' });
  });

  example('search.md#filters-and-summaries', 'graphql', async (query) => {
    // The flat goes from A to B on 1 July.
    expect((await asNb(query)).portfolioSummary).toMatchObject([
      { month: '2026-06', keys: [{ value: LF_A }], count: 2 },
      { month: '2026-06', keys: [{ value: LF_B }], count: 1 },
      { month: '2026-07', keys: [{ value: LF_A }], count: 1 },
      { month: '2026-07', keys: [{ value: LF_B }], count: 2 },
    ]);
  });

  example('api.md#portfolios-and-billing-runs', 'graphql', async (query) => {
    expect(idsOf((await asNb(query)).zeitscheiben.nodes)).toEqual([FLAT, '10000000025', HEAT_PUMP, '10000000041']);
  });

  example('api.md#vorgänge-as-they-arrive', 'graphql', async (subscription) => {
    const { cursor: after } = (await asNb('{ vorgangEvents(first: 0) { cursor } }')).vorgangEvents;
    const feed = await demo.subscribe(subscription, { after }, nb);
    onTestFinished(async () => void (await feed.close()));
    expect(await feed.take(1)).toMatchObject([{ vorgang: { sender: { id: LF_A }, lokationIds: [FLAT] } }]);
  });

  example('changes.md#a-past-to-know', 'sh graphql', async (script, query) => {
    const unused = await createTestDatabase();
    onTestFinished(() => unused.drop());
    const settings = Object.entries(unused.env).map(([name, value]) => `export ${name}='${value}'\n`);
    expect(await demo.sh(settings.join('') + script)).toMatch(
      /^6 files, 0 with errors[^]*\nThe journal holds \d+ APPLIED/,
    );
    const { then, now } = await asNb(query);
    expect([then, now].map(({ veranschlagteJahresmenge }) => veranschlagteJahresmenge.wert)).toEqual(['2400', '2900']);
  });

  example('cli.md#check', 'sh', async (script) => {
    expect(await demo.sh(script)).toMatch(/from 2026-03-01 until 2026-07-01\n[^]*wert: 2900/);
  });

  example('library.md#reading-utilmd', 'ts', async (source) => {
    expect(await demo.node(source)).toMatch(new RegExp(`^55126 ${FLAT} [^]*2026-03-01`));
  });

  example('library.md#reading-and-writing-edifact', 'ts', async (source) => {
    expect(await demo.node(source)).toMatch(new RegExp(`^\\d+ ${FLAT}\n$`));
  });
}

export function changing() {
  example('README.md#the-three-operations', 'graphql graphql', async (subscription, push) => {
    const feed = await demo.subscribe(subscription, {}, nb);
    onTestFinished(async () => void (await feed.close()));
    expect((await asNb(push)).pushStammdatenaenderung).toEqual({ status: 'APPLIED', problems: [] });
    expect(await feed.take(1)).toMatchObject([
      { lokationId: FLAT, from: '2027-01-01T00:00:00+01:00', stammdaten: ['veranschlagteJahresmenge'] },
    ]);
  });

  example('api.md#writing', 'graphql sh', async (dryRun, curl) => {
    const receipt = (await asNb(dryRun)).pushStammdatenaenderung;
    expect(receipt).toMatchObject({ status: 'APPLIED', recordedAt: null, problems: [] });
    expect(receipt.changes[0].deltas[0].after).toContain('4200');
    // A party submits only what it has sent itself.
    const { receipts } = JSON.parse(await demo.sh(curl));
    expect(new Set(receipts.map(({ status }: any) => status))).toEqual(new Set(['DUPLICATE']));
  });

  const acknowledge = take('feed.md#named-consumers', 'graphql');
  example('feed.md#the-feed', 'graphql', async (subscription) => {
    const { cursor: after } = await asNb('{ cursor }');
    await changeFlat();
    const feed = await demo.subscribe(subscription, { after }, nb);
    onTestFinished(async () => void (await feed.close()));
    const [event] = await feed.take(1);
    const deltas = [{ stammdatum: 'veranschlagteJahresmenge', from: '2087-01-01T00:00:00+01:00', until: null }];
    expect(event).toMatchObject({ lokationId: FLAT, kind: 'CHANGED', deltas });
    expect(await demo.query(acknowledge, { cursor: event.cursor }, nb)).toEqual({ acknowledgeEvents: true });
  });

  const setUp = take('cli.md#commands-and-settings', 'sh');
  example('cli.md#ingest', 'sh', async (script) => {
    expect(await demo.sh(`unset HUB_URL HUB_TOKEN\n${setUp}${script}`)).toMatch(
      /6 files, 0 with errors; (\d+) Vorgänge: \1 DUPLICATE/,
    );
  });

  example('cli.md#watch', 'sh', async (script) => {
    const watch = demo.start(script);
    onTestFinished(async () => void (await watch.stop()));
    await watch.waitFor(/^Watching/, 'stderr');
    await changeFlat();
    await watch.waitFor(new RegExp(`${FLAT} changes from 2087-01-01: veranschlagteJahresmenge\n`));
  });

  example('cli.md#token', 'sh', async (script) => {
    const output = await demo.sh(script);
    expect(output).toMatch(new RegExp(`${LF_A} +LF +read-only .*Portal`));
    expect(await demo.graphql('{ cursor }', {}, /^sdh_\S+/.exec(output)![0])).toMatchObject({ status: 401 });
  });

  const message = take('webhooks.md#the-message', 'json');
  const [verify, list] = [take('webhooks.md#verifying', 'js'), take('webhooks.md#running-them', 'graphql')];
  example('webhooks.md#webhooks', 'graphql', async (create) => {
    const receiver = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void receiver.close());
    await once(receiver, 'listening');
    const { port } = receiver.address() as AddressInfo;
    const { id, secret } = (await demo.query(fill(create, '127.0.0.1:8080', `127.0.0.1:${port}`))).createWebhook;
    const arrival = once(receiver, 'request');
    const zeitscheiben = [
      { from: '2026-06-01', until: '2026-07-01', marktlokation: { bilanzkreis: '11XDEMO-B------5' } },
    ];
    await demo.push({ vorgangsnummer: 'webhook', lokationId: FLAT, zeitscheiben }, nb);
    const [request, response] = await arrival;
    const given = { secret, rawBody: await text(request), request: { headers: (request as IncomingMessage).headers } };
    response.writeHead(204, { connection: 'close' }).end();

    const shown = JSON.parse(message);
    const program = `const { secret, rawBody, request } = ${JSON.stringify(given)};\n${verify}console.log(JSON.stringify(event));`;
    expect(JSON.parse(await demo.node(program))).toEqual({
      ...shown,
      timestamp: expect.any(String),
      data: { ...shown.data, cursor: expect.any(String) },
    });
    expect((await demo.query(list)).webhooks).toMatchObject([{ id, marktpartnerId: LF_A, failures: 0 }]);
    await demo.query('mutation ($id: ID!) { deleteWebhook(id: $id) }', { id });
  });
}

export function erasing() {
  // It comes before the erasure, which takes the address.
  example('changes.md#mass-changes', 'graphql', async (mutation) => {
    const report = (await asNb(mutation)).pushStammdatenaenderungen;
    expect(report).toMatchObject({ rejected: 0, problems: [], changeSet: { progress: { finished: true } } });
    const { marktlokation } = await asNb(
      `{ marktlokation(id: "${FLAT}", at: "2027-01-01") { anschrift { strasse ort } } }`,
    );
    expect(marktlokation.anschrift).toEqual({ strasse: 'Lindenallee', ort: 'Musterstadt' });
  });

  const [command, records] = [
    take('personal-data.md#the-command', 'sh'),
    take('personal-data.md#afterwards', 'graphql'),
  ];
  example('personal-data.md#personal-data', 'graphql', async (dryRun) => {
    const { erased, remaining } = (await demo.query(dryRun)).erasePersonalData;
    expect(erased).toContainEqual({ stammdatum: 'kundeDesLieferanten', value: 'Mustermann, Erika' });
    expect(await demo.sh(command)).toContain('Mustermann, Erika');
    expect((await demo.query(records)).erasures.nodes).toEqual([]);
    const erasure = fill(dryRun, 'dryRun: true', 'dryRun: false');
    await demo.query(erasure);
    expect((await demo.query(records)).erasures.nodes).toMatchObject([{ lokationId: FLAT, reference: 'DS-17' }]);
    // Her name is on no other object of the demo than those in `remaining`; the export below shows it.
    for (const { lokationId } of remaining) await demo.query(fill(erasure, FLAT, lokationId));
  });
}
