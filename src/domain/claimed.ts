import { BUENDEL } from './edges.js';
import type { Period } from './period.js';
import { flatMap } from './groups.js';
import type { Statement } from './statement.js';
import { during, inside, outside, type Timeline } from './timeline.js';
import { OPERATOR, readableTime, segmentsOf, sightIn, type Reader, type View } from './view.js';

/** A dry run's first journal ID. It is beyond every real one, so its statements come last whatever is committed. */
export const FIRST_TRIED_ID = 2 ** 48;

/** Gives the time in which the values of a path must not be shown, although the view has them. */
export type ClaimedTime = (view: View, path: string) => Timeline;

/**
 * Finds the time in which a dry run must hide a value. A dry run leaves no trace, so a role that it merely claims must
 * not show the values of others. `stored` are the statements of the journal, and `today` gives the reader's view of an
 * object by those alone.
 */
export function claimedTimeOf(
  reader: Reader,
  stored: readonly Statement[],
  today: (lokationId: string) => View | undefined,
): ClaimedTime {
  if (reader === OPERATOR) return () => [];
  const ofOthers = new Set(
    stored.filter(({ id, sender }) => id < FIRST_TRIED_ID && sender !== reader).map(({ id }) => id),
  );
  return (view, path) => {
    const foreign = readableSources(view, path).filter(({ source }) => ofOthers.has(source));
    const real = foreign.length > 0 && today(view.lokationId);
    const known = real ? readableSources(real, path) : [];
    return flatMap(foreign, (span) => {
      const shown = during(known, span).filter(({ source }) => source === span.source);
      return outside([span], shown);
    });
  };
}

function readableSources(view: View, path: string): Timeline<Period & { source: number }> {
  if (!segmentsOf(view, path)) return view.track(path);
  return path === BUENDEL ? inside(sightIn(view).graph.sourcesOf(view.lokationId), readableTime(view, path)) : [];
}
