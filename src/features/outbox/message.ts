import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { startOfMinute } from '../../domain/time.js';
import { writeInterchange, type SegmentDraft } from '../../edifact/write-interchange.js';
import { messageIdentifier, versionInForce } from '../../formats/utilmd/version-in-force.js';
import { agencyOf, utilmdHeader, type Addressing } from '../../formats/utilmd/write/frame.js';
import type { FormatVersion, MessageTypeName, VersionOf } from '../../katalog/versions.js';

/** The parties, the date and the numbers that a message gets only when the outbox writes it. */
export interface Numbering extends Addressing {
  /** The reference of the interchange and of its one message. It serves as the Dokumentennummer too. */
  reference: string;
  /** A Vorgangsnummer that this hub has never given before. */
  nextVorgangsnummer(): string;
}

export interface OutgoingMessage {
  sender: MpId;
  recipient: MpId;
  type: MessageTypeName;
  /** The version that its content was made for. Unset: the one in force when it is written. */
  version?: VersionOf<MessageTypeName>;
  /** What stands between UNH and UNT. A list gives one interchange with several messages. */
  write: WriteMessage | readonly WriteMessage[];
  /** Whether the message is journalled, but not put into the outbox. */
  journalOnly?: boolean;
}

type WriteMessage = (numbering: Numbering) => readonly SegmentDraft[];

/**
 * Makes a UTILMD message, with `kategorie` as the BGM's code. Each Vorgang is a function, as it gets its number only in
 * the outbox.
 */
export function utilmdMessage(
  { sender, recipient }: Pick<OutgoingMessage, 'sender' | 'recipient'>,
  kategorie: string,
  version: FormatVersion,
  vorgaenge: readonly ((vorgangsnummer: string) => readonly SegmentDraft[])[],
): OutgoingMessage {
  return {
    sender,
    recipient,
    type: 'UTILMD',
    version,
    write: (numbering) => [
      ...utilmdHeader(kategorie, numbering.reference, numbering),
      ...vorgaenge.flatMap((write) => write(numbering.nextVorgangsnummer())),
    ],
  };
}

/** Writes a message as one interchange. `numberOf` numbers its Vorgänge, counted from 1, and `test` marks it as a test. */
export function writeMessage(
  { sender, recipient, type, version, write }: OutgoingMessage,
  reference: string,
  now: Instant,
  numberOf: (n: number) => string,
  test = false,
): ReturnType<typeof writeInterchange> {
  let count = 0;
  const numbering: Numbering = {
    sender,
    recipient,
    nachrichtendatum: startOfMinute(now),
    reference,
    nextVorgangsnummer: () => numberOf(++count),
  };
  const writers = [write].flat();
  return writeInterchange({
    sender: { id: sender, qualifier: agencyOf(sender).unb },
    recipient: { id: recipient, qualifier: agencyOf(recipient).unb },
    reference,
    preparedAt: new Date(now),
    test,
    messages: writers.map((one, index) => ({
      reference: writers.length > 1 ? String(index + 1) : reference,
      type: messageIdentifier(type, version ?? versionInForce(type, now)),
      segments: one(numbering),
    })),
  });
}
