import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jahresmenge, useMarket } from './market.js';

const m = useMarket();

const manual = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
const recipes = [...manual.matchAll(/```graphql\n(.*?)```/gs)].map(([, text]) => text!);

test('every recipe of docs/api.md runs', async () => {
  const { malo: id } = await m.house();
  expect(recipes.length).toBeGreaterThan(5);
  for (const recipe of recipes) {
    if (recipe.startsWith('subscription')) {
      const subscription = await m.subscribe(recipe, {}, m.nb);
      await m.state(id, '2026-09-01', jahresmenge(1));
      expect(await subscription.take(1)).toMatchObject([{ lokationId: id }]);
    } else {
      const data = await m.query(recipe, { id }, recipe.includes('createToken') ? undefined : m.nb);
      expect(Object.values(data), recipe).not.toContain(null);
      expect(JSON.stringify(data), recipe).not.toContain('"status":"REJECTED"');
    }
  }
});
