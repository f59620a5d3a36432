import type { FormattedExecutionResult } from 'graphql';
import { HubError } from '../../hub/errors.js';
import type { Context } from '../context.js';
import type { Budget } from '../guards/budget.js';

/** An answer's JSON. A long one is a list of encoded chunks, which lie outside the heap and are never joined. */
export type AnswerText = string | Buffer[];

const CHUNK_LENGTH = 32 * 1024;

/** The value of a JSON scalar, written out already: as text it takes a fraction of the memory, and has a known size. */
export class WrittenJson {
  constructor(readonly text: string) {}

  toJSON(): unknown {
    return JSON.parse(this.text);
  }
}

/** Adds the resolvers' notices to a result. Without any, the result has no `extensions`. */
export function withNotices<Result extends object>(result: Result, { notices }: Context): Result {
  return notices.length === 0 ? result : { ...result, extensions: { notices } };
}

export function requireAnswerFits(bytes: number, budget: Budget): void {
  const { maxAnswerBytes } = budget.quota.limits;
  if (bytes <= maxAnswerBytes) return;
  const message = `The answer is larger than the limit of ${maxAnswerBytes} bytes. Ask for smaller pages or fewer fields.`;
  budget.stop(new HubError('ANSWER_TOO_LARGE', message));
}

/** Like `JSON.stringify`, but in the token's slices and within the budget, which it stops at a limit. */
export async function writeAnswer(
  { errors, data, extensions }: FormattedExecutionResult,
  budget: Budget,
): Promise<AnswerText> {
  const chunks: Buffer[] = [];
  let [text, bytes] = ['', 0];

  /** Yields whenever a chunk is full. */
  function* write(container: object): Generator<void> {
    const isList = Array.isArray(container);
    let separator = '';
    text += isList ? '[' : '{';
    for (const key of isList ? container.keys() : Object.keys(container)) {
      const value = (container as Record<string, unknown>)[key];
      if (value === undefined && !isList) continue;
      // A key is a GraphQL name, so it needs no escapes.
      text += isList ? separator : `${separator}"${key}":`;
      separator = ',';
      if (value instanceof WrittenJson) text += value.text;
      else if (isResultContainer(value)) yield* write(value);
      else text += JSON.stringify(value ?? null);
      if (text.length >= CHUNK_LENGTH) yield;
    }
    text += isList ? ']' : '}';
  }

  function count(length: number): void {
    requireAnswerFits((bytes += length), budget);
    budget.hold(length);
  }

  function flush(): void {
    count(Buffer.byteLength(text));
    chunks.push(Buffer.from(text));
    text = '';
  }

  for (const writing = write({ errors, data, extensions }); !writing.next().done;) await budget.quota.share.run(flush);
  if (chunks.length > 0) return (flush(), chunks);
  count(Buffer.byteLength(text));
  return text;
}

/** graphql-js makes the objects of a result without a prototype. */
function isResultContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && (Array.isArray(value) || !Object.getPrototypeOf(value));
}
