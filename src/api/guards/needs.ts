import {
  defaultFieldResolver,
  getNamedType,
  isLeafType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ASTNode,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLResolveInfo,
  type GraphQLSchema,
} from 'graphql';
import { Extensions } from 'type-graphql';
import type { Need } from '../../domain/scopes.js';
import { hasScope, requireOneParty, requireScope, type Caller } from '../../hub/caller.js';

type Field = GraphQLField<unknown, { caller: Caller }>;
type Resolver = GraphQLFieldResolver<unknown, { caller: Caller }>;

/**
 * The scopes that a field needs, all of them; `@Needs()` admits any token. What declares nothing needs READ, and such a
 * mutation ADMIN too. On a type, `@Needs()` opens its plain values, and the fields that lead to it, to a token without READ.
 */
export function Needs(...needs: Need[]): ReturnType<typeof Extensions> {
  return Extensions({ needs });
}

/** Marks a query, mutation or subscription that serves a token's several MP-IDs at once. Any other has it choose one. */
export function ForSeveral(): ReturnType<typeof Extensions> {
  return Extensions({ forSeveral: true });
}

const READ: readonly Need[] = ['READ'];
const UNDECLARED_MUTATION: readonly Need[] = ['READ', 'ADMIN'];

/** Guards each root field in its resolver, which HTTP, the socket and the compiled look-ups all run. */
export function enforceNeeds(schema: GraphQLSchema): void {
  for (const type of [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()]) {
    for (const field of Object.values<Field>(type!.getFields())) {
      const needs = declaredBy(field) ?? (type === schema.getMutationType() ? UNDECLARED_MUTATION : READ);
      const guarded = (resolve: Resolver = defaultFieldResolver): Resolver => {
        return (source, args, context, info) => {
          const { caller } = context;
          for (const need of needs) requireScope(caller, need, field.name);
          if (!field.extensions.forSeveral) requireOneParty(caller, field.name);
          if (!hasScope(caller, 'READ')) requireSelection(caller, info);
          return resolve(source, args, context, info);
        };
      };
      if (field.subscribe) field.subscribe = guarded(field.subscribe);
      else field.resolve = guarded(field.resolve);
    }
  }
}

/** What a field below the root needs. A plain value came with its object, while one with a resolver reads more. */
export function needsOfNested(field: Field): readonly Need[] {
  const type = getNamedType(field.type);
  return declaredBy(field) ?? (isLeafType(type) ? (field.resolve ? READ : []) : (declaredBy(type) ?? READ));
}

function declaredBy({ extensions }: { extensions: object }): readonly Need[] | undefined {
  return (extensions as { needs?: readonly Need[] }).needs;
}

/** The operations that have passed, by their variables, which are an object of their own in each execution. */
const passed = new WeakSet<object>();

/** Checks the whole operation before its first field runs, so that no mutation is stored whose answer is then refused. */
function requireSelection(caller: Caller, { schema, operation, fragments, variableValues }: GraphQLResolveInfo): void {
  if (passed.has(variableValues)) return;
  const roots: unknown[] = [schema.getQueryType(), schema.getMutationType(), schema.getSubscriptionType()];
  const definitions = new Set<ASTNode>([operation]);
  const types = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(types, {
    FragmentSpread: ({ name }) => void definitions.add(fragments[name.value]!),
    Field({ name }) {
      const parent = types.getParentType()!;
      if (roots.includes(parent) || name.value.startsWith('__') || parent.name.startsWith('__')) return;
      for (const need of needsOfNested(types.getFieldDef()!))
        requireScope(caller, need, `${parent.name}.${name.value}`);
    },
  });
  for (const definition of definitions) visit(definition, visitor);
  passed.add(variableValues);
}
