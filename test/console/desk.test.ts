import { randomUUID } from 'node:crypto';
import type { Locator, Page } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { day, outboxOf, pushAll } from '../distribution/client.js';
import { household, type Said } from '../distribution/stammdaten.js';
import { kuendigung, reply, site, SINCE, VACANT } from '../ebd/requests.js';
import {
  anmeldung,
  BK_B,
  edifact,
  freshIds,
  LF_A,
  LF_B,
  LF_C,
  localTime,
  MSB,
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
  scrollsSideways,
  SENDING_NB,
  shot,
  SMALL_SCREEN,
  textOf,
  textsOf,
  useConsole,
} from './browser.js';
import { focused, pick, press, tabTo, typeInto } from './keyboard.js';
import { suppliedMalo } from './seeds.js';

const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true });
const link = (page: Page | Locator, name: string | RegExp) => page.getByRole('link', { name, exact: true });
const field = (page: Page | Locator, label: string) =>
  page
    .getByLabel(new RegExp(`^${label}( \\*)?$`))
    .and(('page' in page ? page.page() : page).locator('input, select, textarea'));
const go = (page: Page, path: string) => page.evaluate((hash) => void (location.hash = hash), path);
const german = (date: string) => date.split('-').reverse().join('.');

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

  test('by keyboard, the start page leads an NB to a request, which keeps its answers and is sent as it was shown', async () => {
    const { malo, request } = await requested();
    const page = await app.open('/', as.nb);
    await textOf(region(page, 'Zu entscheiden')).toContain('Geht die MaLo erst noch in Betrieb?');
    await textOf(region(page, 'Fristen, die ich schulde')).toContain(malo);
    await textOf(region(page, 'MaLos ohne Lieferant')).toContain(malo);
    await textOf(region(page, 'Lücken in der Sendebereitschaft')).toMatch(/1 Lokation.*Geprüft am/s);
    expect(await region(page, 'Eigene Anfragen ohne Antwort').count()).toBe(0);
    await shot(page, 'start-nb');
    await expectAccessible(page);
    await press(link(page, 'Alle: Zu entscheiden'));
    const row = page.getByRole('row').filter({ hasText: malo });
    await textOf(row).toMatch(/überfällig.*Zu entscheiden/is);
    await shot(page, 'work-list');
    await expectAccessible(page);
    await press(link(row, 'Lieferbeginn'));

    await textOf(page.getByRole('main')).toMatch(new RegExp(`Beginn\\s+${german(day(60))}`));
    const steps = page.getByRole('list', { name: 'Prüfweg' }).getByRole('listitem');
    await textOf(steps.last()).toContain('Geht die MaLo erst noch in Betrieb?');
    expect(await steps.locator('[lang=en]').count()).toBe(0);
    await shot(page, 'decision-question');
    await press(button(page, 'Nein'));
    await textOf(steps.last()).toContain('Lässt sich ein Produktpaket erfüllen');
    await page.keyboard.press('Enter');
    await textOf(region(page, 'Antwort')).toContain('Ablehnung (A05)');
    await textOf(focused(page)).toMatch(/^E_0622 · Schritt 60.*Nein, von Hand/s);
    await button(page, 'Ablehnen (A05)').scrollIntoViewIfNeeded();
    await shot(page, 'decision-refusal');
    await press(button(page, 'Anders beantworten: E_0622 · Schritt 60'));
    const confirm = button(page, 'Bestätigen (A51)');
    await typeInto(field(page, 'Eingang beim Gateway'), 'gestern');
    await textOf(region(page, 'Antwort')).toMatch(/Bitte eine Zeit wie.*Bestätigung \(A51\)/s);
    expect(await confirm.isEnabled()).toBe(false);
    await typeInto(field(page, 'Eingang beim Gateway'), '');

    const keep = page.getByRole('checkbox');
    await press(keep, 'Space');
    await press(link(page, malo).first());
    await page.getByRole('tab').first().waitFor();
    await page.goBack();
    await page.reload();
    await eventually(() => confirm.isEnabled()).toBe(true);
    expect(await keep.isChecked()).toBe(true);
    expect(await scrollsSideways(page)).toBe(false);
    await expectAccessible(page);
    const informative = new RegExp(`Zur Information · Messlokation.*Messstellenbetreiber\\s+${MSB}`, 'is');
    await textOf(region(page, 'Antwort')).toMatch(informative);
    await tabTo(confirm);
    await shot(page, 'decision-draft');
    // The request is still in view beside the end of its answer.
    expect((await region(page, 'Anmeldung verbrauchende MaLo').boundingBox())!.y).toBeGreaterThan(0);
    await page.keyboard.press('Enter');
    await page.keyboard.press('Enter');
    await textOf(focused(page)).toMatch(/^Gesendet\s+Bestätigung \(A51\)/);
    await textOf(region(page, 'Gesendet')).toMatch(informative);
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
    await refuse.dblclick();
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

  test('by keyboard, a supplier finds a MaLo, sends its Anmeldung as previewed, and withdraws it', async () => {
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
    await press(link(page, 'Anmeldung'));
    await press(field(page, 'Lokation'));
    await expectMarked(field(page, 'Lokation'), '');

    await press(button(page, 'MaLo-ID ermitteln'));
    const drawer = page.getByRole('dialog');
    const typed = {
      Straße: 'Am Schreibtisch',
      Hausnummer: '9',
      Postleitzahl: '12345',
      Ort: 'Musterstadt',
      Nachname: 'Muster',
    };
    for (const [label, text] of Object.entries(typed)) await typeInto(field(drawer, label), text);
    await page.keyboard.press('Enter');
    await textOf(drawer.getByRole('status')).toContain('Die Angaben reichen nicht aus');
    await typeInto(field(drawer, 'Hausnummer'), '7');
    await page.keyboard.press('Enter');
    await textOf(drawer.getByRole('status')).toContain(malo);
    await shot(page, 'ident');
    await press(button(drawer, 'In die Anfrage übernehmen'));
    await drawer.waitFor({ state: 'detached' });

    await typeInto(field(page, 'Lieferbeginn'), german(day(-3)));
    await pick(field(page, 'Grund'), 'Wechsel');
    await typeInto(field(page, 'Bilanzkreis'), BK_B);
    await pick(field(page, 'Haushaltskunde'), 'Ja');
    await press(button(page, 'Produkt hinzufügen'));
    await press(field(page, 'Produkt'), 'End');
    await page.keyboard.press('ArrowUp');
    await typeInto(field(page, 'Menge in kWh'), '3.500');
    await shot(page, 'anmeldung-lower');
    await page.keyboard.press('Enter');
    await textOf(region(page, 'Ergebnis')).toContain('Die Vorlauffrist ist nicht eingehalten');
    await expectMarked(field(page, 'Lieferbeginn'), german(day(-3)));
    await shot(page, 'anmeldung');
    await typeInto(field(page, 'Lieferbeginn'), german(day(30)));
    await page.keyboard.press('Enter');
    const send = button(page, 'Anmeldung senden');
    await send.waitFor();
    await typeInto(field(page, 'Vorname'), 'Erika');
    expect(await send.count()).toBe(0);
    await page.reload();
    await press(field(page, 'Lieferbeginn'));
    await textOf(region(page, 'Vorschau')).toMatch(/Erika.*Haushaltskunde\s+Ja.*Jahresverbrauchsprognose: 3\.500 kWh/s);
    await shot(page, 'anmeldung-preview');
    await expectAccessible(page);
    await press(send);

    const row = page.getByRole('row').filter({ hasText: malo });
    await textOf(row).toMatch(/Anmeldung zum.*Wartet auf Antwort.*11:00/is);
    await shot(page, 'own-requests');
    await expectAccessible(page);
    expect(await written('RFF+Z13:55001', malo)).toHaveLength(1);
    expect(
      await written('RFF+Z13:55001', malo, 'Muster:Erika', 'CAV+ZV4:::3500', day(29).replaceAll('-', '')),
    ).toHaveLength(1);
    await press(link(row, 'Stornieren'));
    await press(button(page, 'Vorschau'));
    await press(button(page, 'Stornierung senden'));
    await textsOf(row).toEqual([
      expect.stringMatching(/^Stornierung von/),
      expect.stringMatching(/Stornierung läuft/i),
    ]);
    expect(await link(page, 'Stornieren').count()).toBe(0);
  });

  test('a supplier confirms a Kündigung, and sends its Abmeldung with it', async () => {
    const { malo, said } = site({ lieferant: LF_B, bilanzkreis: BK_B });
    await store(said);
    const request = kuendigung({ sender: LF_C, recipient: LF_B, sent: localTime(), id: malo, date: day(60) });
    await app.hub.edifact(edifact(request));
    const page = await app.open(`/entscheidung?sender=${LF_C}&vorgangsnummer=${request.nr}`, as.lf);
    await press(button(page, 'Ja'));
    await textOf(page.getByRole('list', { name: 'Prüfweg' })).toContain('Schritt 90');
    await press(button(page, 'Nein'));
    await typeInto(field(page, 'Vorjahresverbrauch in kWh'), '3.000');
    await press(page.getByRole('checkbox', { name: 'Zugleich beim Netzbetreiber abmelden' }), 'Space');
    await textOf(region(page, 'Antwort')).toMatch(new RegExp(`Abmeldung.*${SENDING_NB}`, 's'));
    await shot(page, 'decision-kuendigung');
    await press(button(page, 'Bestätigen (A09)'));
    await page.getByRole('status').filter({ hasText: 'Bestätigt' }).waitFor();
    expect(await written('RFF+Z13:55004', malo, 'STS+7++ZT5+ZW4', `NAD+MR+${SENDING_NB}`)).toHaveLength(1);
  });

  test('an Abmeldung takes its NB from the hub, and a supplier or the operator for it sends a Kündigung', async () => {
    const { malo, said } = site({ lieferant: LF_B, bilanzkreis: BK_B });
    await store(said);
    const page = await app.open(`/own-requests/abmeldung?id=${malo}`, as.lf);
    await eventually(() => field(page, 'Netzbetreiber').inputValue()).toBe(SENDING_NB);
    await field(page, 'Grund').selectOption('EIN_AUSZUG');
    await field(page, 'Erster Tag ohne Belieferung').fill(german(day(30)));
    await page.keyboard.press('Enter');
    await button(page, 'Abmeldung senden').dblclick();
    await textOf(page.getByRole('row').nth(1)).toContain(`Abmeldung zum ${german(day(30))}`);
    expect(await written('RFF+Z13:55004', malo, 'STS+7++E01+ZW4', `NAD+MR+${SENDING_NB}`)).toHaveLength(1);

    const won = freshIds().malo;
    await press(link(page, 'Kündigung'));
    await typeInto(field(page, 'Lokation'), won);
    await typeInto(field(page, 'Bisheriger Lieferant'), LF_A);
    await typeInto(field(page, 'Erster Tag ohne den Vertrag'), german(day(40)));
    await pick(field(page, 'Sonst zum nächsten Termin'), 'Nein');
    await press(button(page, 'Vorschau'));
    await textOf(region(page, 'Vorschau')).toMatch(new RegExp(`${LF_A}.*Ende\\s+${german(day(40))}`, 's'));
    await shot(page, 'kuendigung-small');
    await press(button(page, 'Kündigung senden'));
    await textOf(page.getByRole('row').nth(1)).toContain(`Kündigung zum ${german(day(40))}`);
    expect(await written('RFF+Z13:55016', won, 'DTM+93', `NAD+MS+${LF_B}`, `NAD+MR+${LF_A}`)).toHaveLength(1);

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
