import type { Instant } from '../../domain/period.js';
import { isJoint, membersOf } from '../../domain/reader.js';
import type { MpId } from '../../domain/statement.js';
import { decodeEvents, type StoredEvent } from '../event-codec.js';
import { prepared, type Sql } from '../sql.js';
import { jointEvents, queryOfMember } from './joint-events.js';

/** A place in a reader's feed: behind the first `n` events of the commit `known`. */
export interface FeedPosition {
  reader: MpId;
  known: Instant;
  n: number;
}

export interface FeedEvent extends StoredEvent {
  /** The position just behind this event. Its `known` is the event's recordedAt. */
  position: FeedPosition;
}

export interface EventQuery {
  after: FeedPosition;
  /** The number of events wanted. Commits come whole, so there may be more. Fewer means that the feed ends there. */
  atLeast: number;
}

/** How many events lie behind a stored position, and when the oldest of them was recorded. */
export interface FeedBacklog {
  pending: number;
  pendingSince: Instant | null;
}

/** SQL for the commits that a row of `table` has not passed whole. The table has the columns of a `FeedPosition`. */
export const eventsBehind = (table: string): string => `
  from event
 where event.reader = ${table}.reader and event.known >= ${table}.known
   and (event.known > ${table}.known or event.count > ${table}.n)`;

/** SQL for the `FeedBacklog` of such a row. */
export const backlogOf = (table: string): string => `
  select coalesce(sum(count - case when event.known = ${table}.known then ${table}.n else 0 end), 0) as pending,
         min(event.known) as "pendingSince"
  ${eventsBehind(table)}`;

const FIND = prepared(`
  select wanted.place, commit.known, commit.body
    from unnest((select $1::text[]), (select $2::bigint[]), (select $3::int[]), (select $4::int[]))
         with ordinality as wanted(reader, known, n, at_least, place),
         lateral (select known, body, sum(unread) over (order by known) - unread as before
                    from (select known, body, count - case when known = wanted.known then wanted.n else 0 end as unread
                            from event
                           where reader = wanted.reader and known >= wanted.known
                             and (known > wanted.known or count > wanted.n)
                           order by known limit wanted.at_least) next) commit
   where commit.before < wanted.at_least
   order by wanted.place, commit.known`);

const FIND_END = prepared('select known, count as n from event where reader = $1 order by known desc limit 1');

/** For each query, the events that follow its position. */
export async function findEvents(sql: Sql, queries: readonly EventQuery[]): Promise<FeedEvent[][]> {
  const parts = queries.map((query) =>
    isJoint(query.after.reader) ? membersOf(query.after.reader).map((member) => queryOfMember(query, member)) : [query],
  );
  const found = (await findStoredEvents(sql, parts.flat())).values();
  return parts.map((own, at) => {
    const events = own.map(() => found.next().value!);
    return own.length === 1 ? events[0]! : jointEvents(queries[at]!, events);
  });
}

async function findStoredEvents(sql: Sql, queries: readonly EventQuery[]): Promise<FeedEvent[][]> {
  const rows = await sql.query<{ place: number; known: Instant; body: string }>(FIND, [
    queries.map(({ after }) => after.reader),
    queries.map(({ after }) => after.known),
    queries.map(({ after }) => after.n),
    queries.map(({ atLeast }) => atLeast),
  ]);
  const found = queries.map((): FeedEvent[] => []);
  for (const { place, known, body } of rows) {
    const { after } = queries[place - 1]!;
    decodeEvents(body).forEach((event, index) => {
      if (known === after.known && index < after.n) return;
      found[place - 1]!.push({ ...event, position: { reader: after.reader, known, n: index + 1 } });
    });
  }
  return found;
}

export async function findEndOfFeed(sql: Sql, reader: MpId): Promise<FeedPosition> {
  if (isJoint(reader)) {
    const ends = await Promise.all(membersOf(reader).map((member) => findEndOfFeed(sql, member)));
    const after = { reader, known: Math.max(...ends.map(({ known }) => known)), n: 0 };
    const [events] = await findEvents(sql, [{ after, atLeast: 1 }]);
    return events!.findLast(({ position }) => position.known === after.known)?.position ?? after;
  }
  const [last] = await sql.query<{ known: Instant; n: number }>(FIND_END, [reader]);
  return { reader, known: 0, n: 0, ...last };
}
