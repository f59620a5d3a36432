import {
  getNamedType,
  isAbstractType,
  isObjectType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLOutputType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { DEAR, declaredCostOf } from '../guards/check-cost.js';
import { fragmentsOf } from '../guards/screen-document.js';

/** The fixed size of compiled code, in characters: for any document, and for each step of a field's path. */
const SIZE_OF_DOCUMENT = 1_000;
const SIZE_OF_STEP = 30;

/**
 * A plain look-up finds objects by ID, and its shape and cost are the same whatever its variables, so Apollo's checks hold for
 * every later request. An interface is left out because each of its types would get code of its own, at every level.
 * A dear field is left out because compiled code is not paced.
 * Compiled code keeps aliases and variables in plain objects, where `__proto__` is no key.
 */
export function isPlainLookUp(schema: GraphQLSchema, document: DocumentNode): boolean {
  const types = new TypeInfo(schema);
  let plain = true;
  visit(
    document,
    visitWithTypeInfo(types, {
      OperationDefinition: ({ operation }) => void (plain &&= operation === 'query'),
      Directive: () => void (plain = false),
      Variable: ({ name }) => void (plain &&= !name.value.startsWith('__')),
      Field({ name, alias }) {
        const field = types.getFieldDef()!;
        const { type, args } = field;
        plain &&= declaredCostOf(field, () => ({})) < DEAR;
        plain &&= !alias?.value.startsWith('__') && !args.some((arg) => arg.name === 'first');
        plain &&= !isAbstractType(getNamedType(type));
        plain &&= types.getParentType() !== schema.getQueryType() || name.value === '__typename' || isLokation(type);
      },
    }),
  );
  return plain;
}

/**
 * A size in proportion to the time and memory that compiling a valid document takes. The code of each field spells out its
 * arguments and its whole path, and a fragment is written out wherever it is spread.
 */
export function compiledSizeOf(document: DocumentNode): number {
  const fragments = fragmentsOf(document);
  let size = SIZE_OF_DOCUMENT + document.loc!.end;

  function walk({ selections }: SelectionSetNode, above: number): void {
    for (const selection of selections) {
      if (selection.kind === Kind.FRAGMENT_SPREAD) walk(fragments.get(selection.name.value)!.selectionSet, above);
      else if (selection.kind === Kind.INLINE_FRAGMENT) walk(selection.selectionSet, above);
      else {
        const path = above + SIZE_OF_STEP + (selection.alias ?? selection.name).value.length;
        size += path;
        for (const { loc } of selection.arguments ?? []) size += loc!.end - loc!.start;
        if (selection.selectionSet) walk(selection.selectionSet, path);
      }
    }
  }

  for (const each of document.definitions) if (each.kind === Kind.OPERATION_DEFINITION) walk(each.selectionSet, 0);
  return size;
}

function isLokation(type: GraphQLOutputType): boolean {
  return isObjectType(type) && type.getInterfaces().some(({ name }) => name === 'Lokation');
}
