import { useQueryClient } from '@tanstack/react-query';
import { createContext, useEffect, useRef, type ReactNode } from 'react';
import { useFeed, type Feed } from './use-feed.js';

export const FeedContext = createContext<Feed>({ events: [], state: 'connecting' });

/** Follows the feed for the whole session, and refreshes what is on screen of each object that changes. */
export function FeedProvider({ children }: { children: ReactNode }): ReactNode {
  const feed = useFeed();
  const queries = useQueryClient();
  const seen = useRef<string>(undefined);
  useEffect(() => {
    const known = feed.events.findIndex(({ cursor }) => cursor === seen.current);
    const changed = new Set(feed.events.slice(0, known < 0 ? undefined : known).map(({ lokationId }) => lokationId));
    seen.current = feed.events[0]?.cursor;
    for (const id of changed) void queries.invalidateQueries({ queryKey: ['lokation', id] });
  }, [feed.events, queries]);
  return <FeedContext value={feed}>{children}</FeedContext>;
}
