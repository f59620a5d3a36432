import type { Instant } from '../../domain/period.js';
import type { Problem } from '../../domain/problem.js';
import { component } from '../../edifact/segment.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import { APERAK_CODES } from '../ahb/finding.js';
import type { RawVorgang } from '../split-vorgaenge.js';
import { dateSegment, partySegment, segment, type Addressing } from '../write/frame.js';
import { preparedAt } from './read-service.js';

/** By the code of the hub's own problem. Any other is Z31, "zurückgewiesen". */
const ERROR_CODES: Readonly<Record<string, string | undefined>> = {
  ...APERAK_CODES,
  MISSING_SEGMENT: 'Z29',
  UNKNOWN_ZEITRAUM: 'Z21',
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
};

/** These must name the faulty segment (APERAK AHB, §2.1.2.2). */
const LOCATED = new Set(['Z21', 'Z29', 'Z35', 'Z38', 'Z39', 'Z40', 'Z41']);
const MAX_REFERENCE = 70;
const MAX_TEXT = 512;
const MAX_ERRORS = 20;

export interface Acknowledged {
  raw: RawVorgang;
  /** Of its first segment in its file, from where its problems count. */
  position: number;
  /** None: it is taken in. */
  errors: readonly Problem[];
}

/** The Anerkennungsmeldung or the Verarbeitbarkeitsfehlermeldung for one Vorgang. */
export function aperakSegments(answered: Acknowledged, dokumentennummer: string, from: Addressing): SegmentDraft[] {
  const { raw, errors } = answered;
  const { header, segments } = raw;
  const unb = header.segments[0]!;
  // A Vorgang may be refused for lacking the very number by which the APERAK must name it.
  const reference = (qualifier: string, value: string): SegmentDraft =>
    segment('RFF', [qualifier, value.trim() === '' ? '-' : value.slice(0, MAX_REFERENCE)]);
  const vorgang = reference('TN', component(segments[0], segments[0].tag === 'IDE' ? 1 : 0));
  const document = reference('AGO', header.dokumentennummer);
  const message = reference('ACW', component(header.segments[1]!, 0));
  const sentAt: Instant = preparedAt(unb) ?? header.nachrichtendatum ?? from.nachrichtendatum;
  return [
    segment('BGM', errors.length > 0 ? '313' : '312', dokumentennummer),
    dateSegment('137', from.nachrichtendatum),
    reference('ACE', component(unb, 4)),
    dateSegment('171', sentAt),
    // An error report names the message and the Vorgang with each error instead.
    ...(errors.length > 0 ? [] : [document, vorgang]),
    partySegment('MS', from.sender),
    partySegment('MR', from.recipient),
    ...errors.slice(0, MAX_ERRORS).flatMap((problem) => {
      const code = ERROR_CODES[problem.code] ?? 'Z31';
      return [
        segment('ERC', code),
        message,
        document,
        vorgang,
        segment('FTX', 'AAO', '', '', problem.message.slice(0, MAX_TEXT)),
        ...(LOCATED.has(code) ? [segment('FTX', 'Z02', '', '', locationOf(problem, answered))] : []),
      ];
    }),
  ];
}

/** The segment's tag and qualifier, then the segment itself. */
function locationOf({ segment: at }: Problem, { raw, position }: Acknowledged): string[] {
  const faulty = at === undefined ? undefined : raw.segments[at - position];
  if (!faulty) return ['Nachrichtenkopf'];
  return [`${faulty.tag}+${component(faulty, 0)}`.slice(0, MAX_REFERENCE), faulty.text.slice(0, -1).slice(0, MAX_TEXT)];
}
