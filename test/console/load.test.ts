import { readFile } from 'node:fs/promises';
import { writeXlsx } from 'hucre/xlsx';
import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { day, pushAll } from '../distribution/client.js';
import { household } from '../distribution/stammdaten.js';
import {
  ADDRESS,
  bilanzierung,
  BILANZIERUNGSGEBIET,
  BK_A,
  BK_B,
  edifact,
  freshIds,
  kundenDaten,
  LF_A,
  LF_B,
  LF_C,
  localTime,
  NB,
  REGELZONE,
  UENB,
} from '../support/messages/index.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  expectMarked,
  SENDING_NB,
  shot,
  SMALL_SCREEN,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { press, tabTo } from './keyboard.js';
import { jahresmengeOf, suppliedMalo, toA } from './seeds.js';

const field = (page: Page, label: string | RegExp) =>
  page.getByLabel(label, { exact: true }).and(page.locator('input, select'));

async function drop(page: Page, name: string, content: Buffer | string[]) {
  const buffer = Array.isArray(content) ? Buffer.from(`${content.join('\r\n')}\r\n`, 'latin1') : content;
  await page.getByLabel('UTILMD-Datei').setInputFiles({ name, mimeType: 'text/plain', buffer });
  await page.getByText(name, { exact: true }).waitFor();
}

/** Types into a list of choices, and takes the first that it offers. */
async function choose(select: Locator, text: string) {
  await select.fill('');
  await select.pressSequentially(text);
  await textOf(select.page().locator('[data-combobox-selected]:visible')).toMatch(new RegExp(`^${text}`, 'i'));
  await select.press('Enter');
}

async function apply(page: Page, label: string) {
  await button(page, 'Vorschau').click();
  await button(page, label).click();
  await page.getByRole('link', { name: 'Im Änderungsverlauf ansehen' }).waitFor();
}

async function downloaded(within: Page | Locator, label: string) {
  const target = button(within, label);
  const [download] = await Promise.all([target.page().waitForEvent('download'), target.click()]);
  return readFile(await download.path());
}

describeInBrowser('loading and changing in bulk', () => {
  const app = useConsole();
  const maloAt = async (id: string, fields: string, at = '2026-07-01') =>
    (await app.hub.query(`{ marktlokation(id: "${id}", at: "${at}") { ${fields} } }`)).marktlokation;
  const streetOf = async (id: string, at?: string) => (await maloAt(id, 'anschrift { strasse }', at)).anschrift.strasse;
  const change = (id: string, from: string, values: object) =>
    pushAll(app.hub, [{ sender: NB, id, field: 'marktlokation', from, values }]);

  test('a file shows its problems and changes, counts only once applied, and is journalled even if all broken', async () => {
    const malo = await suppliedMalo(app.hub, 1000);
    const header = { ...toA, sent: '2026-02-10T09:00' };
    const broken = (nr: string) => bilanzierung({ ...header, nr, id: '50074561188', timeline: [['2026-02-01', {}]] });
    const page = await app.open('/upload');
    await drop(
      page,
      'a.edi',
      edifact(
        bilanzierung({ ...header, nr: 'GOOD', id: malo, timeline: [['2026-02-01', { jahresmenge: 1500 }]] }),
        broken('BAD'),
        kundenDaten({ ...header, nr: 'EARLY', sender: LF_C, recipient: NB, id: malo, timeline: [['2026-02-01', {}]] }),
      ),
    );
    const receipt = (nr: string) => page.getByRole('article').filter({ hasText: nr });
    await textsOf(receipt('BAD').locator('mark')).toEqual(["LOC+Z16+50074561188'"]);
    await textOf(receipt('GOOD').getByRole('table')).toMatch(/1\.000 kWh\s+1\.500 kWh/);
    await page.getByText('Es geht keine Stammdatenänderung an Marktpartner. Antworten an den Absender').waitFor();
    await shot(page, 'edifact');
    await expectAccessible(page);
    expect(await jahresmengeOf(app.hub, malo, '2026-02-01')).toBe('1000');
    await app.hub.edifact(
      edifact(
        bilanzierung({
          ...header,
          sent: '2026-02-09T09:00',
          id: malo,
          timeline: [['2026-02-01', { jahresmenge: 1200 }]],
        }),
      ),
    );
    await button(page, '2 Vorgänge übernehmen').click();
    await page.getByText('Die Folgen sind inzwischen andere').waitFor();
    await textOf(receipt('GOOD').getByRole('table')).toMatch(/1\.200 kWh\s+1\.500 kWh/);
    await button(page, '2 Vorgänge übernehmen').click();
    await page.getByText('Übernommen: 1', { exact: true }).waitFor();
    expect(await jahresmengeOf(app.hub, malo, '2026-02-01')).toBe('1500');

    const home = household('2026-01-01');
    await pushAll(app.hub, home.said, { alreadyCommunicated: true });
    const moved = bilanzierung({
      ...header,
      sent: localTime(),
      id: home.malo,
      timeline: [[day(10), { bilanzkreis: BK_B }]],
    });
    await drop(page, 'bilanzkreis.edi', edifact(moved));
    await textOf(page.getByRole('group', { name: 'Wer informiert wird' })).toMatch(
      new RegExp(`${UENB}\\s+Nicht vom Hub`, 'i'),
    );
    await shot(page, 'edifact-told');

    await drop(page, 'kaputt.txt', edifact(broken('WORSE')));
    await field(page, 'Grund').fill('Zur Klärung');
    await button(page, 'Im Journal vermerken').click();
    await page.getByRole('link', { name: 'Im Änderungsverlauf ansehen' }).click();
    await textOf(page.getByRole('main')).toMatch(/kaputt\.txt.*Betreiber.*Zur Klärung.*Abgelehnt: 1.*WORSE/s);
    expect(await button(page, /zurücknehmen/i).count()).toBe(0);

    await page.getByRole('link', { name: 'Alle Änderungen' }).click();
    await page.getByRole('link', { name: 'kaputt.txt' }).waitFor();
    await shot(page, 'history');
    await field(page, 'Wer').selectOption('Betreiber');
    await field(page, 'Absender').fill(LF_C);
    await field(page, 'Dateiname oder Bezeichnung').fill('a.edi');
    await textsOf(page.getByRole('table').getByRole('link')).toEqual(['a.edi']);
    await page.keyboard.press('Escape');
    await page.getByRole('link', { name: 'a.edi' }).click();
    await page.getByRole('radiogroup', { name: 'Status' }).getByText('Zurückgestellt').click();
    await textsOf(page.getByRole('table').getByRole('button')).toEqual(['EARLY', 'Zurücknehmen …']);
    await page.getByRole('radiogroup', { name: 'Status' }).getByText('Abgelehnt').click();
    await button(page, 'BAD').click();
    await page.getByRole('dialog').locator('[data-code=INVALID_ID]').waitFor();
  });

  test('an NB maps a foreign table, sees its problems in groups, loads what it previewed and mends a gap', async () => {
    const nb = await app.hub.token(SENDING_NB, 'NB');
    const [a, b, next] = [freshIds().malo, freshIds().malo, freshIds().malo];
    const header = 'OBJ;PARTEI;EBENE;Menge;Notiz;gültig ab;gültig bis';
    const row = (id: string, level = 'NS') => `${id};${LF_A};${level};3.500,5;x;01.01.2026;31.12.2098`;
    const wrong = Array.from({ length: 250 }, () => row(freshIds().malo).replace('01.01.2026', '31.02.2026'));
    const page = await app.open('/upload', { token: nb, ...SMALL_SCREEN });
    await drop(page, 'export.txt', ['Bestand Süd', header, row(a), row(b, '07'), ...wrong]);

    const columns = page.getByRole('table', { name: 'Spalten' });
    await eventually(() => field(page, 'Spalte OBJ').inputValue()).toBe('MaLo-ID');
    await textOf(columns.getByRole('row').nth(1)).toMatch(new RegExp(`${a}.*Vermutet`, 's'));
    await choose(field(page, 'Spalte PARTEI'), 'lieferant');
    await choose(field(page, 'Spalte Menge'), 'jahresverbrauch');
    await choose(field(page, 'Spalte EBENE'), 'spannungsebene');
    await textOf(field(page, 'EBENE: NS bedeutet').locator(':checked')).toBe('Niederspannung');
    await shot(page, 'map-small');
    await field(page, 'EBENE: 07 bedeutet').selectOption('MITTELSPANNUNG');
    await choose(field(page, 'Festen Wert hinzufügen'), 'regelzone');
    await field(page, 'Regelzone').fill(REGELZONE);
    await button(page, 'Vorschau').click();
    await page.getByText('Bitte wählen Sie eines von beiden.').waitFor();
    await page.keyboard.press('Space');
    await shot(page, 'map-small-2');
    await button(page, 'Vorschau').click();

    const problems = page.getByRole('table', { name: 'Probleme' });
    await textOf(problems).toMatch(/5\s+und 249 weitere\s+gültig ab\s+Fehler/);
    expect(await problems.locator('[data-code=INVALID_DATE]').count()).toBe(1);
    await eventually(async () => (await problems.boundingBox())!.y).toBeLessThan(500);
    await shot(page, 'preview-small');
    await expectAccessible(page);
    await field(page, 'EBENE: 07 bedeutet').selectOption('HOCHSPANNUNG');
    await button(page, '2 Zeilen übernehmen').waitFor({ state: 'detached' });
    await button(page, 'Vorschau').click();
    await field(page, 'Grund').fill('Erstbefüllung');
    const mapping = await downloaded(page, 'Zuordnung speichern');
    expect(await maloAt(a, 'lokationId')).toBeNull();
    await button(page, '2 Zeilen übernehmen').dblclick();
    await page.getByText('Übernommen: 2', { exact: true }).waitFor();
    const fields = 'spannungsebene regelzone lieferant { id } veranschlagteJahresmenge { wert }';
    expect(await maloAt(b, fields, '2098-12-31')).toEqual({
      spannungsebene: 'HOCHSPANNUNG',
      regelzone: REGELZONE,
      lieferant: { id: LF_A },
      veranschlagteJahresmenge: { wert: '3500.5' },
    });
    await shot(page, 'result-small');

    const gap = page
      .getByRole('table', { name: 'Lücken', exact: true })
      .getByRole('row', { name: /^Bilanzierungsgebiet / });
    await button(gap, '2 anzeigen').click();
    await page.getByRole('link', { name: `${b} ändern` }).waitFor();
    await gap.getByRole('link', { name: 'Ein Wert für alle' }).click();
    await page.getByRole('textbox', { name: 'Bilanzierungsgebiet' }).fill(BILANZIERUNGSGEBIET);
    await shot(page, 'gap-small');
    await button(page, 'Vorschau').click();
    await field(page, /^Grund/).fill('Aus dem Altsystem');
    await button(page, '2 Lokationen ändern').click();
    await page.getByRole('link', { name: 'Im Änderungsverlauf ansehen' }).waitFor();
    expect(await maloAt(a, 'bilanzierungsgebiet', '2026-01-01')).toEqual({ bilanzierungsgebiet: BILANZIERUNGSGEBIET });
    await page.getByRole('link', { name: 'Zurück zur Sendebereitschaft' }).click();
    await page.getByRole('table', { name: 'Lücken', exact: true }).waitFor();
    expect(await gap.count()).toBe(0);
    await shot(page, 'readiness-small');
    await expectAccessible(page);

    const gaps = page.getByRole('table', { name: 'Lücken', exact: true });
    const table = await downloaded(gaps.getByRole('row', { name: /^Bilanzkreis / }), 'Als Tabelle');
    const [head, ...rows] = table.toString().slice(1).trim().split('\r\n');
    // Each MaLo has a row for its supply, and one for the time after it.
    expect(rows.map((line) => line.split(';')[0])).toEqual([a, a, b, b].sort());
    await gaps.getByRole('link', { name: 'Tabelle einlesen' }).click();
    await drop(page, 'luecke.csv', [
      head!,
      ...rows.map((line) => (line.startsWith(a) && line.includes(LF_A) ? line + BK_A : line)),
    ]);
    await apply(page, '1 Zeile übernehmen');
    expect(await maloAt(a, 'bilanzkreis', '2026-01-01')).toEqual({ bilanzkreis: BK_A });
    await textOf(gaps.getByRole('row', { name: /^Bilanzkreis / })).toMatch(/1 anzeigen.*Wert nachtragen/s);

    await page.getByRole('link', { name: 'Sendebereitschaft' }).click();
    await field(page, 'Für Nachrichten ab').fill('01.07.2026');
    const later = page.getByRole('table', { name: /^Weitere Lücken ab 01.10.2026, mit Formatversion S2.2/ });
    await later
      .getByRole('row', { name: /^Technische Einrichtungen/ })
      .getByRole('link')
      .click();
    await page.getByRole('combobox', { name: 'Vorhanden' }).selectOption('false');
    await button(page, 'Vorschau').click();
    await button(page, '2 Lokationen ändern').waitFor();

    await page.getByRole('link', { name: 'Datei einlesen' }).click();
    await drop(page, 'februar.csv', [header, row(next, '07')]);
    await page.getByText('Es gilt Ihre letzte Zuordnung').waitFor();
    expect(await field(page, 'EBENE: 07 bedeutet').inputValue()).toBe('HOCHSPANNUNG');
    await button(page, 'Mit dem Vorschlag des Hubs neu beginnen').click();
    await eventually(() => field(page, 'Spalte Menge').inputValue()).not.toBe('Jahresverbrauchsprognose');
    await field(page, 'Zuordnungsdatei').setInputFiles({ name: 'export.ini', mimeType: 'text/plain', buffer: mapping });
    await eventually(() => field(page, 'Regelzone').inputValue()).toBe(REGELZONE);
    await apply(page, '1 Zeile übernehmen');
    expect(await maloAt(next, 'spannungsebene')).toEqual({ spannungsebene: 'HOCHSPANNUNG' });
  });

  test('the right table mends a wrong one, also as a sheet of a workbook, and BO4E loads too', async () => {
    const [malo, other] = [freshIds().malo, freshIds().malo];
    const rowsWith = (menge: number) => [
      ['MaLo-ID', 'Netzbetreiber', 'Jahresverbrauchsprognose'],
      [malo, NB, String(menge)],
    ];
    const page = await app.open('/upload');
    expect((await downloaded(page, 'Leere Vorlage')).toString('latin1', 0, 2)).toBe('PK');
    await shot(page, 'upload');
    async function load(menge: number) {
      await drop(
        page,
        `${menge}.csv`,
        rowsWith(menge).map((cells) => cells.join(';')),
      );
      await field(page, /^Stichtag/).fill('1.7.26');
    }
    await load(1000);
    await field(page, /^Stichtag/).fill('');
    await button(page, 'Vorschau').click();
    await expectMarked(field(page, /^Stichtag/), '');
    await field(page, /^Stichtag/).fill('1.7.26');
    await shot(page, 'map');
    await apply(page, '1 Zeile übernehmen');
    await load(9999);
    await button(page, 'Vorschau').click();
    await textOf(page.getByRole('article')).toMatch(/Zeile 2.*ab 01\.07\.2026\s+1\.000 kWh\s+9\.999 kWh/s);
    await textOf(page.getByRole('group', { name: 'Wer informiert wird' })).toContain('Niemand');
    await change(malo, '2026-07-01', { veranschlagteJahresmenge: { wert: '1200', einheit: 'KWH' } });
    await button(page, '1 Zeile übernehmen').click();
    await page.getByText('Die Folgen sind inzwischen andere').waitFor();
    await textOf(page.getByRole('article')).toMatch(/1\.200 kWh\s+9\.999 kWh/);
    expect(await jahresmengeOf(app.hub, malo, '2026-07-01')).toBe('1200');
    await change(malo, '2026-07-01', { veranschlagteJahresmenge: { wert: '1000', einheit: 'KWH' } });
    await button(page, 'Vorschau').click();
    await shot(page, 'table-preview');
    await button(page, '1 Zeile übernehmen').click();
    await page.getByText('Übernommen: 1', { exact: true }).waitFor();
    await load(1000);
    await apply(page, '1 Zeile übernehmen');
    expect(await jahresmengeOf(app.hub, malo, '2026-07-01')).toBe('1000');

    await change(malo, '2026-07-01', { veranschlagteJahresmenge: { wert: '7', einheit: 'KWH' } });
    const sheets = [
      { name: 'Notizen', rows: [['a', 'b']] },
      { name: 'Bestand', rows: rowsWith(1000) },
    ];
    await drop(page, 'mappe.xlsx', Buffer.from(await writeXlsx({ sheets })));
    await field(page, 'Tabellenblatt').selectOption('Bestand');
    await field(page, /^Stichtag/).fill('1.7.26');
    await button(page, 'Vorschau').click();
    await page.locator('[data-code=CHANGED_SINCE]').waitFor();
    await shot(page, 'changed-since');
    await page.getByRole('checkbox', { name: /^Auch Werte zurücksetzen/ }).check();
    await apply(page, '1 Zeile übernehmen');
    expect(await jahresmengeOf(app.hub, malo, '2026-07-01')).toBe('1000');

    const object = { _typ: 'MARKTLOKATION', marktlokationsId: other, sparte: 'STROM', netzebene: 'NSP' };
    await drop(page, 'bo4e.json', [JSON.stringify([object])]);
    await field(page, /^Stichtag/).fill('1.7.26');
    await page.getByRole('textbox', { name: 'Netzbetreiber' }).fill(NB);
    await apply(page, '1 Objekt übernehmen');
    expect(await maloAt(other, 'spannungsebene')).toEqual({ spannungsebene: 'NIEDERSPANNUNG' });

    await page.evaluate(`location.hash = '/mass-change?q=${other}'`);
    await choose(page.getByRole('textbox', { name: 'Stammdatum' }), 'Spannungsebene');
    await eventually(() => field(page, 'Im Namen von').inputValue()).toBe(NB);
    await field(page, 'Gültig ab').fill('1.7.26');
    await page.getByRole('checkbox', { name: 'Stammdatum leeren' }).check();
    await button(page, 'Vorschau').click();
    await field(page, /^Grund/).fill('Ungeprüft');
    await button(page, '1 Lokation ändern').click();
    await page.getByRole('link', { name: 'Im Änderungsverlauf ansehen' }).waitFor();
    expect(await maloAt(other, 'spannungsebene')).toEqual({ spannungsebene: null });
  });

  test('by keyboard, all hits change as they were previewed, and the change is taken back', async () => {
    const place = { ...ADDRESS, postleitzahl: '00077', strasse: 'Altweg' };
    const [a, b, joined] = [freshIds().malo, freshIds().malo, freshIds().malo];
    await change(a, '2026-01-01', { anschrift: place, lieferant: LF_A });
    await change(b, '2026-01-01', { anschrift: { ...place, hausnummer: '2' } });
    await change(b, '2099-01-01', { anschrift: { ...place, strasse: 'Planweg' } });
    const page = await app.open('/mass-change?postleitzahl=00077', { token: await app.hub.token(NB, 'NB') });
    const { keyboard } = page;
    await page.getByText('2 × Marktlokation').waitFor();
    await tabTo(page.getByRole('textbox', { name: 'Stammdatum' }));
    await choose(page.getByRole('textbox', { name: 'Stammdatum' }), 'Anschrift');
    await tabTo(field(page, 'Gültig ab'));
    await keyboard.type('1.3.2026');
    await tabTo(field(page, 'Straße'));
    await keyboard.type('Neuweg');
    await shot(page, 'mass');
    await keyboard.press('Enter');
    await textOf(page.getByRole('article').filter({ hasText: b })).toMatch(
      /01\.03\.2026 → 01\.01\.2099.*Altweg 2.*Neuweg 2/s,
    );
    await textOf(page.getByRole('group', { name: 'Wer informiert wird' })).toContain(LF_A);
    await shot(page, 'mass-preview');
    await expectAccessible(page);

    await change(a, '2026-01-01', { spannungsebene: 'NIEDERSPANNUNG' });
    await tabTo(button(page, '2 Lokationen ändern'));
    await keyboard.press('Enter');
    await expectMarked(field(page, /^Grund/), '');
    await keyboard.type('Ratsbeschluss');
    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await page.locator('[data-code=CHANGED_MEANWHILE]').waitFor();
    expect(await streetOf(b)).toBe('Altweg');

    await tabTo(button(page, 'Vorschau'));
    await keyboard.press('Enter');
    await tabTo(button(page, '2 Lokationen ändern'));
    await change(joined, '2026-01-01', { anschrift: place });
    await keyboard.press('Enter');
    await tabTo(page.getByRole('link', { name: 'Im Änderungsverlauf ansehen' }));
    const streets = () => Promise.all([streetOf(a), streetOf(b), streetOf(b, '2099-01-01'), streetOf(joined)]);
    expect(await streets()).toEqual(['Neuweg', 'Neuweg', 'Planweg', 'Altweg']);

    await keyboard.press('Enter');
    await tabTo(button(page, 'Alles zurücknehmen …'));
    await textOf(page.getByRole('main')).toContain('Ratsbeschluss');
    await shot(page, 'set');
    await keyboard.press('Enter');
    await textOf(page.getByRole('dialog').getByRole('article').filter({ hasText: a })).toMatch(/Neuweg 1.*Altweg 1/s);
    await tabTo(field(page, /^Grund/));
    await keyboard.type('Falsche Straße');
    await shot(page, 'retract');
    await expectAccessible(page);
    await change(a, '2098-01-01', { anschrift: { ...place, strasse: 'Spätweg' } });
    await keyboard.press('Tab');
    await keyboard.press('Enter');
    await page.getByText('Die Folgen sind inzwischen andere').waitFor();
    expect(await streetOf(a)).toBe('Neuweg');
    await tabTo(button(page, '2 Vorgänge zurücknehmen'));
    await keyboard.press('Enter');
    await page.getByRole('dialog').getByRole('link', { name: 'Im Änderungsverlauf ansehen' }).waitFor();
    expect(await streets()).toEqual(['Altweg', 'Altweg', 'Planweg', 'Altweg']);
    // The button that opened the drawer has gone with the change.
    await keyboard.press('Escape');
    await eventually(() => page.locator('main :focus').count()).toBe(1);
    await press(page.getByRole('link', { name: 'Alle Änderungen' }));
    await textOf(page.getByRole('table')).toContain('Falsche Straße');
  });

  test('a supplier changes only what is its own, filters its history, and takes one Vorgang back', async () => {
    const [a, b, ending] = [freshIds().malo, freshIds().malo, freshIds().malo];
    for (const id of [a, b, ending])
      await change(id, '2026-01-01', {
        lieferant: LF_B,
        energierichtung: 'VERBRAUCH',
        anschrift: { ...ADDRESS, postleitzahl: '00078' },
      });
    await change(ending, '2026-06-01', { lieferant: LF_A });
    const page = await app.open('/mass-change?postleitzahl=00078&at=2026-02-01', {
      token: await app.hub.token(LF_B, 'LF'),
      ...SMALL_SCREEN,
    });
    const stammdatum = page.getByRole('textbox', { name: 'Stammdatum' });
    await stammdatum.click();
    await page.getByRole('option', { name: 'Haushaltskunde' }).waitFor();
    expect(await page.getByRole('option', { name: 'Spannungsebene' }).count()).toBe(0);
    await choose(stammdatum, 'Haushaltskunde');
    await field(page, 'Gültig ab').fill('1.7.26');
    await page.getByRole('combobox', { name: 'Haushaltskunde' }).selectOption('true');
    await button(page, 'Vorschau').click();
    await textOf(page.getByRole('table', { name: 'Probleme' })).toContain(ending);
    await shot(page, 'mass-refused-small');
    await button(page, 'Vorschau ohne die abgelehnten').click();
    await page.getByText('Nur 2 der 3 Treffer werden geändert.').waitFor();
    await field(page, /^Grund/).fill('Tarifprüfung');
    await button(page, '2 Lokationen ändern').click();
    await page.getByText('Übernommen: 2', { exact: true }).waitFor();

    await page.getByRole('link', { name: 'Änderungsverlauf', exact: true }).click();
    await textsOf(page.getByRole('row').filter({ has: page.getByRole('link') })).toEqual([
      expect.stringMatching(/Haushaltskunde ab 01\.07\.2026.*Tarifprüfung/s),
    ]);
    await shot(page, 'history-small');
    await expectAccessible(page);
    const object = page.getByRole('search').getByLabel('Lokation', { exact: true });
    await object.fill(a.slice(0, -1));
    await page.getByText('Ein Filter ist unvollständig oder falsch').waitFor();
    await object.fill(ending);
    await page.getByText('Keine Änderung passt').waitFor();
    await object.fill(a);
    await field(page, 'Vom').fill('01.01.2999');
    await page.getByText('Keine Änderung passt').waitFor();
    await field(page, 'Vom').fill('01.01.2020');
    await page.getByRole('link', { name: /^Haushaltskunde ab/ }).click();
    await button(page.getByRole('row').filter({ hasText: a }), 'Zurücknehmen …').click();
    await field(page, /^Grund/).fill('Gewerbe');
    await shot(page, 'retract-small');
    await button(page, '1 Vorgang zurücknehmen').click();
    await page.getByRole('dialog').getByText('Zurückgenommen: 1', { exact: true }).waitFor();
    expect([await maloAt(a, 'haushaltskunde'), await maloAt(b, 'haushaltskunde')]).toEqual([
      { haushaltskunde: null },
      { haushaltskunde: true },
    ]);
    await page.keyboard.press('Escape');
    await textOf(page.getByRole('main')).toMatch(/Teils zurückgenommen.*Gewerbe/s);
    await shot(page, 'set-small');
    await expectAccessible(page);
  });
});
