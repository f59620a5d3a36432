import { OF_EDIFACT } from './edifact.js';
import { OF_HUB } from './hub.js';
import { OF_PROCESSES } from './processes.js';
import { OF_STAMMDATEN } from './stammdaten.js';
import { OF_TABLES } from './tables.js';

/**
 * The German text of every code of a problem or an error. Its first sentence says what is wrong, and the rest what to
 * do. text/problems.test.ts finds the codes in the hub's source, and fails for one that has no text here.
 */
export const GERMAN: ReadonlyMap<string, string> = new Map(
  Object.entries({ ...OF_EDIFACT, ...OF_STAMMDATEN, ...OF_TABLES, ...OF_PROCESSES, ...OF_HUB }),
);
