import { rulebookOf, type Rulebook } from './conditions/rulebook.js';
import { formatOf, type ElementFormat } from './element-format.js';
import { parseClauses } from './expression.js';
import { beginsNextElement, LISTED_ONCE, positionsOf, type Position } from './positions.js';
import { RuleCompiler, type Rule } from './rule.js';
import { STRUCTURES, type GroupStructure, type MessageStructure } from './structure.js';
import { brokenTable, type Line, type TableFile } from './table-file.js';

/** One data element of one segment of a use case. */
export interface Slot {
  readonly position: Position;
  /** The further places over which its value may run. */
  readonly continued: Position[];
  readonly name: string;
  /** Of a free value. With codes, each has its own. */
  readonly rule: Rule;
  readonly codes: Map<string, Rule> | undefined;
  readonly format: ElementFormat | undefined;
}

/** A segment of a use case, or a group with the segment that opens it. */
export interface Row {
  readonly tag: string;
  /** Its group's key, or its tag. */
  readonly key: string;
  readonly name: string;
  readonly rule: Rule;
  /** None where the table has lost the segment's lines. */
  readonly slots: readonly Slot[];
  /** The slot whose code tells this row from others of its tag. */
  readonly qualifier: Slot | undefined;
  /** For each element, a bit for each component that a slot takes. */
  readonly taken: readonly number[];
  readonly packaged: readonly Slot[];
  readonly single: boolean;
  readonly structure: GroupStructure | undefined;
  readonly rows: Row[];
}

export interface Table {
  readonly path: string;
  readonly type: string;
  readonly version: string;
  readonly structure: MessageStructure;
  readonly root: Row;
  /** One for each line that is in use. */
  readonly rules: readonly Rule[];
}

/** A segment's line with those of its data elements, and the line of the group that it opens. */
interface Block {
  readonly group: Line | undefined;
  readonly segment: Line;
  readonly elements: Line[];
}

export function compileTable(file: TableFile, rulebook: Rulebook = rulebookOf(file.type, file.version)): Table {
  const { path, type, version } = file;
  const structure = STRUCTURES.get(type);
  if (!structure) throw brokenTable(path, `is for ${type}, which the hub does not check`);
  const compiler = new RuleCompiler(file.lines, rulebook);
  const rules: Rule[] = [];
  const compile = (status: string): Rule => {
    const rule = compiler.compile(status);
    rules.push(rule);
    return rule;
  };
  const open: Row[] = [];
  for (const block of blocksOf(file)) {
    const { group: key, tag } = block.segment;
    const own = findGroup(structure.root, key);
    if (!own?.tags.includes(tag))
      throw brokenTable(
        path,
        `has a ${tag || 'segment without a tag'} in ${key || 'the header'}, where ${type} has none`,
      );
    const opens = own.tags[0] === tag;
    const line = (opens && block.group) || block.segment;
    const rowKey = opens ? key : tag;
    const slots = slotsOf(block, compile, path);
    const row: Row = {
      tag,
      key: rowKey,
      name: line.name.replace(/\s+/g, ' '),
      rule: compile(line.expression || (structure.mandatory.includes(rowKey) ? 'Muss' : '')),
      slots,
      qualifier: qualifierOf(tag, slots),
      taken: takenBy(slots),
      packaged: slots.filter(({ codes }) => [...(codes?.values() ?? [])].some(({ packages }) => packages.length > 0)),
      single: structure.single.includes(rowKey),
      structure: opens ? own : undefined,
      rows: [],
    };
    if (own !== structure.root || !opens) {
      const holder = open.findLastIndex((above) =>
        opens ? above.structure?.groups.includes(own) : above.structure === own,
      );
      if (holder < 0) throw brokenTable(path, `has ${key} ${tag} "${row.name}" outside the group that it belongs in`);
      open.length = holder + 1;
      open[holder]?.rows.push(row);
    }
    if (opens) open.push(row);
  }
  const [root] = open;
  if (root?.tag !== 'UNH') throw brokenTable(path, 'does not begin with UNH');
  return { path, type, version, structure, root, rules };
}

function findGroup(group: GroupStructure, key: string): GroupStructure | undefined {
  return group.key === key ? group : group.groups.map((inner) => findGroup(inner, key)).find(Boolean);
}

/** Where a page of the PDF ends inside a line, a table has that line twice, each with a part of its status. */
function rejoin(before: Line, after: Line): Line {
  const goesOn = !parseClauses(after.expression) || !parseClauses(before.expression);
  return goesOn ? { ...after, expression: `${before.expression} ${after.expression}`.trim() } : after;
}

function blocksOf({ lines, path }: TableFile): Block[] {
  const blocks: Block[] = [];
  let group: Line | undefined;
  for (const [index, line] of lines.entries()) {
    const last = blocks.at(-1);
    if (line.type === 'segment_group') {
      group = group?.group === line.group ? rejoin(group, line) : line;
    } else if (line.type !== 'segment') {
      if (!last) throw brokenTable(path, `has DE${line.dataElement} before any segment`);
      last.elements.push(line);
    } else if (lines[index + 1]?.type === 'segment_group' && line.group !== (group ?? last?.segment)?.group) {
      // An empty segment that a page break has left in another's group.
    } else if (!group && last?.elements.length === 0 && last.segment.tag === line.tag) {
      blocks[blocks.length - 1] = { ...last, segment: rejoin(last.segment, line) };
    } else {
      blocks.push({ group, segment: line, elements: [] });
      group = undefined;
    }
  }
  // The envelope check sees to the UNT. A segment with no status at all belongs to a neighbouring use case.
  const isUsed = ({ segment, elements }: Block): boolean =>
    elements.length === 0 || [segment, ...elements].some(({ expression }) => expression !== '');
  return blocks.filter((block) => block.segment.tag !== 'UNT' && isUsed(block));
}

function slotsOf({ segment, elements }: Block, compile: (status: string) => Rule, path: string): Slot[] {
  const positions = positionsOf(segment.tag);
  const slots: Slot[] = [];
  let next = 0;
  let previous: Line | undefined;
  for (const line of elements) {
    const { dataElement, code } = line;
    const codes = slots.at(-1)?.codes;
    const goesOn = previous?.dataElement === dataElement && !beginsNextElement(dataElement, previous.code, code);
    previous = line;
    if (code && codes && goesOn) {
      codes.set(code, compile(line.expression));
      continue;
    }
    const index = positions.findIndex((position, at) => at >= next && position.dataElement === dataElement);
    const position = positions[index];
    if (!position)
      throw brokenTable(path, `has DE${dataElement} at a place where ${segment.tag} "${segment.name}" has none`);
    next = index + 1;
    const rule = compile(line.expression);
    const name = code ? '' : line.name.replace(/\s+/g, ' ');
    slots.push({
      position,
      continued: [],
      name,
      rule,
      codes: code ? new Map([[code, rule]]) : undefined,
      format: formatOf(dataElement),
    });
  }
  for (const position of positions) {
    if (!LISTED_ONCE.has(position.dataElement) || slots.some((slot) => slot.position === position)) continue;
    slots.findLast((slot) => slot.position.dataElement === position.dataElement)?.continued.push(position);
  }
  return slots;
}

/** Most segments begin with their qualifier. In a CCI it may be the Merkmal, and a COM or a UCI has none. */
function qualifierOf(tag: string, [first]: readonly Slot[]): Slot | undefined {
  return first?.codes && !tag.startsWith('U') && tag !== 'BGM' && tag !== 'ERC' ? first : undefined;
}

function takenBy(slots: readonly Slot[]): number[] {
  const taken: number[] = [];
  for (const { element, component } of slots.flatMap(({ position, continued }) => [position, ...continued])) {
    taken[element] = (taken[element] ?? 0) | (1 << component);
  }
  return taken;
}
