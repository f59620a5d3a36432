const LONGEST_WAIT_MS = 3_600_000;
const JITTER = 0.2;

/**
 * The wait after the given number of failures in a row. It doubles up to an hour and never ends, as skipping an event
 * would break the order. The jitter keeps webhooks that failed together from all coming back at once.
 */
export function backOff(failures: number, firstMs: number, askedMs = 0): number {
  const own = Math.min(firstMs * 2 ** (failures - 1), LONGEST_WAIT_MS) * (1 - JITTER * Math.random());
  return Math.ceil(Math.max(own, Math.min(askedMs, LONGEST_WAIT_MS)));
}
