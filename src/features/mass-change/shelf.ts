import { hash, randomUUID } from 'node:crypto';
import { readSync, writeFileSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { openNamelessFile } from '../../api/server/spool.js';
import type { Overflow } from '../../hub/intake/dry-run.js';

const BUCKETS = 2 ** 20;
/** The fields of an entry's header: the end of the previous header in its bucket, its text's bytes, and its key's digest. */
const [PREVIOUS, LENGTH, DIGEST, HEADER_BYTES] = [0, 8, 12, 32];

/**
 * A hash table in a temporary file, where the check of a mass change keeps what it has accepted. So the last of a million
 * changes is judged after the first, in 8 MB of memory. The file is read and written in place, as it lies in the page cache.
 */
export class Shelf implements Overflow {
  /** For each bucket, where the header of its newest entry ends in the file, or 0. */
  private newest: Float64Array | undefined;
  /** Keeps a sender from choosing keys that share a bucket. */
  private readonly salt = randomUUID();
  private size = 0;

  private constructor(private readonly file: FileHandle) {}

  static async open(): Promise<Shelf> {
    return new Shelf(await openNamelessFile());
  }

  add(key: string, text: string): void {
    const newest = (this.newest ??= new Float64Array(BUCKETS));
    const [digest, bucket] = this.digestOf(key);
    const entry = Buffer.allocUnsafe(HEADER_BYTES + Buffer.byteLength(text));
    entry.writeDoubleLE(newest[bucket]!, PREVIOUS);
    entry.writeUInt32LE(entry.write(text, HEADER_BYTES), LENGTH);
    digest.copy(entry, DIGEST);
    writeFileSync(this.file.fd, entry);
    newest[bucket] = this.size + HEADER_BYTES;
    this.size += entry.length;
  }

  get(key: string): string[] {
    if (!this.newest) return [];
    const [digest, bucket] = this.digestOf(key);
    const texts: string[] = [];
    for (let end = this.newest[bucket]!; end > 0;) {
      const header = this.read(end - HEADER_BYTES, HEADER_BYTES);
      if (digest.equals(header.subarray(DIGEST))) texts.push(this.read(end, header.readUInt32LE(LENGTH)).toString());
      end = header.readDoubleLE(PREVIOUS);
    }
    return texts;
  }

  /** Afterwards the shelf is empty. */
  close(): Promise<void> {
    this.newest = undefined;
    return this.file.close();
  }

  private digestOf(key: string): [digest: Buffer, bucket: number] {
    const digest = hash('sha1', this.salt + key, 'buffer');
    return [digest, digest.readUInt32LE() % BUCKETS];
  }

  private read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.file.fd, bytes, 0, length, position);
    return bytes;
  }
}
