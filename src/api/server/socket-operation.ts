import {
  createSourceEventStream,
  execute,
  type ExecutionArgs,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLError,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { Caller } from '../../hub/caller.js';
import type { Services } from '../context.js';
import { formatError } from '../errors.js';
import { Budget } from '../guards/budget.js';
import type { DocumentScreen } from '../guards/screen-document.js';
import { createContext } from '../operation/create-context.js';
import { pacedFieldResolver } from '../operation/pace-resolvers.js';
import { prepareOperation } from '../operation/prepare.js';
import { withNotices, writeAnswer } from '../operation/write-answer.js';

/** The memory of a subscription beside its document and variables, and of one value of a variable beside its text. */
const BYTES_PER_SUBSCRIPTION = 6_000;
const BYTES_PER_VALUE = 80;

type Results = AsyncGenerator<FormattedExecutionResult, void>;

/** What an operation needs of its socket. */
export interface Channel {
  isOpen(): boolean;
  /** Sends a `next` message whose payload is too long for graphql-ws to write in one step. Resolves when it has left. */
  sendLong(id: string, payload: readonly Buffer[], budget: Budget): Promise<void>;
}

/** What graphql-ws calls for one query, mutation or subscription, from its `subscribe` message to its end. */
export class SocketOperation {
  /** Resolves when a subscription has fixed its first cursor, or a query or mutation has its result. */
  readonly started: Promise<void>;
  private markStarted!: () => void;
  private ended = false;
  private running = false;
  private readonly cleanups: (() => unknown)[] = [];
  private caller!: Caller;
  private variableErrors: readonly GraphQLError[] | undefined;

  /** `budget` is that of the `subscribe` message. Each event of a subscription has its own. */
  constructor(
    private readonly services: Services,
    private readonly channel: Channel,
    private readonly id: string,
    private readonly budget: Budget,
  ) {
    this.started = new Promise((resolve) => (this.markStarted = resolve));
    budget.alsoStoppedBy(() => this.ended);
  }

  /** Gives what to execute, or the faults of the document. It throws any other refusal. */
  async prepare(
    payload: SubscribePayload,
    caller: Caller,
    screen: DocumentScreen,
  ): Promise<ExecutionArgs | readonly GraphQLError[]> {
    const { budget } = this;
    const { schema } = this.services;
    this.caller = caller;
    this.cleanups.push(budget.quota.open());
    await budget.enter(budget.quota.running);
    const screened = await screen.read(schema, payload.query, budget);
    if (screened.errors.length > 0) return screened.errors;
    const prepared = await prepareOperation(schema, screened, payload, budget);
    if ('errors' in prepared) this.variableErrors = prepared.errors;
    const declared = 'errors' in prepared ? [] : (prepared.operation.variableDefinitions ?? []);
    const names = new Set(declared.map(({ variable }) => variable.name.value));
    const { operationName, variables } = payload;
    const variableValues = Object.fromEntries(Object.entries(variables ?? {}).filter(([name]) => names.has(name)));
    // graphql-ws keeps the payload as long as the operation lasts, with all that a client may have put into it.
    for (const key of Object.keys(payload)) Reflect.deleteProperty(payload, key);
    return { schema, document: screened.document, operationName, variableValues, contextValue: this };
  }

  /** The one result of a query or mutation. It comes as a stream, since graphql-ws tells only a stream that its client has ended it. */
  execute(args: ExecutionArgs): Results {
    return this.untilEnded(this.answer(args));
  }

  subscribe(args: ExecutionArgs): Results {
    return this.untilEnded(this.follow(args));
  }

  end(): void {
    this.ended = true;
    if (!this.running) this.budget.end();
    this.markStarted();
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }

  /** A generator's own `return` would wait for its next result. */
  private untilEnded(results: Results): Results {
    const finish = results.return.bind(results);
    return Object.assign(results, {
      return: async () => {
        this.end();
        void finish();
        return { done: true, value: undefined };
      },
    });
  }

  private async *answer(args: ExecutionArgs): Results {
    const { budget, variableErrors: errors } = this;
    this.running = true;
    try {
      yield* this.deliver(errors ? { errors } : await this.run(args, budget), budget);
    } catch (thrown) {
      if (!this.ended) yield { errors: [formatError(thrown, this.services.hub.logger)], data: null };
    } finally {
      budget.end();
    }
  }

  /** An event that is stopped ends the subscription. Going on would skip it, and the client can resume at its last cursor. */
  private async *follow(args: ExecutionArgs): Results {
    const { quota } = this.budget;
    const events = await this.openEvents(args);
    if (!(Symbol.asyncIterator in events)) return yield this.formatted(events);
    for await (const rootValue of events) {
      const budget = new Budget(quota, () => this.ended || !this.channel.isOpen());
      try {
        await budget.enter(quota.running);
        await quota.share.run(() => budget.requireWanted());
        yield* this.deliver(await this.run({ ...args, rootValue }, budget), budget);
      } catch (thrown) {
        if (this.ended) return;
        throw thrown;
      } finally {
        budget.end();
      }
    }
  }

  private async openEvents(args: ExecutionArgs): Promise<AsyncIterable<unknown> | ExecutionResult> {
    const { budget } = this;
    this.running = true;
    try {
      if (this.variableErrors) return { errors: this.variableErrors };
      budget.requireWanted();
      const bytes = BYTES_PER_SUBSCRIPTION + bytesOf(this.id) + bytesOf(args.variableValues);
      this.cleanups.push(budget.quota.keep(args.document, bytes));
      const contextValue = createContext(this.services, this.caller, budget);
      const events = await createSourceEventStream({ ...args, contextValue });
      if (Symbol.asyncIterator in events) this.cleanups.push(() => events[Symbol.asyncIterator]().return?.());
      if (this.ended) this.end();
      return events;
    } finally {
      budget.end();
      this.markStarted();
    }
  }

  /** Each event gets a new context: one for the whole subscription would grow, and miss a lost right. */
  private async run(args: ExecutionArgs, budget: Budget): Promise<ExecutionResult> {
    const contextValue = createContext(this.services, this.caller, budget);
    const result = await contextValue.pacer.run(() =>
      execute({ ...args, contextValue, fieldResolver: pacedFieldResolver }),
    );
    if (!result) throw budget.stopped;
    return withNotices(result, contextValue);
  }

  private async *deliver(executed: ExecutionResult, budget: Budget): Results {
    const result = this.formatted(executed);
    const text = await writeAnswer(result, budget);
    budget.leave();
    if (this.ended) return;
    this.markStarted();
    if (typeof text !== 'string') return await this.channel.sendLong(this.id, text, budget);
    yield result;
    // graphql-ws keeps a result that it has sent until the next one comes.
    result.data = result.errors = result.extensions = undefined;
  }

  private formatted({ errors, data, extensions }: ExecutionResult): FormattedExecutionResult {
    return { errors: errors?.map((error) => formatError(error, this.services.hub.logger)), data, extensions };
  }
}

function bytesOf(value: unknown): number {
  if (typeof value === 'string') return BYTES_PER_VALUE + 2 * value.length;
  const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
  return members.reduce<number>((sum, member) => sum + bytesOf(member), BYTES_PER_VALUE);
}
