import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ahbDirectory, ahbTable, headerSketch, mabisStatusTable } from '../../../../test/support/ahb-table.js';
import { FINGERPRINTS } from './conditions/fingerprints.js';
import { IMPLEMENTED, rulebookOf } from './conditions/rulebook.js';
import { AhbTables } from './tables.js';

function directoryOf(files: Parameters<typeof ahbDirectory>[0]) {
  const directory = ahbDirectory(files);
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return directory;
}

test('finds tables by their names, takes their version from their content, and compiles each once', () => {
  const tables = new AhbTables(
    directoryOf({
      'S2.1/55109.json': ahbTable(headerSketch('S2.1')),
      'FV2610/AHB_FV2610_55109.json': ahbTable(headerSketch('S2.2')),
      'FV2610/AHB_FV2610_13002.json': 'not ours to read',
    }),
  );
  expect(tables.all().map(({ version }) => version)).toEqual(['S2.1', 'S2.2']);
  expect(tables.find('55109', 'UTILMD', 'S2.2')).toBe(tables.all()[1]);
  expect(tables.find('55109', 'UTILMD', 'S2.3')).toBeUndefined();
  expect(tables.find('../55109', 'UTILMD', 'S2.1')).toBeUndefined();
});

test('says what is wrong with a directory', () => {
  const directory = directoryOf({ 'notes.txt': '' });
  expect(() => new AhbTables(directory)).toThrow(`${directory} holds no tables`);
  expect(() => new AhbTables(join(directory, 'absent'))).toThrow('absent does not exist');
  expect(() => new AhbTables(join(directory, 'notes.txt'))).toThrow('notes.txt is not a directory');
});

test.each([
  ['{"lines": [', 'is not JSON'],
  ['null', 'has no list "lines"'],
  [{ lines: [null] }, 'has an unknown "line_type" in entry 1'],
  [{ lines: [{ line_type: 'code', name: 5 }] }, 'has no text as "name" in entry 1'],
  [{ lines: [] }, 'gives no code for UNH DE0065'],
  [ahbTable(`${headerSketch()}\nQTY {Muss} 6063=31`), 'has a QTY in SG4, where UTILMD has none'],
  [ahbTable(`${headerSketch()}\nSTS {Muss} 6063=31`), 'has DE6063 at a place where STS'],
  [ahbTable(`${headerSketch()}\nSG10 {Muss}\nCCI {Muss} 7037=E03`), 'has SG10 CCI "" outside the group'],
])('says what is wrong with a table (%#)', (content, fault) => {
  const tables = new AhbTables(directoryOf({ 'S2.1/55109.json': content }));
  expect(() => tables.all()).toThrow(`55109.json ${fault}`);
});

test('passes over what it cannot read, unless the hub needs it', () => {
  const directory = directoryOf({
    'FV2610/AHB_FV2610_55109.json': ahbTable(headerSketch('S2.2')),
    'FV2610/AHB_FV2610_21000.json': mabisStatusTable(),
    'FV2610/AHB_FV2610_21037.json': '{',
    'FV2704/AHB_FV2704_55109.json': ahbTable(`${headerSketch('S9.9')}\nQTY {Muss} 6063=31`),
  });
  const tables = new AhbTables(directory);
  expect(tables.find('21000', 'IFTSTA', '2.1')).toBeUndefined();
  expect(tables.find('55109', 'UTILMD', 'S2.2')?.path).toContain('FV2610_55109');
  expect(tables.all()).toHaveLength(1);
  expect(tables.passedOver).toEqual([
    { path: join(directory, 'FV2610/AHB_FV2610_21000.json'), fault: 'has a EQD in SG4, where IFTSTA has none' },
    { path: join(directory, 'FV2704/AHB_FV2704_55109.json'), fault: 'has a QTY in SG4, where UTILMD has none' },
    { path: join(directory, 'FV2610/AHB_FV2610_21037.json'), fault: expect.stringContaining('is not JSON') },
  ]);
  for (const pid of ['21012', '21047']) {
    const needed = new AhbTables(directoryOf({ [`${pid}.json`]: mabisStatusTable() }));
    expect(() => needed.all()).toThrow(`${pid}.json has a EQD in SG4`);
  }
});

test('every fingerprint has its implementation, and every implementation is bound in some version', () => {
  const bound = new Set();
  for (const [edition, entries] of Object.entries(FINGERPRINTS)) {
    const rulebook = rulebookOf(...(edition.split(' ') as [string, string]));
    expect(rulebook.size).toBe(entries.trim().split(/\s+/).length);
    for (const number of rulebook.keys()) bound.add(number);
  }
  expect(
    Object.values(IMPLEMENTED)
      .flatMap(Object.keys)
      .filter((number) => !bound.has(number)),
  ).toEqual([]);
});
