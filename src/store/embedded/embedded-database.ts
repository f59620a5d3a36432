import fs from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { openDurablePGlite, type DurablePGlite } from './durable-pglite.js';

/** The size of a file of PostgreSQL's log. Failing to write one stops the database. */
const LOG_FILE_BYTES = 16 * 1024 ** 2;
/** The free room below which commits are refused, so that the database stays up for reads. */
const RESERVE_BYTES = 2 * LOG_FILE_BYTES;
const RETRY_AFTER_MS = 1_000;

/** The one session of PGlite. A server starts anew after a failure such as a full disk, and so does this. */
export class EmbeddedDatabase {
  /** The channels that the session listens on. */
  readonly channels = new Set<string>();
  private reopening: Promise<DurablePGlite> | undefined;

  private constructor(
    private readonly directory: string,
    private running: DurablePGlite,
    private readonly onError: (error: Error) => void,
  ) {}

  static async open(directory: string, onError: (error: Error) => void): Promise<EmbeddedDatabase> {
    return new EmbeddedDatabase(directory, await openDurablePGlite(directory), onError);
  }

  /** Readies the session for a new connection. It outlives connections, so what the last one left behind is cleared. */
  async connect(): Promise<void> {
    if (this.running.crash) await (this.reopening ??= this.reopen());
    const listening = [...this.channels].map((channel) => `listen ${pg.escapeIdentifier(channel)}`);
    await this.running.pglite.exec(['rollback', 'deallocate all', ...listening].join(';'));
  }

  /** Answers messages of PostgreSQL's protocol. It throws if the database has stopped over them. */
  async answer(request: Buffer): Promise<Buffer> {
    const { running } = this;
    const response: Buffer[] = [];
    // The bytes are a view of WebAssembly memory, which the next message overwrites.
    const onRawData = (bytes: Uint8Array): void => void response.push(Buffer.from(bytes));
    await running.pglite.execProtocolRawStream(request, { onRawData, syncToFs: false }).catch((fault: Error) => {
      if (running.crash) this.onError(running.crash);
      throw fault;
    });
    return Buffer.concat(response);
  }

  requireRoom(): void {
    const { bavail, bsize } = fs.statfsSync(this.directory);
    if (bavail * bsize >= RESERVE_BYTES) return;
    const [free, needed] = [bavail * bsize, RESERVE_BYTES].map((bytes) => Math.floor(bytes / 1024 ** 2));
    const message = `The disk of ${this.directory} has ${free} MB left, and the embedded database needs ${needed} MB`;
    throw Object.assign(new Error(message), { code: 'ENOSPC' });
  }

  async close(): Promise<void> {
    await this.reopening?.catch(() => {});
    if (!this.running.crash) await this.running.pglite.close();
  }

  private async reopen(): Promise<DurablePGlite> {
    try {
      await this.tryWriting();
      this.running = await openDurablePGlite(this.directory);
      this.reopening = undefined;
      return this.running;
    } catch (fault) {
      setTimeout(() => (this.reopening = undefined), RETRY_AFTER_MS).unref();
      throw Object.assign(new Error(`The embedded database cannot start again: ${(fault as Error).message}`), {
        code: '57P03',
      });
    }
  }

  /** Recovery writes and takes seconds, so it begins only once it can succeed. Free room tells nothing of a quota. */
  private async tryWriting(): Promise<void> {
    const probe = join(this.directory, 'room');
    await fs.promises.writeFile(probe, Buffer.alloc(LOG_FILE_BYTES)).finally(() => fs.rmSync(probe, { force: true }));
  }
}
