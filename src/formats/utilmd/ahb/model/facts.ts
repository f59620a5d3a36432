import type { IdCheck } from '../../../../domain/ids.js';
import type { Marktrolle } from '../../../../katalog/market.js';

export interface RequestRef {
  readonly sender: string;
  readonly recipient: string;
  readonly vorgangsnummer: string;
}

/** What a condition may ask beyond the message. Whatever is absent or answers undefined leaves it undecided. */
export interface AhbFacts {
  /** When the message was received, in epoch milliseconds. */
  readonly now?: number;
  /** With `warn`, an ID in the right form passes whatever its check digit. */
  readonly idCheck?: IdCheck;
  rolleOf?(mpId: string): Marktrolle | undefined;
  /** The Zeitraum-IDs of the Vorgang that an answer refers to. */
  zeitraumIdsOf?(request: RequestRef): readonly string[] | undefined;
}
