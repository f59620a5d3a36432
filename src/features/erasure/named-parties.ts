import { component, type Segment } from '../../edifact/segment.js';
import { isSegment } from '../../formats/utilmd/segments.js';
import { splitGroups } from '../../formats/utilmd/values/split-groups.js';
import { QUALITIES, qualifierOf, type Quality } from '../../katalog/groups.js';
import type { Objekttyp } from '../../katalog/market.js';
import { PERSONAL } from '../../katalog/stammdaten/index.js';

/** A personal value as a Vorgang has it, in any quality and whether or not its PID has a place for it. */
export interface NamedParty {
  path: string;
  objekttyp: Objekttyp;
  quality?: Quality;
  /** The Zeitraum-ID that it refers to, or ''. */
  reference: string;
  value: unknown;
  segments: readonly Segment[];
}

type Kind = Pick<NamedParty, 'path' | 'objekttyp' | 'quality'>;

/** The kind of personal value that each opening segment stands for, such as `NAD+Z65`. */
const KINDS = new Map(
  PERSONAL.filter(({ type }) => type.kind === 'record').flatMap(({ path, objekttyp, utilmd }) =>
    QUALITIES.flatMap((quality): [string, Kind][] => {
      const qualifier = utilmd && qualifierOf(utilmd.group, quality);
      return qualifier ? [[`NAD+${qualifier}`, { path, objekttyp, quality }]] : [];
    }),
  ),
);

/** A name under a qualifier that the catalogue does not know is taken for the customer's. */
const UNKNOWN: Kind = { path: 'kundeDesLieferanten', objekttyp: 'MARKTLOKATION' };
const FIRM = 'Z02';

export function namedParties(segments: readonly Segment[]): NamedParty[] {
  return splitGroups(segments).groups.flatMap(({ opener, key, reference, segments: own }): NamedParty[] => {
    // Without more than an ID, such a NAD names a market partner.
    const kind = KINDS.get(key) ?? (component(opener, 3) || component(opener, 4) ? UNKNOWN : undefined);
    if (opener.tag !== 'NAD' || !kind) return [];
    const contacts = own.filter(({ tag }) => tag === 'CTA' || tag === 'COM');
    const numbers = own.filter((segment) => isSegment(segment, 'RFF', 'AVC'));
    return [
      { ...kind, reference, value: valueOf(opener, contacts), segments: [opener, ...contacts] },
      ...numbers.map((rff) => ({
        ...kind,
        path: 'kundennummer',
        reference,
        value: component(rff, 0, 1),
        segments: [rff],
      })),
    ];
  });
}

/** The value of a NAD with all its components, so that a name in the wrong place counts too. */
function valueOf({ elements }: Segment, contacts: readonly Segment[]): object {
  const [, misplaced = [], zusatz = [], name = [], street = [], ort, region, postleitzahl, ...rest] = elements;
  const [first = '', second = '', ...additions] = name;
  const [line1 = '', line2 = '', hausnummer, ...ortsteil] = street;
  return {
    name: name[5] === FIRM ? { firma: first + second } : { nachname: first, vorname: second },
    additions: additions.slice(0, 3),
    value: misplaced.join(' '),
    zusatz: zusatz.join(''),
    anschrift: { strasse: line1 + line2, hausnummer, ortsteil, postleitzahl: postleitzahl?.[0], ort, region, rest },
    contacts: contacts.map((segment) =>
      segment.tag === 'CTA'
        ? segment.elements[1]
        : { [component(segment, 0, 1) === 'EM' ? 'email' : 'telefon']: component(segment, 0) },
    ),
  };
}
