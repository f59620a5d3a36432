import type { Abweichungsart } from '../../domain/mabis/compare.js';
import type { Party } from '../hub/types.js';

export const LISTE =
  '{ listennummer monat zaehlpunkt version absender { id } empfaenger { id } angenommen vollstaendig }';

export interface Liste {
  listennummer: string;
  monat: string;
  zaehlpunkt: string;
  version: string;
  absender: Party;
  empfaenger: Party;
  angenommen: number;
  vollstaendig: boolean;
}

const ZEILE = `{
  from until marktlokation regelzone bilanzkreis bilanzierungsgebiet zeitreihentyp bilanzierteMenge referenzprofil profilversion
  veranschlagteJahresmenge { wert einheit } tagesparameterMengen { art wert einheit }
  standardprofil { art verfahren code } tagesparameterProfil { art verfahren code }
}`;

export interface Zeile extends Readonly<Record<string, unknown>> {
  from: string;
  until: string | null;
}

export const ABWEICHUNG = `{ lokationId art felder antwort { code ebd } liste ${ZEILE} hub ${ZEILE} }`;

export interface Abweichung {
  lokationId: string;
  art: Abweichungsart;
  felder: string[];
  antwort: { code: string; ebd: string };
  liste: Zeile[];
  hub: Zeile[];
}
