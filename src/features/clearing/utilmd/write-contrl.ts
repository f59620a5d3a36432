import type { SyntaxReport } from '../../../edifact/envelope.js';
import { component } from '../../../edifact/segment.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { ENVELOPE_MISMATCH } from '../../../formats/utilmd/read/envelope.js';
import { agencyOf, segment } from '../../../formats/utilmd/write/frame.js';

type Coded = readonly [error: string, tag: string];

/** For each code of the hub's own problems, the CONTRL's error code (DE0085) and the service segment that it blames. */
const OF_INTERCHANGE: Readonly<Record<string, Coded>> = {
  INVALID_UNA: ['20', 'UNA'],
  UNSUPPORTED_CHARSET: ['2', 'UNB'],
  INVALID_CHARACTER: ['21', 'UNB'],
  TRUNCATED_INTERCHANGE: ['13', 'UNZ'],
  UNZ_COUNT_MISMATCH: ['29', 'UNZ'],
  UNZ_REFERENCE_MISMATCH: ['28', 'UNZ'],
};
const OF_MESSAGE: Readonly<Record<string, Coded>> = {
  UNT_COUNT_MISMATCH: ['29', 'UNT'],
  UNT_REFERENCE_MISMATCH: ['28', 'UNT'],
  MISSING_UNT: ['13', 'UNT'],
  UNSUPPORTED_VERSION: ['12', 'UNH'],
};
const OF_SEGMENT: Readonly<Record<string, string>> = {
  INVALID_SEGMENT: '15',
  SEGMENT_TOO_LONG: '16',
  NO_VORGANG: '13',
};

const REFUSED = '4';
const ACCEPTED = '7';

/**
 * A sound message of another type or Sparte is refused by the hub, but may be right for the recipient's other systems. So
 * may a PARTIN in another version, as the hub knows only one.
 */
export function isSyntaxFault(code: string, type: string): boolean {
  if (code === 'UNSUPPORTED_VERSION') return type !== 'PARTIN';
  return code !== 'UNSUPPORTED_MESSAGE_TYPE' && code !== 'UNSUPPORTED_SPARTE';
}

/** The Syntaxfehlermeldung for an interchange's first fault, or its Empfangsbestätigung where it has none. */
export function contrlSegments({ unb, fault }: SyntaxReport): SegmentDraft[] {
  const parties = [1, 2].map((element) => [component(unb, element), agencyOf(component(unb, element)).unb]);
  const uci = (...action: string[]): SegmentDraft => segment('UCI', component(unb, 4), ...parties, ...action);
  if (!fault) return [uci(ACCEPTED)];

  const { code, position, unh } = fault;
  const identifier = unh?.elements[1]?.slice(0, 5) ?? [];
  // A UCM repeats the UNH, so it cannot be written for one that is incomplete.
  if (unh && component(unh, 0) !== '' && identifier.filter(Boolean).length === 5) {
    const ucm = (...coded: string[]): SegmentDraft => segment('UCM', component(unh, 0), identifier, REFUSED, ...coded);
    const [inMessage, inSegment] = [OF_MESSAGE[code], OF_SEGMENT[code]];
    if (inMessage) return [uci(REFUSED), ucm(...inMessage)];
    // The AHB's table has a code in every UCM, so the message is named as invalid before the segment is.
    const located = (error: string): SegmentDraft[] => [
      uci(REFUSED),
      ucm('12', 'UNH'),
      segment('UCS', String(position - unh.position + 1), error),
    ];
    if (inSegment) return located(inSegment);
    // Only a UCD may say "invalid value". The MP-ID opens the NAD's third element, as the tag counts as the first.
    if (code === ENVELOPE_MISMATCH) return [...located('15'), segment('UCD', '12', ['3', '1'])];
  }
  return [uci(REFUSED, ...(OF_INTERCHANGE[code] ?? ['12', 'UNB']))];
}
