import { equal } from '../equal.js';
import type { Fields } from '../fields.js';
import { cached, flatMap, sort } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import { error, hasError, type Problem } from '../problem.js';
import { describeInstant } from '../time.js';
import { coalesce, during, inside, stack, union } from '../timeline.js';
import { checkValue } from '../value-rules/check-value.js';
import type { Held } from './held.js';
import { isRelative, OBJECT_FIELDS, type Given, type ZeitscheibeInput } from './input.js';
import { merged } from './merge.js';
import { PushCheck } from './push-check.js';
import { namedIn, readPushedValues, withNamed, type Named } from './read-pushed-values.js';
import { MAX_ZEITSCHEIBEN } from './read-zeitscheiben.js';

/** The most characters of JSON that the values of one push may resolve to. */
const MAX_CHARACTERS = 2_000_000;

/** What a push says of one Stammdatum in one period. */
interface Piece extends Period {
  value: unknown;
  /** The held value that it was merged with. */
  before?: unknown;
}

/** Spells out `untilNextChange` and `merge`, as Zeitscheiben that say the same whatever the hub learns later. */
export function resolve(all: readonly Given[], held: Held): { zeitscheiben: ZeitscheibeInput[]; problems: Problem[] } {
  const zeitscheiben: ZeitscheibeInput[] = [];
  const problems: Problem[] = [];
  let characters = 0;
  for (const given of all) {
    if (!isRelative(given.input)) {
      zeitscheiben.push(given.input);
      continue;
    }
    const byPeriod = new Map<string, Period & { object: Fields }>();
    for (const named of namedIn(OBJECT_FIELDS[given.field], given.object)) {
      for (const piece of piecesOf(named, given, held)) {
        const { from, until, value } = piece;
        const own = cached(byPeriod, `${from} ${until}`, () => ({ from, until, object: {} }));
        own.object = withNamed(own.object, named, value);
        characters += JSON.stringify(value).length;
        if (characters > MAX_CHARACTERS) return { zeitscheiben: [], problems: [tooLarge()] };
        if (given.input.merge && named.stammdatum) problems.push(...checkMerged(named, piece, given));
      }
    }
    for (const { from, until, object } of sort([...byPeriod.values()], (a, b) => a.from - b.from || a.until - b.until))
      zeitscheiben.push({ from, ...(until < FOREVER && { until }), [given.field]: object });
  }
  return { zeitscheiben, problems: zeitscheiben.length > MAX_ZEITSCHEIBEN ? [tooLarge()] : problems };
}

function piecesOf(named: Named, given: Given, held: Held): Piece[] {
  const period = { from: given.from, until: held.endOf(named.path, given) };
  const runs = held.runs(named.path, period);
  const pieces = coalesce(
    runs.map(({ from, value: before }, index): Piece => {
      const value = given.input.merge ? merged(named, before) : named.given;
      return { from, until: runs[index + 1]?.from ?? period.until, value, before };
    }),
    (a, b) => equal(a.value, b.value),
  );
  // Only an open end may reach past the time in which the value counts: it means "for as long as I am assigned".
  const counting = union(runs);
  const allowed = flatMap(pieces, (piece) =>
    given.until === FOREVER && piece.until < FOREVER ? inside([piece], counting) : [piece],
  );
  return named.details.length > 0 && given.input.untilNextChange
    ? withDetailsEnded(allowed, named, given, held)
    : allowed;
}

/** A Stammdatum inside the items of a list ends where it changes itself, and with the list at the latest. */
function withDetailsEnded(pieces: Piece[], { path, details }: Named, given: Given, held: Held): Piece[] {
  const lives = details.map((detail) => ({ from: given.from, until: held.endOf(detail, given), detail }));
  return flatMap(stack<Period>([given, ...lives]), (stretch) => {
    const ended = lives.filter(({ until }) => until <= stretch.from).map(({ detail }) => detail.slice(path.length + 1));
    const shortened = (item: Fields): Fields =>
      Object.fromEntries(Object.entries(item).filter(([name]) => !ended.includes(name)));
    return during(pieces, stretch).map((piece) => ({ ...piece, value: (piece.value as Fields[]).map(shortened) }));
  });
}

/** Checks a merged value as a pushed one. UTILMD may have brought a spelling that a push is refused for, and that stays. */
function checkMerged(named: Named, { from, value, before }: Piece, { field, path }: Given): Problem[] {
  const objekttyp = OBJECT_FIELDS[field];
  const read = (stored: boolean): Problem[] => {
    const check = new PushCheck('warn', stored);
    const values = readPushedValues(objekttyp, withNamed({}, named, value), path, check);
    check.warnOf(objekttyp, values, path);
    return check.problems;
  };
  const strict = read(false);
  if (!hasError(strict)) return strict;
  const old = checkValue(named.stammdatum!.type, before, `${path}.${named.path}`).problems;
  const fresh = strict.filter(({ message }) => !old.some((problem) => problem.message === message));
  return [...fresh, ...read(true)].map((problem) =>
    problem.severity === 'ERROR' ? dated(problem, from, before) : problem,
  );
}

function dated(problem: Problem, from: Instant, before: unknown): Problem {
  const day = describeInstant(from);
  const base =
    before === undefined
      ? `As far as you may read, there is no value to merge with on ${day}.`
      : `That is after the merge with the value of ${day}.`;
  return { ...problem, message: `${problem.message} ${base}` };
}

function tooLarge(): Problem {
  const message = `zeitscheiben: Slice by slice, they come to more than ${MAX_ZEITSCHEIBEN} Zeitscheiben or ${MAX_CHARACTERS} characters. Push shorter periods.`;
  return error('VORGANG_TOO_LARGE', message);
}
