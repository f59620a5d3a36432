import { isGermanMidnight } from '../../../domain/time.js';
import { checkFormats, holdsFormat } from '../../../domain/value-rules/formats.js';
import { ZAEHLPUNKT_PATTERN, ZAEHLPUNKT_SHAPE } from '../../../katalog/mabis/common.js';
import {
  LIST_KINDS,
  type Clearingzeile,
  type Listenart,
  type Zeitreihenzeile,
  type Zuordnungszeile,
} from '../../../katalog/mabis/listen.js';
import { profileCodeOf } from '../../../katalog/mabis/objects.js';
import { basisOf } from '../../../katalog/mabis/zeitreihentypen.js';
import type { RecordType, RecordValue } from '../../../katalog/value-type.js';

type Found = (string | false | undefined)[];

/** What the AHB demands of an entry and it does not have, or must not have, by field. `rolle` is that of the list's sender. */
export function lacking(art: Listenart, entry: RecordValue, rolle: string): string[] {
  const found =
    art === 'LIEFERANTENCLEARINGLISTE'
      ? ofClearingzeile(entry as Clearingzeile)
      : art === 'KORREKTURLISTE'
        ? ofKorrektur(entry as Clearingzeile)
        : art === 'BILANZKREISZUORDNUNGSLISTE'
          ? ofZuordnungszeile(entry as Zuordnungszeile, rolle)
          : ofZeitreihenzeile(entry as Zeitreihenzeile, art === 'CLEARINGLISTE_BAS');
  return [...found.filter((what) => typeof what === 'string'), ...malformed(LIST_KINDS[art].entry.type, entry)];
}

/** The EICs and OBIS codes that a recipient would refuse. The hub takes them in with a warning. */
export function malformed({ fields }: RecordType, record: RecordValue): string[] {
  return Object.entries(fields).flatMap(([name, { type }]) =>
    holdsFormat(type)
      ? checkFormats(type, record[name], name).map(({ message }) => `a correct ${name} (${message})`)
      : [],
  );
}

function absent<T extends object>(entry: T, ...fields: (keyof T & string)[]): string[] {
  return fields.filter((field) => entry[field] === undefined);
}

function present<T extends object>(entry: T, ...fields: (keyof T & string)[]): string[] {
  return fields.filter((field) => entry[field] !== undefined).map((field) => `no ${field}`);
}

function exactlyIf<T extends object>(wanted: boolean, entry: T, ...fields: (keyof T & string)[]): string[] {
  return wanted ? absent(entry, ...fields) : present(entry, ...fields);
}

function ofClearingzeile(zeile: Clearingzeile): Found {
  const basis = basisOf(zeile.zeitreihentyp);
  const whole = zeile.tranche === undefined;
  return [
    ...absent(zeile, 'from', 'regelzone', 'bilanzkreis', 'bilanzierungsgebiet', 'zeitreihentyp'),
    zeile.zeitreihentyp && !basis && 'a zeitreihentyp that a Marktlokation can have',
    ...exactlyIf(basis === 'WERTE', zeile, 'bilanzierteMenge'),
    ...exactlyIf(basis === 'STANDARDPROFIL', zeile, 'standardprofil'),
    ...exactlyIf(basis === 'STANDARDPROFIL' && whole, zeile, 'veranschlagteJahresmenge'),
    ...exactlyIf(basis === 'TAGESPARAMETER' && whole, zeile, 'tagesparameterMengen'),
    ...exactlyIf(basis === 'TAGESPARAMETER' && !zeile.referenzprofil, zeile, 'tagesparameterProfil'),
    ...(basis === 'TAGESPARAMETER' && zeile.zeitreihentyp !== 'TLS' ? [] : present(zeile, 'referenzprofil')),
    ...ofKorrektur(zeile),
  ];
}

/** An entry of a Korrekturliste may leave most things out, but what it has must be whole. */
function ofKorrektur(zeile: Clearingzeile): Found {
  const profil = zeile.standardprofil ?? zeile.tagesparameterProfil;
  const code = profileCodeOf(zeile);
  return [
    ...absent(zeile, 'marktlokation'),
    zeile.veranschlagteJahresmenge?.wert.includes('.') && 'veranschlagteJahresmenge in whole kWh',
    ...(profil ? absent(profil, 'verfahren', 'code').map((field) => `the ${field} of its profile`) : []),
    code && zeile.profilversion === undefined && `profilversion of ${code}`,
    ...atMidnight(zeile),
  ];
}

function ofZuordnungszeile(zeile: Zuordnungszeile, rolle: string): Found {
  return [
    ...absent(zeile, 'lieferant', 'bilanzkreis', 'zeitreihentyp', 'obis'),
    rolle === 'NB' && absent(zeile, 'bilanzierungsgebiet')[0],
    !(zeile.zaehlpunkte?.length === 2 && zeile.zaehlpunkte.includes(zeile.zaehlpunkt)) &&
      'an active MaBiS-Zählpunkt for the sum of its Bilanzkreis',
    ...(zeile.zaehlpunkte ?? []).map(ofZaehlpunkt),
  ];
}

function ofZeitreihenzeile(zeile: Zeitreihenzeile, isBas: boolean): Found {
  const { summenzeitreihe: summe, ueberfuehrungszeitreihe: ueberfuehrung, mengen } = zeile;
  const typ = (summe ?? ueberfuehrung)?.zeitreihentyp;
  const produktart = ueberfuehrung && (typ === 'AUS' || typ === 'AU1') ? 'MEDIUM' : 'OBIS';
  const hasStatus = summe ? !isBas || basisOf(typ) !== undefined || typ === 'DBA' || typ === 'VZR' : typ === 'AUS';
  const isTransfer = ueberfuehrung !== undefined && typ !== 'AUS';
  return [
    !summe === !ueberfuehrung && 'either a summenzeitreihe or an ueberfuehrungszeitreihe',
    ueberfuehrung && !isBas && 'a summenzeitreihe, as only a BAS has Überführungszeitreihen',
    summe && absent(zeile, 'zaehlpunkt')[0],
    zeile.zaehlpunkt && ofZaehlpunkt(zeile.zaehlpunkt),
    typ &&
      hasStatus !== ((summe ?? ueberfuehrung)!.datenstatus !== undefined) &&
      `${hasStatus ? 'a' : 'no'} datenstatus for ${typ}`,
    ...exactlyIf(isTransfer, zeile, 'bilanzkreisAn', 'bilanzkreisVon', 'bilanzierungsgebiet'),
    summe && mengen.length > 2 && 'at most two mengen',
    mengen.some((menge) => menge.produktart !== produktart) && `the produktart ${produktart}`,
    ...new Set(mengen.flatMap(atMidnight)),
  ];
}

function ofZaehlpunkt(id: string): string | false {
  return !ZAEHLPUNKT_PATTERN.test(id) && `a Zählpunktbezeichnung of ${ZAEHLPUNKT_SHAPE}`;
}

function atMidnight({ from, until }: { from?: number; until?: number }): Found {
  return [
    [from, until].some((instant) => instant !== undefined && !isGermanMidnight(instant)) &&
      'dates at 00:00 German time',
    from !== undefined && until !== undefined && until <= from && 'an end that follows its start',
  ];
}
