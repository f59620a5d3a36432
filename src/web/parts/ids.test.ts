import { expect, test } from 'vitest';
import { lokationIdIn } from './ids.js';

test.each([
  ['4137 3559 241', '41373559241'],
  ['e1688117482', 'E1688117482'],
  ['DE00000000000DEMO0000000000000001', 'DE00000000000DEMO0000000000000001'],
  ['Elbchaussee', undefined],
])('%j names the object %j', (text, id) => expect(lokationIdIn(text)).toBe(id));
