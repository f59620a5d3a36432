import { BUENDEL } from '../../domain/edges.js';
import { flatMap } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { Series } from '../../domain/series.js';
import type { Buendel, Objects, ObjectState } from '../../domain/state.js';
import { onceForEach } from '../../domain/told/plain-buendel.js';
import { namedUnder } from '../../domain/view-buendel.js';
import { OPERATOR, segmentsOf, viewOf, type View } from '../../domain/view.js';
import { loadState } from '../../hub/read/load-state.js';
import type { Reading } from '../../hub/read/reading.js';

/**
 * The states of these objects, and of those on which their flaws depend. All connected ones would be too many: the flats
 * of a block lie far apart in the order of IDs, and each would load all the others.
 */
export async function withSurroundings(reading: Reading, views: readonly View[], knownAt: Instant): Promise<Objects> {
  const objects = new Map(views.map(({ state }) => [state.id, state]));
  const asked = new Set(objects.keys());
  for (let added = [...objects.values()]; added.length > 0;) {
    const ids = [...new Set(flatMap(added, dependenciesOf))].filter((id) => !asked.has(id));
    for (const id of ids) asked.add(id);
    const found = await Promise.all(ids.map((id) => reading.inRound(() => loadState(reading.hub, { id, knownAt }))));
    added = flatMap(found, ({ states }) => states?.known ?? []);
    for (const state of added) objects.set(state.id, state);
  }
  return objects;
}

function dependenciesOf(state: ObjectState): string[] {
  const view = viewOf(state, state, OPERATOR);
  if (!view) return [];
  const linked = (path: string): string[] => flatMap(view.track(path), ({ value }) => value as string | string[]);
  const near = flatMap(['marktlokation', 'tranchen', 'ruhendeMarktlokationen'], linked);
  // The next NB is told who deals with each member of the bundle.
  if (new Set(linked('netzbetreiber')).size > 1) return [...near, ...namedUnder(view, BUENDEL).keys()];
  if (state.objekttyp !== 'MARKTLOKATION') return near;
  const segments = segmentsOf(view, BUENDEL);
  const uncoded = segments
    ? flatMap(segments, ({ series }) => uncodedInSeries(series))
    : flatMap(view.track(BUENDEL), ({ value }) => uncodedIn(value as Buendel));
  return [...near, ...uncoded];
}

/** The MaLos without an object code. Each may be a Kundenanlage, which needs none, as its ruhende MaLos would show. */
function uncodedIn({ strukturen }: Buendel): string[] {
  const coded = flatMap(strukturen, ({ code, positionen }) => (code ? positionen : []));
  return coded.filter(({ objekttyp, objektcode }) => objekttyp === 'MARKTLOKATION' && !objektcode).map(({ id }) => id);
}

/** All members of a large bundle share its series, so it is searched once. */
const uncodedInSeries = onceForEach((series: Series): string[] => [
  ...new Set(flatMap(series.prints, ({ from }) => uncodedIn(series.valueAt(from) as Buendel))),
]);
