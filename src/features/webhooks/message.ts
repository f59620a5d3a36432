import { formatInstant } from '../../domain/time.js';
import { OPERATOR } from '../../domain/view.js';
import { writeCursor } from '../../hub/feed/cursor.js';
import type { FeedEvent } from '../../hub/feed/read-events.js';
import { isObjekttyp } from '../../katalog/market.js';

export interface Message {
  /** The ID is the same in every attempt, and no other message has it. */
  id: string;
  body: string;
}

/** A message says what changed and holds no value: the receiver asks for those, under the rights that it has then. */
export function messageOf(webhookId: string, event: FeedEvent): Message {
  const { position, from, ...said } = event;
  const data = {
    marktpartnerId: position.reader === OPERATOR ? null : position.reader,
    cursor: writeCursor(position),
    ...said,
    from: formatInstant(from),
  };
  return {
    id: `${webhookId}_${position.known}_${position.n}`,
    body: JSON.stringify({ type: typeOf(event), timestamp: formatInstant(position.known), data }),
  };
}

function typeOf(event: FeedEvent): string {
  if (event.anfrage) return 'anfrage.changed';
  if (!isObjekttyp(event.objekttyp)) return 'mabis.changed';
  return event.erasure ? 'stammdaten.erased' : 'stammdaten.changed';
}
