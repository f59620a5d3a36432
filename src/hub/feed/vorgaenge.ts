import { z } from 'zod';
import type { Reader } from '../../domain/view.js';
import type { FeedPosition } from '../../store/read/find-events.js';
import {
  encodeConditions,
  findLastOwnVorgang,
  findOwnVorgaenge,
  type OwnQuery,
  type OwnVorgang,
} from '../../store/read/find-own-vorgaenge.js';
import { perHub, type Hub } from '../hub.js';
import { shareOfFeed } from '../pace.js';
import { batched } from '../read/batch.js';
import { Cursors, KNOWN_TIME, type PageRequest } from '../read/page.js';
import { MAX_ROUND, type Reading } from '../read/reading.js';
import { conditionsOf, type VorgangFilter } from '../read/vorgaenge.js';
import type { Feed, Read } from './feed.js';

/** A Vorgang in a reader's feed of Vorgänge. The journal is that feed, so the `n` of a position is a journal ID. */
export interface VorgangEvent {
  position: FeedPosition;
}

interface Request {
  after?: string;
  filter?: VorgangFilter;
}

/** The most of the reader's own Vorgänge that a filter may pass over in one poll. */
const MAX_PASSED_OVER = 10_000;

const CURSORS = new Cursors('feed of Vorgänge', z.tuple([z.string(), KNOWN_TIME, z.int().nonnegative()]));

/** All subscribers that one commit wakes are served by one statement. */
const loaderOf = perHub(({ database }) =>
  batched<OwnQuery, OwnVorgang[]>(JSON.stringify, (queries) => findOwnVorgaenge(database, queries)),
);

export function writeVorgangCursor({ reader, known, n }: FeedPosition): string {
  return CURSORS.write([reader, known, n]);
}

/** The position behind the reader's own last Vorgang, so that it tells nothing of other parties' traffic. */
export async function endOfVorgaenge(hub: Hub, reader: Reader): Promise<FeedPosition> {
  const last = await findLastOwnVorgang(hub.database, reader);
  return { reader, known: last?.known ?? 0, n: last?.id ?? 0 };
}

/** The Vorgänge that the reader sends or receives, as they are recorded. The start is fixed once this resolves. */
export async function followVorgaenge(
  feed: Feed,
  { hub, reader }: Reading,
  { after, filter }: Request,
): Promise<AsyncIterableIterator<VorgangEvent>> {
  const conditions = encodeConditions(conditionsOf(reader, filter));
  const start = await (after === undefined ? endOfVorgaenge(hub, reader) : readCursor(hub, reader, after));
  return feed.follow(start, async (position, room) => {
    const read = await readOn(hub, position, room, conditions);
    if (read.more) await shareOfFeed(hub, reader).turn();
    return read;
  });
}

/** Like `followVorgaenge`, for a client that polls. Under a filter, a page may be short although `more` follows. */
export async function pollVorgaenge(
  reading: Reading,
  { first, after, filter }: Request & PageRequest,
): Promise<Read<VorgangEvent>> {
  const { hub, reader } = reading;
  const conditions = encodeConditions(conditionsOf(reader, filter));
  const start = after === undefined ? { reader, known: 0, n: 0 } : await readCursor(hub, reader, after);
  const selected: VorgangEvent[] = [];
  for (let [position, seen] = [start, MAX_ROUND]; ; seen += MAX_ROUND) {
    const read = await readOn(hub, position, MAX_ROUND, conditions);
    if (selected.push(...read.selected) > first) {
      return { selected: selected.slice(0, first), after: selected[first - 1]?.position ?? start, more: true };
    }
    if (!read.more || seen - selected.length >= MAX_PASSED_OVER) return { ...read, selected };
    position = read.after;
    await reading.turn();
  }
}

async function readOn(hub: Hub, after: FeedPosition, limit: number, conditions: string): Promise<Read<VorgangEvent>> {
  const { reader } = after;
  const own = await loaderOf(hub)({ reader, after: after.n, limit, conditions });
  const positionOf = ({ known, id }: OwnVorgang): FeedPosition => ({ reader, known, n: id });
  return {
    selected: own.filter(({ matches }) => matches).map((vorgang) => ({ position: positionOf(vorgang) })),
    after: own.length > 0 ? positionOf(own.at(-1)!) : after,
    more: own.length === limit,
  };
}

/**
 * A cursor must name one of the reader's own Vorgänge. Any other would skip some in silence, as would one from before the
 * restore of a backup, whose journal ID has been given out again.
 */
async function readCursor(hub: Hub, reader: Reader, cursor: string): Promise<FeedPosition> {
  const [owner, known, n] = CURSORS.read(cursor);
  const [named] =
    n > 0 ? await loaderOf(hub)({ reader, after: n - 1, limit: 1, conditions: '{}' }) : [{ id: 0, known: 0 }];
  if (owner !== reader || named?.id !== n || named.known !== known) throw CURSORS.refusal(cursor);
  return { reader, known, n };
}
