const TEXT_OID = 25;
const HEADER_BYTES = 20;

/**
 * A `text[]` parameter in PostgreSQL's binary form. For the text form, `pg` would build an escaped copy of all values
 * as one string on the heap, and the states of a large bundle take hundreds of MB. NUL becomes U+FFFD, as in every parameter.
 */
export function textArray(values: readonly (string | null | undefined)[]): Buffer {
  const texts = values.map((value) => (value?.includes('\0') ? value.replaceAll('\0', '\uFFFD') : value));
  let size = HEADER_BYTES;
  for (const text of texts) size += 4 + (text ? Buffer.byteLength(text) : 0);
  const buffer = Buffer.allocUnsafe(size);
  // Dimensions, flags, element type, length and lower bound.
  [1, 0, TEXT_OID, texts.length, 1].forEach((word, index) => buffer.writeInt32BE(word, index * 4));
  let at = HEADER_BYTES;
  for (const text of texts) {
    const length = typeof text === 'string' ? buffer.write(text, at + 4) : -1;
    at = buffer.writeInt32BE(length, at) + Math.max(length, 0);
  }
  return buffer;
}
