import { component, type Segment } from '../../../../edifact/segment.js';
import type { Marktrolle } from '../../../../katalog/market.js';
import { enclosing, type Node } from '../model/message-tree.js';
import { not as negate } from '../model/truth.js';
import type { Context, Test } from './condition.js';

export type SegmentTest = (segment: Segment) => boolean;
export type NodeTest = (node: Node) => boolean;

/** Tests a segment against a text such as `STS+7+++ZW3/ZW4`: `/` parts alternatives, and an empty place is free. */
export function pattern(text: string): SegmentTest {
  const [tag, ...elements] = text.split('+');
  const wanted = elements.flatMap((composite, element) =>
    composite.split(':').flatMap((codes, index) => (codes ? [{ element, index, codes: codes.split('/') }] : [])),
  );
  return (segment) => {
    if (segment.tag !== tag) return false;
    for (const { element, index, codes } of wanted)
      if (!codes.includes(component(segment, element, index))) return false;
    return true;
  };
}

const LARGE_GROUP = 32;

/** Remembers the answer for a large group, which would otherwise be searched once for each of its segments. */
export function perLargeGroup<T>(search: (node: Node) => T): (node: Node) => T {
  const known = new WeakMap<Node, T>();
  return (node) => {
    if (node.segments.length + node.children.length < LARGE_GROUP) return search(node);
    if (!known.has(node)) known.set(node, search(node));
    return known.get(node) as T;
  };
}

/** Tests whether a group has a segment like `first` at any depth, and within that segment's group `inner` in turn. */
export function holds(first: string | SegmentTest, ...inner: string[]): NodeTest {
  const matches = typeof first === 'string' ? pattern(first) : first;
  const [next, ...rest] = inner;
  const within = next === undefined ? undefined : holds(next, ...rest);
  const test: NodeTest = perLargeGroup(
    (node) => (node.segments.some(matches) && (!within || within(node))) || node.children.some(test),
  );
  return test;
}

/** Works something out once for each Vorgang, so that a long one is not searched again for each of its groups. */
export function perVorgang<T>(compute: (context: Context) => T): (context: Context) => T {
  return (context) => {
    const known = context.memo.get(compute);
    if (known !== undefined) return known as T;
    const result = compute(context);
    context.memo.set(compute, result);
    return result;
  };
}

/** The groups of the Vorgang whose first segment matches a pattern. */
export function groups(opening: string): (context: Context) => Node[] {
  const matches = pattern(opening);
  return perVorgang(({ vorgang }) => vorgang.children.filter(({ first }) => matches(first)));
}

/** Counts groups by a key, once for each Vorgang. */
export function tally(
  of: (context: Context) => readonly Node[],
  keyOf: (node: Node) => string | undefined,
): (context: Context) => ReadonlyMap<string, number> {
  return perVorgang((context) => countBy(of(context), keyOf));
}

export function countBy<T>(items: readonly T[], keyOf: (item: T) => string | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

export function inHeader(text: string): Test {
  const matches = pattern(text);
  return ({ root }) => root.segments.some(matches);
}

export function inVorgang(first: string | SegmentTest, ...inner: string[]): Test {
  const test = holds(first, ...inner);
  return perVorgang(({ vorgang }) => test(vorgang));
}

/** Tests the enclosing group of a kind, such as SG8. Undecided outside such a group. */
export function ofGroup(key: string, test: (group: Node, context: Context) => boolean | undefined): Test {
  return (context) => {
    const group = enclosing(context.node, key);
    return group && test(group, context);
  };
}

export function inSg8(first: string | SegmentTest, ...inner: string[]): Test {
  return ofGroup('SG8', holds(first, ...inner));
}

export function inSg10(first: string, ...inner: string[]): Test {
  return ofGroup('SG10', holds(first, ...inner));
}

/** Tests the segment in question. Undecided while the segment is absent. */
export function inSegment(test: string | SegmentTest): Test {
  const matches = typeof test === 'string' ? pattern(test) : test;
  return ({ segment }) => segment && matches(segment);
}

export function not(test: Test): Test {
  return (context) => negate(test(context));
}

/** A component of the group's first own segment that is like the pattern; '' without one. */
export function pick(text: string, element: number, index = 0): (node: Node) => string {
  const matches = pattern(text);
  return perLargeGroup((node) => {
    const segment = node.segments.find(matches);
    return segment ? component(segment, element, index) : '';
  });
}

export function reference(qualifiers: string): (node: Node) => string {
  return pick(`RFF+${qualifiers}`, 0, 1);
}

export function partyOf({ root }: Context, qualifier: 'MS' | 'MR'): Segment | undefined {
  return root.children.find(({ first }) => first.tag === 'NAD' && component(first, 0) === qualifier)?.first;
}

export function hasRolle(qualifier: 'MS' | 'MR', rolle: Marktrolle): Test {
  return (context) => {
    const party = partyOf(context, qualifier);
    const known = party && context.facts.rolleOf?.(component(party, 1));
    return known && known === rolle;
  };
}

/** Whether a party is in electricity, by who issued its MP-ID: the BDEW (yes), the DVGW (no) or GS1 (either). */
export function isStrom(party: Segment | undefined): boolean | undefined {
  const issuer = party && component(party, 1, 2);
  return issuer === '293' ? true : issuer === '332' ? false : undefined;
}
