import type { ObjectState } from '../../domain/state.js';
import { viewOf, type Reader, type View } from '../../domain/view.js';
import { ROLLE_OF, type Marktrolle } from '../../katalog/market.js';
import type { ChangePid } from '../../katalog/pids/change-pids.js';
import { findStates } from '../../store/read/find-states.js';
import type { Sql } from '../../store/sql.js';

export type Views = (lokationId: string | undefined, reader: Reader) => View | undefined;

/** The newest state of these objects as a transaction sees it, for any reader. */
export async function loadViews(sql: Sql, lokationIds: Iterable<string>): Promise<Views> {
  const keys = [...new Set(lokationIds)].map((id) => ({ id, knownAt: undefined }));
  const found = keys.length > 0 ? await findStates(sql, keys) : [];
  const states = new Map<string | undefined, ObjectState | undefined>(
    found.map(({ states: both }, at) => [keys[at]!.id, both?.today]),
  );
  return (lokationId, reader) => {
    const state = states.get(lokationId);
    return state && viewOf(state, state, reader);
  };
}

/**
 * The role in which a party receives a change and answers it. Undefined for the next NB, which gets a supplier's PIDs
 * and answers none, and where a PID goes to several roles and the hub knows of none that the party has.
 */
export function berechtigtenRolle(change: ChangePid, view: View | undefined): Marktrolle | undefined {
  const answering = Object.keys(change.ebd) as Marktrolle[];
  const held = new Set(view?.access.flatMap(({ lens }) => lens.funktionen.map((funktion) => ROLLE_OF[funktion])));
  const known = answering.find((rolle) => held.has(rolle));
  if (known || (change.sender === 'NB' && held.has('NB'))) return known;
  return answering.length === 1 ? answering[0] : undefined;
}

/** Whether `berechtigtenRolle` depends on the view. Where it does not, no state need be loaded for it. */
export function needsViewForRolle(change: ChangePid): boolean {
  return change.sender === 'NB' || Object.keys(change.ebd).length > 1;
}
