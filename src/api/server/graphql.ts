import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { GraphQLError } from 'graphql';
import { HubError } from '../../hub/errors.js';
import { createContext, type Context, type Services } from '../context.js';
import { formatError, statusOf } from '../errors.js';
import { checkCost } from '../guards/check-cost.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import { admit, searchOf } from './admit.js';
import { CompiledQueries, type OperationRequest } from './compiled-queries.js';
import { refuse } from './every-request.js';
import { explainBodyError, inviteBody, parseJsonBodies } from './receive.js';

const GRAPHQL_RESPONSE_TYPE = 'application/graphql-response+json';

const checkOperation: ApolloServerPlugin<Context> = {
  requestDidStart: async () => ({
    async didResolveOperation({ schema, document, operation, request, contextValue }) {
      try {
        if (operation?.operation === 'subscription') {
          throw new HubError(
            'BAD_REQUEST',
            'A subscription needs a WebSocket with graphql-ws. Over HTTP, poll `events`.',
          );
        }
        if (operation) checkCost({ schema, document, operation, variables: request.variables }, contextValue.limits);
      } catch (error) {
        if (!(error instanceof HubError)) throw error;
        throw new GraphQLError(error.message, { extensions: { code: error.code, http: { status: statusOf(error) } } });
      }
    },
  }),
};

/** GET and POST /graphql. */
export async function graphqlRoute(
  app: FastifyInstance,
  { services, screen }: { services: Services; screen: DocumentScreen },
): Promise<void> {
  const { schema, limits } = services;
  const { logger } = services.hub;
  const apollo = new ApolloServer<Context>({
    schema,
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // No cookie carries a right here, so another site cannot make a browser act for its user.
    csrfPrevention: false,
    formatError: (_, error) => formatError(error, logger),
    stringifyResult: (result) => JSON.stringify(result),
    plugins: [
      checkOperation,
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      // Whatever the environment says, nothing about a query leaves the hub.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());
  const compiled = new CompiledQueries(schema);
  const contextOf = ({ request, raw }: FastifyReply): Context =>
    createContext(services, request.caller!, () => raw.destroyed);
  const askApollo = fastifyApolloHandler(apollo, { context: async (_request, reply) => contextOf(reply) });

  parseJsonBodies(app);
  app.setErrorHandler((thrown, request, reply) => {
    const negotiated = request.headers.accept?.includes(GRAPHQL_RESPONSE_TYPE);
    const error = formatError(explainBodyError(thrown, request), logger);
    refuse(reply, error, negotiated ? `${GRAPHQL_RESPONSE_TYPE}; charset=utf-8` : undefined);
  });
  app.addHook('onRequest', async (request, reply) => {
    await admit(reply, 'GET', 'POST');
    if (request.method === 'GET') return;
    if (request.mediaType !== 'application/json')
      throw new HubError('UNSUPPORTED_MEDIA_TYPE', 'Send {"query": "..."} with "Content-Type: application/json".');
    inviteBody(reply, limits.maxRequestBytes);
  });

  const options = { bodyLimit: limits.maxRequestBytes, config: { tooLargeAdvice: 'Send files to POST /edifact.' } };
  app.all('/graphql', options, async (request, reply) => {
    const body = request.method === 'POST' ? operationIn(request.body) : undefined;
    const query = body ? body.query : new URLSearchParams(searchOf(request)).get('query');
    const document = typeof query === 'string' && query ? screen.read(query) : undefined;
    const { accept } = request.headers;

    const quick = body && document && (await compiled.answer(document, body, accept, () => contextOf(reply)));
    if (quick) return void reply.headers(quick.headers).send(quick.text);

    // Apollo needs no header but Accept. Its integration builds a URL from Host, which a client may omit or garble.
    request.raw.headers = { accept, host: 'localhost' };
    // Only incremental delivery comes as a stream, and the schema has no @defer.
    const text = (await askApollo.call(app, request, reply)) as string;
    const headers = reply.getHeaders() as Record<string, string>;
    if (body && document && reply.statusCode === 200) compiled.note(document, body, accept, { text, headers });
    return text;
  });
}

function operationIn(body: unknown): OperationRequest {
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new HubError(
    'BAD_REQUEST',
    'The body must be one JSON object, such as {"query": "..."}. Send one operation at a time.',
  );
}
