import { addTo } from '../../domain/groups.js';

/** Lets a few pieces of work run at once. The tokens take turns, so one token's queue delays no other by more than one piece. */
export class Turns {
  /** The token that has waited longest comes first. */
  private readonly waiting = new Map<string, (() => void)[]>();
  private readonly running: string[] = [];

  constructor(
    private readonly max: number,
    private readonly maxOfToken: number,
  ) {}

  /** Waits for a turn, and gives the function that ends it. Throws the reason of `unwanted` if that aborts first. */
  async take(tokenId: string, unwanted: AbortSignal): Promise<() => void> {
    unwanted.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      const begin = (): void => {
        unwanted.removeEventListener('abort', giveUp);
        resolve();
      };
      const giveUp = (): void => {
        const queue = this.waiting.get(tokenId)!;
        queue.splice(queue.indexOf(begin), 1);
        if (queue.length === 0) this.waiting.delete(tokenId);
        reject(unwanted.reason);
      };
      unwanted.addEventListener('abort', giveUp);
      addTo(this.waiting, tokenId, begin);
      this.beginNext();
    });
    return () => {
      this.running.splice(this.running.indexOf(tokenId), 1);
      this.sendToBack(tokenId);
      this.beginNext();
    };
  }

  private beginNext(): void {
    if (this.running.length >= this.max) return;
    for (const [tokenId, queue] of this.waiting) {
      if (this.running.filter((each) => each === tokenId).length >= this.maxOfToken) continue;
      this.running.push(tokenId);
      queue.shift()!();
      return this.sendToBack(tokenId);
    }
  }

  private sendToBack(tokenId: string): void {
    const queue = this.waiting.get(tokenId);
    this.waiting.delete(tokenId);
    if (queue?.length) this.waiting.set(tokenId, queue);
  }
}
