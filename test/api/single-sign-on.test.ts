import { SignJWT, UnsecuredJWT } from 'jose';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { readHubOptions } from '../../src/cli/common/settings.js';
import type { OidcSettings } from '../../src/hub/settings.js';
import { authenticate } from '../../src/hub/tokens/authenticate.js';
import { newKey, startIssuer, type TestIssuer } from '../support/issuer.js';
import { freshIds, LF_A, LF_B, NB } from '../support/messages/index.js';
import { startTestHub, type TestHub } from '../support/server.js';

const SUPPLIER = { mp_id: LF_A, roles: ['offline_access', 'LF'] };
const GRID = { mp_id: NB, roles: 'NB' };
const seconds = () => Date.now() / 1000;
const soon = { timeout: 20_000, interval: 250 };

let issuer: TestIssuer;
let hub: TestHub;
beforeAll(async () => {
  issuer = await startIssuer();
  hub = await startTestHub({ oidc: { ...issuer.settings, operatorRole: 'hub-operator', readOnlyRole: 'hub-reader' } });
});
afterAll(() => Promise.all([hub.close(), issuer.close()]));

/** The same database under other settings, and with no key or token remembered. */
const withSettings = (oidc?: OidcSettings) => ({ ...hub.hub, settings: { ...hub.hub.settings, oidc } });

const supply = (malo: string) => ({
  vorgangsnummer: malo,
  lokationId: malo,
  zeitscheiben: [{ from: '2026-01-01', marktlokation: { lieferant: LF_A } }],
});

test("a JWT reads, writes and subscribes with its party's rights, beside the hub's own tokens", async () => {
  const { malo } = freshIds();
  const feed = await hub.subscribe(
    'subscription { stammdatenChanged { lokationId } }',
    {},
    await issuer.sign(SUPPLIER),
  );
  expect((await hub.push(supply(malo), await issuer.sign(GRID))).status).toBe('APPLIED');
  expect(await feed.take(1)).toEqual([{ lokationId: malo }]);
  await feed.close();
  const seenBy = async (token: string) =>
    (await hub.query(`{ marktlokation(id: "${malo}") { lokationId } }`, {}, token)).marktlokation;
  expect(await seenBy(await issuer.sign(SUPPLIER))).toEqual({ lokationId: malo });
  expect(await seenBy(await hub.token(LF_A, 'LF'))).toEqual({ lokationId: malo });
  expect(await seenBy(await issuer.sign({ ...SUPPLIER, mp_id: LF_B }))).toBeNull();
  expect((await hub.push(supply(freshIds().malo), await issuer.sign({ ...GRID, roles: 'LF' }))).status).toBe(
    'REJECTED',
  );
});

test('the operator and a read-only user are those with the roles that the settings name', async () => {
  const codeOf = async (claims: object) =>
    (await hub.graphql('{ tokens { id } }', {}, await issuer.sign({ ...claims }))).errors?.[0]!.extensions.code;
  expect(await codeOf({ roles: ['hub-operator'] })).toBeUndefined();
  expect(await codeOf(GRID)).toBe('FORBIDDEN');
  const reader = await issuer.sign({ ...GRID, roles: 'NB hub-reader' });
  await expect(hub.push(supply(freshIds().malo), reader)).rejects.toThrow('read-only');
  const withoutRole = withSettings(issuer.settings);
  await expect(authenticate(withoutRole, await issuer.sign({ roles: ['hub-operator'] }))).rejects.toThrow('mp_id');
});

const BLANKS = { operatorRole: 'Admin', readOnlyRole: 'Nur Lesen' };

test.each<[unknown, string, Partial<OidcSettings>?]>([
  [['LF', 'Billing Admin'], 'LF'],
  [['LF', 'NB Support'], 'LF'],
  [['LF', 'Nur Lesen'], 'LF, read-only'],
  [['LF', 'Nur Lesen Archiv'], 'LF'],
  [['Ex LF'], 'refused'],
  [['Billing Admin'], 'refused'],
  [['LF', 'Admin'], 'operator'],
  ['Admin', 'operator'],
  ['Billing Admin', 'refused'],
  ['LF Billing Admin', 'LF'],
  ['offline_access LF', 'LF'],
  ['LF Nur Lesen', 'LF, read-only'],
  ['Admin Nur Lesen', 'refused'],
  ['Hub Admin', 'operator', { operatorRole: 'Hub Admin' }],
  [['Hub Admin'], 'operator', { operatorRole: 'Hub Admin' }],
  ['Billing Hub Admin', 'refused', { operatorRole: 'Hub Admin' }],
  ['openid Admin', 'operator', { roleClaim: 'scope' }],
  ['openid Admin', 'operator', { roleClaim: 'scp' }],
  [['openid', 'Billing Admin'], 'refused', { roleClaim: 'scp' }],
])('the roles %j give: %s', async (roles, outcome, more) => {
  const oidc = { ...issuer.settings, ...BLANKS, ...more };
  const token = await issuer.sign({ mp_id: LF_A, [oidc.roleClaim]: roles });
  expect(
    await authenticate(withSettings(oidc), token).then(
      (caller) => (caller.kind === 'operator' ? 'operator' : `${caller.rolle}${caller.readOnly ? ', read-only' : ''}`),
      ({ code }) => (code === 'UNAUTHENTICATED' ? 'refused' : code),
    ),
  ).toBe(outcome);
});

// Our own tokens, with those of each provider's claims that tell its two kinds apart.
const KEYCLOAK = { azp: 'hub', sid: 's', auth_time: 1, nonce: 'n' };
const ENTRA = { tid: 't', oid: 'o', uti: 'u', ver: '2.0' };
const OKTA = { ver: 1, auth_time: 1 };

test.each<[string, object, object?]>([
  ['Keycloak', { ...KEYCLOAK, typ: 'Bearer', scope: 'openid' }],
  ['Keycloak, with no scope', { ...KEYCLOAK, typ: 'Bearer' }],
  ['Entra ID, for a user', { ...ENTRA, azp: 'portal', scp: 'read', sid: 's' }],
  ['Entra ID, for a program', { ...ENTRA, azp: 'batch' }],
  ['Entra ID 1.0, for a program', { ...ENTRA, ver: '1.0', appid: 'batch' }],
  ['Entra ID B2C', { azp: 'portal', scp: 'read', nonce: 'n', ver: '1.0' }],
  ['Auth0', { azp: 'batch', gty: 'client-credentials' }],
  ['Okta', { ...OKTA, cid: 'portal', scp: ['openid'] }],
  ['RFC 9068', { client_id: 'portal', nonce: 'n' }, { typ: 'at+jwt' }],
])('an access token of %s is accepted', async (_, claims, header) => {
  const token = await issuer.sign({ ...SUPPLIER, ...claims }, undefined, { typ: 'JWT', ...header });
  expect(await hub.query('{ cursor }', {}, token)).toEqual({ cursor: expect.any(String) });
});

test.each<[string, object]>([
  ['Keycloak', { azp: 'hub', typ: 'ID' }],
  ['Entra ID', ENTRA],
  ['Auth0', { sid: 's' }],
  ['Okta', { ...OKTA, amr: ['pwd'], at_hash: 'h' }],
  ['Cognito', { token_use: 'id' }],
  ['any provider, with a nonce', { azp: 'hub', nonce: 'n' }],
  ['any provider, with the hash of a code', { azp: 'hub', c_hash: 'h' }],
])('an ID token of %s is refused, even for the right audience', async (_, claims) => {
  expect(await hub.graphql('{ cursor }', {}, await issuer.sign({ roles: ['hub-operator'], ...claims }))).toMatchObject({
    status: 401,
    errors: [{ message: expect.stringContaining('is an ID token') }],
  });
});

test.each<[string, () => Promise<string> | string, string]>([
  ['another issuer', () => issuer.sign({ ...SUPPLIER, iss: `${issuer.settings.issuer}2` }), 'issuer is not'],
  ['another audience', () => issuer.sign({ ...SUPPLIER, aud: 'portal' }), 'not meant for this hub'],
  ['an end just past', () => issuer.sign({ ...SUPPLIER, exp: seconds() - 1 }), 'expired'],
  ['an end long past', () => issuer.sign({ ...SUPPLIER, exp: 1 }), 'expired'],
  ['no end', () => issuer.sign({ ...SUPPLIER, exp: undefined }), 'claim exp'],
  ['a later start', () => issuer.sign({ ...SUPPLIER, nbf: seconds() + 200 }), 'not valid yet'],
  ['no MP-ID', () => issuer.sign({ roles: 'LF' }), 'one MP-ID'],
  ['the reader of all as its MP-ID', () => issuer.sign({ ...SUPPLIER, mp_id: '*' }), 'one MP-ID'],
  ['two MP-IDs', () => issuer.sign({ ...SUPPLIER, mp_id: [LF_A, LF_B] }), 'one MP-ID'],
  ['two MP-IDs in one item', () => issuer.sign({ ...SUPPLIER, mp_id: [`${LF_A} ${LF_B}`] }), 'one MP-ID'],
  ["the operator's role as one word of a text", () => issuer.sign({ roles: 'openid hub-operator' }), 'a whole item'],
  ['two Marktrollen', () => issuer.sign({ ...SUPPLIER, roles: ['LF', 'NB'] }), 'just one of'],
  ['an unknown key', async () => issuer.sign(SUPPLIER, await newKey()), 'not signed'],
  [
    'a wrong signature',
    async () => issuer.sign(SUPPLIER, { ...(await newKey()), jwk: issuer.state.keys[0]!.jwk }),
    'not signed',
  ],
  ['no signature', () => new UnsecuredJWT(SUPPLIER).encode(), 'not signed'],
  [
    'a shared secret',
    () => new SignJWT(SUPPLIER).setProtectedHeader({ alg: 'HS256' }).sign(new Uint8Array(32)),
    'not signed',
  ],
  ['no JSON', () => 'eyJ.a.b', 'not signed'],
])('a token with %s is refused on HTTP and on the socket', async (_, make, reason) => {
  const token = await make();
  const errors = [{ message: expect.stringContaining(reason), extensions: { code: 'UNAUTHENTICATED' } }];
  expect(await hub.graphql('{ cursor }', {}, token)).toMatchObject({ status: 401, errors });
  await expect(hub.connect(token)).rejects.toMatchObject({ code: 4403 });
});

test.concurrent('a socket closes when its token expires', async ({ expect }) => {
  const socket = await hub.connect(await issuer.sign({ ...SUPPLIER, exp: seconds() + 2.5 }));
  expect(await socket.closed).toMatchObject({ code: 4403, reason: expect.stringContaining('expired') });
});

test.concurrent(
  'the hub waits out a provider that is down without pestering it, and follows a change of keys',
  async ({ expect }) => {
    const own = await startIssuer();
    const other = withSettings(own.settings);
    const outcome = (token: string) =>
      authenticate(other, token).then(
        ({ reader }) => reader,
        ({ code }) => code,
      );
    try {
      const token = await own.sign(SUPPLIER);
      own.state.down = true;
      for (let attempt = 0; attempt < 20; attempt++) expect(await outcome(token)).toBe('UNAVAILABLE');
      expect(own.state.requests).toBeLessThan(5);
      own.state.down = false;
      await expect.poll(() => outcome(token), soon).toBe(LF_A);
      own.state.keys = [await newKey('RS256')];
      const next = await own.sign(GRID);
      await expect.poll(() => outcome(next), soon).toBe(NB);
    } finally {
      await own.close();
    }
  },
);

test('the settings name the claims, by a path or a URL, and where the keys are', async () => {
  const own = await startIssuer();
  onTestFinished(async () => void (await own.close()));
  const { oidc } = readHubOptions({
    HUB_OIDC_ISSUER: own.settings.issuer,
    HUB_OIDC_AUDIENCE: 'hub',
    HUB_OIDC_JWKS_URL: `${own.settings.issuer}/keys`,
    HUB_OIDC_MP_ID_CLAIM: 'https://example.com/mp',
    HUB_OIDC_ROLE_CLAIM: 'realm_access.roles',
  });
  const token = await own.sign({
    aud: ['account', 'hub'],
    'https://example.com/mp': Number(NB),
    realm_access: { roles: ['NB'] },
  });
  expect(await authenticate(withSettings(oidc), token)).toMatchObject({
    kind: 'party',
    marktpartnerId: NB,
    rolle: 'NB',
  });
  expect(own.state.requests).toBe(1);
  await expect(authenticate(withSettings(), token)).rejects.toThrow('single sign-on is off');
  const client = { HUB_OIDC_ISSUER: own.settings.issuer, HUB_OIDC_AUDIENCE: 'hub', HUB_OIDC_CLIENT_ID: 'console' };
  expect(readHubOptions(client).oidc!.client).toEqual({ id: 'console', scope: 'openid' });
  expect(() => readHubOptions({ ...client, HUB_OIDC_CLIENT_SCOPE: 'profile' })).toThrow('openid among them');
  expect(() => readHubOptions({ HUB_OIDC_ISSUER: own.settings.issuer })).toThrow('HUB_OIDC_AUDIENCE');
  expect(() => readHubOptions({ HUB_OIDC_ISSUER: 'http://id.example', HUB_OIDC_AUDIENCE: 'hub' })).toThrow('https');
});
