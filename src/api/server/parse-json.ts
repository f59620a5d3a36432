import { HubError } from '../../hub/errors.js';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A shorter text is harmless, whatever it holds. */
const UNCHECKED_BYTES = 256 * 1024;
/** For each value, a body may take this many bytes of its limit. An object or an array counts as two more values. */
const BYTES_PER_VALUE = 12;
const MAX_NAMES = 10_000;
const [QUOTE, BACKSLASH, COMMA, COLON, BRACE, BRACKET] = Buffer.from('"\\,:{[');

/** Parses a request's body, whose limit is `maxBytes`. */
export function parseJson(bytes: Buffer, maxBytes: number): unknown {
  if (bytes.length > UNCHECKED_BYTES) refuseDense(bytes, Math.floor(maxBytes / BYTES_PER_VALUE));
  try {
    return JSON.parse(utf8.decode(bytes));
  } catch (error) {
    throw new HubError('BAD_REQUEST', `The body is not JSON in UTF-8: ${(error as Error).message}.`);
  }
}

/** Parsed, `[{},{},…]` takes twenty times its bytes, and so do objects whose names all differ. */
function refuseDense(bytes: Buffer, maxValues: number): void {
  const names = new Set<number>();
  let [values, hash] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (hash = 0; ++at < bytes.length && bytes[at] !== QUOTE; hash = (Math.imul(hash, 257) + bytes[at]!) | 0) {
        if (bytes[at] === BACKSLASH) at++;
      }
    } else if (byte === COMMA) values++;
    else if (byte === BRACE || byte === BRACKET) values += 2;
    else if (byte === COLON && names.add(hash).size > MAX_NAMES) throw tooMany(`${MAX_NAMES} different names`);
  }
  if (values > maxValues) throw tooMany(`${maxValues} values, of which an object or a list counts as three`);
}

function tooMany(limit: string): HubError {
  return new HubError(
    'REQUEST_TOO_LARGE',
    `The request's JSON has more than the limit of ${limit}. Send less at once.`,
  );
}
