import { parseSegment } from './parse-segment.js';
import { quote } from './problem.js';
import type { Segment } from './segment.js';
import { parseServiceString } from './service-string.js';
import { endOfSegment } from './splitter.js';

/** The text of these segments as they were written. Reading it again takes the `una` of their interchange. */
export function fragmentOf(segments: readonly Segment[]): string {
  return segments.map((segment) => segment.text).join('');
}

/** Reads again what `fragmentOf` gave. Anything else is the caller's fault, and throws. */
export function parseFragment(text: string, una: string, firstPosition = 1): Segment[] {
  const service = parseServiceString(una);
  if (!service) throw new Error(`${quote(una)} is not a service string.`);
  const segments: Segment[] = [];
  for (let start = 0; start < text.length;) {
    const end = endOfSegment(text, start, service);
    if (end < 0) throw new Error(`The fragment ends inside the segment ${quote(text.slice(start))}.`);
    segments.push(parseSegment(text.slice(start, end), service, firstPosition + segments.length));
    start = end;
  }
  return segments;
}
