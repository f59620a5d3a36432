import { DEFAULT_SERVICE, parseServiceString, UNA_LENGTH, type ServiceCharacters } from './service-string.js';

/** The hub's own limit, in characters. The longest segment of the market's formats, an FTX, stays under 3,000. */
export const DEFAULT_MAX_SEGMENT_LENGTH = 16_384;

export interface SegmentSink {
  /** `plain` promises printable ASCII, which needs neither decoding nor a check of its characters. `text` stands in `whole` at `offset`. */
  segment(
    text: string,
    service: ServiceCharacters,
    position: number,
    plain: boolean,
    whole: string,
    offset: number,
  ): void;
  serviceString?(una: string, valid: boolean): void;
  overlong?(start: string, position: number): void;
}

const NOT_PLAIN = /[^ -~]/g;
const UTF8_BOM = '\xef\xbb\xbf';
const LETTER_U = 0x55;

/**
 * Cuts text into segments as it arrives, in pieces of any size.
 *
 * Line breaks go first, so that a wrap may fall anywhere: after a release character, inside the UNA, or between the
 * bytes of a UTF-8 character.
 */
export class Splitter {
  private service = DEFAULT_SERVICE;
  private afterUna = false;
  private position = 0;
  private rest = '';
  private skippingOverlong = false;

  constructor(
    private readonly sink: SegmentSink,
    private readonly maxSegmentLength: number = DEFAULT_MAX_SEGMENT_LENGTH,
  ) {}

  /** What has arrived of a segment that has no terminator yet. */
  get unfinished(): string {
    return this.skippingOverlong ? '' : this.rest;
  }

  push(piece: string): void {
    // The engine removes one character much faster than either of two.
    // Joining gives a flat string, which is read much faster than the pair that `+` gives.
    const text = [this.rest, piece.replace(/\r/g, '').replace(/\n/g, '')].join('');
    let start = this.skippingOverlong ? this.skipOverlong(text, 0) : 0;
    let notPlainAt = -1;
    while (!this.skippingOverlong) {
      start = skipPadding(text, start);
      this.rest = '';
      if (start + 4 > text.length) break;
      if (text.charCodeAt(start) === LETTER_U) {
        if (text.startsWith('UNA', start)) {
          if (start + UNA_LENGTH > text.length) break;
          start = this.readUna(text, start);
          continue;
        }
        // A UNA holds for one interchange only.
        if (!this.afterUna && text.startsWith('UNB+', start)) this.service = DEFAULT_SERVICE;
      }
      const end = endOfSegment(text, start, this.service);
      if ((end < 0 ? text.length : end) - start > this.maxSegmentLength) {
        this.afterUna = false;
        this.position++;
        this.sink.overlong?.(text.slice(start, start + 100), this.position);
        start = this.skipOverlong(text, start);
        continue;
      }
      if (end < 0) break;
      if (notPlainAt < start) {
        NOT_PLAIN.lastIndex = start;
        notPlainAt = NOT_PLAIN.test(text) ? NOT_PLAIN.lastIndex - 1 : text.length;
      }
      this.afterUna = false;
      this.sink.segment(text.slice(start, end), this.service, ++this.position, notPlainAt >= end, text, start);
      start = end;
    }
    if (!this.skippingOverlong) this.rest = text.slice(start);
  }

  private readUna(text: string, start: number): number {
    const una = text.slice(start, start + UNA_LENGTH);
    const service = parseServiceString(una);
    this.service = service ?? DEFAULT_SERVICE;
    this.afterUna = true;
    this.sink.serviceString?.(una, service !== undefined);
    // A UNA that is too short has swallowed the start of the UNB.
    const swallowed = service ? -1 : una.indexOf('U', 3);
    return start + (swallowed < 0 ? UNA_LENGTH : swallowed);
  }

  /** Drops text up to the next terminator, keeping only a release character that still waits for its partner. */
  private skipOverlong(text: string, start: number): number {
    const end = endOfSegment(text, start, this.service);
    this.skippingOverlong = end < 0;
    this.rest = end < 0 && isReleased(text, start, text.length, this.service) ? this.service.release : '';
    return end;
  }
}

/** The index just after the terminator of the segment that begins at `start`, or -1. */
export function endOfSegment(text: string, start: number, service: ServiceCharacters): number {
  let at = text.indexOf(service.terminator, start);
  while (at >= 0 && isReleased(text, start, at, service)) at = text.indexOf(service.terminator, at + 1);
  return at < 0 ? -1 : at + 1;
}

/** Release characters pair up: in `??'` the terminator counts, in `???'` it does not. */
function isReleased(text: string, start: number, at: number, { release }: ServiceCharacters): boolean {
  let first = at;
  while (first > start && text[first - 1] === release) first--;
  return (at - first) % 2 === 1;
}

/** Skips what may stand between segments: indentation, Ctrl-Z, NUL, and the byte order mark of an appended file. */
function skipPadding(text: string, start: number): number {
  let at = start;
  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code <= 0x20 || code === 0xfeff) at++;
    else if (code === 0xef && text.startsWith(UTF8_BOM, at)) at += UTF8_BOM.length;
    else break;
  }
  return at;
}
