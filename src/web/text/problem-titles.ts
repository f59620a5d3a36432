/** The hub words its problems in English. A German headline tells a clerk what kind each is. */
const TITLES: readonly (readonly [code: RegExp, title: string])[] = [
  [/^AHB_/, 'Abweichung vom AHB'],
  [/^BUENDEL_/, 'Abweichung von der Codeliste der Lokationsbündel'],
  [/^INVALID_ID$/, 'Ungültige ID'],
  [/^INVALID_DATE$/, 'Ungültiges Datum'],
  [/^INVALID_(VALUE|EIC)$/, 'Ungültiger Wert'],
  [/^INVALID_PERIOD$|^OVERLAPPING_PERIODS$|^PERIOD_GAP$|^TOO_MANY_PERIODS$|^UNKNOWN_ZEITRAUM$/, 'Unstimmiger Zeitraum'],
  [/^MISSING_MUSS$/, 'Eine Muss-Angabe fehlt'],
  [/^NOT_ALLOWED$/, 'Das AHB lässt diesen Wert hier nicht zu'],
  [/^MIXED_ENERGIERICHTUNG$/, 'Die Energierichtung wechselt'],
  [/^NOT_MIDNIGHT$/, 'Der Zeitpunkt ist nicht 0:00 Uhr deutscher Zeit'],
  [/^FUTURE_NACHRICHTENDATUM$/, 'Das Nachrichtendatum liegt in der Zukunft'],
  [/^NOT_RESPONSIBLE$/, 'Der Absender ist nicht verantwortlich'],
  [/^WRONG_(SENDER|ROLE)$/, 'Absender oder Rolle passen nicht zum Token'],
  [/^WRONG_OBJEKTTYP$/, 'Die ID gehört zu einem anderen Objekttyp'],
  [/^RECIPIENT_NOT_ASSIGNED$/, 'Der Empfänger ist nicht zugeordnet'],
  [/^NO_SUPPLIER$/, 'Kein Lieferant ist zugeordnet'],
  [/^OTHER_SUPPLY$/, 'Der Wert gilt nur für eine Belieferung'],
  [/^SUPERSEDED$/, 'Eine neuere Aussage geht vor'],
  [/^REQUEST_UNKNOWN$/, 'Die Anfrage zu dieser Antwort fehlt'],
  [/^UNMATCHED_ANSWER$/, 'Der beantwortete Vorgang ist unbekannt'],
  [/^REQUEST_WITHDRAWN$/, 'Die Anfrage wurde storniert'],
  [/^DUPLICATE_VORGANGSNUMMER$/, 'Die Vorgangsnummer ist schon vergeben'],
  [/^MISSING_(SEGMENT|UNB)$/, 'Ein Segment fehlt'],
  [/^UNMAPPED_SEGMENT$/, 'Das Segment gehört zu keinem Stammdatum'],
  [/^INVALID_PID$|^PID_NOT_IN_VERSION$/, 'Unpassender Prüfidentifikator'],
  [/OBIS|KONFIGURATIONS_ID$/, 'Unstimmige OBIS-Daten'],
  [/_ENCODING$|_CHARSET$|^INVALID_CHARACTER$|^GARBLED_TEXT$/, 'Unerwarteter Zeichensatz'],
  [/^NOT_EDIFACT$|^EMPTY_FILE$|^BROKEN_GZIP$/, 'Keine lesbare EDIFACT-Datei'],
  [/^TRUNCATED_INTERCHANGE$/, 'Die Datei ist unvollständig'],
  [/_TOO_LARGE$/, 'Zu groß'],
];

export function germanTitleOf(code: string): string | undefined {
  return TITLES.find(([pattern]) => pattern.test(code))?.[1];
}
