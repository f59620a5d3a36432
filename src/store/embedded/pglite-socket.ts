import { Duplex } from 'node:stream';
import type { EmbeddedDatabase } from './embedded-database.js';

const TERMINATE = 'X'.charCodeAt(0);

/** Stands in for the TCP socket of `pg` and hands the protocol's bytes to PGlite, so both databases share one driver. */
export class PGliteSocket extends Duplex {
  constructor(private readonly database: EmbeddedDatabase) {
    super();
  }

  connect(): this {
    this.database.connect().then(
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
      this.database.answer(request).then((response) => {
        if (response.length > 0) this.push(response);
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
