import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { reasonOf } from './failure.js';
import { note } from './output.js';

/** The hub asks for a second's wait, so a command gives up after about ten minutes. */
const MAX_ATTEMPTS = 600;

export interface HubAddress {
  /** The hub's base URL. It ends in a slash, so that a path prefix is kept. */
  url: URL;
  token: string;
  /** The party as which the operator reads. */
  marktpartner?: string;
}

/** Sends one request. `fetch` would give up on the answer after five minutes, and a large file may take longer. */
export function send(
  hub: HubAddress,
  method: 'GET' | 'POST',
  path: string,
  headers: Record<string, string | number>,
  body: Readable,
): Promise<IncomingMessage> {
  const request = (hub.url.protocol === 'https:' ? httpsRequest : httpRequest)(new URL(path, hub.url), {
    method,
    headers: {
      ...headers,
      accept: 'application/json',
      authorization: `Bearer ${hub.token}`,
      ...(hub.marktpartner && { 'x-marktpartner': hub.marktpartner }),
    },
  });
  return new Promise((resolve, reject) => {
    request.on('response', (response) => {
      // A refusal can come before the upload has ended, and then the rest is not wanted.
      response.on('close', () => {
        if (request.writableFinished) return;
        body.destroy();
        request.destroy();
      });
      resolve(response);
    });
    request.on('error', (cause: NodeJS.ErrnoException) => {
      body.destroy();
      reject(cause.code === 'ECONNRESET' || cause.code === 'EPIPE' ? connectionLost(hub) : unreachable(hub, cause));
    });
    body.on('error', (cause) => {
      reject(cause);
      request.destroy();
    });
    body.pipe(request);
  });
}

/** Asks again while the hub says that it is busy. */
export async function whenNotBusy(ask: () => Promise<IncomingMessage>): Promise<IncomingMessage> {
  for (let attempt = 1; ; attempt++) {
    const response = await ask();
    if (response.statusCode !== 429 || attempt === MAX_ATTEMPTS) return response;
    response.resume();
    if (attempt === 3) note('The hub is busy. Waiting for it.');
    await sleep(1000 * (Number(response.headers['retry-after']) || 1));
  }
}

export async function graphql<T>(hub: HubAddress, query: string, variables: object = {}): Promise<T> {
  const body = Readable.from([JSON.stringify({ query, variables })]);
  const response = await send(hub, 'POST', 'graphql', { 'content-type': 'application/json' }, body);
  const answer = await readAnswer(response);
  if (answer.errors || !answer.data) throw refusal(hub, response, answer);
  return answer.data as T;
}

export interface Answer {
  data?: unknown;
  errors?: { message: string; extensions?: { code?: string } }[];
  problems?: { code: string; message: string }[];
}

/** The body of a response, parsed. Empty where it is no JSON, such as the error page of a proxy. */
export async function readAnswer(response: IncomingMessage): Promise<Answer> {
  try {
    return (JSON.parse(await text(response)) as Answer | null) ?? {};
  } catch {
    return {};
  }
}

export function refusal(hub: HubAddress, { statusCode, statusMessage }: IncomingMessage, answer: Answer): Error {
  if (statusCode === 431)
    return new Error('The options are too long for one request, which takes 16 KB. Split a long list, such as of IDs.');
  const message = (answer.errors?.[0] ?? answer.problems?.at(-1))?.message;
  if (!message) {
    return new Error(`${hub.url} answered ${statusCode} ${statusMessage}, and not as a hub does. Check HUB_URL.`);
  }
  const ofToken = statusCode === 401 || statusCode === 403 || answer.errors?.[0]?.extensions?.code === 'FORBIDDEN';
  return new Error(`The hub ${ofToken ? 'refused HUB_TOKEN' : 'answered'}: ${message}`);
}

export function connectionLost(hub: HubAddress): Error {
  return new Error(`The connection to ${hub.url} broke before the answer was complete.`);
}

function unreachable(hub: HubAddress, cause: unknown): Error {
  const advice = 'Start one with "stammdaten-hub serve", or set HUB_URL.';
  return new Error(`No hub answers at ${hub.url} (${reasonOf(cause)}). ${advice}`);
}
