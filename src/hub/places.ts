/** A fixed number of places, given out in the order in which they are asked for. */
export class Places {
  private free: number;
  private readonly waiting: { count: number; admit(): void }[] = [];

  constructor(private readonly capacity: number) {
    this.free = capacity;
  }

  /** Undefined where the places are free at once. Whoever asks for more than there are takes them all. */
  take(count = 1): Promise<void> | undefined {
    const needed = Math.min(count, this.capacity);
    if (this.waiting.length > 0 || needed > this.free) {
      return new Promise((admit) => this.waiting.push({ count: needed, admit }));
    }
    this.free -= needed;
    return undefined;
  }

  give(count = 1): void {
    this.free += Math.min(count, this.capacity);
    while (this.waiting.length > 0 && this.waiting[0]!.count <= this.free) {
      const next = this.waiting.shift()!;
      this.free -= next.count;
      next.admit();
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
