import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import type { ZeitscheibeInput } from '../../domain/push/input.js';
import { periodEnd } from '../../domain/time.js';
import { during, inside, stack, union } from '../../domain/timeline.js';
import { runUnder } from '../../domain/view-buendel.js';
import type { View } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { stammdatumAt, type Finding } from './findings.js';
import { remarksOn } from './remarks.js';
import type { Round, Survey } from './survey.js';

/** Names a gap, or with its code a remark. */
export interface GapKey {
  stammdatum: string;
  /** Unset: each gap of the Stammdatum, whatever its cause. */
  code?: string | null;
}

/** An object that has a gap. */
export interface Selected {
  lokationId: string;
  /** Cuts Zeitscheiben down to the time in which the object has the gap, so that they overwrite no sound value. */
  fit(zeitscheiben: readonly ZeitscheibeInput[]): readonly ZeitscheibeInput[];
}

/** Those of the candidates that have a gap, in their order. */
export async function* selectByGap(
  survey: Survey,
  { stammdatum, code }: GapKey,
  candidates: AsyncIterable<readonly View[]>,
  knownAt: Instant,
): AsyncGenerator<Selected> {
  const isIt = (finding: Finding): boolean =>
    finding.stammdatum === stammdatum && (code ?? finding.code) === finding.code;
  function timeOfGap(round: Round, view: View, start: Instant): Period[] {
    const findings = round.findingsOf(view.lokationId, { ...survey.trial, start });
    return periodsOf(view, [...findings, ...remarksOf(view)].filter(isIt));
  }
  const remarksOf = (view: View): Finding[] => (code ? remarksOn(view, survey.trial.start) : []);

  for await (const views of candidates) {
    const round = await survey.roundOf(views, knownAt);
    const found = await survey.findingsIn(round);
    for (const view of views) {
      if (!found.get(view.lokationId)!.some(isIt) && !remarksOf(view).some(isIt)) continue;
      yield {
        lokationId: view.lokationId,
        fit: (zeitscheiben) =>
          zeitscheiben.flatMap((given) =>
            during(timeOfGap(round, view, given.from), { from: given.from, until: periodEnd(given.until) }).map(
              ({ from, until }) => ({
                ...given,
                from,
                until: until === FOREVER ? null : until,
                merge: given.merge ?? true,
              }),
            ),
          ),
      };
    }
  }
}

/** The first objects with a gap whose IDs lie above `after`. */
export async function listByGap(
  survey: Survey,
  gap: GapKey & { objekttyp: Objekttyp },
  { first, after }: { first: number; after?: string },
): Promise<string[]> {
  const knownAt = await survey.reading.knownAt(undefined);
  const ids: string[] = [];
  for await (const { lokationId } of selectByGap(survey, gap, survey.scan(knownAt, [gap.objekttyp], after), knownAt))
    if (ids.push(lokationId) >= first) break;
  return ids.slice(0, first);
}

/**
 * A value that belongs to a supply is mended supply by supply. Any other is mended for as long as it stays as it is, or
 * the gap would come back with the next supplier.
 */
function periodsOf(view: View, findings: readonly Finding[]): Period[] {
  const stammdatum = findings[0] && stammdatumAt(view.objekttyp, findings[0].stammdatum);
  if (!stammdatum || stammdatum.perSupply) return stack(findings).map(({ from, until }) => ({ from, until }));
  const own = view.access.filter(({ lens }) => lens.funktionen.some((one) => stammdatum.verantwortlich.includes(one)));
  const runs = union(findings.map(({ from }) => runUnder(view, stammdatum.path, from)));
  // The push of another party's Stammdatum is left whole, so that its rejection names who is responsible.
  return own.length > 0 ? inside(runs, union(own)) : runs;
}
