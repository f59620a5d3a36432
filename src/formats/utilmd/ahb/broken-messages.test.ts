import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messagesOf, sharedAhbTables } from '../../../../test/support/ahb.js';
import { describeWithShared, sharedPath } from '../../../../test/support/shared.js';
import type { Segment } from '../../../edifact/segment.js';
import { checkMessage } from './check.js';
import { positionsOf } from './positions.js';

// What may be broken is read from the tables' JSON here, so that a line which the check overlooks shows as a miss.
interface Line {
  line_type: string;
  ahb_expression: string;
  segment_code: string;
  data_element: string;
  value_pool_entry: string;
}

type Message = readonly Segment[];

const linesOf = (pid: string): Line[] => JSON.parse(readFileSync(sharedPath(`ahb/S2.1/${pid}.json`), 'utf8')).lines;
const check = (message: Message) =>
  checkMessage(sharedAhbTables(), message, { decimalMark: '.', facts: { idCheck: 'warn' } }).findings;

/** Without these no table is found, which is a finding too easily had. */
const picksTable = ({ tag, elements }: Segment) => tag.startsWith('UN') || (tag === 'RFF' && elements[0]![0] === 'Z13');

/** The tags that belong to the group which a tag opens. */
const MEMBERS: Record<string, string> = {
  SEQ: 'RFF PIA QTY DTM CCI CAV',
  CCI: 'CAV',
  QTY: 'DTM',
  RFF: 'DTM',
  NAD: 'RFF CTA COM',
  CTA: 'COM',
};

/** Each message without one segment or group that is Muss, with or without a condition, and that it has only once. */
function* withoutMuss(message: Message, lines: Line[]): Generator<Message> {
  const rows = lines.flatMap((line, index) => {
    if (line.line_type !== 'segment') return [];
    const status = (lines[index - 1]?.line_type === 'segment_group' ? lines[index - 1]! : line).ahb_expression;
    const end = lines.findIndex((next, at) => at > index && next.data_element !== lines[index + 1]?.data_element);
    const codes = lines.slice(index + 1, end).map((code) => code.value_pool_entry);
    return { tag: line.segment_code, codes, muss: status.startsWith('Muss') && !/Soll|Kann/.test(status) };
  });
  const rowsOf = ({ tag, elements }: Segment) =>
    rows.filter((row) => row.tag === tag && row.codes.some((code) => !code || code === elements.flat().find(Boolean)));
  for (const [index, segment] of message.entries()) {
    const own = rowsOf(segment);
    if (picksTable(segment) || segment.tag === 'IDE' || own.length === 0 || !own.every(({ muss }) => muss)) continue;
    let end = index + 1;
    while (MEMBERS[segment.tag]?.includes(message[end]!.tag)) end++;
    const isRepeated = message.some(
      (other, at) => at !== index && other.tag === segment.tag && rowsOf(other)[0] === own[0],
    );
    if (!isRepeated) yield message.toSpliced(index, end - index);
  }
}

/** Each message with one value replaced, where `change` offers another. */
function* changed(message: Message, change: (tag: string, dataElement: string, value: string) => string[]) {
  for (const [index, segment] of message.entries()) {
    if (picksTable(segment)) continue;
    for (const { dataElement, element, component } of positionsOf(segment.tag)) {
      const value = segment.elements[element]?.[component];
      for (const other of value ? change(segment.tag, dataElement, value) : []) {
        const elements = segment.elements.with(element, segment.elements[element]!.with(component, other));
        yield message.with(index, { ...segment, elements });
      }
    }
  }
}

const codesIn = (lines: Line[], tag: string, dataElement: string) =>
  lines
    .filter((line) => line.segment_code === tag && line.data_element === dataElement)
    .map((line) => line.value_pool_entry);

/** Each message with one code swapped for a real one that its use case does not have in that data element. */
function withForeignCode(message: Message, lines: Line[]) {
  return changed(message, (tag, dataElement, value) => {
    const own = codesIn(lines, tag, dataElement);
    return own.includes(value)
      ? ['Z01', 'E03', 'ZW3', 'Z16', '102'].filter((code) => !own.includes(code)).slice(0, 1)
      : [];
  });
}

/** Each message with one date, amount, number or ID cut short or given a stray character. */
function withSpoiltFormat(message: Message) {
  return changed(message, (tag, dataElement, value) => {
    const isId = /^([CDE]\w{9}\d|DE\d{31})$/.test(value);
    if (['2380', '3039', '3225'].includes(dataElement) || (tag === 'RFF' && isId)) {
      return value.length > 2 ? [value.slice(1), `${value.slice(0, 2)}-${value.slice(3)}`] : [`${value}x`];
    }
    return ['6060', '1050', '1156', '3224'].includes(dataElement) ? [`${value}x`] : [];
  });
}

describeWithShared('messages', 'valid messages, broken in one place', (directory) => {
  test.each([
    ['a Muss segment dropped', withoutMuss],
    ['a code swapped', withForeignCode],
    ['a format spoilt', withSpoiltFormat],
  ])('at least 95 in 100 with %s are caught', async (name, broken) => {
    const all: Message[] = [];
    for (const file of readdirSync(directory)) {
      for (const { segments } of await messagesOf(readFileSync(join(directory, file)))) {
        if (check(segments).length === 0) all.push(...broken(segments, linesOf(file.slice(0, 5))));
      }
    }
    const [sample] = fc.sample(fc.shuffledSubarray(all, { minLength: 800, maxLength: 800 }), { seed: 7, numRuns: 1 });
    const results = sample!.map(check);
    const caught = results.filter((findings) => findings.length > 0).length;
    const rejecting = results.filter((findings) => findings.some(({ aperak }) => aperak)).length;
    console.info(`${name}: ${caught} of ${sample!.length} caught, ${rejecting} with an APERAK code`);
    expect(caught / sample!.length).toBeGreaterThanOrEqual(0.95);
  });
});
