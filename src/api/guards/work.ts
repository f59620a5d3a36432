import { HubError } from '../../hub/errors.js';
import type { Places } from '../../hub/places.js';
import type { Account } from './account.js';

const MIN_SENDING_MS = 5_000;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** One operation or one event, from its arrival until its answer has left, with all that it takes from its token's account. */
export class Work {
  /** Why the work must not go on. */
  stopped: HubError | undefined;
  /** Whether the request is so large that any step which goes through its values may stall the thread. */
  large = false;
  private readonly deadline: number;
  private bytes = 0;
  private ended = false;
  private readonly places: Places[] = [];

  constructor(
    readonly account: Account,
    private hasClientLeft: () => boolean,
  ) {
    this.deadline = performance.now() + account.limits.maxOperationSeconds * 1000;
  }

  /** Throws once the work has been stopped, its client has left or its time is up. */
  requireWanted(): void {
    if (!this.stopped && this.hasClientLeft()) {
      this.stop(new HubError('UNAVAILABLE', 'The client left before the answer was complete. Send the request again.'));
    }
    if (!this.stopped && performance.now() > this.deadline) {
      const message = `The operation has waited and run for longer than the limit of ${this.account.limits.maxOperationSeconds} s. Ask for less at once; sending a change twice is safe.`;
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
      this.account.takeMemory(bytes, this.bytes);
    } catch (refusal) {
      this.stop(refusal as HubError);
    }
    this.bytes += bytes;
  }

  release(bytes: number): void {
    if (this.ended) return;
    this.account.giveMemory(bytes);
    this.bytes -= bytes;
  }

  /** Waits for a place, which the work keeps until `leave`. */
  async enter(places: Places): Promise<void> {
    const wait = places.take();
    if (wait) await wait;
    this.places.push(places);
    if (wait) this.requireWanted();
  }

  /** Runs a step that cannot be sliced. The steps of one `request` do not wait for each other's pauses. */
  stall<T>(step: () => T, request: object = this): Promise<Awaited<T>> {
    return this.account.share.stall(request, step, () => this.requireWanted());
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
