import { HubError } from '../../hub/errors.js';
import type { Semaphore } from '../../hub/semaphore.js';
import { clientLeft } from '../errors.js';
import type { TokenQuota } from './token-quota.js';

const MIN_SENDING_MS = 5_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** The time, memory and places that one operation or event takes of its token's quota, until its answer has left. */
export class Budget {
  /** Why the work must not go on. */
  stopped: HubError | undefined;
  /** Whether the request is so large that any step which goes through its values may hold up the thread. */
  isLargeRequest = false;
  private readonly deadline: number;
  private bytes = 0;
  private ended = false;
  private readonly places: Semaphore[] = [];

  constructor(
    readonly quota: TokenQuota,
    private hasClientLeft: () => boolean,
  ) {
    this.deadline = performance.now() + quota.limits.maxOperationSeconds * 1000;
  }

  /** Throws once the work has been stopped, its client has left or its time is up. */
  requireWanted(): void {
    if (!this.stopped && this.hasClientLeft()) this.stop(clientLeft());
    if (!this.stopped && performance.now() > this.deadline) {
      const message = `The operation has waited and run for longer than the limit of ${this.quota.limits.maxOperationSeconds} s. Ask for less at once; sending a change twice is safe.`;
      this.stop(new HubError('DEADLINE_EXCEEDED', message));
    }
    if (this.stopped) throw this.stopped;
  }

  /** Adds a further way in which the client may leave, as by ending one operation of a socket. */
  alsoStoppedBy(hasLeft: () => boolean): this {
    const earlier = this.hasClientLeft;
    this.hasClientLeft = () => earlier() || hasLeft();
    return this;
  }

  stop(reason: HubError): never {
    throw (this.stopped ??= reason);
  }

  /** Counts memory that the work is about to take. Where there is none, the work stops. */
  hold(bytes: number): void {
    if (this.stopped) throw this.stopped;
    if (this.ended) return;
    try {
      this.quota.takeMemory(bytes, this.bytes);
    } catch (refusal) {
      this.stop(refusal as HubError);
    }
    this.bytes += bytes;
  }

  release(bytes: number): void {
    if (this.ended) return;
    this.quota.giveMemory(bytes);
    this.bytes -= bytes;
  }

  /** Waits for a place, which the work keeps until `leave`. */
  async enter(places: Semaphore): Promise<void> {
    const wait = places.take();
    if (wait) await wait;
    this.places.push(places);
    if (wait) this.requireWanted();
  }

  /** Runs a step that cannot be sliced. The steps of one `request` do not wait for each other's pauses. */
  runUnsliced<T>(step: () => T, request: object = this): Promise<T> {
    return this.quota.share.runUnsliced(request, step, () => this.requireWanted());
  }

  /** Calls `cutOff` at the deadline, or a little later where the answer has only just been finished. */
  atDeadline(cutOff: () => void): NodeJS.Timeout {
    return setTimeout(cutOff, Math.min(Math.max(this.deadline - performance.now(), MIN_SENDING_MS), MAX_TIMER_MS));
  }

  /** Frees the places, so that a client which reads slowly keeps only the memory of its answer. */
  leave(): void {
    while (this.places.length > 0) this.places.pop()!.give();
  }

  end(): void {
    this.leave();
    this.release(this.bytes);
    this.ended = true;
  }
}
