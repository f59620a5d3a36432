import { BUENDEL } from '../../domain/edges.js';
import { flatMap } from '../../domain/groups.js';
import { FOREVER, type Instant, type Period } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import { during } from '../../domain/timeline.js';
import { causeOf } from '../../formats/utilmd/write/sendable.js';
import type { Marktrolle, Objekttyp } from '../../katalog/market.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { knowsRecipient } from '../distribution/knows-recipient.js';
import type { Planner } from '../distribution/plan/plan.js';
import { problemsOfFlaws } from '../distribution/plan/problems.js';
import { BUENDEL_TO_SUCCESSOR, type Route } from '../distribution/plan/route.js';

/** What a finding names in place of a Stammdatum where the periods of a Vorgang are at fault. */
export const PERIODS = 'zeitscheiben';

/** One thing that is wrong with one object in one period. */
export interface Finding extends Period {
  /** The path of a Stammdatum or of a field of one, without the places in its lists: `zaehler.typ`. */
  stammdatum: string;
  code: string;
  /** The PID that it holds back. Unset in a remark, which holds back none by itself. */
  pid?: string;
  /** The role in which the sender meets it. */
  rolle: Marktrolle;
  /** Most findings are only counted, so the text is made on demand. */
  message(): string;
}

export interface Asked {
  sender: MpId;
  /** Whether the answer may depend on recipients whose role the sender cannot read. */
  knowsAll: boolean;
}

export const kindOf = ({ stammdatum, code }: Pick<Finding, 'stammdatum' | 'code'>): string => `${stammdatum} ${code}`;

/** The Stammdatum in which a finding's path lies. The bundle and the periods are none. */
export function stammdatumAt(objekttyp: Objekttyp, path: string): Stammdatum | undefined {
  const around = stammdatenOf(objekttyp).filter((one) => `${path}.`.startsWith(`${one.path}.`));
  return around.sort((a, b) => b.path.length - a.path.length)[0];
}

/** The routes whose Vorgänge carry data of an object: its own, those of its Tranchen, and the bundle to the next NB. */
export function routesCarrying(planner: Planner, id: string, sender: MpId): Route[] {
  const linked = (path: string): Set<string> =>
    new Set(flatMap(planner.truth.track(id, sender, path), ({ value }) => value as string | string[]));
  const ofMalos = planner.truth.track(id, sender, 'netzbetreiber').some(({ value }) => value !== sender)
    ? planner.routes(sender, [...linked('marktlokationen'), ...linked('marktlokation'), ...linked('kundenanlage')])
    : [];
  return [
    ...planner.routes(sender, [id, ...linked('tranchen')]),
    ...ofMalos.filter(({ use }) => use.pid === BUENDEL_TO_SUCCESSOR),
  ].filter(({ uncorrectable }) => !uncorrectable);
}

/** What of one object would hold back a route's Vorgang that begins at `start`. */
export function findingsOn(planner: Planner, route: Route, id: string, start: Instant, asked: Asked): Finding[] {
  const obstacles = planner.obstaclesOn(route, start);
  if (!obstacles) return [];
  const { pid, kind, sender: rolle } = route.use;
  const found: Finding[] = [];
  for (const { from, until, flaws } of obstacles.flawed) {
    for (const flaw of flaws.map(causeOf)) {
      if ((flaw.lokationId ?? route.subject.id) !== id) continue;
      const isOfBuendel = kind === 'buendel' && flaw.lokationId === undefined;
      found.push({
        from,
        until,
        pid,
        rolle,
        stammdatum: isOfBuendel ? BUENDEL : flaw.path.replace(/\[\d+\]| .*/g, ''),
        code: flaw.finding?.code ?? (flaw.mustBe === undefined ? 'MISSING_MUSS' : 'NOT_ALLOWED'),
        message: () => problemsOfFlaws([{ from, until, flaws: [flaw] }])[0]!.message,
      });
    }
  }
  for (const { code, message } of route.subject.id === id ? obstacles.problems : [])
    found.push({ from: start, until: FOREVER, pid, rolle, stammdatum: PERIODS, code, message: () => message });
  if (asked.knowsAll || found.length === 0) return found;
  const known = knowsRecipient(route, true, planner.truth);
  return found.filter((finding) => during(known, finding).length > 0);
}
