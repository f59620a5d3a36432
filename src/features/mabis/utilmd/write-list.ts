import { createHash } from 'node:crypto';
import { DEFAULT_SERVICE } from '../../../edifact/service-string.js';
import { interchangeHeader, segmentText, type SegmentDraft } from '../../../edifact/write-interchange.js';
import { messageIdentifier, versionInForce } from '../../../formats/utilmd/version-in-force.js';
import { agencyOf, segment, utilmdHeader } from '../../../formats/utilmd/write/frame.js';
import { LIST_KINDS, LISTE_FORM, type Liste } from '../../../katalog/mabis/listen.js';
import type { RecordValue } from '../../../katalog/value-type.js';
import { writeForm } from './write-form.js';

export type ListHead = Omit<Liste, 'teile' | 'umfang'> & {
  /** Marks the list's interchanges as a test. */
  test?: boolean;
};

/** The limits of the format: the digits of UNT DE0074 and UNH DE0070, and the repetitions of SG4. */
const MAX_SEGMENTS = 999_999;
const MAX_MESSAGES = 99;
export const MAX_ENTRIES = 99_998;
/** The most segments that a message has from UNH to UNT besides its entries. */
const MAX_FRAME_SEGMENTS = 20;

export class ListTooLong extends Error {}

/**
 * A list as Latin-1, in as few messages as the format or `perMessage` allows, each in an interchange of its own. A message
 * says in its first segment whether it is the last, so this holds the text of one, and no more.
 */
export async function* writeList(
  head: ListHead,
  rounds: AsyncIterable<readonly RecordValue[]> | Iterable<readonly RecordValue[]>,
  perMessage = MAX_ENTRIES,
): AsyncGenerator<Buffer> {
  const { entry: form, splits } = LIST_KINDS[head.art];
  let body: Buffer[] = [];
  let [teil, number, entries, segments] = [1, 0, 0, 0];
  for await (const round of rounds) {
    let text = '';
    for (const fields of round) {
      const { head: own, groups } = writeForm(form, fields);
      const entry = [segment('IDE', '24', `${head.listennummer}-${++number}`), ...own, ...groups];
      if (entries === perMessage || segments + entry.length > MAX_SEGMENTS - MAX_FRAME_SEGMENTS) {
        if (teil === (splits ? MAX_MESSAGES : 1)) throw new ListTooLong();
        yield* enveloped(head, { teil: teil++, last: false }, [...body, latin1(text)], segments);
        [body, text, entries, segments] = [[], '', 0, 0];
      }
      text += textOf(entry);
      entries++;
      segments += entry.length;
    }
    body.push(latin1(text));
  }
  yield* enveloped(head, { teil, last: true }, body, segments);
}

function enveloped(
  head: ListHead,
  { teil, last }: { teil: number; last: boolean },
  body: Buffer[],
  segments: number,
): Buffer[] {
  const { absender: sender, empfaenger: recipient, nachrichtendatum, listennummer, anfrage, monat } = head;
  const { pid, kategorie } = LIST_KINDS[head.art];
  const reference = referenceOf(head, teil);
  const series = teil === 1 && last ? [] : [referenceOf(head, 1), [String(teil), teil === 1 ? 'C' : last ? 'F' : '']];
  const [bgm, dtm, ...parties] = utilmdHeader(kategorie, reference, { sender, recipient, nachrichtendatum });
  const { head: own, groups } = writeForm(LISTE_FORM, head as RecordValue);
  const references = own.filter(({ tag }) => tag === 'RFF');
  const frame = [
    segment('UNH', reference, messageIdentifier('UTILMD', versionInForce('UTILMD', nachrichtendatum)), ...series),
    bgm!,
    dtm!,
    segment('DTM', ['157', monat.replace('-', ''), '610']),
    ...(anfrage ? [segment('RFF', ['AAV', anfrage])] : []),
    ...parties,
    segment('IDE', 'Z01', listennummer),
    ...own.filter((each) => !references.includes(each)),
    segment('RFF', ['Z13', pid]),
    ...references,
    ...groups,
  ];
  const end = [segment('UNT', String(frame.length + segments + 1), reference), segment('UNZ', '1', reference)];
  const unb = unbOf(head, reference);
  return [latin1(DEFAULT_SERVICE.una + textOf([unb, ...frame])), ...body, latin1(textOf(end))];
}

function unbOf({ absender, empfaenger, nachrichtendatum, test }: ListHead, reference: string): SegmentDraft {
  const party = (id: string) => ({ id, qualifier: agencyOf(id).unb });
  const preparedAt = new Date(nachrichtendatum);
  return interchangeHeader({ sender: party(absender), recipient: party(empfaenger), reference, preparedAt, test });
}

/** An interchange's reference follows from the Listennummer, so that a list written again is the same to the byte. */
function referenceOf({ absender, listennummer }: ListHead, teil: number): string {
  const hash = createHash('sha256').update(`${absender} ${listennummer}`).digest('hex');
  return `L${hash.slice(0, 11).toUpperCase()}${String(teil).padStart(2, '0')}`;
}

function textOf(segments: readonly SegmentDraft[]): string {
  return segments.map((each) => segmentText(each)).join('');
}

function latin1(text: string): Buffer {
  return Buffer.from(text, 'latin1');
}
