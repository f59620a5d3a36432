import { equal } from '../../../domain/equal.js';
import { cached, extended, flatMap } from '../../../domain/groups.js';
import { ALWAYS, FOREVER, type Instant, type Period } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import type { Objects } from '../../../domain/state.js';
import type { MpId, Statement } from '../../../domain/statement.js';
import { addDays } from '../../../domain/time.js';
import { coalesce, during, spanAt, stack } from '../../../domain/timeline.js';
import { Told } from '../../../domain/told/told.js';
import { versionInForce } from '../../../formats/utilmd/version-in-force.js';
import { MAX_ZEITRAEUME } from '../../../katalog/pids/change-pids.js';
import type { FormatVersion } from '../../../katalog/versions.js';
import { closingOn } from './closing.js';
import { comingStart, eveningBefore } from './coming-supply.js';
import { Confirmations, toldBefore } from './confirmations.js';
import { Content, differsInFlawed, unequalKeys, type Data } from './content.js';
import { Corrections, type Retraction } from './corrections.js';
import { changedDifferenz, DIFFERENZ_KEY, withDifferenz } from './differenz.js';
import { overlong } from './overlong.js';
import { problemsOf, problemsOfPeriods } from './problems.js';
import { BILLING_TO_UENB, HANDOVER, needsData, routesOf, tellsWholeBuendel, type Route } from './route.js';
import { inStages, sampled } from './stretches.js';
import { stretchesHeldOn, type Held } from './told-on-route.js';
import { BUENDEL_KEY, keyOf, SUCCESSOR_KEY } from './data-keys.js';
import { Truth, type Span } from './truth.js';
import { draftChange, type ChangeFrame, type FlawedPeriod, type PlannedPeriod } from './write-change.js';

/** The periods that a route's recipient must be told. */
export interface Due {
  route: Route;
  periods: readonly PlannedPeriod[];
  /** Set while the Vorgang waits: for the evening before a coming supply, or for a minute of its own. */
  notBefore?: Instant;
}

/** What is due, before it is checked and written. For a large bundle, that takes far longer than finding the periods. */
export interface Proposal extends Due {
  settle(): Owed;
}

/** A Vorgang that a recipient is owed, or why it cannot be written. */
export type Owed = Due & ({ frame: ChangeFrame; problems?: undefined } | { frame?: undefined; problems: Problem[] });

/** All that keeps a Vorgang from being written: the flaws of its values, and the problems of its periods. */
export interface Obstacles {
  flawed: readonly FlawedPeriod[];
  problems: readonly Problem[];
}

type Owing = Period & { data: Data };

/** The PIDs that follow every new Zuordnung, whether or not anything has changed (AHB Strom 2.1, §5.4.5). */
const AFTER_ZUORDNUNG = new Set(['55126', '55218', '55672', '55613', '55674', '55175', '55615', '55616', '55617', '55618', '55619', '55620', HANDOVER]); // prettier-ignore

/** Works out what the senders owe about connected objects. */
export class Planner {
  readonly truth: Truth;
  private readonly told: Told;
  private readonly corrections: Corrections;
  private readonly tomorrow: Instant;
  private readonly confirmations: Confirmations;
  /**
   * The MaLos of a bundle share its values. So each value gets a number, and the flaws are kept by the numbers of a
   * Vorgang's periods.
   */
  private readonly bundleNumbers = new Map<unknown, number>();
  private readonly bundleFlaws = new Map<string, readonly FlawedPeriod[]>();

  /** `history` holds the statements that show what each party was told, and `now` is the Nachrichtendatum. */
  constructor(
    objects: Objects,
    history: readonly Statement[],
    private readonly now: Instant,
    retractions: readonly Retraction[] = [],
    private readonly version: FormatVersion = versionInForce('UTILMD', now),
  ) {
    this.truth = new Truth(objects);
    this.told = new Told(history);
    this.tomorrow = addDays(now, 1);
    this.corrections = new Corrections(retractions, this.truth, this.told, this.version, now);
    this.confirmations = new Confirmations(this.truth, history);
  }

  /** A sender's routes about these objects or, by default, about all of the planner's. */
  routes(sender: MpId, ids: Iterable<string> = this.truth.objects.keys()): Route[] {
    return flatMap(ids, (id) => {
      const object = this.truth.objects.get(id);
      return object ? [...routesOf(object, sender, this.told), ...this.corrections.routesOf(object, sender)] : [];
    }).filter(({ use }) => use.versions.includes(this.version));
  }

  /**
   * The Vorgang that is owed on a route, or undefined where the recipient is up to date. With `againFrom` it is told
   * all from then on, whatever it holds.
   */
  plan(route: Route, againFrom?: Instant): Owed | undefined {
    return this.propose(route, againFrom)?.settle();
  }

  propose(route: Route, againFrom?: Instant): Proposal | undefined {
    if (route.uncorrectable) {
      // What cannot be corrected must not keep the rest from being sent again.
      const problems = againFrom === undefined ? this.corrections.uncorrectableOn(route) : [];
      return problems.length > 0 ? { route, periods: [], settle: () => ({ route, periods: [], problems }) } : undefined;
    }
    const spans = this.truth.stretchesOn(route);
    const held = stretchesHeldOn(route, this.told);
    if (spans.length === 0 && !held.some(({ data }) => data) && !BILLING_TO_UENB.includes(route.use.pid))
      return undefined;
    const content = new Content(route, this.truth, this.version);
    const differenz = changedDifferenz(content, spans, againFrom === undefined ? held : []);
    const owed = spans.map((span) =>
      DIFFERENZ_KEY in span.data ? { ...span, data: without(span.data, DIFFERENZ_KEY) } : span,
    );
    const differsFrom = Math.min(
      this.firstDifference(content, ...sampled(owed, held)),
      ...(differenz?.periods.map(({ from }) => from) ?? []),
    );
    const first = Math.min(differsFrom, againFrom ?? FOREVER);
    if (first === FOREVER) return undefined;

    const start = Math.min(first, this.tomorrow);
    const unsendable = overlong(content, owed, start);
    if (unsendable) return { route, periods: unsendable.periods, settle: () => ({ route, ...unsendable }) };

    const periods =
      route.use.pid === HANDOVER
        ? handoverPeriod(content, owed, held)
        : this.periodsFrom(content, owed, start, differenz?.periods ?? []);
    if (periods.length === 0) return undefined;
    // A value that a Vorgang states once for all its periods may leave a later period wrong. Sending the same Vorgang
    // again would not mend that.
    if (againFrom === undefined && !differenz && route.use.carried.some(saidOnce)) {
      const asSaid = periods.flatMap(({ data, ...period }) => (data ? [{ ...period, data }] : []));
      if (this.firstDifference(content, asSaid, during(held, { from: periods[0]!.from, until: FOREVER })) === FOREVER)
        return undefined;
    }
    const complete = differenz ? withDifferenz(periods, differenz) : periods;
    const [repeated] = againFrom === undefined ? [] : during(owed, { from: againFrom, until: FOREVER });
    const coming = comingStart(
      route,
      Math.min(differsFrom, repeated?.from ?? FOREVER),
      this.truth,
      this.told,
      this.now,
    );
    const proposal = { route, periods, settle: () => this.owed(content, periods, complete) };
    return coming === undefined ? proposal : waiting(proposal, eveningBefore(coming));
  }

  /** Checks and drafts the Vorgang. `complete` is `periods` together with those that the Differenz-Netznutzung adds. */
  private owed(content: Content, periods: readonly PlannedPeriod[], complete: readonly PlannedPeriod[]): Owed {
    const { route } = content;
    // Searching each of a thousand periods of a bundle for flaws would take long, and change nothing.
    if (tellsWholeBuendel(route.use) && periods.length > MAX_ZEITRAEUME)
      return { route, periods, problems: problemsOf(content, periods, []) };
    const { write, flawed } = draftChange(content, complete, this.now);
    const problems = problemsOf(content, complete, flawed);
    if (problems.length > 0) return { route, periods, problems: this.corrections.explained(route, problems) };
    return { route, periods, frame: write() };
  }

  /** What would hold back a Vorgang that tells a route's recipient all from `start` on, whatever it holds. */
  obstaclesOn(route: Route, start: Instant): Obstacles | undefined {
    const owed = this.truth.stretchesOn(route);
    if (!owed.some(({ until }) => until > start)) return undefined;
    const content = new Content(route, this.truth, this.version);
    const unsendable = overlong(content, owed, start);
    if (unsendable) return { flawed: unsendable.periods, problems: unsendable.problems };
    const periods =
      route.use.pid === HANDOVER ? handoverPeriod(content, owed, []) : this.periodsFrom(content, owed, start, []);
    const flawed = [...periods, ...this.flawedOutside(content, periods)];
    return { flawed, problems: problemsOfPeriods(content, periods) };
  }

  /** The flaws outside the periods' own data. Those of a whole bundle are found once, and not for each of its MaLos. */
  private flawedOutside(content: Content, periods: readonly PlannedPeriod[]): readonly FlawedPeriod[] {
    const { use, sender, recipient } = content.route;
    const find = (): FlawedPeriod[] => draftChange(content, periods, this.now).flawed;
    if (!tellsWholeBuendel(use)) return find();
    const { bundleNumbers: numbers } = this;
    const stages = periods.map(({ from, data }) => [from, cached(numbers, data?.[BUENDEL_KEY], () => numbers.size)]);
    return cached(this.bundleFlaws, [use.pid, sender, recipient, stages].join(), find);
  }

  /** Whether the hub has written a Vorgang with this Nachrichtendatum on a route. */
  hasWritten({ subject, sender, recipient, use }: Route, nachrichtendatum: Instant): boolean {
    return this.told
      .tellings(subject.id, sender, recipient, use.pid)
      .some(({ statement }) => statement.origin === 'HUB' && statement.nachrichtendatum === nachrichtendatum);
  }

  /** The instant at which more will be owed on a route, although no data changes. `owed` is what the route is owed now. */
  dueAgain(route: Route, owed?: Due): Instant | undefined {
    if (route.uncorrectable) return undefined;
    const toldFrom = closingOn(route, this.truth)?.toldFrom;
    if (toldFrom !== undefined) return toldFrom > this.now ? toldFrom : undefined;
    const once = route.use.carried.filter(saidOnce).map(keyOf);
    if (once.length === 0) return undefined;
    // Some values stand only once in a Vorgang, for its first period. A later such value needs a Vorgang that begins
    // with it, and no Vorgang may begin after tomorrow.
    const start = owed?.periods[0]?.from ?? this.tomorrow;
    const [first, ...later] = this.truth.on(route).filter(({ until }) => until > start);
    const next = later.find(({ data }) => once.some((key) => !equal(data[key], first!.data[key])));
    return next && Math.max(addDays(next.from, -1), this.tomorrow);
  }

  /** The first instant at which what the recipient holds differs from what it is owed, or FOREVER where there is none. */
  private firstDifference(content: Content, owed: readonly Owing[], held: readonly Held[]): Instant {
    const { route } = content;
    const follows = AFTER_ZUORDNUNG.has(route.use.pid);
    const renewals = follows && held.some(({ data }) => data) ? this.confirmations.on(route) : [];
    const closed = this.stilllegung(route);
    const renewed = stack(renewals);
    for (const { from, until } of stack<Period>([...owed, ...held, ...renewed, ...closed])) {
      const [is, was] = [spanAt(owed, from), spanAt(held, from)];
      if (!is) {
        if (was?.data || (was && closed[0]?.from === from && !was.stillgelegt && was.by.origin !== 'PUSH')) return from;
      } else if (Object.values(is.data).every((value) => value === null) && !was?.data) {
        // For a time that has passed, no Vorgang is owed where the hub knows no value and the recipient was told none.
        if (follows && until > this.tomorrow) return Math.max(from, this.tomorrow);
      } else if (!was?.data || !this.holds(content, is, was.data, from)) return from;
      else if (spanAt(renewed, from)?.spans.some(({ by }) => toldBefore(was.by, by))) return from;
    }
    return FOREVER;
  }

  /** Whether the recipient holds the owed data, as far as a Vorgang could tell the two apart. */
  private holds(content: Content, { data }: Owing, held: Data, at: Instant): boolean {
    // UTILMD has no way to take back what is sent only on a change.
    const kept = content.route.use.carried.filter((one) => one.onlyOnChange && !data[keyOf(one)]).map(keyOf);
    const comparable = kept.reduce(without, held);
    const keys = unequalKeys(data, comparable);
    if (keys.length === 0) return true;
    const [ours, theirs] = [content.cut(data, at), content.cut(comparable, at)];
    return content.same(ours.data, theirs.data) && !keys.some((key) => differsInFlawed(ours, theirs, key));
  }

  /** The time after a Stilllegung, once a Vorgang may tell of it. */
  private stilllegung(route: Route): Period[] {
    const closing = closingOn(route, this.truth);
    return closing && closing.toldFrom <= this.now ? [{ from: closing.from, until: FOREVER }] : [];
  }

  /** The periods of a Vorgang, without a gap, and with "Keine Daten" wherever the recipient is not entitled. */
  private periodsFrom(
    content: Content,
    stretches: readonly Span[],
    start: Instant,
    bounds: readonly Period[],
  ): PlannedPeriod[] {
    let from = start;
    // A Vorgang that needs data, and has none left, begins with the recipient's last day.
    if (needsData(content.route, content.version) && !stretches.some(({ until }) => until > start)) {
      const last = stretches.at(-1);
      if (!last) return [];
      from = inStages(during([last], { from: addDays(last.until, -1), until: FOREVER })).at(-1)!.from;
    }
    const owed = inStages(during(stretches, { from, until: FOREVER }));
    const closed = this.stilllegung(content.route);
    const pieces = during(stack<Period>([ALWAYS, ...owed, ...closed, ...bounds]), { from, until: FOREVER });
    let said: Data | undefined;
    const periods = pieces.map(({ from: begin, until }): PlannedPeriod => {
      const span = spanAt(owed, begin);
      if (!span) return { from: begin, until, data: null, flaws: [], stillgelegt: !!spanAt(closed, begin) };
      said ??= Object.fromEntries(
        content.route.use.carried.filter(saidOnce).map((one) => [keyOf(one), span.data[keyOf(one)] ?? null]),
      );
      const { data, flaws } = content.cut(extended(span.data, said), begin);
      return { from: begin, until, data, flaws };
    });
    const cuts = new Set(bounds.flatMap((bound) => [bound.from, bound.until]));
    return coalesce(periods, (a, b) => {
      if (cuts.has(b.from) || a.stillgelegt !== b.stillgelegt || !equal(a.flaws, b.flaws)) return false;
      return a.data && b.data
        ? content.same(a.data, b.data) && content.ergaenzungAt(a.from) === content.ergaenzungAt(b.from)
        : a.data === b.data;
    });
  }
}

/** Makes a proposal, and the Vorgang that it leads to, wait for an instant. */
export function waiting(proposal: Proposal, notBefore: Instant): Proposal {
  return { ...proposal, notBefore, settle: () => ({ ...proposal.settle(), notBefore }) };
}

/** Whether a Vorgang states this Stammdatum only once, for all its periods. */
function saidOnce({ utilmd }: Route['use']['carried'][number]): boolean {
  return utilmd?.oldestOnly === true || utilmd?.group === 'IDE';
}

function without<T extends Data>(data: T, key: string): T {
  if (!(key in data)) return data;
  const { [key]: _dropped, ...rest } = data;
  return rest as T;
}

/** The one period of a 55691: that of the pending handover, or "Keine Daten" to withdraw a handover that was told. */
function handoverPeriod(content: Content, [span]: readonly Span[], held: readonly Held[]): PlannedPeriod[] {
  const told = held.find(({ data }) => data);
  if (!span)
    return told
      ? [{ from: told.from, until: FOREVER, data: null, withdraws: told.data![SUCCESSOR_KEY] as MpId, flaws: [] }]
      : [];
  return [{ from: span.from, until: FOREVER, ...content.cut(span.data, span.from) }];
}
