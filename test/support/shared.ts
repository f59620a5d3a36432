import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe } from 'vitest';

/** A path in the BDEW material beside the checkout, which is not ours to ship. */
export const sharedPath = (path: string) => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** Declares the tests only where that material is present, and says why otherwise. */
export function describeWithShared(path: string, name: string, tests: (path: string) => void) {
  if (existsSync(sharedPath(path))) describe(name, () => tests(sharedPath(path)));
  else describe(name, (test) => test.skip(`skipped: ../shared/${path} is absent`, () => {}));
}
