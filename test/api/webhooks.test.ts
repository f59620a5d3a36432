// @module-tag both-databases
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { openHub } from '../../src/app.js';
import { startWebhooks, type DispatcherOptions } from '../../src/features/webhooks/dispatcher.js';
import { leaseDueWebhooks } from '../../src/features/webhooks/store/leases.js';
import type { Hub } from '../../src/hub/hub.js';
import { household } from '../distribution/stammdaten.js';
import { serveCli } from '../support/cli.js';
import { createTestDatabase, serverUrl } from '../support/database.js';
import { addDays, BK_B, edifact, LF_A, maloId, NB } from '../support/messages/index.js';
import { BKV, zuordnungsermaechtigung } from '../support/messages/mabis.js';
import { clientOf, OPERATOR_TOKEN, startTestHub, type TestHub } from '../support/server.js';

let hub: TestHub;
beforeAll(async () => void (hub = await startTestHub()));
afterAll(() => hub.close());

const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 20_000, interval: 20 });
let count = 0;

interface Received {
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  response: ServerResponse;
}

/** An endpoint on loopback. `answer` gives a status, or nothing to leave the request open. */
async function startEndpoint(answer: (request: Received, nth: number) => number | undefined | void = () => 204) {
  const requests: Received[] = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const received = { path: request.url!, headers: request.headers, body, response };
    const status = answer(received, requests.push(received));
    if (status) response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`,
    requests,
    ids: () => requests.map(({ body }) => JSON.parse(body).data.lokationId),
    received: (length: number) => eventually(() => expect(requests).toHaveLength(length)),
  };
}

async function dispatch(options: DispatcherOptions = {}, on: Hub = hub.hub) {
  const dispatcher = await startWebhooks(on, { firstRetryMs: 5, drainMs: 0, ...options });
  onTestFinished(() => dispatcher.stop());
  return dispatcher;
}

/** A grid operator of its own, with one event in its feed for each MaLo that it adds. */
async function newParty(client: ReturnType<typeof clientOf> = hub) {
  const id = `99000001${String(++count).padStart(5, '0')}`;
  const token = await client.token(id, 'NB');
  const add = async (length = 1) => {
    const ids = Array.from({ length }, () => maloId(++count));
    for (const lokationId of ids) {
      const zeitscheiben = [{ from: '2026-01-01', marktlokation: { energierichtung: 'VERBRAUCH' } }];
      const receipt = await client.push({ vorgangsnummer: lokationId, lokationId, zeitscheiben }, token);
      expect(receipt.status).toBe('APPLIED');
    }
    return ids;
  };
  return { id, token, add };
}

const CREATE = 'mutation ($input: WebhookInput!) { createWebhook(input: $input) { id secret } }';
const UPDATE =
  'mutation ($id: ID!, $url: String, $paused: Boolean) { updateWebhook(id: $id, url: $url, paused: $paused) { state } }';
const ROTATE = 'mutation ($id: ID!, $hours: Int) { rotateWebhookSecret(id: $id, overlapHours: $hours) { secret } }';
const DELETE = 'mutation ($id: ID!) { deleteWebhook(id: $id) }';
const LIST =
  '{ webhooks { id marktpartnerId state cursor pending pendingSince deliveredAt failures retryAt lastError } }';

async function create(marktpartnerId: string | null, url: string, after?: string, more = {}) {
  const { id, secret } = (await hub.query(CREATE, { input: { marktpartnerId, url, after, ...more } })).createWebhook;
  onTestFinished(async () => void (await hub.query(DELETE, { id })));
  const read = async () => (await hub.query(LIST)).webhooks.find((webhook: any) => webhook.id === id);
  const reaches = (state: object) => eventually(async () => expect(await read()).toMatchObject(state));
  return { id, secret, read, reaches };
}

const verify = (secret: string, { body, headers }: Pick<Received, 'body' | 'headers'>) =>
  new Webhook(secret).verify(body, headers as Record<string, string>);

describe('delivery', () => {
  test("a party's feed arrives in order, signed, and without another party's events", async () => {
    const [party, other, endpoint] = [await newParty(), await newParty(), await startEndpoint()];
    await party.add();
    const { cursor } = await hub.query('{ cursor }', {}, party.token);
    const webhook = await create(party.id, endpoint.url);
    await dispatch({ pollMs: 600_000 });
    await party.add(2);
    await other.add();
    await party.add();
    await endpoint.received(3);

    const { events } = await hub.query(
      'query ($cursor: Cursor) { events(after: $cursor) { cursor nodes { cursor recordedAt ... on StammdatenEvent { lokationId objekttyp from stammdaten kind } } } }',
      { cursor },
      party.token,
    );
    expect(endpoint.requests.map((request) => verify(webhook.secret, request))).toEqual(
      events.nodes.map(({ recordedAt, ...data }: any) => ({
        type: 'stammdaten.changed',
        timestamp: recordedAt,
        data: { ...data, marktpartnerId: party.id },
      })),
    );
    expect(new Set(endpoint.requests.map(({ headers }) => headers['webhook-id'])).size).toBe(3);
    const first = endpoint.requests[0]!;
    expect(() => verify(webhook.secret, { ...first, body: `${first.body} ` })).toThrow('No matching signature');
    await webhook.reaches({ state: 'IDLE', pending: 0, cursor: events.cursor, lastError: null });
  });

  test('values come only on request, filtered, and within a bound', async () => {
    const [party, endpoint] = [await newParty(), await startEndpoint()];
    const [lokationId] = await party.add();
    const push = async (...zeitscheiben: object[]) => {
      const receipt = await hub.push({ vorgangsnummer: `V${++count}`, lokationId, zeitscheiben }, party.token);
      expect(receipt.status).toBe('APPLIED');
      return receipt.recordedAt;
    };
    const since = await push({
      from: '2026-02-01',
      marktlokation: { energierichtung: 'ERZEUGUNG', spannungsebene: 'MITTELSPANNUNG' },
    });
    await party.add();
    const daily = Array.from({ length: 700 }, (_, n) => ({
      from: addDays('2026-03-01', n),
      until: addDays('2026-03-01', n + 1),
      marktlokation: { spannungsebene: n % 2 ? 'HOCHSPANNUNG' : 'NIEDERSPANNUNG' },
    }));
    await push(...daily);
    await party.add();
    const webhook = await create(party.id, endpoint.url, undefined, {
      since,
      stammdaten: ['spannungsebene'],
      withDeltas: true,
    });
    await dispatch();
    await webhook.reaches({ state: 'IDLE', cursor: (await hub.query('{ cursor }', {}, party.token)).cursor });
    const from = '2026-02-01T00:00:00+01:00';
    expect(endpoint.requests.map(({ body }) => JSON.parse(body).data)).toMatchObject([
      {
        kind: 'CHANGED',
        periods: [{ from: '2026-01-01T00:00:00+01:00', until: null }],
        deltas: [{ stammdatum: 'spannungsebene', from, until: null, before: null, after: 'MITTELSPANNUNG' }],
        omitted: [],
      },
      { deltas: [], omitted: ['spannungsebene'] },
    ]);
    const { errors } = await hub.graphql(CREATE, { input: { url: endpoint.url, stammdaten: ['spannung'] } });
    expect(errors![0]!.message).toMatch(/Did you mean .*"spannungsebene"/);
  });

  test("it can begin at a cursor, and the operator's feed has every party's events", async () => {
    const [one, two, endpoint] = [await newParty(), await newParty(), await startEndpoint()];
    const { cursor } = await hub.query('{ cursor }');
    const ids = [...(await one.add()), ...(await two.add())];
    const webhook = await create(null, endpoint.url, cursor);
    expect(await webhook.read()).toMatchObject({ marktpartnerId: null, state: 'DELIVERING', pending: 2 });
    await dispatch();
    await eventually(() => expect(endpoint.ids()).toEqual(ids));
  });

  test('each kind of event has its type, and none holds a value', async () => {
    const endpoint = await startEndpoint();
    const { malo: lokationId, said } = household('2026-01-01');
    for (const [index, { sender, id, field, from, values }] of said.entries()) {
      await hub.push({
        vorgangsnummer: `kinds-${index}`,
        sender,
        lokationId: id,
        zeitscheiben: [{ from, [field]: values }],
      });
    }
    const { secret } = await create(NB, endpoint.url);
    await dispatch();
    const erwartet = [{ from: '2026-06-01', marktlokation: { bilanzkreis: BK_B } }];
    await hub.query('mutation ($input: AnfrageInput!) { raiseAnfrage(input: $input) { id } }', {
      input: { lokationId, sender: LF_A, erwartet },
    });
    const { erasePersonalData } = await hub.query(
      'mutation ($input: ErasureInput!) { erasePersonalData(input: $input) { id } }',
      {
        input: { lokationId, from: '2026-01-01', stammdaten: ['kundeDesLieferanten'] },
      },
    );
    const header = { sender: BKV, recipient: NB, sent: '2026-01-05T09:00' };
    await hub.edifact(edifact(zuordnungsermaechtigung({ ...header, lieferant: LF_A, date: '2026-02-01' })));
    await endpoint.received(3);
    expect(endpoint.requests.map((request) => verify(secret, request))).toMatchObject([
      {
        type: 'anfrage.changed',
        data: { lokationId, stammdaten: ['bilanzkreis'], anfrage: { sender: LF_A, status: 'OPEN' } },
      },
      {
        type: 'stammdaten.erased',
        data: { lokationId, stammdaten: ['kundeDesLieferanten'], erasure: erasePersonalData.id },
      },
      { type: 'mabis.changed' },
    ]);
    expect(endpoint.requests[0]!.body).not.toContain(BK_B);
  });

  test('a failed event is sent again under its ID, and the later ones wait', async () => {
    const party = await newParty();
    const endpoint = await startEndpoint(
      ({ response }, nth) => [200, 500, 404][nth - 1] ?? (nth === 4 ? void response.destroy() : 200),
    );
    const webhook = await create(party.id, endpoint.url);
    const [a, b, c] = await party.add(3);
    await dispatch();
    await webhook.reaches({ state: 'IDLE', failures: 0, lastError: expect.stringContaining('The request failed') });
    expect(endpoint.ids()).toEqual([a, b, b, b, b, c]);
    expect(new Set(endpoint.requests.slice(1, 5).map(({ headers }) => headers['webhook-id'])).size).toBe(1);
  });

  test('the operator sees the error and the wait that the endpoint asks for, and can cut it short', async () => {
    const party = await newParty();
    const endpoint = await startEndpoint(
      ({ response }, nth) => (response.setHeader('retry-after', '1800'), nth === 1 ? 503 : 200),
    );
    const webhook = await create(party.id, endpoint.url);
    await party.add(2);
    await dispatch({ pollMs: 10 });
    await webhook.reaches({ state: 'RETRYING', pending: 2, failures: 1, lastError: 'The endpoint answered 503.' });
    expect(Date.parse((await webhook.read()).retryAt) - Date.now()).toBeGreaterThan(1_700_000);
    await party.add();
    expect(endpoint.requests).toHaveLength(1);
    await hub.query(UPDATE, { id: webhook.id });
    await webhook.reaches({ state: 'IDLE', retryAt: null, lastError: 'The endpoint answered 503.' });
  });

  test('a redirect is a failure, and is not followed', async () => {
    const [party, target] = [await newParty(), await startEndpoint()];
    const endpoint = await startEndpoint(({ response }) => (response.setHeader('location', target.url), 307));
    const webhook = await create(party.id, endpoint.url);
    await party.add();
    await dispatch({ firstRetryMs: 600_000 });
    await webhook.reaches({ state: 'RETRYING', lastError: expect.stringContaining('Redirects are not followed') });
    expect(target.requests).toEqual([]);
    await hub.query(UPDATE, { id: webhook.id, url: target.url });
    await target.received(1);
  });

  test('410 pauses it, and resuming loses nothing', async () => {
    const party = await newParty();
    const endpoint = await startEndpoint((_, nth) => (nth === 1 ? 410 : 200));
    const webhook = await create(party.id, endpoint.url);
    await dispatch({ pollMs: 10 });
    const [a] = await party.add();
    await webhook.reaches({ state: 'PAUSED' });
    const [b] = await party.add();
    expect(await webhook.read()).toMatchObject({ state: 'PAUSED', pending: 2 });
    await hub.query(UPDATE, { id: webhook.id, paused: false });
    await eventually(() => expect(endpoint.ids()).toEqual([a, a, b]));
  });

  test('more silent endpoints than the pool has connections delay no other', async () => {
    const [party, silent, quick] = [await newParty(), await startEndpoint(() => {}), await startEndpoint()];
    for (let made = 0; made < 12; made++) await create(party.id, silent.url);
    await create(party.id, quick.url);
    await dispatch({ timeoutMs: 600_000 });
    const ids = await party.add(3);
    await eventually(() => expect(quick.ids()).toEqual(ids));
    await silent.received(12);
  });

  test('an endpoint that never answers times out, and one whose answer never ends has accepted', async () => {
    const party = await newParty();
    const silent = await startEndpoint(() => {});
    const endless = await startEndpoint(({ response }) => void response.writeHead(200).write('...'));
    const [first, second] = [await create(party.id, silent.url), await create(party.id, endless.url)];
    await party.add();
    await dispatch({ timeoutMs: 200 });
    await first.reaches({ state: 'RETRYING', lastError: 'The endpoint did not answer within 0.2 s.' });
    await second.reaches({ state: 'IDLE' });
  });

  test('after a rotation both secrets verify, and without an overlap only the new one', async () => {
    const [party, endpoint] = [await newParty(), await startEndpoint()];
    const { id, secret: oldest, reaches } = await create(party.id, endpoint.url);
    const older = (await hub.query(ROTATE, { id })).rotateWebhookSecret.secret;
    await dispatch();
    await party.add();
    await reaches({ state: 'IDLE' });
    expect(verify(oldest, endpoint.requests[0]!)).toEqual(verify(older, endpoint.requests[0]!));
    const { secret } = (await hub.query(ROTATE, { id, hours: 0 })).rotateWebhookSecret;
    await party.add();
    await endpoint.received(2);
    expect(verify(secret, endpoint.requests[1]!)).toMatchObject({ type: 'stammdaten.changed' });
    expect(() => verify(older, endpoint.requests[1]!)).toThrow('No matching signature');
  });

  test('deleting it stops a backlog after the event that is under way', async () => {
    const [party, endpoint] = [await newParty(), await startEndpoint((_, nth) => (nth === 1 ? undefined : 200))];
    const witness = await startEndpoint();
    const { id } = await create(party.id, endpoint.url);
    await create(party.id, witness.url);
    await party.add(3);
    await dispatch();
    await endpoint.received(1);
    expect(await hub.query(DELETE, { id })).toEqual({ deleteWebhook: true });
    endpoint.requests[0]!.response.end();
    await party.add();
    await witness.received(4);
    expect(endpoint.requests).toHaveLength(1);
  });
});

describe('restarts and several processes', () => {
  test('two dispatchers deliver each event once, one request at a time', async () => {
    const second = serverUrl ? await openHub({ database: hub.location }) : undefined;
    onTestFinished(() => second?.close());
    let [open, mostOpen] = [0, 0];
    const endpoint = await startEndpoint(({ response }) => {
      mostOpen = Math.max(mostOpen, ++open);
      setTimeout(() => (open--, response.end()), 10);
    });
    const party = await newParty();
    const webhook = await create(party.id, endpoint.url);
    await Promise.all([dispatch({ pollMs: 10 }), dispatch({ pollMs: 10 }, second)]);
    const ids = await party.add(15);
    await webhook.reaches({ state: 'IDLE' });
    expect(endpoint.ids()).toEqual(ids);
    expect(mostOpen).toBe(1);
  });

  test('the lease of a process that died runs out', async () => {
    const [party, endpoint] = [await newParty(), await startEndpoint()];
    const { id } = await create(party.id, endpoint.url);
    const ids = await party.add(2);
    expect(await leaseDueWebhooks(hub.hub.database, 300)).toMatchObject([{ id }]);
    await dispatch({ pollMs: 20 });
    await eventually(() => expect(endpoint.ids()).toEqual(ids));
  });

  test('`serve` delivers, and after a restart goes on with the event that was under way', async () => {
    const database = await createTestDatabase();
    onTestFinished(database.drop);
    const env = { ...database.env, HUB_OPERATOR_TOKEN: OPERATOR_TOKEN, HUB_DRAIN_SECONDS: '0' };
    const endpoint = await startEndpoint((_, nth) => (nth === 2 ? undefined : 200));
    const first = await serveCli(env);
    const client = clientOf(first.url);
    const party = await newParty(client);
    await client.query(CREATE, { input: { marktpartnerId: party.id, url: endpoint.url } });
    const [a, b, c] = await party.add(3);
    await endpoint.received(2);
    await first.stop('SIGTERM');
    const second = await serveCli(env);
    await eventually(() => expect(endpoint.ids()).toEqual([a, b, b, c]));
    await second.stop('SIGTERM');
  }, 120_000);
});

describe('setting up', () => {
  test('a party can neither make, see, change nor end a webhook, not even its own', async () => {
    const [party, { url }] = [await newParty(), await startEndpoint()];
    const { id } = await create(party.id, url);
    for (const operation of [CREATE, LIST, UPDATE, ROTATE, DELETE]) {
      const { errors } = await hub.graphql(operation, { id, input: { marktpartnerId: party.id, url } }, party.token);
      expect(errors?.[0]?.extensions.code).toBe('FORBIDDEN');
    }
  });

  test('bad input is refused by name', async () => {
    const [party, { url }] = [await newParty(), await startEndpoint()];
    const { cursor } = await hub.query('{ cursor }');
    const refusals: [string, object, RegExp][] = [
      [CREATE, { input: { url: 'no url' } }, /^url: "no url" is no endpoint/],
      [CREATE, { input: { url: url.replace('http', 'ftp') } }, /^url: .* is no endpoint/],
      [CREATE, { input: { url: url.replace('//', '//user:word@') } }, /^url: it holds a user name or a password/],
      [CREATE, { input: { url, marktpartnerId: '*' } }, /^marktpartnerId: /],
      [CREATE, { input: { url, marktpartnerId: '' } }, /^marktpartnerId: /],
      [CREATE, { input: { url, marktpartnerId: party.id, after: cursor } }, /^after: this cursor belongs to another/],
      [CREATE, { input: { url, label: 'two\nlines' } }, /^label: /],
      [UPDATE, { id: 'nothing' }, /^id: there is no webhook "nothing"/],
      [ROTATE, { id: 'nothing', hours: -1 }, /^overlapHours: -1/],
    ];
    for (const [operation, variables, message] of refusals) {
      expect((await hub.graphql(operation, variables)).errors).toMatchObject([
        { message: expect.stringMatching(message), extensions: { code: 'BAD_USER_INPUT' } },
      ]);
    }
    expect((await hub.query(LIST)).webhooks).toEqual([]);
  });
});
