import { objectsOf } from '../../domain/fold/keys.js';
import type { RetractedVorgang } from '../../hub/hub.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { Sql } from '../../store/sql.js';
import type { StoredStatement } from '../../store/write/find-statements.js';
import { markTold } from './store/retractions.js';

/**
 * Marks the objects of retracted Vorgänge, so that distribution sends the corrections. A Vorgang that was still kept
 * back has told nobody, and marks nothing: a mark would send all that was never told of its objects.
 */
export async function correctAfterRetraction(sql: Sql, vorgaenge: readonly RetractedVorgang[]): Promise<void> {
  const touches = touchesOf(vorgaenge);
  if (touches.length === 0) return;
  await markTold(sql, touches, vorgaenge[0]!.retracted);
}

export function touchesOf(vorgaenge: readonly StoredStatement[]): { object: string; vorgang: number }[] {
  return vorgaenge
    .filter(({ status }) => status !== 'HELD')
    .flatMap((one) => objectsTouchedBy(one).map((object) => ({ object, vorgang: one.statement.id })));
}

/**
 * The objects of which a Vorgang states or tells something. A list of MaBiS names objects, but says nothing that
 * distribution sends, so it touches none.
 */
export function objectsTouchedBy({ statement: { pid = '', claims }, lokationen }: StoredStatement): string[] {
  if (!CHANGE_PIDS.has(pid) && claims.every(({ kind }) => kind === 'mabis')) return [];
  return [...lokationen, ...claims.flatMap(objectsOf).map(({ id }) => id)];
}
