import { badInput } from './errors.js';

const MAX_LENGTH = 200;

/** Checks a note of the operator's, which lists and terminals will show. */
export function requireOneLine(field: string, text: string | null | undefined): void {
  if (!text || (text.length <= MAX_LENGTH && !/\p{Cc}/u.test(text))) return;
  throw badInput(`${field}: give one line of at most ${MAX_LENGTH} characters.`);
}
