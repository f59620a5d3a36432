import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { perHub, type Hub } from './hub.js';

const SLICE_MS = 4;
const MAX_REST_MS = 50;
/** A slice is followed by a rest while another token's last request is younger than this. */
const COMPANY_MS = 200;

/** A step that cannot be sliced may hold the thread this long for nothing. */
const FREE_STALL_MS = 10;
/** The pause for each further millisecond. It keeps a token's stalls below 1% of the time, and so out of others' p99. */
const PAUSE_PER_STALL_MS = 100;
/** The pause that a token may owe without waiting, since cold code or a garbage collection can stall any step. */
const PAUSE_CREDIT_MS = 5_000;
/** A pause is kept while another token's last request is younger than this. */
const PAUSE_COMPANY_MS = 1_000;
const PAUSE_CHECK_MS = 100;

/** Like `for … of`, but other requests get a turn every few milliseconds. */
export async function forEachPaced<T>(items: Iterable<T>, work: (item: T) => void): Promise<void> {
  let due = performance.now() + SLICE_MS;
  for (const item of items) {
    work(item);
    if (performance.now() < due) continue;
    await nextTurn();
    due = performance.now() + SLICE_MS;
  }
}

/** The newest request of a hub, and the time of the newest one by any other token. */
interface Arrivals {
  share?: Share;
  at: number;
  otherAt: number;
}

/**
 * One token's share of the thread. All its heavy work together runs in slices of a few milliseconds. While other tokens
 * are active, it rests after each slice for as long as the slice took. Alone, it runs at full speed.
 */
export class Share {
  /** The start of the running slice, by `threadTime`. */
  private sliceStart = threadTime();
  private resumedAt = -Infinity;
  private resting = false;
  private readonly waiting: (() => void)[] = [];
  private pausedUntil = -Infinity;
  /** The request whose step has last lengthened the pause. */
  private debtor: object | undefined;

  constructor(private readonly arrivals: Arrivals) {}

  /** Notes a request of this token, for which the other tokens make room. */
  arrive(now: number): void {
    const { arrivals } = this;
    if (arrivals.share !== this) [arrivals.share, arrivals.otherAt] = [this, arrivals.at];
    arrivals.at = now;
    // What the thread has done since this token's last heavy work is not the token's.
    if (now - this.resumedAt > COMPANY_MS) this.sliceStart = threadTime();
  }

  /** Ends the slice, and resolves when the token's next one begins. Await it between the rounds of any long work. */
  turn(): Promise<void> {
    return this.later(() => {});
  }

  /** Runs a short step at once if the slice has time left, and else in a later slice. */
  run<T>(step: () => T): T | Promise<Awaited<T>> {
    return this.resting || this.isSliceOver() ? this.later(step) : step();
  }

  /**
   * Runs a step that cannot be sliced, after the pause that the token owes for such steps of its other requests.
   * `requireWanted` ends the wait by throwing.
   */
  async stall<T>(request: object, step: () => T, requireWanted: () => void = () => {}): Promise<Awaited<T>> {
    // Those who have waited for one long step are served before the next.
    if (this.pausedUntil > performance.now()) await sleep(SLICE_MS);
    while (
      this.debtor !== request &&
      this.pausedUntil - performance.now() > PAUSE_CREDIT_MS &&
      this.hasCompany(PAUSE_COMPANY_MS)
    ) {
      requireWanted();
      await sleep(PAUSE_CHECK_MS);
    }
    return await this.charge(request, step);
  }

  /** Like `stall`, but the step runs at once. */
  charge<T>(request: object, step: () => T): T {
    const [start, cpu] = [performance.now(), process.cpuUsage()];
    try {
      return step();
    } finally {
      const now = performance.now();
      const { user, system } = process.cpuUsage(cpu);
      // Wall time alone would count a busy machine against the token, and CPU time alone the process's other threads.
      const excess = Math.min(now - start, (user + system) / 1000) - FREE_STALL_MS;
      if (excess > 0 && this.hasCompany(PAUSE_COMPANY_MS + now - start)) {
        this.pausedUntil = Math.max(this.pausedUntil, now) + excess * PAUSE_PER_STALL_MS;
        this.debtor = request;
      }
    }
  }

  private later<T>(step: () => T): Promise<Awaited<T>> {
    return new Promise((resolve, reject) => {
      this.waiting.push(() => {
        try {
          resolve(step() as Awaited<T>);
        } catch (thrown) {
          reject(thrown);
        }
      });
      this.rest();
    });
  }

  private rest(): void {
    if (this.resting) return;
    this.resting = true;
    const used = Math.min(threadTime() - this.sliceStart, MAX_REST_MS);
    if (used >= 1 && this.hasCompany(COMPANY_MS)) setTimeout(() => this.resume(), used);
    else setImmediate(() => this.resume());
  }

  private resume(): void {
    [this.resting, this.sliceStart, this.resumedAt] = [false, threadTime(), performance.now()];
    do this.waiting.shift()!();
    while (this.waiting.length > 0 && !this.resting && !this.isSliceOver());
    if (this.waiting.length > 0) this.rest();
  }

  private isSliceOver(): boolean {
    return threadTime() - this.sliceStart >= SLICE_MS;
  }

  private hasCompany(withinMs: number): boolean {
    const { share, at, otherAt } = this.arrivals;
    return performance.now() - (share === this ? otherAt : at) < withinMs;
  }
}

const sharesOf = perHub(() => ({ shares: new Map<string, Share>(), arrivals: { at: -Infinity, otherAt: -Infinity } }));

/** `owner` is a token's ID, or names work that several tokens have in common. */
export function shareOf(hub: Hub, owner: string): Share {
  const { shares, arrivals } = sharesOf(hub);
  if (!shares.has(owner)) shares.set(owner, new Share(arrivals));
  return shares.get(owner)!;
}

/** A clock in milliseconds that stands still while the thread waits, as for the database or a client. */
function threadTime(): number {
  return performance.now() - performance.nodeTiming.idleTime;
}
