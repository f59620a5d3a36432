import type { Period } from '../../../domain/period.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { layoutOfForm } from '../../../formats/utilmd/mabis/layout.js';
import { segment, vorgangSegments } from '../../../formats/utilmd/write/frame.js';
import { BILANZKREISTREUE_FORM } from '../../../katalog/mabis/objects.js';
import type { RecordValue } from '../../../katalog/value-type.js';
import type { Due } from '../rules/bilanzkreistreue.js';
import { writeSection } from './write-form.js';

export interface TreueMessage {
  vorgangsnummer: string;
  marktlokation: string;
  erzeugend: boolean;
  /** ZZB takes the place of the Ergänzung that valid data need, so it goes only with none. */
  stillgelegt: boolean;
  messstellenbetreiber: string;
  /** The Verwendungszeiträume, without a gap. A period without data is written as "Keine Daten". */
  periods: readonly (Period & { data?: Due['data'] })[];
}

const PARTIES = segment('CCI', '', '', 'ZB3');

/** The Vorgang of a 55670. */
export function writeBilanzkreistreue(message: TreueMessage): SegmentDraft[] {
  const { vorgangsnummer, marktlokation, erzeugend, stillgelegt, messstellenbetreiber } = message;
  const periods = message.periods.map((period, index) => ({ ...period, id: String(index + 1) }));
  const tranchen = new Set(periods.flatMap(({ data }) => data?.tranchen?.map(({ tranche }) => tranche) ?? []));
  const [maloSection, tranchenSection] = layoutOfForm(BILANZKREISTREUE_FORM).sections;
  const valid = periods.filter(({ data }) => data);
  const ofMalo = valid.flatMap(({ id, data }) => {
    const [seq, ...rest] = writeSection(maloSection!, data as RecordValue, id);
    // The AHB wants the heading of the parties even where the Tranchen have the suppliers.
    return [seq!, ...(data!.tranchen ? [PARTIES] : []), ...rest];
  });
  const informative = [segment('SEQ', 'Z98'), PARTIES, segment('CAV', ['Z91', messstellenbetreiber])];
  const ofTranchen = valid.flatMap(({ id, data }) => writeSection(tranchenSection!, data as RecordValue, id));
  return vorgangSegments({
    vorgangsnummer,
    reason: ['ZAM', stillgelegt ? 'ZZB' : tranchen.size > 0 ? 'ZW5' : erzeugend ? 'ZW3' : 'ZW4'],
    locations: [segment('LOC', 'Z16', marktlokation), ...[...tranchen].map((id) => segment('LOC', 'Z21', id))],
    pid: '55670',
    periods: periods.map(({ id, from, until, data }) => ({ id, from, until, quality: data ? 'Z49' : 'Z53' })),
    groups: [...ofMalo, ...informative, ...ofTranchen],
  });
}
