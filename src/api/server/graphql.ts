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
import type { DocumentNode } from 'graphql';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import { createContext, createLookUpContext, type Services } from '../context.js';
import { formatError, statusOf } from '../errors.js';
import { readJson } from '../guards/read-json.js';
import type { DocumentScreen, Screened } from '../guards/screen-document.js';
import { Work } from '../guards/work.js';
import { buildAnswer } from '../operation/build-answer.js';
import type { Json } from '../operation/json-writer.js';
import { prepareOperation } from '../operation/prepare.js';
import { admit, searchOf } from './admit.js';
import { CompiledQueries, type OperationRequest } from './compiled-queries.js';
import { refuse } from './every-request.js';
import { receiveBody } from './graphql-body.js';
import { sendStream } from './stream.js';

const GRAPHQL_RESPONSE_TYPE = 'application/graphql-response+json';
/** The highest cost of a look-up that is compiled, and of one so small that any number may start in one turn. */
const MAX_COMPILED_COST = 10_000;
const MAX_SMALL_COST = 100;

/** One request on its way through Apollo, whose context it is. */
interface Exchange {
  caller: Caller;
  work: Work;
  /** Unset where the request has no query, which Apollo refuses. */
  screened: Screened | undefined;
  answered(answer: Json, cost: number): void;
}

/** Apollo speaks GraphQL over HTTP. Parsing, validating and executing are bounded as on the socket, so they are done for it. */
function runOperations(services: Services): ApolloServerPlugin<Exchange> {
  const refusal = (status: number, thrown: readonly unknown[]): GraphQLResponse => ({
    http: { status, headers: new HeaderMap() },
    body: {
      kind: 'single',
      singleResult: { errors: thrown.map((error) => formatError(error, services.hub.logger)) },
    },
  });
  return {
    requestDidStart: async () => ({
      didResolveSource: async (context) =>
        void Object.assign(context, { document: context.contextValue.screened!.document }),
      async responseForOperation({ operation, request, contextValue: { caller, work, screened, answered } }) {
        if (screened!.errors.length > 0) return refusal(400, screened!.errors);
        // Apollo says which operation name is missing or unknown.
        if (!operation) return null;
        try {
          if (operation.operation === 'subscription') {
            const message = 'A subscription needs a WebSocket with graphql-ws. Over HTTP, poll `events`.';
            throw new HubError('BAD_REQUEST', message);
          }
          const prepared = await prepareOperation(services.schema, screened!, request, work);
          if ('errors' in prepared) return refusal(400, prepared.errors);
          answered(await buildAnswer(prepared, createContext(services, caller, work), work), prepared.cost);
          return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult: {} } };
        } catch (thrown) {
          return refusal(thrown instanceof HubError ? statusOf(thrown) : 500, [thrown]);
        }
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
  const apollo = new ApolloServer<Exchange>({
    schema,
    logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    documentStore: null,
    // No cookie carries a right here, so another site cannot make a browser act for its user.
    csrfPrevention: false,
    formatError: (_, error) => formatError(error, logger),
    stringifyResult: (result) => JSON.stringify(result),
    plugins: [
      runOperations(services),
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
  const exchanges = new WeakMap<FastifyReply, Exchange>();
  const askApollo = fastifyApolloHandler(apollo, { context: async (_request, reply) => exchanges.get(reply)! });

  app.setErrorHandler((thrown, request, reply) => {
    const negotiated = request.headers.accept?.includes(GRAPHQL_RESPONSE_TYPE);
    refuse(reply, formatError(thrown, logger), negotiated ? `${GRAPHQL_RESPONSE_TYPE}; charset=utf-8` : undefined);
  });
  app.addHook('onRequest', async (request, reply) => {
    await admit(reply, 'GET', 'POST');
    if (request.method === 'POST' && request.mediaType !== 'application/json')
      throw new HubError('UNSUPPORTED_MEDIA_TYPE', 'Send {"query": "..."} with "Content-Type: application/json".');
  });

  app.all('/graphql', async (request, reply) => {
    const work = new Work(app.tokenGuard.accountOf(request.caller!), () => request.raw.socket.destroyed);
    try {
      const body =
        request.method === 'POST' ? operationIn(await readJson(await receiveBody(reply, work), work)) : undefined;
      await awaitPlace(work);
      const answer = (body && (await answerCompiled(reply, body, work))) ?? (await answerByApollo(reply, body, work));
      work.leave();
      if (typeof answer === 'string') reply.send(answer);
      else await sendChunks(reply, answer, work);
    } finally {
      work.end();
    }
  });

  async function answerCompiled(reply: FastifyReply, body: OperationRequest, work: Work): Promise<string | undefined> {
    const document = typeof body.query === 'string' && !work.large && screen.known(body.query)?.document;
    if (!document) return undefined;
    if (!smallLookUps.has(document)) await work.account.awaitStart();
    const { headers, caller } = reply.request;
    const answer = await compiled.answer(document, body, headers.accept, () => createLookUpContext(services, caller!));
    // A character takes three bytes at most. An answer that may be too large is left to `buildAnswer`, which counts.
    if (!answer || answer.text.length * 3 > limits.maxAnswerBytes) return undefined;
    reply.headers(answer.headers);
    return answer.text;
  }

  async function answerByApollo(reply: FastifyReply, body: OperationRequest | undefined, work: Work): Promise<Json> {
    const { request } = reply;
    const { accept } = request.headers;
    const query = body ? body.query : new URLSearchParams(searchOf(request)).get('query');
    // `answerCompiled` has waited for the start of a known document.
    if (!body || work.large || !screen.known(query as string)) await work.account.awaitStart();
    const screened = typeof query === 'string' && query ? await screen.read(schema, query, work) : undefined;
    let built: { answer: Json; cost: number } | undefined;
    const answered = (answer: Json, cost: number): void => void (built = { answer, cost });
    exchanges.set(reply, { caller: request.caller!, work, screened, answered });
    request.body = body;
    // Apollo needs no header but Accept. Its integration builds a URL from Host, which a client may omit or garble.
    request.raw.headers = { accept, host: 'localhost' };
    // Only incremental delivery comes as a stream, and the schema has no @defer.
    const text = (await askApollo.call(app, request, reply)) as string;
    // Fastify keeps a request until its answer has left, and a connection until its next request.
    request.body = undefined;
    exchanges.delete(reply);
    if (!built || reply.statusCode !== 200) return text;
    if (body && built.cost <= MAX_COMPILED_COST) {
      const { document } = screened!;
      const headers = reply.getHeaders() as Record<string, string>;
      work.account.share.charge(work, () => compiled.note(document, body, accept, { headers }));
      if (built.cost <= MAX_SMALL_COST) smallLookUps.add(document);
    }
    return built.answer;
  }
}

async function awaitPlace(work: Work): Promise<void> {
  const { account } = work;
  const { maxRunningOperations, maxWaitingOperations } = account.limits;
  if (account.waiting >= maxWaitingOperations) {
    const message = `This token has its limit of ${maxRunningOperations} operations running, and ${maxWaitingOperations} more waiting. Send fewer at once.`;
    throw new HubError('RATE_LIMITED', message);
  }
  account.waiting++;
  try {
    await work.enter(account.running);
  } finally {
    account.waiting--;
  }
}

/** A client that has not read its answer by the deadline is cut off. */
async function sendChunks(reply: FastifyReply, chunks: readonly Buffer[], work: Work): Promise<void> {
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  const timer = work.atDeadline(() => reply.raw.destroy());
  const { share } = work.account;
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
