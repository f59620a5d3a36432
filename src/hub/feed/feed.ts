import type { Instant } from '../../domain/period.js';
import { isJoint, membersOf } from '../../domain/reader.js';
import type { Reader } from '../../domain/view.js';
import { isObjekttyp } from '../../katalog/market.js';
import { COMMIT_CHANNEL, readersIn } from '../../store/head.js';
import { findEndOfFeed, type FeedEvent, type FeedPosition } from '../../store/read/find-events.js';
import type { Hub } from '../hub.js';
import { shareOfFeed } from '../pace.js';
import { readCursor } from './cursor.js';
import { readInTurn } from './read-events.js';
import { selectEvents, type Select, type Selection } from './select-events.js';

export interface FeedOptions {
  /** How often the table is read although no NOTIFY came. */
  pollMs?: number;
  /** Hears how long after its commit each live event is handed to its subscriber. */
  onLag?(milliseconds: number): void;
}

export interface Subscription extends Selection {
  after?: string;
}

/** One read of a subscriber: the events to pass on, the position behind them, and whether more may be stored already. */
export interface Read<Event> {
  selected: readonly Event[];
  after: FeedPosition;
  more: boolean;
}

/** Reads on from a position, for one of a reader's `subscribers`, which may keep `room` events. */
export type ReadOn<Event> = (after: FeedPosition, room: number, subscribers: number) => Promise<Read<Event>>;

interface Subscriber {
  /** Whether the table may hold more events than the subscriber has read. */
  behind: boolean;
  ended: boolean;
  wake?: () => void;
}

const DEFAULT_POLL_MS = 2_000;
const EVENTS_PER_READ = 200;
/** The events that all subscribers of one reader keep together, and that they may go through in one turn. */
const EVENTS_PER_READER = 20_000;

/**
 * The one feed reader of a process. The table is the feed: a subscriber is only a position in it, and reads on when
 * it has passed on what it holds. So replay and live are one path, and one that stalls costs no more than its last read.
 */
export class Feed {
  private readonly subscribers = new Map<Reader, Set<Subscriber>>();
  /** The joint readers among them, which no notification names. */
  private readonly joint = new Set<Reader>();
  private lastFault: Error | undefined;
  private stop = async (): Promise<void> => {};

  private constructor(
    private readonly hub: Hub,
    private readonly options: FeedOptions,
  ) {}

  static async open(hub: Hub, options: FeedOptions = {}): Promise<Feed> {
    const feed = new Feed(hub, options);
    const stopListening = await hub.database.listen(COMMIT_CHANNEL, (payload) => feed.wake(readersIn(payload)));
    const poll = setInterval(() => feed.wake(), options.pollMs ?? DEFAULT_POLL_MS).unref();
    feed.stop = () => (clearInterval(poll), stopListening());
    return feed;
  }

  get size(): number {
    return [...this.subscribers.values()].reduce((sum, own) => sum + own.size, 0);
  }

  /** The subscription's start in the feed is fixed once this resolves. */
  async subscribe(reader: Reader, subscription: Subscription): Promise<AsyncIterableIterator<FeedEvent>> {
    const start = await (subscription.after === undefined
      ? findEndOfFeed(this.hub.database, reader)
      : readCursor(this.hub, reader, subscription.after));
    const selection = { ...subscription, select: selectEvents(this.hub, reader, subscription) };
    return this.follow(start, (after, room, subscribers) => this.readOn(after, selection, room, subscribers));
  }

  /** Passes on what `readOn` finds behind `start`, and reads again after each commit that concerns the reader. */
  follow<Event extends Pick<FeedEvent, 'position'>>(
    start: FeedPosition,
    readOn: ReadOn<Event>,
  ): AsyncIterableIterator<Event> {
    const subscriber: Subscriber = { behind: true, ended: false };
    const events = this.eventsOf(subscriber, start, readOn, Date.now());
    const iterator: AsyncIterableIterator<Event> = {
      [Symbol.asyncIterator]: () => iterator,
      next: () => events.next(),
      // A generator's own `return` would wait for the next event.
      return: () => (end(subscriber), events.return(undefined)),
    };
    return iterator;
  }

  async close(): Promise<void> {
    for (const own of this.subscribers.values()) own.forEach(end);
    await this.stop();
  }

  private wake(readers: Iterable<Reader> = this.subscribers.keys()): void {
    const woken = new Set(readers);
    for (const reader of this.joint) if (membersOf(reader).some((member) => woken.has(member))) woken.add(reader);
    for (const reader of woken) {
      for (const subscriber of this.subscribers.get(reader) ?? []) {
        subscriber.behind = true;
        subscriber.wake?.();
      }
    }
  }

  private async *eventsOf<Event extends Pick<FeedEvent, 'position'>>(
    subscriber: Subscriber,
    start: FeedPosition,
    readOn: ReadOn<Event>,
    since: Instant,
  ): AsyncGenerator<Event> {
    const own = this.subscribers.get(start.reader) ?? new Set();
    this.subscribers.set(start.reader, own.add(subscriber));
    if (isJoint(start.reader)) this.joint.add(start.reader);
    try {
      for (let after = start; !subscriber.ended;) {
        if (!subscriber.behind) {
          await new Promise<void>((resolve) => (subscriber.wake = resolve));
          continue;
        }
        // Reset before the read, so that a commit during it is not missed.
        subscriber.behind = false;
        let read: Read<Event>;
        try {
          read = await readOn(after, Math.ceil(Math.min(EVENTS_PER_READ, EVENTS_PER_READER / own.size)), own.size);
        } catch (error) {
          // The position stands, and the next poll tries again: a subscription outlives a database restart.
          this.report(error as Error);
          continue;
        }
        after = read.after;
        subscriber.behind ||= read.more;
        for (const event of read.selected) {
          if (event.position.known >= since) this.options.onLag?.(Math.max(0, Date.now() - event.position.known));
          yield event;
        }
      }
    } finally {
      own.delete(subscriber);
      if (own.size === 0) for (const readers of [this.subscribers, this.joint]) readers.delete(start.reader);
    }
  }

  /** The subscriber's next events. A commit is read whole, and the subscriber keeps only its part of EVENTS_PER_READER. */
  private async readOn(
    after: FeedPosition,
    { anfragen, mabis, select }: Selection & { select: Select },
    room: number,
    subscribers: number,
  ): Promise<Read<FeedEvent>> {
    const events = await readInTurn(this.hub, { after, atLeast: EVENTS_PER_READ });
    const narrow = (): Promise<readonly FeedEvent[]> =>
      select(events.filter(({ anfrage, objekttyp }) => !anfrage === !anfragen && isObjekttyp(objekttyp) === !mabis));
    const isMuch = subscribers * events.length > EVENTS_PER_READER;
    const all = await (isMuch ? shareOfFeed(this.hub, after.reader).run(narrow) : narrow());
    const selected = all.slice(0, room);
    const more = all.length > room || events.length >= EVENTS_PER_READ;
    return { selected, after: (all.length > room ? selected : events).at(-1)?.position ?? after, more };
  }

  /** One failed statement fails all its subscribers with the same error, which is logged once. */
  private report(fault: Error): void {
    if (fault !== this.lastFault) this.hub.logger.warn({ reason: fault.message }, 'feed not readable');
    this.lastFault = fault;
  }
}

function end(subscriber: Subscriber): void {
  subscriber.ended = true;
  subscriber.wake?.();
}
