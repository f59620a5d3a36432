import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messagesOf, sharedAhbTables } from '../../../../test/support/ahb.js';
import { fuzzOptions } from '../../../../test/support/fuzz.js';
import { describeWithShared } from '../../../../test/support/shared.js';
import { checkMessage } from './check.js';

describeWithShared('messages', 'the AHB check', (directory) => {
  test('never throws on a jumble of segments, and locates each finding in the message', async () => {
    const files = await Promise.all(
      readdirSync(directory).map((name) => messagesOf(readFileSync(join(directory, name)))),
    );
    const messages = files.flat().map(({ segments }) => segments);
    const all = messages.flat();
    const edit = fc.record({ at: fc.nat(), remove: fc.nat(2), insert: fc.nat(all.length - 1), keep: fc.nat(9) });
    fc.assert(
      fc.property(fc.nat(messages.length - 1), fc.array(edit, { maxLength: 8 }), (index, edits) => {
        const jumble = [...messages[index]!];
        for (const { at, remove, insert, keep } of edits) {
          const segment = all[insert]!;
          jumble.splice(1 + (at % jumble.length), remove, { ...segment, elements: segment.elements.slice(0, keep) });
        }
        const segments = jumble.map((segment, place) => ({ ...segment, position: place + 1 }));
        const { findings } = checkMessage(sharedAhbTables(), segments, { decimalMark: '.' });
        expect(findings.filter(({ segment }) => !(segment >= 1 && segment <= segments.length))).toEqual([]);
      }),
      fuzzOptions(1000),
    );
  });
});
