import { relative } from 'node:path';
import { coverageOf, type Coverage, type Share } from '../../formats/utilmd/ahb/coverage.js';
import { AhbTables } from '../../formats/utilmd/ahb/tables.js';
import { counted, indented, note, printResult } from '../common/output.js';

export async function ahb(directory: string, { json }: { json?: boolean }): Promise<void> {
  const tables = new AhbTables(directory);
  for (const coverage of coverageOf(tables.all()))
    await printResult(coverage, json, () => describe(coverage, directory));
  for (const { path, fault } of tables.passedOver) {
    note(`Passed over ${relative(directory, path)}, which the hub does not need: it ${fault}.`);
  }
}

function describe(coverage: Coverage, directory: string): string[] {
  const { edition, tables, conditions, uses, packages, unreadableLines, undecided, changed } = coverage;
  const share = (what: string, { decided, all }: Share): string[] =>
    all > 0 ? [`${what}: ${decided} of ${all} decided (${Math.floor((100 * decided) / all)}%)`] : [];
  const details = [
    ...share('conditions', conditions),
    ...share('uses of conditions', uses),
    ...share('uses of packages', packages),
    `unreadable lines: ${unreadableLines}`,
    ...(undecided.length > 0 ? [`undecided: ${undecided.join(' ')}`] : []),
    ...changed.map(({ number, fingerprint, text, paths }) => {
      const files = paths.map((path) => relative(directory, path)).join(', ');
      return `[${number}] is not checked in ${files}, where it has another text (${fingerprint}): ${text}`;
    }),
  ];
  return [`${edition}: ${counted(tables, 'table')}`, ...details.map(indented)];
}
