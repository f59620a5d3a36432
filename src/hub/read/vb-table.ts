import { BUENDEL } from '../../domain/edges.js';
import { OBJEKTTYPEN, ROLLE_OF, type Funktion, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { CHANGE_PIDS, type ChangePid } from '../../katalog/pids/change-pids.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { FORMAT_VERSIONS } from '../../katalog/versions.js';

export interface VbCell {
  funktion: Funktion;
  rolle: Marktrolle;
  pruefidentifikatoren: readonly string[];
}

export interface VbRow {
  objekttyp: Objekttyp;
  path: string;
  label: Stammdatum['label'];
  description: string;
  verantwortlich: readonly VbCell[];
  berechtigt: readonly VbCell[];
  formatversionen: readonly string[];
  segmentgruppe?: string;
  segmente: readonly string[];
  perSupply: boolean;
  personal: boolean;
}

type Declared = Omit<Stammdatum, 'type' | 'muss' | 'headings'>;

const ROWS = new Map(
  OBJEKTTYPEN.map((objekttyp) => [objekttyp, [...stammdatenOf(objekttyp), ...buendelOf(objekttyp)].map(rowOf)]),
);

export function vbRowsOf(objekttyp: Objekttyp): readonly VbRow[] {
  return ROWS.get(objekttyp)!;
}

/** The bundle has a row in the table, although it is no entry of the catalogue. A Tranche is in none. */
function buendelOf(objekttyp: Objekttyp): Declared[] {
  if (objekttyp === 'TRANCHE') return [];
  return [
    {
      objekttyp,
      path: BUENDEL,
      label: { de: 'Lokationsbündel', en: 'Location bundle' },
      description: 'The bundle that it is a member of.',
      verantwortlich: ['NB'],
      berechtigt: ['LF_VERBRAUCHEND', 'LF_ERZEUGEND', 'MSB', 'WEITERER_MSB'],
      pids: [...CHANGE_PIDS.values()].filter(({ kind }) => kind === 'buendel').map(({ pid }) => pid),
    },
  ];
}

function rowOf(stammdatum: Declared): VbRow {
  const { objekttyp, path, description, pids, orders = [], utilmd } = stammdatum;
  const changes = pids.flatMap((pid) => CHANGE_PIDS.get(pid) ?? []);
  const cell = (funktion: Funktion, found: readonly string[]): VbCell => {
    return { funktion, rolle: ROLLE_OF[funktion], pruefidentifikatoren: [...new Set(found)].sort() };
  };
  const answersOf = (funktion: Funktion): string[] =>
    changes.filter((change) => reaches(change, funktion)).flatMap(({ answerPid }) => answerPid ?? []);
  return {
    objekttyp,
    path,
    label: stammdatum.label,
    description,
    verantwortlich: stammdatum.verantwortlich.map((funktion) => cell(funktion, [...pids, ...orders])),
    berechtigt: stammdatum.berechtigt.map((funktion) => cell(funktion, answersOf(funktion))),
    formatversionen: stammdatum.versions ?? FORMAT_VERSIONS,
    segmentgruppe: utilmd?.group,
    segmente: utilmd?.places.map(({ template }) => template) ?? [],
    perSupply: stammdatum.perSupply ?? false,
    personal: stammdatum.personal ?? false,
  };
}

function reaches({ recipients }: ChangePid, funktion: Funktion): boolean {
  return recipients.includes(ROLLE_OF[funktion]);
}
