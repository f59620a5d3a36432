import { addTo } from '../../../domain/groups.js';
import { rulebookOf, type Rulebook } from './conditions/rulebook.js';
import { formatOf, type ElementFormat } from './model/element-format.js';
import { STRUCTURES, type GroupStructure, type MessageStructure } from './model/structure.js';
import { beginsNextElement, LISTED_ONCE, positionsOf, type Position } from './positions.js';
import { blocksOf, type Block } from './repair.js';
import { RuleCompiler, type Rule } from './rule.js';
import { BrokenTable, type Line, type TableFile } from './table-file.js';

/** One data element of one segment of a use case. */
export interface Slot {
  readonly position: Position;
  /** The further places over which its value may run. */
  readonly continued: Position[];
  readonly name: string;
  /** The rule for a free value. Where there are codes, each has its own rule. */
  readonly rule: Rule;
  readonly codes: Map<string, Rule> | undefined;
  readonly format: ElementFormat | undefined;
  /** The slot's first code, if that is always allowed. Most slots have no other, so this spares the look-up. */
  readonly fixed: string | undefined;
}

/** A segment of a use case, or a group with the segment that opens it. */
export interface Row {
  readonly tag: string;
  /** The key of the group that the row opens, or else its tag. */
  readonly key: string;
  readonly name: string;
  readonly rule: Rule;
  /** The row's data elements; none where the table has lost the segment's lines. */
  readonly slots: readonly Slot[];
  /** The slot whose code tells this row from others of its tag. */
  readonly qualifier: Slot | undefined;
  /** For each element, a bit for each component that a slot takes. */
  readonly taken: readonly number[];
  readonly packaged: readonly Slot[];
  readonly single: boolean;
  readonly structure: GroupStructure | undefined;
  readonly rows: Row[];
  readonly byTag: Map<string, RowIndex[]>;
}

/** An index of the rows with one tag by their qualifier, so that a segment is not tried against each row of its group. */
export interface RowIndex {
  readonly structure: GroupStructure | undefined;
  /** Where the qualifier stands. Unset for rows without one, which are listed under the code ''. */
  readonly position: Position | undefined;
  readonly byCode: Map<string, number[]>;
}

export interface Table {
  readonly path: string;
  readonly type: string;
  readonly version: string;
  readonly structure: MessageStructure;
  readonly root: Row;
  /** The rule of each line that is in use. */
  readonly rules: readonly Rule[];
}

export function compileTable(file: TableFile, rulebook: Rulebook = rulebookOf(file.type, file.version)): Table {
  const { path, type, version } = file;
  const structure = STRUCTURES.get(type);
  if (!structure) throw new BrokenTable(path, `is for ${type}, which the hub does not check`);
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
      throw new BrokenTable(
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
      taken: takenBy(slots.flatMap(({ position, continued }) => [position, ...continued])),
      packaged: slots.filter(({ codes }) => [...(codes?.values() ?? [])].some(({ packages }) => packages.length > 0)),
      single: structure.single.includes(rowKey),
      structure: opens ? own : undefined,
      rows: [],
      byTag: new Map(),
    };
    if (own !== structure.root || !opens) {
      const holder = open.findLastIndex((above) =>
        opens ? above.structure?.groups.includes(own) : above.structure === own,
      );
      if (holder < 0)
        throw new BrokenTable(path, `has ${key} ${tag} "${row.name}" outside the group that it belongs in`);
      open.length = holder + 1;
      adopt(open[holder] as Row, row);
    }
    if (opens) open.push(row);
  }
  const [root] = open;
  if (root?.tag !== 'UNH') throw new BrokenTable(path, 'does not begin with UNH');
  return { path, type, version, structure, root, rules };
}

function adopt({ rows, byTag }: Row, row: Row): void {
  const { tag, structure, qualifier } = row;
  const indexes = byTag.get(tag) ?? [];
  let index = indexes.find((one) => one.structure === structure && one.position === qualifier?.position);
  if (!index) byTag.set(tag, [...indexes, (index = { structure, position: qualifier?.position, byCode: new Map() })]);
  for (const code of qualifier?.codes?.keys() ?? ['']) addTo(index.byCode, code, rows.length);
  rows.push(row);
}

function findGroup(group: GroupStructure, key: string): GroupStructure | undefined {
  return group.key === key ? group : group.groups.map((inner) => findGroup(inner, key)).find(Boolean);
}

function slotsOf({ segment, elements }: Block, compile: (status: string) => Rule, path: string): Slot[] {
  const positions = positionsOf(segment.tag);
  const slots: Slot[] = [];
  let next = 0;
  let previous: Line | undefined;
  for (const line of elements) {
    const { dataElement, code } = line;
    const rule = compile(line.expression);
    const codes = slots.at(-1)?.codes;
    const goesOn = previous?.dataElement === dataElement && !beginsNextElement(dataElement, previous.code, code);
    previous = line;
    if (code && codes && goesOn) {
      codes.set(code, rule);
      continue;
    }
    const index = positions.findIndex((position, at) => at >= next && position.dataElement === dataElement);
    const position = positions[index];
    if (!position)
      throw new BrokenTable(path, `has DE${dataElement} at a place where ${segment.tag} "${segment.name}" has none`);
    next = index + 1;
    const name = code ? '' : line.name.replace(/\s+/g, ' ');
    slots.push({
      position,
      continued: [],
      name,
      rule,
      codes: code ? new Map([[code, rule]]) : undefined,
      format: formatOf(dataElement),
      fixed: code && rule.plain && !LISTED_ONCE.has(dataElement) ? code : undefined,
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

function takenBy(positions: readonly Position[]): number[] {
  const taken: number[] = [];
  for (const { element, component } of positions) {
    taken[element] = (taken[element] ?? 0) | (1 << component);
  }
  return taken;
}
