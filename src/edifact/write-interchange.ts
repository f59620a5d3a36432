import { isAscii, isUtf8 } from 'node:buffer';
import { quote, warning, type EdifactProblem } from './problem.js';
import type { Segment } from './segment.js';
import { DEFAULT_SERVICE } from './service-string.js';
import { toLatin1 } from './transliterate.js';

export type SegmentDraft = Pick<Segment, 'tag' | 'elements'>;

export interface MessageDraft {
  readonly reference: string;
  /** The message identifier of the UNH, such as `['UTILMD', 'D', '11A', 'UN', 'S2.2']`. */
  readonly type: readonly string[];
  /** What stands between UNH and UNT. */
  readonly segments: readonly SegmentDraft[];
}

export interface InterchangeDraft {
  readonly sender: { readonly id: string; readonly qualifier: string };
  readonly recipient: { readonly id: string; readonly qualifier: string };
  readonly reference: string;
  /** The time of preparation, which the UNB gives in UTC. */
  readonly preparedAt: Date;
  /** Sets the test indicator of the UNB (DE0035). */
  readonly test?: boolean;
  readonly messages: readonly MessageDraft[];
}

/** One interchange as Latin-1 (UNOC) on one line, with the default separators. */
export function writeInterchange(draft: InterchangeDraft): { bytes: Buffer; problems: EdifactProblem[] } {
  const problems: EdifactProblem[] = [];
  const texts = enveloped(draft).map((segment, index) =>
    segmentText(segment, (value, latin1) => {
      const message = `${quote(value)} is not printable Latin-1, and was written as ${quote(latin1)}.`;
      problems.push(warning('TRANSLITERATED', message, index + 1));
    }),
  );
  const bytes = Buffer.from(DEFAULT_SERVICE.una + texts.join(''), 'latin1');
  if (!isAscii(bytes) && isUtf8(bytes)) {
    const message = 'The text is also valid as UTF-8, and may be read as that. Look for garbled values such as "Ã¼".';
    problems.push(warning('AMBIGUOUS_ENCODING', message));
  }
  return { bytes, problems };
}

/** One segment in Latin-1 with the default separators. `onChange` hears of each value that was transliterated. */
export function segmentText(
  { tag, elements }: SegmentDraft,
  onChange?: (value: string, latin1: string) => void,
): string {
  const written = elements.map((components) => {
    const values = components.map((value) => {
      const latin1 = toLatin1(value);
      if (latin1 !== value) onChange?.(value, latin1);
      return latin1.replace(/[:+?']/g, '?$&');
    });
    return withoutEmptyTail(values).join(':');
  });
  return `${[tag, ...withoutEmptyTail(written)].join('+')}'`;
}

export function interchangeHeader(draft: Omit<InterchangeDraft, 'messages'>): SegmentDraft {
  const { sender, recipient, reference, preparedAt, test } = draft;
  const digits = preparedAt.toISOString().replace(/\D/g, '');
  const parties = [sender, recipient].map(({ id, qualifier }) => [id, qualifier]);
  const date = [digits.slice(2, 8), digits.slice(8, 12)];
  const indicator = test ? [[], [], [], [], [], ['1']] : [];
  return { tag: 'UNB', elements: [['UNOC', '3'], ...parties, date, [reference], ...indicator] };
}

function enveloped(draft: InterchangeDraft): SegmentDraft[] {
  const { reference, messages } = draft;
  return [
    interchangeHeader(draft),
    ...messages.flatMap((message) => [
      { tag: 'UNH', elements: [[message.reference], message.type] },
      ...message.segments,
      { tag: 'UNT', elements: [[String(message.segments.length + 2)], [message.reference]] },
    ]),
    { tag: 'UNZ', elements: [[String(messages.length)], [reference]] },
  ];
}

/** ISO 9735 has trailing empty components and elements left out. */
function withoutEmptyTail(values: readonly string[]): readonly string[] {
  return values.slice(0, values.findLastIndex((value) => value !== '') + 1);
}
