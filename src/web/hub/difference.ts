import { getNamedType, GraphQLString, isObjectType, type GraphQLType } from 'graphql';

import { BUENDEL, type Kind } from './catalogue.js';
import { itemTypeOf, summaryOf } from './values.js';

interface Buendel {
  strukturen: { positionen: { id: string }[] }[];
}

/** One side of a preview's difference in a line. The API gives text as it is, and any other value as JSON. */
export function describeDifference(kind: Kind, path: string, text: string | null): string {
  if (text === null) return summaryOf(null, GraphQLString);
  if (path === BUENDEL) return membersOf(JSON.parse(text) as Buendel);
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

function membersOf({ strukturen }: Buendel): string {
  return [...new Set(strukturen.flatMap(({ positionen }) => positionen.map(({ id }) => id)))].join(', ');
}
