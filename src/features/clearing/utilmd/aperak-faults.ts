import type { Problem } from '../../../domain/problem.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { APERAK_CODES } from '../../../formats/utilmd/ahb/model/finding.js';
import type { Table } from '../../../formats/utilmd/ahb/table.js';
import { readDate } from '../../../formats/utilmd/read-date.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import type { RawVorgang } from '../../../formats/utilmd/split-vorgaenge.js';
import { SegmentNames } from './segment-names.js';

/** One SG4 of an APERAK. */
export interface AperakFault {
  code: string;
  description: string;
  /** The values that the recipient could not use. They go into FTX+ABO. */
  values?: readonly string[];
  /** The MIG's name of the segment, and then the segment itself unless it is missing. They go into FTX+Z02. */
  place?: readonly string[];
}

export interface Rejected {
  raw: RawVorgang;
  /** The segment position of the Vorgang in its file or, for faults in the header, of the message's first Vorgang. */
  position: number;
  errors: readonly Problem[];
  /** The values that a failed Zuordnungsprüfung has looked for. */
  tuple?: readonly string[];
  table?: Table;
}

/** The APERAK's error code for each code of the hub's own problems (APERAK AHB 1.1, draft, §4.3). */
const CODES: Readonly<Record<string, string | undefined>> = {
  ...APERAK_CODES,
  UNKNOWN_LOKATION: 'Z10',
  SENDER_NOT_ASSIGNED: 'Z17',
  RECIPIENT_NOT_ASSIGNED: 'Z18',
  UNKNOWN_ZEITRAUM: 'Z21',
  MISSING_SEGMENT: 'Z29',
  UNKNOWN_PID: 'Z31',
  UNSUPPORTED_SPARTE: 'Z31',
  REQUEST_UNKNOWN: 'Z33',
  INVALID_PERIOD: 'Z34',
  INVALID_DATE: 'Z35',
  INVALID_ID: 'Z35',
  INVALID_VALUE: 'Z35',
  INVALID_VORGANGSNUMMER: 'Z35',
  INVALID_PID: 'Z39',
  AMBIGUOUS_LOKATION: 'Z40',
  TOO_MANY_ITEMS: 'Z40',
  TOO_MANY_PERIODS: 'Z40',
  OVERLAPPING_PERIODS: 'Z41',
  FUTURE_NACHRICHTENDATUM: 'Z41',
  WRONG_OBJEKTTYP: 'Z44',
};

/** The error codes that must name the faulty segment (APERAK AHB 1.1, draft, §2.1.2.2). */
const LOCATED = new Set(['Z21', 'Z29', 'Z35', 'Z38', 'Z39', 'Z40', 'Z41']);

/** How a finding of the AHB check names the row of a faulty element. */
const ROW_OF_ELEMENT = /\bDE\d{4}(?: "[^"]*")? of (?:SG\d+ )?[A-Z]{3}\S* "([^"]+)"/;

/** The element and the component that hold a segment's one required value. */
const VALUE_AT: Readonly<Record<string, readonly [number, number]>> = {
  CNI: [0, 0],
  DTM: [0, 1],
  IDE: [1, 0],
  LOC: [1, 0],
  NAD: [1, 0],
  RFF: [0, 1],
};

/** The qualifiers of the DTMs that begin and end an interval. */
const INTERVALS = [
  ['Z25', 'Z26'],
  ['92', '93'],
  ['158', '159'],
] as const;

/** The errors that the APERAK has a code for. It must not be used for any other (§2), and Z31 is no catch-all. */
export function aperakFaults(rejected: Rejected): AperakFault[] {
  const names = new SegmentNames(rejected.raw, rejected.table);
  const faults = rejected.errors.flatMap((problem) => faultOf(problem, rejected, names) ?? []);
  // A use case that the recipient does not process is checked no further.
  const unprocessed = faults.find(({ code }) => code === 'Z31');
  return unprocessed ? [unprocessed] : faults;
}

function faultOf(problem: Problem, { raw, position, tuple }: Rejected, names: SegmentNames): AperakFault | undefined {
  const description = problem.message;
  let code = CODES[problem.code];
  if (!code) return undefined;
  const offset = (problem.segment ?? position) - position;
  const faulty = (offset < 0 ? raw.header.segments.at(offset) : raw.segments[offset]) ?? raw.segments[0];

  const interval = code === 'Z34' && emptyInterval(raw.segments, faulty);
  if (interval) return { code, description, values: interval.map(textOf) };
  // A period that is not empty can only have a wrong Zeitraum-ID, which is a fault of format.
  if (code === 'Z34') code = 'Z35';
  // Z21 is barred for a Stammdatenänderung, so there the fault is that what is referred to is missing.
  else if (code === 'Z21' && raw.header.kategorie === 'E03') code = 'Z29';
  else if (problem.code.startsWith('INVALID_') && problem.code !== 'INVALID_VALUE' && isBlank(faulty)) code = 'Z29';
  if (!LOCATED.has(code)) return { code, description, values: tuple };

  const missing = missingIn(problem, names);
  return {
    code,
    description,
    place: missing ? [missing] : [names.of(faulty, ROW_OF_ELEMENT.exec(description)?.[1]), textOf(faulty)],
  };
}

const textOf = ({ text }: Segment): string => text.slice(0, -1);

function isBlank(segment: Segment): boolean {
  const at = VALUE_AT[segment.tag];
  return at !== undefined && component(segment, ...at).trim() === '';
}

/** A missing segment has no position, so its problem points at its group and names it in the message. */
function missingIn({ code, message }: Problem, names: SegmentNames): string | undefined {
  if (code === 'AHB_MISSING') {
    const [, key, name] = /^(?:SG\d+ )?([A-Z]{3}[^ /]*)\S* "(.+?)" is (?:missing|not there)/.exec(message) ?? [];
    return key && names.ofKey(key, name);
  }
  const key = code === 'MISSING_SEGMENT' ? /\b[A-Z]{3}(?:\+\w+|(?= under))/.exec(message)?.[0] : undefined;
  return key && names.ofKey(key);
}

/** The two DTMs of the Verwendungszeitraum that `faulty` opens, or else of the Vorgang, if they leave no time between them. */
function emptyInterval(segments: readonly Segment[], faulty: Segment): Segment[] | undefined {
  const after = segments.indexOf(faulty) + 1;
  const scope = faulty.tag === 'RFF' ? segments.slice(after, after + 2) : segments;
  for (const qualifiers of INTERVALS) {
    const [start, end] = qualifiers.map((qualifier) => findSegment(scope, 'DTM', qualifier));
    if (start && end && readDate(end, [])! <= readDate(start, [])!) return [start, end];
  }
  return undefined;
}
