import iconv from 'iconv-lite';
import { detectUtf16, EncodingSample, type Encoding } from './detect-encoding.js';

/** The text of these bytes, without a byte order mark. A byte that the encoding does not have becomes U+FFFD. */
export function decode(bytes: Buffer, encoding: Encoding): string {
  return iconv.decode(bytes, encoding);
}

/** Decodes a file that comes in pieces, which may end inside a character. */
export function decoderFor(encoding: Encoding): ReturnType<typeof iconv.getDecoder> {
  return iconv.getDecoder(encoding);
}

/** The encoding of a whole file. Its first piece must hold its first four bytes. */
export async function detectEncoding(pieces: AsyncIterable<Buffer> | Iterable<Buffer>): Promise<Encoding> {
  let sample: EncodingSample | undefined;
  for await (const piece of pieces) {
    const utf16 = !sample && detectUtf16(piece);
    if (utf16) return utf16;
    (sample ??= new EncodingSample()).add(piece.toString('latin1'));
  }
  return sample?.detect() ?? 'UTF-8';
}
