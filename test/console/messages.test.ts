import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Locator, Page } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { ACKNOWLEDGE, day, outboxOf } from '../distribution/client.js';
import { anmeldung, bilanzierung, edifact, freshIds, kundenDaten, LF_B, MSB, NB } from '../support/messages/index.js';
import { aktivierung, clearingzeile, lieferantenclearingliste, zaehlpunktId } from '../support/messages/mabis.js';
import {
  button,
  describeInBrowser,
  eventually,
  expectAccessible,
  requestsDuring,
  scrollsSideways,
  SENDING_NB,
  shot,
  SMALL_SCREEN,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { focused, press } from './keyboard.js';
import { HEAT_PUMP, suppliedMalo, toA } from './seeds.js';

const MELO = 'DE00000000000DEMO0000000000000002';
const rowOf = (page: Page, words: string) => page.getByRole('row').filter({ hasText: words });
const segmentsIn = (dialog: Locator) => dialog.getByRole('list', { name: 'EDIFACT' });

describeInBrowser('messages and lists', () => {
  const app = useConsole();
  let asNb: typeof SMALL_SCREEN & { token: string };

  beforeAll(async () => {
    asNb = { ...SMALL_SCREEN, token: await app.hub.token(SENDING_NB, 'NB') };
    const named = 'mutation ($input: MarktpartnerInput!) { setMarktpartner(input: $input) { id } }';
    await app.hub.query(named, { input: { id: MSB, name: 'Demo-Messwerk', rolle: 'MSB' } });
    await app.hub.query(named, { input: { id: LF_B, name: 'Demo-Strom B', rolle: 'LF' } });
  });

  const ofSr = (lokationId: string, vorgangsnummer: string, steuerbareRessource: object) => ({
    vorgangsnummer,
    lokationId,
    sender: SENDING_NB,
    zeitscheiben: [{ from: '2026-01-01', steuerbareRessource }],
  });
  const msbEigenschaft = { art: 'GRUNDZUSTAENDIG' };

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
    const row = (id: string) => textOf(rowOf(page, id));
    await row(differing).toMatch(/Bilanzierungsende[^]*3\.500 kWh[^]*3\.000 kWh[^]*A07/);
    await row(missing).toMatch(/Fehlt[^]*A04/i);
    await row(foreign).toMatch(/Falscher Lieferant[^]*A05/i);
    await textOf(page.getByRole('list', { name: 'Summen' })).toMatch(/^1\s+Übereinstimmend/);
    await page.getByText('November 2026').waitFor();
    await expectAccessible(page);
    await shot(page, 'abgleich');

    expect(await page.getByRole('link', { name: missing }).getAttribute('href')).toContain('at=2026-11-01');

    // A file that was refused is mended, and chosen again.
    const amounts = join(await mkdtemp(join(tmpdir(), 'mengen-')), 'mengen.json');
    onTestFinished(() => rm(dirname(amounts), { recursive: true }));
    for (const [content, said] of [
      ['{', /mengen\.json hat nicht die Form/],
      [JSON.stringify({ mengen: [{ lokationId: agreeing, kwh: '1' }] }), /^mengen\.json$/m],
    ] as const) {
      await writeFile(amounts, content);
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Aus JSON laden').click()]);
      await chooser.setFiles(amounts);
      await textOf(page.getByRole('main')).toMatch(said);
    }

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

  test('what cannot be sent leads to its mending, and then waits as a message that a clerk can read', async () => {
    const { sr } = freshIds();
    await app.hub.push(ofSr(sr, 'OUT1', { messstellenbetreiber: MSB }));
    const page = await app.open('/outbox?show=unsent', asNb);
    const row = rowOf(page, sr);
    await textOf(row).toMatch(/55630[^]*Demo-Messwerk[^]*Eine Muss-Angabe fehlt[^]*Stammdatum: .*MSB/);
    expect(await row.innerText()).not.toMatch(/msbEigenschaft|MISSING_MUSS|Push it/);
    await expectAccessible(page);
    await shot(page, 'unsent');
    await row.getByRole('link', { name: 'Stammdaten ändern' }).click();
    await eventually(() => page.url()).toMatch(new RegExp(`#/push\\?id=${sr}&from=\\d{4}-\\d\\d-\\d\\d&`));
    await page.getByRole('button', { name: 'MSB-Eigenschaft nicht ändern' }).waitFor();

    await app.hub.push(ofSr(sr, 'OUT2', { msbEigenschaft }));
    await page.goBack();
    await page.getByText('Nichts hängt fest').waitFor();
    for (const key of ['Tab', 'ArrowRight']) await page.keyboard.press(key);
    await press(row.getByRole('button'));
    const dialog = page.getByRole('dialog');
    await textOf(dialog).toMatch(/55630[^]*Messstellenbetreiber\s+Demo-Messwerk[^]*Grundzuständig/);
    expect(await dialog.innerText()).not.toContain('LOC+');
    await press(dialog.getByText('Segmente (EDIFACT)'));
    await textOf(segmentsIn(dialog)).toContain(`LOC+Z19+${sr}'`);
    await expectAccessible(page);
    await shot(page, 'interchange');
    const [download] = await Promise.all([page.waitForEvent('download'), press(button(page, 'Herunterladen'))]);
    expect(download.suggestedFilename()).toMatch(new RegExp(`^UTILMD__${SENDING_NB}_${MSB}_\\d{8}_\\w{14}\\.txt$`));

    await press(button(page, 'Als abgeholt quittieren'));
    // The drawer closes as the question opens, and must not take the focus back to the list.
    await button(page, 'Herunterladen').waitFor({ state: 'detached' });
    await eventually(() => dialog.count()).toBe(1);
    await eventually(() => button(dialog, 'Schließen').and(focused(page)).count()).toBe(1);
    await press(button(page, '1 Datei quittieren'));
    await eventually(() => row.count()).toBe(0);
    await eventually(() => page.locator('main :focus').count()).toBe(1);
    await page.getByText('Abgeholt', { exact: true }).click();
    await row.waitFor();
  });

  test('an outbox of more than a page is searched, filtered and acknowledged in bulk, once for each click', async () => {
    // Each recipient gets an interchange of its own.
    const changes = Array.from({ length: 55 }, (_, index) =>
      ofSr(freshIds().sr, `BULK${index}`, { messstellenbetreiber: String(9900000007000 + index), msbEigenschaft }),
    );
    await app.hub.query(
      'mutation ($input: MassChangeInput!) { pushStammdatenaenderungen(input: $input) { __typename } }',
      {
        input: { reference: 'BULK', sender: SENDING_NB, changes },
      },
    );
    const waiting = async () => (await outboxOf(app.hub, { pruefidentifikator: '55630' })).map((one) => one.reference);
    const references = await waiting();
    expect(references).toHaveLength(55);

    const page = await app.open('/outbox', asNb);
    const files = page.getByRole('row').getByRole('button');
    await eventually(() => files.count()).toBe(50);
    await shot(page, 'outbox');
    const [lokation, pid, number] = ['Lokation', 'Art (PID)', 'Nummer oder Datei'].map((name) =>
      page.getByRole('search', { name: 'Filter' }).getByLabel(name),
    ) as [Locator, Locator, Locator];
    const { lokationId } = changes[54]!;
    const [last] = await outboxOf(app.hub, { lokationId });
    await lokation.fill(lokationId);
    await textsOf(files).toEqual([last!.reference]);
    await lokation.fill(lokationId.slice(0, -1));
    await page.getByText('Dieser Filter kann nichts finden').waitFor();
    await lokation.clear();
    await number.fill(`${references[52]}V1`);
    await textsOf(files).toEqual([references[52]]);
    await number.clear();
    await pid.fill('55616');
    await page.getByText('Keine Datei passt zum Filter').waitFor();
    await pid.fill('55630');
    await files.first().waitFor();
    await page.getByLabel('Bis einschließlich').fill(day(-2));
    await page.getByText('Keine Datei passt zum Filter').waitFor();
    await page.getByLabel('Bis einschließlich').fill(day(0));

    // The gateway has collected a file that is ticked, and the operator has pruned it.
    await page.getByLabel(`${references[49]} auswählen`).check();
    await button(page, 'Auswahl quittieren (1)').click();
    await app.hub.query(ACKNOWLEDGE, { references: [references[49]] });
    await app.hub.hub.database.query('delete from outbox where reference = $1', [references[49]]);
    await button(page, '1 Datei quittieren').click();
    const failure = page.getByRole('dialog').getByRole('alert');
    await textOf(failure).toContain('Das gibt es nicht, oder Sie dürfen es nicht sehen. Prüfen Sie');
    expect(await failure.innerText()).not.toMatch(/NOT_FOUND|Your outbox/);
    await shot(page, 'acknowledge');
    await button(page, 'Abbrechen').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });

    await press(page.getByLabel(`${references[0]} auswählen`), 'Space');
    await press(page.getByLabel(`${references[2]} auswählen`), 'Space');
    await press(button(page, 'Auswahl quittieren (2)'));
    const sent = await requestsDuring(page, 'acknowledgeInterchanges', async () => {
      await button(page, '2 Dateien quittieren').dblclick();
      await page.getByText('2 Dateien quittiert.').waitFor();
    });
    expect(sent).toBe(1);
    expect(await waiting()).toEqual(references.filter((_, index) => ![0, 2, 49].includes(index)));

    // A file that is written after the question has been asked is not among those that it counted.
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    const all = button(page, 'Alle Treffer quittieren');
    await press(all);
    await press(button(page, 'Abbrechen'));
    // The button was disabled while it counted, and still gets the focus back.
    await eventually(() => all.and(focused(page)).count()).toBe(1);
    await page.keyboard.press('Enter');
    await button(page, '52 Dateien quittieren').waitFor();
    const { sr } = freshIds();
    await app.hub.push(ofSr(sr, 'LATE', { messstellenbetreiber: MSB, msbEigenschaft }));
    const [late] = await outboxOf(app.hub, { lokationId: sr });
    await press(button(page, '52 Dateien quittieren'));
    await textsOf(files).toEqual([late!.reference]);
    expect(await waiting()).toEqual([late!.reference]);

    const reader = await app.open('/outbox', { token: await app.hub.token(SENDING_NB, 'NB', { readOnly: true }) });
    await button(reader, late!.reference).click();
    await button(reader, 'Herunterladen').waitFor();
    expect(await reader.getByText(/quittieren|auswählen/).count()).toBe(0);
  });

  test("an APERAK's fault is marked in the refused Vorgang, for both its parties", async () => {
    const toNb = { sender: LF_B, recipient: SENDING_NB };
    const mistyped = freshIds().malo.slice(0, -1);
    const change = kundenDaten({ ...toNb, sent: '2026-03-02T10:00', id: mistyped, timeline: [['2026-04-01', {}]] });
    const date = day(60);
    const request = anmeldung({ ...toNb, sent: `${day(30)}T10:00`, id: freshIds().malo, date });
    await app.hub.edifact(edifact(change));
    await app.hub.edifact(edifact(request));
    const [ofVorgang, ofHeader] = await outboxOf(app.hub, { type: 'APERAK' });
    const faulty = `LOC+Z16+${mistyped}'`;

    const page = await app.open('/outbox', asNb);
    await button(page, ofVorgang!.reference).click();
    await textOf(page.getByRole('dialog')).toMatch(/abgewiesen\s+Ein Wert hat nicht das verlangte Format\. \(Z35\)/);
    await textsOf(page.locator('mark')).toEqual([faulty]);
    await shot(page, 'aperak');
    await page.keyboard.press('Escape');
    await button(page, ofHeader!.reference).click();
    await textOf(page.getByRole('dialog')).toContain('Ein Datum oder ein Zeitraum kann nicht stimmen. (Z41)');
    await textsOf(page.locator('mark')).toEqual([expect.stringMatching(/^DTM\+137:/)]);

    const supplier = await app.open('/outbox?show=unsent', { token: await app.hub.token(LF_B, 'LF') });
    await supplier.getByText('Der Hub sendet nicht für diesen Marktpartner').waitFor();
    await supplier.getByRole('link', { name: 'Vorgänge' }).click();
    await supplier.getByLabel('Vorgangsnummer').waitFor();
    const pid = supplier.getByRole('textbox', { name: 'Art (PID)' });
    await pid.fill('5500');
    await supplier.getByText('Dieser Filter kann nichts finden').waitFor();
    await supplier.getByRole('option', { name: /^55001/ }).click();
    await textOf(rowOf(supplier, request.nr)).toMatch(/Anmeldung[^]*Abgelehnt[^]*Demo-Strom B/i);
    await expectAccessible(supplier);
    await shot(supplier, 'vorgaenge');
    await button(supplier, request.nr).click();
    await textOf(supplier.getByRole('dialog')).toMatch(new RegExp(`Beginn\\s+${date.split('-').reverse().join('.')}`));
    await textsOf(supplier.locator('mark')).toEqual([expect.stringMatching(/^DTM\+137:/)]);
    await shot(supplier, 'anmeldung');
    await supplier.keyboard.press('Escape');
    await pid.fill('55109');
    await button(supplier, change.nr).click();
    await textsOf(supplier.locator('mark')).toEqual([faulty]);
    await shot(supplier, 'rejected');
  });

  test('a sent Vorgang shows the APERAK that came for it, and a rejected push its problem in German', async () => {
    const { sr, malo } = freshIds();
    await app.hub.push(ofSr(sr, 'REFUSED', { messstellenbetreiber: MSB, msbEigenschaft }));
    const { reference } = (await outboxOf(app.hub, { lokationId: sr }))[0]!;
    const aperak = `UNB+UNOC:3+${MSB}:500+${SENDING_NB}:500+260402:1000+A1'UNH+1+APERAK:D:07B:UN:2.1i'BGM+313+A1'
      DTM+137:202604021000?+00:303'RFF+ACE:${reference}'NAD+MS+${MSB}::293'NAD+MR+${SENDING_NB}::293'
      ERC+Z10'FTX+ABO+++${sr}'RFF+TN:${reference}V1'UNT+10+1'UNZ+1+A1'`;
    await app.hub.edifact(aperak.replace(/\n */g, ''));
    const anschrift = { strasse: 'Musterweg', hausnummer: '1', postleitzahl: '123', ort: 'Musterstadt' };
    const zeitscheiben = [{ from: '2026-01-01', marktlokation: { anschrift } }];
    await app.hub.push({ vorgangsnummer: 'PLZ', lokationId: malo, sender: SENDING_NB, zeitscheiben });

    const page = await app.open(`/vorgaenge?vorgangsnummer=${reference}V1`);
    const dialog = page.getByRole('dialog');
    await button(page, `${reference}V1`).click();
    await textOf(dialog).toContain('Der Empfänger kennt die ID der Lokation nicht. (Z10)');
    await textsOf(dialog.locator('mark')).toEqual([`LOC+Z19+${sr}'`]);
    await shot(page, 'refused');
    await page.keyboard.press('Escape');

    await page.getByLabel('Vorgangsnummer').fill('REFUSED');
    await button(page, 'REFUSED').click();
    await textOf(dialog).toMatch(/Messstellenbetreiber\s+Demo-Messwerk/);
    await page.keyboard.press('Escape');

    await page.getByLabel('Vorgangsnummer').fill('PLZ');
    await button(page, 'PLZ').click();
    await textOf(dialog).toMatch(/PLZ: Eine deutsche Postleitzahl hat fünf Ziffern[^]*Musterweg 1, 123 Musterstadt/);
    expect(await dialog.innerText()).not.toMatch(/zeitscheiben|INVALID_/);
    await shot(page, 'push');

    // The refusal has left a Schiefstand, whose message is shown before it is sent again.
    await page.evaluate(`location.hash = '/schiefstaende?id=${sr}'`);
    await button(page, 'Senden …').first().press('Enter');
    await textOf(dialog).toMatch(/Empfänger\s+Demo-Messwerk.*MSB-Eigenschaft\s+Grundzuständig/s);
    await shot(page, 'resend');
    const before = (await outboxOf(app.hub, { lokationId: sr })).length;
    await button(dialog, 'In den Postausgang legen').dblclick();
    await page.getByText('Keine Schiefstände').waitFor();
    expect(await outboxOf(app.hub, { lokationId: sr })).toHaveLength(before + 1);
  });

  test("the operator's widest lists and a bundle of three columns fit a small screen", async () => {
    const page = await app.open('/', SMALL_SCREEN);
    for (const [path, text] of [
      ['/vorgaenge', 'Demo-Messwerk'],
      [`/vorgaenge?id=${MELO}`, MELO],
      ['/outbox', 'Demo-Messwerk'],
      ['/abgleich', 'LISTE-11'],
      [`/lokation/${HEAT_PUMP}?tab=buendel&at=2026-03-01`, 'Hinterschaltung'],
    ]) {
      await page.goto(`${app.hub.url}/#${path}`);
      await page.getByRole('main').getByText(text!).first().waitFor();
      await eventually(() => scrollsSideways(page)).toBe(false);
    }
  });

  test('the feed shows old and new values and what a TR is, and the V/B table finds a label', async () => {
    const malo = await suppliedMalo(app.hub, 3500);
    const page = await app.open('/feed');
    await page.getByText('Verbunden').waitFor();
    const { tr } = freshIds();
    const push = (lokationId: string, values: object) =>
      app.hub.push({
        vorgangsnummer: lokationId,
        lokationId,
        sender: NB,
        zeitscheiben: [{ from: '2026-06-01', ...values }],
      });
    await push(tr, { technischeRessource: { nutzung: { art: 'ERZEUGUNG', erzeugungsart: 'SOLAR' } } });
    await push(malo, { marktlokation: { veranschlagteJahresmenge: { wert: '4200', einheit: 'KWH' } } });
    await textOf(rowOf(page, malo)).toMatch(/Jahresverbrauchsprognose[^]*3\.500 kWh[^]*4\.200 kWh/);
    await textOf(rowOf(page, tr)).toContain('PV-Anlage');
    await expectAccessible(page);
    await shot(page, 'feed');

    await page.getByRole('link', { name: 'V/B-Tabelle' }).click();
    await page.getByLabel('Filter').fill('Zählwerk');
    await page
      .getByRole('rowheader', { name: /Zählwerk/ })
      .first()
      .waitFor();
    await shot(page, 'vb');
    await page.getByLabel('Filter').fill('Nennleistung');
    await page.getByText('Treffer gibt es bei: Technische Ressource').waitFor();
  });
});
