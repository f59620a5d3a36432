import { error, warning, type Problem } from '../../domain/problem.js';
import type { Interchange } from '../../edifact/envelope.js';
import { quote } from '../../edifact/problem.js';
import { component, type Segment } from '../../edifact/segment.js';
import { FirstFaults } from '../../edifact/syntax-reports.js';
import { readHeader, type Header } from './header.js';
import { countSegment, opensList, sharedWithEntries } from './list-header.js';
import { messageTypeOf, type MessageType } from './message-type.js';

/**
 * The most characters of a header. We limit it because each Vorgang is journalled with its header. A full one stays
 * under 4,000.
 */
const MAX_HEADER_LENGTH = 8192;
/** A file of a million foreign messages needs no million refusals. */
const MAX_PROBLEMS = 100;

export interface RawVorgang {
  header: Header;
  /** The segments from the IDE, or the CNI of an IFTSTA, on. */
  segments: readonly [Segment, ...Segment[]];
  /** The limit in bytes, if the Vorgang was longer. Then `segments` is only its beginning. */
  exceeds?: number;
}

interface OpenMessage {
  type: MessageType;
  unh: Segment;
  headerSegments: Segment[];
  header?: Header;
  /** The header for the entries of a list. */
  listHeader?: Header;
  /** How many entries the list has so far. */
  entries?: number;
}

/** Cuts segments into Vorgänge as they come, and holds no more than one of them. */
export class VorgangSplitter {
  /** The first refused message of each interchange, by the position of its UNB. */
  readonly refusals = new FirstFaults();
  private vorgaenge: RawVorgang[] = [];
  private problems: Problem[] = [];
  private reported = 0;
  private unb: Segment | undefined;
  /** The message that is being read. Unset between messages and within a refused one. */
  private message: OpenMessage | undefined;
  private open: [Segment, ...Segment[]] | undefined;
  private length = 0;

  constructor(private readonly maxVorgangBytes: number) {}

  add(segment: Segment, interchange: Interchange): void {
    const { message } = this;
    if (segment.tag === 'UNB') this.unb = segment;
    else if (segment.tag === 'UNH') this.beginMessage(segment);
    else if (!message) return;
    else if (segment.tag === 'UNT') this.endMessage(message, segment);
    else if (segment.tag === message.type.opener) {
      this.endVorgang(message, segment);
      message.header ??= readHeader(message.type, message.headerSegments, interchange.service);
      this.open = [segment];
      this.length = segment.text.length;
    } else if (this.open) {
      this.length += segment.text.length;
      if (this.length <= this.maxVorgangBytes) this.open.push(segment);
    } else this.addToHeader(message, segment);
  }

  /** What has been completed since the last call. */
  take(): { vorgaenge: RawVorgang[]; problems: Problem[] } {
    const { vorgaenge, problems } = this;
    this.vorgaenge = [];
    this.problems = [];
    return { vorgaenge, problems };
  }

  private beginMessage(unh: Segment): void {
    const type = messageTypeOf(unh);
    this.length = 0;
    if ('severity' in type) this.refuse(type, unh);
    else this.message = { type, unh, headerSegments: this.unb ? [this.unb, unh] : [unh] };
  }

  private addToHeader(message: OpenMessage, segment: Segment): void {
    this.length += segment.text.length;
    if (this.length <= MAX_HEADER_LENGTH) message.headerSegments.push(segment);
    else this.refuse(withoutVorgang(message, ` in its first ${MAX_HEADER_LENGTH} characters`), message.unh);
  }

  private endMessage(message: OpenMessage, unt: Segment): void {
    if (!this.open) return this.refuse(withoutVorgang(message, ''), message.unh);
    this.endVorgang(message, unt);
    this.message = undefined;
  }

  private endVorgang(message: OpenMessage, next: Segment): void {
    const { open: segments } = this;
    const { header } = message;
    if (!segments || !header) return;
    this.open = undefined;
    this.vorgaenge.push({
      header: headerOf(message, header, segments, next),
      segments,
      ...(this.length > this.maxVorgangBytes && { exceeds: this.maxVorgangBytes }),
    });
  }

  private refuse(problem: Problem, unh: Segment): void {
    this.message = undefined;
    this.refusals.add(this.unb?.position ?? 0, { code: problem.code, position: unh.position, unh });
    if (++this.reported <= MAX_PROBLEMS) this.problems.push(problem);
    else if (this.reported === MAX_PROBLEMS + 1) {
      const message = `More than ${MAX_PROBLEMS} messages are refused. This one and the later ones are not listed.`;
      this.problems.push(warning('TOO_MANY_PROBLEMS', message, problem.segment));
    }
  }
}

/** The entries of a MaBiS list have no PID of their own, so the list's becomes part of their header. */
function headerOf(message: OpenMessage, header: Header, segments: RawVorgang['segments'], next: Segment): Header {
  const { type, service } = header;
  const isList = opensList(segments[0]);
  if (isList)
    message.listHeader = readHeader(type, [...message.headerSegments, ...sharedWithEntries(segments)], service);
  if (!message.listHeader) return header;
  message.entries = isList ? 0 : message.entries! + 1;
  if (next.tag !== 'UNT' && !opensList(next)) return isList ? header : message.listHeader;
  const count = countSegment(message.entries, service, next.position);
  return readHeader(type, [...message.listHeader.segments, count], service);
}

function withoutVorgang({ type, unh }: OpenMessage, where: string): Problem {
  const advice = {
    UTILMD: 'Begin each Vorgang with IDE+24.',
    IFTSTA: 'Of IFTSTA the hub reads the status messages of WiM and the Bearbeitungsstand.',
    APERAK: 'Begin it with one.',
    CONTRL: 'Begin it with one.',
    PARTIN: 'Put UNS+D behind the NAD+MR.',
  }[type.name];
  const message = `The ${type.name} message ${quote(component(unh, 0))} has no ${type.opener}${where}, and so no Vorgang. ${advice}`;
  return error('NO_VORGANG', message, unh.position);
}
