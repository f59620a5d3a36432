import { byText, cached } from '../../domain/groups.js';
import type { Instant } from '../../domain/period.js';
import type { MpId } from '../../domain/statement.js';
import type { View } from '../../domain/view.js';
import type { Caller } from '../../hub/caller.js';
import type { Hub } from '../../hub/hub.js';
import { shareOf } from '../../hub/pace.js';
import type { ReadingOptions } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, type Marktrolle, type Objekttyp } from '../../katalog/market.js';
import { since, type FormatVersion } from '../../katalog/versions.js';
import { describeGap, type GapDescription } from './describe-gap.js';
import { kindOf, type Finding } from './findings.js';
import { remarksOn } from './remarks.js';
import { Survey, trialOf, type ReadinessRequest } from './survey.js';

/** Something that is amiss with some objects of one type. */
export interface Remark extends GapDescription {
  objekttyp: Objekttyp;
  stammdatum: string;
  code: string;
  /** What is amiss with the first of the objects. */
  message: string;
  count: number;
  /** The first of the objects, in order. */
  lokationIds: string[];
}

/** A Stammdatum, or a field of one, whose absence or value keeps messages from being written. */
export interface Gap extends Remark {
  pruefidentifikatoren: string[];
}

export interface Readiness {
  sender: MpId;
  /** The first day of the Vorgänge that were tried. */
  at: Instant;
  version: FormatVersion;
  /** The objects at which the sender has a role on that day or later. */
  objects: number;
  gaps: Gap[];
  /** MaLos without a supplier, a direction or a bundle, and bundles that depart from their structure. */
  remarks: Remark[];
  /** Each later version that has further gaps, with those alone. */
  laterVersions: { version: FormatVersion; at: Instant; gaps: Gap[] }[];
}

export interface ReadinessOptions extends ReadingOptions {
  /** The most IDs that a gap lists. */
  listed?: number;
}

/** Only the last step has the result. */
export interface ReadinessStep {
  done: number;
  readiness?: Readiness;
}

/** What would keep a sender's messages from being written, were everything owed now. */
export async function readinessOf(
  hub: Hub,
  caller: Caller,
  request: ReadinessRequest,
  options: ReadinessOptions = {},
): Promise<Readiness> {
  let last: ReadinessStep | undefined;
  for await (last of readinessSteps(hub, caller, request, options));
  return last!.readiness!;
}

/** Like `readinessOf`, with a step for each round of objects. A bad request throws at once, before any step. */
export function readinessSteps(
  hub: Hub,
  caller: Caller,
  request: ReadinessRequest,
  { listed = 100, ...options }: ReadinessOptions = {},
): AsyncGenerator<ReadinessStep> {
  return tallied(new Survey(hub, caller.reader, request, { share: shareOf(hub, caller.tokenId), ...options }), listed);
}

async function* tallied(survey: Survey, listed: number): AsyncGenerator<ReadinessStep> {
  const { start, version } = survey.trial;
  const [gaps, remarks] = [new Tally(listed), new Tally(listed)];
  const later = since(version)
    .slice(1)
    .map((one) => ({ trial: trialOf(one, start), tally: new Tally(listed) }));
  const knownAt = await survey.reading.knownAt(undefined);
  let objects = 0;
  for await (const views of survey.scan(knownAt)) {
    const round = await survey.roundOf(views, knownAt);
    const found = await survey.findingsIn(round);
    for (const view of views) {
      await survey.reading.turn();
      const findings = found.get(view.lokationId)!;
      if (view.access.at(-1)!.until > start) objects++;
      gaps.add(view, findings);
      remarks.add(view, remarksOn(view, start));
      for (const { trial, tally } of later) {
        const named = new Set(findings.map(kindOf));
        const further = round.findingsOf(view.lokationId, trial).filter((one) => !named.has(kindOf(one)));
        tally.add(view, further);
      }
    }
    yield { done: objects };
  }
  const readiness: Readiness = {
    sender: survey.reading.reader,
    at: start,
    version,
    objects,
    gaps: gaps.gaps(),
    remarks: remarks.remarks(),
    laterVersions: later
      .map(({ trial, tally }) => ({ version: trial.version, at: trial.start, gaps: tally.gaps() }))
      .filter((one) => one.gaps.length > 0),
  };
  yield { done: objects, readiness };
}

interface Counted extends Omit<Remark, keyof GapDescription> {
  pids: Set<string>;
  rollen: Set<Marktrolle>;
  /** The object that was counted last. */
  last?: string;
}

/** Counts objects by kind of finding. They must come in the order of their IDs. */
class Tally {
  private readonly kinds = new Map<string, Counted>();

  constructor(private readonly listed: number) {}

  add({ lokationId, objekttyp }: View, findings: readonly Finding[]): void {
    for (const finding of findings) {
      const { stammdatum, code, pid, rolle } = finding;
      const kind = cached(this.kinds, `${objekttyp} ${kindOf(finding)}`, (): Counted => {
        const message = finding.message();
        return { objekttyp, stammdatum, code, message, count: 0, lokationIds: [], pids: new Set(), rollen: new Set() };
      });
      if (pid) kind.pids.add(pid);
      kind.rollen.add(rolle);
      if (kind.last === lokationId) continue;
      kind.last = lokationId;
      if (++kind.count <= this.listed) kind.lokationIds.push(lokationId);
    }
  }

  gaps(): Gap[] {
    return [...this.kinds.values()]
      .map(({ pids, rollen, last: _last, ...counted }) => ({
        ...counted,
        ...describeGap(counted.objekttyp, counted.stammdatum, [...rollen]),
        pruefidentifikatoren: [...pids].sort(),
      }))
      .sort(inOrder);
  }

  remarks(): Remark[] {
    return this.gaps().map(({ pruefidentifikatoren: _none, ...remark }) => remark);
  }
}

function inOrder(a: Remark, b: Remark): number {
  const byType = OBJEKTTYPEN.indexOf(a.objekttyp) - OBJEKTTYPEN.indexOf(b.objekttyp);
  return byType || b.count - a.count || byText(kindOf(a), kindOf(b));
}
