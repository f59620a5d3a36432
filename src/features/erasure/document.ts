import type { Mention, Scope } from './scope.js';
import type { JournalEntry } from './store/journal.js';

/** The source of one Vorgang, opened for an erasure. */
export interface Document {
  readonly entry: JournalEntry;
  /** The Vorgangsnummern that it answers or withdraws. */
  readonly references: readonly string[];
  /** All that it names. */
  mentions(): Mention[];
  /** What of it an erasure takes. */
  taken(scope: Scope): Mention[];
  /** Its source without that, and without the free text that may give the person away. */
  redacted(scope: Scope, freeText: FreeText): string;
}

export interface FreeText {
  words: ReadonlySet<string>;
  /** All of it goes, since it may quote a name in any way, cut short too. */
  suspect: boolean;
}

/** Whether one refers to the other. Numbers are unique only for one sender. */
export function refersTo({ references, entry }: Document, { sender, vorgangsnummer }: JournalEntry): boolean {
  return references.includes(vorgangsnummer ?? '') && (sender === entry.sender || sender === entry.recipient);
}
