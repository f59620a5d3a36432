import { hasError, type Problem } from '../../../domain/problem.js';
import type { Values } from '../../../domain/statement.js';
import { findStammdatum } from '../../../katalog/stammdaten/index.js';
import { indexPatterns } from '../values/pattern-index.js';
import { compilePattern } from '../values/pattern.js';
import { readGroup, type Slots } from '../values/read-group.js';
import { splitGroups } from '../values/split-groups.js';
import type { Vorgang } from '../vorgang.js';

/** The places of a Tranche's size and basis. No change PID carries them, so the catalogue gives them none. */
const PLACES = Object.entries({ tranchengroesse: 'QTY+11:{}:P1', tranchenbasis: 'CCI+Z37++{}' });

const patternsFor = indexPatterns(
  PLACES.map(([name, template], slot) =>
    compilePattern({ template }, { slot, name, type: findStammdatum('TRANCHE', name)!.type }),
  ),
);

/** The size of a Tranche: the only valid data in a 55078, 55603 or 55607. */
export function trancheSize({ segments, pid, header, problems }: Vorgang): Values {
  const group = splitGroups(segments).groups.find(({ key }) => key === 'SEQ+Z15');
  if (!group) return {};
  const slots: Slots = [];
  const found: Problem[] = [];
  readGroup({ patternsFor }, group.segments, slots, {
    useCase: pid,
    decimalMark: header.service.decimalMark,
    problems: found,
  });
  // The Zuordnung starts whatever is wrong with the size.
  for (const problem of found) problems.push({ ...problem, severity: 'WARNING' });
  return hasError(found) ? {} : Object.fromEntries(PLACES.map(([name], slot) => [name, slots[slot] ?? null]));
}
