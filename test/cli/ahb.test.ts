import { rmSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { ahbDirectory, ahbTable, headerSketch, mabisStatusTable } from '../support/ahb-table.js';
import { runCli, serveCli } from '../support/cli.js';
import { createTestDatabase } from '../support/database.js';

const table = ahbTable(`${headerSketch()}
  DTM {Soll [165]} 2005=93 2380 2379=303
  STS {Muss} 9015=7 9013=ZX6
  FTX {Muss [499]} 4451=ACB 4440
  SG5 {Muss}
  LOC {Muss} 3227=Z16 3225{X [950]}
  SG6 {Muss}
  RFF {Muss} 1153=Z13 1154=55110
  SG6 {Muss}
  RFF {Muss} 1153=Z53 1156
  DTM {Muss} 2005=Z25 2380 2379=303
  SG12 {Muss}
  NAD {Muss} 3035=Z09`);
const sound = ahbDirectory({ 'S2.1/55110.json': table, 'FV2610/AHB_FV2610_21000.json': mabisStatusTable() });
const broken = ahbDirectory({ 'S2.1/55110.json': '{' });
afterAll(() => [sound, broken].forEach((directory) => rmSync(directory, { recursive: true })));

/** It lacks the SG12. */
const input =
  "UNB+UNOC:3+9900000000001:500+9900000000002:500+260301:1000+R'UNH+1+UTILMD:D:11A:UN:S2.1'BGM+E03+1'" +
  "DTM+137:202603011000?+00:303'NAD+MS+9900000000001::293'NAD+MR+9900000000002::293'IDE+24+V1'STS+7++ZX6'" +
  "LOC+Z16+41373559241'RFF+Z13:55110'RFF+Z53::1'DTM+Z25:202602282300?+00:303'UNT+12+1'UNZ+1+R'";

test('check warns of a finding, and counts what it could not check', async () => {
  const { code, stdout } = await runCli(['check', '--ahb', sound, '-'], { input });
  expect(code).toBe(0);
  expect(stdout).toContain(
    'warning AHB_MISSING at segment 7: SG12 NAD+Z09 is missing. Add it. Rule: Muss. APERAK Z29.',
  );
  expect(stdout).toMatch(/AHB: \d+ rules checked, 1 not checked/);
});

test('the settings make it reject', async () => {
  const env = { HUB_AHB_DIR: sound, HUB_AHB_CHECK: 'reject' };
  const { code, stdout } = await runCli(['check', '--json', '-'], { input, env });
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    receipts: [{ status: 'REJECTED', problems: [{ code: 'AHB_MISSING', severity: 'ERROR', segment: 7 }] }],
    ahb: { unchecked: 1 },
  });
});

test('ahb shows what the tables let the check decide', async () => {
  const { code, stdout, stderr } = await runCli(['ahb', sound]);
  expect(code).toBe(0);
  expect(stderr).toContain('Passed over FV2610/AHB_FV2610_21000.json, which the hub does not need');
  expect(stdout).toContain('conditions: 3 of 5 decided (60%)');
  expect(stdout).toContain('undecided: 165 499');
});

test('serve starts beside a table that it does not need, and warns that it has none for the version in force', async () => {
  const database = await createTestDatabase();
  onTestFinished(() => database.drop());
  const hub = await serveCli({ ...database.env, HUB_AHB_DIR: sound });
  const { stderr } = await hub.stop();
  expect(stderr).toMatch(/"level":30,.*AHB_FV2610_21000\.json.*passed over/);
  expect(stderr).toMatch(/"level":40,.*no table for UTILMD S2\.[2-9], the version in force/);
  expect(stderr).toMatch(/"level":40,.*no table for IFTSTA/);
});

test.each([
  [['check', '--ahb', `${sound}/absent`, '-'], {}, 'absent does not exist'],
  [['check', '--ahb', broken, '-'], {}, '55110.json is not JSON'],
  [['serve'], { HUB_AHB_DIR: broken, PORT: '0' }, '55110.json is not JSON'],
  [['serve'], { HUB_AHB_CHECK: 'reject', PORT: '0' }, 'Set HUB_AHB_DIR'],
])('unusable tables stop %j in one line', async (args, env, fault) => {
  const { code, stderr } = await runCli(args, { input, env });
  expect(code).toBe(2);
  expect(stderr.trim().split('\n')).toEqual([expect.stringContaining(fault)]);
});
