import { extended, flatMap } from '../../../domain/groups.js';
import type { Period } from '../../../domain/period.js';
import type { Buendel } from '../../../domain/state.js';
import { during, spanAt, stack, type Timeline } from '../../../domain/timeline.js';
import type { Value } from '../../../katalog/value-type.js';
import type { Course } from './course.js';
import { BUENDEL_KEY } from './data-keys.js';

/**
 * A period with data. With a `course`, it stands for all stages of a large bundle in that time, and `data` is that of
 * one stage only. So a MaLo has a few stretches, on however many days its neighbours join.
 */
export interface Stretch extends Period {
  data: Readonly<Record<string, Value | null>> | null;
  course?: Course | undefined;
}

const hasCourse = ({ course }: Stretch): boolean => course !== undefined;

/** Cuts each stretch that has a course into one period for each of its stages. */
export function inStages<T extends Stretch>(stretches: T[]): T[] {
  if (!stretches.some(hasCourse)) return stretches;
  return flatMap(stretches, (one) =>
    one.course ? during(one.course.stages, one).map((stage) => partOf(one, stage, undefined)) : one,
  );
}

/**
 * Cuts two timelines into pieces that can be compared by their starts alone, and gives each piece the data of its
 * start. So two courses are compared without visiting each of their stages.
 */
export function sampled<A extends Stretch, B extends Stretch>(
  left: Timeline<A>,
  right: Timeline<B>,
): [Timeline<A>, Timeline<B>] {
  if (!left.some(hasCourse) && !right.some(hasCourse)) return [left, right];
  const pieces = flatMap(stack<Period>([...left, ...right]), (piece) =>
    stack<Period>([piece, ...during(timeLike(spanAt(left, piece.from), spanAt(right, piece.from)), piece)]),
  );
  const cut = <T extends Stretch>(side: Timeline<T>): T[] =>
    flatMap(side, (one) => (one.course ? during(pieces, one).map((piece) => partOf(one, piece, one.course)) : one));
  return [cut(left), cut(right)];
}

function timeLike(a: Stretch | undefined, b: Stretch | undefined): Timeline {
  if (a?.course && b?.course) return a.course.timeLike(b.course);
  const buendel = (a?.course ? b : a)?.data?.[BUENDEL_KEY] as Buendel | undefined;
  return (buendel && (a?.course ?? b?.course)?.stagesLike(buendel)) ?? [];
}

function partOf<T extends Stretch>(stretch: T, { from, until }: Period, course: Course | undefined): T {
  return extended(stretch, { from, until, course, data: { [BUENDEL_KEY]: stretch.course!.at(from) } }) as unknown as T;
}
