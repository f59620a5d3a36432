import { MABIS_SENDERS } from '../mabis/index.js';
import type { FormatVersion } from '../versions.js';
import { CHANGE_PIDS, changesAnsweredBy } from './change-pids.js';
import { ZUORDNUNG_PIDS } from './zuordnung-pids.js';

/** The use cases of UTILMD Strom that the hub records without reading them, as the first and last PID of each run. */
const ONLY_RECORDED: readonly (readonly [number, number])[] = [
  [55035, 55035],
  [55060, 55060],
  [55074, 55076],
  [55095, 55095],
  [55194, 55214],
  [55223, 55224],
  [55235, 55243],
  [55685, 55690],
];

/** Our assumption, as we have only some of the IFTSTA's tables: every number up to its highest PID is a use case. */
const OF_IFTSTA = [21000, 21047] as const;

/** Whether the market has this Prüfidentifikator. `version` is that of a UTILMD. */
export function isUseCase(pid: string, version: FormatVersion | undefined): boolean {
  const changes = [CHANGE_PIDS.get(pid) ?? [], changesAnsweredBy(pid)].flat();
  if (changes.length > 0) return changes.some(({ versions }) => version !== undefined && versions.includes(version));
  if (ZUORDNUNG_PIDS.has(pid) || MABIS_SENDERS.has(pid)) return true;
  return [OF_IFTSTA, ...ONLY_RECORDED].some(([first, last]) => first <= Number(pid) && Number(pid) <= last);
}
