import { isWritable } from '../../store/is-writable.js';
import { countHeld } from '../../store/read/find-vorgaenge.js';
import { perHub, type Hub } from '../hub.js';

const TIMEOUT_MS = 3_000;

/** Probes need no token, so those that arrive together share one statement. */
const probesOf = perHub((hub) => ({
  ready: sharedProbe(async () => {
    hub.database.requireRoom();
    return isWritable(hub.database);
  }, false),
  held: sharedProbe(() => countHeld(hub.database), NaN),
}));

export function isDatabaseReady(hub: Hub): Promise<boolean> {
  return probesOf(hub).ready();
}

/** The number of HELD Vorgänge, or NaN where the database does not answer. */
export function countHeldVorgaenge(hub: Hub): Promise<number> {
  return probesOf(hub).held();
}

/** Callers share the probe that is running. One that fails or takes too long gives `otherwise`. */
export function sharedProbe<T>(probe: () => Promise<T>, otherwise: T): () => Promise<T> {
  let running: Promise<T> | undefined;
  return () =>
    (running ??= new Promise<T>((resolve) => {
      const timer = setTimeout(resolve, TIMEOUT_MS, otherwise);
      void probe()
        .then(resolve, () => resolve(otherwise))
        .finally(() => clearTimeout(timer));
    }).finally(() => (running = undefined)));
}
