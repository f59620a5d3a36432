import 'reflect-metadata';
import {
  defaultFieldResolver,
  getNamedType,
  isLeafType,
  isObjectType,
  lexicographicSortSchema,
  printSchema,
  type GraphQLSchema,
} from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { OBJEKTTYPEN } from '../katalog/market.js';
import { AnfrageResolver } from './resolvers/anfragen.js';
import { AntwortResolver } from './resolvers/antworten.js';
import { Bo4eResolver } from './resolvers/bo4e.js';
import { AbgleichResolver } from './mabis/abgleich.js';
import { ListenResolver } from './mabis/listen.js';
import { MABIS_OBJECT_RESOLVERS } from './mabis/objects.js';
import { EbdResolver } from './ebd/resolver.js';
import { BuendelResolver } from './resolvers/buendel.js';
import { ErasureResolver } from './resolvers/erasure.js';
import { FeedResolver } from './resolvers/feed.js';
import { FristResolver } from './resolvers/fristen.js';
import { lookUpResolver, SlicesResolver } from './resolvers/look-up.js';
import { OutboxResolver } from './resolvers/outbox.js';
import { portfolioResolver } from './resolvers/portfolio.js';
import { ProvenanceResolver } from './resolvers/provenance.js';
import { SchiefstandResolver } from './resolvers/schiefstaende.js';
import { TokenResolver } from './resolvers/tokens.js';
import { VbTableResolver } from './resolvers/vb-table.js';
import { VorgangResolver } from './resolvers/vorgaenge.js';
import { WebhookResolver } from './resolvers/webhooks.js';
import { WriteResolver } from './resolvers/write.js';

const ONE_OR_ALL = [...OBJEKTTYPEN, undefined];

export const schema: GraphQLSchema = buildSchemaSync({
  resolvers: [
    SlicesResolver,
    ...ONE_OR_ALL.map(lookUpResolver),
    ...ONE_OR_ALL.map(portfolioResolver),
    BuendelResolver,
    Bo4eResolver,
    ProvenanceResolver,
    VbTableResolver,
    VorgangResolver,
    FeedResolver,
    WriteResolver,
    ...MABIS_OBJECT_RESOLVERS,
    ListenResolver,
    AbgleichResolver,
    OutboxResolver,
    AntwortResolver,
    AnfrageResolver,
    SchiefstandResolver,
    FristResolver,
    EbdResolver,
    TokenResolver,
    WebhookResolver,
    ErasureResolver,
  ],
  // TypeGraphQL insists on one, but never calls it: the subscription reads the feed's table.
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

/** The text of schema/schema.graphql. */
export function printSdl(): string {
  return `# Written by \`npm run schema\`. Do not edit.\n\n${printSchema(lexicographicSortSchema(schema))}\n`;
}
