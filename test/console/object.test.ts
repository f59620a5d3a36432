import { readFile } from 'node:fs/promises';
import { parse } from 'csv-parse/sync';
import type { Locator, Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import {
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
import { OPERATOR_TOKEN } from '../support/server.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectMarked,
  lane,
  requestsDuring,
  shot,
  SMALL_SCREEN,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { FLAT, HEAT_PUMP, suppliedMalo, toA } from './seeds.js';

/** More than a history reads with each slice, and than a page of hits holds. TEST_FLATS=1000 tries a whole block. */
const FLATS = Number(process.env.TEST_FLATS ?? 60);
const hitsOn = (page: Page) => page.getByRole('table', { name: 'Treffer' }).getByRole('link');
const heading = (page: Page) => page.getByRole('heading', { level: 1 });
const overflowOf = (page: Page) =>
  page.evaluate('document.documentElement.scrollWidth - document.documentElement.clientWidth');

async function expectApart(one: Locator, other: Locator) {
  const [a, b] = [(await one.boundingBox())!, (await other.boundingBox())!];
  expect(a.y + a.height <= b.y || b.y + b.height <= a.y || a.x + a.width <= b.x || b.x + b.width <= a.x).toBe(true);
}

describeInBrowser('looking things up', () => {
  const app = useConsole();
  const flats = Array.from({ length: FLATS }, () => freshIds());
  const { nelo } = flats[0]!;
  let nb: string;
  let pushes = 0;

  async function push(lokationId: string, zeitscheiben: object[], more = {}) {
    const receipt = await app.hub.push({
      vorgangsnummer: `PUSH-${++pushes}-X`,
      sender: NB,
      lokationId,
      zeitscheiben,
      ...more,
    });
    expect(receipt, JSON.stringify(receipt.problems)).toMatchObject({ status: 'APPLIED' });
    return receipt;
  }

  beforeAll(async () => {
    nb = await app.hub.token(NB, 'NB');
    const rows = flats.map(
      ({ malo, melo }, n) =>
        `${malo};${melo};1;STANDARD;Verbrauch;${n % 2 ? LF_B : LF_A};Turmallee;1;00003;Musterstadt;${nelo};Whg. ${n + 1};Mieter${n + 1}x`,
    );
    const head =
      'Marktlokation;Messlokation;Anschluss;Struktur;Energierichtung;Lieferant;Straße;Hausnr.;PLZ;Ort;Netzlokation;anschrift.zusatz;kundeDesNetzbetreibers.nachname';
    const request = { method: 'POST', headers: { authorization: `Bearer ${nb}` }, body: [head, ...rows].join('\n') };
    const answer = await fetch(`${app.hub.url}/csv?at=2026-01-01&readiness=false`, request);
    expect(await answer.json()).toMatchObject({ counts: { rows: FLATS, rejected: 0 } });
    const setPartner = 'mutation ($input: MarktpartnerInput!) { setMarktpartner(input: $input) { id } }';
    await app.hub.query(setPartner, { input: { id: LF_C, name: 'Musterstrom Nordwest GmbH', rolle: 'LF' } });
  });

  test('a deep link outlasts the sign-in, and the search finds IDs, meters and addresses by keyboard', async () => {
    const page = await app.open('/?q=Sonnenweg 7, 00001 Musterstadt', { token: null });
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('alert')).toContain('unbekannt, abgelaufen oder widerrufen');
    await page.getByLabel('Token').fill(OPERATOR_TOKEN);
    await page.keyboard.press('Enter');
    const hits = hitsOn(page);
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
    await textsOf(hits).toEqual(['DE00000000000DEMO0000000000000001', FLAT]);
    await search('Sonnenweg 8');
    await page.getByText('Nichts gefunden').waitFor();
    await search('1000000017');
    await textOf(page.getByRole('alert')).toContain('Eine MaLo-ID hat 11 Ziffern, diese hat 10');
    await search('e0000000027');
    await textOf(heading(page)).toBe('Netzlokation E0000000027');

    await page.keyboard.press('Control+k');
    await page.keyboard.insertText('Turmallee 1');
    const options = page.locator('[role=listbox][aria-busy=false]').getByRole('option');
    await textOf(options.nth(1)).toMatch(/Turmallee 1, 00003 Musterstadt · Whg\. 2 · Mieter2x/);
    await shot(page, 'box');
    await expectAccessible(page);
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await textOf(heading(page)).toBe(`Marktlokation ${flats[1]!.malo}`);
  });

  test('the Zeitstrahl shows who said what, down to the segment, and follows both handles', async () => {
    const page = await app.open(`/lokation/${FLAT}?at=2026-08-01`);
    const jahresmenge = lane(page, 'Jahresverbrauchsprognose');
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
    await textsOf(lane(page, 'Expected annual energy')).toEqual(['2,400 kWh', '2,600 kWh']);
    await textOf(stichtag).toBe('2026-01-01');
  });

  test('the bundle is a diagram of links, with departures from the Codeliste marked', async () => {
    const page = await app.open(`/lokation/${HEAT_PUMP}?tab=buendel&at=2026-03-01`, { colorScheme: 'dark' });
    const nodes = page.getByRole('group', { name: 'Lokationsbündel' }).getByRole('link');
    await eventually(() => nodes.count()).toBe(9);
    await expectAccessible(page);
    await nodes.filter({ hasText: 'D0000000036' }).click();
    await textOf(heading(page)).toBe('Technische Ressource D0000000036');
    await textOf(nodes.filter({ hasText: 'D0000000036' })).toMatch(/^(Wärmepumpe|PV-Anlage)/);
    await shot(page, 'diagram');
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
      const page = await app.open(`/suche?at=2026-08-01&${query}`, { token });
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        button(page, 'Als CSV herunterladen').click(),
      ]);
      expect(download.suggestedFilename()).toBe('stammdaten-2026-08-01.csv');
      const file = await readFile(await download.path(), 'utf8');
      expect(file).toMatch(/^\ufefflokationId;objekttyp;stichtag;/);
      const ids = parse(file, { delimiter: ';', bom: true, from: 2 }).map(([id]) => id);
      await eventually(async () => (await hitsOn(page).allInnerTexts()).sort()).toEqual(ids);
      await textOf(page.getByRole('main')).toContain(`${ids.length} Treffer`);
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
    expect(await downloaded('q=Am "Teich"; Süd 9')).toEqual([nine]);
    const ofSupplier = await downloaded('q=Sonnenweg', await app.issuer.sign({ mp_id: LF_A, roles: ['LF'] }));
    expect(ofSupplier.filter((id) => id.length === 11)).toEqual([HEAT_PUMP]);
    expect(await downloaded('postleitzahl=00002&isEmpty=lieferant,bilanzkreis')).toEqual([seven, nine]);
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
    const page = await app.open(`/suche?at=2026-03-01&q=${FLAT.slice(0, 10)}`);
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
    // A name that arrives after the preview is not erased unseen.
    await push(malo, [{ ...tenant('2026-05-01', 'Zwischenmieter'), until: '2026-07-01' }]);
    await button(page, 'Unwiderruflich löschen').click();
    await textOf(page.getByRole('alert')).toContain('inzwischen andere');
    await textOf(page.getByRole('table', { name: 'Wird gelöscht' })).toContain('Zwischenmieter');
    await button(page, 'Unwiderruflich löschen').click();
    await textOf(page.getByRole('table', { name: 'Bisherige Löschungen' })).toContain('DS-17');
    await page.getByRole('tab', { name: 'Zeitstrahl' }).click();
    await eventually(() => page.getByRole('tabpanel').innerText()).toContain('Eingezogen');
    expect(await page.content()).not.toContain('Ausgezogen');

    const party = await app.open(`/lokation/${malo}?tab=datenschutz`, { token: await app.hub.token(NB, 'NB') });
    await textsOf(party.getByRole('tab', { selected: true })).toEqual(['Zeitstrahl']);
    expect(await party.getByRole('tab', { name: 'Datenschutz' }).count()).toBe(0);
  });

  test('an erasure is not called done while the MeLo has the name, and an ID with only Vorgänge is erased too', async () => {
    const { malo, melo } = flats[5]!;
    await push(melo, [{ from: '2026-01-01', messlokation: { messstellenbetreiber: MSB } }]);
    await push(
      melo,
      [{ from: '2026-02-01', messlokation: { kundeDesMessstellenbetreibers: { nachname: 'Mieter6x' } } }],
      { sender: MSB },
    );
    const page = await app.open(`/lokation/${malo}?tab=datenschutz&stammdaten=kundeDesNetzbetreibers`, SMALL_SCREEN);
    async function erase(name: string) {
      await button(page, 'Vorschau').click();
      await textOf(page.getByRole('table', { name: 'Wird gelöscht' })).toContain(name);
      await button(page, 'Unwiderruflich löschen').click();
      await page.getByRole('table', { name: 'Bisherige Löschungen' }).waitFor();
    }
    await page.getByLabel('Von', { exact: true }).fill('1.1.2026');
    await erase('Mieter6x');
    await textOf(page.getByRole('alert', { name: 'Der Name steht noch' })).toContain(melo);
    expect(await page.getByRole('main').innerText()).not.toContain('Gelöscht');
    await shot(page, 'erasure');
    await page.getByRole('link', { name: `Weiter bei ${melo}` }).click();
    await textOf(heading(page)).toContain(melo);
    await erase('Mieter6x');
    await page.getByText('Gelöscht, und unten vermerkt').waitFor();

    const mistyped = `${malo.slice(0, 10)}${(Number(malo[10]) + 1) % 10}`;
    const header = { sender: LF_A, recipient: NB, sent: '2026-02-10T09:00' };
    const kunde = { nachname: 'Irrläufer', vorname: 'Ida' };
    await app.hub.edifact(edifact(kundenDaten({ ...header, id: mistyped, timeline: [['2026-01-01', { kunde }]] })));
    await page.getByRole('combobox', { name: 'Suche' }).fill(mistyped);
    await page.keyboard.press('Enter');
    await textOf(heading(page)).toBe(mistyped);
    await page.getByRole('tab', { name: 'Datenschutz' }).click();
    await page.getByLabel('Von', { exact: true }).fill('1.1.2026');
    await erase('Irrläufer');
  });

  test('an NB filters the hits, learns how many there are, and is told of a filter that cannot match', async () => {
    const page = await app.open('/suche?q=Turmallee', { token: nb, ...SMALL_SCREEN });
    const main = page.getByRole('main');
    const filter = (label: string) =>
      page.getByRole('group', { name: 'Filter' }).getByLabel(label, { exact: true }).first();
    await textOf(page.getByRole('row', { name: flats[2]!.malo })).toMatch(/Whg\. 3\s+Mieter3x/);
    await shot(page, 'search');
    await filter('Energierichtung').selectOption('VERBRAUCH');
    await textOf(main).toContain(`${FLATS.toLocaleString('de')} Treffer`);
    await filter('Lieferant').fill(LF_B.slice(1));
    await page.keyboard.press('Enter');
    await textOf(page.getByRole('alert')).toContain('13 Ziffern');
    expect(await hitsOn(page).count()).toBe(0);
    await shot(page, 'search-fault');
    await filter('Lieferant').fill(LF_B);
    await textOf(main).toContain(`${FLATS / 2} Treffer`);
    await expectAccessible(page);
    await button(page, 'Alle Treffer ändern').click();
    await textOf(heading(page)).toBe('Alle Treffer ändern');
    await textOf(main).toMatch(new RegExp(`\\b${FLATS / 2}\\b`));
    await eventually(() => page.url()).toContain(
      `#/mass-change?q=Turmallee&energierichtung=VERBRAUCH&lieferant=${LF_B}`,
    );

    for (const [query, fault] of [
      ['postleitzahl=0003', '5 Ziffern'],
      ['bilanzkreis=11XDEMO-A------0', 'Prüfzeichen'],
      [`lieferant=${LF_A}&isEmpty=lieferant`, 'nicht leer sein'],
      ['energierichtung=VERBRAUCH&isEmpty=zaehler', 'Keine Art von Lokation'],
    ]) {
      await page.goto(`${app.hub.url}/#/suche?${query}`);
      await textOf(page.getByRole('alert')).toContain(fault);
    }
    await page.goto(`${app.hub.url}/#/?at=2026-04-01&q=${LF_C}`);
    await button(page, 'Als Lieferant suchen').click();
    await textOf(hitsOn(page).first()).toBe('10000000041');
  });

  test('a supplier sees only its own flats of a block, and no all-clear for what it may not read', async () => {
    const page = await app.open('/suche?isEmpty=prognosedetailUenb', {
      token: await app.hub.token(LF_B, 'LF'),
      ...SMALL_SCREEN,
    });
    await textOf(page.getByRole('alert')).toContain('„Prognosedetail für den ÜNB“ nicht lesen');
    await page.goto(`${app.hub.url}/#/lokation/${flats[1]!.malo}?tab=buendel`);
    await page.getByLabel('Im Bündel finden').fill('whg');
    const members = page.getByRole('table', { name: 'Lokationen des Bündels' }).getByRole('link');
    await textsOf(members).toEqual(flats.filter((_, n) => n % 2 && n < 40).map(({ malo }) => malo));
  });

  test('a block of flats is drawn in groups, is searched and paged, and follows a change of a neighbour', async () => {
    const { malo } = flats[0]!;
    const page = await app.open(`/lokation/${nelo}?tab=stammdaten`, { token: nb, ...SMALL_SCREEN });
    await page
      .getByRole('link', { name: `Alle ${FLATS.toLocaleString('de')} im Lokationsbündel` })
      .first()
      .waitFor();
    await page.goto(`${app.hub.url}/#/lokation/${malo}`);
    await lane(page, 'Lieferant').waitFor();
    await page.getByRole('tab', { name: 'Lokationsbündel' }).click();
    const diagram = page.getByRole('group', { name: 'Lokationsbündel' });
    await textsOf(diagram.locator('button b')).toEqual(
      expect.arrayContaining([`${FLATS - 1} × Marktlokation`, `${FLATS - 1} × Messlokation`]),
    );
    expect(await diagram.getByRole('link').count()).toBe(3);
    await shot(page, 'block');
    await diagram.getByRole('button', { name: 'Marktlokation' }).click();
    const members = page.getByRole('table', { name: 'Lokationen des Bündels' });
    await button(page, 'Nächste Seite').click();
    await textOf(members.getByRole('link').first()).toBe(flats[21]!.malo);
    await expectAccessible(page);
    await page.getByLabel('Im Bündel finden').fill('whg 7');
    await textsOf(members.getByRole('link')).toEqual([flats[6]!.malo]);
    await push(flats[6]!.malo, [
      { from: '2026-01-01', marktlokation: { kundeDesNetzbetreibers: { nachname: 'Nachbarin' } } },
    ]);
    await textOf(members).toContain('Nachbarin');
    await shot(page, 'block-list');
  });

  test('links and tabs keep a past Wissensstand, old values never stand under a new one, and "Heute" moves on', async () => {
    const { malo, melo } = flats[9]!;
    const level = (spannungsebene: string) => [{ from: '2026-01-01', marktlokation: { spannungsebene } }];
    const { recordedAt, vorgangsnummer: first } = await push(malo, level('NIEDERSPANNUNG'));
    const { vorgangsnummer: second } = await push(malo, level('MITTELSPANNUNG'), { reason: 'Trafo getauscht' });
    const times = new URLSearchParams({ at: '2026-03-01', knownAt: recordedAt });
    // A window of its own, as its clock is changed.
    const page = await app.open(`/lokation/${melo}?${times}&tab=stammdaten`, { timezoneId: 'Asia/Tokyo' });
    await page.getByRole('complementary').getByRole('link', { name: malo }).click();
    await textsOf(lane(page, 'Spannungsebene')).toEqual(['Niederspannung']);
    expect(page.url()).toContain(String(times));
    await page.getByRole('tab', { name: 'Vorgänge' }).click();
    await textOf(page.getByRole('table')).toContain(first);
    expect(await page.getByRole('table').innerText()).not.toContain(second);
    await shot(page, 'vorgaenge');
    await page.getByRole('tab', { name: 'Zeitstrahl' }).click();

    let release = () => {};
    const slow = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/graphql', (route) => slow.then(() => route.continue()));
    await page.getByRole('slider', { name: 'Wissensstand' }).press('ArrowRight');
    await page.getByRole('status', { name: 'Wird geladen' }).waitFor();
    expect(await page.getByRole('main').innerText()).not.toContain('Niederspannung');
    release();
    await lane(page, 'Spannungsebene').filter({ hasText: 'Mittelspannung' }).click();
    const panel = page.getByRole('complementary');
    await textOf(panel).toContain('Trafo getauscht');
    expect(await panel.getByRole('link', { name: 'Die ganze Änderung' }).getAttribute('href')).toMatch(
      /^#\/change-sets\/./,
    );
    await shot(page, 'provenance');

    await page.clock.install({ time: '2026-06-30T23:00+02:00' });
    await page.goto(`${app.hub.url}/#/lokation/${FLAT}?tab=stammdaten`);
    await textOf(page.getByRole('table')).toContain(LF_A);
    await page.clock.fastForward('02:00:00');
    await textOf(page.getByRole('table')).toContain(LF_B);
    expect(await page.getByLabel('Stichtag', { exact: true }).inputValue()).toBe('01.07.2026');
  });

  test('on a small screen eight supplier periods are readable, no panel covers anything, and a phone does not scroll sideways', async () => {
    const { malo } = freshIds();
    const periods = Array.from({ length: 8 }, (_, n) => ({
      from: `2026-0${n + 1}-01`,
      marktlokation: { lieferant: [LF_C, LF_A][n % 2] },
    }));
    await push(
      malo,
      periods.map((period, n) => ({ ...period, until: periods[n + 1]?.from })),
    );
    const page = await app.open(`/lokation/${malo}`, { token: nb, ...SMALL_SCREEN });
    const suppliers = lane(page, 'Lieferant');
    await textsOf(suppliers).toEqual(Array(4).fill(['Musterstrom Nordwest GmbH', LF_A]).flat());
    const cut = () =>
      suppliers.locator('span').evaluateAll((all) => all.filter((span) => span.scrollWidth > span.clientWidth).length);
    await eventually(cut).toBe(0);
    await suppliers.nth(2).click();
    await page.getByRole('complementary').getByText('Absender').first().waitFor();
    await expectApart(page.getByRole('complementary'), page.getByRole('group', { name: 'Lieferant', exact: true }));
    await shot(page, 'eight');
    await page.goto(`${app.hub.url}/#/lokation/${HEAT_PUMP}?tab=stammdaten&at=2026-04-01`);
    await page.getByText('Verbunden mit').waitFor();
    await expectApart(page.getByRole('complementary'), page.getByRole('table'));
    await shot(page, 'stammdaten');

    await page.setViewportSize({ width: 360, height: 740 });
    const melo = 'DE00000000000DEMO0000000000000002';
    await page.goto(`${app.hub.url}/#/lokation/${melo}?tab=stammdaten&at=2026-04-01`);
    const meter = page
      .getByRole('definition')
      .filter({ hasText: /^1DEM0000000002$/ })
      .last();
    await meter.scrollIntoViewIfNeeded();
    await shot(page, 'phone-meter');
    expect((await meter.boundingBox())!.width).toBeGreaterThan(110);
    expect(await overflowOf(page)).toBe(0);
    for (const [path, text] of [
      [`/lokation/${malo}?feld=lieferant&at=2030-01-01`, 'Absender'],
      [`/lokation/${flats[0]!.melo}?tab=buendel`, 'Mieter2x'],
      ['/suche?q=Sonnenweg&at=2026-04-01', melo],
    ]) {
      await page.goto(`${app.hub.url}/#${path}`);
      await page.getByText(text!).first().waitFor();
      await shot(page, `phone-${text}`);
      await eventually(() => overflowOf(page)).toBe(0);
    }
    expect((await hitsOn(page).first().boundingBox())!.y).toBeLessThan(740);
    await button(page, 'Filter').click();
    await page.getByLabel('PLZ').fill('00001');
    await shot(page, 'phone-filter');
    await page.setViewportSize(SMALL_SCREEN.viewport);
  });
});
