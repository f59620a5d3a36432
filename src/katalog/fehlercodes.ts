type Meaning = readonly [de: string, en: string];

/** What each code of an APERAK's ERC means, in our words (APERAK AHB 1.1, draft, §4.3). */
const APERAK: Readonly<Record<string, Meaning>> = {
  Z10: ['Der Empfänger kennt die ID der Lokation nicht.', 'The recipient does not know the ID of the object.'],
  Z14: [
    'Der Empfänger findet keine Lokation zu diesen Angaben.',
    'The recipient finds no object that fits the details given.',
  ],
  Z15: [
    'Der Empfänger findet mehrere Lokationen zu diesen Angaben.',
    'The recipient finds several objects that fit the details given.',
  ],
  Z16: [
    'Die Lokation ist an einen anderen Netzbetreiber übergegangen.',
    'The object has gone over to another Netzbetreiber.',
  ],
  Z17: [
    'Der Absender ist der Lokation zu dieser Zeit nicht zugeordnet.',
    'The sender is not assigned to the object at that time.',
  ],
  Z18: [
    'Der Empfänger ist der Lokation zu dieser Zeit nicht zugeordnet.',
    'The recipient is not assigned to the object at that time.',
  ],
  Z19: [
    'Der Empfänger kennt diese Gerätenummer zu dieser Zeit nicht an der MeLo.',
    'The recipient knows no such Gerätenummer at the MeLo at that time.',
  ],
  Z20: [
    'Der Empfänger kennt diese OBIS-Kennzahl zu dieser Zeit nicht an der Lokation.',
    'The recipient knows no such OBIS-Kennzahl at the object at that time.',
  ],
  Z21: [
    'Ein Teil des Vorgangs verweist auf einen anderen, der fehlt.',
    'One part of the Vorgang refers to another that is not there.',
  ],
  Z24: [
    'Der Empfänger kennt kein Objekt mit diesen Schlüsseln.',
    'The recipient knows no object with this combination of keys.',
  ],
  Z25: [
    'Der Absender ist dem Objekt mit diesen Schlüsseln zu dieser Zeit nicht zugeordnet.',
    'The sender is not assigned at that time to the object with this combination of keys.',
  ],
  Z26: [
    'Der Empfänger ist dem Objekt mit diesen Schlüsseln zu dieser Zeit nicht zugeordnet.',
    'The recipient is not assigned at that time to the object with this combination of keys.',
  ],
  Z27: [
    'Ein Zählerstand hat mehr Vorkommastellen als sein Zählwerk.',
    'A reading has more digits before the decimal mark than its register.',
  ],
  Z29: ['Etwas fehlt, das der Anwendungsfall verlangt.', 'Something that the use case requires is missing.'],
  Z30: ['Eine Zeitreihe hat Lücken.', 'A time series has gaps.'],
  Z31: ['Der Empfänger verarbeitet diesen Anwendungsfall nicht.', 'The recipient does not process this use case.'],
  Z33: [
    'Der Empfänger hat den Vorgang nicht, auf den sich dieser bezieht.',
    'The recipient does not have the Vorgang that this one refers to.',
  ],
  Z34: ['Ein Zeitraum endet nicht nach seinem Beginn.', 'A period does not end after its start.'],
  Z35: ['Ein Wert hat nicht das verlangte Format.', 'A value is not in the required format.'],
  Z37: [
    'Die Rolle des Absenders darf diesen Anwendungsfall nicht an den Empfänger senden.',
    "The sender's role may not send this use case to the recipient.",
  ],
  Z38: ['Es sind mehr Codes, als ihr Paket erlaubt.', 'There are more codes than their package allows.'],
  Z39: ['Ein Code ist in diesem Anwendungsfall nicht erlaubt.', 'A code is not allowed in this use case.'],
  Z40: ['Ein Segment oder eine Gruppe kommt zu oft vor.', 'A segment or a group is there more often than allowed.'],
  Z41: ['Ein Datum oder ein Zeitraum kann nicht stimmen.', 'A date or a period cannot be right.'],
  Z42: [
    'Der Empfänger kennt diese Konfigurations-ID zu dieser Zeit nicht.',
    'The recipient knows no such Konfigurations-ID at that time.',
  ],
  Z43: [
    'Der Anwendungsfall gilt nicht für eine Lokation dieser Art.',
    'The use case does not apply to an object of this kind.',
  ],
  Z44: [
    'Die Lokation ist nicht von der Art, die der Vorgang nennt.',
    'The object is not of the kind that the Vorgang states.',
  ],
};

/** What each code in DE0085 of a CONTRL means, as far as its AHB uses the codes of ISO 9735. */
const CONTRL: Readonly<Record<string, Meaning>> = {
  2: [
    'Der Empfänger unterstützt diese Syntaxversion oder diesen Zeichensatz nicht.',
    'The recipient does not support this syntax version or character set.',
  ],
  7: ['Die Datei ist an einen anderen Marktpartner adressiert.', 'The interchange is addressed to another party.'],
  12: ['Ein Wert ist ungültig.', 'A value is invalid.'],
  13: ['Ein nötiges Segment oder Element fehlt.', 'A required segment or element is missing.'],
  15: ['Ein Segment steht, wo es nicht erlaubt ist.', 'A segment stands where it is not allowed.'],
  16: ['Ein Segment oder Element hat zu viele Teile.', 'A segment or an element has too many parts.'],
  19: ['Eine Zahl hat das falsche Dezimalzeichen.', 'A number has the wrong decimal mark.'],
  20: [
    'Das UNA nennt ein Zeichen, das kein Trennzeichen sein kann.',
    'The UNA names a character that cannot be a separator.',
  ],
  21: ['Ein Zeichen gehört nicht zum Zeichensatz.', 'A character is not in the character set.'],
  22: ['Ein Trenn- oder Freigabezeichen steht an falscher Stelle.', 'A separator or a release character is misplaced.'],
  23: ['Der Empfänger kennt den Absender nicht.', 'The recipient does not know the sender.'],
  25: ['Der Empfänger nimmt keine Testdateien an.', 'The recipient takes no test interchanges.'],
  26: ['Der Empfänger hat diese Referenz schon einmal erhalten.', 'The recipient has had this reference before.'],
  28: [
    'Die Referenzen am Anfang und am Ende sind verschieden.',
    'The references in the opening and the closing segment differ.',
  ],
  29: ['Die Anzahl im UNT oder UNZ stimmt nicht.', 'The count in the UNT or the UNZ is wrong.'],
  32: ['Die Datei enthält keine Nachricht.', 'The interchange holds no message.'],
  35: ['Ein Segment wird zu oft wiederholt.', 'A segment is repeated too often.'],
  36: ['Eine Segmentgruppe wird zu oft wiederholt.', 'A segment group is repeated too often.'],
  37: [
    'Ein Wert hat Buchstaben statt Ziffern, oder umgekehrt.',
    'A value has letters where digits belong, or the reverse.',
  ],
  38: ['Eine Zahl hat keine Ziffer vor dem Dezimalzeichen.', 'A number has no digit before its decimal mark.'],
  39: ['Ein Wert ist zu lang.', 'A value is too long.'],
  40: ['Ein Wert ist zu kurz.', 'A value is too short.'],
};

/** The element of a CONTRL's segments that holds the error code (DE0085), by tag. */
export const ERROR_ELEMENT: Readonly<Record<string, number>> = { UCI: 4, UCM: 3, UCS: 1, UCD: 0 };

export function meaningOf(type: 'APERAK' | 'CONTRL', code: string): { de: string; en: string } {
  const meanings = type === 'APERAK' ? APERAK : CONTRL;
  const [de, en] = Object.hasOwn(meanings, code)
    ? meanings[code]!
    : [
        `Diesen Code der ${type} kennt der Hub nicht. Fragen Sie ihren Absender.`,
        `The hub knows no such code of the ${type}. Ask its sender.`,
      ];
  return { de, en };
}
