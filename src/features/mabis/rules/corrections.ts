import { overlaps } from '../../../domain/period.js';
import type { Clearingzeile } from '../../../katalog/mabis/listen.js';
import { profileCodeOf } from '../../../katalog/mabis/objects.js';
import { periodOf, type Abweichung } from './compare.js';

/** The supplier sends each record back as it expected it. Of one that it did not expect, it names only the object. */
export function correctionsOf({ art, antwort, liste, hub }: Abweichung): Clearingzeile[] {
  if (art === 'FALSCHER_LIEFERANT' || art === 'UEBERZAEHLIG') {
    return liste.map(({ lokationId, marktlokation, tranche, vorgangsnummer }) => ({
      lokationId,
      marktlokation,
      tranche,
      antwort,
      bezug: vorgangsnummer,
    }));
  }
  return hub.map((zeile) => {
    const listed = liste.find((each) => overlaps(periodOf(each), periodOf(zeile))) ?? liste[0];
    const sameProfile = listed && profileCodeOf(listed) === profileCodeOf(zeile);
    const profilversion = zeile.profilversion ?? (sameProfile ? listed.profilversion : undefined);
    // A profile cannot be named without its version, and an entry that is only added may do without one.
    const { standardprofil: _slp, tagesparameterProfil: _tlp, referenzprofil: _reference, ...withoutProfile } = zeile;
    const expected = profilversion || listed ? { ...zeile, profilversion } : withoutProfile;
    return {
      ...expected,
      marktlokation: zeile.marktlokation ?? listed?.marktlokation,
      antwort,
      bezug: listed?.vorgangsnummer,
    };
  });
}
