import { equal } from '../../../domain/equal.js';
import { FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { Demand, ReportedPeriod } from '../../../domain/report.js';
import type { Values } from '../../../domain/statement.js';
import { describePeriod } from '../../../domain/time.js';
import { byStart, coalesce, during, inside, outside, spanAt, stack } from '../../../domain/timeline.js';
import { liesIn } from '../../../formats/utilmd/write/sendable.js';
import { hasPlaceInAnswer } from '../../../katalog/clearing.js';
import type { Objekttyp } from '../../../katalog/market.js';
import { MAX_ZEITRAEUME } from '../../../katalog/pids/change-pids.js';
import type { Value } from '../../../katalog/value-type.js';
import type { Content, Data } from '../../distribution/plan/content.js';
import { DIFFERENZ_KEY } from '../../distribution/plan/differenz.js';
import { keyOf, splitKey } from '../../distribution/plan/data-keys.js';
import type { Span } from '../../distribution/plan/truth.js';
import type { Rueckmeldung } from '../utilmd/write-rueckmeldung.js';
import type { Copy } from './copy.js';

/** UTILMD cannot carry an Anfrage. The message says why, and what to do. */
export class UnaskableError extends Error {}

/**
 * The Anfrage of a route's recipient: from `from` on, the whole data set as it has it, and as it expects it where it
 * has demands. `held` is the time in which it is entitled, with what it sees there, and `copy` is what it has.
 */
export function draftAnfrage(
  content: Content,
  held: readonly Span[],
  copy: readonly Copy[],
  demands: readonly Demand[],
  from: Instant,
  tomorrow: Instant,
): Rueckmeldung {
  const { route, truth } = content;
  const { use, subject, recipient } = route;
  // The first period must have begun by tomorrow (AHB Strom 2.1, condition 131).
  const time = { from: Math.min(from, tomorrow), until: FOREVER };
  const spans = during(held, time);
  const expected = inside(stack<Period>([...spans, ...copy, ...demands]), spans).map(({ from: start, until }) => {
    const wanted = demands.filter((demand) => demand.from <= start && start < demand.until);
    // The Verantwortlicher takes over what differs from the copy, so all that is not asked for repeats the copy.
    const data = {
      ...(spanAt(copy, start) ?? spanAt(spans, start)!).data,
      ...Object.fromEntries(wanted.map((one) => [keyOf(one), one.value])),
    };
    return { from: start, until, data: writable(content, data, { from: start, until }, wanted) };
  });
  const stated = during(copy, time).map((span) => ({ ...span, data: writable(content, span.data, span, []) }));
  const malo = content.inTranche ? truth.marktlokationOf(route) : undefined;
  return {
    change: use,
    berechtigter: recipient,
    // A change of Abrechnungsdaten that has begun already is a correction.
    transaktionsgrund: (from < tomorrow ? use.reasons[1] : undefined) ?? use.reasons[0]!,
    ergaenzung: content.ergaenzungAt(spans[0]?.from ?? from),
    lokationen:
      use.kind === 'buendel' ? [] : [...(malo ? [{ id: malo, objekttyp: 'MARKTLOKATION' } as const] : []), subject],
    imSystem: timelineOf(stated, time),
    erwartet: demands.length > 0 ? timelineOf(expected, time) : [],
  };
}

/**
 * Cuts data down to what an Anfrage can carry, and refuses a demand that it cannot. A Berechtigter may leave any
 * Stammdatum out, but may not send one in part.
 */
function writable(content: Content, given: Data, period: Period, wanted: readonly Demand[]): Data {
  const { data, flaws } = content.cut(given, period.from);
  const flawOf = (path: string): (typeof flaws)[number] | undefined => flaws.find((flaw) => liesIn(flaw, path));
  for (const demand of wanted) {
    const flaw = flawOf(demand.path);
    const where = `${describePeriod(period)} in a ${content.route.use.answerPid}`;
    if (flaw?.finding) throw new UnaskableError(flaw.finding.message);
    if (flaw)
      throw new UnaskableError(`By the AHB, ${flaw.path} must be ${flaw.mustBe ?? 'given'} ${where}. Expect that too.`);
    const placed = hasPlaceInAnswer(content.route.use, content.ergaenzungAt(period.from), demand.path);
    if (!placed || (data[keyOf(demand)] ?? null) === null) {
      throw new UnaskableError(
        `Beside the other values, the AHB has no place for ${demand.path} ${where}. Expect those to change too.`,
      );
    }
  }
  const isKept = ([key, value]: [string, Value | null]): boolean =>
    value !== null && key !== DIFFERENZ_KEY && !flawOf(splitKey(key).path);
  return Object.fromEntries(Object.entries(data).filter(isKept));
}

/** The Verwendungszeiträume of an Anfrage. They leave no gap: "keine Daten" fills all time without data. */
function timelineOf(spans: readonly (Period & { data: Data })[], time: Period): ReportedPeriod[] {
  const joined = coalesce(spans, (a, b) => equal(a.data, b.data));
  const periods = [
    ...joined.map(({ from, until, data }) => ({ from, until, values: byObjekttyp(data) })),
    ...outside([{ ...time, values: null }], joined),
  ].sort(byStart);
  if (periods.length <= MAX_ZEITRAEUME) return periods;
  throw new UnaskableError(
    `It would take ${periods.length} Verwendungszeiträume, and the AHB allows ${MAX_ZEITRAEUME}. Begin it later.`,
  );
}

function byObjekttyp(data: Data): Map<Objekttyp, Values> {
  const values = new Map<Objekttyp, Values>();
  for (const [key, value] of Object.entries(data)) {
    const { objekttyp, path } = splitKey(key);
    values.set(objekttyp, { ...values.get(objekttyp), [path]: value });
  }
  return values;
}
