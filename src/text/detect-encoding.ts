import { analyse } from 'chardet';
import { LRUCache } from 'lru-cache';

/** The encodings that files may have. Windows-1252 includes all printable characters of Latin-1. */
export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'windows-1252';

const UNICODE: readonly string[] = ['UTF-8', 'UTF-16LE', 'UTF-16BE'];
/** The confidence, in percent, that chardet gives a Unicode encoding in which no byte is invalid. */
const FLAWLESS = 80;
/** The bytes of one character outside ASCII, in UTF-8 or in a code page. */
const NON_ASCII_CHARACTER = /[\x80-\xff][\x80-\xbf]{0,3}/g;
/** chardet takes some 10 µs for each byte, and German text has about ten different characters outside ASCII. */
const MAX_SAMPLED_CHARACTERS = 256;

/** chardet tells code pages apart by language, which names and IDs do not show. So any code page counts as Windows-1252. */
function detect(bytes: Uint8Array): Encoding {
  const match = analyse(bytes).find(({ name, confidence }) => UNICODE.includes(name) && confidence >= FLAWLESS);
  return (match?.name as Encoding | undefined) ?? 'windows-1252';
}

/**
 * The encodings of recent samples, as small interchanges have the same few umlauts. Asking chardet for each, `check` takes
 * 5% more CPU time on interchanges of one Vorgang, an eighth of them with an umlaut.
 */
const encodings = new LRUCache<string, Encoding>({
  max: 1000,
  memoMethod: (sample) => detect(Uint8Array.from(sample, (byte) => byte.charCodeAt(0))),
});

/** The kind of UTF-16 that a file with this start has, if any. */
export function detectUtf16(head: Uint8Array): Encoding | undefined {
  const [a = 0, b, c, d] = head;
  // chardet knows UTF-16 by its byte order mark only. Without one, the first two characters are ASCII and half zero.
  if (a && b === 0 && c && d === 0) return 'UTF-16LE';
  if (a === 0 && b && c === 0 && d) return 'UTF-16BE';
  const marked = a >= 0x80 ? detect(head.subarray(0, 2)) : undefined;
  return marked?.startsWith('UTF-16') ? marked : undefined;
}

/** Each different non-ASCII character of a text that is not UTF-16. A gigabyte's only umlaut may be its last letter. */
export class EncodingSample {
  private readonly characters = new Set<string>();
  /** The last character of the previous piece, which the next piece may continue. */
  private unfinished = '';

  /** Takes the next piece of the text, as a string with one character for each byte. */
  add(piece: string): void {
    const bytes = this.unfinished + piece;
    const found: string[] = bytes.match(NON_ASCII_CHARACTER) ?? [];
    this.unfinished = bytes.charCodeAt(bytes.length - 1) >= 0x80 ? found.pop()! : '';
    for (const character of found) if (this.characters.size < MAX_SAMPLED_CHARACTERS) this.characters.add(character);
  }

  detect(): Encoding {
    if (this.characters.size === 0 && !this.unfinished) return 'windows-1252';
    // The blanks keep chardet from taking the first character for a byte order mark, or the last for a cut-off one.
    return encodings.memo(` ${[...this.characters, this.unfinished].toSorted().join(' ')} `);
  }
}
