import { useEffect, useState } from 'react';
import { CURSOR, graphql, openSocket } from '../hub/client.js';
import { gql, type FeedSubscription, type FeedSubscriptionVariables } from '../hub/gql.js';
import { session } from '../hub/session.js';

export interface Feed {
  /** The latest events, newest first. */
  events: readonly FeedEvent[];
  state: 'connecting' | 'live' | 'interrupted';
}

export const FEED_LENGTH = 200;
const RETRY_MS = 2000;
/** The pause between two redraws of the feed. A large file brings thousands of events a second. */
const DRAW_MS = 150;

const SUBSCRIPTION = gql(`subscription Feed($after: Cursor) {
  stammdatenChanged(after: $after) { cursor recordedAt lokationId objekttyp from stammdaten }
}`);

/** `after` is the cursor just before the event, from which its values can be read. */
export type FeedEvent = FeedSubscription['stammdatenChanged'] & { after: string };

/** Follows the reader's feed from now on. After an interruption it resumes at its cursor, and so misses nothing. */
export function useFeed(): Feed {
  const [feed, setFeed] = useState<Feed>({ events: [], state: 'connecting' });

  useEffect(() => {
    const as = session.get()!;
    const socket = openSocket(as);
    let stopped = false;
    let after: string | undefined;
    let arrived: FeedEvent[] = [];
    const show = (state: Feed['state']): void => void (stopped || setFeed((old) => ({ ...old, state })));
    socket.on('connected', () => show('live'));

    const drawing = setInterval(() => {
      const newest = arrived.slice(-FEED_LENGTH).reverse();
      arrived = [];
      if (newest.length > 0) setFeed((old) => ({ ...old, events: [...newest, ...old.events].slice(0, FEED_LENGTH) }));
    }, DRAW_MS);

    async function follow(): Promise<void> {
      // The cursor is asked for over HTTP before each attempt, as a 401 there is what signs a revoked token out.
      const { cursor } = await graphql(CURSOR, undefined, as);
      if (stopped) return;
      after ??= cursor;
      const variables: FeedSubscriptionVariables = { after };
      const results = socket.iterate<FeedSubscription>({ query: SUBSCRIPTION.toString(), variables });
      for await (const { data } of results) {
        if (!data) return;
        arrived.push({ ...data.stammdatenChanged, after });
        after = data.stammdatenChanged.cursor;
      }
    }

    let retry: ReturnType<typeof setTimeout> | undefined;
    function start(): void {
      const interrupted = (): void => {
        show('interrupted');
        if (!stopped) retry = setTimeout(start, RETRY_MS);
      };
      follow().then(interrupted, interrupted);
    }
    start();

    return () => {
      stopped = true;
      clearInterval(drawing);
      clearTimeout(retry);
      socket.terminate();
    };
  }, []);

  return feed;
}
