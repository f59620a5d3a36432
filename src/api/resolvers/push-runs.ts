import {
  getArgumentValues,
  getDirectiveValues,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  Kind,
  type FieldNode,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import { cached } from '../../domain/groups.js';
import { pushMany } from '../../hub/intake/push.js';
import type { PushInput } from '../../hub/intake/read-push.js';
import type { Receipt } from '../../hub/receipt.js';
import type { Context } from '../context.js';

/**
 * The most characters of JSON that the later inputs of a run may have together. Many fields may name one large variable,
 * and each such field must wait for its own turn.
 */
const MAX_RUN_CHARACTERS = 500_000;

/** What is known of the mutation that a context belongs to. */
interface Mutation {
  /** Its fields by their key in the answer, in the order in which they are executed. */
  fields: [key: string, node: FieldNode][];
  /** The receipts of the present run that no field has taken yet. */
  receipts: Map<string, Receipt>;
  /** Why the rest of the present run has no receipts. */
  failure?: { thrown: unknown };
}

const mutations = new WeakMap<Context, Mutation>();

/**
 * Makes the push of a mutation's field. GraphQL executes such fields one after the other, and each would fold its whole
 * bundle. So the first of a run of pushes hands them all to the hub, and the others only take their receipts.
 */
export async function pushInRun(context: Context, input: PushInput, info: GraphQLResolveInfo): Promise<Receipt> {
  const mutation = cached(mutations, context, () => ({ fields: fieldsOf(info), receipts: new Map() }));
  const key = info.path.key as string;
  if (!mutation.receipts.has(key) && !mutation.failure) await pushRun(context, mutation, input, info);
  const receipt = mutation.receipts.get(key);
  if (!receipt) throw mutation.failure!.thrown;
  mutation.receipts.delete(key);
  return receipt;
}

async function pushRun(
  context: Context,
  mutation: Mutation,
  first: PushInput,
  info: GraphQLResolveInfo,
): Promise<void> {
  const { hub, caller, reading } = context;
  const keys = [info.path.key as string];

  async function* inputs(): AsyncGenerator<PushInput> {
    yield first;
    let characters = 0;
    for (const [key, node] of mutation.fields.slice(mutation.fields.findIndex(([own]) => own === keys[0]) + 1)) {
      if (node.name.value !== info.fieldName) return;
      const input = inputOf(node, info);
      if (!input || (characters += JSON.stringify(input).length) > MAX_RUN_CHARACTERS) return;
      // Once the operation has been stopped, this throws, and no further commit begins.
      await reading.turn();
      keys.push(key);
      yield input;
    }
  }

  let taken = 0;
  try {
    for await (const part of pushMany(hub, caller, inputs()))
      for (const receipt of part) mutation.receipts.set(keys[taken++]!, receipt);
  } catch (thrown) {
    mutation.failure = { thrown };
  }
}

/** Undefined for a dry run, and for arguments that graphql-js will refuse when it comes to that field. */
function inputOf(
  node: FieldNode,
  { parentType, fieldName, variableValues }: GraphQLResolveInfo,
): PushInput | undefined {
  try {
    const { input, dryRun } = getArgumentValues(parentType.getFields()[fieldName]!, node, variableValues);
    return dryRun ? undefined : (input as PushInput);
  } catch {
    return undefined;
  }
}

/** The type condition of a fragment needs no check: at the root of a valid mutation, it can only name that type. */
function fieldsOf({ operation, fragments, variableValues }: GraphQLResolveInfo): Mutation['fields'] {
  const fields = new Map<string, FieldNode>();
  const spread = new Set<string>();
  function collect({ selections }: SelectionSetNode): void {
    for (const node of selections) {
      if (node.kind === Kind.FRAGMENT_SPREAD && spread.has(node.name.value)) continue;
      if (getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if === true) continue;
      if (getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if === false) continue;
      if (node.kind === Kind.FIELD) cached(fields, (node.alias ?? node.name).value, () => node);
      else if (node.kind === Kind.INLINE_FRAGMENT) collect(node.selectionSet);
      else {
        spread.add(node.name.value);
        collect(fragments[node.name.value]!.selectionSet);
      }
    }
  }
  collect(operation.selectionSet);
  return [...fields].filter(([, node]) => node.name.value !== '__typename');
}
