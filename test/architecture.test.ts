import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { expect, test } from 'vitest';
import { MESSAGE_TYPES } from '../src/katalog/versions.js';

const SOURCE = new URL('../src/', import.meta.url);

/** As in docs/architecture.md: a part imports only from the rows below its own. */
const ROWS = [
  ['cli', 'web', 'library'],
  ['app.ts'],
  ['features/backfill'],
  ['features/malo-ident'],
  ['features/webhooks'],
  ['features/partners'],
  ['features/erasure'],
  ['features/retraction'],
  ['features/grundversorgung'],
  ['features/requests'],
  ['features/own-requests'],
  ['features/ebd'],
  ['features/search'],
  ['features/mabis'],
  ['features/summary'],
  ['features/bulk'],
  ['features/mass-change'],
  ['features/clearing'],
  ['features/readiness'],
  ['features/distribution'],
  ['features/outbox'],
  ['api'],
  ['hub'],
  ['store', 'formats/utilmd', 'formats/csv', 'formats/bo4e'],
  ['domain', 'formats/xlsx', 'formats/mapping'],
  ['katalog', 'edifact'],
  ['text'],
];
const partOf = (file: string) => ROWS.flat().find((part) => file === part || file.startsWith(`${part}/`));
const rowOf = (file: string) => ROWS.findIndex((row) => row.includes(partOf(file)!));

const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => /\.tsx?$/.test(file) && !file.includes('.test.'));
const codeOf = (file: string) => readFileSync(new URL(file, SOURCE), 'utf8');

/** Imports of types and imports on demand count too. */
const imports = files
  .flatMap((from) =>
    [...codeOf(from).matchAll(/(?:from |import |import\()'(\.[^']*)'/g)].map(([, path]) => ({
      from,
      to: posix.join(posix.dirname(from), path!).replace(/\.js$/, '.ts'),
    })),
  )
  .filter(({ to }) => !to.startsWith('../'));

test('only the catalogue names a format version in code', () => {
  const versions = Object.values(MESSAGE_TYPES).flatMap(({ inForceFrom }) => Object.keys(inForceFrom));
  const naming = files.filter((file) => {
    const code = codeOf(file).replace(/\/\*\*[^]*?\*\//g, '');
    const mayName = file.startsWith('katalog/') && !/[=!]== 'S\d/.test(code);
    return !mayName && versions.some((version) => code.includes(`'${version}'`));
  });
  expect(naming).toEqual([]);
});

test('imports run one way, so nothing below features/ imports a feature', () => {
  const across = imports.filter(({ from, to }) => partOf(from) !== partOf(to));
  expect(across.length).toBeGreaterThan(100);
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  expect(across.filter(({ from, to }) => rowOf(to) <= rowOf(from))).toEqual([]);
  expect(across.filter(({ from, to }) => partOf(from) === 'web' && rowOf(to) < rowOf('domain'))).toEqual([]);
});

test('no folders import each other in a circle, not even a folder and its parent', () => {
  const needs = new Map<string, Set<string>>();
  for (const { from, to } of imports) {
    const [folder, other] = [posix.dirname(from), posix.dirname(to)];
    if (folder !== other) needs.set(folder, (needs.get(folder) ?? new Set()).add(other));
  }
  const visited = new Set<string>();
  const circlesFrom = (folder: string, path: string[]): string[] => {
    if (path.includes(folder)) return [[...path.slice(path.indexOf(folder)), folder].join(' > ')];
    if (visited.has(folder)) return [];
    visited.add(folder);
    return [...(needs.get(folder) ?? [])].flatMap((other) => circlesFrom(other, [...path, folder]));
  };
  expect(needs.size).toBeGreaterThan(50);
  expect([...needs.keys()].flatMap((folder) => circlesFrom(folder, []))).toEqual([]);
});
