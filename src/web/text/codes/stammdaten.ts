/** The problems of what a Vorgang or a change says: its values, its bundle, and whether it counts. */
export const OF_STAMMDATEN = {
  BUENDEL_MISSING_OBJEKTCODE:
    'Ein Mitglied des Bündels hat keinen Objektcode. Wählen Sie seine Position in der Struktur.',
  BUENDEL_MISSING_REFERENCE:
    'Es ist offen, hinter welcher Lokation dieses Mitglied liegt. Geben Sie die vorgelagerte Lokation an.',
  BUENDEL_MISSING_ROLE: 'Ein Mitglied des Bündels hat keine Rolle. Wählen Sie seine Rolle in der Struktur.',
  BUENDEL_MISSING_STRUCTURE:
    'Der Vorgang nennt keine Struktur des Bündels. Es gilt als Bündel ohne Standardstruktur; fragen Sie im Zweifel den Netzbetreiber.',
  BUENDEL_SHARED_MEMBER: 'Eine Lokation steht an mehreren Positionen. Geben Sie ihr eine Position in einer Struktur.',
  BUENDEL_TOO_LARGE:
    'Das Bündel würde zu groß, deshalb ändert sich nichts. Prüfen Sie, ob eine falsche ID mehrere Bündel verbindet.',
  BUENDEL_UNKNOWN_OBJEKTCODE:
    'Die Struktur hat diesen Objektcode nicht. Wählen Sie eine ihrer Positionen oder eine andere Struktur.',
  BUENDEL_UNKNOWN_ROLE: 'Die Struktur hat diese Rolle nicht. Wählen Sie eine ihrer Rollen oder eine andere Struktur.',
  BUENDEL_UNKNOWN_STRUCTURE:
    'Diese Struktur steht nicht in der Codeliste. Wählen Sie eine Standardstruktur, oder geben Sie an, dass keine passt.',
  BUENDEL_UNLISTED_MEMBER:
    'Eine Lokation hat eine Position, ist aber nicht als Mitglied genannt. Der Absender muss sie ergänzen.',
  BUENDEL_WRONG_COUNT:
    'Die Zahl der Mitglieder passt nicht zur Struktur. Berichtigen Sie die Positionen, oder wählen Sie eine andere Struktur.',
  BUENDEL_WRONG_DIRECTION: 'Die Energierichtung passt nicht zur Position im Bündel. Berichtigen Sie eine von beiden.',
  BUENDEL_WRONG_OBJEKTTYP:
    'Diese Position ist für einen anderen Objekttyp vorgesehen. Wählen Sie eine passende Position.',
  BUENDEL_WRONG_REFERENCE:
    'Die vorgelagerte Lokation passt nicht zur Struktur. Wählen Sie die Lokation, hinter der dieses Mitglied liegt.',
  CHANGED_MEANWHILE:
    'Die Lokation wurde inzwischen geändert. Laden Sie die aktuellen Werte, und prüfen Sie Ihre Änderung noch einmal.',
  DUPLICATE_GERAETENUMMER:
    'Die Gerätenummer steht zugleich an einer anderen Messlokation. Prüfen Sie die Nummer, oder bauen Sie den Zähler dort aus.',
  DUPLICATE_OBIS: 'Eine OBIS-Kennzahl steht für mehrere Zählwerke. Geben Sie jedem seinen eigenen Tarif oder Kanal.',
  DUPLICATE_VORGANGSNUMMER:
    'Die Vorgangsnummer ist schon für einen anderen Inhalt vergeben. Auch eine Berichtigung braucht eine neue Nummer.',
  ERASED:
    'Aus diesem Vorgang wurden personenbezogene Daten gelöscht. Er steht hier nicht mehr so, wie er gesendet wurde.',
  ERASED_BEFORE:
    'Gelöschte personenbezogene Daten kehren womöglich zurück. Bitten Sie den Betreiber, das zu prüfen und erneut zu löschen.',
  INVALID_DATE: 'Das Datum ist ungültig. Prüfen Sie Tag, Monat und Jahr.',
  INVALID_EIC:
    'Das ist kein gültiger EIC. Er hat 16 Zeichen, und das letzte ist ein Prüfzeichen; suchen Sie nach einem Tippfehler.',
  INVALID_ID: 'Die ID ist ungültig. Prüfen Sie ihre Länge, und suchen Sie nach einem Tippfehler.',
  INVALID_OBIS: 'Die OBIS-Kennzahl ist ungültig oder steht nicht in der Codeliste. Schreiben Sie sie wie 1-1:1.8.0.',
  INVALID_OBIS_PACKAGE:
    'Die Zählwerke einer Konfigurations-ID passen nicht zusammen. Ergänzen oder berichtigen Sie ihre OBIS-Kennzahlen.',
  INVALID_PERIOD:
    'Der Zeitraum ist unstimmig. Sein Ende muss nach seinem Beginn liegen, und er darf keinen anderen überschneiden.',
  INVALID_REFERENCE: 'Der Verweis führt zu keiner passenden Lokation desselben Netzbetreibers. Prüfen Sie die ID.',
  INVALID_SPELLING:
    'Die Schreibweise ist ungültig, und der Wert wurde unverändert übernommen. Bitten Sie den Absender um eine Berichtigung.',
  INVALID_VALUE: 'Dieser Wert ist hier nicht zulässig. Berichtigen Sie ihn, oder lassen Sie ihn weg.',
  LIST_PARTS_DIFFER: 'Die Teile dieser Liste widersprechen einander. Fordern Sie die Liste neu an.',
  MISSING_KONFIGURATIONS_ID:
    'Einem Zählwerk am Gateway fehlt die Konfigurations-ID. Ergänzen Sie sie, auch wenn das Gateway noch nicht konfiguriert ist.',
  MISSING_VALUE: 'Eine Angabe fehlt. Ergänzen Sie sie.',
  NO_SUPPLIER:
    'Der Wert gehört zu einer Belieferung, aber kein Lieferant ist zugeordnet. Geben Sie ihn erneut an, sobald einer zugeordnet ist.',
  NOT_ACTIVATED:
    'Zu dieser Deaktivierung fehlt die Aktivierung. Sie gilt von selbst, sobald die Aktivierung eingelesen ist.',
  NOT_MIDNIGHT: 'Der Zeitpunkt ist nicht 0:00 Uhr deutscher Zeit. Geben Sie ganze Tage an.',
  NOT_RESPONSIBLE:
    'Der Absender ist dafür in diesem Zeitraum nicht verantwortlich. Prüfen Sie Lokation, Zeitraum und Zuordnung; fremde Daten ändert ihr Verantwortlicher auf eine Anfrage hin.',
  NOT_STORED:
    'Der abgelehnte Vorgang ist nicht gespeichert, weil heute schon zu viele abgelehnt wurden. Beheben Sie die Ursache der Ablehnungen.',
  OBIS_CHANNEL_CONFLICT:
    'Die Kanäle der OBIS-Kennzahlen widersprechen einander. Geben Sie jeder Zählzeit ihren eigenen Kanal und jedem Zählwerk eine Kennzahl.',
  OTHER_NETZBETREIBER:
    'Für diese Lokation ist dann ein anderer Netzbetreiber zuständig. Richten Sie die Nachricht an ihn.',
  OTHER_SUPPLY:
    'Der Wert gilt nur für eine Belieferung, und nicht im ganzen Zeitraum. Geben Sie ihn für jede Belieferung einzeln an.',
  OVERRIDES_LATER_CHANGE:
    'Eine spätere Änderung wird überschrieben. Soll sie bleiben, lassen Sie Ihre Änderung an diesem Tag enden.',
  PARTIAL_RECORD:
    'Bisherige Angaben entfallen, weil der ganze Eintrag ersetzt wird. Geben Sie auch an, was bleiben soll.',
  RECIPIENT_NOT_ASSIGNED:
    'Der Empfänger ist der Lokation in diesem Zeitraum nicht zugeordnet. Prüfen Sie, ob die Zuordnung noch fehlt.',
  REQUEST_UNKNOWN: 'Die Anfrage zu dieser Antwort fehlt. Lesen Sie sie ein, oder prüfen Sie die Referenz.',
  REQUEST_WITHDRAWN:
    'Die Anfrage wurde storniert. Die Antwort darauf ändert nichts mehr; bei Bedarf ist eine neue Anfrage nötig.',
  REUSED_KONFIGURATIONS_ID:
    'Eine beendete Konfigurations-ID wird wieder verwendet. Geben Sie jeder Konfiguration ihre eigene ID.',
  SENDER_NOT_ASSIGNED:
    'Der Absender ist der Lokation in diesem Zeitraum nicht zugeordnet. Prüfen Sie, ob die Zuordnung noch fehlt.',
  SHARED_OBJECT:
    'Zu dieser Lokation haben auch andere Marktpartner Daten im Hub. Bitten Sie den Betreiber, die Nachricht einzulesen.',
  SUPERSEDED: 'Eine neuere Aussage geht vor. Soll dieser Wert gelten, geben Sie ihn mit heutigem Datum erneut an.',
  TOO_MANY_HELD:
    'Zu dieser Lokation liegen zu viele wirkungslose Vorgänge des Absenders. Klären Sie zuerst seine Zuordnung.',
  UNEXPECTED_KONFIGURATIONS_ID:
    'Ein Zählwerk hat eine Konfigurations-ID, aber kein Gateway. Nennen Sie das Gateway, oder lassen Sie die ID weg.',
  UNKNOWN_FIELD: 'Diese Angabe gibt es bei diesem Objekttyp nicht. Lassen Sie sie weg.',
  UNKNOWN_GERAET:
    'Die Messlokation hat dann kein Gerät mit dieser Nummer. Ändern Sie das Gerät und den Verweis darauf zusammen.',
  UNKNOWN_LOKATION: 'Diese Lokation ist nicht bekannt. Prüfen Sie die ID, oder legen Sie die Lokation zuerst an.',
  UNMATCHED_ANSWER: 'Der beantwortete Vorgang ist unbekannt. Lesen Sie ihn ein, oder fragen Sie beim Absender nach.',
  VORGANG_TOO_LARGE: 'Der Vorgang ist zu groß. Teilen Sie ihn nach Lokationen oder Zeiträumen auf.',
  VOUCHED_OBJECT:
    'Ein anderer Marktpartner hat diese Lokation für sich eingelesen und kann sie sehen. Ist das falsch, bitten Sie den Betreiber um die Rücknahme.',
  WRONG_OBJEKTTYP: 'Die ID gehört zu einem anderen Objekttyp. Prüfen Sie die ID und den Typ.',
  WRONG_ROLE: 'Ihr Zugang hat nicht die Marktrolle, die das senden darf. Melden Sie sich in der passenden Rolle an.',
  WRONG_SENDER:
    'Ihr Zugang darf nicht für diesen Absender handeln. Das kann nur der Absender selbst oder der Betreiber.',
};
