import { groupBy } from '../../../domain/groups.js';
import { fingerprint } from './conditions/rulebook.js';
import { leavesOf, type ConditionTerm, type PackageTerm, type Rule } from './rule.js';
import type { Table } from './table.js';

export interface Share {
  decided: number;
  all: number;
}

/** How much of one version's tables the check can decide. Hints ask nothing, and are not counted. */
export interface Coverage {
  edition: string;
  tables: number;
  /** The conditions, each number counted once. One is decided if it is so in any table. */
  conditions: Share;
  /** Each place where a table names a condition. */
  uses: Share;
  /** Each place where a table names a package; decided if it says when the package applies, and that can be decided. */
  packages: Share;
  unreadableLines: number;
  undecided: string[];
  /** The conditions that are implemented, but for another text than these tables have. */
  changed: { number: string; fingerprint: string; text: string; paths: string[] }[];
}

export function coverageOf(tables: readonly Table[]): Coverage[] {
  const editions = groupBy(tables, ({ type, version }) => `${type} ${version}`);
  return [...editions].map(([edition, some]) => measure(edition, some)).sort((a, b) => b.tables - a.tables);
}

const leavesIn = (rule: Rule): (ConditionTerm | PackageTerm)[] => rule.clauses.flatMap(({ term }) => leavesOf(term));

function isDecided(leaf: ConditionTerm | PackageTerm): boolean {
  if (leaf.op === 'package') return leaf.defined && leavesOf(leaf.definition).every(isDecided);
  return leaf.condition !== undefined && (leaf.condition.kind !== 'value' || leaf.condition.test !== undefined);
}

function measure(edition: string, tables: readonly Table[]): Coverage {
  const rules = tables.flatMap((table) => table.rules);
  const leaves = rules.flatMap(leavesIn);
  const uses = leaves.filter((leaf) => leaf.op === 'condition');
  const share = (some: typeof leaves): Share => ({ decided: some.filter(isDecided).length, all: some.length });
  const numbers = new Set(uses.map(({ number }) => number));
  const decided = new Set(uses.filter(isDecided).map(({ number }) => number));
  return {
    edition,
    tables: tables.length,
    conditions: { decided: decided.size, all: numbers.size },
    uses: share(uses),
    packages: share(leaves.filter((leaf) => leaf.op === 'package')),
    unreadableLines: rules.filter(({ text, clauses }) => text && clauses.length === 0).length,
    undecided: [...numbers].filter((number) => !decided.has(number)).sort((a, b) => Number(a) - Number(b)),
    changed: changedTexts(tables),
  };
}

function changedTexts(tables: readonly Table[]): Coverage['changed'] {
  const changed = new Map<string, Coverage['changed'][number]>();
  for (const { path, rules } of tables) {
    for (const leaf of [...new Set(rules)].flatMap(leavesIn)) {
      if (leaf.op !== 'condition' || !leaf.changed) continue;
      const { number, text } = leaf;
      const key = `${number}:${fingerprint(text)}`;
      const entry = changed.get(key) ?? { number, fingerprint: fingerprint(text), text, paths: [] };
      if (!entry.paths.includes(path)) entry.paths.push(path);
      changed.set(key, entry);
    }
  }
  return [...changed.values()].sort((a, b) => Number(a.number) - Number(b.number));
}
