import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  type GraphQLNamedType,
  type GraphQLType,
} from 'graphql';
import { findStandardstruktur } from '../../katalog/buendelstrukturen.js';
import { formatBound, formatDecimal } from '../text/format.js';
import { language, locale, t } from '../text/language.js';
import { fieldLabelOf, labelOf } from '../text/names.js';

export type Fields = Readonly<Record<string, unknown>>;

/**
 * The value at a dotted path, or null. A path into a list (`zaehler.fernschaltung`) gives the items' values.
 */
export function valueAt(values: Fields, path: string): unknown {
  const [head = '', part] = path.split('.');
  let value = values[head];
  if (part !== undefined && value) {
    value = Array.isArray(value) ? value.flatMap((item: Fields) => item[part] ?? []) : (value as Fields)[part];
  }
  return isEmpty(value) ? null : value;
}

export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (Array.isArray(value) && value.length === 0);
}

export function isLokation(type: GraphQLNamedType): boolean {
  return 'getFields' in type && 'lokationId' in type.getFields() && 'validFrom' in type.getFields();
}

/** The selection that reads all of a value, of an object that it names only the ID, and of a partner its name too. */
export function selectionOf(type: GraphQLType): string {
  const named = getNamedType(type);
  if (isLeafType(named)) return '';
  if (isLokation(named) || !isObjectType(named)) return '{ lokationId }';
  if (named.name === 'Marktpartner') return '{ id name }';
  const fields = Object.values(named.getFields()).map((field) => `${field.name} ${selectionOf(field.type)}`);
  return `{ ${fields.join(' ')} }`;
}

/** The fields of a record that have a value. */
export function partsOf(
  value: unknown,
  type: GraphQLType,
): { name: string; label: string; type: GraphQLType; value: unknown }[] {
  const named = getNamedType(type);
  if (!isObjectType(named) && !isInputObjectType(named)) return [];
  return Object.values<{ name: string; type: GraphQLType }>(named.getFields())
    .map(({ name, type }) => ({ name, label: fieldLabelOf(named.name, name), type, value: (value as Fields)[name] }))
    .filter((part) => !isEmpty(part.value));
}

const words = (...parts: unknown[]): string => parts.filter(Boolean).join(' ');
const phrases = (...parts: unknown[]): string => parts.filter(Boolean).join(', ');

function address({ strasse, hausnummer, postleitzahl, ort, land, ...rest }: Fields): string {
  return phrases(words(strasse, hausnummer), words(postleitzahl, ort), ...Object.values(rest), land !== 'DE' && land);
}

/** The name of a bundle's structure. A code that the catalogue lacks is shown as it is. */
export function describeStandard(code: string | null | undefined): string {
  if (!code) return t('Keine Standardstruktur', 'No standard structure');
  return findStandardstruktur(code)?.label[language.get()] ?? code;
}

/** Records that have a customary way of being written. */
const ONE_LINERS: Readonly<Record<string, (value: Fields) => string>> = {
  Marktpartner: ({ id, name }) => (name ? `${String(name)} (${String(id)})` : String(id)),
  Menge: ({ wert, einheit }) => words(formatDecimal(String(wert)), einheit && labelOf(String(einheit))),
  Anschrift: address,
  Postanschrift: address,
  Name: ({ titel, vorname, nachname, firma, ...rest }) =>
    phrases(words(titel, vorname, nachname), firma, ...Object.values(rest)),
  Termin: ({ monat, tag, woche, bisMonat, bisWoche }) => {
    const month = (number: unknown): string =>
      new Date(Date.UTC(2000, Number(number) - 1)).toLocaleString(locale(), { month: 'long', timeZone: 'UTC' });
    const week = (number: unknown): string => t(`${number}. Woche`, `week ${number} of`);
    if (tag) return words(t(`${tag}.`, `${tag}`), month(monat));
    return words(week(woche), month(monat), '–', week(bisWoche), month(bisMonat));
  },
  Lokationsbuendel: ({ strukturen }) =>
    (strukturen as { code?: string; positionen: unknown[] }[])
      .map(({ code, positionen }) => `${describeStandard(code)} (${positionen.length} Lokationen)`)
      .join('; '),
};

/** An input is written as its output is, but for a bundle, whose input has another shape. */
function oneLinerOf({ name }: GraphQLNamedType): ((value: Fields) => string) | undefined {
  return name === 'LokationsbuendelInput' ? undefined : ONE_LINERS[name.replace(/Input$/, '')];
}

/** The API gives an instant as text, and a stored push has epoch milliseconds. A rejected one may have anything. */
function instantOf(value: unknown): string {
  const instant = new Date(value as string | number).getTime();
  return Number.isNaN(instant) ? String(value) : formatBound(instant);
}

export function isOneLiner(type: GraphQLType): boolean {
  const named = getNamedType(type);
  return isLeafType(named) || isLokation(named) || oneLinerOf(named) !== undefined;
}

/** A value in one line. */
export function summaryOf(value: unknown, type: GraphQLType): string {
  if (isEmpty(value)) return '–';
  const named = getNamedType(type);
  if (Array.isArray(value)) return value.map((item) => summaryOf(item, named)).join('; ');
  if (isEnumType(named)) return labelOf(String(value));
  if (typeof value === 'boolean') return value ? t('Ja', 'Yes') : t('Nein', 'No');
  if (named.name === 'Instant') return instantOf(value);
  if (named.name === 'Decimal') return formatDecimal(String(value));
  // As input, a party or an object is its bare ID.
  if (typeof value !== 'object') return String(value);
  if (isLokation(named)) return String((value as Fields).lokationId);
  const { code } = value as Fields;
  if (named.name === 'LokationsbuendelstrukturInput' && typeof code === 'string')
    return `${describeStandard(code)}: ${summaryOf({ ...value, code: null }, named)}`;
  return (
    oneLinerOf(named)?.(value as Fields) ??
    partsOf(value, named)
      .map(
        (part) =>
          (['boolean', 'number'].includes(typeof part.value) ? `${part.label}: ` : '') +
          summaryOf(part.value, part.type),
      )
      .join(' · ')
  );
}

export function itemTypeOf(type: GraphQLType): GraphQLType | undefined {
  const nullable = getNullableType(type);
  return isListType(nullable) ? nullable.ofType : undefined;
}
