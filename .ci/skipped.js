// Fails if a test was skipped in one of Vitest's JSON reports and passed in none. Usage: node .ci/skipped.js REPORT...
// Only a test that names ../shared as its reason may skip, and only where that folder is absent as a whole.
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';

const hasShared = existsSync(new URL('../../shared', import.meta.url));

const tests = process.argv
  .slice(2)
  .flatMap((report) => JSON.parse(readFileSync(report, 'utf8')).testResults)
  .flatMap(({ name, assertionResults }) =>
    assertionResults.map(({ fullName, status }) => ({ name: `${relative('.', name)}: ${fullName}`, status })),
  );
const passed = new Set(tests.filter(({ status }) => status === 'passed').map(({ name }) => name));
const skipped = [...new Set(tests.map(({ name }) => name))].filter((name) => !passed.has(name));
const unexcused = skipped.filter((name) => hasShared || !name.includes('skipped: ../shared/'));

console.log(`${passed.size} tests passed, and ${skipped.length} ran on neither database.`);
if (unexcused.length > 0)
  console.error(`These must run${hasShared ? ', as ../shared is there' : ''}:\n${unexcused.join('\n')}`);
process.exitCode = unexcused.length > 0 || passed.size === 0 ? 1 : 0;
