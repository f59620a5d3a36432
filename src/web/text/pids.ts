import { PARTIN_PIDS } from '../../katalog/partin.js';
import { CHANGE_PIDS } from '../../katalog/pids/change-pids.js';
import { ZUORDNUNG_PIDS } from '../../katalog/pids/zuordnung-pids.js';

/** The use cases whose name the catalogue does not have, as the hub needs none. */
const OTHERS = {
  21047: 'Bearbeitungsstand',
  55035: 'Antwort auf Geschäftsdatenanfrage, verbrauchende MaLo',
  55060: 'Antwort auf Geschäftsdatenanfrage des MSB',
  55062: 'Aktivierung MaBiS-Zählpunkt',
  55063: 'Deaktivierung MaBiS-Zählpunkt',
  55064: 'Antwort zum MaBiS-Zählpunkt',
  55065: 'Lieferantenclearingliste',
  55066: 'Korrekturliste',
  55067: 'Bilanzkreiszuordnungsliste',
  55069: 'Clearingliste DZR',
  55070: 'Clearingliste BAS',
  55071: 'Aktivierung Zuordnungsermächtigung',
  55072: 'Deaktivierung Zuordnungsermächtigung',
  55073: 'Profildefinitionen',
  55095: 'Antwort auf Geschäftsdatenanfrage, erzeugende MaLo',
};

/** The names of the use cases by their PIDs. They are market terms, and so German in both languages. */
export const PID_NAMES: ReadonlyMap<string, string> = new Map([
  ...Object.entries(OTHERS),
  ...[...ZUORDNUNG_PIDS.values()].map(({ pid, name }) => [pid, name] as const),
  ...[...CHANGE_PIDS.values()].flatMap(({ pid, answerPid, name }) => [
    [pid, `Änderung: ${name}`] as const,
    ...(answerPid ? [[answerPid, `Rückmeldung/Anfrage: ${name}`] as const] : []),
  ]),
  ...[...PARTIN_PIDS.keys()].map((pid) => [pid, 'Kommunikationsdatenblatt'] as const),
]);

/** What kind of Vorgang a Prüfidentifikator stands for. */
export function describePid(pid: string | null | undefined): string {
  return PID_NAMES.get(pid ?? '') ?? (pid ? `Vorgang ${pid}` : 'Vorgang');
}
