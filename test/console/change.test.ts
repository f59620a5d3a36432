import type { Locator, Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { pushAll, RAISE, SETTLE } from '../clearing/post.js';
import { household } from '../distribution/stammdaten.js';
import { BILANZIERUNGSGEBIET, BK_A, freshIds, LF_A, MSB, NB, REGELZONE, UENB } from '../support/messages/index.js';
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
import { focused, press, typeInto } from './keyboard.js';
import { jahresmengeOf, suppliedMalo } from './seeds.js';

const field = (within: Page | Locator, name: string | RegExp) => within.getByRole('textbox', { name, exact: true });
const group = (within: Page | Locator, name: string) => within.getByRole('group', { name, exact: true }).first();
const outcome = (page: Page) => page.getByRole('region', { name: 'Ergebnis' });
const MENGE = 'Jahresverbrauchsprognose';
const kwh = (wert: string) => ({ veranschlagteJahresmenge: { wert, einheit: 'KWH' } });

/** The period and the two values of each row of a preview. */
const rowsOf = (within: Locator) =>
  eventually(async () =>
    (await within.locator('tbody tr').allInnerTexts()).map((row) =>
      row.split('\t').slice(1).join(' | ').replace(/\s+/g, ' '),
    ),
  );

async function choose(page: Page, stammdatum: string, typed = stammdatum) {
  await typeInto(page.getByPlaceholder('Stammdatum hinzufügen'), typed);
  await textOf(page.getByRole('option').and(page.locator('[data-combobox-selected]'))).toContain(stammdatum);
  await page.keyboard.press('Enter');
}

async function send(page: Page) {
  await press(button(page, 'Änderung senden'));
  await page.getByText('Die Änderung ist gespeichert').waitFor();
  await textOf(focused(page)).toBe('Zum Zeitstrahl');
}

describeInBrowser('the forms that change Stammdaten', () => {
  const app = useConsole();
  const setMenge = (id: string, from: string, wert: string) =>
    pushAll(app.hub, [{ sender: NB, id, field: 'marktlokation', from, values: kwh(wert) }]);
  const mengen = (id: string, ...days: string[]) => Promise.all(days.map((day) => jahresmengeOf(app.hub, id, day)));
  const read = async (id: string, at: string, selection: string) =>
    (await app.hub.query(`{ lokation(id: "${id}", at: "${at}") { ${selection} } }`)).lokation;

  /** 1,000 kWh from January 2026, and 5,000 kWh from July. */
  async function withPlannedChange() {
    const malo = await suppliedMalo(app.hub, 1000);
    await setMenge(malo, '2026-07-01', '5000');
    return malo;
  }

  test('by keyboard, an object is found and changed: the change shows its periods and recipients, and keeps a planned one unless told otherwise', async () => {
    const malo = await withPlannedChange();
    const page = await app.open('/', { token: await app.hub.token(NB, 'NB'), ...SMALL_SCREEN });
    await page.getByRole('heading', { name: 'Heute' }).waitFor();
    await page.keyboard.press('Control+k');
    await page.keyboard.insertText(malo);
    await page.keyboard.press('Enter');
    await press(page.getByRole('link', { name: 'Ändern', exact: true }));
    await typeInto(field(page, 'Gültig ab'), '1.8.2026');
    await choose(page, MENGE, 'Jahresmenge');
    const wert = field(page, 'Wert');
    await eventually(() => wert.inputValue()).toBe('5.000');
    await typeInto(field(page, 'Gültig ab'), '1.5.26');
    await eventually(() => wert.inputValue()).toBe('1.000');
    await textOf(page.getByRole('note')).toMatch(/bleiben bestehen.*ab 01.07.2026: 5.000 kWh/s);

    await typeInto(wert, '4.2');
    await press(wert);
    await expectMarked(wert, '4.2');
    await typeInto(wert, '4.200,5');
    await typeInto(page.getByLabel('Gültig bis'), '01.06.2026');
    await press(wert);
    await rowsOf(outcome(page)).toEqual(['01.05.2026 → 01.06.2026 | 1.000 kWh | 4.200,5 kWh']);
    await typeInto(page.getByLabel('Gültig bis'), '');
    expect(await button(page, 'Änderung senden').count()).toBe(0);

    await page.reload();
    await press(wert);
    await rowsOf(outcome(page)).toEqual(['01.05.2026 → 01.07.2026 | 1.000 kWh | 4.200,5 kWh']);
    await textOf(outcome(page)).toMatch(new RegExp(`Das AHB verlangt ganze kWh.*${LF_A}`, 's'));
    await expectAccessible(page);
    await shot(page, 'change');
    expect(await mengen(malo, '2026-05-01')).toEqual(['1000']);
    await send(page);
    expect(await mengen(malo, '2026-04-30', '2026-05-01', '2026-07-01')).toEqual(['1000', '4200.5', '5000']);

    await press(button(page, 'Weitere Änderung'));
    await page.evaluate("location.hash += '&stammdaten=nonsense,veranschlagteJahresmenge.wert'");
    await wert.waitFor();
    await typeInto(field(page, 'Gültig ab'), '01.05.2026');
    await typeInto(wert, '4.300');
    await press(page.getByLabel('Spätere Änderungen überschreiben'), 'Space');
    await press(wert);
    await rowsOf(outcome(page)).toEqual([
      '01.05.2026 → 01.07.2026 | 4.200,5 kWh | 4.300 kWh',
      'ab 01.07.2026 | 5.000 kWh | 4.300 kWh',
    ]);
    await send(page);
    expect(await mengen(malo, '2026-05-01', '2026-07-01')).toEqual(['4300', '4300']);
    await page.getByRole('link', { name: 'Live-Feed' }).click();
    await textOf(page.getByRole('row').nth(1)).toMatch(new RegExp(`${malo}.*01.05.2026.*${MENGE}`, 's'));
  });

  test('another ID, another language or a change by somebody else voids the preview', async () => {
    const [first, second] = [await suppliedMalo(app.hub, 1000), await suppliedMalo(app.hub, 2000)];
    const page = await app.open(`/push?id=${first}&from=2026-05-01`);
    const preview = async () => {
      await choose(page, MENGE, 'Jahresmenge');
      await field(page, 'Wert').fill('3.500');
      await page.keyboard.press('Enter');
      await button(page, 'Änderung senden').waitFor();
    };
    await preview();
    await page.getByLabel('Lokation', { exact: true }).first().fill(second);
    await eventually(() => button(page, 'Änderung senden').count()).toBe(0);
    await preview();

    await setMenge(second, '2026-09-01', '2100');
    await button(page, 'Änderung senden').click();
    await textOf(outcome(page)).toContain('inzwischen geändert');
    expect(await mengen(second, '2026-05-01')).toEqual(['2000']);

    await button(page, 'Vorschau').click();
    await button(page, 'Änderung senden').waitFor();
    await page.getByText('English', { exact: true }).click();
    await button(page, 'Preview').waitFor();
    expect(await button(page, 'Send the change').count()).toBe(0);
    await button(page, 'Preview').click();
    await button(page, 'Send the change').click();
    await page.getByText('The change is stored').waitFor();
    expect(await mengen(second, '2026-05-01', '2026-09-01')).toEqual(['3500', '2100']);
    expect(await mengen(first, '2026-05-01')).toEqual(['1000']);
  });

  test("a new ID gives its type, a bundle is built by roles, and the hub's problem marks its field", async () => {
    const { malo, melo } = freshIds();
    const page = await app.open(`/push?id=${melo}&from=2026-05-01`, { token: await app.hub.token(NB, 'NB') });
    await page.getByText('legt eine neue Messlokation an').waitFor();
    await choose(page, 'Betriebszustand');
    await page.getByRole('combobox', { name: 'Betriebszustand' }).selectOption('REGELBETRIEB');
    await button(page, 'Vorschau').click();
    await send(page);
    expect(await read(melo, '2026-05-01', 'objekttyp')).toEqual({ objekttyp: 'MESSLOKATION' });

    await page.getByLabel('Lokation', { exact: true }).first().fill(malo);
    await page.getByText('legt eine neue Marktlokation an').waitFor();
    await choose(page, 'Lokationsbündel');
    await button(page, 'Struktur wählen').click();
    await field(page, 'Verbrauch (MaLo)').fill(malo);
    const meter = field(page, /\(MeLo\)/);
    await meter.fill('DE123');
    await meter.press('Enter');
    await expectMarked(meter, 'DE123');
    await shot(page, 'bundle');
    await meter.fill(melo);
    await meter.press('Enter');
    await send(page);
    expect(await read(malo, '2026-05-01', '... on Marktlokation { messlokationen { lokationId } }')).toEqual({
      messlokationen: [{ lokationId: melo }],
    });
  });

  test('an Anfrage across a later change shows both periods, and taking it over keeps that change', async () => {
    const malo = await withPlannedChange();
    const supplier = await app.open(`/push?id=${malo}&from=2026-03-01`, { token: await app.hub.token(LF_A, 'LF') });
    await button(supplier, 'Anfrage stellen').click();
    const asking = supplier.getByRole('dialog');
    await asking.getByLabel('Stammdatum', { exact: true }).first().fill('Veranschlagte');
    await supplier.getByRole('option').click();
    await button(asking, 'Vorschau').click();
    await textOf(asking.locator('[data-marked]:focus')).toContain('Diesen Wert haben Sie schon');
    await field(asking, 'Wert').fill('4.200');
    await supplier.keyboard.press('Enter');
    const untilJuly = '01.03.2026 → 01.07.2026 | 1.000 kWh | 4.200 kWh';
    await rowsOf(asking).toEqual([untilJuly]);
    await asking.getByLabel('Spätere Änderungen überschreiben').check();
    await button(asking, 'Vorschau').click();
    await rowsOf(asking).toEqual(['ab 01.03.2026 | 1.000 kWh | 4.200 kWh']);
    await textOf(asking).toMatch(new RegExp(`Sie geht an.*${NB}`));
    await shot(supplier, 'raise');
    await button(asking, 'Anfrage senden').click();
    await textOf(supplier.getByRole('dialog', { name: 'Anfrage', exact: true })).toMatch(/Offen.*4\.200 kWh/is);
    expect(await supplier.getByText('Ihre Antwort').count()).toBe(0);

    const page = await app.open(supplier.url().split('#')[1]!, { token: await app.hub.token(NB, 'NB') });
    await page.getByLabel('Erwartete Werte übernehmen').check();
    await page.getByLabel('Spätere Änderungen überschreiben').check();
    await button(page, 'Vorschau').click();
    await rowsOf(outcome(page)).toEqual([untilJuly, 'ab 01.07.2026 | 5.000 kWh | 4.200 kWh']);
    await page.getByLabel('Spätere Änderungen überschreiben').uncheck();
    expect(await button(page, 'Antwort senden').count()).toBe(0);
    await button(page, 'Vorschau').click();
    await rowsOf(outcome(page)).toEqual([untilJuly]);
    await expectAccessible(page);
    await shot(page, 'settle');

    await setMenge(malo, '2026-10-01', '6000');
    await button(page, 'Antwort senden').click();
    await textOf(outcome(page)).toContain('inzwischen geändert');
    await button(page, 'Vorschau').click();
    await button(page, 'Antwort senden').click();
    await textOf(page.getByRole('dialog')).toMatch(/Status\s+Geändert/i);
    expect(await mengen(malo, '2026-03-01', '2026-07-01', '2026-10-01')).toEqual(['4200', '5000', '6000']);
  });

  test('the previews of an Anfrage store nothing, and its acts refuse a view that is out of date', async () => {
    const { hub } = app;
    const malo = await suppliedMalo(hub, 1000);
    const knownAt = async () => (await hub.query('{ viewer { knownAt } }')).viewer.knownAt;
    const codeOf = async (mutation: string, input: object, as?: string) =>
      (await hub.graphql(mutation, { input }, as)).errors?.[0]?.extensions?.code;
    const previewRaise = 'mutation ($input: AnfrageInput!) { previewAnfrage(input: $input) { erwartungen { from } } }';
    const previewSettle = 'mutation ($input: SettlementInput!) { previewSettlement(input: $input) { status } }';
    const erwartet = [
      { from: '2026-03-01', until: '2026-07-01', marktlokation: kwh('4200') },
      { from: '2026-07-01', marktlokation: kwh('4300') },
    ];
    const asked = { lokationId: malo, sender: LF_A, erwartet };
    const before = await knownAt();
    await setMenge(malo, '2026-07-01', '5000');
    expect(await codeOf(RAISE, { ...asked, ifUnchangedSince: before })).toBe('CHANGED_MEANWHILE');
    expect(await codeOf(RAISE, { ...asked, ifUnchangedSince: '2999-01-01' })).toBe('INVALID_VALUE');
    expect(await codeOf(previewRaise, { ...asked, sender: MSB })).toBe('NOT_ENTITLED');
    expect(await codeOf(previewRaise, asked)).toBeUndefined();
    expect(
      (await hub.query(`{ anfragen(filter: { lokationId: "${malo}" }) { nodes { id } } }`)).anfragen.nodes,
    ).toEqual([]);

    const [{ id }] = (await hub.query(RAISE, { input: asked })).raiseAnfrage;
    const take = { id, decision: 'CHANGE' };
    expect(await codeOf(SETTLE, { id, decision: 'REFUSE', ifUnchangedSince: before })).toBe('CHANGED_MEANWHILE');
    expect(await codeOf(previewSettle, { ...take, zeitscheiben: [] })).toBe('BAD_USER_INPUT');
    expect(await codeOf(previewSettle, take, await hub.token(LF_A, 'LF'))).toBe('FORBIDDEN');
    expect(await hub.query(previewSettle, { input: take })).toEqual({ previewSettlement: [{ status: 'APPLIED' }] });
    expect(await mengen(malo, '2026-03-01')).toEqual(['1000']);
    await hub.query(SETTLE, { input: { ...take, untilNextChange: true } });
    expect(await mengen(malo, '2026-03-01', '2026-07-01')).toEqual(['4200', '5000']);
  });

  test('a meter exchange moves the Zählwerke, and a move-in carries nothing of the former customer over', async () => {
    const { malo, melo, said } = household('2026-01-01');
    const order = [{ empfaenger: LF_A, bestellung: 'MSG1/V1', daten: [{ geraetenummer: '1DEM01' }] }];
    const register = { obisKennzahl: '1-1:1.8.0', zaehler: '1DEM09', vorkommastellen: 5 };
    const planned = { zaehler: [{ geraetenummer: '1DEM09', typ: 'MODERNE_MESSEINRICHTUNG' }], zaehlwerke: [register] };
    await pushAll(app.hub, [
      ...said,
      { sender: MSB, id: malo, field: 'marktlokation', from: '2026-01-01', values: { bestellteZaehler: order } },
      { sender: MSB, id: melo, field: 'messlokation', from: '2026-10-01', values: planned },
    ]);
    const page = await app.open(`/lokation/${malo}?at=2026-05-01`, {
      token: await app.hub.token(MSB, 'MSB'),
      ...SMALL_SCREEN,
    });
    const offered = (to: Page) => textsOf(to.getByRole('link', { name: /^(Zählerwechsel|Einzug|Ändern|Anmeldung)$/ }));
    await offered(page).toEqual(['Zählerwechsel', 'Ändern']);
    await page.getByRole('link', { name: 'Zählerwechsel' }).click();
    const number = field(page, 'Zählernummer');
    await number.fill('1DEM01');
    await number.press('Enter');
    await expectMarked(number, '1DEM01');
    await number.fill('1DEM02');
    await field(page, 'Vorkommastellen').fill('7');
    await shot(page, 'meter');
    await page.keyboard.press('Enter');
    await textOf(outcome(page)).toMatch(new RegExp(`${NB}.*1DEM02`, 's'));
    await expectAccessible(page);
    await shot(page, 'meter-preview');
    await send(page);
    const meters =
      '... on Messlokation { zaehler { geraetenummer typ } zaehlwerke { obisKennzahl zaehler vorkommastellen } }';
    const withMeter = (geraetenummer: string, vorkommastellen: number) => ({
      zaehler: [{ geraetenummer, typ: 'MODERNE_MESSEINRICHTUNG' }],
      zaehlwerke: [{ obisKennzahl: '1-1:1.8.0', zaehler: geraetenummer, vorkommastellen }],
    });
    expect(await read(melo, '2026-04-30', meters)).toEqual(withMeter('1DEM01', 6));
    expect(await read(melo, '2026-05-01', meters)).toEqual(withMeter('1DEM02', 7));
    expect(await read(melo, '2026-10-01', meters)).toEqual(withMeter('1DEM09', 5));
    const ordered = '... on Marktlokation { bestellteZaehler { daten { geraetenummer } } }';
    expect(await read(malo, '2026-05-01', ordered)).toEqual({
      bestellteZaehler: [{ daten: [{ geraetenummer: '1DEM02' }] }],
    });

    for (const [party, rolle, id, type, kunde] of [
      [MSB, 'MSB', melo, 'Messlokation', 'kundeDesMessstellenbetreibers'],
      [NB, 'NB', malo, 'Marktlokation', 'kundeDesNetzbetreibers'],
    ] as const) {
      const token = await app.hub.token(party, rolle);
      const clerk = await app.open(`/lokation/${id}?at=2026-06-01`, { token });
      await offered(clerk).toEqual([...(rolle === 'MSB' ? ['Zählerwechsel'] : []), 'Einzug', 'Ändern']);
      await clerk.getByRole('link', { name: 'Einzug', exact: true }).click();
      await button(clerk, 'Vorschau').click();
      await expectMarked(field(clerk, 'Nachname'), '');
      await clerk.keyboard.type('Neumann');
      await shot(clerk, 'move-in');
      await clerk.keyboard.press('Enter');
      await button(clerk, 'Änderung senden').waitFor();
      if (rolle === 'NB') await expectAccessible(clerk);
      await send(clerk);
      const name = `... on ${type} { name: ${kunde} { nachname vorname } }`;
      expect((await read(id, '2026-06-01', name)).name).toEqual({ nachname: 'Neumann', vorname: null });
      expect((await read(id, '2026-05-31', name)).name?.nachname).not.toBe('Neumann');
    }
  });

  test('a new connection is created whole from a standard structure, with all that its messages need', async () => {
    const [a, b, c] = [freshIds(), freshIds(), freshIds()];
    const page = await app.open('/neuanschluss', { token: await app.hub.token(SENDING_NB, 'NB') });
    await field(page, 'In Betrieb ab').fill('01.05.2026');
    await page.getByLabel('Struktur', { exact: true }).selectOption('WAERMEPUMPENKASKADE');
    const entries = { Straße: 'Neuer Weg', Hausnummer: '7', PLZ: '00001', Ort: 'Musterstadt', Messstellenbetreiber: MSB, Übertragungsnetzbetreiber: UENB, Regelzone: REGELZONE, Bilanzierungsgebiet: BILANZIERUNGSGEBIET }; // prettier-ignore
    for (const [label, text] of Object.entries(entries))
      await page
        .getByLabel(new RegExp(`^${label}( \\*)?$`))
        .first()
        .fill(text);
    const members = page.locator('.member');
    const ids = [a.malo, b.malo, c.malo, a.melo, b.melo];
    const idField = (index: number) => members.getByPlaceholder(index < 3 ? 'MaLo-ID' : 'MeLo-ID').nth(index % 3);
    for (const [index, id] of ids.entries()) await idField(index).fill(index === 1 ? a.malo : id);
    for (const code of await field(page, 'Lastprofil').all()) await code.fill('H0');
    const house = group(page, 'Verbrauch (MaLo)');
    await house.getByLabel('Lieferant', { exact: true }).first().fill(LF_A);
    await field(house, 'Bilanzkreis').fill(BK_A);
    await field(house, /Artikel/).fill('1-02-0-002');
    for (const menge of await field(page, /Jahresverbrauch/).all()) await menge.fill('3.500');
    await page.getByPlaceholder('Mitglied hinzufügen').click();
    await page.getByRole('option', { name: 'Verbraucher vor der Kaskade' }).click();
    const pump = members.last();
    await pump.getByPlaceholder('TR-ID').fill(a.tr);
    await field(pump, /kW/).fill('9');
    await pump.getByLabel('Verbrauchsart').first().focus();
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter', 'Escape']) await page.keyboard.press(key);
    const details = { Wärmenutzung: 'WAERMEPUMPE', 'Unter § 14a': 'true', Inbetriebsetzung: 'NACH_2023' };
    for (const [label, value] of Object.entries(details)) await pump.getByLabel(label).selectOption(value);
    await button(page, 'Vorschau').click();
    await shot(page, 'connection');
    await expectMarked(idField(1), a.malo);
    await idField(1).fill(b.malo);
    await page.keyboard.press('Enter');
    await textOf(group(page, 'Wer informiert wird')).toMatch(new RegExp(`${MSB}\\s+In den Postausgang`, 'i'));
    await expectAccessible(page);
    await shot(page, 'connection-preview');
    await send(page);

    const linked =
      '... on Marktlokation { energierichtung lieferant { id } anschrift { strasse } lokationsbuendel { strukturen { struktur } } }';
    const stored = (energierichtung: string, lieferant: object | null) => ({
      energierichtung,
      lieferant,
      anschrift: { strasse: 'Neuer Weg' },
      lokationsbuendel: { strukturen: [{ struktur: 'WAERMEPUMPENKASKADE' }] },
    });
    expect(await Promise.all([a, b, c].map(({ malo }) => read(malo, '2026-05-01', linked)))).toEqual([
      stored('VERBRAUCH', null),
      stored('VERBRAUCH', { id: LF_A }),
      stored('ERZEUGUNG', null),
    ]);
    const { readiness } = await app.hub.query(
      `{ readiness(sender: "${SENDING_NB}") { gaps { objekttyp stammdatum ofOtherParty } } }`,
    );
    expect(readiness.gaps.filter(({ ofOtherParty }) => !ofOtherParty)).toEqual([]);

    await button(page, 'Weitere Änderung').click();
    await eventually(() => field(page, 'Regelzone').inputValue()).toBe(REGELZONE);
    await idField(0).fill(a.malo);
    await button(page, 'Vorschau').click();
    await page.getByText('Diese Lokation gibt es schon').waitFor();
  });
});
