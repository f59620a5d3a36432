import { checkDigit } from '../../domain/ids.js';
import { t } from '../text/language.js';

/** The object ID that a text spells, without spaces and in capitals. Undefined for any other text. */
export function lokationIdIn(text: string): string | undefined {
  const id = text.replace(/\s/g, '').toUpperCase();
  return /^(?:\d{11}|[CDE][A-Z\d]{9}\d|[A-Z]{2}\d{11}[A-Z\d]{20})$/.test(id) ? id : undefined;
}

/** The slip in a text that is meant as an ID. Undefined for a sound ID, and for a text that resembles none. */
export function slipInId(text: string): string | undefined {
  const plain = text.replace(/\s/g, '').toUpperCase();
  const { length } = plain;
  if (lokationIdIn(text)) {
    if (length > 11 || plain[10] === checkDigit(plain)) return undefined;
    return t(
      'Die Prüfziffer dieser ID stimmt nicht. Suchen Sie nach einem Tippfehler.',
      'The check digit of this ID is wrong. Look for a typing error.',
    );
  }
  if (/^\d{9,12}$/.test(plain))
    return t(`Eine MaLo-ID hat 11 Ziffern, diese hat ${length}.`, `A MaLo-ID has 11 digits, this one has ${length}.`);
  if (/^DE\d{6}[A-Z\d]{18,30}$/.test(plain))
    return t(
      `Eine MeLo-ID hat 33 Zeichen, diese hat ${length}.`,
      `A MeLo-ID has 33 characters, this one has ${length}.`,
    );
  return undefined;
}
