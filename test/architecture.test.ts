import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { MESSAGE_TYPES } from '../src/katalog/versions.js';

const SOURCE = fileURLToPath(new URL('../src', import.meta.url));

/** As in docs/architecture.md: a folder imports only from the rows below its own. */
const ROWS = [
  ['cli', 'web', 'library'],
  ['api'],
  ['hub'],
  ['store', 'utilmd', 'csv', 'bo4e'],
  ['domain'],
  ['katalog', 'edifact'],
  ['text'],
];
const rowOf = (folder: string) => ROWS.findIndex((row) => row.includes(folder));

const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' }).filter(
  (file) => /\.tsx?$/.test(file) && !file.includes('.test.') && file.includes(sep),
);

test('only the catalogue names a format version in code', () => {
  const versions = Object.values(MESSAGE_TYPES).flatMap(({ inForceFrom }) => Object.keys(inForceFrom));
  const naming = files.filter((file) => {
    const code = readFileSync(join(SOURCE, file), 'utf8').replace(/\/\*\*[^]*?\*\//g, '');
    const mayName = file.startsWith(`katalog${sep}`) && !/[=!]== 'S\d/.test(code);
    return !mayName && versions.some((version) => code.includes(`'${version}'`));
  });
  expect(naming).toEqual([]);
});

test('imports run one way', () => {
  const imports = files.flatMap((file) =>
    [...readFileSync(join(SOURCE, file), 'utf8').matchAll(/(?:from |import\()'(\.[^']*)'/g)].map(([, path]) => ({
      file,
      from: file.split(sep)[0]!,
      to: join(dirname(file), path!).split(sep)[0]!,
    })),
  );
  const across = imports.filter(({ from, to }) => from !== to && rowOf(to) >= 0);
  expect(across.length).toBeGreaterThan(100);
  expect(imports.filter(({ from }) => rowOf(from) < 0)).toEqual([]);
  expect(across.filter(({ from, to }) => rowOf(to) <= rowOf(from))).toEqual([]);
  expect(across.filter(({ from, to }) => from === 'web' && rowOf(to) < rowOf('domain'))).toEqual([]);
});
