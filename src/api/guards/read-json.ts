import { HubError } from '../../hub/errors.js';
import type { Work } from './work.js';

/** Up to this size, no step through a request can stall the thread, whatever the request holds. */
export const SMALL_REQUEST_BYTES = 64 * 1024;
/** The memory of one value, parsed and then copied into its input type. */
const BYTES_PER_VALUE = 250;
const BYTES_PER_STEP = 64 * 1024;
const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a request or message, once it is known that the result fits: 16 MB of `[[],[],…]` would take hundreds of MB. */
export async function readJson(bytes: Buffer, work: Work): Promise<unknown> {
  const { limits, share } = work.account;
  const counter = new ValueCounter();
  work.large = bytes.length > SMALL_REQUEST_BYTES;
  for (let at = 0; at < bytes.length; at += BYTES_PER_STEP) {
    const count = (): void => counter.read(bytes, at, Math.min(at + BYTES_PER_STEP, bytes.length));
    if (work.large) await share.run(count);
    else count();
    if (counter.values > limits.maxRequestValues) {
      const message = `The request holds more than the limit of ${limits.maxRequestValues} JSON values. Split it into several.`;
      throw new HubError('REQUEST_TOO_LARGE', message);
    }
  }
  const parse = (): unknown => {
    // One character beyond Latin-1 makes a whole string take two bytes for each.
    work.hold(2 * bytes.length + counter.values * BYTES_PER_VALUE);
    try {
      return JSON.parse(utf8.decode(bytes));
    } catch (error) {
      throw new HubError('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}.`);
    }
  };
  return work.large ? work.stall(parse) : parse();
}

/** Each value but the first follows a comma or an opening bracket that stands outside of strings. */
class ValueCounter {
  values = 1;
  private inString = false;
  private escaped = false;

  read(bytes: Buffer, from: number, until: number): void {
    let { values, inString, escaped } = this;
    for (let at = from; at < until; at++) {
      const byte = bytes[at];
      if (escaped) escaped = false;
      else if (byte === QUOTE) inString = !inString;
      else if (inString) escaped = byte === BACKSLASH;
      else if (byte === COMMA || byte === BRACKET || byte === BRACE) values++;
    }
    this.values = values;
    this.inString = inString;
    this.escaped = escaped;
  }
}
