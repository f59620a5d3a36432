import { decode } from '../text/decode.js';
import { EncodingSample, type Encoding } from '../text/detect-encoding.js';
import { codePointName, error, quote, warning, type EdifactProblem } from './problem.js';
import type { ServiceCharacters } from './service-string.js';

/** The encoding of an interchange's segments. With `decoded`, they are characters already and not bytes. */
export type SegmentEncoding = Encoding | 'decoded';

/** The bytes that are printable in Windows-1252, and control characters in Latin-1. */
const WINDOWS_ONLY = /[\x80-\x9f]/;
const NON_ASCII = /[\x80-\uffff]/;
// What a wrong conversion leaves of an umlaut: the replacement character, or UTF-8 bytes taken for characters.
const GARBLED = /\ufffd|ï¿½|Ã[„–œŸ¤¶¼]/;
const DECOMPOSED_LETTER = /\p{L}\p{M}+/gu;
const FORBIDDEN = /[\p{Cc}\p{Cs}]/gu;
const LATIN1_SYNTAXES = new Set(['UNOA', 'UNOB', 'UNOC']);
const UTF8_SYNTAXES = new Set(['UNOW', 'UNOY']);

export function decodeSegment(text: string, encoding: SegmentEncoding): string {
  const spaced = text.replaceAll('\t', ' ');
  // A string of bytes is its own text where those bytes are ASCII or printable Latin-1.
  if (!(encoding === 'windows-1252' ? WINDOWS_ONLY : NON_ASCII).test(spaced)) return spaced;
  const characters = encoding === 'decoded' ? spaced : decode(Buffer.from(spaced, 'latin1'), encoding);
  // The five bytes that Windows-1252 lacks stay control characters, so that they are refused. One is the ü of DOS.
  if (encoding === 'windows-1252') return characters.replace(/\ufffd/g, (_, at: number) => spaced.charAt(at));
  // macOS writes ü as u and two dots. Only letters are composed, as normalising all could make or merge a separator.
  return characters.replace(DECOMPOSED_LETTER, (letter) => letter.normalize('NFC'));
}

/**
 * Checks the characters of one interchange, from its segments that are not plain ASCII. The encoding is known only after
 * the last segment, so problems are noted for each encoding that the interchange may have.
 */
export class CharacterCheck {
  private readonly sample = new EncodingSample();
  private firstNonAscii: number | undefined;
  private firstNotUtf8: number | undefined;
  private firstWindowsOnly: number | undefined;
  private firstTab: number | undefined;
  private readonly forbidden: Partial<Record<SegmentEncoding, EdifactProblem>> = {};
  private readonly garbled: Partial<Record<SegmentEncoding, EdifactProblem>> = {};

  private candidates: readonly SegmentEncoding[];

  constructor(private readonly decoded: boolean) {
    this.candidates = decoded ? ['decoded'] : ['windows-1252', 'UTF-8'];
  }

  inspect(text: string, service: ServiceCharacters, position: number): void {
    if (text.includes('\t')) this.firstTab ??= position;
    if (!this.decoded && NON_ASCII.test(text)) {
      this.firstNonAscii ??= position;
      if (WINDOWS_ONLY.test(text)) this.firstWindowsOnly ??= position;
      this.sample.add(text);
      if (position === this.firstNonAscii && this.sample.detect() !== 'UTF-8') {
        this.firstNotUtf8 = position;
        this.candidates = ['windows-1252'];
      }
    }
    for (const encoding of this.candidates) {
      const characters = decodeSegment(text, encoding);
      if (encoding === 'UTF-8' && characters.includes('\ufffd')) this.firstNotUtf8 ??= position;
      if (GARBLED.test(characters)) this.garbled[encoding] ??= garbledWarning(characters, position);
      const found = characters.match(FORBIDDEN);
      const character = found?.find((candidate) => !service.una.includes(candidate));
      if (character === undefined) continue;
      const message = `The segment holds ${codePointName(character)}, which is not a printable character. Remove it.`;
      this.forbidden[encoding] ??= error('INVALID_CHARACTER', message, position);
    }
  }

  /** `syntax` is the character set that the UNB declares, such as UNOC. */
  conclude(syntax: string): { encoding: SegmentEncoding; problems: EdifactProblem[] } {
    const encoding = this.decoded ? 'decoded' : this.sample.detect();
    const tab =
      this.firstTab === undefined
        ? undefined
        : warning('TAB_REPLACED', 'EDIFACT has no tab character, so each was read as a space.', this.firstTab);
    const problems = [this.forbidden[encoding], this.mismatch(encoding, syntax), this.garbled[encoding], tab];
    return { encoding, problems: problems.filter((problem) => problem !== undefined) };
  }

  private mismatch(encoding: SegmentEncoding, syntax: string): EdifactProblem | undefined {
    if (this.firstNonAscii === undefined) return undefined;
    if (encoding === 'UTF-8') {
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
