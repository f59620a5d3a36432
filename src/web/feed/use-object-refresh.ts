import { useThrottledCallback } from '@mantine/hooks';
import { useQueryClient } from '@tanstack/react-query';
import { use, useEffect, useRef } from 'react';
import { FeedContext } from './feed-context.js';
import { FEED_LENGTH } from './use-feed.js';

/** A large file changes the members of a bundle for many seconds on end. */
const PAUSE_MS = 2000;

/** Reads an object again when one of the `neighbours` on its page changes, or when the feed has brought more than it keeps. */
export function useObjectRefresh(id: string, neighbours: readonly string[] = []): void {
  const { events } = use(FeedContext);
  const queries = useQueryClient();
  const refresh = useThrottledCallback(() => queries.invalidateQueries({ queryKey: ['lokation', id] }), PAUSE_MS);
  const seen = useRef(events[0]);
  useEffect(() => {
    const known = events.indexOf(seen.current!);
    const fresh = known < 0 ? events : events.slice(0, known);
    seen.current = events[0];
    if (fresh.length === FEED_LENGTH || fresh.some(({ lokationId }) => neighbours.includes(lokationId))) refresh();
  }, [events, neighbours, refresh]);
}
