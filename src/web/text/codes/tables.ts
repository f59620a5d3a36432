/** The problems of a table, of its mapping and of a mass change. */
export const OF_TABLES = {
  AMBIGUOUS_END:
    'Es ist offen, ob das Enddatum noch zum Zeitraum gehört. Wählen Sie, ob es der letzte Tag oder der Tag danach ist.',
  AMBIGUOUS_NUMBER: 'Das Dezimalzeichen ist nicht eindeutig. Wählen Sie, ob die Datei Komma oder Punkt verwendet.',
  BROKEN_CSV:
    'Die Zeile ist beschädigt oder abgeschnitten. Suchen Sie nach einem offenen Anführungszeichen oder einem Trennzeichen im Wert.',
  BROKEN_WORKBOOK: 'Die Arbeitsmappe ist beschädigt. Öffnen Sie sie in Excel, und speichern Sie sie neu.',
  BUENDEL_ENDS_EARLY:
    'Mit dieser Zeile endet auch das Bündel. Soll nur die Belieferung enden, leeren Sie das Ende der Zeile, und beenden Sie die Belieferung an der Lokation.',
  BUENDEL_MEMBER_LEAVES: 'Lokationen würden das Bündel verlassen. Geben Sie jeder, die bleiben soll, eine Rolle.',
  BUENDEL_NO_STRUCTURE:
    'Ohne Struktur werden die Marktlokationen nicht gebündelt. Ergänzen Sie eine Spalte „Struktur“, etwa mit „Standard“ oder „Überschusseinspeisung“.',
  BUENDEL_NOT_LOADED:
    'Eine andere Zeile desselben Bündels ist fehlerhaft. Berichtigen Sie jene, dann wird auch diese geladen.',
  BUNDLE_NEEDED:
    'Die Zeile berührt ein Bündel, dessen Aufbau die Tabelle nicht nennt. Ergänzen Sie für alle seine Zeilen die Spalten „Struktur“ und „Rolle“.',
  CHANGED_SINCE:
    'Der Hub hat inzwischen einen neueren Wert, und der bleibt. Soll der frühere wieder gelten, ändern Sie ihn an der Lokation, oder nehmen Sie die spätere Änderung zurück.',
  CONFLICTING_ROWS: 'Zwei Zeilen sagen Verschiedenes über denselben Marktpartner. Gleichen Sie sie an.',
  DUPLICATE_COLUMN: 'Zwei Spalten enthalten dasselbe Stammdatum. Lassen Sie eine davon aus.',
  DUPLICATE_REFERENCE:
    'Diese Referenz gehört schon zu einer anderen Massenänderung. Wählen Sie eine neue, oder nehmen Sie jene zurück.',
  DUPLICATE_ROW:
    'Zwei Zeilen betreffen dieselbe Lokation zur selben Zeit. Fassen Sie sie zusammen, oder geben Sie jeder ihren eigenen Zeitraum.',
  ERASED_SINCE:
    'Diese personenbezogenen Daten wurden gelöscht und werden nicht wieder übernommen. Löschen Sie alte Kopien; einen neuen Wert tragen Sie an der Lokation ein.',
  INVALID_MAPPING:
    'Die Zuordnung der Spalten ist fehlerhaft. Prüfen Sie sie, oder beginnen Sie mit dem Vorschlag des Hubs neu.',
  MANGLED_BY_EXCEL:
    'Excel hat den Wert verändert, etwa gerundet oder um eine Null gekürzt. Formatieren Sie die Spalte als Text, und füllen Sie sie neu aus der Quelle.',
  MASS_CHANGE_TOO_LARGE: 'Die Massenänderung ist zu groß, und nichts wurde gespeichert. Teilen Sie die Auswahl auf.',
  NO_HANDOVER:
    'Die Zeile übergibt die Lokation an keinen anderen Netzbetreiber. Tragen Sie den Wechsel des Netzbetreibers zuerst an der Lokation ein.',
  NO_HEADER:
    'Die Kopfzeile fehlt oder wurde nicht erkannt. Schreiben Sie die Namen der Spalten über die Daten, auch den der Spalte mit den IDs.',
  NO_MATCH: 'Die Auswahl trifft an diesem Tag keine Lokation. Prüfen Sie die Suche, den Tag und den Absender.',
  NO_ROWS: 'Die Datei enthält keine Daten. Prüfen Sie, ob Sie die richtige Datei gewählt haben.',
  NOT_CLEARED: 'Ein fehlendes Feld löscht keinen Wert. Leeren Sie ihn bei Bedarf an der Lokation.',
  NOT_CSV: 'Die Datei ist keine lesbare Tabelle. Speichern Sie sie als CSV oder als Excel-Arbeitsmappe.',
  NOT_JSON: 'Die Datei mit den Änderungen ist nicht lesbar. Erzeugen Sie sie vollständig neu.',
  NOT_READ: 'Der Hub übernimmt diese Angabe nicht. Tragen Sie sie bei Bedarf an der Lokation ein.',
  NOT_SELECTED:
    'Diese Lokation bleibt unverändert, weil sie an diesem Tag nicht zur Auswahl gehört. Prüfen Sie die ID und den Tag.',
  REASON_NOT_KEPT:
    'Nur die erste Begründung wird gespeichert. Senden Sie Änderungen mit verschiedenen Gründen getrennt.',
  RETRACTED_MEANWHILE:
    'Die Massenänderung wurde zurückgenommen, während sie lief. Senden Sie sie neu, wenn sie doch gelten soll.',
  TOO_MANY_CELLS:
    'Die Zeile hat mehr Zellen als die Kopfzeile. Ergänzen Sie die Überschrift, oder setzen Sie Werte mit Trennzeichen in Anführungszeichen.',
  UNKNOWN_COLUMN: 'Diese Spalte kennt der Hub nicht. Ordnen Sie ihr ein Stammdatum zu, oder lassen Sie sie aus.',
  WHICH_SHEET: 'Es ist offen, welches Tabellenblatt gemeint ist. Wählen Sie eines, und laden Sie jedes für sich.',
  WRONG_ENCODING:
    'Umlaute sind beim Speichern verfälscht worden. Exportieren Sie die Tabelle neu, am besten als „CSV UTF-8“.',
};
