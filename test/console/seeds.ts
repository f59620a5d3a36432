import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { bilanzierung, edifact, freshIds, LF_A, NB } from '../support/messages/index.js';
import type { TestHub } from '../support/server.js';

const SEEDS = new URL('../../seeds/', import.meta.url);

/** The demo market of seeds/README.md, one commit for each file. */
export async function loadSeeds(hub: TestHub) {
  const names = readdirSync(SEEDS).filter((name) => name.endsWith('.edi'));
  for (const name of names.sort()) expect((await hub.edifact(readFileSync(new URL(name, SEEDS)))).status).toBe(200);
}

export const FLAT = '10000000017';
export const HEAT_PUMP = '10000000033';

export const toA = { sender: NB, recipient: LF_A, sent: '2026-01-10T09:00' };

/** A new MaLo that LF_A supplies from 2026 on. */
export async function suppliedMalo(hub: TestHub, jahresmenge: number) {
  const { malo } = freshIds();
  await hub.edifact(edifact(bilanzierung({ ...toA, id: malo, timeline: [['2026-01-01', { jahresmenge }]] })));
  return malo;
}

export async function jahresmengeOf(hub: TestHub, id: string, at: string) {
  const query =
    'query ($id: ID!, $at: Instant) { marktlokation(id: $id, at: $at) { veranschlagteJahresmenge { wert } } }';
  return (await hub.query(query, { id, at })).marktlokation?.veranschlagteJahresmenge?.wert;
}
