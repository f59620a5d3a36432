/** Lets works run one after the other, each once the one before has ended or failed. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();
  private open = 0;

  get busy(): boolean {
    return this.open > 0;
  }

  take<T>(work: () => Promise<T>): Promise<T> {
    this.open++;
    const mine = this.last.then(work).finally(() => this.open--);
    this.last = mine.catch(() => {});
    return mine;
  }
}
