import DataLoader from 'dataloader';

/** The most keys in one query, so that its rows stay a few megabytes. */
const MAX_KEYS = 2_000;

/**
 * Gathers the look-ups that all requests make in one turn of the event loop, and loads each distinct key once.
 * Nothing is kept afterwards: every answer is read after it was asked for.
 */
export function batched<Key, Found>(
  identify: (key: Key) => string | number,
  load: (keys: Key[]) => Promise<readonly Found[]>,
): (key: Key) => Promise<Found> {
  const loader = new DataLoader<Key, Found>(
    async (keys) => {
      const places = new Map<string | number, number>();
      const distinct: Key[] = [];
      const placeOfKey = keys.map((key) => {
        const identity = identify(key);
        if (!places.has(identity)) places.set(identity, distinct.push(key) - 1);
        return places.get(identity)!;
      });
      const found = await load(distinct);
      return placeOfKey.map((place) => found[place]!);
    },
    { cache: false, maxBatchSize: MAX_KEYS, batchScheduleFn: setImmediate },
  );
  return (key) => loader.load(key);
}
