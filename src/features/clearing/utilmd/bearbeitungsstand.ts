import { component, type Segment } from '../../../edifact/segment.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import { dateSegment, partySegment, segment, type Addressing } from '../../../formats/utilmd/write/frame.js';
import { BEARBEITUNGSSTAND } from '../../../katalog/clearing.js';

/** IFTSTA 21047: how the Verantwortlicher has settled an Anfrage or a Rückmeldung. */
export interface Bearbeitungsstand {
  /** A Stammdatenänderung will follow. */
  dataFollows: boolean;
  code: string;
  ebd: string;
  text?: string;
}

const CHANGE = 'Z47';
const NO_CHANGE = 'Z48';

/** Reads an IFTSTA 21047. Undefined where the message does not say whether the data changes. */
export function readBearbeitungsstand(segments: readonly Segment[]): Bearbeitungsstand | undefined {
  const sts = findSegment(segments, 'STS', 'Z43');
  if (!sts || ![CHANGE, NO_CHANGE].includes(component(sts, 1))) return undefined;
  const text = findSegment(segments, 'FTX', 'ACB')?.elements[3]?.join('');
  return {
    dataFollows: component(sts, 1) === CHANGE,
    code: component(sts, 2),
    ebd: component(sts, 2, 1),
    ...(text && { text }),
  };
}

/** Writes an IFTSTA 21047. `anfrage` is the Vorgangsnummer of the Anfrage or the Rückmeldung that it settles. */
export function bearbeitungsstandSegments(
  { dataFollows, code, ebd }: Bearbeitungsstand,
  anfrage: string,
  from: Addressing & { reference: string },
): SegmentDraft[] {
  return [
    segment('BGM', 'Z33', from.reference),
    dateSegment('137', from.nachrichtendatum),
    partySegment('MR', from.recipient),
    partySegment('MS', from.sender),
    segment('CNI', '1'),
    segment('STS', 'Z43', dataFollows ? CHANGE : NO_CHANGE, [code, ebd]),
    segment('RFF', ['Z13', BEARBEITUNGSSTAND]),
    segment('RFF', ['ACW', anfrage]),
  ];
}
