import type { Objekttyp, Typ } from '../../katalog/market.js';
import { findStates, type FoundState, type StateKey } from '../../store/read/find-states.js';
import { perHub, type Hub } from '../hub.js';
import { batched } from './batch.js';

const loaderOf = perHub(({ database }) =>
  batched<StateKey, FoundState<Typ>>(
    ({ id, knownAt }) => `${id}@${knownAt}`,
    (keys) => findStates(database.replica ?? database, keys),
  ),
);

/** An object's unmasked state, which only `viewOf` may show. The caller knows `T` from the form of the ID. */
export function loadState<T extends Typ = Objekttyp>(hub: Hub, key: StateKey): Promise<FoundState<T>> {
  return loaderOf(hub)(key) as Promise<FoundState<T>>;
}
