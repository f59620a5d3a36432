import { isUtf8 } from 'node:buffer';
import { codePointName, error, quote, warning, type EdifactProblem } from './problem.js';
import type { ServiceCharacters } from './service-string.js';

/** How the text of an interchange's segments becomes characters. With `decoded`, it is that already. */
export type Encoding = 'latin1' | 'utf-8' | 'decoded';

// What Windows-1252 has at 0x80 to 0x9F, where Latin-1 has control characters that no sender means.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const WINDOWS_ONLY = /[\x80-\x9f]/g;
const NON_ASCII = /[\x80-\uffff]/;
// What a wrong conversion leaves of an umlaut: the replacement character, or UTF-8 bytes taken for characters.
const GARBLED = /\ufffd|ï¿½|Ã[„–œŸ¤¶¼]/;
const DECOMPOSED_LETTER = /\p{L}\p{M}+/gu;
const FORBIDDEN = /[\p{Cc}\p{Cs}]/gu;
const LATIN1_SYNTAXES = new Set(['UNOA', 'UNOB', 'UNOC']);
const UTF8_SYNTAXES = new Set(['UNOW', 'UNOY']);

export function decodeSegment(text: string, encoding: Encoding): string {
  const spaced = text.replaceAll('\t', ' ');
  if (encoding === 'latin1') {
    return spaced.replace(WINDOWS_ONLY, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
  }
  const characters = encoding === 'utf-8' ? Buffer.from(spaced, 'latin1').toString('utf8') : spaced;
  // macOS writes ü as u and two dots. Only letters are composed, as normalising all could make or merge a separator.
  return characters.replace(DECOMPOSED_LETTER, (letter) => letter.normalize('NFC'));
}

/**
 * Finds the encoding of one interchange from all its segments that are not plain ASCII. It is UTF-8 only if every one
 * of them is valid UTF-8, which real Latin-1 text practically never is.
 */
export class EncodingDetector {
  private firstNonAscii: number | undefined;
  private firstNotUtf8: number | undefined;
  private firstWindowsOnly: number | undefined;
  private firstTab: number | undefined;
  private readonly forbidden: Partial<Record<Encoding, EdifactProblem>> = {};
  private readonly garbled: Partial<Record<Encoding, EdifactProblem>> = {};

  constructor(private readonly decoded: boolean) {}

  inspect(text: string, service: ServiceCharacters, position: number): void {
    if (text.includes('\t')) this.firstTab ??= position;
    if (!this.decoded && NON_ASCII.test(text)) {
      this.firstNonAscii ??= position;
      if (this.firstNotUtf8 === undefined && !isUtf8(Buffer.from(text, 'latin1'))) this.firstNotUtf8 = position;
      if (text.search(WINDOWS_ONLY) >= 0) this.firstWindowsOnly ??= position;
    }
    for (const encoding of this.candidates()) {
      const characters = decodeSegment(text, encoding);
      if (GARBLED.test(characters)) this.garbled[encoding] ??= garbledWarning(characters, position);
      const found = characters.match(FORBIDDEN);
      const character = found?.find((candidate) => !service.una.includes(candidate));
      if (character === undefined) continue;
      const message = `The segment holds ${codePointName(character)}, which is not a printable character. Remove it.`;
      this.forbidden[encoding] ??= error('INVALID_CHARACTER', message, position);
    }
  }

  /** `syntax` is the character set that the UNB declares, such as UNOC. */
  conclude(syntax: string): { encoding: Encoding; problems: EdifactProblem[] } {
    const encoding = this.decoded ? 'decoded' : this.firstNonAscii && !this.firstNotUtf8 ? 'utf-8' : 'latin1';
    const tab =
      this.firstTab === undefined
        ? undefined
        : warning('TAB_REPLACED', 'EDIFACT has no tab character, so each was read as a space.', this.firstTab);
    const problems = [this.forbidden[encoding], this.mismatch(encoding, syntax), this.garbled[encoding], tab];
    return { encoding, problems: problems.filter((problem) => problem !== undefined) };
  }

  private candidates(): Encoding[] {
    if (this.decoded) return ['decoded'];
    return this.firstNotUtf8 === undefined ? ['latin1', 'utf-8'] : ['latin1'];
  }

  private mismatch(encoding: Encoding, syntax: string): EdifactProblem | undefined {
    if (this.firstNonAscii === undefined) return undefined;
    if (encoding === 'utf-8') {
      return UTF8_SYNTAXES.has(syntax)
        ? undefined
        : encodingWarning('is UTF-8, and was read as that', this.firstNonAscii);
    }
    if (UTF8_SYNTAXES.has(syntax)) {
      return encodingWarning(`declares ${syntax} but is not UTF-8, so it was read as Latin-1`, this.firstNotUtf8);
    }
    if (!LATIN1_SYNTAXES.has(syntax)) {
      const message = 'The UNB declares a character set that is neither Latin-1 nor UTF-8. Send Latin-1 under UNOC.';
      return error('UNSUPPORTED_CHARSET', message, this.firstNonAscii);
    }
    if (this.firstWindowsOnly !== undefined) {
      return encodingWarning('is Windows-1252, and was read as that', this.firstWindowsOnly);
    }
    return undefined;
  }
}

export function encodingWarning(finding: string, segment?: number): EdifactProblem {
  return warning('UNEXPECTED_ENCODING', `The text ${finding}. The market expects Latin-1 under UNOC.`, segment);
}

function garbledWarning(text: string, segment: number): EdifactProblem {
  const excerpt = text.slice(Math.max(0, text.search(GARBLED) - 15));
  const finding = `${quote(excerpt)} holds a letter that was garbled between Latin-1 and UTF-8, and was read as it stands.`;
  return warning('GARBLED_TEXT', `${finding} Send the original bytes, unconverted.`, segment);
}
