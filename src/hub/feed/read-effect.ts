import type { Delta } from '../../domain/deltas.js';
import {
  eventDeltasUnder,
  eventViewsOf,
  kindOf,
  namedIn,
  ownPeriodsOf,
  type EventKind,
  type EventViews,
  type PresenceOf,
} from '../../domain/event-deltas.js';
import { flatMap } from '../../domain/groups.js';
import { ALWAYS, type Period } from '../../domain/period.js';
import { isJoint } from '../../domain/reader.js';
import type { ObjectState } from '../../domain/state.js';
import { union, type Timeline } from '../../domain/timeline.js';
import { OPERATOR, sightIn, viewOf, type View } from '../../domain/view.js';
import type { FeedEvent } from '../../store/read/find-events.js';
import { loadState } from '../read/load-state.js';
import type { Reading } from '../read/reading.js';

/** What an event's commit did to its object, as the reader may see it now. */
export interface Effect {
  kind: EventKind;
  periods: Period[];
  /** The deltas of those of the event's Stammdaten that are among `wanted`; by default, of all. */
  deltas(wanted?: ReadonlySet<string>): Promise<Delta[]>;
}

const NO_VIEWS: EventViews = { atCommit: [undefined, undefined], shown: [undefined, undefined] };
const BYTES_PER_DELTA = 400;

/** No event stores a value. So a lost right and an erasure reach every event, and a commit pays nothing for its deltas. */
export async function readEffect(reading: Reading, event: FeedEvent): Promise<Effect> {
  const { lokationId: id, position } = event;
  const [before, after] = await reading.inRound(() =>
    Promise.all([position.known - 1, position.known].map((knownAt) => loadState(reading.hub, { id, knownAt }))),
  );
  // An erasure may be about an object that only rejected Vorgänge name.
  const today = after!.states?.today;
  const views = today ? eventViewsOf([before!.states?.known, after!.states!.known], today, reading.reader) : NO_VIEWS;
  for (const view of views.atCommit) reading.holdView(view);
  return {
    kind: kindOf(views),
    periods: ownPeriodsOf(views),
    async deltas(wanted) {
      const paths = event.stammdaten.filter((path) => wanted?.has(path) ?? true);
      const presenceOf = await readPresences(reading, views, paths, today);
      const deltas = await reading.paced(() =>
        flatMap(paths, (path) => eventDeltasUnder(path, views, event, presenceOf)),
      );
      reading.options.budget?.hold(deltas.length * BYTES_PER_DELTA);
      return deltas;
    },
  };
}

/** Today's roles of the reader on the objects that the views name. A graph knows those of all its members at once. */
async function readPresences(
  reading: Reading,
  { shown }: EventViews,
  paths: readonly string[],
  today: ObjectState | undefined,
): Promise<PresenceOf> {
  if (reading.reader === OPERATOR) return () => [ALWAYS];
  const named = await reading.paced(
    () => new Set(flatMap(paths, (path) => flatMap(shown, (view) => namedIn(view, path))).map(({ id }) => id)),
  );
  const own =
    named.size > 0 && today?.graphKey && !isJoint(reading.reader) ? await viewToday(reading, today.id) : undefined;
  const sight = own?.state.graph && sightIn(own);
  const others = new Map<string, Timeline>();
  await Promise.all(
    [...named]
      .filter((id) => !sight?.graph.data.objects.has(id))
      .map(async (id) => others.set(id, union((await viewToday(reading, id))?.access ?? []))),
  );
  return (id) => others.get(id) ?? sight!.presenceAt(id);
}

async function viewToday(reading: Reading, id: string): Promise<View | undefined> {
  const { states } = await reading.inRound(() => loadState(reading.hub, { id, knownAt: undefined }));
  return states && viewOf(states.known, states.today, reading.reader);
}
