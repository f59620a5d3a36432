import {
  getNamedType,
  getNullableType,
  isListType,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { badInput, HubError } from '../../hub/errors.js';
import { DEFAULT_PAGE_SIZE } from '../../hub/read/page.js';
import type { Limits } from '../limits.js';

export interface Operation {
  schema: GraphQLSchema;
  /** The document must have passed validation. */
  document: DocumentNode;
  fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  operation: OperationDefinitionNode;
  /** The declared variables, coerced to their types. */
  variables: Record<string, unknown>;
}

/** From this declared cost on, a field is dear: only a few of its resolvers run at once, and it is never compiled. */
export const DEAR = 20;
/** From this cost on, an operation is costly: it runs in its token's slices, and only a few of its kind at once. */
export const COSTLY = 1_000;

/** graphql-js declares these fields, so their cost cannot stand on them. */
const INTROSPECTION_COSTS: ReadonlyMap<string, number> = new Map([
  ['__schema', 100_000],
  ['__type', 2_000],
]);
/** The usual length of a list that has no `first` and declares no `usualLength`. `maxObjects` bounds the longer ones. */
const USUAL_LENGTH = 2;
/** The usual number of Zeitscheiben in an object's own Zeitstrahl, which seldom fills a page. */
const USUAL_SLICES = 5;

type Arguments = Record<string, unknown>;

/** A field's `complexity`: the extra cost of its resolver, in units of one plain field. */
export function declaredCostOf(
  { extensions }: Pick<GraphQLField<never, never>, 'extensions'>,
  args: () => Arguments,
): number {
  const complexity = extensions.complexity as number | ((field: { args: Arguments }) => number) | undefined;
  return typeof complexity === 'function' ? complexity({ args: args() }) : (complexity ?? 0);
}

/** Estimates an operation's cost. It refuses one that costs too much, or asks for too large a page. */
export function checkCost({ schema, fragments, operation, variables }: Operation, limits: Limits): number {
  const root = schema.getRootType(operation.operation)!;

  /** `pageSize` is the number of `nodes` in the page that the selections are made on. */
  function costOfSet({ selections }: SelectionSetNode, parent: GraphQLNamedType, pageSize = 1): number {
    let cost = 0;
    for (const selection of selections) {
      if (selection.kind === Kind.FIELD) cost += costOfField(selection, parent, pageSize);
      else if (selection.kind === Kind.FRAGMENT_SPREAD) cost += costOfFragment(selection.name.value, pageSize);
      else {
        const condition = selection.typeCondition && schema.getType(selection.typeCondition.name.value);
        cost += costOfSet(selection.selectionSet, condition ?? parent, pageSize);
      }
    }
    return cost;
  }

  // This recursion ends soon, as DocumentScreen has bounded the document with its fragments written out.
  function costOfFragment(name: string, pageSize: number): number {
    const { selectionSet, typeCondition } = fragments.get(name)!;
    return costOfSet(selectionSet, schema.getType(typeCondition.name.value)!, pageSize);
  }

  function costOfField(node: FieldNode, parent: GraphQLNamedType, pageSize: number): number {
    const name = node.name.value;
    if (name.startsWith('__')) return 1 + (INTROSPECTION_COSTS.get(name) ?? 0);
    const field = (parent as GraphQLObjectType).getFields()[name]!;
    const own = 1 + declaredCostOf(field, () => argumentsOf(node));
    if (!node.selectionSet) return own;
    const below = (size?: number): number => costOfSet(node.selectionSet!, getNamedType(field.type), size);
    if (field.args.some((argument) => argument.name === 'first')) {
      const size = pageSizeOf(node);
      return own + below(Math.max(1, parent === root ? size : Math.min(size, USUAL_SLICES)));
    }
    return own + (field.name === 'nodes' ? pageSize : lengthOf(field)) * below();
  }

  function argumentsOf({ arguments: given = [] }: FieldNode): Arguments {
    return Object.fromEntries(given.map(({ name, value }) => [name.value, valueFromASTUntyped(value, variables)]));
  }

  function pageSizeOf(node: FieldNode): number {
    const { first } = argumentsOf(node);
    if (typeof first !== 'number') return Math.min(DEFAULT_PAGE_SIZE, limits.maxPageSize);
    if (first < 0) throw badInput(`first: ${first} is negative. Give 0 to ${limits.maxPageSize}.`);
    if (first <= limits.maxPageSize) return first;
    const message = `first: ${first} is more than the limit of ${limits.maxPageSize}. Read the rest with \`after\`.`;
    throw new HubError('PAGE_TOO_LARGE', message);
  }

  const cost = costOfSet(operation.selectionSet, root);
  if (cost > limits.maxQueryCost) {
    const message = `The operation costs about ${cost}, more than the limit of ${limits.maxQueryCost}. Ask for smaller pages or fewer fields.`;
    throw new HubError('QUERY_TOO_COSTLY', message);
  }
  return cost;
}

function lengthOf({ extensions, type }: GraphQLField<unknown, unknown>): number {
  return isListType(getNullableType(type)) ? ((extensions.usualLength as number | undefined) ?? USUAL_LENGTH) : 1;
}
