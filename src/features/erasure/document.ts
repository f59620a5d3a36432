import type { Mention, Scope } from './scope.js';
import type { JournalEntry } from './store/journal.js';

/** The source of one Vorgang, opened for an erasure. */
export interface Document {
  readonly entry: JournalEntry;
  /** The Vorgangsnummern that the Vorgang answers or withdraws. */
  readonly references: readonly string[];
  /** All personal values that the Vorgang names. */
  mentions(): Mention[];
  /** The Vorgang's personal values that an erasure takes. */
  taken(scope: Scope): Mention[];
  /** The source without the erased values, and without the free text that may give the person away. */
  redacted(scope: Scope, freeText: FreeText): string;
}

export interface FreeText {
  words: ReadonlySet<string>;
  /** Whether all free text of the Vorgang goes, since it may quote a name in any way, cut short too. */
  suspect: boolean;
}

/** Whether a document refers to a Vorgang of the journal. Vorgangsnummern are unique only for one sender. */
export function refersTo({ references, entry }: Document, { sender, vorgangsnummer }: JournalEntry): boolean {
  return references.includes(vorgangsnummer ?? '') && (sender === entry.sender || sender === entry.recipient);
}
