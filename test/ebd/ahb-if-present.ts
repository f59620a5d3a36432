// What a test sends is asserted for everybody, and is also held against the AHB where its tables are present.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectAhbConform, sharedAhbTables } from '../support/ahb.js';
import { describeWithShared, sharedPath } from '../support/shared.js';

/** A hub's setting `ahb`. */
export const ahbIfPresent = (mode: 'warn' | 'reject') =>
  existsSync(sharedPath('ahb')) ? { tables: sharedAhbTables(), mode } : undefined;

/** Declares a file's last test, on the messages that its other tests have collected. */
export function testAgainstAhb(messages: readonly Buffer[]) {
  describeWithShared('ahb', 'against the AHB', () => {
    test('no message that these tests have written has a finding', async () => {
      expect(messages.length, 'messages written').toBeGreaterThan(0);
      for (const content of messages) await expectAhbConform(content);
    });
  });
}
