import { pipeline, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { refuseForeignContent } from './foreign-content.js';
import { UnreadableFile } from './problem.js';

/** Text that is already decoded, bytes, or a function that opens the same bytes anew on each call. */
export type EdifactInput = string | Uint8Array | (() => AsyncIterable<Uint8Array> | Iterable<Uint8Array>);

/** What the start of a file tells. With `bytes` and `utf-8-bom`, each character of a piece stands for one byte. */
export type TextForm = 'bytes' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'decoded';

export interface TextPiece {
  readonly text: string;
  readonly form: TextForm;
}

/** All that is made of one piece is alive at once, and the garbage collector copies what is alive. */
const PIECE_SIZE = 16 * 1024;
/** A few milliseconds of work, after which other requests get their turn. */
const TURN_SIZE = 32 * 1024;
const HEAD_SIZE = 1024;

/** The input as small pieces of text. Throws `UnreadableFile` where it is too large, damaged or something else. */
export async function* readText(input: EdifactInput, maxBytes: number): AsyncGenerator<TextPiece> {
  let sinceTurn = 0;
  for await (const piece of typeof input === 'string' ? cutText(input, maxBytes) : decode(input, maxBytes)) {
    yield piece;
    sinceTurn += piece.text.length;
    if (sinceTurn >= TURN_SIZE) {
      sinceTurn = 0;
      await nextTurn();
    }
  }
}

function* cutText(text: string, maxBytes: number): Generator<TextPiece> {
  if (text.length > maxBytes) throw tooLarge(maxBytes);
  refuseForeignContent(text.slice(0, HEAD_SIZE));
  for (let at = 0; at < text.length; at += PIECE_SIZE) yield { text: text.slice(at, at + PIECE_SIZE), form: 'decoded' };
}

async function* decode(input: Exclude<EdifactInput, string>, maxBytes: number): AsyncGenerator<TextPiece> {
  let form: TextForm | undefined;
  let toText = (bytes: Buffer): string => bytes.toString('latin1');
  for await (const bytes of unpacked(typeof input === 'function' ? input() : [input], maxBytes)) {
    if (form === undefined) {
      form = formOf(bytes);
      const head = bytes.subarray(0, HEAD_SIZE);
      if (form === 'utf-16le' || form === 'utf-16be') {
        const decoder = new TextDecoder(form);
        toText = (more) => decoder.decode(more, { stream: true });
        refuseForeignContent(new TextDecoder(form).decode(head));
      } else refuseForeignContent(toText(head));
    }
    yield { text: toText(bytes), form };
  }
}

/** Without a byte order mark, UTF-16 shows by the zero half of its first two characters, which are ASCII. */
export function formOf([a, b, c, d]: Buffer): TextForm {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8-bom';
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'utf-16be';
  return 'bytes';
}

/** Pieces of bounded size, of which the first holds the whole head of the file. */
export async function* unpacked(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  maxBytes: number,
): AsyncGenerator<Buffer> {
  const pieces = sized(chunks, maxBytes);
  try {
    const head = (await pieces.next()).value as Buffer;
    const all = (async function* () {
      yield head;
      yield* pieces;
    })();
    yield* head[0] === 0x1f && head[1] === 0x8b ? sized(gunzip(all), maxBytes) : all;
  } finally {
    await pieces.return(undefined);
  }
}

async function* gunzip(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    // A failure of either stream surfaces in the iteration, so the callback has nothing to do.
    yield* pipeline(Readable.from(packed), createGunzip({ chunkSize: PIECE_SIZE }), () => {});
  } catch (cause) {
    if (!(cause as NodeJS.ErrnoException).code?.startsWith('Z_')) throw cause;
    throw new UnreadableFile('BROKEN_GZIP', 'The file is a gzip that is damaged or cut off. Pack and send it again.');
  }
}

/** Pieces of bounded size. There is always a first one, and it holds the whole head of the file. */
async function* sized(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  maxBytes: number,
): AsyncGenerator<Buffer> {
  let head: Buffer | undefined = Buffer.alloc(0);
  let total = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_SIZE) {
      let piece: Buffer = Buffer.from(chunk.buffer, chunk.byteOffset + at, Math.min(PIECE_SIZE, chunk.length - at));
      total += piece.length;
      if (total > maxBytes) throw tooLarge(maxBytes);
      if (head) {
        piece = head = Buffer.concat([head, piece]);
        if (head.length < HEAD_SIZE) continue;
        head = undefined;
      }
      yield piece;
    }
  }
  if (head) yield head;
}

function tooLarge(maxBytes: number): UnreadableFile {
  return new UnreadableFile(
    'FILE_TOO_LARGE',
    `The file holds more than the limit of ${maxBytes} bytes, packed or unpacked. Split it into smaller interchanges.`,
  );
}
