import { hash } from 'node:crypto';

/** Random choices that follow from a seed. */
export class Dice {
  private thrown = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from `min` to `max`. */
  between(min: number, max: number): number {
    return min + (hash('sha1', `${this.seed} ${this.thrown++}`, 'buffer').readUInt32BE() % (max - min + 1));
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)]!;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0]!);
  }
}
