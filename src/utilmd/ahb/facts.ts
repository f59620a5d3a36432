import type { Marktrolle } from '../../katalog/market.js';

/** What a condition may ask beyond the message. Whatever is absent or answers undefined leaves it undecided. */
export interface AhbFacts {
  /** When the message was received, in epoch milliseconds. */
  readonly now?: number;
  rolleOf?(mpId: string): Marktrolle | undefined;
  /** The Zeitraum-IDs of the Vorgang that an answer refers to. */
  zeitraumIdsOf?(sender: string, vorgangsnummer: string): readonly string[] | undefined;
}
