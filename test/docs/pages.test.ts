import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, readPage, root } from './manual.js';

const pages = [...PAGES, 'seeds/README.md'].map((path) => ({ path, ...readPage(path) }));

test("the README's table lists every page of docs/", () => {
  const [, table] = readPage('README.md').text.split('\n## Documentation\n');
  expect(PAGES.filter((path) => path !== 'README.md' && !table!.includes(`](${path})`))).toEqual([]);
});

test('every link leads to a file, and to a heading where it names one', () => {
  const links = pages.flatMap(({ path, links }) =>
    links.filter((link) => !/^\w+:/.test(link)).map((link) => ({ path, link })),
  );
  const broken = links.filter(({ path, link }) => {
    const [file, anchor] = decodeURI(link).split('#');
    const target = file ? posix.join(posix.dirname(path), file) : path;
    if (target.startsWith('..') || !existsSync(join(root, target))) return true;
    return anchor !== undefined && !pages.find((page) => page.path === target)?.anchors.includes(anchor);
  });
  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(broken).toEqual([]);
});

test('every source file and npm script that a page names exists', () => {
  const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const missing = pages.flatMap(({ path, text }) => {
    const files = text.match(/(?<=[` ])(?:src|test|seeds|schema|migrations|\.ci)\/[\w./-]*[\w/](?=[` \n])/g) ?? [];
    const names = text.match(/(?<=npm run )[\w:]+/g) ?? [];
    return [
      ...files.filter((file) => !existsSync(join(root, file))),
      ...names.filter((name) => !(name in scripts)),
    ].map((what) => `${path}: ${what}`);
  });
  expect(missing).toEqual([]);
});
