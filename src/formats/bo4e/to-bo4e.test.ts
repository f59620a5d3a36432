import { expect, test } from 'vitest';
import { bo4eValidator } from '../../../test/formats/bo4e-schemas.js';
import { sampleValues } from '../../../test/formats/samples.js';
import { describeWithShared } from '../../../test/support/shared.js';
import { FOREVER } from '../../domain/period.js';
import { BO4E_OBJEKTTYPEN, toBo4e, type Bo4eObjekttyp } from './to-bo4e.js';
import { zeitraum } from './zeitraum.js';

const period = { from: Date.parse('2026-01-01T00:00:00+01:00'), until: Date.parse('2026-07-01T00:00:00+02:00') };
const positionen = BO4E_OBJEKTTYPEN.map((objekttyp) => ({ id: objekttyp, objekttyp, objektcode: '9992000001016' }));
const buendel = { ...period, strukturen: [{ code: '9992000000026', positionen }] };
const written = (objekttyp: Bo4eObjekttyp, values: Record<string, any>): any =>
  toBo4e({ lokationId: objekttyp, objekttyp, values, buendel, ...period });

test.each([
  ['2026-01-01T00:00:00+01:00', '2026-07-01T00:00:00+02:00', { startdatum: '2026-01-01', enddatum: '2026-06-30' }],
  ['2026-03-29T00:00:00+01:00', '2026-03-30T00:00:00+02:00', { startdatum: '2026-03-29', enddatum: '2026-03-29' }],
  ['2026-10-25T00:00:00+02:00', '2026-10-26T00:00:00+01:00', { startdatum: '2026-10-25', enddatum: '2026-10-25' }],
  ['2028-02-01T00:00:00+01:00', '2028-03-01T00:00:00+01:00', { startdatum: '2028-02-01', enddatum: '2028-02-29' }],
  ['2026-07-01T00:00:00+02:00', undefined, { startdatum: '2026-07-01' }],
  [
    '2026-06-30T23:00:00Z',
    '2026-12-31T05:00:00Z',
    { startdatum: '2026-07-01', startuhrzeit: '01:00:00+02:00', enddatum: '2026-12-31', enduhrzeit: '06:00:00+01:00' },
  ],
])('from %s until %s no day is gained or lost', (from, until, expected) => {
  const { _typ, _version, ...bounds } = zeitraum({
    from: Date.parse(from),
    until: until ? Date.parse(until) : FOREVER,
  });
  expect(bounds).toEqual(expected);
});

test.each([
  [{}, undefined],
  [{ prognosegrundlage: 'WERTE' }, 'RLM'],
  [{ prognosegrundlage: 'WERTE', messtechnischeEinordnung: 'IMS' }, 'IMS'],
  [{ prognosegrundlage: 'PROFILE', prognosedetails: ['SLP_SEP'] }, 'SLP'],
  [{ prognosegrundlage: 'PROFILE', prognosedetails: ['TLP_TEP'] }, 'TLP_GETRENNT'],
  [{ prognosegrundlage: 'PROFILE', prognosedetails: ['SLP_SEP', 'TLP_TEP'] }, 'TLP_GEMEINSAM'],
  [{ prognosegrundlage: 'PROFILE', messtechnischeEinordnung: 'KEINE_MESSUNG' }, 'PAUSCHAL'],
])('a MaLo with %j has the Bilanzierungsmethode %s', (values, expected) => {
  expect(written('MARKTLOKATION', values).bilanzierungsmethode).toBe(expected);
});

test('a Zählwerk goes to its meter, by its number or by its gateway', () => {
  const { messlokationszaehler } = written('MESSLOKATION', {
    zaehler: [{ geraetenummer: 'A' }, { geraetenummer: 'B', gateway: 'G', typ: 'MODERNE_MESSEINRICHTUNG' }],
    'zaehler.messwerterfassung': { A: 'MANUELL' },
    zaehlwerke: [
      { obisKennzahl: '1-1:1.8.0', zaehler: 'A' },
      { obisKennzahl: '1-65:1.8.0', gateway: 'G' },
    ],
  });
  expect(messlokationszaehler).toMatchObject([
    { zaehlernummer: 'A', istFernauslesbar: false, zaehlwerke: [{ obisKennzahl: '1-1:1.8.0' }] },
    { zaehlernummer: 'B', zaehlertyp: 'INTELLIGENTES_MESSSYSTEM', zaehlwerke: [{ obisKennzahl: '1-65:1.8.0' }] },
  ]);
});

test.each([
  [{ strasse: 'Postfach', hausnummer: '100200' }, { postfach: '100200' }],
  [{ strasse: 'Postfach 10 02 00' }, { postfach: '10 02 00' }],
  [
    { strasse: 'Postfachweg', hausnummer: '1' },
    { strasse: 'Postfachweg', hausnummer: '1' },
  ],
])('the address %j has %j', (anschrift, expected) => {
  const { endkunde } = written('MARKTLOKATION', {
    kundeDesLieferanten: { nachname: 'Beispiel' },
    korrespondenzanschriftKundeDesLieferanten: { name: { firma: 'Verwaltung Muster' }, anschrift },
  });
  const { _typ, _version, ...adresse } = endkunde.adresse;
  expect(adresse).toEqual({ ...expected, coErgaenzung: 'Verwaltung Muster', landescode: null });
});

test.each([
  ['Dr.', 'DR', undefined],
  ['Dr. med.', 'DR', 'Dr. med.'],
  ['Prof. Dr.-Ing.', 'PROF_DR', 'Prof. Dr.-Ing.'],
  ['Dipl.-Ing.', undefined, 'Dipl.-Ing.'],
])('the title %s is %s, and is kept where that says less', (titel, ...expected) => {
  const { endkunde } = written('MARKTLOKATION', { kundeDesLieferanten: { nachname: 'Beispiel', titel } });
  expect([endkunde.titel, endkunde.individuelleAnrede]).toEqual(expected);
});

const strom = { typ: 'STROMWANDLER', faktor: '50', zaehler: ['A'] };
test.each([
  [[strom], 50],
  [[strom, strom, strom], 50],
  [[strom, { ...strom, typ: 'SPANNUNGSWANDLER', faktor: '200' }], 10_000],
  [[strom, { ...strom, faktor: '40' }], undefined],
  [[strom, { typ: 'SPANNUNGSWANDLER', zaehler: ['A'] }], undefined],
  [[{ ...strom, zaehler: ['B'] }], undefined],
])('the Wandler %j give a Zählwerk the factor %s', (wandler, expected) => {
  const zaehlwerke = [{ obisKennzahl: '1-1:1.8.0', zaehler: 'A' }];
  const melo = written('MESSLOKATION', {
    zaehler: [{ geraetenummer: 'A' }, { geraetenummer: 'B' }],
    zaehlwerke,
    wandler,
  });
  expect(melo.messlokationszaehler[0].zaehlwerke[0].wandlerfaktor).toBe(expected);
});

test('the kinds of meters, devices, customers and uses have their fields', () => {
  const melo = written('MESSLOKATION', {
    zaehler: [{ geraetenummer: 'A', auspraegung: 'EDL21' }],
    zaehlwerke: [{ obisKennzahl: '1-1:1.8.0', wertegranularitaet: 'MONATLICH' }],
    steuereinrichtungen: [{ geraetenummer: 'U', typ: 'TARIFSCHALTUHR', zaehler: ['A'] }],
  });
  const geraete = [{ geraetenummer: 'U', geraetetyp: 'TARIFSCHALTGERAET' }];
  expect(melo).toMatchObject({
    geraete,
    messlokationszaehler: [{ zaehlertypSpezifikation: 'EDL21', geraete, zaehlwerke: [{ anzahlAblesungen: 12 }] }],
  });
  const obisKennzahl = '1-1:1.9.0';
  const obis = { 'obisDaten.lf': [{ obisKennzahl, verwendung: { zwecke: ['ENDKUNDENABRECHNUNG'] } }] };
  const verwendungszweck = { marktrolle: 'LF', zwecke: ['ENDKUNDENABRECHNUNG'] };
  const verbrauchsnutzungen = [
    { obisKennzahlen: [obisKennzahl], verbrauchsarten: ['WAERME_KAELTE'], waermenutzung: 'DIREKTHEIZUNG' },
  ];
  expect(written('MARKTLOKATION', { ...obis, haushaltskunde: true, verbrauchsnutzungen })).toMatchObject({
    kundengruppen: ['HAUSHALT'],
    verbrauchsart: 'W',
    zaehlwerke: [{ verwendungszwecke: [verwendungszweck], verbrauchsart: 'W', waermenutzung: 'DIREKTHEIZUNG' }],
  });
  expect(written('NETZLOKATION', obis)).toMatchObject({ obiskennzahl: obisKennzahl, verwendungszweck });
});

describeWithShared('bo4e', 'against the schemas of BO4E', (folder) => {
  const faultsOf = bo4eValidator(folder);

  test.each(BO4E_OBJEKTTYPEN)('a %s is valid with no Stammdatum, and with all in every value', async (objekttyp) => {
    expect(await faultsOf(written(objekttyp, {}))).toEqual([]);
    for (let n = 0; n < 30; n++) expect(await faultsOf(written(objekttyp, sampleValues(objekttyp, n)))).toEqual([]);
    expect(await faultsOf(written(objekttyp, {}).lokationszuordnungen[0])).toEqual([]);
  });

  test('any two letters as the land give a valid address', async () => {
    const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
    const malos = letters.flatMap((a) => letters.map((b) => written('MARKTLOKATION', { anschrift: { land: a + b } })));
    for (const malo of malos) expect(await faultsOf(malo), JSON.stringify(malo.lokationsadresse)).toEqual([]);
    expect(malos.map((malo) => malo.lokationsadresse.landescode)).toEqual(expect.arrayContaining(['DE', 'AT', null]));
  });

  test('the check follows references, and finds a wrong name or date', async () => {
    const malo = written('MARKTLOKATION', {});
    expect(await faultsOf({ ...malo, energierichtung: 'VERBRAUCH' })).not.toEqual([]);
    expect(await faultsOf({ ...malo, lokationsadresse: { plz: '1' } })).not.toEqual([]);
    expect(
      await faultsOf({ ...malo, lokationszuordnungen: [{ gueltigkeit: { enddatum: '2026-02-30' } }] }),
    ).not.toEqual([]);
  });
});
