import { hash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { sort } from './groups.js';
import { ALWAYS, type Instant, type Period } from './period.js';
import type { Position, Struktur } from './state.js';
import { indexAt, type Timeline } from './timeline.js';

/**
 * A fingerprint of 128 bits. That of a list is the sum of its items', so two lists of thousands of objects are compared
 * without building either. Fingerprints are never stored.
 */
export type Print = bigint;

export interface Printed extends Period {
  print: Print;
}

const ofTexts = new LRUCache<string, Print>({
  max: 50_000,
  memoMethod: (text) => BigInt(`0x${hash('sha256', text).slice(0, 32)}`),
});
const ofStrukturen = new WeakMap<Struktur, Print>();

export function printOf(text: string): Print {
  return ofTexts.memo(text);
}

export function printOfPosition({ id, objekttyp, objektcode = '', vorgelagert = '' }: Position): Print {
  return printOf(`${id} ${objekttyp} ${vorgelagert} ${objektcode}`);
}

/** The print of a structure with this code, from the sum of its positions' prints. */
export function printOfParts(code: string | undefined, positionen: Print): Print {
  return printOf(`${positionen.toString(16)} ${code ?? ''}`);
}

export function printOfStruktur(struktur: Struktur): Print {
  let print = ofStrukturen.get(struktur);
  if (print === undefined)
    ofStrukturen.set(struktur, (print = printOfParts(struktur.code, sumOf(struktur.positionen, printOfPosition))));
  return print;
}

export function sumOf<T>(items: readonly T[], printOfItem: (item: T) => Print): Print {
  return items.reduce((sum, item) => sum + printOfItem(item), 0n);
}

/** The print over time of a list whose items come and go. Periods that touch have different prints. */
export function sumOver(items: readonly Printed[]): Timeline<Printed> {
  if (items.length < 2) return items;
  const steps = new Map<Instant, Print>();
  for (const { from, until, print } of items) {
    steps.set(from, (steps.get(from) ?? 0n) + print);
    steps.set(until, (steps.get(until) ?? 0n) - print);
  }
  const sums: Printed[] = [];
  let [from, print] = [0, 0n];
  for (const [at, step] of sort([...steps], (a, b) => a[0] - b[0])) {
    if (step === 0n) continue;
    if (print !== 0n) sums.push({ from, until: at, print });
    [from, print] = [at, print + step];
  }
  return sums;
}

/**
 * Walks two timelines side by side through a period, in steps within which neither changes. It stops once `visit` gives
 * a result.
 */
export function alongside<T extends Period, R>(
  left: Timeline<T>,
  right: Timeline<T>,
  period: Period,
  visit: (a: T | undefined, b: T | undefined, step: Period) => R | undefined,
): R | undefined {
  for (let from = period.from; from < period.until;) {
    const [a, b] = [left[indexAt(left, from)], right[indexAt(right, from)]];
    const until = Math.min(period.until, nextBound(a, from), nextBound(b, from));
    const result = visit(a && a.from <= from ? a : undefined, b && b.from <= from ? b : undefined, { from, until });
    if (result !== undefined) return result;
    from = until;
  }
  return undefined;
}

function nextBound(span: Period | undefined, at: Instant): Instant {
  return !span ? Infinity : span.from > at ? span.from : span.until;
}

/** All the time in which two timelines have different prints, or only one has any. */
export function mismatches(left: Timeline<Printed>, right: Timeline<Printed>): Period[] {
  const periods: Period[] = [];
  alongside(left, right, ALWAYS, (a, b, step) => {
    if (a?.print === b?.print) return;
    const last = periods.at(-1);
    if (last?.until === step.from) last.until = step.until;
    else periods.push(step);
  });
  return periods;
}
