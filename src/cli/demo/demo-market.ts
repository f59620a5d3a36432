import { readFile } from 'node:fs/promises';
import type { Marktrolle } from '../../katalog/market.js';
import { packagePath } from '../common/package-root.js';

/** seeds/demo.json. From `at` on, its first NB and its first LF hold the Marktlokation. */
interface DemoMarket {
  parties: { rolle: Marktrolle; id: string; name: string }[];
  marktlokation: string;
  at: string;
}

export async function readDemoMarket(): Promise<DemoMarket> {
  return JSON.parse(await readFile(packagePath('seeds/demo.json'), 'utf8')) as DemoMarket;
}
