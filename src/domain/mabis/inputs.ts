import type { Clearingzeile } from '../../katalog/mabis/listen.js';
import { basisOf } from '../../katalog/mabis/zeitreihentypen.js';
import { groupBy } from '../groups.js';
import type { Instant, Period } from '../period.js';

/** What a clearing list needs and is no Stammdatum. The hub takes it as given, and never makes it up. */
export interface Eingaben {
  /** What was balanced in the month. `from` tells the rows apart where a Lokation has several. */
  mengen?: readonly { lokationId: string; from?: Instant; kwh: string }[];
  profilversionen?: readonly { code: string; version: string }[];
}

/** Gives the rows of one Lokation their amounts and the versions of their profiles. */
export type Complete = (zeilen: readonly Clearingzeile[]) => Clearingzeile[];

export function completeWith({ mengen = [], profilversionen = [] }: Eingaben, month: Period): Complete {
  const amounts = groupBy(mengen, ({ lokationId }) => lokationId);
  const versions = new Map(profilversionen.map(({ code, version }) => [code, version]));
  const startOf = (from: Instant): Instant => Math.max(from, month.from);
  return (zeilen) =>
    zeilen.map((zeile) => {
      if (basisOf(zeile.zeitreihentyp) !== 'WERTE') {
        return { ...zeile, profilversion: versions.get(profileCodeOf(zeile) ?? '') };
      }
      const given = amounts
        .get(zeile.lokationId)
        ?.find(({ from }) => (from === undefined ? zeilen.length === 1 : startOf(from) === startOf(zeile.from!)));
      return { ...zeile, bilanzierteMenge: given?.kwh };
    });
}

export function profileCodeOf(
  zeile: Pick<Clearingzeile, 'standardprofil' | 'tagesparameterProfil' | 'referenzprofil'>,
): string | undefined {
  return zeile.standardprofil?.code ?? zeile.tagesparameterProfil?.code ?? zeile.referenzprofil;
}
