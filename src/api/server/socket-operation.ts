import { createSourceEventStream, type GraphQLError } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { Caller } from '../../hub/caller.js';
import { createContext, type Services } from '../context.js';
import { formatError } from '../errors.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import { Work } from '../guards/work.js';
import { buildAnswer } from '../operation/build-answer.js';
import { JsonWriter, type Json } from '../operation/json-writer.js';
import { prepareOperation, type Prepared } from '../operation/prepare.js';

/** The memory of a subscription beside its document and variables, and of one value of a variable beside its text. */
const BYTES_PER_SUBSCRIPTION = 6_000;
const BYTES_PER_VALUE = 80;

/** What an operation needs of its socket. */
export interface Channel {
  isOpen(): boolean;
  /** Resolves when the bytes have left, so a subscriber that does not read is sent nothing more. */
  send(message: Json, work: Work): Promise<void>;
}

/** A query, mutation or subscription on a socket, from its `subscribe` message to its end. */
export class SocketOperation {
  /** Resolves when a subscription has fixed its first cursor, or a query or mutation has its result. */
  readonly started: Promise<void>;
  private markStarted!: () => void;
  private ended = false;
  private running = false;
  private readonly cleanups: (() => unknown)[] = [];
  /** The work that the `subscribe` message asks for. Each event of a subscription has its own. */
  readonly work: Work;
  private payload: SubscribePayload | undefined;
  private caller!: Caller;
  private prepared!: Prepared | { errors: readonly GraphQLError[] };

  constructor(
    private readonly services: Services,
    private readonly channel: Channel,
    private readonly id: string,
    payload: SubscribePayload,
    work: Work,
  ) {
    this.started = new Promise((resolve) => (this.markStarted = resolve));
    this.payload = payload;
    this.work = work.alsoStoppedBy(() => this.ended);
  }

  /** Gives the faults of the document, and throws any other refusal. */
  async prepare(caller: Caller, screen: DocumentScreen): Promise<readonly GraphQLError[] | undefined> {
    const { work } = this;
    this.caller = caller;
    this.cleanups.push(work.account.open());
    await work.enter(work.account.running);
    const screened = await screen.read(this.services.schema, this.payload!.query, work);
    if (screened.errors.length > 0) return screened.errors;
    this.prepared = await prepareOperation(this.services.schema, screened, this.payload!, work);
    return undefined;
  }

  /** Sends the result, or all events. It throws what ends a subscription. */
  async run(): Promise<void> {
    const { prepared, work, services } = this;
    this.running = true;
    let events: AsyncIterable<unknown> | undefined;
    try {
      if ('errors' in prepared) await this.refuse(prepared.errors);
      else if (prepared.operation.operation === 'subscription') events = await this.subscribe(prepared);
      else await this.send(await buildAnswer(prepared, createContext(services, this.caller, work), work), work);
    } finally {
      this.payload = undefined;
      work.end();
      this.markStarted();
    }
    for await (const event of events ?? []) await this.sendEvent(prepared as Prepared, event);
  }

  end(): void {
    this.ended = true;
    if (!this.running) this.work.end();
    this.markStarted();
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }

  private async subscribe({ schema, document, variables }: Prepared): Promise<AsyncIterable<unknown> | undefined> {
    const { work } = this;
    const { operationName, variables: variableValues } = this.payload!;
    work.requireWanted();
    this.cleanups.push(work.account.keep(document, BYTES_PER_SUBSCRIPTION + bytesOf(this.id) + bytesOf(variables)));
    const contextValue = createContext(this.services, this.caller, work);
    const source = await createSourceEventStream({ schema, document, operationName, variableValues, contextValue });
    if (!(Symbol.asyncIterator in source)) return void (await this.refuse(source.errors!));
    const close = (): unknown => source[Symbol.asyncIterator]().return?.();
    if (this.ended) return void close();
    this.cleanups.push(close);
    return source;
  }

  private async sendEvent(prepared: Prepared, event: unknown): Promise<void> {
    const { account } = this.work;
    await account.awaitStart();
    const work = new Work(account, () => this.ended || !this.channel.isOpen());
    try {
      work.requireWanted();
      await work.enter(account.running);
      // One context for the whole subscription would grow, and miss a lost right.
      const answer = await buildAnswer(prepared, createContext(this.services, this.caller, work), work, event);
      // Going on would skip the event. The subscription ends instead, and its client resumes at its last cursor.
      if (work.stopped) throw work.stopped;
      await this.send(answer, work);
    } finally {
      work.end();
    }
  }

  private refuse(thrown: readonly GraphQLError[]): Promise<void> {
    const errors = thrown.map((error) => formatError(error, this.services.hub.logger));
    return this.send(JSON.stringify({ errors }), this.work);
  }

  private async send(result: Json, work: Work): Promise<void> {
    work.leave();
    if (this.ended) return;
    const message = new JsonWriter(`{"id":${JSON.stringify(this.id)},"type":"next","payload":`).write(result).end('}');
    const sent = this.channel.send(message, work);
    this.markStarted();
    await sent;
  }
}

function bytesOf(value: unknown): number {
  if (typeof value === 'string') return BYTES_PER_VALUE + 2 * value.length;
  const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return members.reduce<number>((sum, member) => sum + bytesOf(member), BYTES_PER_VALUE);
}
