import type { Segment } from './segment.js';

export interface SyntaxFault {
  readonly code: string;
  readonly position: number;
  /** The UNH of the message that the fault lies in. */
  readonly unh?: Segment;
}

/** What a CONTRL needs to say of an interchange. */
export interface SyntaxReport {
  readonly unb: Segment;
  /** The type of the interchange's first message, such as UTILMD; '' where it has none. */
  readonly type: string;
  /** The first syntax error. */
  readonly fault?: SyntaxFault;
}

/** The characters kept of a value: one more than a UNB or UNH allows or a message quotes, so that a longer value stays too long. */
const MAX_CHARACTERS = 41;
const REPORTS_PER_BUFFER = 100;

/**
 * The reports on a file's interchanges, outside the heap. A file may have 100,000, and a segment would keep alive the
 * piece of the file that it was cut from. Segments come back without their text, and cut to what a CONTRL repeats.
 */
export class SyntaxReports implements Iterable<SyntaxReport> {
  private readonly buffers: Buffer[] = [];
  private last: SyntaxReport[] = [];

  add({ unb, type, fault }: SyntaxReport): void {
    const report = { unb: cut(unb, 11, 1), type: type.slice(0, MAX_CHARACTERS), fault: fault && cutFault(fault) };
    if (this.last.push(report) < REPORTS_PER_BUFFER) return;
    this.buffers.push(Buffer.from(JSON.stringify(this.last)));
    this.last = [];
  }

  *batches(): Generator<SyntaxReport[]> {
    for (const buffer of this.buffers) yield JSON.parse(buffer.toString()) as SyntaxReport[];
    if (this.last.length > 0) yield this.last;
  }

  *[Symbol.iterator](): Generator<SyntaxReport> {
    for (const batch of this.batches()) yield* batch;
  }
}

/** The first fault of each interchange, by the position of its UNB. They are kept as small as `SyntaxReports`. */
export class FirstFaults {
  private readonly faults = new Map<number, string>();

  add(unb: number, fault: SyntaxFault): void {
    if (!this.faults.has(unb)) this.faults.set(unb, JSON.stringify(cutFault(fault)));
  }

  get(unb: number): SyntaxFault | undefined {
    const fault = this.faults.get(unb);
    return fault === undefined ? undefined : (JSON.parse(fault) as SyntaxFault);
  }
}

function cutFault({ code, position, unh }: SyntaxFault): SyntaxFault {
  return { code, position, unh: unh && cut(unh, 2, 5) };
}

function cut({ tag, elements, position }: Segment, maxElements: number, maxComponents: number): Segment {
  const kept = elements
    .slice(0, maxElements)
    .map((element) => element.slice(0, maxComponents).map((value) => value.slice(0, MAX_CHARACTERS)));
  return { tag, elements: kept, position, text: '' };
}
