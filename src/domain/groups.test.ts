import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byText, sort } from './groups.js';

test('sort gives what the stable built-in gives, for few items and for many', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ maxLength: 1 }), { maxLength: 40, size: 'max' }), (texts) => {
      const items = texts.map((text, place) => ({ text, place }));
      const compare = (a, b) => byText(a.text, b.text);
      expect(sort([...items], compare)).toEqual(items.toSorted(compare));
      expect(sort([...texts], byText)).toEqual(texts.toSorted());
    }),
    { seed: 1 },
  );
});
