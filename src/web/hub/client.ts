import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
import { createClient, type Client } from 'graphql-ws';
import { t } from '../text/language.js';
import { gql } from './gql.js';
import { providerToken } from './provider.js';
import { session, signOut, type Session } from './session.js';
import type { IngestReport } from './types.js';

export class RequestError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

interface ResponseBody<T> {
  data?: T;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** The text of an operation, typed with its result and its variables. `gql()` gives one. */
export type Operation<Result, Variables> = DocumentTypeDecoration<Result, Variables> & { toString(): string };

export const CURSOR = gql(`query Cursor { cursor }`);

/** Puts a selection that is built from the catalogue in the place of an operation's field `fromCatalogue: __typename`. */
export function withSelection<Result, Variables>(
  operation: Operation<Result, Variables>,
  selection: string,
): Operation<Result, Variables> {
  return operation.toString().replace('fromCatalogue: __typename', selection);
}

export const GRAPHQL_URL = new URL('graphql', location.href).href;

async function authorizationOf(as: Session): Promise<string> {
  return `Bearer ${'token' in as ? as.token : await providerToken()}`;
}

/** Runs an operation and gives its data. Any GraphQL error is thrown. */
export async function graphql<Result, Variables>(
  operation: Operation<Result, Variables>,
  variables?: NoInfer<Variables>,
  as = session.get()!,
): Promise<Result> {
  const body = JSON.stringify({ query: operation.toString(), variables });
  const { data, errors } = await post<ResponseBody<Result>>(GRAPHQL_URL, body, 'application/json', as);
  if (errors?.[0]) throw new RequestError(errors[0].extensions?.code ?? 'ERROR', errors[0].message);
  return data!;
}

/** Sends an EDIFACT file's own bytes, so that the hub judges its encoding. */
export function postEdifact(
  file: Blob,
  { dryRun, reason }: { dryRun: boolean; reason?: string },
): Promise<IngestReport> {
  const query = new URLSearchParams({
    dryRun: String(dryRun),
    deliveries: 'true',
    ...(file instanceof File && { name: file.name }),
  });
  if (reason) query.set('reason', reason);
  return post(`edifact?${query}`, file, 'application/octet-stream', session.get()!);
}

/** The file that a route writes for a request. A refusal is thrown. */
export async function postForFile(path: string, request: object): Promise<Blob> {
  return fileOf(await send(path, posting(JSON.stringify(request), 'application/json'), session.get()!));
}

export async function getFile(path: string, parameters: Record<string, string>): Promise<Blob> {
  return fileOf(await send(`${path}?${new URLSearchParams(parameters)}`, {}, session.get()!));
}

export function postForLines<T>(url: string, body: Blob | FormData, signal?: AbortSignal): AsyncGenerator<T> {
  // The browser gives a form its media type, which holds the boundary between the parts.
  const request = body instanceof Blob ? posting(body, 'application/octet-stream') : { method: 'POST', body };
  return linesOf(url, { ...request, signal });
}

/** The lines of JSON with which a route answers, as they come. A refusal is thrown, also one in the last line. */
export async function* linesOf<T>(url: string, request: RequestInit = {}): AsyncGenerator<T> {
  const response = await send(url, request, session.get()!);
  if (!response.ok) throw refusalIn(await jsonOf(response), response);
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ''; ;) {
    const { value } = await reader.read().catch(() => Promise.reject(cutOff()));
    if (value === undefined) return;
    const lines = (rest + value).split('\n');
    rest = lines.pop()!;
    for (const line of lines) {
      const part = JSON.parse(line) as ResponseBody<never>;
      if (part.errors) throw refusalIn(part, response);
      yield part as T;
    }
  }
}

export function cutOff(): RequestError {
  return new RequestError('UNREACHABLE', t('Die Antwort des Hubs brach ab.', "The hub's answer broke off."));
}

async function fileOf(response: Response): Promise<Blob> {
  if (!response.ok) throw refusalIn(await jsonOf(response), response);
  return response.blob().catch(() => Promise.reject(cutOff()));
}

function refusalIn({ errors: [refusal] = [] }: ResponseBody<never>, { status }: Response): RequestError {
  return new RequestError(refusal?.extensions?.code ?? 'ERROR', refusal?.message ?? `HTTP ${status}`);
}

function posting(body: BodyInit, type: string): RequestInit {
  return { method: 'POST', headers: { 'content-type': type }, body };
}

async function post<T>(url: string, body: BodyInit, type: string, as: Session): Promise<T> {
  return jsonOf(await send(url, posting(body, type), as));
}

/** A request with the session's token. If the hub refuses the token, the session ends. */
export async function send(url: string, request: RequestInit, as: Session): Promise<Response> {
  const headers = new Headers({
    authorization: await authorizationOf(as),
    ...(as.viewAs && { 'x-marktpartner': as.viewAs }),
  });
  for (const [name, value] of new Headers(request.headers)) headers.set(name, value);
  let response: Response;
  try {
    response = await fetch(url, { ...request, headers });
  } catch {
    throw new RequestError('UNREACHABLE', t('Der Hub antwortet nicht.', 'The hub does not answer.'));
  }
  if (response.status === 401) {
    const { errors } = await jsonOf<ResponseBody<never>>(response).catch((): ResponseBody<never> => ({}));
    const refusal = new RequestError('UNAUTHENTICATED', errors?.[0]?.message ?? 'HTTP 401');
    if (as === session.get()) signOut(refusal);
    throw refusal;
  }
  return response;
}

async function jsonOf<T>(response: Response): Promise<T> {
  try {
    return (await response.json()) as T;
  } catch {
    const status = `HTTP ${response.status}`;
    throw new RequestError('UNREACHABLE', t(`Unlesbare Antwort (${status}).`, `Unreadable answer (${status}).`));
  }
}

/** A WebSocket client for subscriptions. It connects when the first one starts. */
export function openSocket(as: Session): Client {
  return createClient({
    url: GRAPHQL_URL.replace(/^http/, 'ws'),
    connectionParams: async () => ({ authorization: await authorizationOf(as), marktpartner: as.viewAs }),
    // A retry by the library would subscribe from the old cursor again.
    retryAttempts: 0,
  });
}
