type Case = readonly [message: RegExp, text: string];

const ADD = 'Eine Angabe fehlt. Ergänzen Sie sie.';
const END_AFTER: Case = [
  /is not after (\S+)\./,
  'Das Ende liegt nicht nach dem Beginn. Wählen Sie einen Tag nach dem $1.',
];
const OF_IDS: readonly Case[] = [
  [
    /has the check digit (\w), but its other characters give (\w)/,
    'Die Prüfziffer der ID stimmt nicht. Sie lautet $1, müsste aber $2 sein; suchen Sie nach einem Tippfehler.',
  ],
  [/is no MP-ID/, 'Das ist keine MP-ID. Geben Sie 13 Ziffern ein.'],
];

/**
 * A closer text for the codes that stand for many faults, chosen by the hub's message. The first that fits counts, and
 * the code's own text where none does. `$1` is what the pattern has caught, with its names and dates in German.
 */
export const CASES: Readonly<Record<string, readonly Case[]>> = {
  INVALID_VALUE: [
    [
      /must be five digits/,
      'Eine deutsche Postleitzahl hat fünf Ziffern. Berichtigen Sie sie, oder geben Sie das Land an.',
    ],
    [/must be the ISO 3166-1 code/, 'Das Land ist unbekannt. Geben Sie sein Kürzel an, etwa DE.'],
    [/must be one e-mail address/, 'Das ist keine E-Mail-Adresse. Geben Sie genau eine an, etwa name@example.org.'],
    [/must be a plus and digits/, 'Das ist keine Telefonnummer. Geben Sie sie mit Vorwahl an, etwa +493023125000.'],
    [/at most (\d+) characters/, 'Der Text ist zu lang. Kürzen Sie ihn auf $1 Zeichen.'],
    [/must be a text that is not blank/, ADD],
    [/without control characters/, 'Der Text enthält ein Steuerzeichen. Entfernen Sie Zeilenumbrüche und Tabulatoren.'],
    [/must be a decimal|is no number/, 'Das ist keine Zahl. Geben Sie sie ohne Einheit an.'],
    [/must be a whole number/, 'Das ist keine ganze Zahl. Lassen Sie die Nachkommastellen weg.'],
    [/must be at least (\d+)/, 'Die Zahl ist zu klein. Geben Sie mindestens $1 an.'],
    [/must be from (\d+) to (\d+)/, 'Die Zahl liegt außerhalb des Zulässigen. Geben Sie $1 bis $2 an.'],
    [
      /(?:must be|is none of)(?: one of| the roles)? ([A-Z\d_]{2,}(?:(?:,| or) [A-Z\d_]+)*)[,.]/,
      'Dieser Wert ist hier nicht zulässig. Möglich ist: $1.',
    ],
    [/has no place in this request\. Give (.+)\./, 'Dieser Grund passt nicht zu dieser Anfrage. Möglich ist: $1.'],
    [/is neither ja nor nein/, 'Hier ist nur Ja oder Nein möglich. Berichtigen Sie den Wert.'],
    [/ is missing\./, ADD],
    [/ is empty\. Leave it out/, 'Ein Eintrag ist leer. Füllen Sie ihn aus, oder entfernen Sie ihn.'],
    [/ twice/, 'Ein Eintrag kommt doppelt vor. Entfernen Sie einen davon.'],
    [/has no place for it/, 'Diese Angabe gehört nicht in diese Anfrage. Lassen Sie sie weg.'],
    [/is the sender itself/, 'Der Empfänger ist der Absender selbst. Wählen Sie einen anderen Marktpartner.'],
    [/It must lie after (\S+)\./, END_AFTER[1]],
    [/It goes with until/, 'Ein Ende und sein Grund gehören zusammen. Geben Sie beide an oder keines.'],
    [
      /is not in this bundle|is no MaLo of this bundle|is not among the positions/,
      'Die Lokation ist kein Mitglied dieses Bündels. Nehmen Sie sie auf, oder prüfen Sie die ID.',
    ],
    [
      /The hub knows \S+ as (\w+), not as (\w+)/,
      'Der Hub kennt die Lokation als „$1“, nicht als „$2“. Prüfen Sie die ID und die Art.',
    ],
  ],
  MISSING_VALUE: [[/As of which day/, 'Es ist offen, ab wann die Daten gelten. Geben Sie den Stichtag an.']],
  INVALID_ID: OF_IDS,
  INVALID_PERIOD: [END_AFTER],
  BAD_USER_INPUT: [
    [
      /these are the values that you have/,
      'Diesen Wert haben Sie schon. Nennen Sie einen anderen, oder lassen Sie nur Ihren Datenstand prüfen.',
    ],
    [
      /has changed since it asked/,
      'Seit der Anfrage hat sich für den Berechtigten nichts geändert. Ändern Sie zuerst Ihre Daten, oder wählen Sie „Nicht ändern“.',
    ],
    [
      /over from an Anfrage|so the hub takes nothing over/,
      'Diese Werte übernimmt der Hub nicht aus einer Anfrage. Ändern Sie sie selbst und wählen Sie „Schon geändert“, oder wählen Sie „Nicht ändern“.',
    ],
    ...OF_IDS,
    END_AFTER,
    [
      /is no (?:ID of|MaLo-ID|MeLo-ID)/,
      'Das ist keine ID einer Lokation. Sie hat 11 Zeichen, bei einer Messlokation 33.',
    ],
    [/lies in the future/, 'Der Zeitpunkt liegt in der Zukunft. Wählen Sie einen, der schon vergangen ist.'],
    [/say why this is retracted/, 'Die Begründung fehlt. Geben Sie an, warum Sie das zurücknehmen.'],
    [
      /on behalf of a party|the operator must name/,
      'Es ist offen, für welchen Marktpartner Sie handeln. Wählen Sie ihn aus.',
    ],
    [/serves one MP-ID at a time/, 'Das geht nur für eine Ihrer MP-IDs zugleich. Wählen Sie eine aus.'],
    [
      /has no letter and no digit/,
      'Der Suchtext ist leer. Geben Sie eine ID, eine Nummer, einen Namen oder eine Anschrift ein.',
    ],
    [/more than the limit of/, 'Die Eingabe ist zu lang. Kürzen Sie sie.'],
    [
      /No Grundversorger is named/,
      'Für diese Marktlokation ist kein Grundversorger hinterlegt. Benennen Sie ihn zuerst.',
    ],
    [
      /The Frist allows this 55013/,
      'Die Frist erlaubt diese Anmeldung noch nicht. Senden Sie sie ab dem genannten Tag.',
    ],
    [
      /it holds some of what is to be erased/,
      'Die Referenz enthält Daten, die gelöscht werden sollen. Geben Sie ein Aktenzeichen an.',
    ],
    [
      /Only these have personal data/,
      'Diese Lokation hat keine personenbezogenen Daten. Wählen Sie eine Marktlokation, Tranche oder Messlokation.',
    ],
    [/the hub holds no Vorgang about/, 'Zu dieser ID hat der Hub nichts. Prüfen Sie die ID.'],
    [/is not five digits/, 'Eine Postleitzahl hat fünf Ziffern. Geben Sie auch eine führende Null an.'],
    [/is no EIC of 16/, 'Das ist kein EIC. Er hat 16 Großbuchstaben, Ziffern und Bindestriche.'],
    [
      /these or a bilanzierungsgebiet/,
      'Ein Gebiet hat Postleitzahlen oder ein Bilanzierungsgebiet. Leeren Sie eines von beiden.',
    ],
    [
      /An earlier entry has .+ from the same day/,
      'Ein anderes Gebiet umfasst ab diesem Tag denselben Ort. Ändern Sie den Tag oder das Gebiet.',
    ],
    [/is the NB's own MP-ID/, 'Das ist die MP-ID des Netzbetreibers. Geben Sie die des Lieferanten an.'],
    [/would match every object/, 'Die Auswahl träfe jede Lokation. Grenzen Sie sie ein.'],
  ],
  FORBIDDEN: [
    [/read-only/, 'Ihr Zugang darf nur lesen. Bitten Sie den Betreiber um einen, der ändern darf.'],
    [/Only the operator may|only the operator may/, 'Das darf nur der Betreiber. Bitten Sie ihn darum.'],
    [/needs the scope/, 'Ihrem Zugang fehlt die Berechtigung dafür. Bitten Sie den Betreiber um einen anderen.'],
    [
      /does not send for/,
      'Der Hub sendet nicht für diesen Marktpartner. Bitten Sie den Betreiber, den Versand einzuschalten.',
    ],
    [/ to settle\./, 'Über diese Anfrage entscheidet der Verantwortliche. Warten Sie auf seinen Bearbeitungsstand.'],
    [
      /Only the recipient of a request/,
      'Über eine Anfrage entscheidet nur ihr Empfänger. Warten Sie auf seine Antwort.',
    ],
  ],
  UNAVAILABLE: [
    [
      /still searching for Schiefstände/,
      'Der Hub sucht noch nach Schiefständen. Versuchen Sie es in einigen Minuten, oder filtern Sie nach einer Lokation.',
    ],
    [/A disk of the hub is full/, 'Der Speicher des Hubs ist voll. Informieren Sie den Betreiber.'],
  ],
  CONFLICT: [
    [/An Anmeldung for that time is open/, 'Für diese Zeit ist eine Anmeldung offen. Beantworten Sie sie zuerst.'],
  ],
  VORLAUFFRIST: [
    [
      /The earliest date is now (\S+)\./,
      'Die Vorlauffrist ist nicht eingehalten. Der früheste Termin ist jetzt der $1.',
    ],
    [
      /is no first of a month/,
      'Der Netzbetreiber kann einen Monatsersten mit einem Monat Vorlauf verlangen. Wählen Sie im Zweifel einen solchen Termin.',
    ],
    [/Only a Sonderkündigung/, 'Zum heutigen Tag geht nur eine Sonderkündigung. Wählen Sie einen späteren Tag.'],
  ],
  REQUEST_OPEN: [
    [/has a Stornierung that waits/, 'Eine Stornierung dazu ist schon unterwegs. Warten Sie ihre Antwort ab.'],
  ],
  KEPT_BACK: [
    [
      /a supply that has not begun, and may go no earlier than (\S+) /,
      'Die Belieferung hat noch nicht begonnen, darum darf diese Nachricht nicht vor dem $1 hinaus. Der Hub sendet dann von selbst, was dem Empfänger fehlt.',
    ],
  ],
  NOT_ALLOWED: [
    [
      /must be (?:one of )?([A-Z\d_]{2,}(?:(?:,| or) [A-Z\d_]+)*) /,
      'Das AHB lässt diesen Wert hier nicht zu. Ändern Sie ihn an der Lokation auf: $1.',
    ],
    [
      /whole number of kWh/,
      'Das AHB verlangt ganze kWh, darum kann der Hub diesen Wert nicht versenden. Runden Sie ihn.',
    ],
  ],
  PARTIAL_RECORD: [[/so it loses (.+?)\. /, 'Bisherige Angaben entfallen: $1. Geben Sie auch an, was bleiben soll.']],
};
