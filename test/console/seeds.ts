import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { TestHub } from '../support/server.js';

const SEEDS = new URL('../../seeds/', import.meta.url);

/** The demo market of seeds/README.md, one commit for each file. */
export async function loadSeeds(hub: TestHub) {
  const names = readdirSync(SEEDS).filter((name) => name.endsWith('.edi'));
  for (const name of names.sort()) expect((await hub.edifact(readFileSync(new URL(name, SEEDS)))).status).toBe(200);
}
