import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/app.js';
import { LF_A, LF_B, NB } from '../support/messages/index.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectMarked,
  lane,
  requestsDuring,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { FLAT, HEAT_PUMP, suppliedMalo } from './seeds.js';

describeInBrowser('a session', () => {
  const app = useConsole();

  test("a JWT of the operator's identity provider signs in as its party", async () => {
    const page = await app.open('/?q=Sonnenweg 7, 00001 Musterstadt', { token: null });
    await page.getByLabel('Token').fill(await app.issuer.sign({ mp_id: LF_A, roles: ['LF'] }));
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('banner')).toContain(LF_A);
    await textOf(page.getByRole('main')).toContain(HEAT_PUMP);
    expect(await page.getByRole('main').innerText()).not.toContain('10000000025');
  });

  test('the operator issues a token, views as its party, and revokes it', async () => {
    const page = await app.open('/tokens');
    await button(page, 'Neues Token').click();
    await page.getByLabel('MP-ID').fill(LF_B);
    await button(page, 'Token erstellen').click();
    const token = await page.getByRole('textbox', { name: 'Token' }).inputValue();
    await button(page, 'Fertig').click();

    await button(page, 'Als dieser ansehen').click();
    await page.getByRole('link', { name: FLAT }).click();
    await textsOf(lane(page, 'Veranschlagte Jahresmenge')).toEqual(['2.600 kWh']);
    expect(await page.content()).not.toContain(LF_A);
    await button(page, `Sicht von ${LF_B}`).click();
    await textsOf(lane(page, 'Lieferant')).toEqual([LF_A, LF_B]);

    const supplier = await app.open('/tokens', { token });
    await supplier.getByText('Diese Seite steht Ihnen nicht offen').waitFor();
    await page.getByRole('link', { name: 'Tokens' }).click();
    await button(page, 'Widerrufen').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Widerrufen' }).click();
    await textOf(supplier.getByRole('alert')).toContain('widerrufen');
  });

  test("a token's expiry is read as typed or picked, and one that is no date issues no token", async () => {
    const page = await app.open('/tokens');
    const expiry = page.getByLabel('Läuft ab am');
    await button(page, 'Neues Token').click();
    await page.getByLabel('MP-ID').fill(NB);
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

  test('every Stammdatum has a row in the V/B table, and GraphiQL runs its three examples', async () => {
    const page = await app.open('/vb', { locale: 'en-GB' });
    const { stammdaten } = await app.hub.query('{ stammdaten(objekttyp: MARKTLOKATION) { path } }');
    await eventually(() => page.getByRole('rowheader').count()).toBe(stammdaten.length);
    await page.getByLabel('Filter').fill('bilanzkreis');
    await textOf(page.getByRole('row').nth(1)).toMatch(/^Bilanzkreis.*V\s.*55126.*B\s+55156/s);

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
    await run('Push');
    await textOf(result).toContain('"APPLIED"');
    await run('Feed');
    // Nothing shows when the subscription is in place, so changes come until one is seen.
    await eventually(async () => (await suppliedMalo(app.hub, 1)) && result.innerText()).toContain(
      '"stammdatenChanged"',
    );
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
