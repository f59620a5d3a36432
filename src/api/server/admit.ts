import type { FastifyReply, FastifyRequest } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { Need } from '../../domain/scopes.js';
import { requireOneParty, requireScope, type Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { TokenGuard } from '../guards/token-guard.js';

declare module 'fastify' {
  interface FastifyInstance {
    hub: Hub;
    schema: GraphQLSchema;
    tokenGuard: TokenGuard;
    /** Aborts when a closing server has waited long enough for its running requests. */
    drainDeadline: AbortSignal;
  }
  interface FastifyRequest {
    /** Set by `admit`. */
    caller: Caller | undefined;
  }
}

/** A route's methods, each with all the scopes that it needs. */
export type Methods = Readonly<Record<string, readonly Need[]>>;

/**
 * Checks a request's method, token, rate and scopes. It must precede the body, so a stranger costs neither memory nor disk.
 * A token of several MP-IDs must choose one, unless the route is `forSeveral`.
 */
export async function admit(reply: FastifyReply, methods: Methods, { forSeveral = false } = {}): Promise<Caller> {
  allow(reply, ...Object.keys(methods));
  const { request, server } = reply;
  const { authorization, 'x-marktpartner': marktpartner } = request.headers;
  request.caller = await server.tokenGuard.identify({ authorization, marktpartner });
  server.tokenGuard.countRequest(request.caller);
  const route = (): string => `${request.method} ${request.routeOptions.config.label}`;
  for (const need of methods[request.method]!) requireScope(request.caller, need, route());
  if (!forSeveral) requireOneParty(request.caller, route());
  return request.caller;
}

/** Fastify answers a wrong method with 404. So a route is declared for all methods, and this gives the 405. */
export function allow(reply: FastifyReply, ...methods: string[]): void {
  const { request } = reply;
  if (methods.includes(request.method)) return;
  reply.header('allow', methods.join(', '));
  throw new HubError('METHOD_NOT_ALLOWED', `${pathOf(request)} takes ${methods.join(' and ')}, not ${request.method}.`);
}

export function pathOf({ url }: FastifyRequest): string {
  return url.split('?', 1)[0]!;
}

/** The query string as it was sent: with its question mark, or empty. */
export function searchOf(request: FastifyRequest): string {
  return request.url.slice(pathOf(request).length);
}
