import { idKey, keysOf, SEARCHED, TAG } from '../../domain/search-keys.js';
import type { Slice } from '../../domain/view.js';
import type { Sense } from './read-text.js';

const OF_HAUSNUMMER = new Set<unknown>([TAG.hausnummer, TAG.nearHausnummer, TAG.startOfHausnummer]);

/**
 * The keys of what the reader sees. The ID counts only beside another value: without one, the object's being in the index
 * at all would tell of a withheld value.
 */
export function keysIn({ lokationId, objekttyp, values }: Slice): string[] {
  const keys = SEARCHED[objekttyp].flatMap((one) =>
    values[one.path] === undefined ? [] : keysOf(one, values[one.path]!),
  );
  return keys.length > 0 ? [idKey(lokationId), ...keys] : [];
}

export function fits({ key, prefix }: Sense, keys: readonly string[]): boolean {
  return key === '' || keys.some((own) => (prefix ? own.startsWith(key) : own === key));
}

/** Whether the keys account for all tokens. An address has one Hausnummer, so `1, 1. OG` is not `1, 2. OG`. */
export function matches(length: number, senses: readonly Sense[], keys: readonly string[]): boolean {
  // For each token, the fewest Hausnummern with which those before it are accounted for.
  const used = [0, ...Array.from({ length }, () => Infinity)];
  for (const sense of senses) {
    if (used[sense.from]! > 1 || !fits(sense, keys)) continue;
    const isHausnummer = OF_HAUSNUMMER.has(sense.key[0]);
    used[sense.until] = Math.min(used[sense.until]!, used[sense.from]! + Number(isHausnummer));
  }
  return used[length]! <= 1;
}
