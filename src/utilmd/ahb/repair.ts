import { parseClauses } from './expression.js';
import { positionsOf, type Position } from './positions.js';
import { BrokenTable, type Line, type TableFile } from './table-file.js';

/** A segment's line with those of its data elements, and the line of the group that it opens. */
export interface Block {
  readonly group: Line | undefined;
  readonly segment: Line;
  readonly elements: Line[];
  /** Places that the segment may use although the table has lost their lines. */
  readonly lost?: readonly Position[];
}

/** Sorts a table's lines by segment, and mends what reading them from PDF has done to them. */
export function blocksOf({ lines, path, version }: TableFile): Block[] {
  const blocks: Block[] = [];
  let group: Line | undefined;
  for (const [index, line] of lines.entries()) {
    const last = blocks.at(-1);
    if (line.type === 'segment_group') {
      group = group?.group === line.group ? rejoin(group, line) : line;
    } else if (line.type !== 'segment') {
      if (!last) throw new BrokenTable(path, `has DE${line.dataElement} before any segment`);
      last.elements.push(line);
    } else if (!group && last?.elements.length === 0 && last.segment.tag === line.tag) {
      blocks[blocks.length - 1] = { ...last, segment: rejoin(last.segment, line) };
    } else {
      const isStray = lines[index + 1]?.type === 'segment_group' && line.group !== (group ?? last?.segment)?.group;
      if (isStray) continue;
      blocks.push({ group, segment: line, elements: [] });
      group = undefined;
    }
  }
  // The envelope check sees to the UNT.
  const used = blocks.filter((block) => block.segment.tag !== 'UNT' && isUsed(block));
  return version === 'S2.2' ? withLokationRestored(used.map(withRepeatsRestored).map(withAnfrageRestored)) : used;
}

/** The table of the 55553 has lost its LOC altogether. That of S2.1 still has the line, without its data elements. */
function withLokationRestored(blocks: Block[]): Block[] {
  const place = blocks.findIndex(({ elements }) => elements.some(({ code }) => code === '55553'));
  if (place < 0 || blocks.some(({ segment }) => segment.tag === 'LOC')) return blocks;
  const segment = { ...blocks[place]!.segment, group: 'SG5', tag: 'LOC', name: 'Marktlokation', expression: 'Muss' };
  return blocks.toSpliced(place, 0, { group: undefined, segment, elements: [] });
}

/** The table of the 55220 has lost the first line of its periods' status, which S2.1 and all its kin have. */
function withAnfrageRestored(block: Block): Block {
  const { group, elements } = block;
  if (group?.expression !== 'Soll [8] ∧ [301] ∧ [707]' || elements[0]?.code !== 'Z47') return block;
  return { ...block, group: { ...group, expression: `Muss [315] ∧ [707] ${group.expression}` } };
}

/** Where a page ends inside a line, a table has that line twice, each with a part of its status. */
function rejoin(before: Line, after: Line): Line {
  const goesOn = !parseClauses(after.expression) || !parseClauses(before.expression);
  return goesOn ? { ...after, expression: `${before.expression} ${after.expression}`.trim() } : after;
}

/** A segment with no status on any line belongs to a neighbouring column of the handbook. */
function isUsed({ segment, elements }: Block): boolean {
  return elements.length === 0 || [segment, ...elements].some(({ expression }) => expression !== '');
}

/** The tables of S2.2 list a data element, or a code in it, only once where a segment has it in several places. */
function withRepeatsRestored(block: Block): Block {
  const { segment, elements } = block;
  const shape = `${segment.tag} ${elements.map(({ dataElement, code }) => dataElement + (code && '=')).join(' ')}`;
  const from = (element: number, component = 0): Position[] =>
    positionsOf(segment.tag).filter(
      (at) => at.element > element || (at.element === element && at.component >= component),
    );
  // The Verwendungszwecke of an OBIS code, each with its code list.
  if (shape === 'PIA 4347= 7140 7143= 1131=') return { ...block, elements: elements.slice(0, -1), lost: from(1, 2) };
  // The use of a technische Einrichtung breaks off after its first code.
  if (shape === 'CAV 7111=' && segment.expression === '' && elements[0]!.code === 'Z64')
    return { ...block, elements: [] };
  // The digits after the decimal mark.
  if (shape === 'CAV 7110') return { ...block, lost: from(0, 4) };
  // The kind of Lokation that a third party's answer is about stands behind that answer's EBD.
  if (/^STS 9015= 9013( 9013=)+ 1131= 9012$/.test(shape)) {
    const rank = ({ dataElement, code }: Line): number =>
      dataElement === '9012' ? 2 : dataElement === '9013' && code ? 1 : 0;
    return { ...block, elements: elements.toSorted((a, b) => rank(a) - rank(b)) };
  }
  // The reason for the end of a befristete Anmeldung, whose codes are also reasons for its start.
  const hasReasons = segment.tag === 'STS' && elements[0]?.code === '7' && elements.some(({ code }) => code === 'E03');
  return hasReasons ? { ...block, lost: from(4) } : block;
}
