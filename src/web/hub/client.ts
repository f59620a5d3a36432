import { createClient, type Client } from 'graphql-ws';
import { t } from '../text/language.js';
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

interface Answer<T> {
  data?: T;
  errors?: { message: string; extensions?: { code?: string } }[];
}

export const GRAPHQL_URL = new URL('graphql', location.href).href;

export function headersOf({ token, viewAs }: Session): Record<string, string> {
  return { authorization: `Bearer ${token}`, ...(viewAs && { 'x-marktpartner': viewAs }) };
}

/** The answer's data. Any GraphQL error is thrown. */
export async function graphql<T>(query: string, variables?: object, as = session.get()!): Promise<T> {
  const body = JSON.stringify({ query, variables });
  const { data, errors } = await post<Answer<T>>(GRAPHQL_URL, body, 'application/json', as);
  if (errors?.[0]) throw new RequestError(errors[0].extensions?.code ?? 'ERROR', errors[0].message);
  return data!;
}

/** Sends the file's own bytes, so that the hub judges its encoding. */
export function postEdifact(file: Blob, { dryRun }: { dryRun: boolean }): Promise<IngestReport> {
  return post(`edifact${dryRun ? '?dryRun=true' : ''}`, file, 'application/octet-stream', session.get()!);
}

async function post<T>(url: string, body: BodyInit, type: string, as: Session): Promise<T> {
  let response: Response;
  try {
    response = await fetch(url, { method: 'POST', headers: { ...headersOf(as), 'content-type': type }, body });
  } catch {
    throw new RequestError('UNREACHABLE', t('Der Hub antwortet nicht.', 'The hub does not answer.'));
  }
  if (response.status === 401) {
    if (as === session.get()) signOut({ refused: true });
    throw new RequestError('UNAUTHENTICATED', refusedToken());
  }
  try {
    return (await response.json()) as T;
  } catch {
    const status = `HTTP ${response.status}`;
    throw new RequestError('UNREACHABLE', t(`Unlesbare Antwort (${status}).`, `Unreadable answer (${status}).`));
  }
}

export function refusedToken(): string {
  return t('Dieses Token ist unbekannt, abgelaufen oder widerrufen.', 'This token is unknown, expired or revoked.');
}

/** Connects with its first subscription. */
export function openSocket({ token, viewAs }: Session): Client {
  return createClient({
    url: GRAPHQL_URL.replace(/^http/, 'ws'),
    connectionParams: { authorization: `Bearer ${token}`, ...(viewAs && { marktpartner: viewAs }) },
    // A retry by the library would subscribe from the old cursor again.
    retryAttempts: 0,
  });
}
