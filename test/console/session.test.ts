import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/app.js';
import { LF_A, LF_B, MSB, NB } from '../support/messages/index.js';
import { startTestHub } from '../support/server.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectMarked,
  lane,
  requestsDuring,
  scrollsSideways,
  SENDING_NB,
  shot,
  SMALL_SCREEN,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { startProvider } from './provider.js';
import { FLAT, HEAT_PUMP, suppliedMalo } from './seeds.js';

describeInBrowser('a session', () => {
  const app = useConsole();

  test("a JWT of the operator's identity provider signs in as its party", async () => {
    const page = await app.open('/suche?q=Sonnenweg 7, 00001 Musterstadt', { token: null });
    await page.getByLabel('Token').fill(await app.issuer.sign({ mp_id: LF_A, roles: ['LF'] }));
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('banner')).toContain(LF_A);
    await textOf(page.getByRole('main')).toContain(HEAT_PUMP);
    expect(await page.getByRole('main').innerText()).not.toContain('10000000025');
  });

  test('a clerk signs in at the provider, stays signed in while tokens are renewed, and signs out there too', async () => {
    const provider = await startProvider();
    const hub = await startTestHub({ oidc: provider.settings, server: { consoleDir: app.consoleDir } });
    const context = await app.browser.newContext({ locale: 'de-DE', ...SMALL_SCREEN });
    onTestFinished(async () => void (await context.close(), await Promise.all([hub.close(), provider.close()])));
    provider.admit(`${hub.url}/`);
    const malo = await suppliedMalo(hub, 1000);
    const page = await context.newPage();
    const stored = () => page.evaluate<string>('JSON.stringify([sessionStorage, localStorage])');
    const toProvider = button(page, 'Mit dem Firmenkonto anmelden');
    async function signInAs(name: string) {
      await toProvider.press('Enter');
      await page.locator('[name=login]').fill(name);
      await page.locator('[name=password]').fill('any');
      await page.keyboard.press('Enter');
      await button(page, 'Continue').click();
    }

    await page.goto(`${hub.url}/#/push?id=${malo}`);
    await toProvider.click();
    await page.getByRole('link', { name: 'Cancel' }).click();
    await textOf(page.getByRole('alert')).toContain('ist nicht gelungen');
    await expectAccessible(page);
    await shot(page, 'sign-in');

    // The console renews a token that has less than 30 s left, so it renews each of these.
    provider.state.lifetimeSeconds = 20;
    await page.evaluate((hash) => (location.hash = hash), `/lokation/${malo}`);
    await signInAs(LF_A);
    await textOf(page.getByRole('banner')).toContain(LF_A);
    await textOf(page.getByRole('main')).toContain('1.000 kWh');
    expect(page.url()).toBe(`${hub.url}/#/lokation/${malo}`);
    expect(provider.state.grants.slice(0, 2)).toEqual(['authorization_code', 'refresh_token']);
    await page.reload();
    await textOf(page.getByRole('main')).toContain('1.000 kWh');

    // The session lapses, here by losing its tokens. What was typed waits for the same user.
    await page.evaluate(() => {
      sessionStorage.setItem('stammdaten-hub.kept.draft', '["typed"]');
      sessionStorage.removeItem(Object.keys(sessionStorage).find((key) => key.startsWith('oidc.user'))!);
    });
    provider.state.lifetimeSeconds = 300;
    await page.reload();
    await toProvider.click();
    await textOf(page.getByRole('banner')).toContain(LF_A);
    expect(await stored()).toContain('typed');

    await button(page, 'Abmelden').click();
    await button(page, 'Yes, sign me out').click();
    await toProvider.waitFor();
    expect(await stored()).not.toMatch(/typed|eyJ/);

    await signInAs('without-mp-id');
    await page.getByText('Meldung des Hubs').click();
    await textOf(page.getByRole('alert')).toContain("The token's claim mp_id must hold one MP-ID");
    await eventually(stored).not.toContain('eyJ');
  });

  test('a token of several MP-IDs works as one at a time, and the viewer says for which the hub sends', async () => {
    const page = await app.open('/tokens', SMALL_SCREEN);
    await button(page, 'Neues Token').click();
    await page.getByRole('textbox', { name: 'MP-ID' }).fill(SENDING_NB);
    await page.getByLabel('Marktrolle').selectOption('NB');
    await button(page, 'Weitere MP-ID derselben Firma').click();
    await page.getByRole('textbox', { name: 'MP-ID' }).last().fill(MSB);
    await page.getByLabel('Marktrolle').last().selectOption('MSB');
    await page.getByLabel('Postausgang abholen').uncheck();
    await shot(page, 'new-token');
    await expectAccessible(page);
    expect(await requestsDuring(page, 'createToken', () => button(page, 'Token erstellen').dblclick())).toBe(1);
    const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
    await button(page, 'Fertig').click();
    await page.getByRole('row', { name: SENDING_NB }).waitFor();
    await shot(page, 'tokens');
    expect(await scrollsSideways(page)).toBe(false);
    const query = '{ viewer { scopes sendsFor } }';
    expect((await app.hub.query(query, {}, token)).viewer).toEqual({
      scopes: ['READ', 'PUSH', 'INGEST'],
      sendsFor: [SENDING_NB],
    });
    expect((await app.hub.query(query, {}, { token, marktpartner: MSB })).viewer.sendsFor).toEqual([]);

    const firm = await app.open(`/lokation/${FLAT}`, { token });
    await textOf(firm.getByRole('main')).toContain('Keine solche Lokation');
    await firm.getByLabel('Arbeiten als').selectOption(MSB);
    await textOf(firm.getByRole('main')).toContain('Musterweg 1');
  });

  test('the operator issues a token, views as its party, and revokes it', async () => {
    const page = await app.open('/tokens');
    await button(page, 'Neues Token').click();
    await page.getByRole('textbox', { name: 'MP-ID' }).fill(LF_B);
    await button(page, 'Token erstellen').click();
    const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
    await button(page, 'Fertig').click();

    const row = page.getByRole('row', { name: LF_B });
    await button(row, 'Als dieser ansehen').click();
    await page.getByRole('link', { name: 'Suche' }).click();
    await page.getByRole('link', { name: FLAT }).click();
    await textsOf(lane(page, 'Jahresverbrauchsprognose')).toEqual(['2.600 kWh']);
    expect(await page.content()).not.toContain(LF_A);
    await button(page, `Sicht von ${LF_B}`).click();
    await textsOf(lane(page, 'Lieferant')).toEqual([LF_A, LF_B]);

    const supplier = await app.open('/tokens', { token });
    await supplier.getByText('Diese Seite steht Ihnen nicht offen').waitFor();
    await page.getByRole('link', { name: 'Tokens' }).click();
    await button(row, 'Widerrufen').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Widerrufen' }).click();
    await textOf(supplier.getByRole('alert')).toContain('widerrufen');
  });

  test("a token's expiry is read as typed or picked, and one that is no date issues no token", async () => {
    const page = await app.open('/tokens');
    const expiry = page.getByLabel('Läuft ab am');
    await button(page, 'Neues Token').click();
    await page.getByRole('textbox', { name: 'MP-ID' }).fill(NB);
    await page.getByLabel('Bezeichnung').fill('Befristet');
    await expiry.pressSequentially('31.11.2086');
    expect(await requestsDuring(page, 'createToken', () => page.keyboard.press('Enter'))).toBe(0);
    await expectMarked(expiry, '31.11.2086');

    await expiry.fill('2.11.86');
    await button(page, 'Kalender').click();
    expect(await expiry.inputValue()).toBe('02.11.2086');
    await button(page, '3 November 2086').click();
    expect(await expiry.inputValue()).toBe('03.11.2086');
    await expiry.fill('1.11.86');
    await button(page, 'Token erstellen').click();
    await button(page, 'Fertig').click();
    const { tokens } = await app.hub.query('{ tokens { label expiresAt } }');
    expect(tokens.filter(({ label }: any) => label === 'Befristet')).toEqual([
      { label: 'Befristet', expiresAt: '2086-11-01T00:00:00+01:00' },
    ]);
  });

  test('every Stammdatum has a row in the V/B table, and a subscription in GraphiQL outlasts its tab but not the session', async () => {
    const page = await app.open('/vb', { locale: 'en-GB' });
    const { stammdaten } = await app.hub.query('{ stammdaten(objekttyp: MARKTLOKATION) { path } }');
    await eventually(() => page.getByRole('rowheader').count()).toBe(stammdaten.length);
    await page.getByLabel('Filter').fill('bilanzkreis');
    await textOf(page.getByRole('row').nth(1)).toMatch(/^Balancing group.*V\s.*55126.*B\s+55156/s);

    await page.getByRole('link', { name: 'GraphiQL' }).click();
    const result = page.locator('.result-window');
    async function run(tab: string) {
      await button(page, tab).click();
      await textOf(page.locator('.graphiql-query-editor')).toContain(` ${tab} {`);
      // GraphiQL takes up the operation's name 100 ms after a change. The page's own timers fire in order.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 150)));
      await page.locator('.graphiql-execute-button').click();
    }
    await run('Stichtag');
    await textOf(result).toContain(LF_B);
    const opened = page.waitForEvent('websocket');
    await run('Feed');
    const socket = await opened;
    const panel = page.getByRole('region', { name: 'Subscription' });
    await textOf(panel).toMatch(/Running/i);
    await run('Push');
    await textOf(result).toContain('"APPLIED"');
    // Nothing shows when the subscription is in place, so changes come until one is seen.
    await eventually(async () => (await suppliedMalo(app.hub, 1)) && panel.innerText()).toContain(
      '"stammdatenChanged"',
    );
    await shot(page, 'graphiql');
    await button(page, 'Sign out').click();
    await eventually(() => socket.isClosed()).toBe(true);
  });

  test('a hub that is down is said so, and afterwards the feed has missed nothing', async () => {
    const serve = (port: number) => startServer(app.hub.hub, { port, consoleDir: app.consoleDir });
    let server = await serve(0);
    onTestFinished(() => server.close());
    const page = await app.open('/feed', { url: server.url });
    await page.getByText('Verbunden').waitFor();

    await server.close();
    await page.getByText('Unterbrochen').waitFor();
    const malo = await suppliedMalo(app.hub, 1000);
    await page.getByRole('link', { name: 'Suche' }).click();
    await textOf(page.getByRole('alert')).toContain('Der Hub antwortet nicht.');

    server = await serve(Number(new URL(server.url).port));
    await button(page, 'Noch einmal versuchen').click();
    await page.getByRole('link', { name: FLAT }).waitFor();
    await page.getByRole('link', { name: 'Live-Feed' }).click();
    await textsOf(page.getByRole('table').getByRole('link')).toEqual([malo]);
  });
});
