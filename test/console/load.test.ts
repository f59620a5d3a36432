import { expect, test } from 'vitest';
import { bilanzierung, edifact, freshIds, kundenDaten, LF_C, NB } from '../support/messages/index.js';
import { button, describeInBrowser, expectAccessible, textOf, textsOf, useConsole } from './browser.js';
import { jahresmengeOf, suppliedMalo, toA } from './seeds.js';

describeInBrowser('loading and changing in bulk', () => {
  const app = useConsole();

  test('a file shows its problems at their segments and its changes, and counts only once applied', async () => {
    const malo = await suppliedMalo(app.hub, 1000);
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
    expect(await jahresmengeOf(app.hub, malo, '2026-02-01')).toBe('1000');

    await button(page, '2 Vorgänge übernehmen').click();
    await page.getByText('Übernommen: 1').waitFor();
    expect(await jahresmengeOf(app.hub, malo, '2026-02-01')).toBe('1500');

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
    expect(await jahresmengeOf(app.hub, malo, '2026-07-01')).toBeUndefined();

    await button(page, '1 Zeile übernehmen').click();
    await page.getByText('Übernommen: 1', { exact: true }).waitFor();
    expect(await jahresmengeOf(app.hub, malo, '2026-07-01')).toBe('3500.5');
    expect(await jahresmengeOf(app.hub, malo, '2026-06-30')).toBeUndefined();
  });
});
