import { basename } from 'node:path';
import { afterAll, afterEach, beforeAll, describe } from 'vitest';
import { NB_2 } from '../support/messages/index.js';
import { startSmallHub, type SmallHub } from './hub.js';

// The files `NAME.cases.ts` take turns on one process. Each exports `cases(hub)`, which declares tests that call `hub()`.
const files = import.meta.glob<(hub: () => SmallHub) => void>('./*.cases.ts', { eager: true, import: 'cases' });

let hub: SmallHub;
// The limits are the default ones. The hub answers and distributes for NB_2, and not for NB.
beforeAll(async () => void (hub = await startSmallHub({ HUB_SEND_FOR: NB_2 })));
afterEach(() => hub.expectAlive());
afterAll(() => hub.close());

for (const [path, cases] of Object.entries(files)) describe(basename(path, '.cases.ts'), () => cases(() => hub));
