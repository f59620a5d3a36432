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
import { Bo4eResolver } from '../../features/bulk/api/resolver.js';
import { AnfrageResolver } from '../../features/clearing/api/anfragen.js';
import { AntwortResolver } from '../../features/clearing/api/antworten.js';
import { FristResolver } from '../../features/clearing/api/fristen.js';
import { SchiefstandResolver } from '../../features/clearing/api/schiefstaende.js';
import { EbdResolver } from '../../features/ebd/api/resolver.js';
import { ErasureResolver } from '../../features/erasure/api/resolver.js';
import { AbgleichResolver } from '../../features/mabis/api/abgleich.js';
import { ListenResolver } from '../../features/mabis/api/listen.js';
import { MABIS_OBJECT_RESOLVERS } from '../../features/mabis/api/objects.js';
import { OutboxResolver } from '../../features/outbox/api/resolver.js';
import { WebhookResolver } from '../../features/webhooks/api/resolver.js';
import { OBJEKTTYPEN } from '../../katalog/market.js';
import { BuendelResolver } from './buendel.js';
import { FeedResolver } from './feed.js';
import { lookUpResolver, SlicesResolver } from './look-up.js';
import { portfolioResolver } from './portfolio.js';
import { ProvenanceResolver } from './provenance.js';
import { TokenResolver } from './tokens.js';
import { VbTableResolver } from './vb-table.js';
import { VorgangResolver } from './vorgaenge.js';
import { WriteResolver } from './write.js';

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
