import type { Funktion } from '../../katalog/market.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';
import type { ClaimedTime } from '../claimed.js';
import { BUENDEL } from '../edges.js';
import { equal, sameValue } from '../equal.js';
import { flatMap, sort } from '../groups.js';
import { ALWAYS, type Instant, type Period } from '../period.js';
import { printOfStruktur } from '../prints.js';
import type { Buendel, Struktur } from '../state.js';
import {
  byStart,
  coalesce,
  during,
  inside,
  outside,
  overlay,
  runAround,
  spanAt,
  stack,
  union,
  type Timeline,
} from '../timeline.js';
import { readableTime, sightIn, type View } from '../view.js';
import type { Given } from './input.js';

const SUPPLIER = 'lieferant';
const NB: readonly Funktion[] = ['NB'];

/** A period in which a Stammdatum has one value, or none. */
export interface Run extends Period {
  value: Value | null | undefined;
}

/** What the hub holds of a push's object. All of it comes from the sender's view, so the sender may learn any of it. */
export class Held {
  private suppliers?: Timeline<Run>;

  constructor(
    private readonly view: View | undefined,
    private readonly given: readonly Given[],
    private readonly claimedTime?: ClaimedTime,
  ) {}

  /**
   * The values of a path over time. For the bundle, a value is the set of the prints of the object's own structures, so
   * that a neighbour's change does not count as a change of this object.
   */
  track(path: string): Timeline<Run> {
    const { view } = this;
    if (!view) return [];
    const track = path === BUENDEL ? ownStrukturen(view) : view.track(path);
    return this.claimedTime ? outside<Run>(track, this.claimedTime(view, path)) : track;
  }

  /** The time in which the sender is the Verantwortlicher. */
  ownTime(path: string): Period[] {
    const { view } = this;
    if (!view) return [];
    const funktionen = findStammdatum(view.objekttyp, path)?.verantwortlich ?? NB;
    const own = view.access.filter(
      ({ lens }) => lens.reach.has(path) && lens.funktionen.some((funktion) => funktionen.includes(funktion)),
    );
    return this.claimedTime ? outside(union(own), this.claimedTime(view, path)) : union(own);
  }

  /**
   * The values that a push for this period meets. The first run begins with the period. The others leave out the time in
   * which the pushed value would not count: where the sender is not responsible, or another supplier is assigned.
   */
  runs(path: string, period: Period): Run[] {
    let track = this.track(path);
    let time = during(this.ownTime(path), period);
    if (this.view && findStammdatum(this.view.objekttyp, path)?.perSupply) {
      const [before, after] = [this.track(SUPPLIER), this.suppliersAfter()];
      const supplier = spanAt(after, period.from)?.value;
      const supplyIn = (spans: Timeline<Run>): Period[] =>
        supplier ? union(spans.filter(({ value }) => value === supplier)) : outside([ALWAYS], spans);
      // A new supplier must not get what belongs to the one that it replaces.
      track = inside(track, supplyIn(before));
      time = inside(time, supplier ? supplyIn(after) : [runAround(after, period.from, sameValue)]);
    }
    const head = { from: period.from, until: time[0]?.from ?? period.until, value: spanAt(track, period.from)?.value };
    const gaps = outside(time, track).map(({ from, until }) => ({ from, until, value: undefined }));
    const runs: Run[] = [...(head.from < head.until ? [head] : []), ...inside(track, time), ...gaps];
    return coalesce(sort(runs, byStart), sameValue);
  }

  /** The end of a pushed value. */
  endOf(path: string, given: Given): Instant {
    if (!given.input.untilNextChange) return given.until;
    const [first, ...later] = this.runs(path, given);
    return later.find(({ value }) => !equal(value, first!.value))?.from ?? given.until;
  }

  private suppliersAfter(): Timeline<Run> {
    if (this.suppliers) return this.suppliers;
    const pushed = flatMap(this.given, (given): Run[] => {
      const value = given.object[SUPPLIER] as Value | null | undefined;
      return value === undefined ? [] : [{ from: given.from, until: this.endOf(SUPPLIER, given), value }];
    });
    return (this.suppliers = overlay([...this.track(SUPPLIER), ...pushed]).filter(({ value }) => value));
  }
}

function ownStrukturen(view: View): Run[] {
  const { lokationId, state } = view;
  const run = ({ from, until }: Period, strukturen: readonly Struktur[]): Run => {
    const own = strukturen.filter(({ positionen }) => positionen.some(({ id }) => id === lokationId));
    return { from, until, value: Object.fromEntries(own.map((struktur) => [printOfStruktur(struktur), true])) };
  };
  if (!state.graphKey) return view.track(BUENDEL).map((entry) => run(entry, (entry.value as Buendel).strukturen));
  // The track of a large bundle would build all its structures for each period.
  const pieces = inside(stack(sightIn(view).graph.stintsOf([lokationId])), readableTime(view, BUENDEL));
  return pieces.map((piece) =>
    run(
      piece,
      piece.spans.map(({ struktur }) => struktur),
    ),
  );
}
