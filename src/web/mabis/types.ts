import { gql, type AbweichungFragment, type ZeileFragment } from '../hub/gql.js';

gql(`fragment Liste on MabisListe {
  listennummer monat zaehlpunkt version absender { id } empfaenger { id } angenommen vollstaendig
}`);

gql(`fragment Zeile on Clearingzeile {
  from until marktlokation regelzone bilanzkreis bilanzierungsgebiet zeitreihentyp bilanzierteMenge referenzprofil profilversion
  veranschlagteJahresmenge { wert einheit } tagesparameterMengen { art wert einheit }
  standardprofil { art verfahren code } tagesparameterProfil { art verfahren code }
}`);

gql(
  `fragment Abweichung on Abweichung { lokationId art felder antwort { code ebd } liste { ...Zeile } hub { ...Zeile } }`,
);

export type Zeile = ZeileFragment & Readonly<Record<string, unknown>>;
export type Abweichung = AbweichungFragment;
