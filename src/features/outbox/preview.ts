import { hash } from 'node:crypto';
import type { Instant } from '../../domain/period.js';
import { fragmentOf, parseFragment } from '../../edifact/fragment.js';
import type { Segment } from '../../edifact/segment.js';
import { DEFAULT_SERVICE } from '../../edifact/service-string.js';
import type { VorgangSource } from '../../formats/utilmd/read/read-file.js';
import { HubError } from '../../hub/errors.js';
import { writeMessage, type OutgoingMessage } from './message.js';

const UNNUMBERED = 'ENTWURF';

/** A UTILMD message of one Vorgang as it would be written now, with a placeholder for each number. */
export interface Preview {
  recipient: string;
  /** From its UNH to its UNT. */
  segments: Segment[];
  source: VorgangSource;
}

export function previewOf(message: OutgoingMessage, now: Instant): Preview {
  const { una } = DEFAULT_SERVICE;
  const { bytes } = writeMessage(message, UNNUMBERED, now, () => UNNUMBERED);
  const all = parseFragment(bytes.toString('latin1').slice(una.length), una);
  const start = all.findIndex(({ tag }) => tag === 'IDE');
  return {
    recipient: message.recipient,
    segments: all.slice(1, -1),
    source: { una, header: fragmentOf(all.slice(0, start)), text: fragmentOf(all.slice(start, -2)) },
  };
}

/** The short text by which a caller names the content of a preview. */
export function digestOfContent(content: unknown): string {
  return hash('sha256', JSON.stringify(content)).slice(0, 32);
}

/** Stands for what the messages say, and to whom. Their headers are left out, as those hold the time of writing. */
export function digestOf(previews: readonly Preview[]): string {
  return digestOfContent(previews.map(({ recipient, source }) => [recipient, source.text]));
}

/** Refuses to send other messages than those whose digest the caller has seen. */
export function requirePreviewed(messages: readonly OutgoingMessage[], now: Instant, expect?: string | null): void {
  if (typeof expect === 'string' && expect !== digestOf(messages.map((message) => previewOf(message, now))))
    throw new HubError('CONFLICT', 'The message is no longer that of the preview. Nothing was sent; look at it again.');
}
