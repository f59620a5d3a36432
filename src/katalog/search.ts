import type { SearchField, Stammdatum } from './stammdatum.js';
import type { RecordValue, Value } from './value-type.js';

const NAME_PARTS = ['titel', 'vorname', 'nachname', 'firma', 'zusatz1', 'zusatz2'];

/** The texts, as they are written, that a value of a Stammdatum has in one of the fields by which it is searched. */
export function searchTexts({ searchBy }: Stammdatum, field: SearchField, value: Value | undefined): string[] {
  if (value === undefined || !searchBy?.includes(field)) return [];
  const items: readonly Value[] = Array.isArray(value) ? value : [value];
  return items.flatMap((item) => {
    const text = typeof item === 'object' ? textIn(item as RecordValue, field) : item;
    return typeof text === 'string' && text !== '' ? [text] : [];
  });
}

function textIn(record: RecordValue, field: SearchField): Value | undefined {
  return field === 'kunde' ? NAME_PARTS.flatMap((part) => record[part] ?? []).join(' ') : record[field];
}

const SPELLED_OUT: Readonly<Record<string, string>> = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' };

/** Spells out the umlauts of a text in lower case. */
export function spellOutUmlauts(text: string): string {
  return text.replace(/[äöüß]/g, (letter) => SPELLED_OUT[letter]!);
}

/** The form in which terms are compared: `Mühlen-Str.` finds `Muehlenstraße`, and `1 ESY 001` finds `1ESY001`. */
export function searchKey(field: SearchField, text: string): string {
  if (field !== 'strasse') return text.replaceAll(/\s/g, '').toUpperCase();
  return spellOutUmlauts(text.normalize().toLowerCase())
    .replaceAll(/str\b/g, 'strasse')
    .replaceAll(/[^\p{L}\p{N}]/gu, '');
}
