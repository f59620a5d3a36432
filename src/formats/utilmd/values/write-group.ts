import type { Value } from '../../../katalog/value-type.js';
import type { Entry, GroupLayout } from './layout.js';
import { splitLines } from './lines.js';
import { matches, textAt, type Hole, type Path, type Pattern, type Spot } from './pattern.js';

export interface OpenSegment {
  tag: string;
  elements: string[][];
}

/** A segment with the CAV or COM segments under it. */
interface Branch extends OpenSegment {
  children: Branch[];
}

type Group = Pick<GroupLayout, 'patternsFor'>;
type Cell = Spot & { text: string };

const TAG_ORDER = ['NAD', 'FTX', 'RFF', 'DTM', 'PIA', 'QTY', 'CCI', 'CTA'];

/** The segments that hold these values in one group, in the order of the MIG. A NAD comes without its qualifier. */
export function writeGroup(
  group: Group,
  values: readonly (readonly [Pick<Entry, 'slot' | 'patterns'>, Value])[],
  fixed: readonly Pattern[] = [],
): OpenSegment[] {
  const branches: Branch[] = [];
  for (const pattern of fixed) place(group, branches, pattern, literalCells(pattern));
  for (const [{ slot, patterns }, value] of values) {
    const root = { [slot]: value };
    for (const pattern of patterns) {
      const sources = pattern.list ? ((valueAt(root, pattern.list) ?? []) as readonly Value[]) : [root];
      for (const source of sources) {
        const cells = holeCells(pattern, source);
        if (cells) place(group, branches, pattern, [...literalCells(pattern), ...cells]);
      }
    }
  }
  return branches
    .toSorted((a, b) => TAG_ORDER.indexOf(a.tag) - TAG_ORDER.indexOf(b.tag))
    .flatMap((branch) => [branch, ...branch.children])
    .map(({ tag, elements }) => ({ tag, elements: elements.map(withoutEmptyEnd) }));
}

function valueAt(source: Value, path: Path): Value | undefined {
  return path.reduce<Value | undefined>((value, key) => (value as Record<string, Value> | undefined)?.[key], source);
}

function literalCells({ literals }: Pattern): Cell[] {
  return literals.map(({ element, index, codes }) => ({ element, index, text: codes[0] as string }));
}

/** The components that a value fills in a pattern's holes. Undefined where the value yields no such segment. */
function holeCells({ tag, holes, literals }: Pattern, source: Value): Cell[] | undefined {
  const cells: Cell[] = [];
  for (const hole of holes) {
    const { element, index, digits } = hole;
    const value = valueAt(source, hole.path);
    if (value === undefined) {
      // A code after the first hole, such as the structure of a name, says what that hole holds.
      const isQualified =
        hole === holes[0] && literals.some((literal) => literal.element === element && literal.index > index);
      if (hole.decisive || digits || isQualified) return undefined;
      continue;
    }
    const text = textOf(hole, value);
    const previous = cells.at(-1);
    if (digits && digits.pair > 0 && previous) previous.text += text;
    else
      cells.push(
        ...splitLines(tag, hole, text).map((line, offset) => ({ element, index: index + offset, text: line })),
      );
  }
  return cells.length > 0 ? cells : undefined;
}

function textOf({ meanings, digits, name }: Hole, value: Value): string {
  if (!meanings) return String(value).padStart(digits ? 2 : 0, '0');
  for (const [code, meaning] of meanings) if (meaning === value) return code;
  throw new Error(`UTILMD has no code for ${String(value)} as ${name}.`);
}

function place(group: Group, branches: Branch[], pattern: Pattern, cells: readonly Cell[]): void {
  const { head, tag } = pattern;
  let siblings = branches;
  if (head) {
    const found = pattern.ownHead
      ? undefined
      : branches.find((branch) => branch.tag === head.tag && matches(head, branch));
    if (!found && statesValue(group, head)) return;
    siblings = (found ?? put(append(branches, head.tag), literalCells(head))).children;
  }
  const shared = siblings.find((branch) => branch.tag === tag && isSameSegment(pattern, branch));
  // A name is a firm's or a person's: where a value has both, the place declared first stands.
  if (shared && cells.some((cell) => ![cell.text, ''].includes(textAt(shared, cell)))) return;
  put(shared ?? append(siblings, tag), cells);
}

/**
 * Whether a head segment states a value by itself. Such a head is not made up for the sake of a detail under it: that
 * would state a value that nobody gave.
 */
function statesValue({ patternsFor }: Group, head: Pattern): boolean {
  const segment = put(append([], head.tag), literalCells(head));
  return patternsFor(segment).some((other) => other.holes.length > 0 && matches(other, segment));
}

/**
 * Whether a pattern writes into a segment that is there already. Places share a segment when they open with the same
 * qualifier.
 */
function isSameSegment({ tag, list, literals: [first], holes }: Pattern, branch: Branch): boolean {
  if (tag === 'NAD') return true;
  if (list || !first || tag === 'CCI' || holes.some(({ element, index }) => element === 0 && index === 0)) return false;
  return first.codes.includes(textAt(branch, first));
}

function append(branches: Branch[], tag: string): Branch {
  const branch = { tag, elements: [], children: [] };
  branches.push(branch);
  return branch;
}

function put(branch: Branch, cells: readonly Cell[]): Branch {
  for (const { element, index, text } of cells) {
    while (branch.elements.length <= element) branch.elements.push(['']);
    const components = branch.elements[element] as string[];
    while (components.length < index) components.push('');
    components[index] = text;
  }
  return branch;
}

function withoutEmptyEnd(components: readonly string[]): string[] {
  return components.slice(0, Math.max(1, components.findLastIndex((text) => text !== '') + 1));
}
