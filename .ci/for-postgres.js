// Prints, as Vitest's filters, the tests to run on a PostgreSQL server: those that the run on the embedded database has skipped,
// and those with the tag `postgres`. Usage: node .ci/for-postgres.js REPORT, a JSON report made with --includeTaskLocation.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';

const isChosen = ({ status, title, tags }) =>
  tags.includes('postgres') || (status !== 'passed' && !title.startsWith('skipped: '));

for (const { name, assertionResults: tests } of JSON.parse(readFileSync(process.argv[2], 'utf8')).testResults) {
  const [file, chosen] = [relative('.', name), tests.filter(isChosen)];
  // A test that another file declares has no line in this one.
  const isWhole = chosen.length === tests.length || chosen.some(({ location }) => !location);
  for (const filter of new Set(chosen.map(({ location }) => (isWhole ? file : `${file}:${location.line}`))))
    console.log(filter);
}
