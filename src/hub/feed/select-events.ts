import { BUENDEL, EDGES } from '../../domain/edges.js';
import { cached } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import { namedUnder } from '../../domain/view-buendel.js';
import type { Reader } from '../../domain/view.js';
import type { FeedEvent } from '../../store/read/find-events.js';
import { perHub, type Hub } from '../hub.js';
import { shareOfFeed } from '../pace.js';
import { Semaphore } from '../semaphore.js';
import { Reading } from '../read/reading.js';
import type { EventFilter } from './event-filter.js';

export interface Selection {
  /** The objects to follow. Unset: all. */
  lokationIds?: readonly string[];
  /** Whether to follow the objects too that the reader sees connected to `lokationIds`. */
  withBuendel?: boolean;
  filter?: EventFilter;
  /** The events about Anfragen, in place of all others. */
  anfragen?: boolean;
  /** The events about the objects of MaBiS, in place of all others. */
  mabis?: boolean;
}

/** The followed objects whose bundles all subscribers of one reader look up at once. */
const IDS_PER_ROUND = 100;
const placesOf = perHub(() => new Map<Reader, Semaphore>());

export type Select = (events: readonly FeedEvent[]) => Promise<readonly FeedEvent[]>;

export function selectEvents(hub: Hub, reader: Reader, selection: Selection): Select {
  const { filter } = selection;
  const byObject = selectByObject(hub, reader, selection);
  return filter ? (events) => byObject(events.filter(filter.matches)) : byObject;
}

/** Events are selected by what was known at their commit, so a replay selects what a live subscriber was given. */
function selectByObject(hub: Hub, reader: Reader, { lokationIds, withBuendel }: Selection): Select {
  if (!lokationIds) return async (events) => events;
  const followed = new Set(lokationIds);
  if (!withBuendel) return async (events) => events.filter(({ lokationId }) => followed.has(lokationId));
  return async (events) => {
    const selected: FeedEvent[] = [];
    let connected: { known: Instant; until: Map<string, Instant> } | undefined;
    for (const event of events) {
      if (!followed.has(event.lokationId)) {
        const { known } = event.position;
        if (connected?.known !== known) {
          connected = { known, until: await connectedUntil(hub, reader, [...followed], known) };
        }
        if (event.from >= (connected.until.get(event.lokationId) ?? -Infinity)) continue;
      }
      selected.push(event);
    }
    return selected;
  };
}

/** The end of each object's last connection to a followed one, just before or after a commit: leaving is news too. */
async function connectedUntil(hub: Hub, reader: Reader, ids: string[], known: Instant): Promise<Map<string, Instant>> {
  const places = cached(placesOf(hub), reader, () => new Semaphore(IDS_PER_ROUND));
  const ends = new Map<string, Instant>();
  for (let at = 0; at < ids.length; at += IDS_PER_ROUND) {
    if (at > 0) await shareOfFeed(hub, reader).turn();
    const round = ids.slice(at, at + IDS_PER_ROUND);
    await places.during(() => noteConnected(new Reading(hub, reader), round, known, ends), round.length);
  }
  return ends;
}

async function noteConnected(
  reading: Reading,
  ids: string[],
  known: Instant,
  ends: Map<string, Instant>,
): Promise<void> {
  const views = await Promise.all(ids.flatMap((id) => [reading.view(id, known - 1), reading.view(id, known)]));
  for (const view of views) {
    if (!view) continue;
    for (const path of [BUENDEL, ...Object.keys(EDGES[view.objekttyp])]) {
      for (const [id, until] of namedUnder(view, path)) ends.set(id, Math.max(until, ends.get(id) ?? until));
    }
  }
}
