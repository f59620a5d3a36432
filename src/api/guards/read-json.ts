import { HubError } from '../../hub/errors.js';
import type { Share } from '../../hub/pace.js';
import type { Budget } from './budget.js';

/** Up to this size, no step through a request can hold up the thread, whatever the request holds. */
const SMALL_REQUEST_BYTES = 64 * 1024;
/** The memory of one value, parsed and then copied into its input type. */
const BYTES_PER_VALUE = 250;
const BYTES_PER_STEP = 64 * 1024;
const [QUOTE, BACKSLASH, COMMA, COLON, BRACKET, BRACE] = Buffer.from('"\\,:[{');

const utf8 = new TextDecoder('utf-8', { fatal: true });

export interface JsonLimits {
  maxValues: number;
  /** How many values an object or a list counts as. Unset: one. */
  valuesPerContainer?: number;
  /** The most different names in objects. Unset: any number. */
  maxNames?: number;
}

/** Parses a GraphQL request or a socket's message, and counts its memory. */
export async function readJson(bytes: Buffer, budget: Budget): Promise<unknown> {
  const { limits, share } = budget.quota;
  budget.isLargeRequest = bytes.length > SMALL_REQUEST_BYTES;
  const values = await countJsonValues(bytes, share, { maxValues: limits.maxRequestValues });
  const parse = (): unknown => {
    // One character beyond Latin-1 makes a whole string take two bytes for each.
    budget.hold(2 * bytes.length + values * BYTES_PER_VALUE);
    return parseJson(bytes);
  };
  return budget.isLargeRequest ? budget.runUnsliced(parse) : parse();
}

export function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(utf8.decode(bytes));
  } catch (error) {
    throw new HubError('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}.`);
  }
}

/** Refuses JSON that would not fit once parsed: `[{},{},…]` takes twenty times its bytes, as do objects whose names all differ. */
export async function countJsonValues(bytes: Buffer, share: Share, limits: JsonLimits): Promise<number> {
  const counter = new ValueCounter(limits);
  if (bytes.length <= BYTES_PER_STEP) counter.read(bytes);
  else {
    for (let at = 0; at < bytes.length; at += BYTES_PER_STEP) {
      await share.run(() => counter.read(bytes.subarray(at, at + BYTES_PER_STEP)));
    }
  }
  return counter.values;
}

/** Each value but the first follows a comma or an opening bracket that stands outside of strings. */
class ValueCounter {
  values = 1;
  private inString = false;
  private escaped = false;
  /** The hash of the last string, which is a name if a colon follows. */
  private hash = 0;
  private names: Set<number> | undefined;

  constructor(private readonly limits: JsonLimits) {}

  read(bytes: Buffer): void {
    const { maxValues, valuesPerContainer = 1, maxNames } = this.limits;
    let { values, inString, escaped, hash } = this;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at]!;
      if (escaped) escaped = false;
      else if (byte === QUOTE) {
        inString = !inString;
        if (inString) hash = 0;
      } else if (inString) {
        escaped = byte === BACKSLASH;
        hash = (Math.imul(hash, 257) + byte) | 0;
      } else if (byte === COMMA) values++;
      else if (byte === BRACKET || byte === BRACE) values += valuesPerContainer;
      else if (byte === COLON && maxNames && (this.names ??= new Set()).add(hash).size > maxNames) {
        throw tooMany(`${maxNames} different names`);
      }
    }
    if (values > maxValues) throw tooMany(`${maxValues} JSON values`);
    this.values = values;
    this.inString = inString;
    this.escaped = escaped;
    this.hash = hash;
  }
}

function tooMany(limit: string): HubError {
  return new HubError('REQUEST_TOO_LARGE', `The request holds more than the limit of ${limit}. Split it into several.`);
}
