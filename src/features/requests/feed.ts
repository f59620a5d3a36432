import { OPERATOR, type Reader } from '../../domain/view.js';
import type { StoredEvent } from '../../store/event-codec.js';
import type { StoredRequest } from './store/requests.js';

/** The mark is a single character, as a commit's notice has little room for each feed that it names. */
const MARK = '?';

/** The work list has a feed of its own beside each reader's, so that nobody gets or counts its events unasked. */
export function requestFeedOf(reader: Reader): string {
  return MARK + reader;
}

export function isRequestFeed(feed: string): boolean {
  return feed.startsWith(MARK);
}

/** The party whose feed or work list this is, or null for the operator's. */
export function partyOfFeed(feed: string): string | null {
  const reader = isRequestFeed(feed) ? feed.slice(MARK.length) : feed;
  return reader === OPERATOR ? null : reader;
}

/** The event holds no text but numbers and codes. Its `from` is the Frist. */
export function eventOf(request: StoredRequest): StoredEvent {
  const { vorgang, sender, recipient, vorgangsnummer, kind, status, cause, object, due } = request;
  return {
    lokationId: object ?? '',
    objekttyp: 'MARKTLOKATION',
    from: due,
    stammdaten: [],
    request: { vorgang, sender, recipient, vorgangsnummer, kind, status, cause },
  };
}
