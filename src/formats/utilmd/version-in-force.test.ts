import { expect, test } from 'vitest';
import { messageIdentifier, versionInForce } from './version-in-force.js';

// The BDEW changes formats at 00:00 German time, which on 1 October is 22:00 UTC of the day before.
test.each([
  ['UTILMD', 'UTILMD:D:11A:UN:S2.1', 'UTILMD:D:11A:UN:S2.2'],
  ['IFTSTA', 'IFTSTA:D:18A:UN:2.0g', 'IFTSTA:D:18A:UN:2.1'],
  ['APERAK', 'APERAK:D:07B:UN:2.1i', 'APERAK:D:07B:UN:2.2'],
  ['CONTRL', 'CONTRL:D:3:UN:2.0b', 'CONTRL:D:3:UN:2.0b'],
] as const)('%s is %s until 1 October 2026, and %s from then on', (type, before, after) => {
  const at = (time: string) => messageIdentifier(type, versionInForce(type, Date.parse(time))).join(':');
  expect([at('2026-09-30T21:59Z'), at('2026-09-30T22:00Z')]).toEqual([before, after]);
});
