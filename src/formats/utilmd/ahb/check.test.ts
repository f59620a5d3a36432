import { describe, expect, test } from 'vitest';
import { ahbTable, headerSketch } from '../../../../test/support/ahb-table.js';
import { parseFragment } from '../../../edifact/fragment.js';
import { checkMessage } from './check.js';
import { fingerprint, rulebookOf, type Rulebook } from './conditions/rulebook.js';
import { coverageOf } from './coverage.js';
import type { AhbFacts } from './model/facts.js';
import { problemOf } from './model/finding.js';
import { toTableFile } from './table-file.js';
import { compileTable } from './table.js';

interface Setup {
  texts?: Record<string, string>;
  facts?: AhbFacts;
  version?: string;
  rulebook?: Rulebook;
  decimalMark?: string;
}

const tableOf = (sketch: string, { texts, version, rulebook }: Setup = {}) =>
  compileTable(toTableFile('own.json', ahbTable(`${headerSketch(version)}\n${sketch.trim()}`, texts)), rulebook);

/** The IDE is segment 6, and the given ones follow it. Our tables need no RFF+Z13, as any PID finds them. */
function check(sketch: string, body: string, setup: Setup = {}) {
  const text =
    `UNH+1+UTILMD:D:11A:UN:${setup.version ?? 'S2.1'}'BGM+E03+1'DTM+137:202606301000?+00:303'` +
    `NAD+MS+9900000000001::293'NAD+MR+9900000000002::293'IDE+24+1'${body}`;
  const table = tableOf(sketch, setup);
  const options = { decimalMark: setup.decimalMark ?? '.', facts: { now: Date.UTC(2026, 6), ...setup.facts } };
  return checkMessage({ find: () => table, findAll: () => [] }, parseFragment(text, "UNA:+.? '"), options);
}

const found = (...given: Parameters<typeof check>) =>
  check(...given).findings.map(({ code, segment, aperak }) => `${segment} ${aperak ?? code}`);

const GRUND = 'STS {Muss} 9015=7 9013=ZX6 9013=ZW3 9013=ZW4';
const MALO = `${GRUND}
  SG5 {Muss [2061]}
  LOC {Muss} 3227=Z16 3225{X [950]}
  SG8 {Muss [480]}
  SEQ {Muss} 1229=Z01
  SG9 {Soll [166]}
  QTY {Muss} 6063=31 6060{X [902] ∧ [930]} 6411=KWH
  SG10 {Muss}
  CCI {Muss} 7037=E03
  CAV {Muss} 7111=E05 7111=E06`;
const VALID = "STS+7++ZX6+ZW4'LOC+Z16+41373559241'SEQ+Z01'QTY+31:12.5:KWH'CCI+++E03'CAV+E06'";

describe('groups, segments and elements', () => {
  test('a conforming Vorgang has no finding, and its Soll counts as not checked', () => {
    expect(check(MALO, VALID)).toMatchObject({ findings: [], unchecked: 1 });
  });

  test.each([
    ['no Muss group', "LOC+Z16+41373559241'", '', ['6 Z29']],
    ['no Muss segment', "CAV+E06'", '', ['11 Z29']],
    ['no Soll group', "QTY+31:12.5:KWH'", '', []],
    ['an empty element', ':12.5:', '::', ['10 Z29']],
    ['no Ergänzung', '+ZW4', '', ['7 Z29', '9 AHB_SURPLUS']],
    ['the reason in the place of the Ergänzung', 'ZX6+ZW4', 'ZW4+ZW4', ['7 Z39']],
    ['a foreign code', 'KWH', 'KWT', ['10 Z39']],
    ['a foreign code as qualifier', 'CAV+E06', 'CAV+E03', ['12 Z39']],
    ['a foreign segment beside the right one', "CAV+E06'", "CAV+E06'CAV+E03'", ['13 AHB_SURPLUS']],
    ['a foreign group', "CAV+E06'", "CAV+E06'SEQ+Z02'CCI+++X'", ['13 AHB_SURPLUS']],
    ['a segment out of order', "CAV+E06'", "CAV+E06'LOC+Z16+41373559241'", ['13 AHB_SURPLUS']],
    ['a surplus element', 'SEQ+Z01', 'SEQ+Z01+1', ['9 AHB_SURPLUS']],
    ['a group whose condition fails', 'ZW4', 'ZW3', ['9 AHB_SURPLUS']],
    ['a second Lokation', "41373559241'", "41373559241'LOC+Z16+51238696781'", ['9 Z40']],
    ['a wrong check digit', '41373559241', '41373559242', ['8 Z35']],
    ['a negative amount', '12.5', '-1', ['10 Z35']],
    ['three decimals', '12.5', '12.555', ['10 Z35']],
    ['the wrong decimal mark', '12.5', '12,5', ['10 Z35']],
  ])('%s', (_, from, to, expected) => {
    expect(found(MALO, VALID.replace(from, to))).toEqual(expected);
  });

  test("numbers have the interchange's decimal mark, and check digits follow the ID check", () => {
    expect(found(MALO, VALID.replace('12.5', '12,5'), { decimalMark: ',' })).toEqual([]);
    expect(found(MALO, VALID.replace('241', '242'), { facts: { idCheck: 'warn' } })).toEqual([]);
    expect(found(MALO, VALID.replace('241', '24'), { facts: { idCheck: 'warn' } })).toEqual(['8 Z35']);
  });

  test.each([
    ['202606302200?+00', []],
    ['202612312300?+00', []],
    ['202606302300?+00', ['7 Z35']],
    ['202607010000?+02', ['7 Z35']],
    ['202602302300?+00', ['7 Z35']],
  ])('UB1 takes only German midnight in UTC: %s', (date, expected) => {
    expect(found('DTM {Muss} 2005=92 2380{X [UB1]} 2379=303', `DTM+92:${date}:303'`)).toEqual(expected);
  });

  test('a Nachrichtendatum after the receipt is a finding in the header', () => {
    expect(found(MALO, VALID, { facts: { now: Date.UTC(2026, 5, 30, 9) } })).toEqual(['3 Z41']);
  });

  test('a name may fill any of its components, and each has its length', () => {
    const sketch = 'SG12 {Muss}\nNAD {Muss} 3035=Z09 3036 3045=Z01';
    expect(found(sketch, "NAD+Z09+++:Erika::::Z01'")).toEqual([]);
    expect(found(sketch, "NAD+Z09+++:::::Z01'")).toEqual(['7 Z29']);
    expect(found(sketch, `NAD+Z09+++A:${'b'.repeat(71)}::::Z01'`)).toEqual(['7 Z35']);
  });

  test('surplus segments are limited, and do not crowd out a fault', () => {
    const findings = found(MALO, VALID.replace('E06', 'E99') + "SEQ+Z02'".repeat(500));
    expect(findings).toHaveLength(51);
    expect(findings).toContain('12 Z39');
  });
});

describe('Zeiträume', () => {
  const sketch = `
    SG6 {Muss [707]}
    RFF {Muss} 1153=Z49 1153=Z53 1156{X [914] ∧ [937] [126]}
    DTM {Muss [131] ⊻ [401]} 2005=Z25 2380{X [UB1]} 2379=303
    DTM {Muss [471]} 2005=Z26 2380{X [UB1]} 2379=303
    SG8 {Muss [2004]}
    SEQ {Muss} 1229=Z01 1050{X [914] ∧ [937] [22]}`;
  const [july, august] = ['202606302200?+00:303', '202607312200?+00:303'];
  const valid = `RFF+Z49::1'DTM+Z25:${july}'DTM+Z26:${august}'RFF+Z53::2'DTM+Z25:${august}'SEQ+Z01+1'`;

  test.each([
    ['nothing wrong', '', '', []],
    ['the first begins after tomorrow', `Z25:${july}`, 'Z25:202607012200?+00:303', ['8 Z41']],
    ['a gap', `Z25:${august}`, 'Z25:202608312200?+00:303', ['11 Z41']],
    ['an open end before another', `DTM+Z26:${august}'`, '', ['7 Z29']],
    ['a wrong number', 'Z53::2', 'Z53::3', ['10 Z21']],
    ['valid data without its group', 'Z53::2', 'Z49::2', ['6 Z29']],
    ['data for a Zeitraum without any', "SEQ+Z01+1'", "SEQ+Z01+1'SEQ+Z01+2'", ['13 Z21']],
    ['data twice', "SEQ+Z01+1'", "SEQ+Z01+1'SEQ+Z01+1'", ['13 Z40']],
  ])('%s', (_, from, to, expected) => {
    expect(found(sketch, valid.replace(from, to))).toEqual(expected);
  });

  test('what is due once for each Vorgang is not missed in the second Zeitraum', () => {
    const termine = 'SG6 {Muss}\nRFF {Muss} 1153=Z50 1154\nDTM {Muss [2061]} 2005=Z09 2380 2379=602';
    expect(found(termine, "RFF+Z50:1'DTM+Z09:2027:602'RFF+Z50:2'")).toEqual([]);
    expect(found(termine, "RFF+Z50:1'")).toEqual(['7 Z29']);
  });

  test('"Keine Daten" alone needs no group of data', () => {
    expect(found(sketch, `RFF+Z53::1'DTM+Z25:${july}'`)).toEqual([]);
  });

  test('"Keine Daten" excuses no group where the use case has no such Zeitraum', () => {
    const data = 'SG8 {Muss}\nSEQ {Muss} 1229=Z01';
    expect(found(`SG6 {Kann}\nRFF {Muss} 1153=Z49 1153=Z53 1156\n${data}`, "RFF+Z53::1'")).toEqual([]);
    expect(found(data, "RFF+Z53::1'")).toEqual(['6 Z29', '7 AHB_SURPLUS']);
  });
});

describe('the lists of MaBiS', () => {
  const zaehlpunkt = (status: string) => `SG5 {${status}}\nLOC {Muss} 3227=Z15 3225`;

  test.each([
    ["LOC+Z15+A'LOC+Z15+B'", []],
    ["LOC+Z15+A'", ['6 Z29']],
    ["LOC+Z15+A'LOC+Z15+A'", ['6 Z29']],
    ["LOC+Z15+A'LOC+Z15+B'LOC+Z15+C'", ['9 Z40']],
  ])("the supplier's and the Bilanzkreis's time series are two: %s", (body, expected) => {
    expect(found(zaehlpunkt('Muss [2071] ∧ [2073]'), body)).toEqual(expected);
  });

  test.each([
    ["LOC+Z15+A'SEQ+Z22'", []],
    ["LOC+Z15+A'SEQ+Z24'", []],
    ["SEQ+Z24'", []],
    ["SEQ+Z22'", ['6 Z29', '7 AHB_SURPLUS']],
    ['', ['6 Z29']],
  ])('only an Überführungszeitreihe may lack its Zählpunkt: %s', (body, expected) => {
    const series = 'SG8 {Muss [375]}\nSEQ {Muss} 1229=Z22\nSG8 {Muss [295] ⊻ [376]}\nSEQ {Muss} 1229=Z24';
    expect(found(`${zaehlpunkt('Kann')}\n${series}`, body)).toEqual(expected);
  });

  test.each([
    ["CAV+SLS'SEQ+Z21'", []],
    ["CAV+SLS'", ['6 Z29']],
    ["CAV+LGS'", []],
    ["CAV+LGS'SEQ+Z21'", ['10 AHB_SURPLUS']],
  ])("the Profildaten follow the MaLo's Zeitreihentyp: %s", (body, expected) => {
    const malo = 'SG8 {Muss}\nSEQ {Muss} 1229=Z01\nSG10 {Muss}\nCCI {Muss} 7059=15\nCAV {Muss} 7111';
    expect(found(`${malo}\nSG8 {Muss [107]}\nSEQ {Muss} 1229=Z21`, `SEQ+Z01'CCI+15'${body}`)).toEqual(expected);
  });
});

describe('packages', () => {
  const sketch = `${GRUND}
    SG8 {Muss}
    SEQ {Muss} 1229=Z02
    SG10 {Muss}
    CCI {Muss} 7037=ZA8
    CAV {Muss} 7111=Z84{X [1P0..1]} 7111=Z85{X [2P1..1]}`;
  const of = (ergaenzung: string, codes: string[], texts: Setup['texts'] = { '2P': '[480]' }) =>
    found(sketch, `STS+7++ZX6+${ergaenzung}'SEQ+Z02'CCI+++ZA8'${codes.map((code) => `CAV+${code}'`).join('')}`, {
      texts,
    });

  test('each code stands as often as the package that applies says', () => {
    expect(of('ZW4', ['Z84', 'Z85'])).toEqual([]);
    expect(of('ZW4', ['Z84'])).toEqual(['9 Z29']);
    expect(of('ZW4', ['Z84', 'Z84', 'Z85'])).toEqual(['11 Z38']);
    expect(of('ZW3', ['Z84'])).toEqual([]);
    expect(of('ZW3', ['Z85'])).toEqual(['10 Z39']);
  });

  test('of one that the table does not define, only the upper limit holds', () => {
    expect(of('ZW4', ['Z84'], {})).toEqual([]);
    expect(of('ZW4', ['Z85', 'Z85'], {})).toEqual(['11 Z38']);
  });
});

describe('what cannot be decided', () => {
  const withEnde = (status: string) => `DTM {${status}} 2005=93 2380 2379=102\n${GRUND}`;
  const verbrauchend = "STS+7++ZX6+ZW4'";

  test.each(['Muss [499]', 'Muss [480] ∧ [499]', 'Muss [479] ∨ [499]', 'Muss [2499]', 'Muss [480] ∧', ''])(
    '%j is counted, and is no finding with or without its segment',
    (status) => {
      expect(check(withEnde(status), verbrauchend)).toMatchObject({ findings: [], unchecked: 1 });
      expect(found(withEnde(status), `DTM+93:20260701:102'${verbrauchend}`)).toEqual([]);
    },
  );

  test('a decided operand can settle the whole', () => {
    expect(found(withEnde('Muss [480] ∨ [499]'), verbrauchend)).toEqual(['6 Z29']);
    expect(found(withEnde('Muss [479] ∧ [499]'), `DTM+93:20260701:102'${verbrauchend}`)).toEqual(['7 AHB_SURPLUS']);
  });

  test('a number is not carried over to another version, or to another text', () => {
    const texts = { 480: 'Wenn es regnet' };
    expect(found(withEnde('Muss [480]'), verbrauchend)).toEqual(['6 Z29']);
    expect(found(withEnde('Muss [480]'), verbrauchend, { version: 'S9.9' })).toEqual([]);
    expect(check(withEnde('Muss [480]'), verbrauchend, { texts })).toMatchObject({ findings: [], unchecked: 1 });
    expect(coverageOf([tableOf(withEnde('Muss [480] ∧ [501]'), { texts })])).toMatchObject([
      { conditions: { decided: 2, all: 3 }, undecided: ['480'], changed: [{ number: '480', text: 'Wenn es regnet' }] },
    ]);
  });

  test('S2.2 has its own meaning of [23]', () => {
    const sketch = 'STS {Muss} 9015=E01 9013\nFTX {Muss [23]} 4451=ACB 4440';
    expect(found(sketch, "STS+E01++A99'")).toEqual(['6 Z29']);
    expect(found(sketch, "STS+E01++A99'", { version: 'S2.2' })).toEqual([]);
  });

  test('in S2.2 a vorgelagerte Messlokation is due only where two positions of one Zeitraum have one Objektcode', () => {
    const sketch = 'SG8 {Muss}\nSEQ {Muss} 1229=Z58 1050\nRFF {Muss} 1153=Z33 1154\nRFF {Muss [160]} 1153=Z34 1154';
    const twice = (zeitraum: number) => `SEQ+Z58+1'RFF+Z33:A'SEQ+Z58+${zeitraum}'RFF+Z33:A'`;
    expect(found(sketch, twice(1), { version: 'S2.2' })).toEqual(['7 Z29', '9 Z29']);
    expect(found(sketch, twice(2), { version: 'S2.2' })).toEqual([]);
  });

  test('a package of S2.2 applies as its table defines it', () => {
    const sketch =
      'SG8 {Muss}\nSEQ {Muss} 1229=Z01\nSG10 {Muss}\nCCI {Muss} 7059=6 7037\nCAV {Muss} 7111=E02 7111=E14{X [6P0..1]}';
    const setup = { version: 'S2.2', texts: { '6P': '[243]' } };
    expect(found(sketch, "SEQ+Z01'CCI+6++ZA8'CAV+E14'", setup)).toEqual([]);
    expect(found(sketch, "SEQ+Z01'CCI+6++ZA9'CAV+E14'", setup)).toEqual(['9 Z39']);
  });

  test('a finding names segment, rule, the text of the table and the APERAK code', () => {
    const { condition } = rulebookOf('UTILMD', 'S2.1').get('480')!;
    const rulebook = new Map([['480', { condition, fingerprints: [fingerprint('Wenn die Lokation verbraucht')] }]]);
    const texts = { 480: 'Wenn die Loka-\ntion verbraucht' };
    const [finding] = check(withEnde('Muss [480]'), verbrauchend, { rulebook, texts }).findings;
    expect(problemOf(finding!, 'reject')).toEqual({
      code: 'AHB_MISSING',
      severity: 'ERROR',
      segment: 6,
      message: 'DTM+93 is missing. Add it. Rule: Muss [480]. [480] Wenn die Loka- tion verbraucht. APERAK Z29.',
    });
    expect(problemOf(finding!, 'warn').severity).toBe('WARNING');
  });

  test('what is merely too much never rejects', () => {
    const [finding] = check(MALO, `${VALID}SEQ+Z02'`).findings;
    expect(problemOf(finding!, 'reject')).toMatchObject({ code: 'AHB_SURPLUS', severity: 'WARNING' });
  });
});

describe("the hub's data", () => {
  test("decides the recipient's role", () => {
    const sketch = 'FTX {Muss [4]} 4451=ACB 4440';
    expect(found(sketch, '', { facts: { rolleOf: (id) => (id === '9900000000002' ? 'LF' : 'NB') } })).toEqual([
      '6 Z29',
    ]);
    expect(found(sketch, '', { facts: { rolleOf: () => 'MSB' } })).toEqual([]);
    expect(check(sketch, '')).toMatchObject({ findings: [], unchecked: 1 });
  });

  test('decides whether an answer covers the Zeiträume of its request', () => {
    const sketch = 'STS {Muss [2011]} 9015=E01 9013 9012{X [44]}\nSG6 {Muss}\nRFF {Muss} 1153=TN 1154';
    const answer = (...ids: number[]) => `${ids.map((id) => `STS+E01++A01:::${id}'`).join('')}RFF+TN:R1'`;
    const facts: AhbFacts = {
      zeitraumIdsOf: (request) =>
        request.sender === '9900000000002' && request.vorgangsnummer === 'R1' ? ['1', '2'] : [],
    };
    expect(found(sketch, answer(1, 2), { facts })).toEqual([]);
    expect(found(sketch, answer(1, 3), { facts })).toEqual(['6 Z29', '8 Z21']);
    expect(found(sketch, answer(1, 3))).toEqual([]);
    expect(found(sketch, answer())).toEqual(['6 Z29']);
  });
});

test('a line that a page break has cut in two is one again', () => {
  const sketch = `DTM {Muss [479] ⊻}\nDTM {[480]} 2005=93 2380 2379=102\n${GRUND}`;
  expect(check(sketch, "STS+7++ZX6+ZW4'").findings).toMatchObject([{ aperak: 'Z29', rule: 'Muss [479] ⊻ [480]' }]);
});
