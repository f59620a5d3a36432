import { cached } from '../domain/groups.js';

/** A fixed number of places, given out in the order in which they are asked for. */
export class Semaphore {
  private free: number;
  private readonly waiting = new Set<{ count: number; admit(): void }>();

  constructor(private readonly capacity: number) {
    this.free = capacity;
  }

  /** Whether any place is taken. */
  get busy(): boolean {
    return this.free < this.capacity;
  }

  /**
   * Undefined where the places are free at once. Whoever asks for more than there are takes them all.
   * If `unwanted` aborts during the wait, its reason is thrown.
   */
  take(count = 1, unwanted?: AbortSignal): Promise<void> | undefined {
    unwanted?.throwIfAborted();
    const needed = Math.min(count, this.capacity);
    if (this.waiting.size === 0 && needed <= this.free) return void (this.free -= needed);
    return new Promise((resolve, reject) => {
      const waiter = { count: needed, admit: () => (unwanted?.removeEventListener('abort', giveUp), resolve()) };
      const giveUp = (): void => {
        this.waiting.delete(waiter);
        this.give(0);
        reject(unwanted!.reason);
      };
      unwanted?.addEventListener('abort', giveUp);
      this.waiting.add(waiter);
    });
  }

  give(count = 1): void {
    this.free += Math.min(count, this.capacity);
    for (const waiter of this.waiting) {
      if (waiter.count > this.free) return;
      this.waiting.delete(waiter);
      this.free -= waiter.count;
      waiter.admit();
    }
  }

  /** Holds the places while `work` runs. */
  async during<T>(work: () => T, count = 1): Promise<Awaited<T>> {
    await this.take(count);
    try {
      return await work();
    } finally {
      this.give(count);
    }
  }
}

/** Places for all tokens. A token asks for only `maxOfToken` at a time, so its queue delays no other by more than those. */
export class FairSemaphore {
  private readonly all: Semaphore;
  private readonly byToken = new Map<string | undefined, Semaphore>();

  constructor(
    max: number,
    private readonly maxOfToken: number,
  ) {
    this.all = new Semaphore(max);
  }

  /** Waits for a place, and gives the function that frees it. */
  async take(tokenId: string, unwanted: AbortSignal): Promise<() => void> {
    const own = this.placesOf(tokenId);
    await own.take(1, unwanted);
    try {
      await this.all.take(1, unwanted);
    } catch (reason) {
      own.give();
      throw reason;
    }
    return () => (this.all.give(), own.give());
  }

  /** Holds a place while `work` runs. Work without a token counts as that of one more token. */
  during<T>(tokenId: string | undefined, work: () => T): Promise<Awaited<T>> {
    return this.placesOf(tokenId).during(() => this.all.during(work));
  }

  private placesOf(tokenId: string | undefined): Semaphore {
    return cached(this.byToken, tokenId, () => new Semaphore(this.maxOfToken));
  }
}
