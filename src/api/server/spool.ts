import { randomUUID } from 'node:crypto';
import { open, unlink, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAX_BYTES_IN_MEMORY = 256 * 1024;
const MAX_CHUNKS = 256;
const READ_SIZE = 256 * 1024;

/** Bytes that are written once and read any number of times. All but the last 256 KiB or less lie on disk. */
export class Spool {
  size = 0;
  private file: FileHandle | undefined;
  private bytesOnDisk = 0;
  private tail: Buffer[] = [];

  /** A write must have settled before the next one begins. One that fails, as on a full disk, leaves its bytes in memory. */
  async write(chunk: Buffer): Promise<void> {
    // Each buffer also takes room on the heap, and a client may send its bytes one by one.
    if (this.tail.push(chunk) > MAX_CHUNKS) this.tail = [Buffer.concat(this.tail)];
    this.size += chunk.length;
    if (this.size - this.bytesOnDisk <= MAX_BYTES_IN_MEMORY) return;
    this.file ??= await openNamelessFile();
    const bytes = Buffer.concat(this.tail);
    for (let at = 0; at < bytes.length;) {
      at += (await this.file.write(bytes, at, bytes.length - at, this.bytesOnDisk + at)).bytesWritten;
    }
    this.bytesOnDisk = this.size;
    this.tail = [];
  }

  /** Reads all bytes, or those from `start` up to `end`. */
  async *read(start = 0, end = this.size): AsyncGenerator<Buffer> {
    const endOnDisk = Math.min(end, this.bytesOnDisk);
    for (let position = start; position < endOnDisk;) {
      const length = Math.min(READ_SIZE, endOnDisk - position);
      const { buffer, bytesRead } = await this.file!.read(Buffer.allocUnsafe(length), 0, length, position);
      if (bytesRead === 0) throw new Error('The spool file is shorter than what was written to it.');
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
    if (end <= this.bytesOnDisk) return;
    if (this.tail.length > 1) this.tail = [Buffer.concat(this.tail)];
    yield this.tail[0]!.subarray(Math.max(start - this.bytesOnDisk, 0), end - this.bytesOnDisk);
  }

  async close(): Promise<void> {
    await this.file?.close();
  }
}

/** Uploads hold personal data. A file without a name is gone with its process, even after `kill -9`. */
export async function openNamelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `stammdaten-hub-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  await unlink(path);
  return file;
}
