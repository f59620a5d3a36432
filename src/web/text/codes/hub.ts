/** The refusals of a request as a whole, and the faults of the hub itself. */
export const OF_HUB = {
  AHB_DIRECTORY_UNUSABLE: 'Der Hub kann seine AHB-Tabellen nicht lesen. Der Betreiber muss ihr Verzeichnis prüfen.',
  AHB_TABLE_BROKEN: 'Eine AHB-Tabelle des Hubs ist beschädigt. Der Betreiber muss sie ersetzen.',
  ANSWER_TOO_LARGE: 'Das Ergebnis ist zu groß. Grenzen Sie die Auswahl ein.',
  BACKFILL_UNFINISHED: 'Die Übernahme des Archivs ist nicht abgeschlossen. Der Betreiber muss sie zu Ende führen.',
  BAD_REQUEST: 'Der Hub hat die Anfrage nicht verstanden. Laden Sie die Seite neu, und prüfen Sie Ihre Angaben.',
  BAD_SETTING: 'Eine Einstellung des Hubs ist falsch. Der Betreiber muss sie berichtigen.',
  BAD_USER_INPUT: 'Eine Angabe ist ungültig oder fehlt. Prüfen Sie Ihre Eingabe.',
  DAMAGED_EXPORT: 'Die Sicherung ist beschädigt, und nichts wurde eingespielt. Erstellen Sie sie neu.',
  DATA_DIR_IN_USE: 'Ein anderer Hub verwendet dieselben Daten. Der Betreiber muss ihn zuerst beenden.',
  DATABASE_UNAVAILABLE: 'Der Hub erreicht seine Datenbank nicht. Wenden Sie sich an den Betreiber.',
  DEADLINE_EXCEEDED: 'Das hat zu lange gedauert. Versuchen Sie es mit einer kleineren Auswahl noch einmal.',
  DRY_RUN_TOO_LARGE: 'Die Datei ist für eine Vorschau zu groß. Teilen Sie sie auf.',
  FILE_TOO_LARGE: 'Die Datei ist zu groß. Teilen Sie sie auf.',
  FORBIDDEN:
    'Das ist Ihrem Zugang nicht erlaubt. Wenden Sie sich an den zuständigen Marktpartner oder an den Betreiber.',
  GRAPHQL_PARSE_FAILED: 'Der Hub kann die Abfrage nicht lesen. Laden Sie die Seite neu.',
  GRAPHQL_VALIDATION_FAILED:
    'Die Abfrage passt nicht zu diesem Hub. Laden Sie die Seite neu; vielleicht wurde er aktualisiert.',
  HUB_IS_SERVING: 'Das geht nicht, solange der Hub läuft. Der Betreiber muss ihn zuerst anhalten.',
  HUB_NOT_EMPTY: 'Das geht nur mit einem leeren Hub. Der Betreiber muss eine leere Datenbank verwenden.',
  INTERNAL_ERROR:
    'Der Hub ist an diesem Vorgang gescheitert. Wenden Sie sich an den Betreiber; sein Protokoll nennt die Ursache.',
  INTERNAL_SERVER_ERROR:
    'Im Hub ist ein Fehler aufgetreten. Wenden Sie sich an den Betreiber; sein Protokoll nennt die Ursache.',
  METHOD_NOT_ALLOWED: 'Der Hub nimmt diese Art von Anfrage hier nicht an. Laden Sie die Seite neu.',
  NEWER_SCHEMA: 'Die Daten stammen von einer neueren Version des Hubs. Der Betreiber muss diese Version verwenden.',
  NOT_AN_EXPORT: 'Die Datei ist keine Sicherung eines Hubs. Wählen Sie die richtige Datei.',
  NOT_FOUND: 'Das gibt es nicht, oder Sie dürfen es nicht sehen. Prüfen Sie die ID oder Nummer und das Datum.',
  OPERATION_RESOLUTION_FAILURE: 'Es ist offen, welche Abfrage gemeint ist. Wählen Sie eine aus.',
  OPERATION_TOO_LARGE: 'Das ist zu viel auf einmal. Grenzen Sie die Auswahl ein.',
  OTHER_ARCHIVE:
    'Das Archiv passt nicht zur begonnenen Übernahme. Verwenden Sie dasselbe Archiv oder eine leere Datenbank.',
  OTHER_SCHEMA: 'Die Sicherung stammt von einer neueren Version des Hubs. Spielen Sie sie mit dieser Version ein.',
  PAGE_TOO_LARGE:
    'Es wurden zu viele Einträge auf einmal verlangt. Grenzen Sie die Auswahl ein, oder wenden Sie sich an den Betreiber.',
  QUERY_TOO_COSTLY: 'Die Abfrage ist zu aufwendig. Grenzen Sie die Auswahl ein, oder wenden Sie sich an den Betreiber.',
  QUERY_TOO_DEEP: 'Die Abfrage ist tiefer verschachtelt, als der Hub erlaubt. Wenden Sie sich an den Betreiber.',
  QUERY_TOO_LARGE: 'Die Abfrage ist länger, als der Hub erlaubt. Wenden Sie sich an den Betreiber.',
  RATE_LIMITED: 'Es kamen zu viele Anfragen in kurzer Zeit. Warten Sie einen Moment, und versuchen Sie es noch einmal.',
  REPORT_TOO_LARGE:
    'Der Hub hat abgebrochen, weil der Bericht zu groß wurde. Teilen Sie die Datei auf; schon Gespeichertes erkennt er wieder.',
  REQUEST_TIMEOUT: 'Die Übertragung ist ins Stocken geraten. Versuchen Sie es noch einmal.',
  REQUEST_TOO_LARGE: 'Das ist zu viel auf einmal. Senden Sie es in Teilen.',
  TOO_MANY_ALIASES: 'Die Abfrage hat mehr Teile, als der Hub erlaubt. Wenden Sie sich an den Betreiber.',
  TOO_MANY_CONSUMERS:
    'Es sind zu viele Abnehmer des Feeds eingerichtet. Löschen Sie einen, der nicht mehr gebraucht wird.',
  TOO_MANY_GROUPS: 'Die Auswertung hat zu viele Gruppen. Grenzen Sie die Auswahl ein.',
  TOO_MANY_OBJECTS: 'Das Ergebnis umfasst zu viele Lokationen. Grenzen Sie die Auswahl ein.',
  TOO_MANY_PROBLEMS:
    'Es gibt weitere Probleme, die hier nicht stehen. Beheben Sie die genannten, und prüfen Sie erneut.',
  TOO_MANY_SUBSCRIPTIONS: 'Mit diesem Zugang sind zu viele Verbindungen offen. Schließen Sie nicht benötigte Fenster.',
  TOO_MANY_TRANSFERS: 'Es laufen zu viele Übertragungen zugleich. Versuchen Sie es noch einmal, wenn eine beendet ist.',
  UNAUTHENTICATED: 'Dieses Token ist unbekannt, abgelaufen oder widerrufen. Melden Sie sich neu an.',
  UNAVAILABLE:
    'Der Hub kann das gerade nicht bearbeiten. Versuchen Sie es gleich noch einmal, und wenden Sie sich sonst an den Betreiber.',
  UNREACHABLE: 'Der Hub antwortet nicht. Prüfen Sie Ihre Verbindung, und versuchen Sie es noch einmal.',
  UNSUPPORTED_MEDIA_TYPE: 'Der Hub nimmt diese Art von Inhalt hier nicht an. Wählen Sie die Datei selbst aus.',
  VOUCHED_FOR:
    'Andere haben schon Nachrichten im Namen dieses Marktpartners eingelesen. Prüfen Sie diese im Verlauf, und bestätigen Sie sie, oder nehmen Sie sie zurück.',
};
