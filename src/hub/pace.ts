import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { cached } from '../domain/groups.js';
import { perHub, type Hub } from './hub.js';

/** A look-up takes several turns of the event loop, and may wait for one slice in each. */
const SLICE_MS = 1;
/** With no other token to wait for it, a slice is longer, so that more of its look-ups share a statement. */
const LONE_SLICE_MS = 4;
/** The rest after a slice, in milliseconds for each millisecond that the slice took. */
const REST_PER_MS = 2;
const MAX_REST_MS = 50;
/** A slice is followed by a rest while another token's last request is younger than this. */
const COMPANY_MS = 200;

/** A step that cannot be sliced may hold the thread this long without earning its token a pause. */
const FREE_UNSLICED_MS = 10;
/** The pause for each millisecond beyond that, in milliseconds. It keeps such steps well below 1% of the time, and so out of others' p99. */
const PAUSE_PER_MS = 200;
/** The pause that a token may owe without waiting, since cold code or a garbage collection can prolong any step. */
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
 * One token's share of the thread. Its steps run one by one, each timed with all the promise callbacks that it sets off,
 * and add up to slices. While other tokens are active, the token rests after each slice. Alone, it runs at full speed.
 */
export class Share {
  private readonly steps: (() => void)[] = [];
  private isRunning = false;
  private afterStep: (() => void) | undefined;
  /** The milliseconds of the present slice. */
  private used = 0;
  /** Up to this `threadTime`, the token's work has been counted. */
  private countedUntil = threadTime();
  private lastTurnAt = -Infinity;
  private pausedUntil = -Infinity;
  /** The request whose step has last lengthened the pause. It may go on, and the token's other requests wait. */
  private pausedBy: object | undefined;

  constructor(private readonly arrivals: Arrivals) {}

  /** Whether another token has lately made a request, so that this one should keep its steps short. */
  get isShared(): boolean {
    return this.hasCompany(COMPANY_MS);
  }

  /** Notes a request of this token, for which the other tokens make room. */
  arrive(now: number): void {
    const { arrivals } = this;
    if (arrivals.share !== this) [arrivals.share, arrivals.otherAt] = [this, arrivals.at];
    arrivals.at = now;
    // A token with no step waiting is not holding up the others, so one request after another needs no rest.
    if (!this.isRunning) this.used = 0;
  }

  /** Runs a short step after the token's earlier ones. What its caller does next, up to any I/O, counts as part of it. */
  run<T>(step: () => T): Promise<T> {
    const begun = new Promise<void>((begin) => this.steps.push(begin));
    if (!this.isRunning) void this.runSteps();
    return begun.then(step);
  }

  /**
   * Await it between the rounds of any long work. A round goes on outside of any step once the database has answered,
   * so all that the thread has done since the token's last step counts as the token's.
   */
  turn(): Promise<void> {
    const now = performance.now();
    if (now - this.lastTurnAt < PAUSE_COMPANY_MS) this.used += threadTime() - this.countedUntil;
    [this.lastTurnAt, this.countedUntil] = [now, threadTime()];
    return this.run(() => {});
  }

  /**
   * Runs a step that may be long and cannot be sliced, after the pause that the token owes for such steps of its other
   * requests. `requireWanted` ends the wait by throwing.
   */
  async runUnsliced<T>(request: object, step: () => T, requireWanted: () => void = () => {}): Promise<T> {
    for (;;) {
      const done = await this.run(() => {
        if (this.mustPause(request)) return undefined;
        this.earnPause(request);
        return { result: step() };
      });
      if (done) return done.result;
      do {
        requireWanted();
        await sleep(PAUSE_CHECK_MS);
      } while (this.mustPause(request));
    }
  }

  private async runSteps(): Promise<void> {
    this.isRunning = true;
    await callbacksDone();
    while (this.steps.length > 0) {
      const hasCompany = this.hasCompany(COMPANY_MS + this.used);
      if (this.used >= (hasCompany ? SLICE_MS : LONE_SLICE_MS)) {
        const rest = Math.min(this.used * REST_PER_MS, MAX_REST_MS);
        this.used = 0;
        await (hasCompany ? sleep(rest) : nextTurn());
      }
      const start = threadTime();
      this.steps.shift()!();
      await callbacksDone();
      this.afterStep?.();
      this.afterStep = undefined;
      this.countedUntil = threadTime();
      this.used += this.countedUntil - start;
    }
    this.isRunning = false;
  }

  private mustPause(request: object): boolean {
    const owed = this.pausedUntil - performance.now();
    return this.pausedBy !== request && owed > PAUSE_CREDIT_MS && this.hasCompany(PAUSE_COMPANY_MS);
  }

  /** Has the step that is beginning lengthen the pause, by as much as it turns out to take. */
  private earnPause(request: object): void {
    const [start, cpu] = [performance.now(), process.cpuUsage()];
    this.afterStep = () => {
      const now = performance.now();
      const { user, system } = process.cpuUsage(cpu);
      // Wall time alone would count a busy machine against the token, and CPU time alone the process's other threads.
      const excess = Math.min(now - start, (user + system) / 1000) - FREE_UNSLICED_MS;
      if (excess <= 0 || !this.hasCompany(PAUSE_COMPANY_MS + now - start)) return;
      this.pausedUntil = Math.max(this.pausedUntil, now) + excess * PAUSE_PER_MS;
      this.pausedBy = request;
    };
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
  return cached(shares, owner, () => new Share(arrivals));
}

/** The share in which a reader's feed is read, for all its tokens together. */
export function shareOfFeed(hub: Hub, reader: string): Share {
  return shareOf(hub, `feed of ${reader}`);
}

/** Resolves when no promise callback is left to run, and before any I/O: Node holds back a tick that a callback asks for. */
function callbacksDone(): Promise<void> {
  return new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)));
}

/** A clock in milliseconds that stands still while the thread waits, as for the database or a client. */
function threadTime(): number {
  return performance.now() - performance.nodeTiming.idleTime;
}
