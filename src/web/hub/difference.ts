import { getNamedType, GraphQLString, isObjectType, type GraphQLType } from 'graphql';
import { roleOf } from '../../domain/buendel/by-role.js';
import { BUENDELROLLEN } from '../../katalog/buendelrollen.js';
import { findStandardstruktur } from '../../katalog/buendelstrukturen.js';
import { SHORT_NAMES, type Objekttyp } from '../../katalog/market.js';
import { language, t } from '../text/language.js';
import { BUENDEL, type Kind } from './catalogue.js';
import { describeStandard, itemTypeOf, summaryOf } from './values.js';

const MAX_STRUKTUREN = 5;

interface Struktur {
  code?: string;
  positionen: { id: string; objekttyp: Objekttyp; objektcode?: string }[];
}

/**
 * One side of a preview's difference in a line. The API gives text as it is, and any other value as JSON.
 * Of a bundle, it leaves out the structures that the `other` side has too.
 */
export function describeDifference(kind: Kind, path: string, text: string | null, other: string | null = null): string {
  if (text === null) return summaryOf(null, GraphQLString);
  if (path === BUENDEL) return describeBuendel(text, other);
  const type = kind.stammdaten.find((stammdatum) => stammdatum.path === path)?.type;
  // A path that is no Stammdatum is an edge, whose value lists the IDs of the linked objects.
  if (!type) return (JSON.parse(text) as string[]).join(', ');
  const head = kind.stammdaten.find((stammdatum) => path.startsWith(`${stammdatum.path}.`));
  if (head) return entriesOf(text, type);
  const named = getNamedType(type);
  if (itemTypeOf(type) && text.startsWith('{') && isObjectType(named))
    return entriesOf(text, named.getFields().daten!.type);
  const isJson = itemTypeOf(type) || named.name === 'Boolean' || (isObjectType(named) && text.startsWith('{'));
  return summaryOf(isJson ? JSON.parse(text) : text, type);
}

/** Words a JSON map, which the API gives for a Stammdatum that has one value for each list item or each order. */
function entriesOf(json: string, type: GraphQLType): string {
  const entries = Object.entries(JSON.parse(json) as object);
  return entries.map(([key, value]) => `${key}: ${summaryOf(value, type)}`).join('; ');
}

function describeBuendel(text: string, other: string | null): string {
  const linesOf = (json: string): string[] =>
    (JSON.parse(json) as { strukturen: Struktur[] }).strukturen.map(describeStruktur);
  const [all, others] = [linesOf(text), new Set(other === null ? [] : linesOf(other))];
  const own = all.filter((line) => !others.has(line));
  // Where only the wiring differs, all lines are alike.
  const named = (own.length > 0 || all.length !== others.size ? own : all).slice(0, MAX_STRUKTUREN);
  const more = all.length - named.length;
  return [...named, ...(more > 0 ? [t(`weitere Strukturen: ${more}`, `further structures: ${more}`)] : [])].join('; ');
}

function describeStruktur({ code, positionen }: Struktur): string {
  const standard = findStandardstruktur(code);
  const members = positionen.map((position) => {
    const rolle = standard && roleOf(standard, position);
    return `${position.id} (${rolle ? BUENDELROLLEN[rolle].label[language.get()] : SHORT_NAMES[position.objekttyp]})`;
  });
  return `${describeStandard(code)}: ${members.join(', ')}`;
}
