import { error, warning, type Problem } from '../domain/problem.js';
import type { Interchange } from '../edifact/envelope.js';
import { quote } from '../edifact/problem.js';
import { component, type Segment } from '../edifact/segment.js';
import { readHeader, type Header } from './header.js';
import { messageTypeOf, type MessageType } from './message-type.js';

/** Ours. Each Vorgang is journalled with its header, and one with all its contact details stays under 4,000. */
const MAX_HEADER_LENGTH = 8192;
/** A file of a million foreign messages needs no million refusals. */
const MAX_PROBLEMS = 100;

export interface RawVorgang {
  header: Header;
  /** From its IDE, or the CNI of an IFTSTA, on. */
  segments: readonly [Segment, ...Segment[]];
  /** Set where it was longer than this limit. Then `segments` is only its beginning. */
  exceeds?: number;
}

interface OpenMessage {
  type: MessageType;
  unh: Segment;
  headerSegments: Segment[];
  header?: Header;
  /** The header for the entries of a list. */
  listHeader?: Header;
}

/** Cuts segments into Vorgänge as they come, and holds no more than one of them. */
export class VorgangSplitter {
  private vorgaenge: RawVorgang[] = [];
  private problems: Problem[] = [];
  private reported = 0;
  private unb: Segment | undefined;
  /** Unset between messages and within a refused one. */
  private message: OpenMessage | undefined;
  private open: [Segment, ...Segment[]] | undefined;
  private length = 0;

  constructor(private readonly maxVorgangBytes: number) {}

  add(segment: Segment, interchange: Interchange): void {
    const { message } = this;
    if (segment.tag === 'UNB') this.unb = segment;
    else if (segment.tag === 'UNH') this.beginMessage(segment);
    else if (!message) return;
    else if (segment.tag === 'UNT') this.endMessage(message);
    else if (segment.tag === message.type.opener) {
      this.endVorgang(message);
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
    if ('severity' in type) this.refuse(type);
    else this.message = { type, unh, headerSegments: this.unb ? [this.unb, unh] : [unh] };
  }

  private addToHeader(message: OpenMessage, segment: Segment): void {
    this.length += segment.text.length;
    if (this.length <= MAX_HEADER_LENGTH) message.headerSegments.push(segment);
    else this.refuse(withoutVorgang(message, ` in its first ${MAX_HEADER_LENGTH} characters`));
  }

  private endMessage(message: OpenMessage): void {
    if (!this.open) return this.refuse(withoutVorgang(message, ''));
    this.endVorgang(message);
    this.message = undefined;
  }

  private endVorgang(message: OpenMessage): void {
    const { open: segments } = this;
    const { header } = message;
    if (!segments || !header) return;
    this.open = undefined;
    const isList = segments[0].tag === 'IDE' && component(segments[0], 0) === 'Z01';
    this.vorgaenge.push({
      header: isList ? header : (message.listHeader ?? header),
      segments,
      ...(this.length > this.maxVorgangBytes && { exceeds: this.maxVorgangBytes }),
    });
    if (!isList) return;
    // The entries of a MaBiS list have no PID of their own, so the list's becomes part of their header.
    const pid = segments.find((segment) => segment.tag === 'RFF' && component(segment, 0) === 'Z13');
    message.listHeader = readHeader(
      message.type,
      [...message.headerSegments, segments[0], ...(pid ? [pid] : [])],
      header.service,
    );
  }

  private refuse(problem: Problem): void {
    this.message = undefined;
    if (++this.reported <= MAX_PROBLEMS) this.problems.push(problem);
    else if (this.reported === MAX_PROBLEMS + 1) {
      const message = `More than ${MAX_PROBLEMS} messages are refused. This one and the later ones are not listed.`;
      this.problems.push(warning('TOO_MANY_PROBLEMS', message, problem.segment));
    }
  }
}

function withoutVorgang({ type, unh }: OpenMessage, where: string): Problem {
  const advice =
    type.name === 'IFTSTA' ? 'Of IFTSTA the hub reads the status messages of WiM.' : 'Begin each Vorgang with IDE+24.';
  const message = `The ${type.name} message ${quote(component(unh, 0))} has no ${type.opener}${where}, and so no Vorgang. ${advice}`;
  return error('NO_VORGANG', message, unh.position);
}
