import { expect, test } from 'vitest';
import { day, pushAll } from '../distribution/client.js';
import { site, VACANT } from '../ebd/requests.js';
import { anmeldung, edifact, LF_A, LF_B, NB } from '../support/messages/index.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  SENDING_NB,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { jahresmengeOf, suppliedMalo } from './seeds.js';

describeInBrowser("the clerk's desk", () => {
  const app = useConsole({ background: { schiefstaende: true } });

  test('a supplier raises an Anfrage, which shows as a Schiefstand and a Frist until the NB settles it', async () => {
    const malo = await suppliedMalo(app.hub, 3500);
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
    expect(await jahresmengeOf(app.hub, malo, '2026-03-01')).toBe('4200');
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
});
