import { describe, expect, test } from 'vitest';
import { segmentsOf } from '../../../../test/support/values.js';
import { FOREVER } from '../../../domain/period.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { readValues, type ValuesOptions } from './read-values.js';

const LF = '9900000000028';

/**
 * Reads the values of a Vorgang. `text` is its segments, with spaces or line breaks after their terminators. They count
 * from 2, after the IDE.
 */
function read(pid: string, text: string, options: Partial<ValuesOptions & { decimalMark: string }> = {}) {
  const segments = segmentsOf([
    'IDE+24+V1',
    ...text
      .split(/(?<!\?)'\s*/)
      .filter(Boolean)
      .map((each) => each.trimStart()),
  ]);
  const { values, problems } = readValues(segments, {
    pid,
    version: 'S2.1',
    recipient: LF,
    zeitraumIds: ['1'],
    decimalMark: '.',
    ...options,
  });
  const of = (id = '1', objekttyp: Objekttyp = [...values.keys()][0]!) => values.get(objekttyp)?.get(id);
  return { of, problems, found: problems.map(({ code, severity, segment }) => `${severity} ${code} ${segment}`) };
}

describe('what a Vorgang covers', () => {
  test('it clears what its PID carries and omits, and leaves the rest alone', () => {
    const { of, problems } = read('55688', "SEQ+Z01+1'");
    expect([of(), problems]).toEqual([{ messstellenbetreiber: null }, []]);
  });

  test('data sent only on a change is not cleared', () => {
    const values = read('55616', "SEQ+Z01+1'").of();
    expect(values).toHaveProperty('anschrift', null);
    expect(values).not.toHaveProperty('hausverwalter');
    expect(values).not.toHaveProperty('bilanzkreis');
  });

  test('each period has its own values', () => {
    const { of } = read('55126', "SEQ+Z01+3' CCI+6++ZA9' SEQ+Z01+1' CCI+6++ZA8'", { zeitraumIds: ['1', '3'] });
    expect([of('1')?.aggregationsverantwortung, of('3')?.aggregationsverantwortung]).toEqual(['NB', 'UENB']);
  });

  test('a code means what its position says', () => {
    expect(read('55109', "SEQ+Z01+1' CCI+++Z18'").of()?.haushaltskunde).toBe(false);
    expect(read('55109', "SEQ+Z01+1' CCI+Z18++Z15'")).toMatchObject({ found: ['WARNING UNMAPPED_SEGMENT 3'] });
    expect(read('55126', "SEQ+Z01+1' CCI+Z18++10YBEISPIEL----A'").of()?.regelzone).toBe('10YBEISPIEL----A');
  });

  test("the ÜNB's one Zeitreihentyp does not touch the supplier's two", () => {
    const text = "SEQ+Z01+1' CCI+15++Z21' CAV+SLS'";
    expect(read('55126', `${text} CCI+15++Z21' CAV+TLS'`).of()?.zeitreihentypen).toEqual([
      'STANDARDLASTPROFILSUMME',
      'TAGESPARAMETER_LASTPROFILSUMME',
    ]);
    expect(read('55613', text).of()).not.toHaveProperty('zeitreihentypen');
  });

  test('a Tranche is there only where the Vorgang has a group for it', () => {
    expect(read('55672', "SEQ+Z01+1'").of('1', 'TRANCHE')).toBeUndefined();
    const { of } = read('55674', `SEQ+Z01+1' SEQ+Z15+1' CCI+++ZB3' CAV+Z89:${LF}' CCI+Z19++11XBEISPIEL----A'`);
    expect(of('1', 'TRANCHE')).toEqual({ lieferant: LF, bilanzkreis: '11XBEISPIEL----A' });
    expect(of('1', 'MARKTLOKATION')?.bilanzkreis).toBeNull();
  });
});

describe('values', () => {
  test('a decimal is exact, by the decimal mark of the UNA', () => {
    const leistung = (text: string, decimalMark: string) =>
      read('55617', `SEQ+Z52+1' QTY+Z43:${text}:KWT'`, { decimalMark });
    expect(leistung('11,50', ',').of()?.nennleistungAufnahme).toEqual({ wert: '11.5', einheit: 'KW' });
    expect(leistung('1.100', ',').found).toEqual(['ERROR INVALID_VALUE 3']);
    expect(leistung('11,5', '.').problems[0]?.message).toMatch(/nennleistungAufnahme.wert must be a number.*"11,5"/);
  });

  test('a person, a firm and an address', () => {
    const name = (text: string) => read('55110', `NAD+Z09+++${text}' RFF+Z46:1'`).of()?.kundeDesLieferanten;
    expect(name("O?'Beispiel:Erika:::Dr.:Z01")).toEqual({ nachname: "O'Beispiel", vorname: 'Erika', titel: 'Dr.' });
    expect(name('Beispielwerk:GmbH::::Z02')).toEqual({ firma: 'Beispielwerk GmbH' });
    expect(
      read(
        '55616',
        "NAD+DP++Hinterh:aus++Allee der erfundenen Netzbetreiberi:nnen:7a:Nord+Musterstadt++99999+DE' RFF+Z46:1'",
      ).of()?.anschrift,
    ).toEqual({
      zusatz: 'Hinterhaus',
      strasse: 'Allee der erfundenen Netzbetreiberinnen',
      hausnummer: '7a',
      ortsteil: 'Nord',
      ort: 'Musterstadt',
      postleitzahl: '99999',
      land: 'DE',
    });
  });

  test('details of a Zähler with rights of their own are kept beside the list', () => {
    const text =
      "SEQ+Z03+1' CCI+++E13' CAV+MME:::Z04' CAV+Z30:::A1' CAV+Z58:::Z07' SEQ+Z03+1' CCI+++E13' CAV+Z30:::A2'";
    expect(read('55643', text).of()).toMatchObject({
      zaehler: [
        { geraetenummer: 'A1', typ: 'MODERNE_MESSEINRICHTUNG', auspraegung: 'MME_STANDARD' },
        { geraetenummer: 'A2' },
      ],
      'zaehler.fernschaltung': { A1: false },
      'zaehler.befestigungsart': null,
    });
    const toSupplier = read('55653', text);
    expect(toSupplier.of()).not.toHaveProperty(['zaehler.fernschaltung']);
    expect(toSupplier.found).toEqual(['WARNING UNMAPPED_SEGMENT 6']);
  });

  test('what the MIG lets repeat is a list', () => {
    expect(
      read('55643', "SEQ+Z04+1' RFF+MG:A1' RFF+MG:A2' CCI+++Z25' CAV+Z30:::W1' CAV+Z30:::W2' CAV+MIW:::100'").of()
        ?.wandler,
    ).toEqual([{ zaehler: ['A1', 'A2'], geraetenummern: ['W1', 'W2'], typ: 'STROMWANDLER', faktor: '100' }]);
    expect(
      read('55218', "SEQ+Z45+1' PIA+Z02+1-08-1-001:Z09' CCI+Z39++AB1' CCI+Z38++HT' CCI+Z38++ST'").of()
        ?.netznutzungspositionen,
    ).toEqual([
      { artikelId: '1-08-1-001', gruppenartikel: false, zaehlzeitdefinition: 'AB1', zaehlzeitregister: ['HT', 'ST'] },
    ]);
  });

  test('the OBIS data of S2.1 and of S2.2 are one Stammdatum', () => {
    const obis = (text: string, version: 'S2.1' | 'S2.2') =>
      read('55640', `SEQ+Z02+1' PIA+5+1-1?:1.9.0:SRW${text}`, { version }).of()?.['obisDaten.nb'];
    expect(obis("' CCI+++ZA8' CAV+Z84'", 'S2.1')).toEqual([
      { obisKennzahl: '1-1:1.9.0', verwendung: { zwecke: ['NETZNUTZUNGSABRECHNUNG'] } },
    ]);
    expect(obis("+:V01:Z16'", 'S2.2')).toEqual([{ obisKennzahl: '1-1:1.9.0', verwendung: { code: 'V01' } }]);
  });

  test.each([
    ['55640', 'Z02', 'nb', { verwendung: 'V01', verwendungLf: 'V02', verwendungUenb: 'V15' }],
    ['55650', 'Z02', 'lf', { verwendungNb: 'V01', verwendung: 'V02', verwendungUenb: 'V15' }],
    ['55660', 'Z02', 'weitererMsb', { verwendungNb: 'V01', verwendungLf: 'V02', verwendungUenb: 'V15' }],
    ['55684', 'Z02', 'uenb', { verwendungNb: 'V01', verwendungLf: 'V02', verwendung: 'V15' }],
    ['55652', 'Z17', 'lf', { verwendungNb: 'V08', verwendung: 'V07', verwendungUenb: 'V11' }],
    ['55639', 'Z57', 'nb', { verwendung: 'V12', verwendungLf: 'V17' }],
  ])('an S2.2 %s keeps the Verwendungszweck of each role', (pid, group, list, uses) => {
    const pia = `PIA+5+1-1?:1.9.0:SRW${Object.values(uses)
      .map((code) => `+:${code}:Z16`)
      .join('')}`;
    const { of, problems } = read(pid, `SEQ+${group}+1' ${pia}'`, { version: 'S2.2' });
    const kept = Object.fromEntries(Object.entries(uses).map(([field, code]) => [field, { code }]));
    expect(problems).toEqual([]);
    expect(of()?.[`obisDaten.${list}`]).toEqual([{ obisKennzahl: '1-1:1.9.0', ...kept }]);
  });

  test('"no product" clears the list', () => {
    const { of, problems } = read('55649', `SEQ+Z60+1' CCI+11++ZF6' CCI+++ZB3' CAV+Z89:${LF}' CCI+++ZA7'`);
    expect([of()?.['produktdaten.lf'], problems]).toEqual([null, []]);
  });

  test('the year of the next bill, sent in the oldest period, holds for the later ones', () => {
    const { of } = read('55218', "RFF+Z50:1' DTM+Z21:05010504:104' DTM+Z09:2027:602' RFF+Z50:2' DTM+Z21:0101:106'", {
      zeitraumIds: ['1', '2'],
    });
    expect(of('1')?.netznutzungsabrechnungTermin).toEqual({ monat: 5, woche: 1, bisMonat: 5, bisWoche: 4 });
    expect(of('2')).toMatchObject({
      netznutzungsabrechnungTermin: { monat: 1, tag: 1 },
      naechsteNetznutzungsabrechnung: 2027,
    });
  });

  test('the Differenz-Netznutzung keeps its own period and holds during the supply', () => {
    const periods = new Map([
      ['1', { from: 10, until: 20 }],
      ['2', { from: 20, until: FOREVER }],
    ]);
    expect(read('55218', "SEQ+Z84+1' PIA+Z02+1-01-1:Z10'", { zeitraumIds: ['2'], periods }).of('2')).toMatchObject({
      netznutzungspositionen: null,
      differenzNetznutzungspositionen: [{ from: 10, until: 20, artikelId: '1-01-1', gruppenartikel: true }],
    });
  });

  test('ordered data is kept by recipient and order, apart from the regular data', () => {
    const key = `${LF}/M7/V8`;
    expect(
      read('55553', "FTX+Z17+++cls.example' RFF+Z42:M7' RFF+Z43:V8' SEQ+Z02+1' PIA+5+1-1?:1.9.0:SRW'").of(),
    ).toEqual({
      bestellteUebertragung: { [key]: { zieladresse: 'cls.example' } },
      bestellteObisDaten: { [key]: [{ obisKennzahl: '1-1:1.9.0' }] },
      bestellteZaehler: { [key]: null },
      bestellteZaehlwerke: { [key]: null },
    });
  });
});

describe('qualities', () => {
  test('informative data changes no value, and can be read by itself', () => {
    const text = "SEQ+Z01+1' SEQ+Z98' CCI+++ZB3' CAV+Z91:9900000000035'";
    expect(read('55613', text).problems).toEqual([]);
    expect(read('55613', text).of()).not.toHaveProperty('messstellenbetreiber');
    expect(read('55613', text, { quality: 'INFORMATIV', zeitraumIds: [''] }).of('')?.messstellenbetreiber).toBe(
      '9900000000035',
    );
  });

  test('a Rückmeldung has expected data and data in the system', () => {
    const text = "FTX+ACB+++Bitte prüfen' SEQ+Z80+1' CCI+6++ZA8' SEQ+Z81+1' CCI+6++ZA9'";
    const [erwartet, vorhanden] = [
      read('55156', text, { quality: 'ERWARTET' }),
      read('55156', text, { quality: 'IM_SYSTEM_VORHANDEN' }),
    ];
    expect([erwartet.of()?.aggregationsverantwortung, vorhanden.of()?.aggregationsverantwortung]).toEqual([
      'NB',
      'UENB',
    ]);
    expect([...erwartet.problems, ...vorhanden.problems]).toEqual([]);
  });
});

test.each([
  ['55126', "SEQ+Z01+1' CCI+6++ZZZ'", 'WARNING UNMAPPED_SEGMENT 3', /"ZZZ".*ZA8, ZA9/],
  ['55126', "SEQ+Z01+1' QTY+31:4:MWH'", 'WARNING UNMAPPED_SEGMENT 3', /QTY\+31:4:MWH/],
  ['55126', "SEQ+Z01+1' CCI+Z19++A:surplus'", 'WARNING UNMAPPED_SEGMENT 3', /"surplus"/],
  ['55126', "SEQ+Z01+1' CCI+Z19++A' CCI+Z19++B'", 'WARNING UNMAPPED_SEGMENT 4', /second value, after "A"/],
  ['55126', "SEQ+Z01+1' CCI+Z19++A' CAV+SLS'", 'WARNING UNMAPPED_SEGMENT 4', /under "CCI\+Z19/],
  ['55126', "SEQ+Z03+1' CCI+++E13' CAV+MME'", 'WARNING UNMAPPED_SEGMENT 2', /with the 2 segments in it/],
  ['55126', "SEQ+Z80+1'", 'WARNING UNMAPPED_SEGMENT 2', /no group of a 55126/],
  ['55126', "DTM+157:20270101:102'", 'WARNING UNMAPPED_SEGMENT 2', /DTM\+157/],
  ['55110', "NAD+Z09+++Beispiel'", 'WARNING UNMAPPED_SEGMENT 2', /"Beispiel"/],
  [
    '55653',
    "SEQ+Z03+1' CCI+++E13' CAV+Z30:::A' SEQ+Z03+1' CCI+++E13' CAV+Z30:::A'",
    'WARNING UNMAPPED_SEGMENT 5',
    /repeats the geraetenummer "A"/,
  ],
  ['55126', "SEQ+Z01+7'", 'ERROR UNKNOWN_ZEITRAUM 2', /"7", but the periods with data are 1/],
  ['55126', "SEQ+Z01+1' QTY+31:-5:KWH'", 'ERROR INVALID_VALUE 3', /at least 0/],
  ['55126', "SEQ+Z01+1' CCI+++ZB3' CAV+Z90:123'", 'ERROR INVALID_ID 4', /"123" is no MP-ID/],
  ['55617', "SEQ+Z52+1' RFF+Z38:E1688117482'", 'ERROR INVALID_ID 3', /no SR-ID/],
  ['55640', "RFF+Z50:1' DTM+752:1301:106'", 'ERROR INVALID_VALUE 3', /monat must be from 1 to 12/],
  ['55640', "RFF+Z50:1' DTM+752:0230:106'", 'ERROR INVALID_VALUE 2', /day 30/],
  ['55640', "RFF+Z50:1' DTM+752:101:106'", 'ERROR INVALID_VALUE 3', /4 digits/],
  ['55643', "SEQ+Z03+1' CCI+++E13' CAV+MME'", 'ERROR INVALID_VALUE 2', /zaehler lacks its geraetenummer/],
  ['55643', "SEQ+Z03+1' CCI+++Z28' CAV+HUT'", 'ERROR INVALID_VALUE 2', /zaehler lacks its geraetenummer/],
  ['55553', "RFF+Z42:M7'", 'ERROR MISSING_SEGMENT 1', /RFF\+Z43/],
])('in a %s, %s gives %s', (pid, text, problem, message) => {
  const { found, problems } = read(pid, text);
  expect(found).toEqual([problem]);
  expect(problems[0]?.message).toMatch(message);
});

test('a list of more than 1000 items is refused once', () => {
  const groups = Array.from({ length: 1005 }, (_, index) => `SEQ+Z03+1' CCI+++E13' CAV+Z30:::${index}'`);
  expect(read('55653', groups.join(' ')).found).toEqual(['ERROR TOO_MANY_ITEMS 3002']);
});
