import type { Values } from '../../../domain/statement.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { layoutFor } from '../../../formats/utilmd/values/layout.js';
import { bodiesOf, opened } from '../../../formats/utilmd/values/write-values.js';
import { LOC_OF } from '../../../formats/utilmd/vorgang.js';
import { segment } from '../../../formats/utilmd/write/frame.js';
import { sendable, type Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { Objekttyp } from '../../../katalog/market.js';
import type { Ergaenzung } from '../../../katalog/muss-rule.js';
import { stammdatenOf } from '../../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../../katalog/stammdatum.js';
import type { FormatVersion } from '../../../katalog/versions.js';

export interface Described {
  id: string;
  objekttyp: Objekttyp;
  values: Values;
}

/** What a use case tells of one type of object. */
export interface Content {
  /**
   * The paths of the Stammdaten that are told. `zaehler -richtung` is the Stammdatum without the segments that hold
   * that field.
   */
  paths: readonly string[];
  /** The change PID whose Muss conditions on these Stammdaten hold here too. */
  like: string;
  /** The groups that name their object, by their qualifiers. */
  naming?: readonly string[];
}

/** A SEQ or a NAD, with what stands under it. */
export type Group = SegmentDraft[];

const RFF_OF: Readonly<Record<Objekttyp, string>> = {
  MARKTLOKATION: 'Z18',
  MESSLOKATION: 'Z19',
  NETZLOKATION: 'Z32',
  TECHNISCHE_RESSOURCE: 'Z37',
  STEUERBARE_RESSOURCE: 'Z38',
  TRANCHE: 'Z20',
};

/** The informative groups in the order of the MIG. The Tranche's Z15 stands in a confirmation. */
const ORDER =
  'ZD7 ZD9 ZE0 Z98 ZE1 ZE2 ZE3 ZE4 ZE5 ZE6 ZH9 Z15 ZE7 ZE8 ZE9 ZF0 ZF1 ZF2 ZF3 ZF4 ZF5 ZF6 ZF7 ZF8 ZF9 ZG0 ZG1 ZG2 ZG3 Z63 Z64'.split(
    ' ',
  );

export function qualifierOfGroup([opener]: Group): string {
  return opener!.elements[0]![0]!;
}

export function inMigOrder(groups: readonly Group[]): SegmentDraft[] {
  const rank = (group: Group): number => ORDER.indexOf(qualifierOfGroup(group));
  return groups.toSorted((a, b) => rank(a) - rank(b)).flat();
}

export function referenceTo({ id, objekttyp }: Omit<Described, 'values'>): SegmentDraft {
  return segment('RFF', [RFF_OF[objekttyp], id]);
}

export function locationOf({ id, objekttyp }: Omit<Described, 'values'>): SegmentDraft {
  return segment('LOC', LOC_OF[objekttyp], id);
}

/** One object's Stammdaten as informative data (UTILMD AHB Strom 2.1, §5.4.4), and what the AHB wants but it lacks. */
export function writeInformative(
  object: Described,
  { paths, like, naming = [] }: Content,
  { version, ergaenzung }: { version: FormatVersion; ergaenzung: Ergaenzung },
): { groups: Group[]; flaws: Flaw[] } {
  const layout = layoutFor(object.objekttyp, chosen(object.objekttyp, paths), version, 'INFORMATIV');
  const setting = { pid: like, version, ergaenzung, values: object.values };
  const { values, flaws } = sendable(object.objekttyp, setting, layout.entries);
  const groups = [...layout.groups.values()].flatMap((group) =>
    // A missing value is absent and not null, since only a change can say "there is none".
    bodiesOf(group, ({ stammdatum }) => values[stammdatum.path] ?? undefined).map((body) => {
      const [opener, ...rest] = opened(group, '', body);
      return [opener!, ...(naming.includes(group.qualifier) ? [referenceTo(object)] : []), ...rest];
    }),
  );
  return { groups, flaws };
}

function chosen(objekttyp: Objekttyp, paths: readonly string[]): Stammdatum[] {
  const without = new Map(paths.map((entry) => entry.split(' -')).map(([path, ...fields]) => [path, fields]));
  return stammdatenOf(objekttyp).flatMap((stammdatum) => {
    const fields = without.get(stammdatum.path);
    if (!fields || !stammdatum.utilmd) return [];
    const places = stammdatum.utilmd.places.filter(
      ({ template }) => !fields.some((field) => template.includes(`{${field}`)),
    );
    return [{ ...stammdatum, utilmd: { ...stammdatum.utilmd, places } }];
  });
}

/** The base and the size of a Tranche, which no change carries. */
export function trancheSegments(basis: string, percent: string | undefined): SegmentDraft[] {
  return [...(percent === undefined ? [] : [segment('QTY', ['11', percent, 'P1'])]), segment('CCI', 'Z37', '', basis)];
}
