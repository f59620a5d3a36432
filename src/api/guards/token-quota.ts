import type { DocumentNode } from 'graphql';
import { HubError } from '../../hub/errors.js';
import type { Share } from '../../hub/pace.js';
import { Semaphore } from '../../hub/semaphore.js';
import type { Limits } from '../limits.js';
import { bytesOfDocument } from './screen-document.js';

/** The part of the process's working memory that one token may take. */
const TOKEN_PART = 0.75;
/** The working memory that a token has however full the process is, so that its look-ups and pushes always pass. */
const ASSURED_BYTES = 1024 ** 2;

/** What one token is using of this process, on HTTP and on its sockets together. */
export class TokenQuota {
  readonly running: Semaphore;
  readonly costly: Semaphore;
  /** The token's HTTP requests that wait for a place in `running`. */
  waiting = 0;
  /** The requests that the token may make at once, as of `refilledAt`. */
  private allowance: number;
  private refilledAt = performance.now();
  private bytes = 0;
  private openOperations = 0;
  private subscriptionBytes = 0;
  /** How many subscriptions keep each document. They share it, so it counts once. */
  private readonly documents = new Map<DocumentNode, number>();

  constructor(
    readonly limits: Limits,
    readonly share: Share,
    /** The working memory that all tokens take together. */
    private readonly process: { bytes: number },
  ) {
    this.running = new Semaphore(limits.maxRunningOperations);
    this.costly = new Semaphore(limits.maxCostlyOperations);
    this.allowance = limits.maxRequestsPerSecond;
  }

  countRequest(): void {
    const rate = this.limits.maxRequestsPerSecond;
    const now = performance.now();
    this.allowance = Math.min(rate, this.allowance + ((now - this.refilledAt) / 1000) * rate);
    this.refilledAt = now;
    if (this.allowance < 1) {
      throw new HubError('RATE_LIMITED', `This token may make ${rate} requests a second. Wait a second and try again.`);
    }
    this.allowance--;
    this.share.arrive(now);
  }

  /** Takes working memory for an operation that has `own` bytes already. */
  takeMemory(bytes: number, own: number): void {
    const total = this.limits.maxWorkingBytes;
    const part = Math.round(total * TOKEN_PART);
    if (own + bytes > part) {
      const message = `The operation needs more than the ${part} bytes of memory that a token may use. Ask for smaller pages, or send less at once.`;
      throw new HubError('OPERATION_TOO_LARGE', message);
    }
    if (this.bytes + bytes > part) {
      const message = `This token's operations together need more than its ${part} bytes of memory. Run fewer at once, and read their answers.`;
      throw new HubError('RATE_LIMITED', message);
    }
    if (this.process.bytes + bytes > total && this.bytes + bytes > ASSURED_BYTES) {
      const message = `The hub's ${total} bytes of memory for operations are in use. Try again shortly, or with smaller pages.`;
      throw new HubError('UNAVAILABLE', message);
    }
    this.bytes += bytes;
    this.process.bytes += bytes;
  }

  giveMemory(bytes: number): void {
    this.bytes -= bytes;
    this.process.bytes -= bytes;
  }

  /** Counts an operation on a socket until the returned function is called. */
  open(): () => void {
    if (this.openOperations >= this.limits.maxSubscriptions) {
      const message = `This token has its limit of ${this.limits.maxSubscriptions} subscriptions open. End one, or follow several objects with one.`;
      throw new HubError('TOO_MANY_SUBSCRIPTIONS', message);
    }
    this.openOperations++;
    return () => void this.openOperations--;
  }

  /** Counts what a subscription keeps, which is its document and `bytes` more, until the returned function is called. */
  keep(document: DocumentNode, bytes: number): () => void {
    const { documents, limits } = this;
    const weight = (): number => bytes + (documents.has(document) ? 0 : bytesOfDocument(document));
    const taken = weight();
    if (this.subscriptionBytes + taken > limits.maxSubscriptionBytes) {
      const message = `This token's subscriptions would keep more than the limit of ${limits.maxSubscriptionBytes} bytes. End one, or name fewer IDs and fields.`;
      throw new HubError('TOO_MANY_SUBSCRIPTIONS', message);
    }
    this.takeMemory(taken, 0);
    this.subscriptionBytes += taken;
    documents.set(document, (documents.get(document) ?? 0) + 1);
    return () => {
      const others = documents.get(document)! - 1;
      if (others > 0) documents.set(document, others);
      else documents.delete(document);
      this.giveMemory(weight());
      this.subscriptionBytes -= weight();
    };
  }
}
