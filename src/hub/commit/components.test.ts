import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectedParts } from '../../domain/groups.js';
import { loadComponents } from './components.js';

const keys = fc.uniqueArray(fc.nat(25).map(String), { minLength: 1, maxLength: 3 });

test('each component comes once and whole', async () => {
  const searches = fc.tuple(fc.array(keys, { maxLength: 20 }), fc.array(keys, { maxLength: 10 }));
  await fc.assert(
    fc.asyncProperty(searches, async ([linked, seeds]) => {
      const journal = linked.map((own, id) => ({ id, keys: own }));
      const byKey = await loadComponents(seeds, async (wanted, except) =>
        journal.filter((one) => !except.includes(one.id) && one.keys.some((key) => wanted.includes(key))).reverse(),
      );
      const found = [...new Set(byKey.values())].map(
        (one) => `${one.keys.toSorted()}: ${one.stored.map(({ id }) => id)}`,
      );

      const expected = connectedParts([...journal, ...seeds.map((own) => ({ id: -1, keys: own }))], (one) => one.keys)
        .filter((part) => part.some(({ id }) => id < 0))
        .map((part) => {
          const ids = part.map(({ id }) => id).filter((id) => id >= 0);
          return `${[...new Set(part.flatMap((one) => one.keys))].sort()}: ${ids}`;
        });
      expect(found.sort()).toEqual(expected.sort());
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a link that a rebuild has left behind does not bring a statement into its component twice', async () => {
  const moved = { id: 1, keys: ['new'] };
  const links = { new: [moved], near: [{ id: 2, keys: ['near', 'old'] }], old: [moved] };
  const components = await loadComponents([['new'], ['near']], async (wanted, except) =>
    wanted.flatMap((key) => links[key]).filter(({ id }) => !except.includes(id)),
  );
  expect(components.get('new')!.stored).toEqual([moved]);
});
