import { checkBuendel } from '../../../domain/buendel/check-buendel.js';
import { positionsOf } from '../../../domain/buendel/positions.js';
import type { Buendel, Position, Struktur } from '../../../domain/state.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { LOC, LOC_OF } from '../vorgang.js';
import { segment } from './frame.js';
import { doubted, type Flaw } from './sendable.js';

/** A bundle in one Verwendungszeitraum. */
export interface BuendelPeriod {
  zeitraumId: string;
  buendel: Buendel;
  /** The bundle's ruhende MaLos, each with its Kundenanlage. */
  kundenanlagen?: Readonly<Record<string, string>>;
  /** The MaLos that each TR serves. */
  served?: Readonly<Record<string, readonly string[]>>;
}

/** The SEQ qualifiers of a structure and of a position. */
export const BUENDEL_QUALIFIERS = {
  GUELTIG: ['Z78', 'Z58'],
  ERWARTET: ['ZC7', 'ZC9'],
  IM_SYSTEM_VORHANDEN: ['ZC8', 'ZD0'],
} as const;

const PAUSCHAL = '9992000000018';
const LOC_ORDER: readonly string[] = [LOC.nelo, LOC.malo, LOC.ruhend, LOC.tr, LOC.sr, LOC.tranche, LOC.melo];
const RFF_OF: Partial<Record<Objekttyp, string>> = {
  MARKTLOKATION: 'Z18',
  MESSLOKATION: 'Z19',
  NETZLOKATION: 'Z32',
  TECHNISCHE_RESSOURCE: 'Z37',
};

/** Writes a bundle as the segments that `readStrukturen` reads (AHB Strom 2.1, §7). */
export function writeBuendel(
  periods: readonly BuendelPeriod[],
  [ofStruktur, ofPosition]: readonly [string, string] = BUENDEL_QUALIFIERS.GUELTIG,
): { locations: SegmentDraft[]; groups: SegmentDraft[] } {
  const everywhere = sharedCodes(periods.flatMap(({ buendel }) => positionsOf(buendel)));
  const locations = periods.flatMap(({ zeitraumId, buendel, kundenanlagen = {} }) =>
    [...new Map(positionsOf(buendel).map((position) => [position.id, position])).values()].map(({ id, objekttyp }) =>
      segment('LOC', id in kundenanlagen ? LOC.ruhend : LOC_OF[objekttyp], [id, '', '', zeitraumId]),
    ),
  );
  const strukturen = periods.flatMap(({ zeitraumId, buendel }) =>
    buendel.strukturen.flatMap(({ code }, index) => [
      segment('SEQ', ofStruktur, zeitraumId),
      segment('RFF', [code ? 'Z31' : 'Z39', code ?? '', numberOf(buendel, index)]),
    ]),
  );
  const positionen = periods.flatMap(({ zeitraumId, buendel, served = {} }) =>
    sendableBuendel(buendel).strukturen.flatMap(({ positionen: own }, index) => {
      const types = typesById(own);
      return own.flatMap(({ id, objekttyp, objektcode, vorgelagert }) => {
        if (!objektcode) return [];
        const upstream = types.get(vorgelagert) === 'MESSLOKATION' ? 'Z34' : 'Z35';
        const malos = objekttyp === 'TECHNISCHE_RESSOURCE' && everywhere.has(objektcode) ? served[id] : [];
        return [
          segment('SEQ', ofPosition, zeitraumId),
          segment('RFF', [RFF_OF[objekttyp]!, id]),
          segment('RFF', ['Z33', objektcode, numberOf(buendel, index)]),
          ...(vorgelagert ? [segment('RFF', [upstream, vorgelagert])] : []),
          ...(malos ?? []).map((malo) => segment('RFF', ['Z16', malo])),
        ];
      });
    }),
  );
  return { locations: inOrder(locations), groups: [...strukturen, ...positionen] };
}

/** LOC segments in the order of the MIG. */
export function inOrder(locations: readonly SegmentDraft[]): SegmentDraft[] {
  const rank = ({ elements }: SegmentDraft): number => LOC_ORDER.indexOf(elements[0]![0]!);
  return locations.toSorted((a, b) => rank(a) - rank(b));
}

/**
 * A bundle cut down to what UTILMD says of it. Only a standard structure has object codes, and what lies upstream is
 * named only where the code leaves it open.
 */
export function sendableBuendel(buendel: Buendel): Buendel {
  const inBuendel = sharedCodes(positionsOf(buendel));
  const cut = ({ code, positionen }: Struktur): Position[] => {
    const [types, inStruktur] = [typesById(positionen), sharedCodes(positionen)];
    return positionen.map(({ id, objekttyp, objektcode, vorgelagert }) => {
      if (!code || !objektcode || !RFF_OF[objekttyp]) return { id, objekttyp };
      const upstream = types.get(vorgelagert);
      const named = upstream && (upstream === 'NETZLOKATION' ? inBuendel : inStruktur).has(objektcode);
      return named ? { id, objekttyp, objektcode, vorgelagert } : { id, objekttyp, objektcode };
    });
  };
  return { strukturen: buendel.strukturen.map((struktur) => ({ ...struktur, positionen: cut(struktur) })) };
}

export function flawsOfBuendel({ buendel, kundenanlagen = {} }: Omit<BuendelPeriod, 'zeitraumId'>): Flaw[] {
  const parents = new Set(Object.values(kundenanlagen));
  const needsMeter = buendel.strukturen.some(({ code }) => code !== PAUSCHAL);
  const hasMeter = positionsOf(buendel).some(({ objekttyp }) => objekttyp === 'MESSLOKATION');
  return [
    ...(needsMeter && !hasMeter ? [{ path: 'a Messlokation in lokationsbuendel' }] : []),
    ...buendel.strukturen
      .flatMap(({ code, positionen }) => (code ? positionen : []))
      .filter(({ id, objekttyp, objektcode }) => !objektcode && RFF_OF[objekttyp] && !parents.has(id))
      .map(({ id }) => ({ path: `the objektcode of ${id} in lokationsbuendel` })),
    // A recipient is told only a part of some bundles, so completeness is not checked. Missing object codes have their
    // own flaws.
    ...checkBuendel(sendableBuendel(buendel), { complete: false })
      .filter(({ code }) => code !== 'BUENDEL_MISSING_OBJEKTCODE')
      .map((finding) => doubted('lokationsbuendel', finding)),
  ];
}

/** The object codes that more than one of these positions has. */
function sharedCodes(positions: readonly Position[]): Set<string | undefined> {
  const [seen, shared] = [new Set<string | undefined>(), new Set<string | undefined>()];
  for (const { objektcode } of positions) (seen.has(objektcode) ? shared : seen).add(objektcode);
  return shared;
}

function typesById(positions: readonly Position[]): Map<string | undefined, Objekttyp> {
  return new Map(positions.map(({ id, objekttyp }) => [id, objekttyp]));
}

function numberOf({ strukturen }: Buendel, index: number): string {
  return strukturen.length > 1 ? String(index + 1) : '';
}
