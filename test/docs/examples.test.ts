// Every fenced block of README.md and docs/ is run here, or has `<!-- not run: REASON -->` above it.
// The examples share one demo hub, in the order of this file. What they must give is told in seeds/README.md.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { readdir, readFile, symlink } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { buildSchema, parse, validate } from 'graphql';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase, type DatabaseLocation } from '../../src/store/database.js';
import { createTestDatabase } from '../support/database.js';
import { startIssuer, type TestIssuer } from '../support/issuer.js';
import { LF_A, LF_B, NB } from '../support/messages/index.js';
import { describeWithShared, sharedPath } from '../support/shared.js';
import { fill, startDemo, type Demo } from './demo.js';
import { PAGES, readPage, root } from './manual.js';

const [FLAT, HEAT_PUMP] = ['10000000017', '10000000033'];
const JULY = '2026-07-01T00:00:00+02:00';
const ISSUER = 'https://id.example.com/realms/markt';

const blocks = PAGES.flatMap((path) => readPage(path).blocks);
const untested = blocks.filter(({ whyNotRun }) => !whyNotRun);
const lost: string[] = [];

/** Takes the next block of that language from a section of the manual. */
function take(section: string, language: string) {
  const index = untested.findIndex(
    (block) => block.section.replace('docs/', '') === section && block.language === language,
  );
  if (index < 0) lost.push(`${section} (${language})`);
  return index < 0 ? `${section} has no such block` : untested.splice(index, 1)[0]!.text;
}

/** A test of a section's next blocks, given by their languages. */
function example(section: string, languages: string, run: (...texts: string[]) => Promise<unknown>) {
  const texts = languages.split(' ').map((language) => take(section, language));
  test(`${section} (${languages})`, () => run(...texts));
}

let demo: Demo;
let issuer: TestIssuer;
let nb: string;
const singleSignOn = take('single-sign-on.md#single-sign-on', 'sh');
const serve = take('distribution.md#distribution', 'sh');

beforeAll(async () => {
  issuer = await startIssuer();
  demo = await startDemo(fill(singleSignOn, ISSUER, issuer.settings.issuer) + serve);
  nb = demo.tokenOf(NB);
});

afterAll(async () => {
  await Promise.all([demo?.stop(), issuer?.close()]);
  await demo?.database.drop();
});

const asNb = (query: string) => demo.query(query, {}, nb);
const idsOf = (nodes: { lokationId: string }[]) => nodes.map(({ lokationId }) => lokationId);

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

describe('the manual', () => {
  test('has each block that is run here, and marks all others', () => {
    expect(untested.map(({ section, text }) => `${section}: ${text.slice(0, 60)}`)).toEqual([]);
    expect(lost).toEqual([]);
  });

  test('has only GraphQL that the schema accepts, run or not', () => {
    const schema = buildSchema(readFileSync(join(root, 'schema/schema.graphql'), 'utf8'));
    for (const { section, language, text } of blocks) {
      if (language === 'graphql') expect(validate(schema, parse(text)), section).toEqual([]);
    }
  });
});

describe('reading the demo market', () => {
  example('README.md#the-three-operations', 'graphql', async (query) => {
    expect((await asNb(query)).marktlokation).toMatchObject({
      validFrom: JULY,
      lieferant: { id: LF_B },
      messlokationen: [{ zaehler: [{ geraetenummer: '1DEM0000000001' }] }],
    });
  });

  example('readiness.md#readiness', 'graphql', async (query) => {
    const { remarks } = (await asNb(query)).readiness;
    expect(remarks).toContainEqual({ code: 'NO_BUENDEL', count: 1, lokationIds: ['10000000059'] });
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

  example('api.md#its-history-its-assignments-and-who-said-what', 'graphql', async (query) => {
    const { zeitstrahl, lokation } = await asNb(query);
    expect([...new Set(zeitstrahl.nodes.map(({ lieferant }: any) => lieferant?.id))]).toEqual([LF_A, LF_B]);
    expect(lokation.zuordnungen).toContainEqual(expect.objectContaining({ marktpartner: { id: LF_B }, from: JULY }));
    const { vorgang } = lokation.provenance.find(({ stammdatum }: any) => stammdatum === 'veranschlagteJahresmenge');
    expect(String(vorgang.segments)).toContain('QTY+31:2600:KWH');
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

  example('api.md#its-bundle', 'graphql', async (query) => {
    const { strukturen, problems } = (await asNb(query)).lokation.lokationsbuendel;
    const members = idsOf(strukturen[0].positionen.map(({ lokation }: any) => lokation));
    expect(members).toEqual(expect.arrayContaining(['10000000025', HEAT_PUMP, '10000000041', 'E0000000027']));
    expect(problems).toEqual([]);
  });

  example('api.md#who-is-responsible', 'graphql', async (query) => {
    const { stammdaten, lokation } = await asNb(query);
    expect(stammdaten).toHaveLength(1);
    expect(lokation.verantwortlichkeiten).toMatchObject([
      { verantwortlich: [{ id: NB }], berechtigt: expect.arrayContaining([{ id: LF_B }]) },
    ]);
  });

  example('api.md#a-portfolio', 'graphql', async (query) => {
    expect((await asNb(query)).marktlokationen).toMatchObject({ totalCount: 1, nodes: [{ lokationId: FLAT }] });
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

  example('api.md#a-billing-run', 'graphql', async (query) => {
    expect(idsOf((await asNb(query)).zeitscheiben.nodes)).toEqual([FLAT, '10000000025', HEAT_PUMP, '10000000041']);
  });

  example('api.md#vorgänge', 'graphql', async (query) => {
    const { nodes } = (await asNb(query)).vorgaenge;
    expect(nodes).toContainEqual(expect.objectContaining({ vorgangsnummer: 'DEMO0501', pruefidentifikator: '55126' }));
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

  example('distribution.md#distribution', 'graphql', async (query) => {
    const { outbox, unsentVorgaenge } = await asNb(query);
    // The demo lacks only the solar park's bundle, and does not answer its own history.
    expect(unsentVorgaenge.nodes).toMatchObject([{ pruefidentifikator: '55175' }, { pruefidentifikator: '55175' }]);
    expect(outbox.nodes.filter(({ edifact }) => /RFF\+(TN|ACW):DEMO0/.test(edifact))).toEqual([]);
    expect(outbox.nodes).toContainEqual(expect.objectContaining({ edifact: expect.stringContaining('+UTILMD:') }));
    await expect
      .poll(() => readdir(join(demo.directory, 'out')), { timeout: 20_000 })
      .toContain(outbox.nodes[0].fileName);
  });

  example('single-sign-on.md#single-sign-on', 'json', async (json) => {
    const { exp: _, ...claims } = JSON.parse(fill(json, ISSUER, issuer.settings.issuer));
    const { viewer } = await demo.query('{ viewer { marktpartner { id } rolle } }', {}, await issuer.sign(claims));
    expect(viewer).toEqual({ marktpartner: { id: LF_A }, rolle: 'LF' });
  });

  example('formats.md#csv-out', 'sh', async (script) => {
    const [header, flat] = (await demo.sh(script)).split('\r\n');
    expect(header).toMatch(/^\ufefflokationId;objekttyp;stichtag;lieferant;bilanzkreis;anschrift\./);
    expect(flat).toMatch(new RegExp(`^${FLAT};MARKTLOKATION;2026-07-01;${LF_B};.*;Musterweg;`));
  });

  example('formats.md#bo4e-out', 'sh graphql', async (script, query) => {
    const output = await demo.sh(script);
    const end = output.indexOf('\n');
    const [one, all] = [JSON.parse(output.slice(0, end)), JSON.parse(output.slice(end))];
    expect(one).toMatchObject({ _typ: 'MARKTLOKATION', marktlokationsId: FLAT });
    expect(all.map(({ _typ }: any) => _typ)).toEqual(Array(3).fill('MESSLOKATION'));
    expect((await demo.query(query)).marktlokation.bo4e).toEqual(one);
  });
});

describe('reading files without a hub', () => {
  example('cli.md#check', 'sh', async (script) => {
    expect(await demo.sh(script)).toMatch(/from 2026-03-01 until 2026-07-01\n[^]*wert: 2900/);
  });

  example('utilmd.md#utilmd', 'sh', async (script) => {
    expect(await demo.sh(script)).toContain('6 files, 0 with errors');
  });

  example('library.md#reading-utilmd', 'ts', async (source) => {
    expect(await demo.node(source)).toMatch(new RegExp(`^55126 ${FLAT} [^]*2026-03-01`));
  });

  example('library.md#reading-and-writing-edifact', 'ts', async (source) => {
    expect(await demo.node(source)).toMatch(new RegExp(`^\\d+ ${FLAT}\n$`));
  });

  example('edifact.md#reading-in-code', 'ts', async (source) => {
    const imports = `import { createReadStream } from 'node:fs';
      import { surveyEdifact } from './node_modules/stammdaten-hub/dist/src/edifact/survey.js';
      import { readSegments } from './node_modules/stammdaten-hub/dist/src/edifact/read-segments.js';`;
    const printing = fill(source, '// Only sound', 'console.log(JSON.stringify(segments)); //');
    expect(await demo.node(imports + printing)).toContain('"tag":"CCI","elements":[["Z19"],[""],["11XDEMO-A------D"]]');
  });

  const [check, shares] = [
    take('ahb-check.md#checking-against-the-ahb', 'sh'),
    take('ahb-check.md#what-is-decided', 'sh'),
  ];
  describeWithShared('ahb', 'with the tables of the AHB', () => {
    test('ahb-check.md (sh sh)', async () => {
      await symlink(sharedPath('ahb'), join(demo.directory, 'ahb-tables'));
      const [checked, decided] = await Promise.all([demo.sh(check), demo.sh(shares)]);
      expect(checked).toMatch(/AHB: [\d,]+ rules checked[^]*6 files, 0 with errors/);
      expect(decided).toMatch(/UTILMD S2\.1: \d+ tables\n +conditions: \d+ of \d+ decided/);
    });
  });
});

describe('changing the demo market', () => {
  example('README.md#the-three-operations', 'graphql graphql', async (subscription, push) => {
    const feed = await demo.subscribe(subscription, {}, nb);
    onTestFinished(async () => void (await feed.close()));
    expect((await asNb(push)).pushStammdatenaenderung).toEqual({ status: 'APPLIED', problems: [] });
    expect(await feed.take(1)).toMatchObject([
      { lokationId: FLAT, from: '2027-01-01T00:00:00+01:00', stammdaten: ['veranschlagteJahresmenge'] },
    ]);
  });

  example('README.md#your-own-data', 'sh', async (script) => {
    expect(await demo.sh(script)).toMatch(/6 files, 0 with errors[^]*\nsdh_\S+\n[^]*Vorgang DEMO0101/);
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

  example('formats.md#csv-in', 'csv sh', async (csv, script) => {
    await demo.save('bestand.csv', csv);
    const [dryRun, load] = (await demo.sh(script)).split('\n');
    expect(dryRun).toBe('1 row: 1 applied, 0 duplicate, 0 rejected.');
    expect(JSON.parse(load!)).toMatchObject({ counts: { rows: 1, applied: 1 }, problems: [] });
  });

  example('formats.md#a-mapping', 'ini', async (mapping) => {
    await demo.save('export.mapping', mapping);
    await demo.save('export.csv', 'MALO_ID;ANLAGE;SPEBENE;Ort;BIS\n51238696781;4711;07;Musterdorf;31.12.2027\n');
    const load = 'stammdaten-hub csv load export.csv --mapping export.mapping --at 2027-01-01 --dry-run';
    expect(await demo.sh(`${load} --netzbetreiber 9900000000011`)).toBe('1 row: 1 applied, 0 duplicate, 0 rejected.\n');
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

  const [overview, settle] = [
    take('clearing.md#answers-datenclearing-schiefstände-and-fristen', 'graphql'),
    take('clearing.md#settling-one', 'graphql'),
  ];
  example('clearing.md#raising-one', 'graphql', async (raise) => {
    const [{ id, verantwortlicher }] = (await demo.query(raise, {}, demo.tokenOf(LF_B))).raiseAnfrage;
    expect(verantwortlicher).toEqual({ id: NB });
    expect((await asNb(overview)).anfragen.nodes).toMatchObject([{ id }]);
    await asNb(fill(settle, `${LF_B}/…`, id));
    expect((await asNb(overview)).anfragen.nodes).toEqual([]);
    const { marktlokation } = await asNb(
      `{ marktlokation(id: "${FLAT}", at: "2026-09-01") { veranschlagteJahresmenge { wert } } }`,
    );
    expect(marktlokation.veranschlagteJahresmenge.wert).toBe('4200');
  });

  const [activation, amounts] = [
    take('mabis.md#activation-and-deactivation', 'edifact'),
    take('mabis.md#what-a-lieferantenclearingliste-holds', 'json'),
  ];
  example('mabis.md#mabis', 'graphql sh', async (query, script) => {
    expect(idsOf((await asNb(query)).lieferantenclearingliste.nodes)).toContain(HEAT_PUMP);
    await Promise.all([demo.save('zaehlpunkt.edi', activation), demo.save('eingaben.json', amounts)]);
    await demo.sh(script);
    expect(await readFile(join(demo.directory, 'liste.edi'), 'latin1')).toMatch(
      new RegExp(`${HEAT_PUMP}[^]*20260101000000`),
    );
  });

  example('mabis.md#a-list-from-a-table', 'csv sh sh', async (csv, ...scripts) => {
    await demo.save('dzr.csv', csv);
    for (const script of scripts) expect(await demo.sh(script)).toMatch(/RFF\+Z13:55069[^]*:1000\.5:/);
  });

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

  example('ebd.md#deciding-requests', 'graphql graphql', async (query, mutation) => {
    const { entscheidung } = await asNb(query);
    expect(entscheidung).toMatchObject({ status: 'DECIDED', code: 'A51', question: null, missingDetails: [] });
    expect(entscheidung.path.at(-1).meaning).toEqual({ en: 'The Anmeldung is confirmed.' });
    expect((await asNb(mutation)).answerRequest).toMatchObject({
      status: 'ANSWERED',
      sent: [{ pruefidentifikator: '55002' }, { pruefidentifikator: '55037', recipient: { id: LF_B } }],
    });
  });

  example('formats.md#pushes-as-json', 'json sh', async (json, script) => {
    await demo.save('prognose.json', json);
    expect(await demo.sh(script, nb)).toMatch(/veranschlagteJahresmenge from 2028-01-01.* -> .*4300[^]*\n1 applied/);
  });
});

describe('with the hub stopped', () => {
  const [statuses, partitioning] = [
    take('storage.md#storage-and-the-write-path', 'sql'),
    take('operations.md#partitioning', 'sql'),
  ];

  async function resultsOf(location: DatabaseLocation, ...statements: string[]) {
    const database = await openDatabase(location);
    const results = [];
    try {
      for (const statement of statements) results.push(await database.query<any>(statement));
      return results;
    } finally {
      await database.close();
    }
  }

  example('cli.md#export-and-import', 'sh', async (script) => {
    await demo.stop();
    const copy = await createTestDatabase();
    onTestFinished(() => copy.drop());
    const settings = Object.entries(copy.env).map(([name, value]) => `${name}='${value}'`);
    await demo.sh(fill(script, 'DATABASE_URL=postgres://hub@db/hub', settings.join(' ')));
    const exported = await readFile(join(demo.directory, 'hub.ndjson'), 'utf8');
    expect([exported.includes('Beispiel'), exported.includes('Mustermann')]).toEqual([true, false]);

    const [journal] = await resultsOf(demo.database.location, statuses);
    expect(journal).toContainEqual(expect.objectContaining({ status: 'APPLIED' }));
    const partitions = "select count(*)::int from pg_inherits where inhparent = 'state'::regclass";
    const [copied, , parts] = await resultsOf(copy.location, statuses, partitioning, partitions);
    expect(new Set(copied)).toEqual(new Set(journal));
    expect(parts).toEqual([{ count: 16 }]);
  });
});
