import {
  getNamedType,
  getNullableType,
  isListType,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { badInput, HubError } from '../../hub/errors.js';
import type { Limits } from '../limits.js';
import { DEFAULT_PAGE_SIZE } from '../types/arguments.js';
import { fragmentsOf } from './screen-document.js';

export interface Operation {
  schema: GraphQLSchema;
  /** The document must have passed validation. */
  document: DocumentNode;
  operation: OperationDefinitionNode;
  variables?: Readonly<Record<string, unknown>> | null;
}

/** The extra cost of fields that scan or fold, in units of one plain field. */
const SURCHARGES: Readonly<Record<string, number>> = {
  totalCount: 100_000,
  ebds: 100_000,
  entscheidung: 10_000,
  answerRequest: 10_000,
  answerGeschaeftsdatenanfrage: 10_000,
  abgleich: 100_000,
  summe: 100_000,
  ohneZuordnungsermaechtigung: 100_000,
  bilanzkreiszuordnungsliste: 100_000,
  __schema: 100_000,
  __type: 2_000,
};

/** The usual length of a list without `first`. `maxObjects` bounds the answers for which that is too low. */
const USUAL_LENGTHS: Readonly<Record<string, number>> = { provenance: 20, verantwortlichkeiten: 50, stammdaten: 200 };
const USUAL_LENGTH = 2;
/** The usual number of Zeitscheiben in an object's own Zeitstrahl, which seldom fills a page. */
const USUAL_SLICES = 5;

/** Refuses an operation that asks for too large a page, or whose answer is likely to have too many fields. */
export function checkCost({ schema, document, operation, variables }: Operation, limits: Limits): void {
  const root = schema.getRootType(operation.operation)!;
  const fragments = fragmentsOf(document);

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
    const own = 1 + (SURCHARGES[node.name.value] ?? 0);
    const field = node.selectionSet && (parent as GraphQLObjectType).getFields()[node.name.value];
    if (!field) return own;
    const below = (size?: number): number => costOfSet(node.selectionSet!, getNamedType(field.type), size);
    if (field.args.some(({ name }) => name === 'first')) {
      const size = pageSizeOf(node);
      return own + below(Math.max(1, parent === root ? size : Math.min(size, USUAL_SLICES)));
    }
    return own + (field.name === 'nodes' ? pageSize : lengthOf(field)) * below();
  }

  function pageSizeOf(node: FieldNode): number {
    let value = node.arguments?.find(({ name }) => name.value === 'first')?.value;
    if (value?.kind === Kind.VARIABLE && variables?.[value.name.value] === undefined) {
      const { value: name } = value.name;
      value = operation.variableDefinitions?.find(({ variable }) => variable.name.value === name)?.defaultValue;
    }
    const first = value && valueFromASTUntyped(value, variables);
    // A `first` that is no number is null, or is refused when the variables are read.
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
}

function lengthOf({ name, type }: GraphQLField<unknown, unknown>): number {
  return isListType(getNullableType(type)) ? (USUAL_LENGTHS[name] ?? USUAL_LENGTH) : 1;
}
