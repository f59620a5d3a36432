import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

export interface Question {
  token?: string;
  /** JSON. */
  body: string;
  /** Throws on a wrong answer. */
  verify(answer: string): void;
}

export interface Load {
  perSecond: number;
  /** In milliseconds. */
  latencies: number[];
}

/**
 * One kept-alive HTTP connection. The load shares its cores with the server, and Node's own client would take as much
 * of them as a fast server does, which pulls every ratio towards 1.
 */
export class Connection {
  private received: Buffer = Buffer.alloc(0);
  private waiting: { resolve(body: string): void; reject(fault: Error): void } | undefined;

  private constructor(private readonly socket: Socket) {
    socket.on('data', (chunk: Buffer) => this.take(chunk));
    socket.on('error', (fault) => this.waiting?.reject(fault));
    socket.on('close', () => this.waiting?.reject(new Error('The server closed the connection.')));
  }

  static async open(url: string): Promise<Connection> {
    const { hostname: host, port } = new URL(url);
    const socket = connect({ host, port: Number(port), noDelay: true });
    await once(socket, 'connect');
    return new Connection(socket);
  }

  post(body: string, token = ''): Promise<string> {
    const head = `POST /graphql HTTP/1.1\r\nhost: bench\r\nauthorization: Bearer ${token}\r\ncontent-type: application/json`;
    this.socket.write(`${head}\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    return new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
  }

  close(): void {
    this.socket.destroy();
  }

  private take(chunk: Buffer): void {
    const received = (this.received = this.received.length > 0 ? Buffer.concat([this.received, chunk]) : chunk);
    const end = received.indexOf('\r\n\r\n');
    if (end < 0) return;
    const length = /content-length: (\d+)/i.exec(received.toString('latin1', 0, end))?.[1];
    if (!length) return this.waiting!.reject(new Error(`An answer without a length: ${received}`));
    if (received.length < end + 4 + Number(length)) return;
    this.received = received.subarray(0, 0);
    this.waiting!.resolve(received.toString('utf8', end + 4));
  }
}

/** Each connection asks its next question as soon as it has an answer. */
export async function load(url: string, connections: number, seconds: number, next: () => Question): Promise<Load> {
  const open = await Promise.all(Array.from({ length: connections }, () => Connection.open(url)));
  const latencies: number[] = [];
  const start = performance.now();
  async function ask(connection: Connection): Promise<void> {
    while (performance.now() - start < seconds * 1000) {
      const { body, token, verify } = next();
      const sent = performance.now();
      const answer = await connection.post(body, token);
      latencies.push(performance.now() - sent);
      verify(answer);
    }
  }
  await Promise.all(open.map(ask)).finally(() => open.forEach((connection) => connection.close()));
  return { perSecond: (latencies.length * 1000) / (performance.now() - start), latencies };
}
