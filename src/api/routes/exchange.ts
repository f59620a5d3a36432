import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import type { Caller } from '../../hub/caller.js';
import { HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import type { Gate } from '../guards/gate.js';

export const JSON_TYPE = 'application/json; charset=utf-8';
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** The routes of a feature. A path that ends in a slash takes all paths below it. */
export type Routes = (hub: Hub, gate: Gate) => [path: string, (exchange: Exchange) => Promise<void>][];

/** One HTTP request and its answer. */
export class Exchange {
  readonly path: string;
  /** With its question mark, or empty. */
  readonly search: string;
  caller?: Caller;

  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
  ) {
    const target = request.url!;
    const mark = target.indexOf('?');
    this.path = mark < 0 ? target : target.slice(0, mark);
    this.search = mark < 0 ? '' : target.slice(mark);
  }

  allow(...methods: string[]): void {
    if (methods.includes(this.request.method!)) return;
    this.response.setHeader('allow', methods.join(', '));
    throw new HubError(
      'METHOD_NOT_ALLOWED',
      `${this.path} takes ${methods.join(' and ')}, not ${this.request.method}.`,
    );
  }

  /** Comes before the body is read, so a stranger costs neither memory nor disk. */
  async admit(gate: Gate): Promise<Caller> {
    const { authorization, 'x-marktpartner': marktpartner } = this.request.headers;
    this.caller = await gate.identify({ authorization, marktpartner });
    gate.countRequest(this.caller);
    return this.caller;
  }

  /** Hands the body to `take`, waiting for it where it returns a promise. */
  async readBody(maxBytes: number, tooLarge: () => HubError, take: (chunk: Buffer) => unknown): Promise<void> {
    const { request, response } = this;
    if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
    if (request.headers.expect) response.writeContinue();
    let size = 0;
    let taking: unknown;
    await new Promise<void>((resolve, reject) => {
      const fail = (error: unknown): void => {
        request.off('data', onData);
        reject(error);
      };
      const onData = (chunk: Buffer): void => {
        if ((size += chunk.length) > maxBytes) return fail(tooLarge());
        taking = take(chunk);
        if (!(taking instanceof Promise)) return;
        request.pause();
        taking.then(() => request.resume(), fail);
      };
      const cutOff = (): void => fail(new HubError('BAD_REQUEST', 'The request ended before its body was complete.'));
      if (request.destroyed) cutOff();
      request.on('data', onData).on('end', resolve).on('error', cutOff);
    });
    await taking;
  }

  /** `advice` tells the sender of too large a body what to do instead. */
  async readJson(maxBytes: number, advice: string): Promise<unknown> {
    const tooLarge = (): HubError =>
      new HubError('REQUEST_TOO_LARGE', `The request is larger than the limit of ${maxBytes} bytes. ${advice}`);
    const chunks: Buffer[] = [];
    await this.readBody(maxBytes, tooLarge, (chunk) => chunks.push(chunk));
    try {
      return JSON.parse(utf8.decode(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    } catch (error) {
      throw new HubError('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}.`);
    }
  }

  send(status: number, body: string, headers: OutgoingHttpHeaders = { 'content-type': JSON_TYPE }): void {
    this.begin(status, Buffer.byteLength(body), headers);
    this.response.end(body);
  }

  begin(status: number, length: number, headers: OutgoingHttpHeaders): void {
    if (status === 401) this.response.setHeader('www-authenticate', 'Bearer');
    if (status === 429 || status === 503) this.response.setHeader('retry-after', '1');
    const common = { 'content-length': length, 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
    this.response.writeHead(status, Object.assign(common, headers));
  }

  /** A client that is still sending would lose the answer if the connection were cut at once. */
  discardRest(graceMs: number): void {
    const { request } = this;
    if (request.complete) return;
    const cut = setTimeout(() => request.socket.destroy(), graceMs).unref();
    finished(request.resume()).then(
      () => clearTimeout(cut),
      () => clearTimeout(cut),
    );
  }
}
