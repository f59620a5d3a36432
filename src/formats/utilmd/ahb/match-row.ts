import type { Segment } from '../../../edifact/segment.js';
import type { Node } from './model/message-tree.js';
import type { Position } from './positions.js';
import type { Row } from './table.js';

const NONE: readonly never[] = [];

export function valueAt(segment: Segment, { element, component }: Position): string {
  // Reading past the end of an array is slow, and most segments stop short of their last places.
  const composite = element < segment.elements.length ? segment.elements[element] : undefined;
  return (composite && component < composite.length && composite[component]) || '';
}

export function takes({ taken }: Row, element: number, component: number): boolean {
  return component < 31 && ((taken[element] ?? 0) & (1 << component)) !== 0;
}

/** The index of the parent's row that a segment, or the group that it opens, is meant to be; -1 if none has its qualifier. */
export function matchRow({ rows, byTag }: Row, segment: Segment, group?: Node): number {
  let best = -1;
  let bestMisfit: number | undefined;
  for (const { structure, position, byCode } of byTag.get(segment.tag) ?? NONE) {
    if (structure !== group?.structure) continue;
    for (const index of byCode.get(position ? valueAt(segment, position) : '') ?? NONE) {
      if (best < 0) {
        best = index;
        continue;
      }
      bestMisfit ??= misfit(rows[best] as Row, segment, group);
      const own = misfit(rows[index] as Row, segment, group);
      if (own < bestMisfit) [best, bestMisfit] = [index, own];
    }
  }
  return best;
}

/** How badly a segment fits a row that it could be. What its group holds decides between equals. */
function misfit(row: Row, segment: Segment, group: Node | undefined): number {
  let faults = row.qualifier ? 0 : 0.5;
  for (const { position, codes } of row.slots) {
    const value = valueAt(segment, position);
    if (codes ? !codes.has(value) : value === '') faults++;
  }
  segment.elements.forEach((composite, element) => {
    composite.forEach((value, component) => {
      if (value !== '' && !takes(row, element, component)) faults++;
    });
  });
  if (!group) return faults;
  const strangers =
    group.segments.slice(1).filter((inner) => matchRow(row, inner) < 0).length +
    group.children.filter((inner) => matchRow(row, inner.first, inner) < 0).length;
  return faults + strangers / (strangers + 1) / 4;
}
