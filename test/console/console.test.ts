import { readFile } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/app.js';
import { day, pushAll } from '../distribution/client.js';
import { site, VACANT } from '../ebd/requests.js';
import {
  anmeldung,
  bilanzierung,
  buendelAnMsb,
  edifact,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  LF_C,
  MSB,
  NB,
  OBJEKT,
  STRUKTUR,
} from '../support/messages/index.js';
import { aktivierung, clearingzeile, lieferantenclearingliste, zaehlpunktId } from '../support/messages/mabis.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import {
  describeInBrowser,
  eventually,
  expectAccessible,
  expectMarked,
  requestsDuring,
  SENDING_NB,
  startConsole,
  textOf,
  textsOf,
  type TestConsole,
} from './browser.js';

// From seeds/README.md.
const FLAT = '10000000017';
const HEAT_PUMP = '10000000033';

const lane = (page: Page, name: string) => page.getByRole('group', { name, exact: true }).getByRole('button');
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
const toA = { sender: NB, recipient: LF_A, sent: '2026-01-10T09:00' };

describeInBrowser('the console', () => {
  let app: TestConsole;
  beforeAll(async () => void (app = await startConsole()));
  afterAll(() => app?.close());

  async function suppliedMalo(jahresmenge: number) {
    const { malo } = freshIds();
    await app.hub.edifact(edifact(bilanzierung({ ...toA, id: malo, timeline: [['2026-01-01', { jahresmenge }]] })));
    return malo;
  }

  async function jahresmengeOf(id: string, at: string) {
    const query =
      'query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { veranschlagteJahresmenge { wert } } }';
    return (await app.hub.query(query, { id, at })).marktlokation?.veranschlagteJahresmenge?.wert;
  }

  test('a deep link outlasts the sign-in, and the search finds IDs, meters and addresses by keyboard', async () => {
    const page = await app.open('/?q=Sonnenweg 7, 00001 Musterstadt', { token: null });
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('alert')).toContain('unbekannt, abgelaufen oder widerrufen');
    await page.getByLabel('Token').fill(OPERATOR_TOKEN);
    await page.keyboard.press('Enter');
    const hits = page.getByRole('table').getByRole('link');
    await textsOf(hits).toEqual([
      '10000000025',
      HEAT_PUMP,
      '10000000041',
      ...[2, 3].map((n) => `DE00000000000DEMO000000000000000${n}`),
    ]);
    await expectAccessible(page);

    async function search(text: string) {
      await page.keyboard.press('Control+k');
      await page.keyboard.insertText(text);
      await page.keyboard.press('Enter');
    }
    await search('1dem0000000001');
    await textsOf(hits).toEqual([FLAT, 'DE00000000000DEMO0000000000000001']);
    await search('Sonnenweg 8');
    await page.getByText('Nichts gefunden').waitFor();
    await search('e0000000027');
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Netzlokation E0000000027');
  });

  test('the Zeitstrahl shows who said what, down to the segment, and follows both handles', async () => {
    const page = await app.open(`/lokation/${FLAT}?at=2026-08-01`);
    const jahresmenge = lane(page, 'Veranschlagte Jahresmenge');
    await textsOf(jahresmenge).toEqual(['2.400 kWh', '2.900 kWh', '2.600 kWh']);
    await textsOf(lane(page, 'Lieferant')).toEqual([LF_A, LF_B]);

    await jahresmenge.nth(1).click();
    const panel = page.getByRole('complementary');
    await textsOf(panel.locator('mark')).toEqual(["QTY+31:2900:KWH'"]);
    await textOf(panel).toMatch(/01\.03\.2026 → 01\.07\.2026.*DEMO0501.*55126.*12\.10\.2026 11:00:00/s);
    await expectAccessible(page);

    const stichtag = page.getByRole('slider', { name: 'Stichtag' });
    await stichtag.press('PageUp');
    await textOf(stichtag).toBe('01.07.2026');
    await textsOf(panel.locator('mark')).toEqual(["QTY+31:2600:KWH'"]);
    await stichtag.press('ArrowLeft');
    await textOf(stichtag).toBe('30.06.2026');
    await stichtag.dragTo(jahresmenge.first(), { targetPosition: { x: 1, y: 5 } });
    await eventually(() => page.url()).toContain('at=2026-01-01');

    const knownAt = page.getByRole('slider', { name: 'Wissensstand' });
    await knownAt.press('Home');
    await textsOf(jahresmenge).toEqual(['2.400 kWh']);
    await knownAt.press('ArrowRight');
    await textsOf(jahresmenge).toEqual(['2.400 kWh', '2.600 kWh']);

    await page.getByText('English').click();
    await page.reload();
    await textsOf(jahresmenge).toEqual(['2,400 kWh', '2,600 kWh']);
    await textOf(stichtag).toBe('2026-01-01');
  });

  test('the bundle is a diagram of links, with departures from the Codeliste marked', async () => {
    const page = await app.open(`/lokation/${HEAT_PUMP}?tab=buendel&at=2026-03-01`, { colorScheme: 'dark' });
    const nodes = page.getByRole('group', { name: 'Lokationsbündel' }).getByRole('link');
    await eventually(() => nodes.count()).toBe(9);
    await expectAccessible(page);
    await nodes.filter({ hasText: 'D0000000036' }).click();
    await textOf(page.getByRole('heading', { level: 1 })).toBe('Technische Ressource D0000000036');
    expect(page.url()).toContain('at=2026-03-01');

    const { malo, melo } = freshIds();
    const positionen = [
      { id: melo, objektcode: OBJEKT.meloVerbrauch },
      { id: malo, objektcode: OBJEKT.maloErzeugung2 },
    ];
    const strukturen = [{ code: STRUKTUR.standard, positionen }];
    await app.hub.edifact(
      edifact(buendelAnMsb({ ...toA, recipient: MSB, timeline: [['2026-01-01', { strukturen }]] })),
    );
    await page.goto(`${app.hub.url}/#/lokation/${melo}?tab=buendel`);
    await textsOf(nodes.filter({ hasText: 'Abweichung' }).locator('b')).toEqual([malo]);
  });

  test('a file shows its problems at their segments and its changes, and counts only once applied', async () => {
    const malo = await suppliedMalo(1000);
    const header = { ...toA, sent: '2026-02-10T09:00' };
    const buffer = edifact(
      bilanzierung({ ...header, nr: 'GOOD', id: malo, timeline: [['2026-02-01', { jahresmenge: 1500 }]] }),
      bilanzierung({ ...header, nr: 'BAD', id: '50074561188', timeline: [['2026-02-01', {}]] }),
      kundenDaten({ ...header, nr: 'EARLY', sender: LF_C, recipient: NB, id: malo, timeline: [['2026-02-01', {}]] }),
    );
    const page = await app.open('/upload');
    await page.getByLabel('UTILMD-Datei').setInputFiles({ name: 'a.edi', mimeType: 'text/plain', buffer });
    const receipt = (nr: string) => page.getByRole('article').filter({ hasText: nr });
    await textsOf(receipt('BAD').locator('mark')).toEqual(["LOC+Z16+50074561188'"]);
    await textsOf(receipt('GOOD').getByRole('cell')).toEqual(['Veranschlagte Jahresmenge', '1.000 kWh', '1.500 kWh']);
    await expectAccessible(page);
    expect(await jahresmengeOf(malo, '2026-02-01')).toBe('1000');

    await button(page, '2 Vorgänge übernehmen').click();
    await page.getByText('Übernommen: 1').waitFor();
    expect(await jahresmengeOf(malo, '2026-02-01')).toBe('1500');

    await page.getByRole('link', { name: 'Vorgänge' }).click();
    await page.getByRole('radiogroup', { name: 'Status' }).getByText('Zurückgestellt').click();
    await textsOf(page.getByRole('table').getByRole('button')).toEqual(['EARLY']);
    await page.getByRole('radiogroup', { name: 'Status' }).getByText('Abgelehnt').click();
    await button(page, 'BAD').click();
    await textsOf(page.getByRole('dialog').locator('mark')).toEqual(["LOC+Z16+50074561188'"]);
  });

  test('a table from Excel is previewed with its errors by row and column, and loaded once applied', async () => {
    const { malo } = freshIds();
    const rows = [
      'Bestand Süd;;',
      'MaLo-ID;Veranschlagte Jahresmenge;Bilanzkreiss',
      `${malo};3.500,5;x`,
      '5,12E+10;1;x',
    ];
    const buffer = Buffer.from(`${rows.join('\r\n')}\r\n`, 'latin1');
    const page = await app.open('/upload');
    await page.getByLabel('UTILMD-Datei').setInputFiles({ name: 'Bestand.txt', mimeType: 'text/plain', buffer });
    await button(page, 'Spalte auslassen').click();
    await page.getByText('Ab wann gilt die Datei?').waitFor();
    await page.getByLabel('Stichtag').fill('31.6.26');
    await page.getByLabel('Netzbetreiber').fill(NB);
    await page.getByText('Diesen Tag gibt es nicht.').waitFor();
    expect(await button(page, /übernehmen/).count()).toBe(0);
    await page.getByLabel('Stichtag').fill('1.7.26');
    await page.getByText('Wird übernommen: 1').waitFor();
    await textOf(page.getByRole('table')).toMatch(/4\s+MaLo-ID\s+Fehler: Excel hat den Wert verändert.*5,12E\+10/s);
    await expectAccessible(page);
    expect(await jahresmengeOf(malo, '2026-07-01')).toBeUndefined();

    await button(page, '1 Zeile übernehmen').click();
    await page.getByText('Übernommen: 1', { exact: true }).waitFor();
    expect(await jahresmengeOf(malo, '2026-07-01')).toBe('3500.5');
    expect(await jahresmengeOf(malo, '2026-06-30')).toBeUndefined();
  });

  test('a search is downloaded as CSV, with just its hits and under the rights of the reader', async () => {
    async function downloaded(query: string, token?: string) {
      const page = await app.open(`/?at=2026-08-01&q=${query}`, { token });
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        button(page, 'Als CSV herunterladen').click(),
      ]);
      expect(download.suggestedFilename()).toBe('stammdaten-2026-08-01.csv');
      const file = await readFile(await download.path(), 'utf8');
      expect(file).toMatch(/^\ufefflokationId;objekttyp;stichtag;/);
      const ids = parse(file, { delimiter: ';', bom: true, from: 2 }).map(([id]) => id);
      await textsOf(page.getByRole('table').getByRole('link')).toEqual(ids);
      // The whole portfolio has a badge of each type.
      if (!query) await expectAccessible(page);
      return ids;
    }
    const [seven, nine] = [freshIds().malo, freshIds().malo];
    for (const [lokationId, hausnummer] of [
      [seven, '7'],
      [nine, '9'],
    ]) {
      const marktlokation = {
        anschrift: { strasse: 'Am "Teich"; Süd', hausnummer, postleitzahl: '00002', ort: 'Musterdorf' },
      };
      await app.hub.push({
        vorgangsnummer: lokationId,
        sender: NB,
        lokationId,
        zeitscheiben: [{ from: '2026-01-01', marktlokation }],
      });
    }
    expect(await downloaded('Am "Teich"; Süd 9')).toEqual([nine]);
    const ofSupplier = await downloaded('Sonnenweg', await app.issuer.sign({ mp_id: LF_A, roles: ['LF'] }));
    expect(ofSupplier.filter((id) => id.length === 11)).toEqual([HEAT_PUMP]);
    expect(await downloaded('')).toEqual(expect.arrayContaining([FLAT, seven, nine]));
  });

  test('a change from the form is previewed, sent, and seen in the live feed', async () => {
    const malo = await suppliedMalo(1000);
    const page = await app.open(`/lokation/${malo}?at=2026-05-01`);
    await page.getByRole('link', { name: 'Ändern' }).click();
    await page.getByPlaceholder('Stammdatum hinzufügen').pressSequentially('Jahresm');
    await textOf(page.getByRole('option').and(page.locator('[data-combobox-selected]'))).toBe(
      'Veranschlagte Jahresmenge',
    );
    await page.keyboard.press('Enter');
    const wert = page.getByRole('textbox', { name: 'Wert' });
    expect([await wert.inputValue(), await page.getByLabel('Absender').inputValue()]).toEqual(['1.000', NB]);

    expect(await wert.evaluate((input) => input === document.activeElement)).toBe(true);

    await wert.fill('4.2');
    await wert.press('Enter');
    await page.getByText('Bitte eine Zahl wie 3.500,5.').waitFor();
    await wert.fill('4.200,5');
    await wert.press('Enter');
    await textsOf(page.getByRole('cell')).toEqual(['Veranschlagte Jahresmenge', '1.000 kWh', '4.200,5 kWh']);
    await expectAccessible(page);
    expect(await jahresmengeOf(malo, '2026-05-01')).toBe('1000');

    await button(page, 'Änderung senden').click();
    await page.getByRole('link', { name: 'Zum Zeitstrahl' }).click();
    await textsOf(lane(page, 'Veranschlagte Jahresmenge')).toEqual(['1.000 kWh', '4.200,5 kWh']);
    expect(await jahresmengeOf(malo, '2026-04-30T23:59:59+02:00')).toBe('1000');
    expect(await jahresmengeOf(malo, '2026-05-01')).toBe('4200.5');

    await page.getByRole('link', { name: 'Live-Feed' }).click();
    await textOf(page.getByRole('row').nth(1)).toMatch(
      new RegExp(`${malo}\\s+01.05.2026\\s+Veranschlagte Jahresmenge`),
    );
  });

  test('an open page follows what arrives, and markup in a message stays text', async () => {
    const malo = await suppliedMalo(1000);
    const page = await app.open(`/lokation/${malo}`);
    await lane(page, 'Lieferant').waitFor();
    const kunde = { nachname: '<img src=x onerror=alert(1)>', vorname: "<b>O'Neill</b>" };
    const header = { sender: LF_A, recipient: NB, sent: '2026-02-10T09:00' };
    await app.hub.edifact(edifact(kundenDaten({ ...header, id: malo, timeline: [['2026-01-01', { kunde }]] })));
    await textsOf(lane(page, 'Kunde des Lieferanten')).toEqual([`${kunde.vorname} ${kunde.nachname}`]);
    await lane(page, 'Kunde des Lieferanten').click();
    await textOf(page.locator('mark')).toContain(kunde.nachname);
    expect(await page.locator('main img, main b').count()).toBe(0);
  });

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

  test('a Stichtag moves the page only to a finished date, and one that is no date blocks the download', async () => {
    const page = await app.open('/?at=2026-03-01');
    const stichtag = page.getByLabel('Stichtag');
    await page.getByRole('link', { name: FLAT }).waitFor();
    await stichtag.clear();
    await stichtag.pressSequentially('31.11.2026');
    await stichtag.blur();
    expect(await requestsDuring(page, '/csv', () => button(page, 'Als CSV herunterladen').click())).toBe(0);
    await expectMarked(stichtag, '31.11.2026');
    await stichtag.clear();
    await stichtag.pressSequentially('1.11.20');
    expect(page.url()).toContain('at=2026-03-01');
    await stichtag.pressSequentially('26');
    await eventually(() => page.url()).toContain('at=2026-11-01');
    await stichtag.fill('2.11.26');
    await page.keyboard.press('Enter');
    await eventually(() => page.url()).toContain('at=2026-11-02');
    await eventually(() => stichtag.inputValue()).toBe('02.11.2026');

    await page.goto(`${app.hub.url}/#/lokation/${FLAT}?at=2026-03-01`);
    const knownAt = page.getByLabel('Wissensstand zu Beginn des Tages');
    await knownAt.fill('1.1.99');
    await page.keyboard.press('Enter');
    await expectMarked(knownAt, '01.01.2099');
    expect(page.url()).not.toContain('knownAt');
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
    await eventually(async () => (await suppliedMalo(1)) && result.innerText()).toContain('"stammdatenChanged"');
  });

  test("the operator erases a customer after a preview, and a party's console has no such tab", async () => {
    const { malo } = freshIds();
    const tenant = (from: string, nachname: string) => ({
      from,
      marktlokation: { kundeDesNetzbetreibers: { nachname } },
    });
    const anschrift = { from: '2026-01-01', marktlokation: { anschrift: { strasse: 'Bleibeweg' } } };
    const zeitscheiben = [
      { ...tenant('2026-01-01', 'Ausgezogen'), until: '2026-07-01' },
      tenant('2026-07-01', 'Eingezogen'),
      anschrift,
    ];
    await app.hub.push({ vorgangsnummer: malo, sender: NB, lokationId: malo, zeitscheiben });
    const page = await app.open(`/lokation/${malo}?at=2026-03-01`);
    await textsOf(lane(page, 'Kunde des Netzbetreibers')).toEqual(['Ausgezogen', 'Eingezogen']);

    await page.getByRole('tab', { name: 'Datenschutz' }).click();
    const until = page.getByLabel('Bis (ausschließlich)');
    await page.getByLabel('Von', { exact: true }).pressSequentially('01012026');
    // An open end takes the present tenant too, and its preview must not outlast an end that cannot be read.
    await button(page, 'Vorschau').click();
    await textOf(page.getByRole('table', { name: 'Wird gelöscht' })).toContain('Eingezogen');
    await until.pressSequentially('31.06.2026');
    await until.blur();
    expect(await requestsDuring(page, 'erasePersonalData', () => button(page, 'Vorschau').click())).toBe(0);
    await expectMarked(until, '31.06.2026');
    expect(await button(page, 'Unwiderruflich löschen').count()).toBe(0);
    await expectAccessible(page);

    await until.fill('1.7.26');
    await page.getByLabel('Aktenzeichen').fill('DS-17');
    expect([await page.getByLabel('Von', { exact: true }).inputValue(), await until.inputValue()]).toEqual([
      '01.01.2026',
      '01.07.2026',
    ]);
    expect(await requestsDuring(page, 'erasePersonalData', () => page.keyboard.press('Enter'))).toBe(1);
    await textOf(page.getByRole('table', { name: 'Wird gelöscht' })).toMatch(/^Kunde des Netzbetreibers\s+Ausgezogen$/);
    await textOf(page.getByRole('table', { name: 'Bleibt' })).toContain('Bleibeweg');
    await expectAccessible(page);
    await button(page, 'Unwiderruflich löschen').click();
    await textOf(page.getByRole('table', { name: 'Bisherige Löschungen' })).toContain('DS-17');
    await page.getByRole('tab', { name: 'Zeitstrahl' }).click();
    await eventually(() => page.getByRole('tabpanel').innerText()).toContain('Eingezogen');
    expect(await page.content()).not.toContain('Ausgezogen');

    const party = await app.open(`/lokation/${malo}?tab=datenschutz`, { token: await app.hub.token(NB, 'NB') });
    await textsOf(party.getByRole('tab', { selected: true })).toEqual(['Zeitstrahl']);
    expect(await party.getByRole('tab', { name: 'Datenschutz' }).count()).toBe(0);
  });

  test('a supplier raises an Anfrage, which shows as a Schiefstand and a Frist until the NB settles it', async () => {
    const malo = await suppliedMalo(3500);
    const supplier = await app.open(`/schiefstaende?id=${malo}`, { token: await app.hub.token(LF_A, 'LF') });
    await button(supplier, 'Anfrage stellen').click();
    await supplier.getByLabel('Ab', { exact: true }).fill('01.03.2026');
    await supplier.getByRole('textbox', { name: 'Stammdatum' }).fill('Veranschlagte');
    await supplier.getByRole('option').click();
    await supplier.getByRole('textbox', { name: /^Wert/ }).fill('4.200');
    await button(supplier, 'Anfrage senden').click();
    await textOf(supplier.getByRole('dialog', { name: 'Anfrage', exact: true })).toMatch(
      /Offen.*3\.500 kWh\s+4\.200 kWh/is,
    );
    expect(await button(supplier, 'Nicht ändern').count()).toBe(0);

    const page = await app.open(`/fristen?id=${malo}`, { token: await app.hub.token(NB, 'NB') });
    await textOf(page.getByRole('row').nth(1)).toMatch(/Noch 2 Werktage\s+Bearbeitungsstand.*55156/is);
    await expectAccessible(page);
    await page.getByRole('link', { name: 'Schiefstände' }).click();
    await page.getByRole('row').nth(1).waitFor();
    await page.getByRole('textbox', { name: 'ID der Lokation' }).fill(malo);
    await page.keyboard.press('Enter');
    const row = page.getByRole('row').filter({ hasText: 'Erwartet anderes' });
    await textOf(row).toMatch(/Jahresmenge\s+kritisch\s+ab 01.03.2026\s+3.500 kWh.*4.200 kWh/is);
    await expectAccessible(page);
    await button(page, 'Anfrage öffnen').click();
    await button(page, 'Erwartete Werte übernehmen').waitFor();
    await button(page, 'Erwartete Werte übernehmen').click();
    await textOf(page.getByRole('dialog')).toMatch(/Geändert.*A02 \(E_0595\)/is);
    await eventually(() => row.count()).toBe(0);
    expect(await jahresmengeOf(malo, '2026-03-01')).toBe('4200');
  });

  test('a clearing list is reconciled, and its Korrekturliste is downloaded', async () => {
    const [agreeing, differing, missing, foreign] = [1, 2, 3, 4].map(() => freshIds().malo) as [
      string,
      string,
      string,
      string,
    ];
    const toSupplier = { ...toA, recipient: '9900000000134' };
    const zaehlpunkt = zaehlpunktId(1);
    const supplied = [agreeing, differing, missing].map((id) =>
      bilanzierung({ ...toSupplier, id, timeline: [['2026-01-01', {}]] }),
    );
    await app.hub.edifact(edifact(...supplied, aktivierung({ ...toSupplier, id: zaehlpunkt, date: '2026-01-01' })));
    const entries = [{ id: agreeing }, { id: differing, jahresmenge: 3500, until: '2026-11-20' }, { id: foreign }];
    const list = { ...toSupplier, sent: '2026-12-10T09:00', nr: 'LISTE-11', monat: '2026-11', zaehlpunkt };
    await app.hub.edifact(
      lieferantenclearingliste(
        list,
        entries.map((entry) => clearingzeile({ from: '2026-01-01', ...entry })),
      ),
    );

    const page = await app.open('/abgleich');
    await page.getByRole('link', { name: 'LISTE-11' }).click();
    const row = (id: string) => textOf(page.getByRole('row').filter({ hasText: id }));
    await row(differing).toMatch(/Bilanzierungsende[^]*3\.500 kWh[^]*3\.000 kWh[^]*A07/);
    await row(missing).toMatch(/Fehlt[^]*A04/i);
    await row(foreign).toMatch(/Falscher Lieferant[^]*A05/i);
    await textOf(page.getByRole('list', { name: 'Summen' })).toMatch(/^1\s+Übereinstimmend/);
    await expectAccessible(page);

    await page.getByRole('switch').check();
    await row(missing).toContain('A03 E_0049');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Korrekturliste (55066)').click(),
    ]);
    expect((await text(await download.createReadStream())).match(/A\d\d:E_0049/g)).toEqual([
      'A07:E_0049',
      'A03:E_0049',
      'A04:E_0049',
    ]);
  });

  test('the outbox shows what cannot be sent, and once that is mended, a file to collect', async () => {
    const { sr } = freshIds();
    const push = (vorgangsnummer: string, steuerbareRessource: object) =>
      app.hub.push({
        vorgangsnummer,
        lokationId: sr,
        sender: SENDING_NB,
        zeitscheiben: [{ from: '2026-01-01', steuerbareRessource }],
      });
    await push('OUT1', { messstellenbetreiber: MSB });
    const page = await app.open('/outbox?show=unsent');
    await textOf(page.getByRole('row').filter({ hasText: sr })).toMatch(
      /55630[^]*Eine Muss-Angabe fehlt[^]*msbEigenschaft/,
    );
    await expectAccessible(page);

    await push('OUT2', { msbEigenschaft: { art: 'GRUNDZUSTAENDIG' } });
    await page.getByText('Wartend').click();
    const row = page.getByRole('row').filter({ hasText: `${SENDING_NB} → ${MSB}` });
    await row.getByRole('button').click();
    await textOf(page.getByRole('list', { name: 'EDIFACT' })).toContain(`LOC+Z19+${sr}'`);
    await expectAccessible(page);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Herunterladen').click()]);
    expect(download.suggestedFilename()).toMatch(new RegExp(`^UTILMD__${SENDING_NB}_${MSB}_\\d{8}_\\w{14}\\.txt$`));

    await button(page, 'Als abgeholt quittieren').click();
    await eventually(() => row.count()).toBe(0);
    await page.getByText('Abgeholt', { exact: true }).click();
    await row.waitFor();
  });

  test('a request shows its path, takes an answer, and is confirmed', async () => {
    const { malo, said } = site(VACANT);
    await pushAll(
      app.hub,
      said.map((one) => ({ ...one, sender: SENDING_NB })),
      { alreadyCommunicated: true },
    );
    const request = anmeldung({
      sender: LF_B,
      recipient: SENDING_NB,
      sent: '2026-03-02T10:00',
      id: malo,
      date: day(60),
    });
    await app.hub.edifact(edifact(request));
    const page = await app.open(`/vorgaenge?sender=${LF_B}&vorgangsnummer=${request.nr}`);
    await button(page, request.nr).click();
    await page.getByRole('link', { name: 'Entscheidungsbaum öffnen' }).click();

    const steps = page.getByRole('list', { name: 'Prüfweg' }).getByRole('listitem');
    await textsOf(steps).toEqual([
      ...['Ja', 'Ja', 'Nein', 'Ja'].map((answer) => expect.stringContaining(`${answer}, vom Hub`)),
      expect.stringContaining('Geht die MaLo erst noch in Betrieb?'),
    ]);
    await button(page, 'Nein').click();
    await textOf(steps.last()).toContain('Lässt sich ein Produktpaket erfüllen');
    await button(page, 'Nein').click();
    await button(page, 'Mit A05 beantworten').waitFor();
    await textOf(steps.last()).toContain('Kein Produktpaket lässt sich erfüllen.');
    await button(page, 'Anders beantworten: E_0622 · Schritt 60').click();
    await eventually(() => button(page, 'Mit A51 beantworten').isEnabled()).toBe(true);
    await page.getByLabel('Eingang beim Gateway').fill('gestern');
    await eventually(() => button(page, 'Mit A51 beantworten').isEnabled()).toBe(false);
    await button(page, 'Angaben übernehmen').click();
    await textOf(page.getByRole('alert')).toContain('is no Instant');
    await page.getByLabel('Eingang beim Gateway').fill('');
    await button(page, 'Angaben übernehmen').click();
    await eventually(() => button(page, 'Mit A51 beantworten').isEnabled()).toBe(true);
    await expectAccessible(page);
    await button(page, 'Mit A51 beantworten').click();

    await textOf(page.getByRole('region', { name: 'Gesendet' })).toContain(`55002 → ${LF_B}`);
    await page.reload();
    await textOf(steps.nth(5)).toContain('Ja, von Hand');
    expect(await button(page, /^Anders beantworten/).count()).toBe(0);
  });

  test('a hub that is down is said so, and afterwards the feed has missed nothing', async () => {
    const serve = (port: number) => startServer(app.hub.hub, { port, consoleDir: app.consoleDir });
    let server = await serve(0);
    onTestFinished(() => server.close());
    const page = await app.open('/feed', { url: server.url });
    await page.getByText('Verbunden').waitFor();

    await server.close();
    await page.getByText('Unterbrochen').waitFor();
    const malo = await suppliedMalo(1000);
    await page.getByRole('link', { name: 'Suche' }).click();
    await textOf(page.getByRole('alert')).toContain('Der Hub antwortet nicht.');

    server = await serve(Number(new URL(server.url).port));
    await button(page, 'Noch einmal versuchen').click();
    await page.getByRole('link', { name: FLAT }).waitFor();
    await page.getByRole('link', { name: 'Live-Feed' }).click();
    await textsOf(page.getByRole('table').getByRole('link')).toEqual([malo]);
  });
});
