/** Rounds of items in the order of their IDs, each ID once. */
export interface Side<Item> {
  rounds: AsyncIterator<readonly Item[]>;
  idOf(item: Item): string;
}

export type Joined<Left, Right> = [id: string, left: Left | undefined, right: Right | undefined];

/** A text that sorts after every ID, and so marks the end of a side. */
const END = '\uffff';

/** The full outer join of two sides, in rounds. It holds one round of each. */
export async function* joinById<Left, Right>(
  leftSide: Side<Left>,
  rightSide: Side<Right>,
): AsyncGenerator<Joined<Left, Right>[]> {
  const [left, right] = [new Rounds(leftSide), new Rounds(rightSide)];
  for (;;) {
    await Promise.all([left.fill(), right.fill()]);
    const joined: Joined<Left, Right>[] = [];
    while (left.id !== undefined && right.id !== undefined) {
      const id = left.id < right.id ? left.id : right.id;
      if (id === END) return yield joined;
      joined.push([id, left.take(id), right.take(id)]);
    }
    yield joined;
  }
}

class Rounds<Item> {
  private round: readonly Item[] = [];
  private next = 0;
  private ended = false;

  constructor(private readonly side: Side<Item>) {}

  /** The ID of the next item. Undefined where the round is used up. */
  get id(): string | undefined {
    return this.ended ? END : this.next < this.round.length ? this.side.idOf(this.round[this.next]!) : undefined;
  }

  async fill(): Promise<void> {
    while (this.id === undefined) {
      const { done, value } = await this.side.rounds.next();
      if (done) this.ended = true;
      else [this.round, this.next] = [value, 0];
    }
  }

  take(id: string): Item | undefined {
    return this.id === id ? this.round[this.next++] : undefined;
  }
}
