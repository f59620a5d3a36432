import { ApolloServer, HeaderMap, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { GraphQLError } from 'graphql';
import { HubError } from '../../hub/errors.js';
import { createContext, type Context, type Services } from '../context.js';
import { formatError, statusOf } from '../errors.js';
import { checkCost } from '../guards/check-cost.js';
import type { Gate } from '../guards/gate.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import { CompiledQueries, type OperationRequest } from './compiled-queries.js';
import { JSON_TYPE, type Exchange } from './exchange.js';

export interface GraphqlRoute {
  handle(exchange: Exchange): Promise<void>;
  stop(): Promise<void>;
}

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
export async function openGraphqlRoute(services: Services, gate: Gate, screen: DocumentScreen): Promise<GraphqlRoute> {
  const { schema } = services;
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
  const compiled = new CompiledQueries(schema);

  async function execute(exchange: Exchange): Promise<void> {
    const { request, response, search } = exchange;
    exchange.allow('GET', 'POST');
    const caller = await exchange.admit(gate);
    const body = request.method === 'POST' ? await readOperation(exchange, services.limits.maxRequestBytes) : undefined;
    const query = body ? body.query : new URLSearchParams(search).get('query');
    const document = typeof query === 'string' && query ? screen.read(query) : undefined;
    const { accept } = request.headers;
    const context = (): Context => createContext(services, caller, () => response.destroyed);

    const quick = body && document && (await compiled.answer(document, body, accept, context));
    if (quick) return exchange.send(200, quick.text, quick.headers);

    const headers = new HeaderMap();
    if (accept) headers.set('accept', accept);
    const result = await apollo.executeHTTPGraphQLRequest({
      httpGraphQLRequest: { method: request.method!, headers, search, body },
      context: async () => context(),
    });
    const { status = 200 } = result;
    // Only incremental delivery comes in chunks, and the schema has no @defer.
    const answer = { text: (result.body as { string: string }).string, headers: Object.fromEntries(result.headers) };
    if (body && document && status === 200) compiled.note(document, body, accept, answer);
    exchange.send(status, answer.text, answer.headers);
  }

  return {
    async handle(exchange) {
      try {
        await execute(exchange);
      } catch (thrown) {
        const error = formatError(thrown, logger);
        const negotiated = exchange.request.headers.accept?.includes(GRAPHQL_RESPONSE_TYPE);
        const headers = { 'content-type': negotiated ? `${GRAPHQL_RESPONSE_TYPE}; charset=utf-8` : JSON_TYPE };
        exchange.send(statusOf(error.extensions as { code: string }), JSON.stringify({ errors: [error] }), headers);
      }
    },
    stop: () => apollo.stop(),
  };
}

async function readOperation(exchange: Exchange, maxBytes: number): Promise<OperationRequest> {
  if (!/^application\/json *(;|$)/i.test(exchange.request.headers['content-type'] ?? '')) {
    throw new HubError('UNSUPPORTED_MEDIA_TYPE', 'Send {"query": "..."} with "Content-Type: application/json".');
  }
  const body = await exchange.readJson(maxBytes, 'Send files to POST /edifact.');
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new HubError(
    'BAD_REQUEST',
    'The body must be one JSON object, such as {"query": "..."}. Send one operation at a time.',
  );
}
