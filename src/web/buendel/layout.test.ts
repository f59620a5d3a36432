import { expect, test } from 'vitest';
import { layOut } from './layout.js';

const melo = (id, ebene, linked, vorgelagert?) => ({ id, objekttyp: 'MESSLOKATION', ebene, linked, vorgelagert });
const malo = (id) => ({ id, objekttyp: 'MARKTLOKATION', linked: [] });

test('a cascade hangs from its main meter, with no line that another implies', () => {
  const { edges, cells } = layOut([
    malo('household'),
    malo('pump'),
    melo('sub', 2, ['pump']),
    melo('main', 1, ['household']),
    { id: 'grid', objekttyp: 'NETZLOKATION', linked: ['household', 'pump'] },
    { id: 'device', objekttyp: 'TECHNISCHE_RESSOURCE', linked: ['pump'] },
  ]);
  expect(edges.map((edge) => edge.join('>')).sort()).toEqual([
    'grid>main',
    'main>household',
    'main>sub',
    'pump>device',
    'sub>pump',
  ]);
  expect(['grid', 'main', 'sub', 'pump', 'device'].map((id) => cells.get(id).row)).toEqual([0, 1, 2, 3, 4]);
  expect(Math.abs(cells.get('household').column - cells.get('sub').column)).toBe(1);
});

test('references in a circle, to itself or to nothing still give each object a cell of its own', () => {
  const { cells } = layOut([melo('a', 1, [], 'b'), melo('b', 1, [], 'a'), melo('c', 1, ['gone'], 'c')]);
  expect(new Set([...cells.values()].map(({ row, column }) => `${row}/${column}`)).size).toBe(3);
});
