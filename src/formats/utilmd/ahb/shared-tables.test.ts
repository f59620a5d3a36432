import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ahbFindingsOf, expectAhbConform, sharedAhbTables } from '../../../../test/support/ahb.js';
import { describeWithShared } from '../../../../test/support/shared.js';
import { coverageOf } from './coverage.js';

function interchange(type: string, body: string) {
  const count = body.split(/(?<!\?)'/).length + 1;
  return `UNB+UNOC:3+9900000000001:500+9900000000002:500+261005:1000+R'UNH+1+${type}'${body}UNT+${count}+1'UNZ+1+R'`;
}

const codesOf = async (input: string) => (await ahbFindingsOf(input)).map(({ code, aperak }) => aperak ?? code);

const SENT = "DTM+137:202610051000?+00:303'";
const PARTIES = "NAD+MS+9900000000001::293'NAD+MR+9900000000002::293'";
const ABOUT = "RFF+ACE:R0'DTM+171:202610050900?+00:303'";
const UCI = 'UCI+R0+9900000000002:500+9900000000001:500';
const [APERAK, CONTRL, IFTSTA] = ['APERAK:D:07B:UN:2.2', 'CONTRL:D:3:UN:2.0b', 'IFTSTA:D:18A:UN:2.1'];
const BEARBEITUNGSSTAND = `BGM+Z33+1'${SENT}${PARTIES}CNI+1'STS+Z43+Z47+A01:E_0595'RFF+Z13:21047'RFF+ACW:V0'`;
const UEBERNAHME =
  `BGM+Z09+1'${SENT}${PARTIES}CNI+1'LOC+172+DE0000001234500000000000000000001'STS+Z10+Z14'RFF+Z13:21018'` +
  "DTM+293:202610312300?+00:303'NAD+DEB+9900000000003::293'";

describeWithShared('ahb', "the BDEW's tables", () => {
  test('all compile, and most of their conditions are decided', () => {
    const [s21, s22] = coverageOf(sharedAhbTables().all())
      .filter(({ edition }) => edition.startsWith('UTILMD'))
      .sort((a, b) => a.edition.localeCompare(b.edition));
    expect([s21?.tables, s22?.tables]).toEqual([187, 189]);
    for (const { conditions } of [s21!, s22!]) expect(conditions.decided / conditions.all).toBeGreaterThan(0.8);
    // These have a second text in some tables of S2.1, which contradicts the first.
    expect(s21!.changed.map(({ number }) => number)).toEqual(['48', '106', '257']);
  });

  test('IFTSTA 2.1 has no condition whose text is new to the check', () => {
    const coverage = coverageOf(sharedAhbTables().all()).find(({ edition }) => edition === 'IFTSTA 2.1');
    // These two take the clusters of the EBDs.
    expect(coverage).toMatchObject({ tables: 8, changed: [], undecided: ['100', '101'] });
  });

  test.each([
    [CONTRL, `${UCI}+7'`, '+7', '+8', 'Z39'],
    [CONTRL, `${UCI}+4+29+UNZ'`, '+29+', '+99+', 'Z39'],
    [CONTRL, `${UCI}+4'UCM+1+UTILMD:D:11A:UN:S2.2+4+29+UNT'UCS+5+13'UCD+12+2:1'`, 'UCD+12+2:1', 'UCD+12', 'Z29'],
    [APERAK, `BGM+312+1'${SENT}${ABOUT}RFF+AGO:D0'RFF+TN:V0'${PARTIES}`, "BGM+312+1'", '', 'Z29'],
    [
      APERAK,
      `BGM+313+1'${SENT}${ABOUT}${PARTIES}ERC+Z29'FTX+ABO+++X'RFF+ACW:1'RFF+AGO:D0'RFF+TN:V0'FTX+Z02+++Ort:SEQ'`,
      'ERC+Z29',
      'ERC+Z99',
      'Z39',
    ],
    ['IFTSTA:D:18A:UN:2.0g', BEARBEITUNGSSTAND, 'CNI+1', 'CNI+2', 'Z35'],
    [IFTSTA, BEARBEITUNGSSTAND, 'CNI+1', 'CNI+2', 'Z35'],
    [IFTSTA, BEARBEITUNGSSTAND, 'Z47+A01', 'Z48+A99', 'Z29'],
    [IFTSTA, UEBERNAHME, '202610312300', '202611010000', 'Z35'],
  ])('%s conforms until it is spoilt (%#)', async (type, body, from, to, code) => {
    await expectAhbConform(interchange(type, body));
    expect(await codesOf(interchange(type, body.replace(from, to)))).toEqual([code]);
  });

  test('a version or use case without a table is reported as not checked', async () => {
    expect(await codesOf(interchange('CONTRL:D:3:UN:9.9', `${UCI}+7'`))).toEqual(['AHB_NO_TABLE']);
  });
});

/** Model-labelled: each was compared with its message and its table. Wrong check digits are left aside. */
const FAULTS: Record<string, string> = {
  // The first Zeitraum begins after the day that follows the Nachrichtendatum, or not on that day where it must.
  '55126-1': '12 Z41',
  '55218-2': '12 Z41',
  '55613-1': '14 Z41',
  '55629-1': '14 Z41',
  '55629-2': '14 Z41',
  '55629-4': '14 Z41',
  '55635-1': '17 Z41',
  '55635-2': '17 Z41',
  '55635-3': '17 Z41',
  '55638-1': '16 Z41',
  '55672-1': '12 Z41',
  '55672-2': '13 Z41',
  '55674-2': '13 Z41',
  // That, and one Zeitreihentyp for two kinds of profile.
  '55126-3': '12 Z41, 49 Z29',
  // A code that its package requires is missing.
  '55014-1': '24 Z29',
  '55168-1': '42 Z29',
  '55169-1': '53 Z29, 53 Z29, 55 Z29',
  '55642-1': '15 Z29',
  '55659-1': '19 Z29',
  '55662-1': '15 Z29, 17 Z29, 19 Z29',
  '55684-1': '15 Z29',
  // The Kündigungstermin differs from DTM+157.
  '55018-3': '13 Z41',
  // The ruhende Marktlokation has no position in the bundle.
  '55035-1': '7 Z29',
  // A gateway's number is not one of DIN 43863-5.
  '55555-1': '49 Z35, 60 Z35',
  // A Transaktionsgrund of another use case, on which the choice of the EBD depends.
  '55609-1': '8 Z39, 9 AHB_SURPLUS',
  // A single Tranche, and Zeiträume numbered 2 and 1.
  '55670-2': '7 Z29, 12 Z21, 14 Z21',
};

describeWithShared('messages', "a vendor's test messages", (directory) => {
  test('have these findings, and no others', async () => {
    const found: Record<string, string> = {};
    for (const name of readdirSync(directory)) {
      const findings = await ahbFindingsOf(readFileSync(join(directory, name)), { idCheck: 'warn' });
      const listed = findings.map(({ segment, code, aperak }) => `${segment} ${aperak ?? code}`).join(', ');
      if (listed) found[name.replace('.edi', '')] = listed;
    }
    expect(found).toEqual(FAULTS);
  });
});
