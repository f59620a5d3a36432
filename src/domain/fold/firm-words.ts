import { extended, sort } from '../groups.js';
import { FOREVER, type Instant, type Period } from '../period.js';
import type { MpId } from '../statement.js';
import { byStart, spanAt } from '../timeline.js';
import type { IsExempt, ZuordnungSpan } from './node.js';

/**
 * The Zuordnungen that the NB's firm words (Start, End, Cancellation) and pushes have opened. Each keeps its own end
 * even while a later one cuts it off, so that it runs on when that one is cancelled.
 */
export class FirmWords {
  /** The spans in the order in which they were opened. They may overlap. */
  private opened: (ZuordnungSpan & { resumed?: true })[] = [];

  /** Every start that has not been cancelled. A Zuordnung that resumes after a push does not start again. */
  get starts(): readonly ZuordnungSpan[] {
    return this.opened.filter(({ resumed }) => !resumed);
  }

  /** The spans that hold, each until its own end or the next one's start. Of two with one start, the newer holds. */
  inForce(): ZuordnungSpan[] {
    const sorted = sort([...this.opened], byStart);
    return sorted
      .map((span, index) => {
        const next = sorted[index + 1]?.from ?? FOREVER;
        return next < span.until ? extended(span, { until: next, endReason: undefined }) : span;
      })
      .filter(({ from, until }) => from < until);
  }

  start(span: ZuordnungSpan): void {
    this.opened.push(span);
  }

  end(supplier: MpId, date: Instant, endReason: string | undefined): void {
    const last = this.opened
      .filter((span) => span.supplier === supplier && span.from < date)
      .reduce<ZuordnungSpan | undefined>(
        (latest, span) => (latest && latest.from > span.from ? latest : span),
        undefined,
      );
    this.opened = this.opened.map((span) =>
      span.zuordnung === last?.zuordnung && date <= span.until
        ? extended(span, { until: Math.max(date, span.from), endReason })
        : span,
    );
  }

  cancel(supplier: MpId, date: Instant): void {
    const older = this.opened.find(
      (span) => span.supplier === supplier && (span.from === date || span.zuordnung.began === date),
    );
    this.opened = this.opened.filter((span) => span.zuordnung !== older?.zuordnung || span.from < date);
  }

  /**
   * Makes room for a push of the supplier `pushed`, or of nobody. A Zuordnung that starts inside the period resumes
   * after it. One that started before resumes only if the period stays empty or is pushed to the same supplier;
   * otherwise the pushed one cuts it off for good.
   */
  clear({ from, until }: Period, pushed: MpId | null, isExempt?: IsExempt): void {
    const staysEmpty = pushed === null;
    const after = spanAt(this.inForce(), until);
    const resumes =
      after &&
      after.from < until &&
      !isExempt?.(after) &&
      (staysEmpty || after.from >= from || after.supplier === pushed);
    const ownEnd = resumes && this.opened.findLast((span) => span.from === after.from)!;
    this.opened = this.opened
      .filter((span) => span.from < from || span.from >= until || isExempt?.(span))
      .map((span) =>
        staysEmpty && span.from < from && span.until > from && !isExempt?.(span)
          ? { ...span, until: from, endReason: undefined }
          : span,
      );
    if (ownEnd) this.opened.push({ ...ownEnd, from: until, resumed: true });
  }
}
