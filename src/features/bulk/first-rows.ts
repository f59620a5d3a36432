import { createHash } from 'node:crypto';

/** In which row each key came first. It keeps hashes of 56 bits, in several maps, as one holds 16 million at most. */
export class FirstRows {
  private readonly shards = Array.from({ length: 256 }, () => new Map<number, number>());

  /** The earlier row with this key. If there is none, `row` is the first. */
  before(key: string, row: number): number | undefined {
    const hash = createHash('sha256').update(key).digest();
    const [shard, rest] = [this.shards[hash[0]!]!, hash.readUIntBE(1, 6)];
    const first = shard.get(rest);
    if (first === undefined) shard.set(rest, row);
    return first;
  }
}
