import { EXIT, reasonOf } from './failure.js';

let outliveReader = false;

process.stderr.on('error', () => {});
process.stdout.on('error', (cause: NodeJS.ErrnoException) => {
  if (cause.code !== 'EPIPE') {
    note(`error: Cannot write the output: ${reasonOf(cause)}.`);
    process.exit(EXIT.failed);
  }
  if (!outliveReader) process.exit(EXIT.pipeClosed);
});

/** Lets a command go on once its output is closed: `ingest | head` must not stop at half of the files. */
export function carryOnIfPipeCloses(): void {
  outliveReader = true;
}

/** Writes to stdout, and waits for a slow reader, so that output never piles up in memory. */
export function print(text: string | Buffer): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, () => resolve()));
}

/** Prints a result as one line of JSON, or else as the lines that `describe` gives for a person. */
export function printResult<T>(result: T, json: boolean | undefined, describe: (result: T) => string[]): Promise<void> {
  return print(`${json ? JSON.stringify(result) : describe(result).map(printable).join('\n')}\n`);
}

/** Writes a line to stderr, where a person reads it and a pipe does not. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Escapes control characters, since file names and a hub's answers must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

export const indented = (line: string): string => `  ${line}`;
