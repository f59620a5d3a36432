// What a test sends is asserted for everybody, and is also held against the AHB where its tables are present.
import { existsSync } from 'node:fs';
import { expectAhbConform, sharedAhbTables } from '../support/ahb.js';
import { sharedPath } from '../support/shared.js';

const PRESENT = existsSync(sharedPath('ahb'));

/** A hub's setting `ahb`. */
export const ahbIfPresent = (mode: 'warn' | 'reject') => (PRESENT ? { tables: sharedAhbTables(), mode } : undefined);

export async function expectAhbConformIfPresent(content: Buffer) {
  if (PRESENT) await expectAhbConform(content);
}
