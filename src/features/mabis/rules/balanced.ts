import { equal, sameValue } from '../../../domain/equal.js';
import { groupBy } from '../../../domain/groups.js';
import { FOREVER, overlaps, type Instant, type Period } from '../../../domain/period.js';
import type { Entry } from '../../../domain/state.js';
import type { MpId } from '../../../domain/statement.js';
import { byStart, coalesce, runAround, spanAt, type Timeline } from '../../../domain/timeline.js';
import type { View } from '../../../domain/view.js';
import type { Clearingzeile } from '../../../katalog/mabis/listen.js';
import type { Zaehlpunkt } from '../../../katalog/mabis/objects.js';
import { basisOf, zeitreihentypCode } from '../../../katalog/mabis/zeitreihentypen.js';
import type { StammdatenOf } from '../../../katalog/stammdaten/index.js';
import type { Value } from '../../../katalog/value-type.js';

/** How a MaLo or Tranche is balanced in a part of a period, for one Zeitreihentyp. */
export interface Balanced extends Period {
  lieferant: MpId;
  netzbetreiber: MpId;
  uenb?: MpId;
  /** Who aggregates the energy: NB or UENB. */
  aggregation?: string;
  /** The row for a list. Its dates are those of the whole Zuordnung, where that reaches beyond the period. */
  zeile: Clearingzeile;
}

type Data = Partial<StammdatenOf<'MARKTLOKATION'>>;
type Tracks = readonly (readonly [path: string, Timeline<Entry>])[];

/** The Stammdaten that a Tranche has of its own. It is balanced by its MaLo's other data. */
const OWN = ['lieferant', 'netzbetreiber', 'bilanzkreis', 'status'];
/** A change of these Stammdaten, like one of `OWN`, begins another Zuordnung for balancing. */
const PLACE = ['bilanzierungsgebiet', 'zeitreihentypen', 'aggregationsverantwortung'];
const DETAILS = [
  'regelzone',
  'zeitreihentypUenb',
  'uebertragungsnetzbetreiber',
  'veranschlagteJahresmenge',
  'tagesparameterMengen',
  'standardprofil',
  'tagesparameterProfil',
  'referenzprofil',
];

/** How an object is balanced, oldest first; never while ruhend or stillgelegt. `malo` is the view of a Tranche's MaLo. */
export function balancedIn(view: View, malo: View | undefined, period: Period): Balanced[] {
  const tracksOf = (source: View | undefined, paths: readonly string[]): Tracks =>
    paths.map((path) => [path, source?.track(path) ?? []] as const).filter(([, track]) => track.length > 0);
  const isTranche = view.objekttyp === 'TRANCHE';
  const whole = isTranche ? malo : view;
  // The type that the ÜNB is told of stands in for the others only where those are unknown.
  const place = whole?.track('zeitreihentypen').length ? PLACE : [...PLACE, 'zeitreihentypUenb'];
  const ofZuordnung = [...tracksOf(view, OWN), ...tracksOf(whole, place)];
  const tracks = [...ofZuordnung, ...tracksOf(whole, DETAILS)];
  const ids = { lokationId: view.lokationId, marktlokation: whole?.lokationId };

  const pieces: Balanced[] = [];
  for (const { from, until } of piecesOf(tracks, period)) {
    const data = valuesAt(tracks, from);
    const { lieferant, netzbetreiber, uebertragungsnetzbetreiber: uenb } = data;
    // Only suppliers are told who aggregates. The ÜNB learns it by getting the Abrechnungsdaten (55613, 55674).
    const aggregation = data.aggregationsverantwortung ?? (data.zeitreihentypUenb && 'UENB');
    if (!lieferant || !netzbetreiber || data.status !== 'AKTIV') continue;
    if (isTranche && spanAt(malo?.track('status') ?? [], from)?.value === 'STILLGELEGT') continue;
    for (const name of data.zeitreihentypen ?? [data.zeitreihentypUenb]) {
      const zeile = {
        ...ids,
        ...fieldsOf(data, name && zeitreihentypCode(name), isTranche ? view.lokationId : undefined),
      };
      pieces.push({ from, until, lieferant, netzbetreiber, uenb, aggregation, zeile });
    }
  }
  const joined = joinedByType(pieces);
  for (const { from, until, zeile } of joined) {
    const end = until === period.until ? runOf(ofZuordnung, until - 1).until : until;
    const start = from === period.from ? runOf(ofZuordnung, from).from : from;
    Object.assign(zeile, { from: start, until: end < FOREVER ? end : undefined });
  }
  return joined;
}

/** Whether the energy goes into the supplier's sum time series of this Zählpunkt. */
export function goesInto(row: Balanced, punkt: Zaehlpunkt): boolean {
  return row.lieferant === punkt.empfaenger && keptOutBy(row, punkt).length === 0;
}

/** The Stammdaten that keep a row of the supplier out of one of its sums, by their values or by being unknown. */
export function keptOutBy({ netzbetreiber, uenb, aggregation, zeile }: Balanced, punkt: Zaehlpunkt): string[] {
  const byNb = punkt.summenzeitreihe === 'LF_SZR_A';
  return [
    byNb && netzbetreiber !== punkt.absender && 'netzbetreiber',
    !byNb && (uenb ?? punkt.absender) !== punkt.absender && 'uebertragungsnetzbetreiber',
    aggregation === (byNb ? 'UENB' : 'NB') && 'aggregationsverantwortung',
    punkt.bilanzierungsgebiete?.includes(zeile.bilanzierungsgebiet ?? '') === false && 'bilanzierungsgebiet',
    zeile.bilanzkreis !== punkt.bilanzkreis && 'bilanzkreis',
    zeile.zeitreihentyp !== punkt.zeitreihentyp && 'zeitreihentyp',
  ].filter((field) => field !== false);
}

export function isSupplierSum({ summenzeitreihe }: Zaehlpunkt): boolean {
  return summenzeitreihe.startsWith('LF_SZR');
}

/** A MaLo that is measured together for an SLP and a TLP goes into two sums, each with its own forecast. */
function fieldsOf(data: Data, zeitreihentyp: string | undefined, tranche?: string): Omit<Clearingzeile, 'lokationId'> {
  const { regelzone, bilanzkreis, bilanzierungsgebiet } = data;
  const place = { tranche, regelzone, bilanzkreis, bilanzierungsgebiet, zeitreihentyp };
  const basis = basisOf(zeitreihentyp);
  if (basis === 'WERTE') return place;
  if (basis === 'TAGESPARAMETER') {
    const { tagesparameterMengen, tagesparameterProfil, referenzprofil } = data;
    const profile = referenzprofil && zeitreihentyp !== 'TLS' ? { referenzprofil } : { tagesparameterProfil };
    return { ...place, ...(!tranche && { tagesparameterMengen }), ...profile };
  }
  const { veranschlagteJahresmenge, standardprofil } = data;
  return { ...place, ...(!tranche && { veranschlagteJahresmenge }), standardprofil };
}

function piecesOf(tracks: Tracks, period: Period): Period[] {
  const bounds = new Set([period.from, period.until]);
  for (const [, track] of tracks) {
    for (const entry of track) {
      if (overlaps(entry, period))
        bounds.add(Math.max(entry.from, period.from)).add(Math.min(entry.until, period.until));
    }
  }
  const sorted = [...bounds].sort((a, b) => a - b);
  return sorted.slice(1).map((until, index) => ({ from: sorted[index]!, until }));
}

function valuesAt(tracks: Tracks, at: Instant): Data {
  const values: Record<string, Value | undefined> = {};
  for (const [path, track] of tracks) values[path] = spanAt(track, at)?.value;
  return values as Data;
}

function joinedByType(pieces: readonly Balanced[]): Balanced[] {
  const same = (a: Balanced, b: Balanced): boolean => equal(a, { ...b, from: a.from, until: a.until });
  return [...groupBy(pieces, ({ zeile }) => zeile.zeitreihentyp).values()]
    .flatMap((own) => coalesce(own, same))
    .sort(byStart);
}

function runOf(tracks: Tracks, at: Instant): Period {
  const runs = tracks.map(([, track]) => runAround(track, at, sameValue));
  return { from: Math.max(...runs.map(({ from }) => from)), until: Math.min(...runs.map(({ until }) => until)) };
}
