import { extended, sort } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { byStart, spanAt } from '../timeline.js';
import type { IsExempt, ZuordnungSpan } from './node.js';

/**
 * The Zuordnungen that the NB's firm words have opened. Each keeps its own end even while a later one cuts it off,
 * so that it runs on when that one is cancelled.
 */
export class FirmWords {
  /** Oldest word first. */
  private opened: (ZuordnungSpan & { resumed?: true })[] = [];

  /** Every start that has not been cancelled. A supply that resumes after a push does not start again. */
  get starts(): readonly ZuordnungSpan[] {
    return this.opened.filter(({ resumed }) => !resumed);
  }

  /** Each runs until its own end or the next one's start. Of two that start together, the newer holds. */
  inForce(): ZuordnungSpan[] {
    const sorted = sort([...this.opened], byStart);
    return sorted
      .map((supply, index) => {
        const next = sorted[index + 1]?.from ?? FOREVER;
        return next < supply.until ? extended(supply, { until: next, endReason: undefined }) : supply;
      })
      .filter(({ from, until }) => from < until);
  }

  start(supply: ZuordnungSpan): void {
    this.opened.push(supply);
  }

  end(supplier: MpId, date: Instant, endReason: string | undefined): void {
    const last = this.opened
      .filter((supply) => supply.supplier === supplier && supply.from < date)
      .reduce<ZuordnungSpan | undefined>(
        (latest, supply) => (latest && latest.from > supply.from ? latest : supply),
        undefined,
      );
    this.opened = this.opened.map((supply) =>
      supply.zuordnung === last?.zuordnung && date <= supply.until
        ? extended(supply, { until: Math.max(date, supply.from), endReason })
        : supply,
    );
  }

  cancel(supplier: MpId, date: Instant): void {
    const older = this.opened.find(
      (supply) => supply.supplier === supplier && (supply.from === date || supply.zuordnung.began === date),
    );
    this.opened = this.opened.filter((supply) => supply.zuordnung !== older?.zuordnung || supply.from < date);
  }

  /**
   * Makes room for a push. What starts inside the period resumes after it. What started before resumes too if the
   * period is to stay empty or if it is the pushed supplier's own, and is otherwise left for that one to cut off.
   */
  clear({ from, until }: Period, pushed: MpId | null, isExempt?: IsExempt): void {
    const staysEmpty = pushed === null;
    const after = spanAt(this.inForce(), until);
    const resumes =
      after &&
      after.from < until &&
      !isExempt?.(after) &&
      (staysEmpty || after.from >= from || after.supplier === pushed);
    const ownEnd = resumes && this.opened.findLast((supply) => supply.from === after.from)!;
    this.opened = this.opened
      .filter((supply) => supply.from < from || supply.from >= until || isExempt?.(supply))
      .map((supply) =>
        staysEmpty && supply.from < from && supply.until > from && !isExempt?.(supply)
          ? { ...supply, until: from, endReason: undefined }
          : supply,
      );
    if (ownEnd) this.opened.push({ ...ownEnd, from: until, resumed: true });
  }
}
