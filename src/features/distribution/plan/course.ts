import { LRUCache } from 'lru-cache';
import { cached, extended, flatMap, groupBy } from '../../../domain/groups.js';
import type { Instant, Period } from '../../../domain/period.js';
import type { Print } from '../../../domain/prints.js';
import type { Series } from '../../../domain/series.js';
import type { Buendel } from '../../../domain/state.js';
import { isGermanMidnight } from '../../../domain/time.js';
import { coalesce, during, indexAt, spanAt, type Timeline } from '../../../domain/timeline.js';
import {
  equalBuendel,
  LazyBuendel,
  onceForEach,
  outlineOf,
  outlinesOf,
  plainBuendel,
} from '../../../domain/told/plain-buendel.js';
import { sendableBuendel } from '../../../formats/utilmd/write/buendel.js';

/** A course keeps this many built bundles, enough for the periods of one Vorgang both plain and as they are sent. */
const MAX_BUILT = 20;

interface Stage extends Period {
  buendel: LazyBuendel;
}

/** Cuts a bundle down to what UTILMD can say. A `LazyBuendel` is not built for that. */
export const asSent = onceForEach((buendel: Buendel): Buendel =>
  buendel instanceof LazyBuendel ? buendel.derive(sendableBuendel) : sendableBuendel(buendel),
);

export const courseOf = onceForEach((series: Series): Course => {
  const built = new LRUCache<LazyBuendel, Buendel>({ max: MAX_BUILT });
  const outlines = outlinesOf(series.named());
  return new Course(
    series.prints.map(({ from, until, print }) => {
      const build = (): Buendel => plainBuendel(series.valueAt(from) as Buendel);
      return { from, until, buendel: new LazyBuendel(spanAt(outlines, from)!.print, print, build, built) };
    }),
  );
});

/**
 * The stages that a large bundle goes through, as one party sees them. All its MaLos share the course, and each asks
 * only about the few instants that matter to it.
 */
export class Course {
  private byOutline?: Map<Print, Stage[]>;
  private sent?: Course;
  private crooked?: Stage[];
  private readonly beside = new WeakMap<Course, Timeline>();

  constructor(readonly stages: Timeline<Stage>) {}

  at(instant: Instant): Buendel {
    return spanAt(this.stages, instant)!.buendel;
  }

  /** The course as UTILMD says it. Each of its stages is a period of a Vorgang. */
  get asSent(): Course {
    return (this.sent ??= new Course(
      coalesce(
        this.stages.map(({ from, until, buendel }) => ({ from, until, buendel: asSent(buendel) as LazyBuendel })),
        (a, b) => equalBuendel(a.buendel, b.buendel),
      ),
    ));
  }

  /** How many stages begin after the start of a period that the course covers, and before its end. */
  changesIn({ from, until }: Period): number {
    const next = indexAt(this.stages, until);
    const last = (this.stages[next]?.from ?? until) < until ? next : next - 1;
    return last - indexAt(this.stages, from);
  }

  /** The first start of a stage within the period that is not at a German midnight. The AHB allows no such start. */
  crookedChangeIn(period: Period): Instant | undefined {
    this.crooked ??= this.stages.filter(({ from }) => !isGermanMidnight(from));
    const index = indexAt(this.crooked, period.from);
    return this.crooked.slice(index, index + 2).find(({ from }) => period.from < from && from < period.until)?.from;
  }

  /** The stages that have the members of this bundle. No other can equal it, whether plain or as it is sent. */
  stagesLike(buendel: Buendel): Timeline<Stage> {
    this.byOutline ??= groupBy(this.stages, (stage) => stage.buendel.outline);
    return this.byOutline.get(outlineOf(buendel)) ?? [];
  }

  /**
   * The time in which two courses have the same members. It is cut so that one comparison serves each period: there the
   * two are equal throughout, or neither changes.
   */
  timeLike(other: Course): Timeline {
    return cached(this.beside, other, () => {
      const pairs = flatMap(other.stages, (theirs) =>
        during(this.stagesLike(theirs.buendel), theirs).map((ours) =>
          extended(ours, { same: ours.buendel.print === theirs.buendel.print }),
        ),
      );
      return coalesce(pairs, (a, b) => a.same && b.same).map(({ from, until }) => ({ from, until }));
    });
  }
}
