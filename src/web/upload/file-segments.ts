import { Splitter } from '../../edifact/splitter.js';
import { detectUtf16, EncodingSample } from '../../text/detect-encoding.js';

/** The segments at these positions of a file, cut by the hub's own splitter so that both count alike. */
export async function segmentsAt(file: Blob, positions: ReadonlySet<number>): Promise<Map<number, string>> {
  const found = new Map<number, string>();
  if (positions.size === 0) return found;
  const bytes = await unpacked(file);
  const utf16 = detectUtf16(new Uint8Array(await bytes.slice(0, 4).arrayBuffer()));
  const decoder = utf16 ? new TextDecoder(utf16) : undefined;
  const keep = (text: string, position: number): void => {
    if (positions.has(position)) found.set(position, decoder ? text : decoded(text));
  };
  const splitter = new Splitter({ segment: (text, _service, position) => keep(text, position), overlong: keep });
  for (let at = 0; at < bytes.size && found.size < positions.size; at += PIECE_SIZE) {
    const piece = new Uint8Array(await bytes.slice(at, at + PIECE_SIZE).arrayBuffer());
    splitter.push(decoder ? decoder.decode(piece, { stream: true }) : String.fromCharCode(...piece));
  }
  return found;
}

const PIECE_SIZE = 32 * 1024;

export async function unpacked(file: Blob): Promise<Blob> {
  const [a, b] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  if (a !== 0x1f || b !== 0x8b) return file;
  return new Response(file.stream().pipeThrough(new DecompressionStream('gzip'))).blob();
}

/** The text of a segment that has one character for each byte. The browser decodes it, as iconv-lite needs Node. */
function decoded(bytes: string): string {
  const sample = new EncodingSample();
  sample.add(bytes);
  return new TextDecoder(sample.detect()).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
