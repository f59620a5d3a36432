import type { Instant } from '../../../domain/period.js';
import type { MpId } from '../../../domain/statement.js';
import { isOpenEnd } from '../../../domain/time.js';
import { parseFragment } from '../../../edifact/fragment.js';
import { component, type Segment } from '../../../edifact/segment.js';
import { readAnswerCodes, type AnswerCode } from '../../../formats/utilmd/claims/read-rueckmeldung.js';
import { readDate } from '../../../formats/utilmd/read-date.js';
import type { VorgangSource } from '../../../formats/utilmd/read/read-vorgang.js';
import { findSegment } from '../../../formats/utilmd/segments.js';

/** A Vorgang as the journal holds it. */
export interface Journalled {
  id: number;
  /** When the hub recorded the Vorgang. */
  known: Instant;
  pid: string;
  sender: MpId;
  recipient: MpId;
  vorgangsnummer: string;
  nachrichtendatum: Instant;
  una: string;
  header: string;
  source: string;
}

/**
 * A request or an answer, with the details that a process needs of it. The hub records such a Vorgang unread, so any of
 * them may be missing.
 */
export class ProcessMessage {
  readonly id: number;
  readonly known: Instant;
  readonly pid: string;
  readonly sender: MpId;
  readonly recipient: MpId;
  readonly vorgangsnummer: string;
  readonly nachrichtendatum: Instant;
  /** The message category, BGM DE1001. */
  readonly kategorie: string;
  readonly source: VorgangSource;
  readonly segments: readonly Segment[];
  /** The Transaktionsgrund, its Ergänzung, and the reason for the end of a limited Zuordnung. */
  readonly reason: string;
  readonly ergaenzung: string;
  readonly limitReason: string;

  constructor(row: Journalled) {
    this.id = row.id;
    this.known = row.known;
    this.pid = row.pid;
    this.sender = row.sender;
    this.recipient = row.recipient;
    this.vorgangsnummer = row.vorgangsnummer;
    this.nachrichtendatum = row.nachrichtendatum;
    const bgm = parseFragment(row.header, row.una).find(({ tag }) => tag === 'BGM');
    this.kategorie = bgm ? component(bgm, 0) : '';
    this.source = { una: row.una, header: row.header, text: row.source };
    this.segments = parseFragment(row.source, row.una);
    this.reason = this.text('STS', '7', 2) ?? '';
    this.ergaenzung = this.text('STS', '7', 3) ?? '';
    this.limitReason = this.text('STS', '7', 4) ?? '';
  }

  /** A component of the first segment with this tag and qualifier. */
  text(tag: string, qualifier: string, element: number, index = 0): string | undefined {
    const found = findSegment(this.segments, tag, qualifier);
    return (found && component(found, element, index)) || undefined;
  }

  /** The instant in the DTM with this qualifier. Undefined where it is missing, unreadable or an open end. */
  date(qualifier: string): Instant | undefined {
    const dtm = findSegment(this.segments, 'DTM', qualifier);
    const date = dtm && readDate(dtm, []);
    return date === undefined || isOpenEnd(date) ? undefined : date;
  }

  lokation(qualifier: string): string | undefined {
    return this.text('LOC', qualifier, 1);
  }

  /** Whether this Vorgang names the request in its RFF+TN, and comes from the party that was asked. */
  answers(request: ProcessMessage): boolean {
    const parties = this.sender === request.recipient && this.recipient === request.sender;
    return parties && this.text('RFF', 'TN', 0, 1) === request.vorgangsnummer;
  }

  get codes(): AnswerCode[] {
    return readAnswerCodes(this.segments);
  }
}
