import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { openSocket } from '../hub/client.js';
import { gql } from '../hub/gql.js';
import { session } from '../hub/session.js';

/** The query key of all that changes with the work list. */
export const REQUESTS = 'requests';

const CHANGED = gql(`subscription RequestChanged { requestChanged { cursor } }`);
const MINUTE = 60_000;
/** The least pause between two readings, as a file of requests brings hundreds of events a second. */
const PAUSE_MS = 500;
const RETRY_MS = 2000;

/** Reads the queries under a key again and again, as a Frist passes without any event. */
export function useRefresh(key: string, everyMs = MINUTE): void {
  const queries = useQueryClient();
  useEffect(() => {
    const refresh = () => document.hidden || queries.invalidateQueries({ queryKey: [key] }, { cancelRefetch: false });
    const timer = setInterval(refresh, everyMs);
    return () => clearInterval(timer);
  }, [queries, key, everyMs]);
}

/** Keeps the queries under `REQUESTS` current. False while the hub's events cannot reach the page. */
export function useLiveRequests(): boolean {
  const queries = useQueryClient();
  const [live, setLive] = useState(true);
  useRefresh(REQUESTS);
  useEffect(() => {
    const socket = openSocket(session.get()!);
    let [changed, stopped] = [false, false];
    let retry: ReturnType<typeof setTimeout> | undefined;
    // Reading all again on each connection makes up for the events that were missed without one.
    socket.on('connected', () => setLive((changed = true)));
    const reading = setInterval(() => {
      if (!changed || queries.isFetching({ queryKey: [REQUESTS] }) > 0) return;
      changed = false;
      void queries.invalidateQueries({ queryKey: [REQUESTS] });
    }, PAUSE_MS);
    function interrupted(): void {
      if (stopped) return;
      setLive(false);
      retry = setTimeout(follow, RETRY_MS);
    }
    function follow(): void {
      socket.subscribe(
        { query: CHANGED.toString() },
        { next: () => (changed = true), error: interrupted, complete: interrupted },
      );
    }
    follow();
    return () => {
      stopped = true;
      clearInterval(reading);
      clearTimeout(retry);
      void Promise.resolve(socket.dispose()).catch(() => {});
    };
  }, [queries]);
  return live;
}
