// One request to a hub, and its answer in a form in which a later release can be held to it.
import { parse } from 'csv-parse/sync';
import { clientOf, OPERATOR_TOKEN } from '../support/server.js';

export interface Call {
  /** Unique among the calls of one recording. */
  name: string;
  /** SOCKET takes the first two results of the subscription in `body`. */
  method: string;
  path: string;
  headers: Record<string, string>;
  /** One character for each byte. */
  body?: string;
  /** It stores something, so it comes after all that only read. */
  writes?: true;
  /** Its answer is meant to be an error. */
  refused?: true;
  /** Only its status and its headers are promised. */
  withoutBody?: true;
}

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: unknown;
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
export const OPERATOR = bearer(OPERATOR_TOKEN);
export const JSON_BODY = { 'content-type': 'application/json' };

export const get = (path: string, headers: Call['headers'] = OPERATOR, name = `GET ${path}`): Call => {
  return { name, method: 'GET', path, headers };
};
export const post = (name: string, path: string, body: string, headers: Call['headers'] = OPERATOR): Call => {
  return { name, method: 'POST', path, headers, body };
};
export const graphql = (name: string, query: string, headers: Call['headers'] = OPERATOR, variables?: object) =>
  post(name, '/graphql', JSON.stringify({ query, variables }), { ...headers, ...JSON_BODY });

const HEADERS = [
  'allow',
  'cache-control',
  'content-disposition',
  'content-type',
  'www-authenticate',
  'x-content-type-options',
];

export async function answerTo(url: string, { method, path, headers, body, withoutBody }: Call): Promise<Answer> {
  if (method === 'SOCKET') {
    const subscription = await clientOf(url).subscribe(body!, {}, headers.authorization!.replace('Bearer ', ''));
    return { status: 101, headers: {}, body: await subscription.take(2).finally(subscription.close) };
  }
  const response = await fetch(url + path, { method, headers, ...(body && { body: Buffer.from(body, 'latin1') }) });
  const bytes = Buffer.from(await response.arrayBuffer());
  return {
    status: response.status,
    headers: Object.fromEntries([...response.headers].filter(([name]) => HEADERS.includes(name))),
    body: withoutBody ? null : contentOf(response.headers.get('content-type') ?? '', bytes),
  };
}

/** Parsed, so that a later release may add a field, a column or a metric. */
function contentOf(type: string, bytes: Buffer) {
  const text = bytes.toString();
  if (type.includes('ndjson')) return parseJson(text.trim().split('\n').at(-1)!);
  if (type.includes('json')) return parseJson(text);
  if (type.includes('csv')) return parse(text, { bom: true, delimiter: ';', columns: true });
  if (type.includes('version=0.0.4'))
    return Object.fromEntries([...text.matchAll(/^# TYPE (hub_\S+) (\S+)/gm)].map((line) => line.slice(1)));
  // The hub makes up the reference of an interchange.
  const latin1 = bytes.toString('latin1');
  const reference = /UNZ\+\d+\+(\w+)/.exec(latin1)?.[1];
  return reference ? latin1.replaceAll(reference, 'REFERENCE') : latin1;
}

/** A load's `readiness` is that of tomorrow, and the `proposal` of a mapping grows with the catalogue. */
const NOT_PROMISED = ['readiness', 'proposal'];

/** Programs rely on a problem's code. Its wording may change. */
const parseJson = (text: string) =>
  JSON.parse(text, (key, value) => {
    if (NOT_PROMISED.includes(key)) return undefined;
    return key === 'message' ? typeof value : value;
  });
