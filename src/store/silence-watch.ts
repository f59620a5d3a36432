import { Socket } from 'node:net';
import pg from 'pg';

const DEFAULT_SILENCE_MS = 10_000;
/** Silence is counted in checks and not by the clock, so that a pause of this process is not taken for one of the server. */
const CHECKS_OF_SILENCE = 4;

/**
 * A server whose machine or network is gone closes no connection, so a statement would wait for ever, and all writers of
 * the process behind it. A time limit would also end the statements that are long by right. So one connection asks the
 * server for a sign of life, and if none comes, each connection that has heard nothing either is cut.
 */
export class SilenceWatch {
  /** The pool's settings. Every connection that is made with them is watched. */
  readonly config: pg.PoolConfig;
  /** The open sockets, with the bytes that each had received when the silence was first noticed. */
  private readonly sockets = new Map<Socket, number>();
  private readonly timer: NodeJS.Timeout;
  private client: pg.Client | undefined;
  /** How many checks have passed since the unanswered question was sent. Undefined while none is open. */
  private unanswered: number | undefined;
  private checkedAt = performance.now();

  constructor(
    config: pg.PoolConfig,
    private readonly silenceMs: number = DEFAULT_SILENCE_MS,
  ) {
    // Keepalive finds a single connection that the server no longer knows, as when its address has moved on.
    this.config = { ...config, keepAlive: true, keepAliveInitialDelayMillis: silenceMs, stream: () => this.open() };
    this.timer = setInterval(() => this.check(), silenceMs / CHECKS_OF_SILENCE).unref();
    this.check();
  }

  /** Stops watching, and ends the connections that wait for the server's goodbye. Call it after the pool has closed. */
  close(): void {
    clearInterval(this.timer);
    void this.client?.end();
    for (const socket of this.sockets.keys()) socket.destroy();
  }

  private open(): Socket {
    const socket = new Socket();
    this.sockets.set(socket, 0);
    return socket.once('close', () => this.sockets.delete(socket));
  }

  private check(): void {
    const late = performance.now() - this.checkedAt > (this.silenceMs / CHECKS_OF_SILENCE) * 1.25;
    this.checkedAt = performance.now();
    if (this.unanswered === undefined) void this.ask();
    // A late check means that this process was busy, and may not have got to its own part of the exchange.
    else if (late) return;
    // The bytes are counted one check late: when the question left, the server's last bytes may have been on their way.
    else if (++this.unanswered === 1) this.sockets.forEach((_, socket) => this.sockets.set(socket, socket.bytesRead));
    else if (this.unanswered >= CHECKS_OF_SILENCE) this.cutSilentOnes();
  }

  private async ask(): Promise<void> {
    this.unanswered = 0;
    try {
      if (this.client) await this.client.query('select');
      else await (this.client = new pg.Client(this.config).on('error', () => {})).connect();
    } catch {
      // A refusal is no silence: the other connections hear of it themselves.
      this.client?.connection.stream.destroy();
      this.client = undefined;
    }
    this.unanswered = undefined;
  }

  private cutSilentOnes(): void {
    const message = `PostgreSQL has not answered for ${this.silenceMs / 1000} s`;
    const fault = Object.assign(new Error(message), { code: 'ETIMEDOUT' });
    for (const [socket, bytesRead] of this.sockets) if (socket.bytesRead === bytesRead) socket.destroy(fault);
    this.client?.connection.stream.destroy();
  }
}
