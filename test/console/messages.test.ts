import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { bilanzierung, edifact, freshIds, MSB } from '../support/messages/index.js';
import { aktivierung, clearingzeile, lieferantenclearingliste, zaehlpunktId } from '../support/messages/mabis.js';
import { button, describeInBrowser, eventually, expectAccessible, SENDING_NB, textOf, useConsole } from './browser.js';
import { toA } from './seeds.js';

describeInBrowser('messages and lists', () => {
  const app = useConsole();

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
});
