import { groupBy } from '../../../domain/groups.js';
import { component, type Segment } from '../../../edifact/segment.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { dataGroupsOf, findSegment, type DataGroup } from '../../../formats/utilmd/segments.js';
import { segment } from '../../../formats/utilmd/write/frame.js';
import { PRIORITIES, PRODUKTE, produktNamed, type ProduktName } from '../../../katalog/produkte.js';

export interface Produkt {
  code: string;
  /** The product's name in the catalogue. Unset for a code that the catalogue lacks. */
  name?: ProduktName;
  /** The Produkteigenschaft by its name, or by its code where the catalogue has none. */
  eigenschaft?: string;
  wert?: string;
}

/** What a supplier needs of a Zuordnung (UTILMD AHB Strom 2.1, §5.3). */
export interface Produktpaket {
  id: string;
  /** The rank of the Produktpaket, where 1 is the highest. */
  prioritaet: number;
  /**
   * The supplier needs the whole Produktpaket. Otherwise it needs only the Bilanzkreis, and of the rest as much as can
   * be done.
   */
  vollumfaenglich: boolean;
  produkte: Produkt[];
}

const IN_PARTS = 'Z02';

/** The Produktpakete of a Vorgang, by priority. One without a priority comes after the others, in the order of the message. */
export function readProduktpakete(segments: readonly Segment[]): Produktpaket[] {
  const groups = dataGroupsOf(segments);
  const byId = (qualifier: string): Map<string, DataGroup[]> =>
    groupBy(
      groups.filter(({ seq }) => component(seq, 0) === qualifier),
      ({ seq }) => component(seq, 1),
    );
  const rankings = byId('ZH0');
  return [...byId('Z79')]
    .map(([id, parts]) => {
      const ranking = rankings.get(id)?.[0]?.segments ?? [];
      const rank = PRIORITIES.findIndex((code) => findSegment(ranking, 'CAV', code));
      const degree = findSegment(ranking, 'CCI', 'Z65');
      const vollumfaenglich = !degree || component(degree, 3) !== IN_PARTS;
      return { id, rank: rank < 0 ? PRIORITIES.length : rank, vollumfaenglich, produkte: parts.flatMap(produktOf) };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ id, vollumfaenglich, produkte }, index) => ({ id, prioritaet: index + 1, vollumfaenglich, produkte }));
}

function produktOf({ segments }: DataGroup): Produkt[] {
  const pia = findSegment(segments, 'PIA', '5');
  if (!pia) return [];
  const valueOf = (qualifier: string): string | undefined => {
    const cav = findSegment(segments, 'CAV', qualifier);
    return (cav && component(cav, 0, 3)) || undefined;
  };
  const code = component(pia, 1);
  const name = produktNamed(code);
  const eigenschaft = valueOf('ZH9');
  const named = Object.entries((name && PRODUKTE[name].eigenschaften) ?? {}).find(([each]) => each === eigenschaft);
  return [{ code, name, eigenschaft: named?.[1] ?? eigenschaft, wert: valueOf('ZV4') }];
}

/** The segments that name one product of a Produktpaket. */
export function writeProdukt(paketId: string, code: string): SegmentDraft[] {
  return [segment('SEQ', 'Z79', paketId), segment('PIA', '5', [code, 'Z11'])];
}

/** The one Produktpaket with which a supplier accepts a Zuordnung that the NB has offered. */
export function writeBilanzkreisPaket(bilanzkreis: string): SegmentDraft[] {
  return [
    ...writeProdukt('1', PRODUKTE.BILANZKREIS.code),
    segment('CCI', 'Z66'),
    segment('CAV', ['ZV4', '', '', bilanzkreis]),
    segment('SEQ', 'ZH0', '1'),
    segment('CCI', 'Z65', '', '', IN_PARTS),
  ];
}
