import { graphql } from '../hub/client.js';
import { gql, type BuendelFragment } from '../hub/gql.js';
import { timesOf, type Moment } from '../hub/moment.js';
import type { Merged, Problem } from '../hub/types.js';
import type { Hit } from '../parts/hits.js';
import type { Alike } from './groups.js';

// A NeLo is a member of each structure behind it, so its links are read from the MaLos: its own would come a thousand times.
const BUENDEL = gql(`query Buendel($id: ID!, $at: Instant, $knownAt: Instant) {
  lokationsbuendelstrukturen { code name positionen { objektcode ebene messfunktion } }
  lokation(id: $id, at: $at, knownAt: $knownAt) {
    lokationsbuendel { ...Buendel }
    ... on Tranche { marktlokation { lokationsbuendel { ...Buendel } } }
  }
}
fragment Buendel on Lokationsbuendel {
  problems { ...Problem }
  strukturen {
    code
    positionen {
      objektcode
      vorgelagert { lokationId }
      lokation {
        ...Hit
        ... on Marktlokation { linked: netzlokationen { lokationId } tranchen { lokationId objekttyp at lieferant { id } } }
        ... on Messlokation { linked: marktlokationen { lokationId } }
        ... on TechnischeRessource { linked: marktlokationen { lokationId } }
        ... on SteuerbareRessource { linked: technischeRessourcen { lokationId } messstellenbetreiber { id } }
      }
    }
  }
}`);

type Placed = Merged<BuendelFragment['strukturen'][number]['positionen'][number]['lokation']>;

export interface BuendelMember extends Alike {
  hit: Hit;
  messfunktion?: string | null;
  /** The supplier, or the MSB of an SR. */
  partner?: string;
  /** The ways in which the object departs from its standard structure in the Codeliste. */
  departures: readonly Problem[];
}

export interface Buendel {
  /** Each kind of structure once. One without a name is no standard. */
  strukturen: { code: string | null; name?: string; count: number }[];
  members: BuendelMember[];
  problems: readonly Problem[];
}

export async function loadBuendel(moment: Moment): Promise<Buendel | null> {
  const { lokation, lokationsbuendelstrukturen } = await graphql(BUENDEL, { id: moment.id, ...timesOf(moment) });
  const ofTranche = lokation && 'marktlokation' in lokation ? lokation.marktlokation?.lokationsbuendel : null;
  const buendel = lokation?.lokationsbuendel ?? ofTranche;
  if (!buendel) return null;
  const { strukturen, problems } = buendel;
  const standardOf = (code: string | null): (typeof lokationsbuendelstrukturen)[number] | undefined =>
    lokationsbuendelstrukturen.find((standard) => standard.code === code);

  const members = new Map<string, BuendelMember>();
  function add(hit: Hit, place: Partial<BuendelMember> & Pick<BuendelMember, 'likeness' | 'linked'>): void {
    const { lokationId: id, objekttyp, lieferant } = hit;
    if (members.has(id)) return;
    const departures = problems.filter(({ message }) => message.includes(id));
    members.set(id, { id, objekttyp, hit, partner: lieferant?.id, departures, ...place });
  }
  for (const [struktur, { code, positionen }] of strukturen.entries()) {
    for (const { lokation: member, objektcode, vorgelagert } of positionen) {
      const { objekttyp, linked = [], tranchen = [], messstellenbetreiber, energierichtung } = member as Placed;
      const place = standardOf(code)?.positionen.find((each) => each.objektcode === objektcode);
      const likeness = [objekttyp, code, objektcode ?? energierichtung].join(' ');
      add(member, {
        likeness,
        struktur,
        ebene: objekttyp === 'MESSLOKATION' ? place?.ebene : undefined,
        messfunktion: place?.messfunktion,
        linked: [...linked, ...tranchen].map(({ lokationId }) => lokationId),
        vorgelagert: vorgelagert?.lokationId,
        ...(messstellenbetreiber && { partner: messstellenbetreiber.id }),
      });
      for (const tranche of tranchen) add(tranche, { likeness: `TRANCHE ${likeness}`, struktur, linked: [] });
    }
  }
  return {
    strukturen: [...new Set(strukturen.map(({ code }) => code))].map((code) => ({
      code,
      name: standardOf(code)?.name,
      count: strukturen.filter((each) => each.code === code).length,
    })),
    members: [...members.values()],
    problems,
  };
}
