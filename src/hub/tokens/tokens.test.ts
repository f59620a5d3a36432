import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { serverUrl } from '../../../test/support/database.js';
import { openTestHub, party } from '../../../test/support/hub.js';
import { LF_A, LF_B, NB } from '../../../test/support/messages/index.js';
import { OPERATOR_CALLER, readingAs } from '../caller.js';
import { authenticate } from './authenticate.js';
import { createToken } from './create-token.js';
import { ensureOperatorToken } from './ensure-operator-token.js';
import { listTokens } from './list-tokens.js';
import { revokeToken } from './revoke-token.js';

let t;
beforeAll(async () => void (t = await openTestHub()));
afterAll(() => t.close());

const issue = (more = {}) => createToken(t.hub, OPERATOR_CALLER, { marktpartnerId: LF_A, rolle: 'LF', ...more });
const outcome = (hub, token) =>
  authenticate(hub, token).then(
    ({ kind }) => kind,
    ({ code }) => code,
  );

test('a token stands for its party, and its secret is stored nowhere', async () => {
  const { id, token } = await issue({ readOnly: true, label: 'Billing' });
  expect(await authenticate(t.hub, token)).toEqual({ ...party(LF_A), label: 'Billing', readOnly: true, tokenId: id });
  expect(await listTokens(t.hub, OPERATOR_CALLER)).toMatchObject([{ id, label: 'Billing', revokedAt: null }]);
  expect(JSON.stringify(await t.dump())).not.toContain(token.slice(4));
});

test.each([undefined, '', 'sdh_wrong', 'a\0b', 'operator'])('%j is no token', async (token) => {
  expect(await outcome(t.hub, token)).toBe('UNAUTHENTICATED');
});

test('a token ends when it expires', async () => {
  const expiresAt = Date.now() + 60_000;
  const { id, token } = await issue({ expiresAt });
  expect(await authenticate(t.hub, token)).toMatchObject({ expiresAt });
  const other = await issue();
  await t.rows('update token set expires_at = $1 where id in ($2, $3)', Date.now(), id, other.id);
  await expect(authenticate(t.hub, other.token)).rejects.toThrow(/expired at 20/);
});

test('a revoked token ends at once', async () => {
  const { id, token } = await issue();
  expect(await outcome(t.hub, token)).toBe('party');
  expect(await revokeToken(t.hub, OPERATOR_CALLER, id)).toBe(true);
  expect(await outcome(t.hub, token)).toBe('UNAUTHENTICATED');
  for (const none of [id, undefined, null, 'a\0']) expect(await revokeToken(t.hub, OPERATOR_CALLER, none)).toBe(false);
});

test.runIf(serverUrl)('another hub on the same database notices a revocation', async () => {
  const other = await openTestHub({}, t.created);
  onTestFinished(other.close);
  const { id, token } = await issue();
  expect(await outcome(other.hub, token)).toBe('party');
  await revokeToken(t.hub, OPERATOR_CALLER, id);
  await expect.poll(() => outcome(other.hub, token), { timeout: 20_000 }).toBe('UNAUTHENTICATED');
});

test("the operator's token is made once, cannot be revoked, and gives way to the setting", async () => {
  const made = (await Promise.all([1, 2, 3].map(() => ensureOperatorToken(t.hub)))).filter(Boolean);
  expect(made).toHaveLength(1);
  expect(await revokeToken(t.hub, OPERATOR_CALLER, OPERATOR_CALLER.tokenId)).toBe(false);
  expect(await outcome(t.hub, made[0])).toBe('operator');
  const restarted = { ...t.hub, settings: { ...t.hub.settings, operatorToken: 'from-the-setting' } };
  expect(await outcome(restarted, 'from-the-setting')).toBe('operator');
  expect(await outcome(restarted, made[0])).toBe('UNAUTHENTICATED');
});

test.each([
  [{ marktpartnerId: '123' }, /^marktpartnerId: "123"/],
  [{ rolle: 'KING' }, /^rolle: "KING"/],
  [{ expiresAt: 0 }, /^expiresAt: 1970/],
  [{ label: 'a\0' }, /^label:/],
])('%j makes no token', async (input, message) => {
  await expect(issue(input)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) });
});

test('only the operator manages tokens and reads as another party', async () => {
  const forbidden = { code: 'FORBIDDEN' };
  await expect(createToken(t.hub, party(NB), { marktpartnerId: NB, rolle: 'NB' })).rejects.toMatchObject(forbidden);
  await expect(revokeToken(t.hub, party(NB), (await issue()).id)).rejects.toMatchObject(forbidden);
  await expect(listTokens(t.hub, party(NB))).rejects.toMatchObject(forbidden);
  expect(() => readingAs(party(LF_A), LF_B)).toThrow(/Only the operator/);
  expect(() => readingAs(OPERATOR_CALLER, '*')).toThrow(/no MP-ID/);
  expect(readingAs(OPERATOR_CALLER, LF_B)).toMatchObject({ kind: 'operator', reader: LF_B });
});
