import { canonicalDecimal } from '../../../domain/decimal.js';
import { checkMpId, hasFormOf, checkLokationId } from '../../../domain/ids.js';
import { error, warning, type Problem } from '../../../domain/problem.js';
import { boundsMissed, MAX_ITEMS } from '../../../domain/value-rules/check-value.js';
import { quote } from '../../../edifact/problem.js';
import type { Segment } from '../../../edifact/segment.js';
import type { RecordValue, Value, ValueType } from '../../../katalog/value-type.js';
import type { GroupLayout } from './layout.js';
import { joinLines } from './lines.js';
import { matches, spotNumber, textAt, type Hole, type Path, type Pattern } from './pattern.js';

/** Values under construction, by the slot of their Stammdatum. */
export type Slots = (Value | undefined)[];

export interface ReadContext {
  /** The PID and version as a problem names them: `55126 (S2.1)`. */
  useCase: string;
  decimalMark: string;
  problems: Problem[];
}

type Container = Record<string | number, unknown>;

/** Puts what the segments of one group say into `slots`, and reports each component that has no place. */
export function readGroup(
  group: Pick<GroupLayout, 'patternsFor'> | undefined,
  segments: readonly Segment[],
  slots: Slots,
  context: ReadContext,
): void {
  let head: Segment | undefined;
  for (const segment of segments) {
    const { tag } = segment;
    if (tag !== 'CAV' && tag !== 'COM') head = segment;
    const matched: Pattern[] = [];
    for (const pattern of group?.patternsFor(segment) ?? []) {
      if (!matches(pattern, segment)) continue;
      if (pattern.head && !(head?.tag === pattern.head.tag && matches(pattern.head, head))) continue;
      matched.push(pattern);
      if (pattern.holes.length > 0) fill(pattern, segment, slots, context);
    }
    if (matched.length === 0 && tag !== 'NAD') {
      const under = head && head !== segment ? ` under ${quote(head.text)}` : '';
      unmapped(context, segment, `${quote(segment.text)}${under} has no place here in a ${context.useCase}`);
    } else reportLeftovers(segment, matched, context);
  }
}

export function unmapped({ problems }: ReadContext, { position }: Segment, what: string): void {
  const message = `${what}, so it changes no value. Compare it with the AHB; the journal keeps it.`;
  problems.push(warning('UNMAPPED_SEGMENT', message, position));
}

function reportLeftovers(segment: Segment, matched: readonly Pattern[], context: ReadContext): void {
  const { elements } = segment;
  let left: string[] | undefined;
  // The qualifier of a NAD has opened the group.
  for (let element = segment.tag === 'NAD' ? 1 : 0; element < elements.length; element++) {
    const components = elements[element] as readonly string[];
    for (let index = 0; index < components.length; index++) {
      const text = components[index] as string;
      if (text !== '' && !isCovered(matched, spotNumber(element, index))) (left ??= []).push(text);
    }
  }
  if (left)
    unmapped(
      context,
      segment,
      `${quote(left.join(':'))} in ${quote(segment.text)} has no place in a ${context.useCase}`,
    );
}

function isCovered(patterns: readonly Pattern[], spot: number): boolean {
  for (const { covers } of patterns) if (covers.has(spot)) return true;
  return false;
}

function fill(pattern: Pattern, segment: Segment, slots: Slots, context: ReadContext): void {
  const root = slots as unknown as Container;
  let item: Value | undefined;
  for (const hole of pattern.holes) {
    const value = readHole(hole, segment, context);
    if (value === undefined) continue;
    if (pattern.list && hole.path.length === 0) {
      item = value;
      continue;
    }
    const container = containerOf(pattern.list ? ((item ??= {}) as Container) : root, hole.path);
    const key = hole.path.at(-1) as string | number;
    const earlier = (container[key] ??= value);
    if (earlier !== value) {
      unmapped(
        context,
        segment,
        `${quote(segment.text)} gives ${hole.name} a second value, after ${quote(String(earlier))}`,
      );
    }
  }
  if (!pattern.list || item === undefined) return;
  const items = (containerOf(root, pattern.list)[pattern.list.at(-1) as string | number] ??= []) as Value[];
  if (!hasRoom(items, segment, context)) return;
  if (typeof item === 'object' || !items.includes(item)) items.push(item);
}

/** Whether a list has room for another item. Only the segment that takes it past its limit is reported. */
export function hasRoom(items: readonly Value[], { text, position }: Segment, { problems }: ReadContext): boolean {
  if (items.length === MAX_ITEMS) {
    const message = `${quote(text)} makes a list longer than ${MAX_ITEMS} items. Look for segments that repeat.`;
    if (problems.at(-1)?.code !== 'TOO_MANY_ITEMS') problems.push(error('TOO_MANY_ITEMS', message, position));
  }
  return items.length < MAX_ITEMS;
}

function containerOf(root: Container, path: Path): Container {
  let container = root;
  for (let step = 0; step < path.length - 1; step++)
    container = (container[path[step] as string | number] ??= {}) as Container;
  return container;
}

function readHole(hole: Hole, segment: Segment, context: ReadContext): Value | undefined {
  let text =
    hole.lines > 1 ? joinLines(segment.tag, hole, segment.elements[hole.element] ?? []) : textAt(segment, hole);
  if (text === '') return undefined;
  if (hole.meanings) {
    const meaning = hole.meanings.get(text);
    if (meaning === undefined) {
      const known = [...hole.meanings.keys()].join(', ');
      unmapped(
        context,
        segment,
        `The code ${quote(text)} in ${quote(segment.text)} is none of those for ${hole.name} (${known})`,
      );
    }
    return meaning;
  }
  if (hole.digits) {
    const { pair, pairs } = hole.digits;
    if (text.length !== 2 * pairs || !/^\d+$/.test(text)) {
      return pair === 0
        ? invalid(context, segment, hole.name.replace(/\.\w+$/, ''), text, `${2 * pairs} digits in this format`)
        : undefined;
    }
    text = text.slice(2 * pair, 2 * pair + 2);
  }
  const { type } = hole;
  switch (type.kind) {
    case 'decimal':
    case 'int': {
      const decimal = canonicalDecimal(text, context.decimalMark);
      if (decimal === undefined) {
        return invalid(
          context,
          segment,
          hole.name,
          text,
          `a number, with the file's decimal mark ${quote(context.decimalMark)}`,
        );
      }
      const expected =
        type.kind === 'int' && decimal.includes('.') ? 'a whole number' : boundsMissed(type, Number(decimal));
      if (expected) return invalid(context, segment, hole.name, text, expected);
      return type.kind === 'int' ? Number(decimal) : decimal;
    }
    case 'marktpartner':
      return checked(text, checkMpId(text, segment.position), context);
    case 'lokation':
      // Only the form of a referenced ID is checked here. Its check digit is judged where the object itself is named.
      return hasFormOf(text, type.objekttyp)
        ? text
        : checked(text, checkLokationId(text, type.objekttyp, 'strict', segment.position), context);
    default:
      return text.includes('\0') ? invalid(context, segment, hole.name, text, 'a text without NUL characters') : text;
  }
}

function checked(id: string, problem: Problem | undefined, { problems }: ReadContext): string | undefined {
  if (problem) problems.push(problem);
  return problem ? undefined : id;
}

function invalid({ problems }: ReadContext, segment: Segment, name: string, text: string, expected: string): undefined {
  problems.push(error('INVALID_VALUE', `${name} must be ${expected}, but is ${quote(text)}.`, segment.position));
  return undefined;
}

/** What a value that has been read lacks or gets wrong as a whole, if anything. */
export function faultOf(type: ValueType, value: Value, name: string): string | undefined {
  if (type.kind === 'list') {
    for (const item of value as readonly Value[]) {
      const fault = faultOf(type.item, item, name);
      if (fault) return fault;
    }
  }
  if (type.kind !== 'record') return undefined;
  const record = value as RecordValue;
  for (const key in type.fields) {
    const field = type.fields[key];
    const part = record[key];
    if (part === undefined && field?.required) return `${name} lacks its ${key}`;
    const fault = field && typeof part === 'object' ? faultOf(field.type, part, `${name}.${key}`) : undefined;
    if (fault) return fault;
  }
  const fault = type.check?.(record);
  return fault && `${name} ${fault}`;
}
