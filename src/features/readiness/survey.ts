import { cached, flatMap } from '../../domain/groups.js';
import { ALWAYS, type Instant } from '../../domain/period.js';
import { readsFor } from '../../domain/reader.js';
import type { Objects, ObjectState } from '../../domain/state.js';
import type { MpId } from '../../domain/statement.js';
import { addDays, isGermanMidnight, parseInstant } from '../../domain/time.js';
import { OPERATOR, type Reader, type View } from '../../domain/view.js';
import { versionInForce } from '../../formats/utilmd/version-in-force.js';
import { badInput, HubError } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { MAX_ROUND, Reading, type ReadingOptions } from '../../hub/read/reading.js';
import { scanViews } from '../../hub/read/scan.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { sendsFor } from '../../hub/senders.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { FORMAT_VERSIONS, MESSAGE_TYPES, type FormatVersion } from '../../katalog/versions.js';
import { loadHistories } from '../distribution/histories.js';
import { Planner } from '../distribution/plan/plan.js';
import { findingsOn, kindOf, routesCarrying, type Asked, type Finding } from './findings.js';
import { withSurroundings } from './surroundings.js';

export interface ReadinessRequest {
  sender: MpId;
  /** The Vorgänge begin on this day, or on the next if it is no midnight. Unset: tomorrow, as a Vorgang does. */
  at?: Instant | null;
  /** Unset: the version in force at `at`. */
  version?: string | null;
}

/** The first day of the Vorgänge that are tried, and their format version. */
export interface Trial {
  start: Instant;
  version: FormatVersion;
}

/** Objects of one round of a scan, with what it takes to plan for them. */
export class Round {
  private readonly planners = new Map<FormatVersion, Planner>();

  constructor(
    readonly views: readonly View[],
    readonly objects: Objects,
    private readonly asked: Asked,
    private readonly now: Instant,
  ) {}

  /** The findings of an object, were all its Vorgänge owed from the trial's start on. */
  findingsOf(id: string, { start, version }: Trial): Finding[] {
    const planner = cached(this.planners, version, () => new Planner(this.objects, [], this.now, [], version));
    const routes = routesCarrying(planner, id, this.asked.sender);
    return flatMap(routes, (route) => findingsOn(planner, route, id, start, this.asked));
  }
}

/** One look at all objects of a sender, as of one commit. */
export class Survey {
  readonly trial: Trial;
  /** The sender's own reading, whoever asks. */
  readonly reading: Reading;
  private readonly asked: Asked;

  constructor(
    hub: Hub,
    reader: Reader,
    { sender, at, version }: ReadinessRequest,
    options: ReadingOptions,
    private readonly now = Date.now(),
  ) {
    requireMpId('sender', sender);
    if (!readsFor(reader, sender))
      throw new HubError('FORBIDDEN', `Only the operator and ${sender} itself may ask for its readiness.`);
    const known = FORMAT_VERSIONS.find((one) => one === (version ?? versionInForce('UTILMD', at ?? now)));
    if (!known)
      throw badInput(`version is no version of UTILMD that the hub knows. Give ${FORMAT_VERSIONS.join(' or ')}.`);
    const start = typeof at === 'number' && isGermanMidnight(at) ? at : addDays(at ?? now, 1);
    this.trial = version ? trialOf(known, start) : { start, version: known };
    this.reading = new Reading(hub, sender, options);
    // A party that the hub sends for learns its recipients from its outbox anyway.
    this.asked = { sender, knowsAll: reader === OPERATOR || sendsFor(hub, sender) };
  }

  /** The sender's objects by ID. Those that it has lost count too, as it may still owe a Vorgang about its time. */
  scan(knownAt: Instant, objekttypen: readonly Objekttyp[] = OBJEKTTYPEN, after = ''): AsyncGenerator<View[]> {
    return scanViews(this.reading, {
      objekttypen,
      period: ALWAYS,
      knownAt,
      conditions: {},
      after,
      expected: MAX_ROUND,
    });
  }

  async roundOf(views: readonly View[], knownAt: Instant): Promise<Round> {
    return new Round(views, await withSurroundings(this.reading, views, knownAt), this.asked, this.now);
  }

  /** For each object of a round, all that holds back a Vorgang of the survey's trial, or one that is owed already. */
  async findingsIn(round: Round): Promise<Map<string, Finding[]>> {
    const { start, version } = this.trial;
    const isOfToday = start <= addDays(this.now, 1) && version === versionInForce('UTILMD', this.now);
    const found = new Map<string, Finding[]>();
    const flawedEarlier: string[] = [];
    for (const { lokationId, state } of round.views) {
      await this.reading.turn();
      const findings = round.findingsOf(lokationId, this.trial);
      found.set(lokationId, findings);
      if (!isOfToday || state.since >= start || !changesBefore(state, start)) continue;
      const named = new Set(findings.map((one) => `${kindOf(one)} ${one.pid}`));
      const ever = round.findingsOf(lokationId, { start: state.since, version });
      if (ever.some((one) => !named.has(`${kindOf(one)} ${one.pid}`))) flawedEarlier.push(lokationId);
    }
    if (flawedEarlier.length > 0) await this.addOwed(round, flawedEarlier, found);
    return found;
  }

  /**
   * A flaw in the past holds a Vorgang back only where that begins so early, because its recipient was told something
   * else. It takes the object's history to know, which is dear, and so is loaded only for objects with such a flaw.
   */
  private async addOwed({ objects }: Round, ids: readonly string[], found: Map<string, Finding[]>): Promise<void> {
    const histories = await loadHistories(this.reading.hub.database, ids);
    const planners = new Map<object, Planner>();
    for (const id of ids) {
      await this.reading.turn();
      const history = histories.get(id);
      if (!history) continue;
      const planner = cached(planners, history, () => new Planner(objects, history.statements, this.now));
      const findings = found.get(id)!;
      for (const route of routesCarrying(planner, id, this.asked.sender)) {
        const start = planner.propose(route)?.periods[0]?.from;
        if (start !== undefined && start < this.trial.start)
          findings.push(...findingsOn(planner, route, id, start, this.asked));
      }
    }
  }
}

/** A trial of a version, which begins no earlier than the version does. */
export function trialOf(version: FormatVersion, start: Instant): Trial {
  return { version, start: Math.max(start, parseInstant(MESSAGE_TYPES.UTILMD.inForceFrom[version])!) };
}

/** Whether an object's Vorgänge may have other flaws before an instant than from then on. */
function changesBefore({ objekttyp, since, tracks, grants, supplies, graphKey }: ObjectState, at: Instant): boolean {
  if (graphKey || supplies || objekttyp === 'TRANCHE' || tracks.tranchen) return true;
  return [...Object.values(tracks), ...Object.values(grants)].some((spans) =>
    spans.some(({ from, until }) => (since < from && from <= at) || until <= at),
  );
}
