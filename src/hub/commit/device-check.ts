import { duplicateOf, isAboutMelo, mountingsOf, unknownDevices, type Mounting } from '../../domain/devices.js';
import type { Folded } from '../../domain/fold/fold.js';
import { groupBy } from '../../domain/groups.js';
import type { ObjectState } from '../../domain/state.js';
import { during } from '../../domain/timeline.js';
import { viewOf } from '../../domain/view.js';
import type { Sql } from '../../store/sql.js';
import { decodeState } from '../../store/state-codec.js';
import { termValue } from '../../store/terms.js';
import { findMeterCandidates, MAX_METER_CANDIDATES, type MeterQuestion } from '../../store/write/find-meters.js';
import { findNewestStates } from '../../store/write/find-newest-states.js';
import { forEachPaced } from '../pace.js';
import type { LateWarning, Verdict } from '../verdict.js';
import { StateChanges } from './state-changes.js';

/** Finds the warnings on devices for the Vorgänge of one batch, with at most two queries for all of them. */
export class DeviceCheck {
  private readonly warnings: LateWarning[] = [];
  /** The meters that each Vorgang mounts, by journal ID. */
  private readonly mountings = new Map<number, Mounting[]>();
  /** The MeLos that the batch speaks of. Their new states are not stored yet. */
  private readonly folded = new Map<string, ObjectState>();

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
      for (const problem of unknownDevices(claim, view)) this.warnings.push({ journalId, problem });
      const mountings = mountingsOf(statement, claim, view);
      if (mountings.length > 0) this.mountings.set(journalId, mountings);
    }
  }

  /** `changes` is not stored yet, and may hold MeLos that no Vorgang of the batch speaks of. A dry run has none. */
  async findWarnings(sql: Sql, changes = new StateChanges(new Map())): Promise<LateWarning[]> {
    if (this.mountings.size === 0) return this.warnings;
    const all = [...this.mountings.values()].flat();
    const inBatch = groupBy(all, ({ key }) => key);
    const indexed = await findMeterCandidates(sql, questionsOf(all));
    const meterTerms = changes.candidates.terms.filter(({ field }) => field === 'geraetenummer');
    const newTerms = groupBy(meterTerms, ({ value }) => value);
    for (const key of inBatch.keys()) {
      for (const { object } of newTerms.get(termValue(key))?.slice(0, MAX_METER_CANDIDATES) ?? [])
        indexed.push({ key, object });
    }
    const missing = new Set(indexed.map(({ object }) => object).filter((id) => !this.folded.has(id)));
    const bodies = await findNewestStates(sql, [...missing]);
    for (const { id, body } of changes.states) if (missing.has(id)) bodies.set(id, body);
    for (const id of missing) if (bodies.has(id)) this.folded.set(id, decodeState(id, bodies.get(id)!));

    const inIndex = groupBy(indexed, ({ key }) => key);
    const othersOf = ({ key, melo }: Mounting): ObjectState[] => {
      const ids = new Set([
        ...inBatch
          .get(key)!
          .slice(0, MAX_METER_CANDIDATES)
          .map((one) => one.melo.id),
        ...(inIndex.get(key) ?? []).map(({ object }) => object),
      ]);
      ids.delete(melo.id);
      return [...ids].flatMap((id) => this.folded.get(id) ?? []);
    };
    await forEachPaced(this.mountings, ([journalId, mountings]) => {
      for (const mounting of mountings) {
        const problem = duplicateOf(mounting, othersOf(mounting));
        if (problem) return void this.warnings.push({ journalId, problem });
      }
    });
    return this.warnings;
  }
}

/** Asks for each meter number once for its sender, and once for the NB of its MeLo. */
function questionsOf(mountings: readonly Mounting[]): MeterQuestion[] {
  const questions = new Map<string, MeterQuestion>();
  for (const mounting of mountings) {
    const { key, statement, melo } = mounting;
    const grids = during(melo.tracks.netzbetreiber ?? [], mounting).map(({ value }) => value as string);
    for (const party of [statement.sender, ...grids]) questions.set(party + key, { key, party });
  }
  return [...questions.values()];
}
