import type { Instant } from '../../../domain/period.js';
import { component } from '../../../edifact/segment.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { preparedAt } from '../../../formats/utilmd/read/read-service.js';
import type { RawVorgang } from '../../../formats/utilmd/split-vorgaenge.js';
import { dateSegment, partySegment, segment, type Addressing } from '../../../formats/utilmd/write/frame.js';
import type { AperakFault } from './aperak-faults.js';

const MAX_REFERENCE = 70;
const MAX_TEXT = 512;

export interface Acknowledged {
  raw: RawVorgang;
  /** Empty where the Vorgang is accepted. */
  faults: readonly AperakFault[];
  /** The faults lie in the header, and refuse all Vorgänge of the message. */
  wholeMessage?: boolean;
}

/**
 * Writes the Anerkennungsmeldung that accepts one Vorgang, or the Verarbeitbarkeitsfehlermeldung that refuses it or its
 * whole message.
 */
export function aperakSegments(answered: Acknowledged, dokumentennummer: string, from: Addressing): SegmentDraft[] {
  const { raw, faults, wholeMessage } = answered;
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
    segment('BGM', faults.length > 0 ? '313' : '312', dokumentennummer),
    dateSegment('137', from.nachrichtendatum),
    reference('ACE', component(unb, 4)),
    dateSegment('171', sentAt),
    // An error report names the message and the Vorgang with each error instead.
    ...(faults.length > 0 ? [] : [document, vorgang]),
    partySegment('MS', from.sender),
    partySegment('MR', from.recipient),
    ...faults.flatMap(({ code, description, values, place }) => [
      segment('ERC', code),
      ...freeText('ABO', values),
      message,
      document,
      ...(wholeMessage ? [] : [vorgang]),
      ...freeText('AAO', [description]),
      ...freeText('Z02', place),
    ]),
  ];
}

function freeText(qualifier: string, lines: readonly string[] | undefined): SegmentDraft[] {
  const cut = lines?.map((line) => line.slice(0, MAX_TEXT));
  return cut ? [segment('FTX', qualifier, '', '', cut)] : [];
}
