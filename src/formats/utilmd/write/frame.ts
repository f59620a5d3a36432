import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';

/** Who writes to whom, and when. */
export interface Addressing {
  sender: MpId;
  recipient: MpId;
  nachrichtendatum: Instant;
}

/** A Verwendungszeitraum. The Verantwortlicher uses Z49 and Z53, a Berechtigter the others. */
export interface WrittenPeriod extends Period {
  quality: 'Z49' | 'Z53' | 'Z48' | 'Z55' | 'Z47' | 'Z54';
  id: string;
}

/** The parts of a Vorgang, in the order of the MIG. */
export interface VorgangFrame {
  vorgangsnummer: string;
  dates?: readonly SegmentDraft[];
  /** The Transaktionsgrund, then its Ergänzungen. */
  reason?: readonly string[];
  /** The STS segments after STS+7, then the FTX segments. */
  statuses?: readonly SegmentDraft[];
  locations?: readonly SegmentDraft[];
  pid: string;
  /** The Vorgangsnummer of the Vorgang that this one answers. */
  answers?: string;
  references?: readonly SegmentDraft[];
  periods?: readonly WrittenPeriod[];
  groups?: readonly SegmentDraft[];
}

/** `segment('RFF', ['Z13', '55616'])` is `RFF+Z13:55616`. */
export function segment(tag: string, ...elements: (string | readonly string[])[]): SegmentDraft {
  return { tag, elements: elements.map((element) => (typeof element === 'string' ? [element] : element)) };
}

/** The BDEW issues the MP-IDs that begin with 99, and GS1 all others. The UNB has its own codes for the two. */
export function agencyOf(party: MpId): { nad: string; unb: string } {
  return party.startsWith('99') ? { nad: '293', unb: '500' } : { nad: '9', unb: '14' };
}

export function partySegment(qualifier: string, party: MpId): SegmentDraft {
  return segment('NAD', qualifier, [party, '', agencyOf(party).nad]);
}

/** A DTM segment with an instant in UTC, to the minute. */
export function dateSegment(qualifier: string, instant: Instant): SegmentDraft {
  const digits = new Date(instant).toISOString().replace(/\D/g, '');
  return segment('DTM', [qualifier, `${digits.slice(0, 12)}+00`, '303']);
}

/** The segments of a UTILMD from its BGM to its first Vorgang. `kategorie` is the BGM's code, such as E03 for a change. */
export function utilmdHeader(kategorie: string, dokumentennummer: string, addressing: Addressing): SegmentDraft[] {
  return [
    segment('BGM', kategorie, dokumentennummer),
    dateSegment('137', addressing.nachrichtendatum),
    partySegment('MS', addressing.sender),
    partySegment('MR', addressing.recipient),
  ];
}

export function vorgangSegments(frame: VorgangFrame): SegmentDraft[] {
  const { dates = [], reason, statuses = [], locations = [], answers, references = [], periods = [] } = frame;
  return [
    segment('IDE', '24', frame.vorgangsnummer),
    ...dates,
    ...(reason ? [segment('STS', '7', '', ...reason)] : []),
    ...statuses,
    ...locations,
    segment('RFF', ['Z13', frame.pid]),
    ...(answers === undefined ? [] : [segment('RFF', ['TN', answers])]),
    ...references,
    ...periods.flatMap(({ quality, id, from, until }) => [
      segment('RFF', [quality, '', id]),
      dateSegment('Z25', from),
      ...(until === FOREVER ? [] : [dateSegment('Z26', until)]),
    ]),
    ...(frame.groups ?? []),
  ];
}
