import { CharacterCheck, type SegmentEncoding } from './encoding.js';
import { parseSegment } from './parse-segment.js';
import { error, quote, warning, type EdifactProblem } from './problem.js';
import { component, type Segment } from './segment.js';
import type { ServiceCharacters } from './service-string.js';
import type { SyntaxFault, SyntaxReport } from './syntax-reports.js';

export type { SyntaxReport };

export interface Interchange {
  /** False if the interchange's syntax or envelope is broken. Then nothing of it may be used. */
  readonly sound: boolean;
  readonly service: ServiceCharacters;
  readonly encoding: SegmentEncoding;
  readonly firstPosition: number;
  readonly lastPosition: number;
}

/** The most problems listed for one interchange. A fault tends to cause many more, and only the first ones help. */
const MAX_PROBLEMS = 10;

/** Checks one interchange, from its UNB on: the tags, the nesting of UNH and UNT, the counts and the references. */
export class EnvelopeCheck {
  private readonly problems: EdifactProblem[] = [];
  private readonly characters: CharacterCheck;
  private unh: Segment | undefined;
  private messages = 0;
  private type = '';
  private fault: SyntaxFault | undefined;
  private lastPosition: number;
  private lastStray = -1;
  private needlessRelease: EdifactProblem | undefined;

  constructor(
    private readonly unb: Segment,
    private readonly service: ServiceCharacters,
    decoded: boolean,
  ) {
    this.characters = new CharacterCheck(decoded);
    this.lastPosition = unb.position;
    this.characters.inspect(unb.text, service, unb.position);
  }

  /** Takes the next segment, and says whether it was the UNZ. */
  add(text: string, position: number, plain: boolean): boolean {
    this.lastPosition = position;
    if (!plain) this.characters.inspect(text, this.service, position);
    this.needlessRelease ??= findNeedlessRelease(text, this.service, position);
    if (!hasTag(text, this.service)) {
      const { release, terminator } = this.service;
      const advice = `If the ${quote(terminator)} before it is data, write ${quote(release + terminator)}.`;
      this.reject('INVALID_SEGMENT', `${quote(text)} does not begin with a segment tag. ${advice}`, position);
    } else if (text.startsWith('UN')) {
      return this.addServiceSegment(parseSegment(text, this.service, position));
    } else if (!this.unh) {
      this.stray(text, position);
    }
    return false;
  }

  reject(code: string, message: string, position: number): void {
    this.lastPosition = Math.max(this.lastPosition, position);
    this.fault ??= { code, position, unh: this.unh };
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(error(code, message, position));
  }

  /** Rejects an interchange whose file ends, or whose successor begins, before its UNZ. */
  cutOff(unfinished: string): void {
    const where = unfinished ? `inside the segment ${quote(unfinished)}` : `after segment ${this.lastPosition}`;
    const missing = this.unh ? `the UNT of message ${quote(component(this.unh, 0))} and the UNZ` : 'a complete UNZ';
    this.reject(
      'TRUNCATED_INTERCHANGE',
      `Interchange ${quote(component(this.unb, 4))} breaks off ${where}, without ${missing}. Send it again, whole.`,
      this.lastPosition + (unfinished ? 1 : 0),
    );
  }

  conclude(): { interchange: Interchange; syntax: SyntaxReport; problems: EdifactProblem[] } {
    const { encoding, problems: ofEncoding } = this.characters.conclude(component(this.unb, 0));
    const problems = [...this.problems, ...ofEncoding, ...(this.needlessRelease ? [this.needlessRelease] : [])];
    const sound = problems.every(({ severity }) => severity !== 'ERROR');
    if (sound && this.messages === 0) {
      problems.push(warning('EMPTY_INTERCHANGE', 'The interchange holds no message.', this.unb.position));
    }
    const { service, lastPosition, unb, type } = this;
    const { code } = problems.find(({ severity }) => severity === 'ERROR') ?? {};
    const syntax = { unb, type, fault: this.fault ?? (code ? { code, position: unb.position } : undefined) };
    return { interchange: { sound, service, encoding, firstPosition: unb.position, lastPosition }, syntax, problems };
  }

  private addServiceSegment(segment: Segment): boolean {
    const { tag, position } = segment;
    if (tag === 'UNH') {
      this.expectNoOpenMessage(segment);
      this.unh = segment;
      if (this.messages++ === 0) this.type = component(segment, 1);
    } else if (tag === 'UNZ') {
      this.expectNoOpenMessage(segment);
      this.compareCount(segment, this.messages, 'messages', 'the interchange');
      this.compareReference(segment, this.unb, component(this.unb, 4));
    } else if (tag === 'UNG' || tag === 'UNE') {
      this.reject('UNSUPPORTED_GROUP', `The market uses no functional groups. Leave the ${tag} out.`, position);
    } else if (!this.unh) {
      this.stray(segment.text, position);
    } else if (tag === 'UNT') {
      this.compareCount(segment, position - this.unh.position + 1, 'segments', 'the message, with UNH and UNT,');
      this.compareReference(segment, this.unh, component(this.unh, 0));
      this.unh = undefined;
    }
    return tag === 'UNZ';
  }

  private expectNoOpenMessage({ tag, position }: Segment): void {
    if (!this.unh) return;
    const message = `Message ${quote(component(this.unh, 0))} from segment ${this.unh.position} has no UNT`;
    this.reject('MISSING_UNT', `${message} before this ${tag}. Close it with one.`, position);
  }

  private stray(text: string, position: number): void {
    if (this.lastStray !== position - 1) {
      this.reject('MISSING_UNH', `${quote(text)} stands outside any message. Put it between UNH and UNT.`, position);
    }
    this.lastStray = position;
  }

  private compareCount(trailer: Segment, actual: number, unit: string, whole: string): void {
    const stated = component(trailer, 0);
    const isNumber = /^\d{1,15}$/.test(stated);
    if (isNumber && Number(stated) === actual) return;
    const finding = `${trailer.tag} counts ${isNumber ? stated : quote(stated)} ${unit}, but ${whole} has ${actual}.`;
    this.reject(`${trailer.tag}_COUNT_MISMATCH`, `${finding} Send it again, whole and counted anew.`, trailer.position);
  }

  private compareReference(trailer: Segment, header: Segment, expected: string): void {
    const stated = component(trailer, 1);
    if (stated === expected) return;
    this.reject(
      `${trailer.tag}_REFERENCE_MISMATCH`,
      `${trailer.tag} has the reference ${quote(stated)}, but its ${header.tag} has ${quote(expected)}. Make them equal.`,
      trailer.position,
    );
  }
}

/** ISO 9735 drops a release character wherever it stands, but before plain data the sender meant it as data. */
function findNeedlessRelease(text: string, service: ServiceCharacters, position: number): EdifactProblem | undefined {
  const { release } = service;
  if (release === '') return undefined;
  for (let at = text.indexOf(release); at >= 0; at = text.indexOf(release, at + 2)) {
    const next = text.charAt(at + 1);
    if (next === service.element || next === service.component || next === service.terminator) continue;
    if (next === release || next === service.decimalMark) continue;
    const finding = `The ${quote(release)} in ${quote(text.slice(Math.max(0, at - 15)))} releases no separator, and was dropped.`;
    return warning('NEEDLESS_RELEASE', `${finding} If it is data, write ${quote(release + release)}.`, position);
  }
  return undefined;
}

/** Whether a segment begins with a tag: three capital letters, and then the first element or the end. */
export function hasTag(text: string, service: ServiceCharacters): boolean {
  if (text.length < 4) return false;
  for (let i = 0; i < 3; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x41 || code > 0x5a) return false;
  }
  return text.length === 4 || text[3] === service.element;
}
