import type { Due } from '../../domain/mabis/bilanzkreistreue.js';
import type { Period } from '../../domain/period.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import type { Fields } from '../../katalog/mabis/form.js';
import { BILANZKREISTREUE_FORM } from '../../katalog/mabis/objects.js';
import { segment, vorgangSegments } from '../write/frame.js';
import { layoutOfForm } from './layout.js';
import { writeSection } from './write-form.js';

export interface TreueMessage {
  vorgangsnummer: string;
  marktlokation: string;
  erzeugend: boolean;
  stillgelegt: boolean;
  messstellenbetreiber: string;
  /** Without a gap. One without data is "Keine Daten". */
  periods: readonly (Period & { data?: Due['data'] })[];
}

/** The Vorgang of a 55670. */
export function writeBilanzkreistreue(message: TreueMessage): SegmentDraft[] {
  const { vorgangsnummer, marktlokation, erzeugend, stillgelegt, messstellenbetreiber } = message;
  const periods = message.periods.map((period, index) => ({ ...period, id: String(index + 1) }));
  const tranchen = new Set(periods.flatMap(({ data }) => data?.tranchen?.map(({ tranche }) => tranche) ?? []));
  const [ofMalo, ofTranchen] = layoutOfForm(BILANZKREISTREUE_FORM).sections.map((section) =>
    periods.flatMap(({ id, data }) => (data ? writeSection(section, data as Fields, id) : [])),
  );
  const informative = [
    segment('SEQ', 'Z98'),
    segment('CCI', '', '', 'ZB3'),
    segment('CAV', ['Z91', messstellenbetreiber]),
  ];
  return vorgangSegments({
    vorgangsnummer,
    reason: ['ZAM', tranchen.size > 0 ? 'ZW5' : erzeugend ? 'ZW3' : 'ZW4', ...(stillgelegt ? ['ZZB'] : [])],
    locations: [segment('LOC', 'Z16', marktlokation), ...[...tranchen].map((id) => segment('LOC', 'Z21', id))],
    pid: '55670',
    periods: periods.map(({ id, from, until, data }) => ({ id, from, until, quality: data ? 'Z49' : 'Z53' })),
    groups: [...ofMalo!, ...informative, ...ofTranchen!],
  });
}
