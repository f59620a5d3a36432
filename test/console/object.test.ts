import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import {
  buendelAnMsb,
  edifact,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  MSB,
  NB,
  OBJEKT,
  STRUKTUR,
} from '../support/messages/index.js';
import { OPERATOR_TOKEN } from '../support/server.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectMarked,
  lane,
  requestsDuring,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { FLAT, HEAT_PUMP, suppliedMalo, toA } from './seeds.js';

describeInBrowser('looking things up', () => {
  const app = useConsole();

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

  test('an open page follows what arrives, and markup in a message stays text', async () => {
    const malo = await suppliedMalo(app.hub, 1000);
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
});
