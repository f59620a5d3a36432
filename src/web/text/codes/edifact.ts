/** The problems of an EDIFACT file, and of the form of its messages. */
export const OF_EDIFACT = {
  AHB_CODE: 'Das AHB lässt diesen Code hier nicht zu. Der Absender muss einen zulässigen Code verwenden.',
  AHB_DATE: 'Das Datum widerspricht einer Bedingung des AHB. Der Absender muss es berichtigen.',
  AHB_FORMAT: 'Der Wert hat nicht das Format, das das AHB verlangt. Der Absender muss ihn berichtigen.',
  AHB_MISSING: 'Eine Angabe fehlt, die das AHB verlangt. Der Absender muss sie ergänzen.',
  AHB_NO_TABLE:
    'Die Nachricht wurde nicht gegen das AHB geprüft. Bitten Sie den Betreiber, die Tabelle zu diesem Anwendungsfall zu hinterlegen.',
  AHB_PACKAGE:
    'Die Codes kommen öfter oder seltener vor, als das AHB erlaubt. Der Absender muss ihre Auswahl berichtigen.',
  AHB_REFERENCE:
    'Ein Teil des Vorgangs verweist auf einen anderen, der fehlt. Der Absender muss den Verweis berichtigen.',
  AHB_REPETITION:
    'Ein Segment oder eine Gruppe kommt öfter vor, als das AHB erlaubt. Der Absender muss die Wiederholung entfernen.',
  AHB_SURPLUS:
    'Das AHB sieht diese Angabe hier nicht vor. Der Absender kann sie weglassen; abgelehnt wird deshalb nichts.',
  AMBIGUOUS_ENCODING:
    'Der Empfänger könnte den Zeichensatz falsch erkennen. Prüfen Sie Namen und Anschriften auf Zeichen wie „Ã¼“.',
  AMBIGUOUS_LOKATION:
    'Der Vorgang nennt seine Lokation nicht eindeutig. Jede Lokation braucht ihre eigene ID und ihren eigenen Vorgang.',
  BROKEN_GZIP: 'Die Datei lässt sich nicht entpacken. Packen Sie sie neu, oder laden Sie sie ungepackt.',
  EMPTY_FILE: 'Die Datei ist leer. Wählen Sie eine Datei mit Nachrichten.',
  EMPTY_INTERCHANGE: 'Die Übertragungsdatei enthält keine Nachricht. Fragen Sie beim Absender nach, ob etwas fehlt.',
  ENVELOPE_MISMATCH:
    'Umschlag und Nachricht nennen verschiedene Marktpartner. Der Absender muss beide angleichen und neu senden.',
  FUTURE_NACHRICHTENDATUM:
    'Das Nachrichtendatum liegt in der Zukunft. Es muss der Zeitpunkt sein, zu dem die Nachricht geschrieben wurde.',
  GARBLED_TEXT:
    'Umlaute wurden unterwegs verfälscht. Laden Sie die Originaldatei, ohne sie vorher zu öffnen und zu speichern.',
  INVALID_CHARACTER: 'Das Segment enthält ein Zeichen, das nicht druckbar ist. Der Absender muss es entfernen.',
  INVALID_PID: 'Der Prüfidentifikator passt nicht zu diesem Nachrichtentyp. Der Absender muss ihn berichtigen.',
  INVALID_SEGMENT:
    'Ein Segment beginnt nicht mit seiner Kennung. Meist steht davor ein Apostroph ohne Freigabezeichen; der Absender muss das berichtigen.',
  INVALID_UNA: 'Die Trennzeichen am Anfang der Datei sind unbrauchbar. Fordern Sie die Datei neu an.',
  INVALID_VORGANGSNUMMER: 'Die Vorgangsnummer fehlt oder ist zu lang. Sie darf höchstens 35 Zeichen haben.',
  MISSING_SEGMENT: 'Ein nötiges Segment fehlt. Der Absender muss es ergänzen und den Vorgang neu senden.',
  MISSING_UNB:
    'Ein Text steht außerhalb der Übertragungsdatei und wurde nicht gelesen. Entfernen Sie ihn, oder fordern Sie die Datei neu an.',
  MISSING_UNH: 'Ein Segment steht außerhalb jeder Nachricht. Der Absender muss die Datei berichtigen.',
  MISSING_UNT: 'Eine Nachricht ist nicht abgeschlossen. Der Absender muss die Datei vollständig neu senden.',
  NEEDLESS_RELEASE:
    'Ein Fragezeichen steht vor einem gewöhnlichen Zeichen. Gehört es zum Text, muss der Absender es verdoppeln.',
  NO_LOKATION:
    'Der Vorgang nennt keine Lokation und ändert deshalb nichts. Soll er gelten, muss der Absender ihn mit der Lokation neu senden.',
  NO_VORGANG: 'Die Nachricht enthält keinen Vorgang. Fragen Sie beim Absender nach.',
  NOT_EDIFACT:
    'Das ist keine lesbare EDIFACT-Datei. Wählen Sie die Originaldatei des Marktpartners, entpackt und unverändert.',
  NOT_YET_VALID:
    'Dieses Kommunikationsdatenblatt gilt erst später. Bis dahin bleibt das bisherige; Sie müssen nichts tun.',
  OPEN_END: 'Der 31.12.9999 beendet nichts. Für ein Ende muss der Absender den wirklichen Tag nennen.',
  OUTDATED_VERSION: 'Ein neueres Kommunikationsdatenblatt gilt bereits. Dieses ersetzt nichts; Sie müssen nichts tun.',
  OVERLAPPING_PERIODS: 'Die Zeiträume überschneiden sich. Jeder muss dort enden, wo der nächste beginnt.',
  PERIOD_GAP: 'Zwischen den Zeiträumen bleibt eine Lücke. Jeder muss dort enden, wo der nächste beginnt.',
  PID_NOT_IN_VERSION:
    'Diesen Anwendungsfall gibt es in dieser Formatversion nicht. Der Vorgang ändert nichts, bis der Absender ihn in der passenden Version sendet.',
  SEGMENT_TOO_LONG:
    'Ein Segment ist zu lang. Wahrscheinlich stimmt das Segmentendezeichen nicht; fordern Sie die Datei neu an.',
  TAB_REPLACED: 'Tabulatoren wurden als Leerzeichen gelesen. Prüfen Sie die betroffenen Texte.',
  TEST_INTERCHANGE:
    'Die Datei ist als Test gekennzeichnet. Sind die Daten echt, muss der Absender sie ohne Testkennzeichen senden.',
  TOO_MANY_ITEMS: 'Eine Liste hat zu viele Einträge. Suchen Sie nach Einträgen, die sich wiederholen.',
  TRANSLITERATED: 'Ein Zeichen gibt es in EDIFACT nicht, und es wurde umschrieben. Prüfen Sie die Schreibweise.',
  TRUNCATED_INTERCHANGE: 'Die Datei ist unvollständig. Fordern Sie sie neu an.',
  UNEXPECTED_ENCODING:
    'Die Datei hat nicht den Zeichensatz des Marktes. Prüfen Sie die Umlaute, und bitten Sie den Absender um Latin-1.',
  UNKNOWN_EBD:
    'Die Antwort nennt einen Entscheidungsbaum, der nicht zu ihr gehört. Sie gilt nicht als Ablehnung; fragen Sie beim Absender nach.',
  UNKNOWN_KUNDENANLAGE:
    'Die Kundenanlage der ruhenden Marktlokation ist nicht erkennbar. Bitten Sie den Netzbetreiber um das Lokationsbündel.',
  UNKNOWN_PID: 'Diesen Prüfidentifikator gibt es nicht. Der Absender muss ihn berichtigen.',
  UNKNOWN_QUALIFIER:
    'Ein Ansprechpartner hat eine unbekannte Zuständigkeit und wurde nicht gelesen. Fragen Sie bei Bedarf beim Absender nach.',
  UNKNOWN_ZEITRAUM:
    'Daten verweisen auf einen Zeitraum, den der Vorgang nicht hat. Der Absender muss die Zeitraum-ID berichtigen.',
  UNMAPPED_SEGMENT: 'Ein Segment gehört zu keinem Stammdatum und ändert nichts. Prüfen Sie, ob deshalb ein Wert fehlt.',
  UNSUPPORTED_CHARSET: 'Der Hub kann den Zeichensatz der Datei nicht lesen. Der Absender muss sie in Latin-1 senden.',
  UNSUPPORTED_GROUP:
    'Die Datei enthält Nachrichtengruppen, die der Markt nicht verwendet. Der Absender muss sie weglassen.',
  UNSUPPORTED_MESSAGE_TYPE:
    'Diesen Nachrichtentyp verarbeitet der Hub nicht. Geben Sie die Datei an das System, das dafür zuständig ist.',
  UNSUPPORTED_SPARTE: 'Die Nachricht gehört zur Sparte Gas. Geben Sie sie an das System für Gas.',
  UNSUPPORTED_VERSION: 'Diese Formatversion kennt der Hub nicht. Bitten Sie den Absender um die gültige Version.',
  VERSION_NOT_IN_FORCE: 'Die Formatversion gilt am Nachrichtendatum nicht. Weisen Sie den Absender darauf hin.',
  WRONG_INBOX:
    'Die Datei lag im Eingang eines unbeteiligten Marktpartners. Legen Sie sie in den Eingang ihres Empfängers.',
};
