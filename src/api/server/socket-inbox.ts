import type { Duplex } from 'node:stream';
import { WebSocket } from 'ws';
import { HubError } from '../../hub/errors.js';
import type { TokenQuota } from '../guards/token-quota.js';

/** What a client's WebSocket ping or pong takes beside its payload. */
const CONTROL_FRAME_BYTES = 6;

export interface InboxOptions {
  maxAnonymousBytes: number;
  /** Handles one message. The next one waits for it. */
  read(message: Buffer): Promise<void>;
  refuse(thrown: unknown): void;
}

/**
 * Hands on a socket's messages one at a time, and reads no further meanwhile. It counts the bytes as they come off the
 * connection, since `ws` would gather a whole message before it told of one.
 */
export class SocketInbox {
  /** The quota of the socket's token, once that has been accepted. */
  quota: TokenQuota | undefined;
  private readonly messages: Buffer[] = [];
  private reading = false;
  private anonymousBytes = 0;
  /** The bytes of messages that have arrived in whole or in part, and are not handled yet. */
  private held = 0;

  constructor(
    private readonly socket: WebSocket,
    connection: Duplex,
    private readonly options: InboxOptions,
  ) {
    connection.prependListener('data', (chunk: Buffer) => this.guarded(() => this.count(chunk.length)));
    connection.on('data', () => this.guarded(() => this.checkAnonymous()));
    for (const frame of ['ping', 'pong'])
      socket.on(frame, (payload: Buffer) => this.release(payload.length + CONTROL_FRAME_BYTES));
    socket.on('close', () => this.release(this.held));
    socket.on('message', (message: Buffer) => {
      if (socket.readyState !== WebSocket.OPEN) return;
      this.messages.push(message);
      if (!this.reading) void this.readAll();
    });
  }

  private count(bytes: number): void {
    if (!this.quota) return void (this.anonymousBytes += bytes);
    this.quota.takeMemory(bytes, 0);
    this.held += bytes;
  }

  /** A first message that is complete may have others behind it, which are judged once its token is. */
  private checkAnonymous(): void {
    if (!this.quota && !this.reading) this.requireSmall(this.anonymousBytes);
  }

  private requireSmall(bytes: number): void {
    const { maxAnonymousBytes } = this.options;
    if (bytes <= maxAnonymousBytes) return;
    throw new HubError(
      'REQUEST_TOO_LARGE',
      `A socket may send ${maxAnonymousBytes} bytes until its token is accepted.`,
    );
  }

  private async readAll(): Promise<void> {
    const { socket, messages } = this;
    this.reading = true;
    socket.pause();
    try {
      while (messages.length > 0 && socket.readyState === WebSocket.OPEN) {
        if (!this.quota) this.requireSmall(messages[0]!.length);
        await this.options.read(messages.shift()!);
      }
      if (!this.quota && socket.readyState === WebSocket.OPEN) this.requireSmall(this.anonymousBytes);
    } catch (thrown) {
      this.options.refuse(thrown);
    }
    messages.length = 0;
    this.release(this.held);
    this.reading = false;
    socket.resume();
  }

  private release(bytes: number): void {
    const released = Math.min(bytes, this.held);
    this.quota?.giveMemory(released);
    this.held -= released;
  }

  private guarded(check: () => void): void {
    try {
      check();
    } catch (thrown) {
      this.options.refuse(thrown);
      // A closing socket would go on gathering its message.
      this.socket.pause();
    }
  }
}
