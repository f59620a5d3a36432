import { pipeline, Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { decode, decoderFor } from '../text/decode.js';
import { detectUtf16 } from '../text/detect-encoding.js';
import { refuseForeignContent } from './foreign-content.js';
import { UnreadableFile } from './problem.js';

/** Text that is already decoded, bytes, or a function that opens the same bytes anew on each call. */
export type EdifactInput = string | Uint8Array | (() => AsyncIterable<Uint8Array> | Iterable<Uint8Array>);

/**
 * What the start of a file tells of its encoding. With `bytes` and `utf-8-bom`, each character of a piece stands for one
 * byte: such a file is decoded after it is split, since each of its interchanges may have an encoding of its own.
 */
export type TextForm = 'bytes' | 'utf-8-bom' | 'utf-16' | 'decoded';

export interface TextPiece {
  readonly text: string;
  readonly form: TextForm;
}

/** Bytes in a piece. It is small, as all segments of a piece are alive at once and the garbage collector copies them. */
const PIECE_SIZE = 16 * 1024;
/** Characters read before other requests get their turn: a few milliseconds of work. */
const TURN_SIZE = 32 * 1024;
const HEAD_SIZE = 1024;

/** The input as small pieces of text. Throws `UnreadableFile` where it is too large, damaged or something else. */
export async function* readText(input: EdifactInput, maxBytes: number): AsyncGenerator<TextPiece> {
  let sinceTurn = 0;
  for await (const piece of typeof input === 'string' ? cutText(input, maxBytes) : cutBytes(input, maxBytes)) {
    yield piece;
    sinceTurn += piece.text.length;
    if (sinceTurn >= TURN_SIZE) {
      sinceTurn = 0;
      await nextTurn();
    }
  }
}

async function* cutText(text: string, maxBytes: number): AsyncGenerator<TextPiece> {
  if (text.length > maxBytes) throw tooLarge(maxBytes);
  await refuseForeignContent(text.slice(0, HEAD_SIZE));
  for (let at = 0; at < text.length; at += PIECE_SIZE) yield { text: text.slice(at, at + PIECE_SIZE), form: 'decoded' };
}

async function* cutBytes(input: Exclude<EdifactInput, string>, maxBytes: number): AsyncGenerator<TextPiece> {
  let form: TextForm | undefined;
  let decoder: ReturnType<typeof decoderFor> | undefined;
  for await (const bytes of unpacked(typeof input === 'function' ? input() : [input], maxBytes)) {
    if (form === undefined) {
      const start = bytes.subarray(0, HEAD_SIZE);
      const utf16 = detectUtf16(start);
      const head = utf16 ? decode(start, utf16) : start.toString('latin1');
      await refuseForeignContent(head);
      decoder = utf16 && decoderFor(utf16);
      form = utf16 ? 'utf-16' : head.startsWith('\xef\xbb\xbf') ? 'utf-8-bom' : 'bytes';
    }
    yield { text: decoder ? decoder.write(bytes) : bytes.toString('latin1'), form };
  }
}

/** The bytes of a file, unpacked if it is a gzip, in pieces of bounded size. The first piece holds the file's whole head. */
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

/** The chunks, cut into pieces of bounded size. There is always a first piece, and it holds the file's whole head. */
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
