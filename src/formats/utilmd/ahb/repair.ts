import { parseClauses } from './expression.js';
import { beginsNextElement } from './positions.js';
import { BrokenTable, type Line, type TableFile } from './table-file.js';

/** A segment's line with those of its data elements, and the line of the group that it opens. */
export interface Block {
  readonly group: Line | undefined;
  readonly segment: Line;
  readonly elements: Line[];
}

/**
 * Sorts a table's lines by segment, and mends what reading them from PDF has done to them. Each loss is known by its shape,
 * and what is put back is what the intact tables of S2.2 have, so an intact table stays as it is.
 *
 * The tables compared are 55035, 55239, 55639, 55642, 55644, 55650, 55684 and 55687 for the Verwendungszwecke; 55002, 55080
 * and 55607 for STS+7 and STS+Z35; and 55220, 55553, 55616 and 55622 for the losses that name them.
 */
export function blocksOf({ lines, path }: TableFile): Block[] {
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
  return withLokationRestored(used.map(withRepeatsRestored).map(withStatusRestored));
}

/** The intact table of the 55553 has a LOC without data elements, which the check takes but does not miss. */
function withLokationRestored(blocks: Block[]): Block[] {
  const place = blocks.findIndex(({ elements }) => elements.some(({ code }) => code === '55553'));
  if (place < 0 || blocks.some(({ segment }) => segment.tag === 'LOC')) return blocks;
  const status = { name: 'Marktlokation', expression: 'Muss [2061]' };
  const segment = { ...blocks[place]!.segment, ...status, group: 'SG5', tag: 'LOC' };
  return blocks.toSpliced(place, 0, { group: undefined, segment, elements: [] });
}

function withStatusRestored(block: Block): Block {
  const { group, segment, elements } = block;
  const code = elements[0]?.code;
  // In the 55220, the status of the Zeiträume has lost the line that is for an Anfrage.
  if (code === 'Z47' && group?.expression === 'Soll [8] ∧ [301] ∧ [707]')
    return { ...block, group: { ...group, expression: `Muss [315] ∧ [707] ${group.expression}` } };
  // In the 55616 and 55622, the Verbrauchsart of a technische Einrichtung has lost its status.
  if (code === 'Z64' && segment.tag === 'CAV' && segment.expression === '')
    return { ...block, segment: { ...segment, expression: 'Muss' } };
  return block;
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

/** Restores repeats: a table read from PDF lists a data element or code once where a segment has it several times. */
function withRepeatsRestored(block: Block, index: number, blocks: readonly Block[]): Block {
  const { segment, elements } = block;
  const shape = `${segment.tag} ${elements.map(({ dataElement, code }) => dataElement + (code && '=')).join(' ')}`;
  if (shape === 'PIA 4347= 7140 7143= 1131=') {
    const seq = blocks.slice(0, index).findLast((above) => above.segment.tag === 'SEQ');
    return { ...block, elements: withVerwendungszwecke(elements, seq?.elements[0]?.code ?? '') };
  }
  // The digits of a Zählwerk, before and after the decimal mark.
  if (shape === 'CAV 7110' && blocks[index - 1]?.elements.at(-1)?.code === 'Z33')
    return { ...block, elements: [...elements, { ...elements[0]!, name: 'Nachkommastellen' }] };
  // The kind of Lokation that a third party's answer is about stands behind that answer's EBD.
  if (/^STS 9015= 9013( 9013=)+ 1131= 9012$/.test(shape)) {
    const rank = ({ dataElement, code }: Line): number =>
      dataElement === '9012' ? 2 : dataElement === '9013' && code ? 1 : 0;
    return { ...block, elements: elements.toSorted((a, b) => rank(a) - rank(b)) };
  }
  if (segment.tag === 'STS' && elements[0]?.code === '7' && lacksReasonForEnd(elements, blocks)) {
    const reasons = elements.filter(({ code }) => code === 'E01' || code === 'E03');
    return { ...block, elements: [...elements, ...reasons.map((line) => ({ ...line, expression: 'S [9P0..1]' }))] };
  }
  return block;
}

/** The codes of SEQ for the OBIS data of a Netzlokation: valid, informative, expected, and on file. */
const OBIS_OF_NETZLOKATION = ['Z57', 'ZD9', 'ZA7', 'ZA8'];

/** Behind an OBIS-Kennzahl, each role has its Verwendungszweck and the code list. The ÜNB has none at a Netzlokation. */
function withVerwendungszwecke(elements: readonly Line[], seq: string): Line[] {
  const codeList = elements.at(-1)!;
  const rollen = OBIS_OF_NETZLOKATION.includes(seq) ? ['NB', 'LF'] : ['NB', 'LF', 'ÜNB'];
  const pairs = rollen.flatMap((rolle): Line[] => [
    { ...codeList, type: 'dataelement', dataElement: '7143', code: '', name: `Verwendungszweck ${rolle}` },
    codeList,
  ]);
  return [...elements.slice(0, -1), ...pairs];
}

/** Condition 10 asks whether STS+7 has a third code, the reason for the end of a befristete Anmeldung. */
function lacksReasonForEnd(sts: readonly Line[], blocks: readonly Block[]): boolean {
  const endsInErgaenzung = beginsNextElement('9013', sts.at(-1)!.code, 'E03');
  return endsInErgaenzung && blocks.some(({ segment }) => segment.expression.includes('[10]'));
}
