import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ahbTable, headerSketch } from '../../../../test/support/ahb-table.js';
import { describeWithShared } from '../../../../test/support/shared.js';
import { parseFragment } from '../../../edifact/fragment.js';
import { checkMessage } from './check.js';
import { blocksOf } from './repair.js';
import { readTableFile, toTableFile, type TableFile } from './table-file.js';
import { compileTable } from './table.js';

const fileOf = (sketch: string) => toTableFile('own.json', ahbTable(`${headerSketch('S2.2')}\n${sketch.trim()}`));

function found(sketch: string, body: string) {
  const table = compileTable(fileOf(sketch));
  const text =
    "UNH+1+UTILMD:D:11A:UN:S2.2'BGM+E03+1'DTM+137:202610301000?+00:303'" +
    `NAD+MS+9900000000001::293'NAD+MR+9900000000002::293'IDE+24+1'${body}`;
  const tables = { find: () => table, findAll: () => [] };
  const { findings } = checkMessage(tables, parseFragment(text, "UNA:+.? '"), { decimalMark: '.' });
  return [...new Set(findings.map(({ code }) => code))].join(' ');
}

/** The lines of the blocks that the file itself does not have. */
function madeUp(file: TableFile) {
  const own = new Set(file.lines);
  const lines = blocksOf(file).flatMap(({ group, segment, elements }) => [group ?? [], segment, elements].flat());
  return lines.filter((line) => !own.has(line));
}

const obis = (seq: string, rest: string) =>
  `SG8 {Muss}\nSEQ {Muss} 1229=${seq}\nPIA {Muss} 4347=5 7140 7143=SRW ${rest}`;
const grund = (codes: string) => `DTM {Muss [10]} 2005=93 2380 2379=102\nSTS {Muss} 9015=7 ${codes}`;
const merkmal = (cci: string, cav: string) => `SG8 {Muss}\nSEQ {Muss} 1229=Z20\nSG10 {Muss}\nCCI {Muss} ${cci}\n${cav}`;
const pid = (code: string) => `SG6 {Muss}\nRFF {Muss} 1153=Z13 1154=${code}`;
const PIA = 'PIA+5+1-1?:1.9.0:SRW';
const ENDE = "DTM+93:20270101:102'";

describe.each([
  {
    name: 'the Verwendungszwecke of a Marktlokation',
    intact: obis('Z02', '7143{X [381]} 1131=Z16 7143{X [382]} 1131=Z16 7143{X [383]} 1131=Z16'),
    damaged: obis('Z02', '1131=Z16'),
    cases: [
      [`SEQ+Z02'${PIA}+:V01:Z16+:V02:Z16+:V15:Z16'`, ''],
      [`SEQ+Z02'${PIA}+:V01:Z16'`, 'AHB_MISSING'],
      [`SEQ+Z02'${PIA}+:V01:Z16+::Z16+:V15:Z16'`, 'AHB_MISSING'],
      [`SEQ+Z02'${PIA}+:V01:Z16+:V02:Z17+:V15:Z16'`, 'AHB_CODE'],
      [`SEQ+Z02'${PIA}:Z16+:V01:Z16+:V02:Z16+:V15:Z16'`, 'AHB_SURPLUS'],
    ],
  },
  {
    name: 'the Verwendungszwecke of a Netzlokation',
    intact: obis('Z57', '7143{X [353]} 1131=Z16 7143{X [354]} 1131=Z16'),
    damaged: obis('Z57', '1131=Z16'),
    cases: [
      [`SEQ+Z57'${PIA}+:V12:Z16+:V15:Z16'`, ''],
      [`SEQ+Z57'${PIA}+:V12:Z16+:V15:Z16+:V15:Z16'`, 'AHB_SURPLUS'],
    ],
  },
  {
    name: 'the digits of a Zählwerk',
    intact: merkmal('7059=11 7037=Z33', 'CAV {Muss} 7110 7110'),
    damaged: merkmal('7059=11 7037=Z33', 'CAV {Muss} 7110'),
    cases: [
      ["SEQ+Z20'CCI+11++Z33'CAV+:::6:1'", ''],
      ["SEQ+Z20'CCI+11++Z33'CAV+:::6'", 'AHB_MISSING'],
    ],
  },
  {
    name: 'the Verbrauchsart of a technische Einrichtung',
    intact: merkmal('7059=Z69', 'CAV {Muss} 7111=Z64'),
    damaged: merkmal('7059=Z69', 'CAV {} 7111=Z64'),
    cases: [
      ["SEQ+Z20'CCI+Z69'CAV+Z64'", ''],
      ["SEQ+Z20'CCI+Z69'CAV+Z65'", 'AHB_CODE'],
      ["SEQ+Z20'CCI+Z69'", 'AHB_MISSING'],
    ],
  },
  {
    name: 'the reason for the end of a befristete Anmeldung',
    intact: grund('9013=E01 9013=E03 9013=ZW4 9013=E01{S [9P0..1]} 9013=E03{S [9P0..1]}'),
    damaged: grund('9013=E01 9013=E03 9013=ZW4'),
    cases: [
      ["STS+7++E03+ZW4'", ''],
      [`${ENDE}STS+7++E03+ZW4+E01'`, ''],
      ["STS+7++E03+ZW4+E02'", 'AHB_CODE'],
    ],
  },
  {
    name: "the Lokation of a third party's answer",
    intact: 'STS {Muss} 9015=Z35 9013 1131=E_0624 9013=ZW5 9013=ZW3 9012{X [950]}',
    damaged: 'STS {Muss} 9015=Z35 9013 9013=ZW5 9013=ZW3 1131=E_0624 9012{X [950]}',
    cases: [
      ["STS+Z35++A30:E_0624+ZW3:::41373559241'", ''],
      ["STS+Z35++A30:E_0624'", 'AHB_MISSING'],
    ],
  },
  {
    name: 'the LOC of a 55553',
    intact: `SG5 {Muss [2061]}\nLOC {Muss [2061]}\n${pid('55553')}`,
    damaged: pid('55553'),
    cases: [
      ["RFF+Z13:55553'", ''],
      ["LOC+Z16+41373559241'RFF+Z13:55553'", ''],
    ],
  },
])('$name', ({ intact, damaged, cases }) => {
  test('an intact table is left as it is', () => {
    expect(madeUp(fileOf(intact))).toEqual([]);
  });

  test.each(cases)('%s is judged alike by the intact and the damaged table', (body, codes) => {
    expect([found(intact, body), found(damaged, body)]).toEqual([codes, codes]);
  });
});

test('a use case without a befristete Anmeldung has no third code in STS+7', () => {
  expect(found('STS {Muss} 9015=7 9013=E03 9013=ZW3', "STS+7++E03+ZW3+E01'")).toBe('AHB_SURPLUS');
});

describeWithShared('ahb/S2.1', 'the tables of S2.1, which are intact', (directory) => {
  test('get no line added or changed', () => {
    expect(readdirSync(directory).flatMap((name) => madeUp(readTableFile(join(directory, name))))).toEqual([]);
  });
});
