import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeWithShared } from '../../../test/support/shared.js';
import { transaktionsgrundOf } from '../transaktionsgruende.js';
import { ZUORDNUNG_PIDS } from './zuordnung-pids.js';

describeWithShared('assignment-pids.tsv', 'the assignment PIDs', (path) => {
  test('are all known with their sender, but for ORDERS and the two that are changes', () => {
    const rows = readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t'));
    const unknown = rows.filter(([pid]) => !ZUORDNUNG_PIDS.has(pid!)).map(([pid]) => pid);
    expect(unknown).toEqual(['17002', '19003', '55691', '55690']);
    for (const [pid, , sender] of rows.filter(([each]) => !unknown.includes(each))) {
      expect(ZUORDNUNG_PIDS.get(pid!)?.sender, pid).toBe(/LF|MSB|NB/.exec(sender!)?.[0]);
    }
  });
});

describeWithShared('ahb', 'the Transaktionsgründe', (path) => {
  test.each(['S2.1', 'S2.2'])('have a name wherever %s gives one for a start, an end or a cancellation', (version) => {
    const codes = [...ZUORDNUNG_PIDS.values()]
      .filter(({ pid, step }) => pid.startsWith('55') && step && !/withdrawal/i.test(step))
      .flatMap(({ pid }) => JSON.parse(readFileSync(`${path}/${version}/${pid}.json`, 'utf8')).lines)
      .flatMap((line) => (line.data_element === '9013' && line.value_pool_entry) || []);
    const ergaenzung = /^(ZW\d|ZX[01]|ZAP|ZZ[BC])$/;
    expect(codes.length).toBeGreaterThan(100);
    expect(codes.filter((code) => !ergaenzung.test(code) && !transaktionsgrundOf(code))).toEqual([]);
  });
});
