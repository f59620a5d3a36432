import { expect, test } from 'vitest';
import { groupsOf } from './groups.js';
import { layOut } from './layout.js';

const block = (flats: number) => [
  { id: 'grid', objekttyp: 'NETZLOKATION', likeness: 'NeLo', struktur: 0, linked: [] },
  ...Array.from({ length: flats }, (_, n) => [
    { id: `meter ${n}`, objekttyp: 'MESSLOKATION', likeness: 'meters', struktur: n, ebene: 1, linked: [`flat ${n}`] },
    { id: `flat ${n}`, objekttyp: 'MARKTLOKATION', likeness: 'flats', struktur: n, linked: ['grid'] },
  ]).flat(),
];
const counts = (groups) => Object.fromEntries(groups.map(({ id, members }) => [id, members.length]));

test('a block of 1,000 flats is drawn as the current flat and the 999 others, all behind their NeLo', () => {
  const groups = groupsOf(block(1000), 'flat 7');
  expect(counts(groups)).toEqual({ grid: 1, meters: 999, flats: 999, 'meter 7': 1, 'flat 7': 1 });
  const edges = layOut(groups).edges.map((edge) => edge.join('>'));
  expect(edges.sort()).toEqual(['grid>meter 7', 'grid>meters', 'meter 7>flat 7', 'meters>flats']);
  expect(counts(groupsOf(block(1000), 'grid'))).toEqual({ grid: 1, meters: 1000, flats: 1000 });
});

test('in one large structure only the current object stays apart, and a small bundle is drawn whole', () => {
  const one = block(50).map((member) => ({ ...member, struktur: 0 }));
  expect(counts(groupsOf(one, 'flat 7'))).toEqual({ grid: 1, meters: 50, flats: 49, 'flat 7': 1 });
  expect(groupsOf(block(5), 'grid')).toHaveLength(11);
});
