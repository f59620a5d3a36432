import { createHash } from 'node:crypto';

/** The row in which each key came first. Keys are 56-bit hashes, in several maps, as a map holds only 16 million. */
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
