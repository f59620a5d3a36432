import type { Instant } from '../../domain/period.js';
import { germanDay, MINUTE } from '../../domain/time.js';
import { atGermanHour, dueAfter, isSaturday } from '../../domain/werktage.js';
import { clearedChangeOf } from '../../formats/utilmd/claims/read-rueckmeldung.js';
import type { Vorgang } from '../../formats/utilmd/vorgang.js';
import { isAbrechnungsdaten, type AnfrageKind } from '../../katalog/clearing.js';
import { ABRECHNUNGSDATEN_FRIST, ANSWER_FRISTEN, APERAK_FRIST, IMPOSED } from '../../katalog/fristen.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import type { ClearingSettings } from './settings.js';
import type { FristKind } from './store/entities.js';

export function aperakDue(pid: string, sent: Instant): Instant {
  if (!pid.startsWith('55')) return dueAfter(sent, 1, APERAK_FRIST.hour);
  const day = germanDay(sent);
  return isSaturday(day) ? atGermanHour(day + 1, APERAK_FRIST.hour) : sent + APERAK_FRIST.utilmdMinutes * MINUTE;
}

export function rueckmeldungDue(changePid: string, sent: Instant, settings: ClearingSettings): Instant {
  return dueAfter(
    sent,
    isAbrechnungsdaten(changePid) ? ABRECHNUNGSDATEN_FRIST.werktage : settings.rueckmeldungWerktage,
  );
}

export function bearbeitungsstandDue(
  pid: string,
  kind: AnfrageKind,
  sent: Instant,
  settings: ClearingSettings,
): Instant {
  if (isAbrechnungsdaten(clearedChangeOf(pid)!.pid)) return dueAfter(sent, ABRECHNUNGSDATEN_FRIST.werktage);
  return dueAfter(sent, kind === 'ANFRAGE' ? settings.anfrageWerktage : settings.bearbeitungsstandWerktage);
}

/** When the confirmation or rejection of a request about a Zuordnung is due. Undefined where none is owed. */
export function antwortDue(request: Vorgang, sent: Instant): Instant | undefined {
  const frist = ANSWER_FRISTEN.get(request.pid);
  if (!frist || IMPOSED.has(request.header.kategorie)) return undefined;
  const ahead = frist.sameDayIfAhead && (request.optionalDate('92') ?? sent) > sent;
  const start = (frist.countsFrom ? request.optionalDate(frist.countsFrom) : undefined) ?? sent;
  return dueAfter(start, ahead ? 0 : frist.werktage, frist.hour);
}

/** Where a Frist is laid down, and what it means to let it pass. `pid` is that of the Vorgang which waits. */
export function basisOf(kind: FristKind, pid: string): { source: string; silenceIsConsent: boolean } {
  if (kind === 'APERAK') return { source: APERAK_FRIST.source, silenceIsConsent: false };
  if (kind === 'ANTWORT') {
    const { source, silenceIsConsent = false } = ANSWER_FRISTEN.get(pid)!;
    return { source, silenceIsConsent };
  }
  const billing = isAbrechnungsdaten((CHANGE_PIDS.get(pid) ?? clearedChangeOf(pid)!).pid);
  return {
    source: billing ? ABRECHNUNGSDATEN_FRIST.source : 'A setting of this hub',
    silenceIsConsent: kind === 'RUECKMELDUNG',
  };
}
