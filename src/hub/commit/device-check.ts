import { duplicateOf, isAboutMelo, mountingsOf, unknownDevices, type Mounting } from '../../domain/devices.js';
import type { Folded } from '../../domain/fold/fold.js';
import { groupBy } from '../../domain/groups.js';
import type { ObjectState } from '../../domain/state.js';
import { viewOf } from '../../domain/view.js';
import type { Sql } from '../../store/sql.js';
import { decodeState } from '../../store/state-codec.js';
import { termValue } from '../../store/terms.js';
import { findMeterCandidates, MAX_METER_CANDIDATES, type MeterQuestion } from '../../store/write/find-meters.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { forEachPaced } from '../pace.js';
import type { LateWarning, Verdict } from '../verdict.js';
import type { Changes } from './state-changes.js';

/** What the folds of a batch have shown of its devices. */
export interface DeviceFindings {
  warnings: LateWarning[];
  mountings: Mounting[];
}

/** Finds the warnings on devices for the Vorgänge of one batch, with at most two queries for all of them. */
export class DeviceCheck {
  /** The MeLos that the batch speaks of. A dry run has their new states nowhere else. */
  private readonly folded = new Map<string, ObjectState>();

  constructor(readonly findings: DeviceFindings = { warnings: [], mountings: [] }) {}

  /** Takes an accepted verdict with its component's last fold. */
  add(verdict: Verdict, { objects }: Folded): void {
    const statement = verdict.statement!;
    if (statement.origin === 'HUB') return;
    const journalId = statement.id;
    for (const claim of statement.claims.filter(isAboutMelo)) {
      const melo = objects.get(claim.lokation.id);
      const view = melo && viewOf(melo, melo, statement.sender);
      if (!view || verdict.status !== 'APPLIED') continue;
      this.folded.set(melo.id, melo);
      for (const problem of unknownDevices(claim, view)) this.findings.warnings.push({ journalId, problem });
      // The other MeLos of a sender that is only vouched for are none of the submitter's business.
      if (verdict.submission.vouched) continue;
      for (const mounting of mountingsOf(statement, claim, view)) this.findings.mountings.push(mounting);
    }
  }

  /** `changes` is not stored yet, and may hold MeLos that no Vorgang of the batch speaks of. A dry run has none. */
  async findWarnings(sql: Sql, changes?: Changes): Promise<LateWarning[]> {
    const { warnings, mountings } = this.findings;
    if (mountings.length === 0) return warnings;
    const inBatch = groupBy(mountings, ({ key }) => key);
    const inIndex = groupBy(await findMeterCandidates(sql, questionsOf(mountings)), ({ key }) => key);
    const meterTerms = changes?.candidates.terms.filter(({ field }) => field === 'geraetenummer') ?? [];
    const newTerms = groupBy(meterTerms, ({ value }) => value);
    const othersOf = ({ key, melo }: Mounting): string[] => {
      const ids = new Set([
        ...inBatch
          .get(key)!
          .slice(0, MAX_METER_CANDIDATES)
          .map((one) => one.melo),
        ...(inIndex.get(key) ?? []).map(({ object }) => object),
        ...(newTerms.get(termValue(key))?.slice(0, MAX_METER_CANDIDATES) ?? []).map(({ object }) => object),
      ]);
      ids.delete(melo);
      return [...ids];
    };
    const missing = new Set(mountings.flatMap(othersOf).filter((id) => !this.folded.has(id)));
    const bodies = await findNewestStates(sql, [...missing]);
    for (const { id, body } of changes?.states ?? []) if (missing.has(id)) bodies.set(id, body);
    for (const id of missing) if (bodies.has(id)) this.folded.set(id, decodeState(id, bodies.get(id)!));

    await forEachPaced(
      groupBy(mountings, ({ journalId }) => journalId),
      ([journalId, own]) => {
        for (const mounting of own) {
          const others = othersOf(mounting).flatMap((id) => this.folded.get(id) ?? []);
          const problem = duplicateOf(mounting, others);
          if (problem) return void warnings.push({ journalId, problem });
        }
      },
    );
    return warnings;
  }
}

/** Asks for each meter number once for its sender, and once for the NB of its MeLo. */
function questionsOf(mountings: readonly Mounting[]): MeterQuestion[] {
  const questions = new Map<string, MeterQuestion>();
  for (const { key, sender, grids } of mountings) {
    for (const party of [sender, ...grids.map(({ value }) => value as string)])
      questions.set(party + key, { key, party });
  }
  return [...questions.values()];
}
