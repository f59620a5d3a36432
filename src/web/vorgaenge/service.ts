import { component, type Segment } from '../../edifact/segment.js';
import { ERROR_ELEMENT } from '../../katalog/fehlercodes.js';
import type { Vorgang } from '../hub/types.js';
import { parse } from './meaning.js';

/** One error that an APERAK or a CONTRL reports. */
export interface Fault {
  code: string;
  /** The sender's own words. */
  description?: string;
  /** The name of the faulty or missing segment. */
  place?: string;
  /** The faulty segment without its terminator. */
  segment?: string;
  /** The values that the sender could not use. */
  values: readonly string[];
}

export interface ServiceAnswer {
  type: 'APERAK' | 'CONTRL';
  accepted: boolean;
  faults: Fault[];
}

/** What an APERAK or a CONTRL says. Undefined for any other Vorgang. */
export function serviceAnswerIn(segments: readonly Segment[]): ServiceAnswer | undefined {
  const [first] = segments;
  if (first?.tag === 'UCI') {
    const codes = segments.map((segment) => component(segment, ERROR_ELEMENT[segment.tag] ?? -1)).filter(Boolean);
    return {
      type: 'CONTRL',
      accepted: component(first, 3) === '7',
      faults: codes.map((code) => ({ code, values: [] })),
    };
  }
  if (first?.tag !== 'BGM' || !['312', '313'].includes(component(first, 0))) return undefined;
  const faults: Fault[] = [];
  for (const segment of segments) {
    if (segment.tag === 'ERC') faults.push({ code: component(segment, 0), values: [] });
    const fault = faults.at(-1);
    if (segment.tag !== 'FTX' || !fault) continue;
    const lines = segment.elements[3] ?? [];
    if (component(segment, 0) === 'AAO') fault.description = lines.join('');
    if (component(segment, 0) === 'ABO') fault.values = lines.filter(Boolean);
    if (component(segment, 0) === 'Z02') [fault.place, fault.segment] = lines;
  }
  return { type: 'APERAK', accepted: component(first, 0) === '312', faults };
}

/**
 * The segments that an APERAK's faults quote, whole or by one of their values, as indexes into the Vorgang's own segments.
 * One of its header has a negative index.
 */
export function faultyIn(
  { segments, headerSegments }: Pick<Vorgang, 'segments' | 'headerSegments'>,
  faults: readonly Fault[],
): number[] {
  if (faults.length === 0) return [];
  const quoted = new Set(faults.flatMap(({ segment, values }) => (segment ? [segment] : values)));
  const isQuoted = ({ text, elements }: Segment): boolean =>
    quoted.has(text) ||
    quoted.has(text.slice(0, -1)) ||
    // A short value is a code, which many segments share.
    elements.flat().some((value) => value.length > 3 && quoted.has(value));
  return parse([...headerSegments, ...segments], headerSegments)
    .filter(isQuoted)
    .map(({ position }) => position - headerSegments.length);
}
