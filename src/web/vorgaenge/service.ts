import { component, type Segment } from '../../edifact/segment.js';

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

/** The element of a CONTRL's segments that holds the error code. */
const ERROR_ELEMENT: Readonly<Record<string, number>> = { UCI: 4, UCM: 3, UCS: 1, UCD: 0 };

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

/** The places of the segments that an APERAK's faults quote, whole or by one of their values. */
export function faultyIn(segments: readonly Segment[], faults: readonly Fault[]): number[] {
  const quoted = new Set(faults.flatMap(({ segment, values }) => (segment ? [segment] : values)));
  const isQuoted = ({ text, elements }: Segment): boolean =>
    quoted.has(text) ||
    quoted.has(text.slice(0, -1)) ||
    // A short value is a code, which many segments share.
    elements.flat().some((value) => value.length > 3 && quoted.has(value));
  return segments.filter(isQuoted).map(({ position }) => position);
}
