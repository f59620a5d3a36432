import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { equal, sameValue } from '../equal.js';
import type { Fields } from '../fields.js';
import { warning, type Problem } from '../problem.js';
import { describeInstant } from '../time.js';
import { during, firstDifference, inside, spanAt } from '../timeline.js';
import type { Held, Run } from './held.js';
import { OBJECT_FIELDS, type Given } from './input.js';
import { merged } from './merge.js';
import { namedIn, type Named } from './read-pushed-values.js';

/**
 * Warns of what an accepted push has taken away without naming it, once for each Stammdatum and code. It compares the
 * sender's views before and after, so a push that a newer statement hides gets no warning.
 */
export function lossesOf(all: readonly Given[], before: Held, after: Held): Problem[] {
  const found = new Map<string, Problem>();
  const note = (path: string, problem: Problem | undefined): void => {
    if (problem && !found.has(problem.code + path)) found.set(problem.code + path, problem);
  };
  for (const given of all) {
    for (const named of namedIn(OBJECT_FIELDS[given.field], given.object)) {
      for (const path of [named.path, ...named.details]) note(path, overridden(path, given, before, after));
      if (!given.input.merge) note(named.path, partial(named, given, before, after));
    }
  }
  return [...found.values()];
}

function overridden(path: string, given: Given, before: Held, after: Held): Problem | undefined {
  const runs = before.runs(path, given);
  if (runs.length === 1) return undefined;
  const stammdatum = findStammdatum(OBJECT_FIELDS[given.field], path);
  const [track, time] = [after.track(path), after.ownTime(path)];
  const [first, ...more] = runs.slice(1).filter((run, index) => {
    const [earlier, planned, now] = [runs[index], run, spanAt(track, run.from)].map((one) => byKey(stammdatum, one));
    return spanAt(time, run.from) && undoes(earlier, planned, now);
  });
  if (!first) return undefined;
  const others = more.length === 0 ? '' : `, and ${more.length} more up to ${describeInstant(more.at(-1)!.from)}`;
  return warning(
    'OVERRIDES_LATER_CHANGE',
    `${given.path}.${path}: This overrides the change of ${path} on ${describeInstant(first.from)}${others}. ` +
      'To keep later changes, end the period on that day, or push with untilNextChange.',
  );
}

/** Gives a value as a record with a field for each part that can change by itself, such as each item of a keyed list. */
function byKey(stammdatum: Stammdatum | undefined, run: Run | undefined): unknown {
  const value = run?.value;
  if (stammdatum?.within || stammdatum?.perOrder) return value ?? {};
  const key = stammdatum?.type.kind === 'list' && stammdatum.type.key;
  return key && value ? Object.fromEntries((value as Fields[]).map((item) => [item[key], item])) : value;
}

/** Whether anything that was to change from `earlier` to `planned` is otherwise now. */
function undoes(earlier: unknown, planned: unknown, now: unknown): boolean {
  if (equal(earlier, planned) || equal(planned, now)) return false;
  if (typeof planned !== 'object' || Array.isArray(planned)) return true;
  const [was, will, is] = [earlier ?? {}, planned, now ?? {}] as [Fields, Fields, Fields];
  return Object.keys({ ...was, ...will }).some((name) => undoes(was[name], will[name], is[name]));
}

function partial(named: Named, given: Given, before: Held, after: Held): Problem | undefined {
  if (!named.stammdatum || typeof named.given !== 'object' || named.given === null) return undefined;
  const lost = new Set<string>();
  const track = after.track(named.path);
  for (const run of inside(before.runs(named.path, given), after.ownTime(named.path))) {
    if (firstDifference(during(track, run), [run], sameValue) !== undefined) merged(named, run.value, lost);
  }
  if (lost.size === 0) return undefined;
  return warning(
    'PARTIAL_RECORD',
    `${given.path}.${named.path}: This replaces the whole record, so it loses ${[...lost].join(', ')}. ` +
      'To keep them, name them or push with merge. To clear a field without this warning, give null.',
  );
}
