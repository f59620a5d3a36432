import type { Spend } from '../buendel/size-limit.js';
import { addTo, groupBy } from '../groups.js';
import type { Instant, Period } from '../period.js';
import type { LokationRef } from '../statement.js';
import { overlay } from '../timeline.js';
import { is, type Act, type ActOf } from './acts.js';
import { objectsOf, REFERENCES } from './keys.js';
import { foldStrukturen } from './strukturen.js';

/** Objects that a structure or a reference ties together, and when it last does. */
interface Tie {
  ids: readonly string[];
  until: Instant;
}

/** Whether an act's naming of an object counts. What an NB says of another's object must not move or keep any. */
export type MayName = (act: Act, id: string) => boolean;

/** Tells which objects some acts connect, before it is known whether those acts count. A handover moves all of them. */
export class Connections {
  private readonly ties = new Map<string, Tie[]>();

  constructor(acts: readonly Act[], mayName: MayName, spend: Spend) {
    const layers = acts
      .filter((act) => is(act, 'buendel'))
      .map((act) => ({ from: act.claim.from, until: act.claim.until, act: withNamedOnly(act, mayName) }));
    for (const [{ positionen }, stints] of groupBy(foldStrukturen(layers, spend), ({ struktur }) => struktur)) {
      const until = stints.reduce((last, stint) => Math.max(last, stint.until), -Infinity);
      this.add({ ids: positionen.map(({ id }) => id), until });
    }
    const references = new Map<string, (Period & Tie)[]>();
    for (const act of acts) {
      const { claim } = act;
      if (claim.kind !== 'values' || !mayName(act, claim.lokation.id)) continue;
      for (const { path } of REFERENCES[claim.lokation.objekttyp]) {
        for (const { from, until, values } of claim.zeitscheiben) {
          const target = values?.[path] as string | null | undefined;
          if (target === undefined) continue;
          const ids = target && mayName(act, target) ? [claim.lokation.id, target] : [];
          addTo(references, `${claim.lokation.id} ${path}`, { from, until, ids });
        }
      }
    }
    for (const stated of references.values()) for (const tie of overlay(stated)) this.add(tie);
  }

  get size(): number {
    return this.ties.size;
  }

  /** The IDs of the objects that are connected to `id` on the eve of `day` or later, and `id` itself. */
  from(id: string, day: Instant): Set<string> {
    const reached = new Set([id]);
    const followed = new Set<Tie>();
    for (const next of reached) {
      for (const tie of this.ties.get(next) ?? []) {
        if (tie.until < day || followed.has(tie)) continue;
        followed.add(tie);
        for (const other of tie.ids) reached.add(other);
      }
    }
    return reached;
  }

  private add(tie: Tie): void {
    for (const id of tie.ids) addTo(this.ties, id, tie);
  }
}

function withNamedOnly(act: ActOf<'buendel'>, mayName: MayName): ActOf<'buendel'> {
  const { claim } = act;
  const counts = ({ id }: LokationRef): boolean => mayName(act, id);
  if (objectsOf(claim).every(counts)) return act;
  const strukturen = claim.strukturen.map((struktur) => ({
    ...struktur,
    positionen: struktur.positionen.filter(counts),
  }));
  return { ...act, claim: { ...claim, strukturen, around: claim.around.filter(counts) } };
}
