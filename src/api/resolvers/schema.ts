import 'reflect-metadata';
import { defaultFieldResolver, getNamedType, isLeafType, isObjectType, type GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { enforceNeeds } from '../guards/needs.js';
import { paceResolvers } from '../operation/pace-resolvers.js';
import { BuendelResolver } from './buendel.js';
import { ChangeSetResolver, VorgangChangeSetResolver } from './change-sets.js';
import { ConsumerResolver } from './consumers.js';
import type { FeatureApi } from './feature-api.js';
import { feedResolver } from './feed.js';
import { lookUpResolver, SlicesResolver } from './look-up.js';
import { portfolioResolver } from './portfolio.js';
import { ProvenanceResolver } from './provenance.js';
import { TokenResolver } from './tokens.js';
import { VbTableResolver } from './vb-table.js';
import { VorgangResolver } from './vorgaenge.js';
import { WriteResolver } from './write.js';

const ONE_OR_ALL = [...OBJEKTTYPEN, undefined];

export function buildSchema(features: readonly FeatureApi[]): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      SlicesResolver,
      ...ONE_OR_ALL.map(lookUpResolver),
      ...ONE_OR_ALL.map(portfolioResolver),
      BuendelResolver,
      ProvenanceResolver,
      VbTableResolver,
      VorgangResolver,
      ChangeSetResolver,
      VorgangChangeSetResolver,
      feedResolver(features.flatMap(({ events }) => events ?? [])),
      ConsumerResolver,
      WriteResolver,
      TokenResolver,
      ...features.flatMap(({ resolvers }) => resolvers),
    ],
    // TypeGraphQL insists on a PubSub, but never calls it: the subscription reads the feed's table.
    pubSub: {} as PubSub,
    validate: false,
    // Apollo validates the schema at its start.
    skipCheck: true,
  });

  // A compiled query takes a field without a resolver as it is, but one that leads to objects may be a function or a promise.
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      if (!isLeafType(getNamedType(field.type))) field.resolve ??= defaultFieldResolver;
    }
  }
  enforceNeeds(schema);
  paceResolvers(schema);
  return schema;
}
