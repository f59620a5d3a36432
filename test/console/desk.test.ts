import { randomUUID } from 'node:crypto';
import type { Locator, Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { household, type Said } from '../distribution/stammdaten.js';
import { reply, site, SINCE, VACANT } from '../ebd/requests.js';
import {
  anmeldung,
  BK_B,
  edifact,
  freshIds,
  LF_A,
  LF_B,
  LF_C,
  localTime,
  NB,
  NB_2,
  stornierung,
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
import { suppliedMalo } from './seeds.js';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const link = (page: Page | Locator, name: string | RegExp) => page.getByRole('link', { name, exact: true });
const field = (page: Page | Locator, label: string) =>
  page
    .getByLabel(new RegExp(`^${label}( \\*)?$`))
    .and(('page' in page ? page.page() : page).locator('input, select, textarea'));
const go = (page: Page, path: string) => page.evaluate((hash) => void (location.hash = hash), path);
const german = (date: string) => date.split('-').reverse().join('.');
const scrollsSideways = (page: Page) => page.evaluate('document.documentElement.scrollWidth > innerWidth');

describeInBrowser("the clerk's desk", () => {
  const app = useConsole({
    sendFor: [SENDING_NB, LF_B],
    background: { schiefstaende: true, requests: true, gaps: true },
  });
  const as = {} as Record<'nb' | 'lf', { token: string } & typeof SMALL_SCREEN>;
  beforeAll(async () => {
    as.nb = { token: await app.hub.token(SENDING_NB, 'NB'), ...SMALL_SCREEN };
    as.lf = { token: await app.hub.token(LF_B, 'LF'), ...SMALL_SCREEN };
  });

  const store = (said: readonly Said[], alreadyCommunicated = true) =>
    pushAll(
      app.hub,
      said.map((one) => ({ ...one, sender: SENDING_NB })),
      { alreadyCommunicated },
    );

  async function requested() {
    const { malo, said } = site(VACANT);
    await store(said);
    const request = anmeldung({
      sender: LF_C,
      recipient: SENDING_NB,
      sent: '2026-03-02T10:00',
      id: malo,
      date: day(60),
    });
    await app.hub.edifact(edifact(request));
    return { malo, request, path: `/entscheidung?sender=${LF_C}&vorgangsnummer=${request.nr}` };
  }

  /** The interchanges in the outbox that have all these texts. */
  async function written(...texts: string[]) {
    const all = (await outboxOf(app.hub)).map((one) => one.edifact);
    return all.filter((one) => texts.every((text) => one.includes(text)));
  }

  test('the start page leads an NB to a request, which keeps its answers and is sent as it was shown', async () => {
    const { malo, request } = await requested();
    const page = await app.open('/', as.nb);
    await textOf(region(page, 'Zu entscheiden')).toContain('Geht die MaLo erst noch in Betrieb?');
    await textOf(region(page, 'Fristen, die ich schulde')).toContain(malo);
    await textOf(region(page, 'MaLos ohne Lieferant')).toContain(malo);
    await textOf(region(page, 'Lücken in der Sendebereitschaft')).toMatch(/1 Lokation.*Geprüft am/s);
    expect(await region(page, 'Eigene Anfragen ohne Antwort').count()).toBe(0);
    await shot(page, 'start-nb');
    await expectAccessible(page);
    await link(page, 'Alle: Zu entscheiden').click();
    const row = page.getByRole('row').filter({ hasText: malo });
    await textOf(row).toMatch(/überfällig.*Zu entscheiden/is);
    await shot(page, 'work-list');
    await expectAccessible(page);
    await link(row, 'Lieferbeginn').press('Enter');

    await textOf(page.getByRole('main')).toMatch(new RegExp(`Beginn\\s+${german(day(60))}`));
    const steps = page.getByRole('list', { name: 'Prüfweg' }).getByRole('listitem');
    await textOf(steps.last()).toContain('Geht die MaLo erst noch in Betrieb?');
    expect(await steps.locator('[lang=en]').count()).toBe(0);
    await shot(page, 'decision-question');
    await button(page, 'Nein').press('Enter');
    await textOf(steps.last()).toContain('Lässt sich ein Produktpaket erfüllen');
    await button(page, 'Nein').click();
    await textOf(region(page, 'Antwort')).toContain('Ablehnung (A05)');
    await button(page, 'Ablehnen (A05)').scrollIntoViewIfNeeded();
    await shot(page, 'decision-refusal');
    await button(page, 'Anders beantworten: E_0622 · Schritt 60').click();
    const confirm = button(page, 'Bestätigen (A51)');
    await field(page, 'Eingang beim Gateway').fill('gestern');
    await textOf(region(page, 'Antwort')).toMatch(/Bitte eine Zeit wie.*Bestätigung \(A51\)/s);
    expect(await confirm.isEnabled()).toBe(false);
    await field(page, 'Eingang beim Gateway').fill('');

    const keep = page.getByRole('checkbox');
    await keep.check();
    await link(page, malo).first().click();
    await page.getByRole('tab').first().waitFor();
    await page.goBack();
    await page.reload();
    await eventually(() => confirm.isEnabled()).toBe(true);
    expect(await keep.isChecked()).toBe(true);
    expect(await scrollsSideways(page)).toBe(false);
    await expectAccessible(page);
    await confirm.dblclick();
    await textOf(region(page, 'Gesendet')).toContain('Bestätigung (A51)');
    await page.getByRole('status').filter({ hasText: 'Bestätigt' }).waitFor();
    await shot(page, 'decision-sent');
    expect(await written('RFF+Z13:55002', `RFF+TN:${request.nr}'`)).toHaveLength(1);
    expect(await button(page, /^Anders beantworten/).count()).toBe(0);
  });

  test('a refusal carries the last Begründung, and a Stornierung that arrives holds a request back', async () => {
    const [refused, withdrawn] = [await requested(), await requested()];
    const page = await app.open(refused.path, as.nb);
    await button(page, 'Nein').click();
    await textOf(region(page, 'Prüfung')).toContain('Lässt sich ein Produktpaket erfüllen');
    await button(page, 'Ja').click();
    await button(page, 'Bestätigen (A51)').waitFor();
    await button(page, /^Prüfschritte des Hubs zeigen/).click();
    await button(page, /^Anders beantworten: E_0623/)
      .last()
      .click();
    const refuse = button(page, 'Ablehnen (A99)');
    await field(page, 'Begründung').fill('Erster Text');
    await textOf(region(page, 'Antwort')).toMatch(/Bemerkung\s+Erster Text/);
    await field(page, 'Begründung').fill('Zweiter Text');
    await refuse.click();
    await page.getByRole('status').filter({ hasText: 'Abgelehnt' }).waitFor();
    expect(await written('RFF+Z13:55003', `RFF+TN:${refused.request.nr}'`)).toEqual([
      expect.stringContaining('Zweiter Text'),
    ]);

    await go(page, withdrawn.path);
    await button(page, 'Nein').waitFor();
    await app.hub.edifact(edifact(stornierung(withdrawn.request, '2026-03-02T11:00')));
    await link(page, 'Zur Stornierung').waitFor();
    expect(await button(page, /^(Bestätigen|Ablehnen|Ja|Nein)/).count()).toBe(0);
    await shot(page, 'decision-stornierung');
    await link(page, 'Zur Stornierung').click();
    await button(page, 'Bestätigen (E15)').click();
    await region(page, 'Gesendet').waitFor();
    await page.goBack();
    await page.getByRole('status').filter({ hasText: 'Storniert' }).waitFor();
  });

  test('a request stops waiting on the screen once the old supplier has answered', async () => {
    const { malo, said } = site();
    await store(said);
    const request = anmeldung({ sender: LF_C, recipient: SENDING_NB, sent: localTime(), id: malo, date: day(60) });
    await app.hub.edifact(edifact(request));
    const page = await app.open(`/entscheidung?sender=${LF_C}&vorgangsnummer=${request.nr}`, as.nb);
    await textOf(region(page, 'Prüfung')).toContain('Lässt sich ein Produktpaket erfüllen');
    await button(page, 'Ja').click();
    await button(page, 'Altlieferanten fragen').click();
    await textOf(region(page, 'Prüfung')).toContain('Wartet längstens bis');
    await shot(page, 'decision-waiting');
    const [inquiry] = await written('RFF+Z13:55010', malo);
    const asked = {
      sender: SENDING_NB,
      recipient: LF_A,
      nr: /IDE\+24\+([^']+)/.exec(inquiry!)![1]!,
      sent: localTime(),
    };
    await app.hub.edifact(edifact(reply(asked, '55011', 'A36:E_0624', day(60))));
    await textOf(page.getByRole('main')).not.toMatch(/Wartet/i);
    await button(page, 'Bestätigen (A51)').click();
    await page.getByRole('status').filter({ hasText: 'Bestätigt' }).waitFor();
    expect(await written('RFF+Z13:55037', malo)).toHaveLength(1);
  });

  test('Fristen show what I owe, and a filter that cannot match is no all-clear', async () => {
    const { malo, request } = await requested();
    const page = await app.open(`/fristen?id=${malo.slice(0, -1)}`, as.nb);
    await textOf(page.getByRole('main')).toMatch(/wurde nichts geprüft\s+Eine MaLo-ID hat 11 Ziffern, diese hat 10/);
    await go(page, `/schiefstaende?id=${freshIds().malo}`);
    await textOf(page.getByRole('main')).toMatch(/wurde nichts geprüft\s+Der Hub kennt diese ID nicht/);
    expect(await page.getByText('Keine Schiefstände').count()).toBe(0);

    await go(page, `/fristen?owed=others&id=${malo}`);
    await textOf(page.getByRole('main')).toContain('Keine offenen Fristen');
    await page.getByText('Ich schulde').click();
    await link(page, 'Zur Entscheidung').waitFor();
    await shot(page, 'fristen');
    await expectAccessible(page);
    await link(page, 'Zur Entscheidung').click();
    await textOf(page.getByRole('heading', { level: 1 })).toContain(request.nr);
  });

  test('an NB names its Grundversorger, and announces a gap to it', async () => {
    const { malo, said } = household(SINCE);
    const vacant = said
      .filter(({ sender }) => sender === NB)
      .map((one) => ({ ...one, values: { ...one.values, ...(one.id === malo && VACANT) } }));
    await store(vacant);
    const page = await app.open(`/gaps?id=${malo}`, as.nb);
    await button(page, 'Grundversorger benennen').click();
    const drawer = page.getByRole('dialog');
    await field(drawer, 'Lieferant').fill(LF_A);
    await field(drawer, 'Bilanzkreis').fill(BK_B);
    await field(drawer, 'Für Lücken ab').fill(german(SINCE));
    await field(drawer, 'Postleitzahlen').fill('1067');
    await button(drawer, 'Speichern').click();
    await eventually(() => field(drawer, 'Postleitzahlen').getAttribute('aria-invalid')).toBe('true');
    expect(await drawer.innerText()).toContain('Eine Postleitzahl hat fünf Ziffern');
    await shot(page, 'grundversorger');
    await field(drawer, 'Postleitzahlen').fill('');
    await button(drawer, 'Speichern').click();
    await button(page, 'Anmelden').waitFor();
    await drawer.waitFor({ state: 'detached' });
    await shot(page, 'gaps');
    await expectAccessible(page);
    await button(page, 'Anmelden').click();
    await field(drawer, 'Grund').selectOption('EOG_EIN_AUSZUG');
    await field(drawer, 'Haushaltskunde').selectOption('Ja');
    await textOf(drawer).toMatch(new RegExp(`55013\\s+Empfänger\\s+${LF_A}.*Haushaltskunde\\s+Ja`, 's'));
    expect(await written('RFF+Z13:55013', malo)).toEqual([]);
    await shot(page, 'announce');
    await button(drawer, 'Anmeldung senden').click();
    await textOf(page.getByRole('row').last()).toMatch(/Angemeldet/i);
    expect(await written('RFF+Z13:55013', malo)).toEqual([expect.stringContaining('STS+7++Z36')]);
  });

  test('a supplier finds a MaLo, sends its Anmeldung as previewed, and withdraws it', async () => {
    const anschrift = {
      strasse: 'Am Schreibtisch',
      hausnummer: '7',
      postleitzahl: '12345',
      ort: 'Musterstadt',
      land: 'DE',
    };
    const { malo, said } = site({ anschrift });
    await store(said);
    const input = { party: SENDING_NB, partner: LF_B };
    await app.hub.query('mutation ($input: MaloIdentPartnerInput!) { setMaloIdentPartner(input: $input) }', { input });
    const page = await app.open('/', as.lf);
    await textOf(region(page, 'Eigene Anfragen ohne Antwort')).toContain('Keine Antwort ist überfällig.');
    expect(await region(page, 'MaLos ohne Lieferant').count()).toBe(0);
    // The demo's 55010 to this supplier has been settled by silence.
    await region(page, 'Fristen, die ich schulde').locator('[data-clear]').waitFor();
    await shot(page, 'start-lf');
    await link(page, 'Anmeldung').click();
    await button(page, 'Vorschau').click();
    await expectMarked(field(page, 'Lokation'), '');

    await button(page, 'MaLo-ID ermitteln').click();
    const drawer = page.getByRole('dialog');
    const typed = {
      Straße: 'Am Schreibtisch',
      Hausnummer: '9',
      Postleitzahl: '12345',
      Ort: 'Musterstadt',
      Nachname: 'Muster',
    };
    for (const [label, text] of Object.entries(typed)) await field(drawer, label).fill(text);
    await page.keyboard.press('Enter');
    await textOf(drawer.getByRole('status')).toContain('Die Angaben reichen nicht aus');
    await field(drawer, 'Hausnummer').fill('7');
    await page.keyboard.press('Enter');
    await textOf(drawer.getByRole('status')).toContain(malo);
    await shot(page, 'ident');
    await button(drawer, 'In die Anfrage übernehmen').click();
    await drawer.waitFor({ state: 'detached' });

    await field(page, 'Lieferbeginn').fill(german(day(-3)));
    await field(page, 'Grund').selectOption('WECHSEL');
    await field(page, 'Bilanzkreis').fill(BK_B);
    await field(page, 'Haushaltskunde').selectOption('Ja');
    await button(page, 'Produkt hinzufügen').click();
    await field(page, 'Produkt').selectOption('JAHRESVERBRAUCHSPROGNOSE');
    await field(page, 'Menge in kWh').fill('3.500');
    await shot(page, 'anmeldung-lower');
    await page.keyboard.press('Enter');
    await textOf(region(page, 'Ergebnis')).toContain('Die Vorlauffrist ist nicht eingehalten');
    await expectMarked(field(page, 'Lieferbeginn'), german(day(-3)));
    await shot(page, 'anmeldung');
    await field(page, 'Lieferbeginn').fill(german(day(30)));
    await page.keyboard.press('Enter');
    const send = button(page, 'Anmeldung senden');
    await send.waitFor();
    await field(page, 'Vorname').fill('Erika');
    expect(await send.count()).toBe(0);
    await page.reload();
    await button(page, 'Vorschau').click();
    await textOf(region(page, 'Vorschau')).toContain('Erika');
    await shot(page, 'anmeldung-preview');
    await expectAccessible(page);
    await send.dblclick();

    const row = page.getByRole('row').filter({ hasText: malo });
    await textOf(row).toMatch(/Anmeldung zum.*Wartet auf Antwort.*11:00/is);
    await shot(page, 'own-requests');
    await expectAccessible(page);
    expect(await written('RFF+Z13:55001', malo)).toHaveLength(1);
    expect(
      await written('RFF+Z13:55001', malo, 'Muster:Erika', 'CAV+ZV4:::3500', day(29).replaceAll('-', '')),
    ).toHaveLength(1);
    await link(row, 'Stornieren').click();
    await button(page, 'Vorschau').click();
    await button(page, 'Stornierung senden').click();
    await textsOf(row).toEqual([
      expect.stringMatching(/^Stornierung von/),
      expect.stringMatching(/Stornierung läuft/i),
    ]);
    expect(await link(page, 'Stornieren').count()).toBe(0);
  });

  test('an Abmeldung takes its NB from the hub, and the operator sends a Kündigung for a supplier', async () => {
    const { malo, said } = site({ lieferant: LF_B, bilanzkreis: BK_B });
    await store(said);
    const page = await app.open(`/own-requests/abmeldung?id=${malo}`, as.lf);
    await eventually(() => field(page, 'Netzbetreiber').inputValue()).toBe(SENDING_NB);
    await field(page, 'Grund').selectOption('EIN_AUSZUG');
    await field(page, 'Erster Tag ohne Belieferung').fill(german(day(30)));
    await page.keyboard.press('Enter');
    await button(page, 'Abmeldung senden').click();
    await textOf(page.getByRole('row').nth(1)).toContain(`Abmeldung zum ${german(day(30))}`);
    expect(await written('RFF+Z13:55004', malo, 'STS+7++E01+ZW4', `NAD+MR+${SENDING_NB}`)).toHaveLength(1);

    const unknown = freshIds().malo;
    const operator = await app.open(`/own-requests/kuendigung?id=${unknown}`);
    await field(operator, 'Im Namen von').selectOption(LF_B);
    await field(operator, 'Bisheriger Lieferant').fill(LF_A);
    await field(operator, 'Erster Tag ohne den Vertrag').fill(german(day(30)));
    await field(operator, 'Sonst zum nächsten Termin').selectOption('Ja');
    await button(operator, 'Vorschau').click();
    await button(operator, 'Kündigung senden').waitFor();
    await shot(operator, 'kuendigung');
    await button(operator, 'Kündigung senden').click();
    await textOf(operator.getByRole('row').nth(1)).toContain(unknown);
    expect(await written('RFF+Z13:55016', unknown, 'DTM+471', `NAD+MS+${LF_B}`, `NAD+MR+${LF_A}`)).toHaveLength(1);

    const reader = await app.open('/own-requests', {
      ...as.lf,
      token: await app.hub.token(LF_B, 'LF', { readOnly: true }),
    });
    await textOf(reader.getByRole('row').nth(1)).toContain(unknown);
    expect(await link(reader, /^(Stornieren|Anmeldung)$/).count()).toBe(0);
  });

  test('the start page shows the operator what cannot be sent, and leads to it', async () => {
    const { malo, said } = site();
    await store(said, false);
    await eventually(
      async () =>
        (await app.hub.query(`{ unsentVorgaenge(filter: { lokationId: "${malo}" }) { nodes { since } } }`))
          .unsentVorgaenge.nodes.length,
    ).toBeGreaterThan(0);
    const page = await app.open('/');
    await textOf(region(page, 'Kritische Schiefstände')).toContain('Nie mitgeteilt');
    await textOf(region(page, 'Lücken in der Sendebereitschaft')).toContain('Geprüft am');
    await textOf(region(page, 'Eigene Anfragen ohne Antwort')).toContain('10000000025');
    await shot(page, 'start-operator');
    expect(
      await page.evaluate("document.querySelector('nav a:last-of-type').getBoundingClientRect().bottom"),
    ).toBeLessThan(840);
    await region(page, 'Nicht sendbar').getByRole('listitem').getByRole('link').first().click();
    expect(page.url()).toMatch(/outbox\?show=unsent&id=\w+/);
    await textOf(page.getByRole('row').nth(1)).toContain(page.url().split('id=')[1]);
  });

  test('a part of the start page that fails to load is no all-clear', async () => {
    const page = await app.open('/', as.lf);
    const part = region(page, 'Fristen, die ich schulde');
    await part.locator('[data-clear]').waitFor();
    await link(page, 'Alle: Nicht sendbar').click();
    await page.context().setOffline(true);
    try {
      await link(page, 'Heute').click();
      await button(part, 'Noch einmal versuchen').waitFor();
      expect(await part.locator('[data-clear]').count()).toBe(0);
      await shot(page, 'start-offline');
    } finally {
      await page.context().setOffline(false);
    }
    await part.locator('[data-clear]').waitFor();
  });

  test("another NB's later answer to a MaLo-Ident leads to the Anmeldung of a plant", async () => {
    const { malo } = freshIds();
    const input = { party: LF_B, partner: NB_2, url: app.hub.url };
    await app.hub.query('mutation ($input: MaloIdentPartnerInput!) { setMaloIdentPartner(input: $input) }', { input });
    const page = await app.open('/own-requests/anmeldung', as.lf);
    await field(page, 'Art der Lokation').selectOption('ERZEUGEND');
    await button(page, 'MaLo-ID ermitteln').click();
    const drawer = page.getByRole('dialog');
    await field(drawer, 'Netzbetreiber').selectOption(NB_2);
    await field(drawer, 'Postleitzahl').fill('12345');
    await field(drawer, 'Zählernummer').fill('1DEMO0000001');
    await page.keyboard.press('Enter');
    await textOf(drawer.getByRole('status')).toContain('Die Frage wird zugestellt');

    const [{ id }] = (await app.hub.query('{ maloIdents(first: 1) { nodes { id } } }')).maloIdents.nodes;
    const dataMarketLocation = {
      maloId: malo,
      energyDirection: 'production',
      measurementTechnologyClassification: 'noMeasurement',
      optionalChangeForecastBasis: 'notPossible',
      dataMarketLocationProperties: [{ marketLocationProperty: 'standard', executionTimeFrom: '2025-12-31T23:00:00Z' }],
    };
    const answered = await fetch(`${app.hub.url}/maloId/dataForMarketLocationPositive/v1?referenceId=${id}`, {
      method: 'POST',
      headers: {
        authorization: `Bearer ${await app.hub.token(NB_2, 'NB')}`,
        'content-type': 'application/json',
        transactionId: randomUUID(),
        creationDateTime: new Date().toISOString(),
      },
      body: JSON.stringify({ dataMarketLocation }),
    });
    expect(answered.status, await answered.text()).toBe(202);
    await button(drawer, 'In die Anfrage übernehmen').click();
    await drawer.waitFor({ state: 'detached' });
    await field(page, 'Lieferbeginn').fill(german(day(70)));
    await field(page, 'Grund').selectOption('WECHSEL');
    await field(page, 'Bilanzkreis').fill(BK_B);
    await field(page, 'Eigenschaft').selectOption('OHNE_GESETZLICHE_VERGUETUNG');
    await button(page, 'Nachrangiges Paket').click();
    await field(page, 'Eigenschaft').last().selectOption('MARKTPRAEMIE');
    await button(page, 'Vorschau').click();
    await page.getByText('Diesem Paket fehlt ein Produkt').waitFor();
    await shot(page, 'plant-refused');
    await button(page, 'Produkt hinzufügen').last().click();
    await field(page, 'Produkt').last().selectOption('VERGUETUNGSEMPFAENGER');
    await field(page, 'Eigenschaft').last().selectOption('KUNDE');
    await button(page, 'Vorschau').click();
    await button(page, 'Anmeldung senden').click();
    await textOf(page.getByRole('row').nth(1)).toContain(malo);
    expect(await written('RFF+Z13:55077', malo, `NAD+MR+${NB_2}`, 'SEQ+ZH0+2')).toHaveLength(1);
  });

  test('an open Anfrage is a critical Schiefstand and a Frist, which leads the NB to it', async () => {
    const malo = await suppliedMalo(app.hub, 3500);
    const erwartet = [
      { from: '2026-03-01', marktlokation: { veranschlagteJahresmenge: { wert: '4200', einheit: 'KWH' } } },
    ];
    const raise = 'mutation ($input: AnfrageInput!) { raiseAnfrage(input: $input) { id } }';
    await app.hub.query(raise, { input: { lokationId: malo, sender: LF_A, erwartet } });
    const page = await app.open(`/fristen?owed=me&id=${malo}`, { ...as.nb, token: await app.hub.token(NB, 'NB') });
    await textOf(page.getByRole('row').nth(1)).toMatch(/Noch 2 Werktage\s+Bearbeitungsstand/is);
    await link(page, 'Bearbeitungsstand').click();
    await textOf(page.getByRole('dialog')).toMatch(/3\.500 kWh.*4\.200 kWh/s);
    await go(page, '/schiefstaende');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await page.getByLabel('Nur diese Lokation').first().fill(malo);
    await eventually(() => page.url()).toContain(malo);
    const row = page.getByRole('row').filter({ hasText: 'Erwartet anderes' });
    await textOf(row).toMatch(/Jahresverbrauchsprognose\s+kritisch\s+ab 01.03.2026\s+3.500 kWh.*4.200 kWh/is);
    await shot(page, 'schiefstaende');
    await expectAccessible(page);
    await button(page, 'Anfrage öffnen').click();
    await textOf(page.getByRole('dialog')).toContain('4.200 kWh');
  });
});
