import { createHash } from 'node:crypto';

/** The row in which each key came first. Keys are 64-bit hashes in a table outside the heap, as a file has millions. */
export class FirstRows {
  /** Three numbers for each place: the halves of a hash, and the row, which is 0 where the place is free. */
  private table = new Uint32Array(3 * 1024);
  private count = 0;

  /** The earlier row with this key. If there is none, `row` is the first. */
  before(key: string, row: number): number | undefined {
    const hash = createHash('sha256').update(key).digest();
    const [high, low] = [hash.readUInt32LE(0), hash.readUInt32LE(4)];
    const at = this.placeOf(high, low);
    if (this.table[at + 2]) return this.table[at + 2];
    this.table.set([high, low, row], at);
    if (++this.count * 4 > this.table.length) this.grow();
    return undefined;
  }

  private placeOf(high: number, low: number): number {
    const { table } = this;
    let at = (high % (table.length / 3)) * 3;
    while (table[at + 2] && (table[at] !== high || table[at + 1] !== low)) at = (at + 3) % table.length;
    return at;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Uint32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 3) {
      if (!old[from + 2]) continue;
      const to = this.placeOf(old[from]!, old[from + 1]!);
      for (let part = 0; part < 3; part++) this.table[to + part] = old[from + part]!;
    }
  }
}
