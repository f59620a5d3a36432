/** The problems of sending, asking, deciding, reconciling and taking back. */
export const OF_PROCESSES = {
  ALREADY_ANSWERED:
    'Die Anfrage ist schon beantwortet. Sehen Sie sich die Antwort an; stornieren lässt sie sich nicht mehr.',
  ALREADY_ASSIGNED: 'Sie beliefern diese Lokation an diesem Tag bereits. Prüfen Sie die ID und den Lieferbeginn.',
  ALREADY_COMMUNICATED:
    'Der Empfänger gilt als informiert und erhält keine Nachricht. Stimmt das nicht, senden Sie die Änderung ohne diesen Vermerk.',
  ALREADY_ENDED: 'Die Belieferung endet ohnehin an diesem Tag. Eine Abmeldung ist nicht nötig.',
  ALREADY_RETRACTED: 'Das wurde bereits zurückgenommen. Sie müssen nichts mehr tun.',
  ALREADY_SETTLED: 'Die Anfrage ist schon erledigt. Weitere Änderungen nehmen Sie an der Lokation vor.',
  ANSWER_LAPSES:
    'Die Antwort des Hubs auf die zurückgenommene Anfrage entfällt ebenfalls. Wurde sie schon versandt, informieren Sie den Empfänger.',
  CONFLICT:
    'Die Lage hat sich inzwischen geändert, und nichts wurde gesendet. Sehen Sie sich den Vorgang noch einmal an.',
  DATA_MISSING: 'Für diese Nachricht fehlen Stammdaten. Ergänzen Sie sie an den genannten Lokationen.',
  FILES_NOT_ERASED:
    'Die Daten sind im Hub gelöscht, stehen aber noch in Dateien für das Gateway. Lassen Sie diese Dateien auf dem Server löschen.',
  INVALID_DETAIL:
    'Eine Angabe zur Antwort passt nicht zur Anfrage. Wählen Sie ein Produktpaket der Anfrage und für eine neue Tranche eine freie ID.',
  INVALID_STAMMDATUM:
    'Ein Stammdatum ist für die Antwort nicht zulässig. Berichtigen Sie es an der Lokation, oder bitten Sie den Verantwortlichen darum.',
  KEPT_BACK: 'Der Hub hält eine Änderung noch kurz zurück. Er sendet sie von selbst; Sie müssen nichts tun.',
  LIST_INCOMPLETE: 'Die Liste ist noch unvollständig. Lesen Sie ihre übrigen Teile ein.',
  LIST_REFUSED: 'Die ganze Liste wird abgelehnt, deshalb gibt es keinen Bericht. Senden Sie die Korrekturliste.',
  LIST_TOO_LONG: 'Die Liste braucht zu viele Nachrichten. Lassen Sie mehr Einträge je Nachricht zu.',
  MISSING_DETAIL: 'Der Antwort fehlt noch eine Angabe. Ergänzen Sie sie.',
  MISSING_MUSS: 'Eine Muss-Angabe fehlt. Ergänzen Sie sie an der Lokation, dann kann die Nachricht gesendet werden.',
  MISSING_STAMMDATUM:
    'Für die Nachricht fehlt ein Stammdatum. Ergänzen Sie es an der Lokation, oder bitten Sie den Verantwortlichen darum.',
  MIXED_ENERGIERICHTUNG:
    'Die Energierichtung wechselt, aber ein Vorgang kann nur eine nennen. Informieren Sie den Empfänger selbst, und speichern Sie die früheren Werte als bereits mitgeteilt.',
  NO_ADDRESS: 'Für diesen Partner ist keine MaLo-Ident-Adresse hinterlegt. Bitten Sie den Betreiber darum.',
  NO_BUENDEL: 'Die Marktlokation hat kein Lokationsbündel. Legen Sie es an der Lokation an.',
  NO_DIFFERENCES: 'Die Liste stimmt mit dem Hub überein. Eine Korrekturliste ist nicht nötig.',
  NO_EBD: 'Diesen Entscheidungsbaum hat der Hub nicht. Bitten Sie den Betreiber, ihn zu hinterlegen.',
  NO_ENERGIERICHTUNG: 'Die Energierichtung fehlt, deshalb gilt die Marktlokation als verbrauchend. Tragen Sie sie ein.',
  NO_LIEFERANT:
    'Die Marktlokation hat keinen Lieferanten. Tragen Sie ihn ein, oder melden Sie sie zur Ersatz- oder Grundversorgung an.',
  NOT_A_REQUEST:
    'Dieser Vorgang wird nicht mit einem Entscheidungsbaum beantwortet. Wählen Sie eine Anfrage aus der Arbeitsliste.',
  NOT_ALLOWED: 'Das AHB lässt diesen Wert hier nicht zu. Berichtigen Sie ihn an der Lokation.',
  NOT_ANSWERED:
    'Was eintrifft, während der Hub nicht für diesen Marktpartner sendet, beantwortet er nie. Sorgen Sie auf anderem Weg für die Antworten.',
  NOT_ASSIGNED: 'Der Hub kennt keine Belieferung durch Sie an diesem Tag. Prüfen Sie die ID und das Datum.',
  NOT_CORRECTABLE:
    'Was dem Empfänger gemeldet wurde, lässt sich mit keiner Nachricht widerrufen. Informieren Sie ihn selbst, oder tragen Sie die richtigen Daten ein.',
  NOT_CORRECTED:
    'Ein Lieferant erhält keine Berichtigung, weil er als informiert galt. Kennt er den falschen Wert, senden Sie ihm die Stammdaten erneut.',
  NOT_ENTITLED:
    'Dazu besteht für diese Lokation und diesen Zeitraum keine Berechtigung. Prüfen Sie die Zuordnung oder die Vollmacht des Kunden.',
  NOT_OWED: 'Diesem Empfänger steht diese Nachricht nicht zu. Prüfen Sie Lokation und Empfänger.',
  NOT_RETRACTABLE:
    'Das lässt sich nicht zurücknehmen. Nehmen Sie die Änderung zurück, die es ausgelöst hat, oder geben Sie die richtigen Daten neu ein.',
  NOT_SENDING: 'Der Hub sendet nicht für diesen Marktpartner. Bitten Sie den Betreiber, den Versand einzuschalten.',
  NOT_SENT_FOR:
    'Der Hub sendet nicht für diesen Marktpartner. Informieren Sie den Empfänger selbst, oder bitten Sie den Betreiber, den Versand einzuschalten.',
  NOT_SUBMITTER: 'Diesen Vorgang hat der Betreiber eingelesen. Bitten Sie ihn um die Rücknahme.',
  NOTHING_TO_RETRACT: 'Das wurde abgelehnt und hat nichts geändert. Eine Rücknahme ist nicht nötig.',
  QUESTION_OPEN: 'Eine Frage des Entscheidungsbaums ist noch offen. Beantworten Sie sie zuerst.',
  REQUEST_OPEN:
    'Eine frühere Anfrage wartet noch auf ihre Antwort. Warten Sie diese ab, oder stornieren Sie die frühere Anfrage.',
  STARTS_COUNTING: 'Ein bisher zurückgestellter Vorgang gilt nach der Rücknahme. Prüfen Sie, ob das gewollt ist.',
  STEP_DECIDED:
    'Ihre Antwort widerspricht dem, was die Daten des Hubs sagen. Nehmen Sie sie zurück, oder berichtigen Sie zuerst die Daten.',
  STOPS_COUNTING:
    'Ein anderer Vorgang beruht hierauf und gilt nach der Rücknahme nicht mehr. Prüfen Sie, ob das gewollt ist.',
  STORNIERUNG_OPEN: 'Der Absender möchte diese Anfrage stornieren. Beantworten Sie zuerst die Stornierung.',
  TOO_MANY_PERIODS:
    'Es sind mehr Zeiträume, als ein Vorgang haben darf. Fassen Sie Zeiträume zusammen, oder teilen Sie die Änderung auf.',
  UNANSWERABLE:
    'Diese Antwort würde nicht wirksam, deshalb wird nichts gesendet. Prüfen Sie Zuordnung und Stammdaten der Lokation.',
  UNWRITABLE:
    'Der Hub kann diese Nachricht nicht schreiben. Prüfen Sie die Stammdaten der Lokation, oder wenden Sie sich an den Betreiber.',
  VORLAUFFRIST: 'Die Vorlauffrist ist nicht eingehalten. Wählen Sie einen späteren Tag.',
  WITHDRAWN: 'Die Anfrage ist storniert. Sie müssen nichts mehr tun.',
};
