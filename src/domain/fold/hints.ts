import { flatMap, groupBy, sort } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { cut, outside, overlay } from '../timeline.js';
import type { Act } from './acts.js';
import { byStrength } from './authority.js';
import type { IsExempt, ZuordnungSpan } from './node.js';

/** What a change to a supplier implies for a period: valid data means "yours", and "Keine Daten" "not yours". */
export interface Hint extends Period {
  supplier: MpId;
  yours: boolean;
  /** The start of the period as it was stated, whatever has overwritten parts of it since. */
  opens: Instant;
  rank: number;
  act: Act;
  /** The instant at which a rival supplier stopped this hint, kept after a push has overwritten that rival. */
  stopped?: Instant;
}

/** What Stammdatenänderungen imply about the supplier, and the firm words that bound it. */
export class Hints {
  private hints: Hint[] = [];
  /** From an End or a Cancellation on, no hint assigns that supplier. */
  private readonly barredFrom = new Map<MpId, Instant>();
  /** The ends of limited Starts, across which no hint of that supplier's runs. */
  private readonly limits: { supplier: MpId; at: Instant }[] = [];

  add(hint: Hint): void {
    this.hints.push(hint);
  }

  /** Makes room for a push. A hint that a rival stops within the period stays stopped, although the rival goes. */
  erase(period: Period, starts: readonly ZuordnungSpan[], isExempt?: IsExempt): void {
    const affirming = this.affirming();
    const stopOf = (hint: Hint): Instant | undefined => {
      const stop = firstRival(hint, affirming, starts);
      return stop < period.until && stop >= period.from ? stop : hint.stopped;
    };
    this.hints = this.hints.flatMap((hint) =>
      isExempt?.(hint) ? [hint] : outside([{ ...hint, stopped: stopOf(hint) }], [period]),
    );
  }

  bar(supplier: MpId, from: Instant): void {
    this.barredFrom.set(supplier, Math.min(from, this.barredFrom.get(supplier) ?? FOREVER));
  }

  limit(supplier: MpId, at: Instant): void {
    this.limits.push({ supplier, at });
  }

  /** For each supplier, its strongest hint at each instant. */
  standing(): Hint[] {
    return flatMap(groupBy(this.hints, ({ supplier }) => supplier).values(), (own) => overlay(sort(own, byStrength)));
  }

  /**
   * Gives the supplier's spans over time: the Zuordnungen in force without the time that hints suspend, and in their
   * gaps what hints assign.
   */
  resolve(inForce: readonly ZuordnungSpan[], starts: readonly ZuordnungSpan[]): ZuordnungSpan[] {
    const standing = this.standing();
    const firm = flatMap(inForce, (span) =>
      outside(
        [span],
        standing.filter(
          ({ yours, supplier, act }) => !yours && supplier === span.supplier && act.order > span.act.order,
        ),
      ),
    );
    const affirming = this.affirming(standing);
    const implied = affirming.map((hint): ZuordnungSpan => {
      const until = Math.min(hint.until, firstRival(hint, affirming, starts));
      const { from, supplier, act, opens } = hint;
      return { from, until, supplier, act, zuordnung: { basis: 'STAMMDATEN', began: opens } };
    });
    return overlay([...implied, ...firm]);
  }

  /** The hints that say "yours", cut off where their own supplier's firm words end them. The weakest comes first. */
  private affirming(standing = this.standing()): Hint[] {
    const affirming = standing
      .filter(({ yours }) => yours)
      .map((hint) => cut(hint, { from: hint.from, until: this.endOf(hint) }))
      .filter(({ from, until }) => from < until);
    return sort(affirming, byStrength);
  }

  private endOf({ supplier, opens }: Hint): Instant {
    return this.limits.reduce(
      (end, limit) => (limit.supplier === supplier && limit.at > opens ? Math.min(end, limit.at) : end),
      this.barredFrom.get(supplier) ?? FOREVER,
    );
  }
}

/** The first instant of a hint's period at which a newer Start or a stronger "yours" begins another supplier. */
function firstRival(hint: Hint, affirming: readonly Hint[], starts: readonly ZuordnungSpan[]): Instant {
  const begins = ({ supplier }: Hint | ZuordnungSpan, at: Instant): Instant =>
    supplier !== hint.supplier && at >= hint.opens ? at : FOREVER;
  let first = hint.stopped ?? FOREVER;
  for (const start of starts) if (start.act.order > hint.act.order) first = Math.min(first, begins(start, start.from));
  for (const rival of affirming) if (byStrength(rival, hint) > 0) first = Math.min(first, begins(rival, rival.opens));
  return first;
}
