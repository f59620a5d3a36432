import { defaultFieldResolver, isObjectType, type GraphQLFieldResolver, type GraphQLSchema } from 'graphql';
import type { PacedContext } from './create-context.js';

type Resolver = GraphQLFieldResolver<unknown, Partial<PacedContext> | undefined>;

/** All schemas of a process share the types of introspection, whose resolvers must be wrapped only once. */
const wrapped = new WeakSet<Resolver>();

/** The `fieldResolver` for fields that have no resolver. They keep none, so that compiled code reads them directly. */
export const pacedFieldResolver: Resolver = paced(defaultFieldResolver);

/** Has each resolver of the schema run through the `Pacer` of its context, where that has one. */
export function paceResolvers(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      if (field.resolve && !wrapped.has(field.resolve)) wrapped.add((field.resolve = paced(field.resolve)));
    }
  }
}

function paced(resolve: Resolver): Resolver {
  return (source, args, context, info) =>
    context?.pacer
      ? context.pacer.resolve(() => resolve(source, args, context, info), args, info)
      : resolve(source, args, context, info);
}
