import { MAX_NAME_LENGTH, type Kontakt } from '../../formats/utilmd/partin.js';

export const MAX_KONTAKTE = 50;
export const KONTAKT_FIELDS = ['zustaendigkeit', 'name', 'email', 'telefon', 'fax', 'anschrift'] as const;

/** What is wrong with a partner's name, or with a field of a contact. The answer does not repeat the value. */
export function faultOf(field: keyof Kontakt, text: string): string | undefined {
  if (text.length > MAX_NAME_LENGTH || /[\p{Cc}\p{Cs}]/u.test(text))
    return `Give one line of at most ${MAX_NAME_LENGTH} characters.`;
  if (field === 'email' && !/\S@\S/.test(text)) return 'This is no e-mail address, as it has no @ within it.';
  if ((field === 'telefon' || field === 'fax') && !/\d/.test(text)) return 'This is no number, as it has no digit.';
  return undefined;
}
