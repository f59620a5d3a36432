import { getNamedType, isInputObjectType, type GraphQLInputType } from 'graphql';
import { BUENDEL, type Kind } from '../hub/catalogue.js';
import { itemTypeOf } from '../hub/values.js';
import { choicesOf, inputTypeAt } from '../push/form.js';

/** The Stammdaten in which many objects can have one value. A bundle, a device and its registers are each object's own. */
export function massChoicesOf(kind: Kind): string[] {
  return choicesOf(kind).filter((path) => {
    const fields = path === BUENDEL ? undefined : fieldsOf(inputTypeAt(kind, path));
    return fields && !('geraetenummer' in fields || 'zaehler' in fields);
  });
}

/** Whether one value can close the gap at this path in all objects. The list above a field would be replaced whole. */
export function takesOneValue(kind: Kind, path: string): boolean {
  const stammdatum = stammdatumOf(kind, path);
  if (!stammdatum) return false;
  let type: GraphQLInputType | undefined = inputTypeAt(kind, stammdatum);
  for (const name of path.slice(stammdatum.length).split('.').slice(1))
    type = type && !itemTypeOf(type) ? fieldsOf(type)[name]?.type : undefined;
  const { personal } = kind.stammdaten.find((each) => each.path === stammdatum)!;
  // People share a town, but no name or house.
  return type !== undefined && (!personal || /\.(?:land|ort|postleitzahl)$/.test(path));
}

/** The Stammdatum whose columns close the gap at this path. Unset for a list of records, which a table holds as JSON. */
export function columnsFor(kind: Kind, path: string): string | undefined {
  const stammdatum = stammdatumOf(kind, path);
  const type = stammdatum && inputTypeAt(kind, stammdatum);
  return type && !(itemTypeOf(type) && isInputObjectType(getNamedType(type))) ? stammdatum : undefined;
}

/** The one of `massChoicesOf` that a path is, or lies in. */
function stammdatumOf(kind: Kind, path: string): string | undefined {
  return massChoicesOf(kind).find((each) => `${path}.`.startsWith(`${each}.`));
}

export function fieldsOf(type: GraphQLInputType): Readonly<Record<string, { type: GraphQLInputType }>> {
  const named = getNamedType(type);
  return isInputObjectType(named) ? named.getFields() : {};
}
