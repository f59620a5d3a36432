import { sameValue } from '../../domain/equal.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import { ZUORDNUNG_PATHS } from '../../domain/rights.js';
import type { Entry, Zuordnung } from '../../domain/state.js';
import type { MpId } from '../../domain/statement.js';
import { coalesce, during } from '../../domain/timeline.js';
import { sliceAt, slicesOf, type Slice, type View } from '../../domain/view.js';
import type { Reading } from '../../hub/read/reading.js';
import type { Objekttyp } from '../../katalog/market.js';
import type {
  Anschrift,
  Einordnung,
  Energierichtung,
  IdentData,
  Identified,
  IdentObject,
  Name,
} from './model/ident.js';

/** The roles whose holders the process names. */
const ROLLEN: Readonly<Record<Objekttyp, readonly Zuordnung['rolle'][]>> = {
  MARKTLOKATION: ['NB', 'UENB', 'MSB', 'LF'],
  TRANCHE: ['LF'],
  MESSLOKATION: ['MSB'],
  NETZLOKATION: ['MSB'],
  STEUERBARE_RESSOURCE: ['MSB'],
  TECHNISCHE_RESSOURCE: [],
};
const EDGES = ['tranchen', 'messlokationen', 'technischeRessourcen', 'steuerbareRessourcen', 'netzlokationen'];

/**
 * The positive answer: of the NB's own view, the values that the process names, and no neighbour. It has a customer's
 * name only for an asker that gave it. Undefined if the NB has since lost the right to the MaLo.
 */
export async function disclose(reading: Reading, found: Identified, at: Instant): Promise<IdentData | undefined> {
  const malo = await reading.viewOnce(found.lokationId, found.knownAt);
  const values = malo && sliceAt(malo, at)?.values;
  if (!malo || !values) return undefined;
  const ahead = { from: at, until: FOREVER };
  const ids = EDGES.flatMap((edge) => entriesOf(malo, edge, ahead).flatMap(({ value }) => value as string[]));
  const views = await Promise.all([...new Set(ids)].map((id) => reading.viewOnce(id, found.knownAt)));
  const related = views.filter((view) => view !== undefined);
  const einordnung = (values.messtechnischeEinordnung as Einordnung | undefined) ?? einordnungBy(related, at);
  const eigenschaften = [...slicesOf(malo, ahead)]
    .filter((slice) => slice.values.status !== 'STILLGELEGT')
    .map((slice) => ({ from: slice.at, until: slice.until, eigenschaft: eigenschaftOf(slice) }));
  const { nachname, vorname, titel, firma } = (values[found.named ?? ''] ?? {}) as Name;
  const { strasse, hausnummer, postleitzahl, ort, land } = (values.anschrift ?? {}) as Anschrift;
  return {
    energierichtung: (values.energierichtung as Energierichtung | undefined) ?? found.energierichtung,
    messtechnischeEinordnung: einordnung,
    prognosegrundlageWaehlbar: einordnung === 'IMS' && values.prognosegrundlage === 'PROFILE',
    eigenschaften: coalesce(eigenschaften, (a, b) => a.eigenschaft === b.eigenschaft).map((span) => ({
      eigenschaft: span.eigenschaft,
      ...periodOf(span),
    })),
    name: (nachname ?? firma) ? { nachname, vorname, titel, firma } : undefined,
    anschrift: values.anschrift ? { strasse, hausnummer, postleitzahl, ort, land } : undefined,
    objects: [malo, ...related].map((view) => describe(view, ahead)),
  };
}

function describe(view: View, ahead: Period): IdentObject {
  const first = (path: string): unknown => entriesOf(view, path, ahead)[0]?.value;
  const inPercent = (first('tranchenbasis') ?? 'PROZENTUAL') === 'PROZENTUAL';
  return {
    lokationId: view.lokationId,
    objekttyp: view.objekttyp,
    geraetenummern: ((first('zaehler') ?? []) as { geraetenummer?: string }[]).flatMap(
      (one) => one.geraetenummer ?? [],
    ),
    tranchengroesse: inPercent ? (first('tranchengroesse') as string | undefined) : undefined,
    zuordnungen: ROLLEN[view.objekttyp].flatMap((rolle) =>
      entriesOf(view, ZUORDNUNG_PATHS[rolle], ahead)
        // Of the suppliers, GPKE Teil 2, 1.1.2 names only that of the day which was asked for.
        .filter(({ from }) => rolle !== 'LF' || from === ahead.from)
        .map((entry) => ({ rolle, marktpartnerId: entry.value as MpId, ...periodOf(entry) })),
    ),
  };
}

function eigenschaftOf({ values }: Slice): IdentData['eigenschaften'][number]['eigenschaft'] {
  if (values.status === 'RUHEND') return 'RUHEND';
  return values.ruhendeMarktlokationen ? 'KUNDENANLAGE' : 'STANDARD';
}

/** The service demands an Einordnung also where the NB has stated none. */
function einordnungBy(related: readonly View[], at: Instant): Einordnung {
  const melos = related.filter(({ objekttyp }) => objekttyp === 'MESSLOKATION');
  if (melos.length === 0) return 'KEINE_MESSUNG';
  const hasGateway = (melo: View): boolean => ((sliceAt(melo, at)?.values.gateways ?? []) as unknown[]).length > 0;
  return melos.every(hasGateway) ? 'IMS' : 'KME_MME';
}

function entriesOf(view: View, path: string, period: Period): Entry[] {
  return coalesce(during(view.track(path), period), sameValue);
}

function periodOf({ from, until }: Period): { from: Instant; until?: Instant } {
  return { from, until: until === FOREVER ? undefined : until };
}
