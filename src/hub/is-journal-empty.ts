import { readHead } from '../store/head.js';
import type { Hub } from './hub.js';

export async function isJournalEmpty(hub: Hub): Promise<boolean> {
  return (await readHead(hub.database)).lastVorgang === 0;
}
