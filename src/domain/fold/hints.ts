import { groupBy } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { outside, overlay } from '../timeline.js';
import type { Act } from './acts.js';
import { byStrength } from './authority.js';
import type { Supply } from './node.js';

export interface Hint extends Period {
  supplier: MpId;
  yours: boolean;
  /** The start of its period, whatever has overwritten parts of it since. */
  opens: Instant;
  rank: number;
  act: Act;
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

  erase(period: Period): void {
    this.hints = this.hints.flatMap((hint) => outside([hint], [period]));
  }

  bar(supplier: MpId, from: Instant): void {
    this.barredFrom.set(supplier, Math.min(from, this.barredFrom.get(supplier) ?? FOREVER));
  }

  limit(supplier: MpId, at: Instant): void {
    this.limits.push({ supplier, at });
  }

  /** For each supplier, its strongest hint at each instant. */
  standing(): Hint[] {
    return [...groupBy(this.hints, ({ supplier }) => supplier).values()].flatMap((own) =>
      overlay(own.sort(byStrength)),
    );
  }

  /** The Zuordnungen in force, less what hints suspend, and what hints assign in the gaps. */
  resolve(inForce: readonly Supply[], starts: readonly Supply[]): Supply[] {
    const standing = this.standing();
    const firm = inForce.flatMap((supply) =>
      outside(
        [supply],
        standing.filter(
          ({ yours, supplier, act }) => !yours && supplier === supply.supplier && act.order > supply.act.order,
        ),
      ),
    );
    const claims = standing
      .filter(({ yours }) => yours)
      .map((hint) => ({ ...hint, until: Math.min(hint.until, this.endOf(hint)) }))
      .filter(({ from, until }) => from < until)
      .sort(byStrength);
    const implied = claims.map((hint, index): Supply => {
      const rivals = [...starts.filter(({ act }) => act.order > hint.act.order), ...claims.slice(index + 1)];
      const until = rivals.reduce(
        (end, rival) =>
          rival.supplier !== hint.supplier && rival.from >= hint.opens ? Math.min(end, rival.from) : end,
        hint.until,
      );
      const { from, supplier, act, opens } = hint;
      return { from, until, supplier, act, assignment: { basis: 'STAMMDATEN', began: opens } };
    });
    return overlay([...implied, ...firm]);
  }

  private endOf({ supplier, opens }: Hint): Instant {
    return this.limits.reduce(
      (end, limit) => (limit.supplier === supplier && limit.at > opens ? Math.min(end, limit.at) : end),
      this.barredFrom.get(supplier) ?? FOREVER,
    );
  }
}
