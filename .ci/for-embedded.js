// Prints, as Vitest's filters, the tests to run on the embedded database: those that the run on PostgreSQL has skipped, and those
// with the tag `both-databases`. Usage: node .ci/for-embedded.js REPORT, a JSON report made with --includeTaskLocation.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';

const isChosen = ({ status, title, tags }) =>
  tags.includes('both-databases') || (status !== 'passed' && !title.startsWith('skipped: '));

for (const { name, assertionResults: tests } of JSON.parse(readFileSync(process.argv[2], 'utf8')).testResults) {
  const [file, chosen] = [relative('.', name), tests.filter(isChosen)];
  // A test that another file declares has no line in this one.
  const isWhole = chosen.length === tests.length || chosen.some(({ location }) => !location);
  for (const filter of new Set(chosen.map(({ location }) => (isWhole ? file : `${file}:${location.line}`))))
    console.log(filter);
}
