import { flatMap } from '../../../domain/groups.js';
import type { Instant, Period } from '../../../domain/period.js';
import type { Demand, Report, ReportedPeriod } from '../../../domain/report.js';
import { coalesce, inside, overlay, spanAt, stack, type Timeline } from '../../../domain/timeline.js';
import type { Value } from '../../../katalog/value-type.js';
import { differsInFlawed, unequalKeys, type Content, type Data } from '../../distribution/plan/content.js';
import { changedDifferenz, DIFFERENZ_KEY } from '../../distribution/plan/differenz.js';
import { BUENDEL_TO_SUCCESSOR, needsData } from '../../distribution/plan/route.js';
import type { Held } from '../../distribution/plan/told-on-route.js';
import { equalAt, equalUnder, keyOf } from '../../distribution/plan/data-keys.js';
import type { Span } from '../../distribution/plan/truth.js';

export type SchiefstandKind = 'NEVER_TOLD' | 'TOLD_OTHERWISE' | 'EXPECTS_OTHERWISE' | 'HOLDS_OTHERWISE';

/** One Stammdatum and period in which the recipient of a route does not have the truth. */
export interface Difference extends Period {
  kind: SchiefstandKind;
  /** The Objekttyp and path of the Stammdatum, as `keyOf` joins them. */
  key: string;
  /** The true value. Undefined where the recipient is not entitled, null where there is no value. */
  truth: Value | null | undefined;
  /** The value that the recipient was told or reports. Undefined for "Keine Daten", and where it was never told. */
  theirs: Value | null | undefined;
  /** The journal ID of the Vorgang in which the recipient was told its value, or reports it. */
  vorgang?: number;
}

/** An Anfrage on a route. */
export interface Objection extends Report {
  vorgang: number;
  open: boolean;
  demands: readonly Demand[];
}

/** Finds where that which was last told differs from what is owed. */
export function toldDifferences(content: Content, owed: Timeline<Span>, held: Timeline<Held>): Difference[] {
  const { route, version } = content;
  if (owed.length + held.length === 0) return [];
  // A Vorgang that needs a period with data cannot take itself back. A party whose only Zuordnung is cancelled learns that by
  // "Keine Daten" in the other PIDs, and may not use its copy (Anwendungshilfe LFW24 1.7, §3.1).
  const hasNoRole = (): boolean => !content.truth.view(route.subject.id, route.recipient);
  if (owed.length === 0 && needsData(route, version) && route.use.pid !== BUENDEL_TO_SUCCESSOR && hasNoRole())
    return [];
  const once = new Set(content.route.use.carried.filter(({ onlyOnChange }) => onlyOnChange).map(keyOf));
  const found = flatMap(stack<Period>([...owed, ...held]), ({ from, until }) => {
    const [is, was] = [spanAt(owed, from), spanAt(held, from)];
    const keys = unequalKeys(is?.data ?? {}, was?.data ?? {}).filter((key) => key !== DIFFERENZ_KEY);
    return differingKeys(content, is?.data ?? {}, was?.data ?? {}, keys, from).flatMap((key): Difference[] => {
      // UTILMD has no way to take back what is sent only on a change.
      if (is && !is.data[key] && once.has(key)) return [];
      const truth = is && (is.data[key] ?? null);
      const told = was && (was.data === null || key in was.data);
      const theirs = was?.data?.[key];
      return told
        ? [{ from, until, key, truth, theirs, kind: 'TOLD_OTHERWISE', vorgang: was.by.id }]
        : [{ from, until, key, truth, theirs, kind: 'NEVER_TOLD' }];
    });
  });
  return joined([...found, ...ofDifferenz(content, owed, held)]);
}

/** The Differenz-Netznutzung is compared whole: its items have periods of their own, which each Vorgang cuts anew. */
function ofDifferenz(content: Content, owed: Timeline<Span>, held: Timeline<Held>): Difference[] {
  if (!changedDifferenz(content, owed, held)) return [];
  const { from, until, data } = owed.findLast((span) => span.data[DIFFERENZ_KEY])!;
  const was = held.findLast((span) => span.data?.[DIFFERENZ_KEY]);
  const kind = was ? 'TOLD_OTHERWISE' : 'NEVER_TOLD';
  const theirs = was?.data![DIFFERENZ_KEY];
  return [{ from, until, kind, key: DIFFERENZ_KEY, truth: data[DIFFERENZ_KEY], theirs, vorgang: was?.by.id }];
}

type Said = Period & { data: Data | null; vorgang: number };

/**
 * Finds where the recipient's newest word differs from what it is owed. What it expects counts until the Anfrage is
 * settled, and what it has in its system counts until it is told again. `objections` come oldest first.
 */
export function reportedDifferences(
  content: Content,
  owed: Timeline<Span>,
  held: Timeline<Held>,
  objections: readonly Objection[],
): Difference[] {
  if (objections.length === 0) return [];
  const copies = overlay(
    objections.flatMap(({ imSystem, vorgang }) => imSystem.map((period) => saidIn(period, vorgang))),
  );
  const standing = stack<Period>([...copies, ...held]).flatMap(({ from, until }) => {
    const copy = spanAt(copies, from);
    return copy && (spanAt(held, from)?.by.id ?? 0) < copy.vorgang ? [{ ...copy, from, until }] : [];
  });
  const expectations = objections
    .filter(({ open }) => open)
    .flatMap(({ demands, erwartet, vorgang }): Said[] => [
      ...demands.map(({ from, until, value, ...about }) => ({ from, until, vorgang, data: { [keyOf(about)]: value } })),
      ...erwartet.filter(({ values }) => !values).map((period) => saidIn(period, vorgang)),
    ]);
  const differences = (kind: SchiefstandKind, { data, vorgang, ...period }: Said): Difference[] =>
    inside(owed, [period]).flatMap(({ from, until, data: truth }) => {
      const keys = Object.keys(data ?? truth).filter((key) => key !== DIFFERENZ_KEY || data === null);
      return differingKeys(content, truth, data ? { ...truth, ...data } : {}, keys, from).map((key) => {
        return { from, until, kind, key, vorgang, truth: truth[key] ?? null, theirs: data?.[key] };
      });
    });
  return joined([
    ...standing.flatMap((said) => differences('HOLDS_OTHERWISE', said)),
    ...expectations.flatMap((said) => differences('EXPECTS_OTHERWISE', said)),
  ]);
}

function saidIn({ from, until, values }: ReportedPeriod, vorgang: number): Said {
  const entries = [...(values ?? [])].flatMap(([objekttyp, own]) =>
    Object.entries(own).map(([path, value]) => [keyOf({ objekttyp, path }), value]),
  );
  return { from, until, vorgang, data: values && Object.fromEntries(entries) };
}

/**
 * Picks the keys whose values differ for a recipient. Two values count as the same if a Vorgang would say the same for
 * both.
 */
function differingKeys(content: Content, truth: Data, theirs: Data, keys: readonly string[], at: Instant): string[] {
  const unequal = keys.filter((key) => !equalAt(key, truth, theirs));
  if (unequal.length === 0) return [];
  const [cut, theirCut] = [content.cut(truth, at), content.cut(theirs, at)];
  const [ours, copy] = [cut.data, theirCut.data];
  const whole = { ...copy };
  for (const key in ours) if (ours[key] !== null) whole[key] = ours[key]!;
  return unequal.filter(
    (key) =>
      differsInFlawed(cut, theirCut, key) ||
      !content.same({ ...whole, [key]: ours[key] ?? null }, { ...whole, [key]: copy[key] ?? null }),
  );
}

function joined(differences: readonly Difference[]): Difference[] {
  const order = (a: Difference, b: Difference): number =>
    a.key.localeCompare(b.key) ||
    a.kind.localeCompare(b.kind) ||
    (a.vorgang ?? 0) - (b.vorgang ?? 0) ||
    a.from - b.from;
  const same = (a: Difference, b: Difference): boolean =>
    a.key === b.key &&
    a.kind === b.kind &&
    a.vorgang === b.vorgang &&
    equalUnder(a.key, a.truth, b.truth) &&
    equalUnder(a.key, a.theirs, b.theirs);
  return coalesce(differences.toSorted(order), same);
}
