import { expect, test } from 'vitest';
import { NB } from '../support/messages/index.js';
import { button, describeInBrowser, expectAccessible, lane, textOf, textsOf, useConsole } from './browser.js';
import { jahresmengeOf, suppliedMalo } from './seeds.js';

describeInBrowser('entering a change', () => {
  const app = useConsole();

  test('a change from the form is previewed, sent, and seen in the live feed', async () => {
    const malo = await suppliedMalo(app.hub, 1000);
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
    expect(await jahresmengeOf(app.hub, malo, '2026-05-01')).toBe('1000');

    await button(page, 'Änderung senden').click();
    await page.getByRole('link', { name: 'Zum Zeitstrahl' }).click();
    await textsOf(lane(page, 'Veranschlagte Jahresmenge')).toEqual(['1.000 kWh', '4.200,5 kWh']);
    expect(await jahresmengeOf(app.hub, malo, '2026-04-30T23:59:59+02:00')).toBe('1000');
    expect(await jahresmengeOf(app.hub, malo, '2026-05-01')).toBe('4200.5');

    await page.getByRole('link', { name: 'Live-Feed' }).click();
    await textOf(page.getByRole('row').nth(1)).toMatch(
      new RegExp(`${malo}\\s+01.05.2026\\s+Veranschlagte Jahresmenge`),
    );
  });
});
