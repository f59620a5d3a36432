/** What each code of an APERAK's ERC means, in our words (APERAK AHB 1.1, draft, §4.3). */
const APERAK: Readonly<Record<string, string>> = {
  Z10: 'The recipient does not know the ID of the object.',
  Z14: 'The recipient finds no object that fits the details given.',
  Z15: 'The recipient finds several objects that fit the details given.',
  Z16: 'The object has gone over to another Netzbetreiber.',
  Z17: 'The sender is not assigned to the object at that time.',
  Z18: 'The recipient is not assigned to the object at that time.',
  Z19: 'The recipient knows no such Gerätenummer at the MeLo at that time.',
  Z20: 'The recipient knows no such OBIS-Kennzahl at the object at that time.',
  Z21: 'One part of the Vorgang refers to another that is not there.',
  Z24: 'The recipient knows no object with this combination of keys.',
  Z25: 'The sender is not assigned at that time to the object with this combination of keys.',
  Z26: 'The recipient is not assigned at that time to the object with this combination of keys.',
  Z27: 'A reading has more digits before the decimal mark than its register.',
  Z29: 'Something that the use case requires is missing.',
  Z30: 'A time series has gaps.',
  Z31: 'The recipient does not process this use case.',
  Z33: 'The recipient does not have the Vorgang that this one refers to.',
  Z34: 'A period does not end after its start.',
  Z35: 'A value is not in the required format.',
  Z37: "The sender's role may not send this use case to the recipient.",
  Z38: 'There are more codes than their package allows.',
  Z39: 'A code is not allowed in this use case.',
  Z40: 'A segment or a group is there more often than allowed.',
  Z41: 'A date or a period cannot be right.',
  Z42: 'The recipient knows no such Konfigurations-ID at that time.',
  Z43: 'The use case does not apply to an object of this kind.',
  Z44: 'The object is not of the kind that the Vorgang states.',
};

/** What each code in DE0085 of a CONTRL means, as far as its AHB uses the codes of ISO 9735. */
const CONTRL: Readonly<Record<string, string>> = {
  2: 'The recipient does not support this syntax version or character set.',
  7: 'The interchange is addressed to another party.',
  12: 'A value is invalid.',
  13: 'A required segment or element is missing.',
  15: 'A segment stands where it is not allowed.',
  16: 'A segment or an element has too many parts.',
  19: 'A number has the wrong decimal mark.',
  20: 'The UNA names a character that cannot be a separator.',
  21: 'A character is not in the character set.',
  22: 'A separator or a release character is misplaced.',
  23: 'The recipient does not know the sender.',
  25: 'The recipient takes no test interchanges.',
  26: 'The recipient has had this reference before.',
  28: 'The references in the opening and the closing segment differ.',
  29: 'The count in the UNT or the UNZ is wrong.',
  32: 'The interchange holds no message.',
  35: 'A segment is repeated too often.',
  36: 'A segment group is repeated too often.',
  37: 'A value has letters where digits belong, or the reverse.',
  38: 'A number has no digit before its decimal mark.',
  39: 'A value is too long.',
  40: 'A value is too short.',
};

export function meaningOf(type: 'APERAK' | 'CONTRL', code: string): string {
  const meanings = type === 'APERAK' ? APERAK : CONTRL;
  return Object.hasOwn(meanings, code) ? meanings[code]! : `The hub knows no such code of the ${type}. Ask its sender.`;
}
