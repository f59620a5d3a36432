import { byText, groupBy } from '../../domain/groups.js';
import type { StoredEvent } from '../event-codec.js';
import type { EventQuery, FeedEvent } from './find-events.js';

/** The query for one member of a joint reader. A position counts the joint events, so its commit is read whole. */
export function queryOfMember({ after, atLeast }: EventQuery, reader: string): EventQuery {
  return { after: { reader, known: after.known, n: 0 }, atLeast: atLeast + after.n };
}

/**
 * The answer to a joint reader's query, from those of its members in their order. No such feed is stored: each commit's
 * events follow from the members' alone, so a position in it never shifts.
 */
export function jointEvents({ after, atLeast }: EventQuery, ofMembers: readonly FeedEvent[][]): FeedEvent[] {
  // Beyond the last commit of a member whose feed goes on, its events would be missing.
  const unfinished = ofMembers.filter(({ length }) => length >= atLeast + after.n);
  const horizon = Math.min(...unfinished.map((events) => events.at(-1)!.position.known));
  const byCommit = ofMembers.map((events) => groupBy(events, ({ position }) => position.known));
  const commits = [...new Set(byCommit.flatMap((own) => [...own.keys()]))].filter((known) => known <= horizon);
  return commits
    .sort((a, b) => a - b)
    .flatMap((known) =>
      united(byCommit.map((own) => own.get(known) ?? []))
        .map((event, index) => ({ ...event, position: { reader: after.reader, known, n: index + 1 } }))
        .slice(known === after.known ? after.n : 0),
    );
}

/** What one commit tells of the same thing, to several members or in several parts, is one event. */
export function united(lists: readonly StoredEvent[][]): StoredEvent[] {
  const events = new Map<string, StoredEvent>();
  for (const own of lists) {
    const taken = new Set<string>();
    for (const event of own) {
      let key = JSON.stringify([event.lokationId, event.anfrage, event.erasure]);
      while (taken.has(key)) key += '+';
      taken.add(key);
      const other = events.get(key) ?? event;
      const stammdaten = [...new Set([...other.stammdaten, ...event.stammdaten])].sort(byText);
      events.set(key, { ...event, from: Math.min(event.from, other.from), stammdaten });
    }
  }
  return [...events.values()];
}
