import type { Segment } from '../../../../edifact/segment.js';
import type { GroupStructure } from './structure.js';

/** One occurrence of a segment group, or the message itself. */
export interface Node {
  readonly structure: GroupStructure;
  readonly parent: Node | undefined;
  /** The segment that opens the group. */
  readonly first: Segment;
  /** The group's own segments, without those of its subgroups. */
  readonly segments: Segment[];
  readonly children: Node[];
}

export function openNode(structure: GroupStructure, first: Segment, parent?: Node): Node {
  return { structure, parent, first, segments: [first], children: [] };
}

/** Sorts segments into the groups below a node. Returns those for which there is no place where they stand. */
export function grow(top: Node, segments: readonly Segment[], from: number): Segment[] {
  const misplaced: Segment[] = [];
  let current = top;
  for (let index = from; index < segments.length; index++) {
    const segment = segments[index] as Segment;
    const holder = place(segment, current, top);
    if (holder) current = holder;
    else misplaced.push(segment);
  }
  return misplaced;
}

function place(segment: Segment, current: Node, top: Node): Node | undefined {
  for (let node: Node | undefined = current; node && node !== top.parent; node = node.parent) {
    const { tags, groups } = node.structure;
    const lastChild = node.children.at(-1);
    if (!lastChild) {
      const place = tags.indexOf(segment.tag);
      if (place > 0 && place >= tags.indexOf(node.segments.at(-1)?.tag ?? '')) {
        node.segments.push(segment);
        return node;
      }
    }
    for (let index = lastChild ? groups.indexOf(lastChild.structure) : 0; index < groups.length; index++) {
      const structure = groups[index] as GroupStructure;
      if (structure.tags[0] !== segment.tag) continue;
      const child = openNode(structure, segment, node);
      node.children.push(child);
      return child;
    }
  }
  return undefined;
}

/** The node itself or the nearest above it that is such a group. */
export function enclosing(node: Node | undefined, key: string): Node | undefined {
  while (node && node.structure.key !== key) node = node.parent;
  return node;
}
