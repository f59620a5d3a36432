import { parseMonth } from '../../domain/month.js';
import type { Period } from '../../domain/period.js';
import { error, type Problem } from '../../domain/problem.js';
import { parseSegment } from '../../edifact/parse-segment.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';
import type { ServiceCharacters } from '../../edifact/service-string.js';
import type { Header } from './header.js';
import { findSegment, isSegment } from './segments.js';

/** Which message of its list a message is. A list that is not split has one, which is both first and last. */
export interface Part {
  teil: number;
  last: boolean;
}

export function opensList(segment: Segment): boolean {
  return isSegment(segment, 'IDE', 'Z01');
}

/** Where the fields stand in a list's head that tell two lists with the same number apart. */
const MARKS = {
  zaehlpunkt: ['LOC', 'Z15', 1, 0],
  version: ['RFF', 'AUU', 0, 1],
  bilanzkreis: ['CCI', 'Z19', 2, 0],
} as const;

/** The segments of a list's head that its entries need. They become part of each entry's header. */
export function sharedWithEntries(head: readonly Segment[]): Segment[] {
  const marks = Object.values(MARKS).map(([tag, qualifier]) => findSegment(head, tag, qualifier));
  return [head[0], findSegment(head, 'RFF', 'Z13'), ...marks].filter((segment) => segment !== undefined);
}

/** Reads the fields of `MARKS` from the head of a list, or from the header of one of its entries. */
export function marksIn(segments: readonly Segment[]): Record<string, string> {
  const marks: Record<string, string> = {};
  for (const [field, [tag, qualifier, element, part]] of Object.entries(MARKS)) {
    const segment = findSegment(segments, tag, qualifier);
    const value = segment && component(segment, element, part).trim();
    if (value) marks[field] = value;
  }
  return marks;
}

/** Reads which message of its list a header opens. Undefined where UNH DE0070 is no number from 1 to 99. */
export function partOf({ segments }: Header): Part | undefined {
  const unh = segments.find(({ tag }) => tag === 'UNH')!;
  const number = component(unh, 3);
  if (number === '') return { teil: 1, last: true };
  return /^(0?[1-9]|[1-9]\d)$/.test(number) ? { teil: Number(number), last: component(unh, 3, 1) === 'F' } : undefined;
}

/**
 * Entries are journalled one by one, and nothing in the format says how many a message has. So the last one gets this
 * segment of ours at the end of its header.
 */
export function countSegment(entries: number, service: ServiceCharacters, position: number): Segment {
  return parseSegment(`CNT${service.element}2${service.component}${entries}${service.terminator}`, service, position);
}

/** The number of entries in a list's message, which only the header of its last Vorgang has. */
export function countIn({ segments }: Header): number | undefined {
  const last = segments.at(-1)!;
  return last.tag === 'CNT' && segments.some(opensList) ? Number(component(last, 0, 1)) : undefined;
}

/** The month of DTM+157. Where there is none, `problems` gets the reason. */
export function readMonth({ segments }: Header, problems: Problem[]): Period | undefined {
  const dtm = findSegment(segments, 'DTM', '157');
  const month = dtm && parseMonth(component(dtm, 0, 1).replace(/^\d{4}/, '$&-'));
  if (month) return month;
  const advice = 'Write it as in DTM+157:202611:610 for November 2026.';
  problems.push(
    dtm
      ? error('INVALID_DATE', `${quote(dtm.text)} holds no month. ${advice}`, dtm.position)
      : error('MISSING_SEGMENT', `The message has no DTM+157, which gives its month. ${advice}`, segments[0]!.position),
  );
  return undefined;
}

/** What an entry says depends on its list, so the same segments in another list are not a duplicate. */
export function listContentOf({ segments }: Header, first: Segment): string {
  const ide = opensList(first) ? first : segments.find(opensList);
  if (!ide) return '';
  const month = findSegment(segments, 'DTM', '157');
  return JSON.stringify([component(ide, 1), month && component(month, 0, 1), ide !== first && marksIn(segments)]);
}
