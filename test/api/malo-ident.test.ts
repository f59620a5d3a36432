// @module-tag both-databases
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { keepCalling } from '../../src/features/malo-ident/calls.js';
import { borrowTestDatabase } from '../support/borrowed-database.js';
import { freshIds, LF_A, LF_B, LF_C, MSB, NB, NB_2 } from '../support/messages/index.js';
import { startTestHub } from '../support/server.js';
import { codesOf, useMarket } from './market.js';

const LIMIT = 40;
const CALLING = { background: { idents: true } };
const m = useMarket({ ...CALLING, sendFor: [NB], maxIdentsPerHour: LIMIT });
const SLOW = { timeout: 20_000 };
const FIELDS = `id status code successor lokationId asker given attempts error
  data { name { nachname vorname } anschrift { strasse } eigenschaften { until } objects { lokationId geraetenummern tranchengroesse zuordnungen { rolle marktpartnerId } } }`;
const mutation = (name) =>
  `mutation ($criteria: MaloIdentCriteria!) { it: ${name}(netzbetreiber: "${NB}", criteria: $criteria) { ${FIELDS} } }`;
const ask = (hub, name, criteria, as) =>
  hub.graphql(mutation(name), { criteria: { at: '2026-07-01', energierichtung: 'VERBRAUCH', ...criteria } }, as);
const identify = (criteria, as = m.b) => ask(m, 'identifyMarktlokation', criteria, as);
const idents = async (hub, id, as?) =>
  (await hub.query(`{ maloIdents(id: "${id}") { nodes { ${FIELDS} } } }`, {}, as)).maloIdents.nodes;
const setPartner = (hub, input, as?) =>
  hub.graphql('mutation ($input: MaloIdentPartnerInput!) { setMaloIdentPartner(input: $input) }', { input }, as);
const at = (strasse, hausnummer?) => ({ strasse, hausnummer, postleitzahl: '10115', ort: 'Musterstadt', land: 'DE' });

const homes: Record<string, any> = {};
beforeAll(async () => {
  const HOMES = {
    erika: ['Hauptstraße', '1', 'Müller', 'Erika'],
    max: ['Hauptstraße', '3 a', 'Müller', 'Max'],
    flat: ['Hauptstraße', '3 a', 'Schulz', 'Ida'],
    gone: ['Feldweg', '1', 'Fern', 'Ute'],
    goneToo: ['Feldweg', '3', 'Fern', 'Uwe'],
    closed: ['Feldweg', '2', 'Still', 'Udo'],
  };
  for (const [key, [strasse, hausnummer, nachname, vorname]] of Object.entries(HOMES)) {
    homes[key] = await m.house({ anschrift: at(strasse, hausnummer) });
    const marktlokation = { kundeDesLieferanten: { nachname, vorname }, kundennummer: `K-${key}` };
    await m.state(homes[key].malo, '2026-01-01', { marktlokation }, m.a);
  }
  for (const { malo } of [homes.gone, homes.goneToo])
    await m.state(malo, '2026-06-01', { marktlokation: { netzbetreiber: NB_2 } });
  await m.state(homes.closed.malo, '2026-06-01', { marktlokation: { status: 'STILLGELEGT' } });
  await setPartner(m, { party: NB, partner: LF_B });
}, 60_000);

describe('E_0594', () => {
  const mueller = { nachname: 'MUELLER' };
  test.each<[string, string, () => object]>([
    ['an ID', 'erika', () => ({ marktlokation: homes.erika.malo })],
    ['an unknown ID', 'A14', () => ({ marktlokation: freshIds().malo, anschrift: at('Hauptstraße', '1') })],
    ['nothing that fits', 'A01', () => ({ anschrift: at('Nirgendweg', '1'), name: { nachname: 'Niemand' } })],
    ['the other direction', 'A01', () => ({ anschrift: at('Hauptstraße', '1'), energierichtung: 'ERZEUGUNG' })],
    ['a name alone', 'A02', () => ({ name: { nachname: 'Schulz' } })],
    ['a meter alone', 'A02', () => ({ geraetenummern: [homes.flat.meter] })],
    ['the address of two flats', 'A02', () => ({ anschrift: at('Hauptstr.', '3a') })],
    ['the address of one', 'erika', () => ({ anschrift: at('Hauptstr.', '1') })],
    ['a name, and another house', 'flat', () => ({ anschrift: at('Hauptstr.', '9'), name: { nachname: 'Schulz' } })],
    ['a meter and a postcode', 'flat', () => ({ anschrift: at('Irrweg'), geraetenummern: [homes.flat.meter] })],
    ['a MeLo and a name', 'max', () => ({ name: mueller, messlokationen: [homes.max.melo] })],
    ['two namesakes in a street', 'A03', () => ({ anschrift: at('Hauptstr.'), name: mueller })],
    ['one of them by the house', 'max', () => ({ anschrift: at('Hauptstr.', '3A'), name: mueller })],
    [
      'one by three',
      'max',
      () => ({ anschrift: at('Hauptstr.', '1'), name: mueller, geraetenummern: [homes.max.meter] }),
    ],
    [
      'two by three',
      'A06',
      () => ({ anschrift: at('Hauptstr.'), name: mueller, geraetenummern: [homes.max.meter, homes.erika.meter] }),
    ],
    [
      'one by four of five',
      'max',
      () => ({
        anschrift: at('Hauptstr.', '1'),
        name: mueller,
        geraetenummern: [homes.max.meter],
        messlokationen: [homes.max.melo],
        kundennummer: 'K-erika',
      }),
    ],
    [
      'the whole name, beside an empty address',
      'max',
      () => ({
        anschrift: { strasse: '' },
        name: { ...mueller, vorname: 'Max' },
        geraetenummern: [homes.max.meter, '', homes.erika.meter],
      }),
    ],
    ['two by two that were handed over', 'A05', () => ({ anschrift: at('Feldweg'), name: { nachname: 'Fern' } })],
    [
      'two by three that were handed over',
      'A08',
      () => ({
        anschrift: at('Feldweg'),
        name: { nachname: 'Fern' },
        messlokationen: [homes.gone.melo, homes.goneToo.melo],
      }),
    ],
    ['a MaLo that was handed over', 'A09', () => ({ anschrift: at('Feldweg', '1') })],
    ['one that was shut down', 'A10', () => ({ anschrift: at('Feldweg', '2') })],
  ])('%s gives %s', async (_, expected, criteria) => {
    const { data, errors } = await identify(criteria());
    expect(errors).toBeUndefined();
    const refusal = { code: expected, lokationId: null, data: null, successor: expected === 'A09' ? NB_2 : null };
    expect(data.it).toMatchObject(homes[expected] ? { code: null, lokationId: homes[expected].malo } : refusal);
  });
});

test('names the customer only to one who did, and keeps a record for the NB and the operator', async () => {
  const anschrift = at('Hauptstraße', '1');
  expect((await identify({ anschrift })).data.it.data.name).toBeNull();
  const namesake = (await identify({ anschrift, name: { nachname: 'Müller', vorname: 'Moritz' } })).data.it;
  expect(namesake).toMatchObject({ lokationId: homes.erika.malo, data: { name: null } });
  const { id, data } = (await identify({ anschrift, name: { nachname: 'Müller' } })).data.it;
  expect(data.name).toEqual({ nachname: 'Müller', vorname: 'Erika' });
  const record = [{ asker: LF_B, lokationId: homes.erika.malo, given: ['name', 'anschrift'], data: null }];
  for (const as of [m.nb, undefined]) expect(await idents(m, id, as)).toMatchObject(record);
  expect(await idents(m, id, m.a)).toEqual([]);
  expect(codesOf(await m.graphql('{ maloIdents(asker: "\\u0000") { nodes { id } } }'))).toEqual(['BAD_USER_INPUT']);
  expect(JSON.stringify(await m.hub.database.query('select * from malo_ident'))).not.toMatch(/ller|Hauptstr/i);
});

test('stops reading where the index proposes too many, and gives A02', async () => {
  const rows = (sql) => m.hub.database.query(sql);
  await rows(`insert into search (object, objekttyp, keys)
              select 'x' || n, 'MARKTLOKATION', array_to_tsvector(array['@${NB}', 'allerwelt']) from generate_series(1, 2001) n`);
  onTestFinished(async () => void (await rows(`delete from search where object like 'x%'`)));
  expect((await identify({ name: { nachname: 'Allerwelt' } })).data.it.code).toBe('A02');
});

test('finds a MaLo by its Tranche, whose size it names, and only the supplier of that day', async () => {
  const { malo, tranche } = freshIds();
  await m.state(malo, '2026-01-01', { marktlokation: { energierichtung: 'ERZEUGUNG' } });
  await m.state(tranche, '2026-01-01', { tranche: { marktlokation: malo, lieferant: LF_A, tranchengroesse: '40' } });
  await m.state(tranche, '2026-09-01', { tranche: { lieferant: LF_C } });
  const { data } = (await identify({ tranchen: [tranche], energierichtung: 'ERZEUGUNG' })).data.it;
  expect(data.objects).toMatchObject([
    { lokationId: malo },
    { lokationId: tranche, tranchengroesse: '40', zuordnungen: [{ rolle: 'LF', marktpartnerId: LF_A }] },
  ]);
});

test('only the operator admits a supplier, which is on record', async () => {
  for (const as of [m.a, m.msb]) expect(codesOf(await identify({}, as))).toEqual(['FORBIDDEN']);
  expect(codesOf(await setPartner(m, { party: NB, partner: LF_A }, m.nb))).toEqual(['FORBIDDEN']);
  expect(codesOf(await setPartner(m, { party: NB, partner: LF_A, url: 'nowhere' }))).toEqual(['BAD_USER_INPUT']);
  const { changeSets } = await m.query('{ changeSets(filter: { kind: IDENT_PARTNER_SET }) { nodes { about } } }');
  expect(changeSets.nodes).toEqual([{ about: LF_B }]);
});

test('a supplier learns which NBs it can ask, and no other party does', async () => {
  const ways = (id, as) =>
    m.graphql(`{ ways: maloIdentWays(sender: "${id}") { netzbetreiber { id } atOnce } }`, {}, as);
  expect((await ways(LF_B, m.b)).data.ways).toEqual([{ netzbetreiber: { id: NB }, atOnce: true }]);
  expect((await ways(LF_A, m.a)).data.ways).toEqual([]);
  expect([...codesOf(await ways(LF_B, m.a)), ...codesOf(await ways(NB, m.nb))]).toEqual(['FORBIDDEN', 'FORBIDDEN']);
});

describe('the web service', () => {
  const BODY = {
    identificationDateTime: '2026-06-30T22:00:00Z',
    energyDirection: 'consumption',
    identificationParameterId: null,
    identificationParameterAddress: {
      name: { surnames: 'Schulz' },
      address: { zipCode: '10115', street: 'Hauptstr.', houseNumber: 3, houseNumberAddition: 'a' },
    },
  };
  const call = (body, token, headers = {}, path = '/maloId/request/v1', url = m.url) =>
    fetch(url + path, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${token}`,
        'content-type': 'application/json',
        transactionId: randomUUID(),
        creationDateTime: '2026-06-20T10:00:00.1234Z',
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });

  test('answers a repeated request once, and tries again, also with two hubs', SLOW, async () => {
    const calls: any[] = [];
    const supplier = createServer(async (request, response) => {
      const count = calls.push({ url: request.url, headers: request.headers, body: await json(request) });
      response.writeHead(count === 1 ? 500 : 202).end();
    });
    await once(supplier.listen(0, '127.0.0.1'), 'listening');
    const twin = m.hub.database.embedded
      ? undefined
      : await startTestHub({ ...CALLING, database: m.location, sendFor: [NB] });
    onTestFinished(async () => void (await twin?.close(), supplier.close()));
    await setPartner(m, { party: NB, partner: LF_B, url: `http://127.0.0.1:${(supplier.address() as any).port}/x/` });

    const id = randomUUID();
    expect((await call(BODY, m.b, { transactionId: id })).status).toBe(202);
    expect((await call(`\uFEFF${JSON.stringify(BODY)}`, m.b, { initialTransactionId: id })).status).toBe(202);
    await expect.poll(() => idents(m, id), SLOW).toMatchObject([{ status: 'ANSWERED', attempts: 2 }]);
    const [first, second] = calls;
    expect(calls.map(({ url }) => url)).toEqual(
      Array(2).fill(`/x/maloId/dataForMarketLocationPositive/v1?referenceId=${id}`),
    );
    expect(second.headers.initialtransactionid).toBe(first.headers.transactionid);
    expect(second.headers.transactionid).not.toBe(first.headers.transactionid);
    const executionTimeFrom = BODY.identificationDateTime;
    const held = (party) => [{ marketPartnerId: Number(party), executionTimeFrom }];
    const { malo, melo, meter } = homes.flat;
    expect(second.body).toEqual({
      dataMarketLocation: {
        maloId: malo,
        energyDirection: 'consumption',
        measurementTechnologyClassification: 'conventionalMeasuringSystem',
        optionalChangeForecastBasis: 'notPossible',
        dataMarketLocationProperties: [{ marketLocationProperty: 'standard', executionTimeFrom }],
        dataMarketLocationNetworkOperators: held(NB),
        dataMarketLocationTransmissionSystemOperators: [],
        dataMarketLocationMeasuringPointOperators: held(MSB),
        dataMarketLocationSuppliers: held(LF_A),
        dataMarketLocationName: { surnames: 'Schulz', firstnames: 'Ida' },
        dataMarketLocationAddress: {
          ...BODY.identificationParameterAddress.address,
          street: 'Hauptstraße',
          city: 'Musterstadt',
          countryCode: 'DE',
        },
      },
      dataMeterLocations: [{ meloId: melo, meterNumber: meter, dataMeterLocationMeasuringPointOperators: held(MSB) }],
    });
  });

  test('refuses a bad call, and says where the fault is', async () => {
    const negative = `/maloId/dataForMarketLocationNegative/v1?referenceId=${randomUUID()}`;
    for (const [expected, ...given] of [
      [/^401/, BODY, 'no-token'],
      [/^403/, BODY, m.a],
      [/^404/, BODY, m.b, {}, `/ident/${NB_2}/maloId/request/v1`],
      [/^400.*header transactionId/, BODY, m.b, { transactionId: '7' }],
      [/^400.*no JSON/, '{', m.b],
      [/^400.*body.energyDirection/, { ...BODY, energyDirection: 'up' }, m.b],
      [/^400.*identificationDateTime.*00:00/, { ...BODY, identificationDateTime: '2026-07-01T00:00:00Z' }, m.b],
      [/^400.*identificationDateTime.*such as/, { ...BODY, identificationDateTime: '01.07.2026' }, m.b],
      [/^413.*65536/, ' '.repeat(70_000), m.b],
      [/^404.*referenceId/, { decisionTree: 'E_0594', responseCode: 'A01' }, m.nb, {}, negative],
    ] as [RegExp, any, any][]) {
      const answer = await call(...given);
      expect(`${answer.status} ${await answer.text()}`).toMatch(expected);
    }
  });

  test("brings the NB's answers to a supplier's hub, which keeps no name", SLOW, async () => {
    const lf = await startTestHub({ ...CALLING, sendFor: [LF_B] });
    onTestFinished(() => lf.close());
    const [own, ofNb] = [await lf.token(LF_B, 'LF'), await lf.token(NB, 'NB')];
    const send = (criteria) => ask(lf, 'requestMaloIdent', criteria, own);
    expect(codesOf(await send({}))).toEqual(['NO_ADDRESS']);
    await setPartner(lf, { party: LF_B, partner: NB, url: `${m.url}/ident/${NB}`, token: m.b });
    await setPartner(m, { party: NB, partner: LF_B, url: lf.url, token: ofNb });
    const found = (await send({ anschrift: at('Hauptstr.', '3a'), name: { nachname: 'Müller' } })).data.it;
    const gone = (await send({ anschrift: at('Feldweg', '1') })).data.it;
    expect(found.status).toBe('SENDING');
    const { malo, melo, meter } = homes.max;
    const objects = [{ lokationId: malo }, { lokationId: melo, geraetenummern: [meter] }];
    await expect
      .poll(() => idents(lf, found.id, own), SLOW)
      .toMatchObject([{ status: 'ANSWERED', lokationId: malo, data: { name: null, objects } }]);
    await expect.poll(() => idents(lf, gone.id, own), SLOW).toMatchObject([{ code: 'A09', successor: NB_2 }]);
    expect(JSON.stringify(await lf.hub.database.query('select * from malo_ident'))).not.toMatch(/ller|Hauptstr/);
  });

  test('goes on with a call after a restart, and a partner that hangs holds up no other', SLOW, async () => {
    const calls: any[] = [];
    const nb = createServer((request, response) => {
      if (calls.push(request.headers) > 1) response.writeHead(202).end();
    });
    await once(nb.listen(0, '127.0.0.1'), 'listening');
    const database = await borrowTestDatabase();
    const start = () => startTestHub({ ...CALLING, sendFor: [LF_B], database: database.location });
    let lf = await start();
    onTestFinished(async () => void (await lf.close(), await database.drop(), nb.close()));
    const own = await lf.token(LF_B, 'LF');
    const send = async (partner) => {
      await setPartner(lf, { party: LF_B, partner, url: `http://127.0.0.1:${(nb.address() as any).port}` });
      const criteria = { at: '2026-07-01', energierichtung: 'VERBRAUCH', kundennummer: 'K-1' };
      return (await lf.query(mutation('requestMaloIdent').replace(NB, partner), { criteria }, own)).it.id;
    };
    const hanging = await send(NB);
    await expect.poll(() => calls.length, SLOW).toBe(1);
    const other = await send(NB_2);
    await expect.poll(() => idents(lf, other), SLOW).toMatchObject([{ status: 'WAITING' }]);
    expect(await idents(lf, hanging)).toMatchObject([{ status: 'SENDING', attempts: 1, error: null }]);

    await lf.close();
    lf = await start();
    await expect.poll(() => idents(lf, hanging), SLOW).toMatchObject([{ status: 'WAITING', attempts: 2 }]);
    expect(calls.map((one) => one.initialtransactionid)).toEqual([undefined, undefined, hanging]);
    // The NB may refer to any attempt.
    const path = `/maloId/dataForMarketLocationNegative/v1?referenceId=${calls[2].transactionid}`;
    const token = await lf.token(NB, 'NB');
    expect((await call({ decisionTree: 'E_0594', responseCode: 'none' }, token, {}, path, lf.url)).status).toBe(400);
    expect(await idents(lf, hanging)).toMatchObject([{ error: expect.stringContaining('body.responseCode') }]);
    const period = { executionTimeFrom: BODY.identificationDateTime, executionTimeUntil: '9999-12-31T22:59:59Z' };
    const dataMarketLocation = {
      maloId: homes.max.malo,
      energyDirection: 'consumption',
      measurementTechnologyClassification: 'noMeasurement',
      optionalChangeForecastBasis: 'notPossible',
      dataMarketLocationProperties: [{ marketLocationProperty: 'standard', ...period }],
    };
    await call({ dataMarketLocation }, token, {}, path.replace('Negative', 'Positive'), lf.url);
    expect(await idents(lf, hanging)).toMatchObject([
      { status: 'ANSWERED', error: null, data: { eigenschaften: [{ until: null }] } },
    ]);
  });

  test('forgets a name after 24 hours, also where it calls no partner', SLOW, async () => {
    const lf = await startTestHub({ sendFor: [LF_B], callsPartners: false });
    onTestFinished(() => lf.close());
    const own = await lf.token(LF_B, 'LF');
    await setPartner(lf, { party: LF_B, partner: NB, url: m.url });
    const send = async (nachname) => (await ask(lf, 'requestMaloIdent', { name: { nachname } }, own)).data.it.id;
    const [old, recent] = [await send('Alt'), await send('Neu')];
    await lf.hub.database.query('update malo_ident set created = created - 25 * 3600000 where id = $1', [old]);
    await (await keepCalling(lf.hub)).close();
    expect(await idents(lf, old)).toMatchObject([{ status: 'FAILED', error: expect.stringContaining('HUB_WEBHOOKS') }]);
    expect(await idents(lf, recent)).toMatchObject([{ status: 'SENDING', attempts: 0 }]);
    const kept = await lf.hub.database.query('select criteria from malo_ident where criteria is not null');
    expect(kept).toMatchObject([{ criteria: { name: { nachname: 'Neu' } } }]);
  });

  test('limits each asking party, also in a burst', SLOW, async () => {
    const token = await m.token(LF_C, 'LF');
    await setPartner(m, { party: NB, partner: LF_C, url: m.url });
    const burst = await Promise.all(Array.from({ length: LIMIT + 3 }, () => identify({}, token)));
    expect(burst.flatMap((one) => codesOf(one) ?? [])).toEqual(Array(3).fill('RATE_LIMITED'));
    const refused = await call(BODY, token);
    expect([refused.status, Number(refused.headers.get('retry-after')) > 3_000]).toEqual([429, true]);
    expect(codesOf(await identify({}))).toBeUndefined();
  });
});
