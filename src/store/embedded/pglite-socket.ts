import { Duplex } from 'node:stream';
import type { PGlite } from '@electric-sql/pglite';

const TERMINATE = 'X'.charCodeAt(0);

/** Stands in for the TCP socket of `pg` and hands the protocol's bytes to PGlite, so both databases share one driver. */
export class PGliteSocket extends Duplex {
  constructor(private readonly pglite: PGlite) {
    super();
  }

  connect(): this {
    // PGlite has a single session, which outlives a connection: clear what the last one left behind.
    this.pglite.exec('rollback; deallocate all').then(
      () => this.emit('connect'),
      (error: Error) => this.destroy(error),
    );
    return this;
  }

  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error) => void): void {
    const request = Buffer.concat(chunks.map(({ chunk }) => chunk));
    if (request[0] === TERMINATE) {
      this.push(null);
      return done();
    }
    // A query blocks the event loop. Without this turn, a chain of them would keep every socket waiting.
    setImmediate(() => {
      const response: Buffer[] = [];
      // The bytes are a view of WebAssembly memory, which the next message overwrites.
      const onRawData = (bytes: Uint8Array): void => void response.push(Buffer.from(bytes));
      this.pglite.execProtocolRawStream(request, { onRawData, syncToFs: false }).then(() => {
        if (response.length > 0) this.push(Buffer.concat(response));
        done();
      }, done);
    });
  }

  override _read(): void {}

  // `pg` and its pool call these on any socket.
  setNoDelay(): void {}
  ref(): void {}
  unref(): void {}
}
