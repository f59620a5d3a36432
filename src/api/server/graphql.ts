import { ApolloServer, HeaderMap, type ApolloServerPlugin, type GraphQLResponse } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { DocumentNode, FormattedExecutionResult } from 'graphql';
import { HubError } from '../../hub/errors.js';
import type { Services } from '../context.js';
import { formatError, refusalFor, statusOf } from '../errors.js';
import { readJson } from '../guards/read-json.js';
import type { DocumentScreen, Screened } from '../guards/screen-document.js';
import { Budget } from '../guards/budget.js';
import { createContext, createLookUpContext, type PacedContext } from '../operation/create-context.js';
import { pacedFieldResolver } from '../operation/pace-resolvers.js';
import { prepareOperation } from '../operation/prepare.js';
import { withNotices, writeAnswer, type AnswerText } from '../operation/write-answer.js';
import { admit, searchOf } from './admit.js';
import { CompiledQueries, type OperationRequest } from './compiled-queries.js';
import { refuse } from './every-request.js';
import { receiveBody } from './graphql-body.js';
import { JSON_TYPE, sendStream } from './stream.js';

const GRAPHQL_RESPONSE_TYPE = 'application/graphql-response+json';
/** The highest cost of a look-up that is compiled, and of one so small that any number may start in one turn. */
const MAX_COMPILED_COST = 10_000;
const MAX_SMALL_COST = 100;

/** What the route and Apollo's plugin tell each other of one request. */
interface Exchange {
  budget: Budget;
  /** Unset where the request has no query, which Apollo refuses. */
  screened: Screened | undefined;
  cost?: number;
  result?: FormattedExecutionResult;
}

type ApolloContext = PacedContext & { exchange: Exchange };

/** Gives Apollo the screened document, refuses what is beyond the limits, and takes the result to write it in slices. */
function withinLimits(services: Services): ApolloServerPlugin<ApolloContext> {
  const refusal = (status: number, thrown: readonly unknown[]): GraphQLResponse => ({
    http: { status, headers: new HeaderMap() },
    body: {
      kind: 'single',
      singleResult: { errors: thrown.map((error) => formatError(error, services.hub.logger)) },
    },
  });
  return {
    requestDidStart: async ({ contextValue: { exchange } }) => ({
      didResolveSource: async (context) => void Object.assign(context, { document: exchange.screened!.document }),
      async responseForOperation({ operation, request }) {
        const screened = exchange.screened!;
        if (screened.errors.length > 0) return refusal(400, screened.errors);
        // Apollo says which operation name is missing or unknown.
        if (!operation) return null;
        try {
          if (operation.operation === 'subscription') {
            const message = 'A subscription needs a WebSocket with graphql-ws. Over HTTP, poll `events`.';
            throw new HubError('BAD_REQUEST', message);
          }
          const prepared = await prepareOperation(services.schema, screened, request, exchange.budget);
          if ('errors' in prepared) return refusal(400, prepared.errors);
          exchange.cost = prepared.cost;
          return null;
        } catch (thrown) {
          return refusal(thrown instanceof HubError ? statusOf(thrown) : 500, [thrown]);
        }
      },
      async willSendResponse({ response: { body } }) {
        if (body.kind !== 'single' || body.singleResult.data === undefined) return;
        exchange.result = body.singleResult;
        body.singleResult = {};
      },
    }),
  };
}

/** GET and POST /graphql. */
export async function graphqlRoute(
  app: FastifyInstance,
  { services, screen }: { services: Services; screen: DocumentScreen },
): Promise<void> {
  const { schema, limits } = services;
  const { logger } = services.hub;
  const apollo = new ApolloServer<ApolloContext>({
    schema,
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    documentStore: null,
    fieldResolver: pacedFieldResolver,
    // No cookie carries a right here, so another site cannot make a browser act for its user.
    csrfPrevention: false,
    formatError: (_, error) => formatError(error, logger),
    stringifyResult: (result) => JSON.stringify(result),
    plugins: [
      withinLimits(services),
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
  const smallLookUps = new WeakSet<DocumentNode>();
  const contexts = new WeakMap<FastifyReply, ApolloContext>();
  const askApollo = fastifyApolloHandler(apollo, { context: async (_request, reply) => contexts.get(reply)! });

  app.setErrorHandler((thrown, _request, reply) => refuse(reply, formatError(thrown, logger), errorTypeFor(reply)));
  app.addHook('onRequest', async (request, reply) => {
    // Each field declares its own needs.
    await admit(reply, { GET: [], POST: [] }, { forSeveral: true });
    if (request.method === 'POST' && request.mediaType !== 'application/json')
      throw new HubError('UNSUPPORTED_MEDIA_TYPE', 'Send {"query": "..."} with "Content-Type: application/json".');
  });

  app.all('/graphql', async (request, reply) => {
    const budget = new Budget(app.tokenGuard.quotaOf(request.caller!), () => request.raw.socket.destroyed);
    try {
      const body =
        request.method === 'POST' ? operationIn(await readJson(await receiveBody(reply, budget), budget)) : undefined;
      await awaitPlace(budget);
      const answer =
        (body && (await answerCompiled(reply, body, budget))) ?? (await answerByApollo(reply, body, budget));
      budget.leave();
      if (typeof answer === 'string') reply.send(answer);
      else await sendChunks(reply, answer, budget);
    } finally {
      budget.end();
    }
  });

  async function answerCompiled(
    reply: FastifyReply,
    body: OperationRequest,
    budget: Budget,
  ): Promise<string | undefined> {
    const document = typeof body.query === 'string' && !budget.isLargeRequest && screen.known(body.query)?.document;
    if (!document) return undefined;
    if (!smallLookUps.has(document)) await budget.quota.share.run(() => {});
    const { headers, caller } = reply.request;
    const answer = await compiled.answer(document, body, headers.accept, () => createLookUpContext(services, caller!));
    // A character takes three bytes at most. An answer that may be too large is left to Apollo, where it is counted.
    if (!answer || answer.text.length * 3 > limits.maxAnswerBytes) return undefined;
    reply.headers(answer.headers);
    return answer.text;
  }

  async function answerByApollo(
    reply: FastifyReply,
    body: OperationRequest | undefined,
    budget: Budget,
  ): Promise<AnswerText> {
    const { request } = reply;
    const { accept } = request.headers;
    const query = body ? body.query : new URLSearchParams(searchOf(request)).get('query');
    const screened = typeof query === 'string' && query ? await screen.read(schema, query, budget) : undefined;
    const exchange: Exchange = { budget, screened };
    const context = { ...createContext(services, request.caller!, budget), exchange };
    contexts.set(reply, context);
    request.body = body;
    // Apollo needs no header but Accept. Its integration builds a URL from Host, which a client may omit or garble.
    request.raw.headers = { accept, host: 'localhost' };
    // Only incremental delivery comes as a stream, and the schema has no @defer.
    const text = (await context.pacer.run(() => askApollo.call(app, request, reply))) as string | undefined;
    // Fastify keeps a request until its answer has left, and a connection until its next request.
    request.body = undefined;
    contexts.delete(reply);
    const { result, cost = Infinity } = exchange;
    if (text !== undefined && (!result || reply.statusCode !== 200)) return text;
    if (result && body && cost <= MAX_COMPILED_COST) {
      const { document } = screened!;
      const headers = reply.getHeaders() as Record<string, string>;
      const compile = compiled.note(document, body, accept, { headers });
      // The answer does not wait for a pause that the token may owe.
      if (compile) budget.quota.share.runUnsliced({}, compile).catch((thrown) => refusalFor(thrown, logger));
      if (cost <= MAX_SMALL_COST) smallLookUps.add(document);
    }
    try {
      if (!result) throw budget.stopped;
      return await writeAnswer(withNotices(result, context), budget);
    } catch (thrown) {
      reply.type(errorTypeFor(reply));
      return JSON.stringify({ errors: [formatError(thrown, logger)], data: null });
    }
  }
}

function errorTypeFor({ request }: FastifyReply): string {
  return request.headers.accept?.includes(GRAPHQL_RESPONSE_TYPE)
    ? `${GRAPHQL_RESPONSE_TYPE}; charset=utf-8`
    : JSON_TYPE;
}

async function awaitPlace(budget: Budget): Promise<void> {
  const { quota } = budget;
  const { maxRunningOperations, maxWaitingOperations } = quota.limits;
  if (quota.waiting >= maxWaitingOperations) {
    const message = `This token has its limit of ${maxRunningOperations} operations running, and ${maxWaitingOperations} more waiting. Send fewer at once.`;
    throw new HubError('RATE_LIMITED', message);
  }
  quota.waiting++;
  try {
    await budget.enter(quota.running);
  } finally {
    quota.waiting--;
  }
}

/** A client that has not read its answer by the deadline is cut off. */
async function sendChunks(reply: FastifyReply, chunks: readonly Buffer[], budget: Budget): Promise<void> {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const timer = budget.atDeadline(() => reply.raw.destroy());
  const { share } = budget.quota;
  async function* paced(): AsyncGenerator<Buffer> {
    for (const chunk of chunks) yield share.run(() => chunk);
  }
  await sendStream(reply.header('content-length', length), paced()).finally(() => clearTimeout(timer));
}

function operationIn(body: unknown): OperationRequest {
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new HubError(
    'BAD_REQUEST',
    'The body must be one JSON object, such as {"query": "..."}. Send one operation at a time.',
  );
}
