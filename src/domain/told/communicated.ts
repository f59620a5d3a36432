import { fold } from '../fold/fold.js';
import { foldKeys } from '../fold/keys.js';
import type { Instant } from '../period.js';
import type { ObjectState } from '../state.js';
import type { MpId, Statement } from '../statement.js';

/** Groups the pushes that are marked as communicated into runs, with no other statement of the component in between. */
export function communicatedRuns(history: readonly Statement[]): Run[] {
  if (!history.some(({ communicated }) => communicated)) return [];
  const folded = history.filter((statement) => foldKeys(statement).length > 0);
  const runs: Run[] = [];
  let start = 0;
  folded.forEach(({ communicated }, index) => {
    if (!communicated) start = index + 1;
    else if (!folded[index + 1]?.communicated)
      runs.push(new Run(folded.slice(0, start), folded.slice(start, index + 1)));
  });
  return runs;
}

/**
 * Pushes that are marked as communicated and follow each other. A party counts as told of what they state or change in
 * its view. A supplier that is assigned later has no view yet, and so is owed everything.
 */
export class Run {
  readonly last: Statement;
  /**
   * The run counts as told on the newest date of any statement up to it. What it changes has won against all of those,
   * whatever its own date.
   */
  readonly nachrichtendatum: Instant;
  readonly before: ReadonlyMap<string, ObjectState>;
  readonly after: ReadonlyMap<string, ObjectState>;
  readonly ids: ReadonlySet<number>;

  constructor(earlier: readonly Statement[], pushes: readonly Statement[]) {
    const all = [...earlier, ...pushes];
    this.last = pushes.at(-1)!;
    this.nachrichtendatum = all.reduce((latest, { nachrichtendatum }) => Math.max(latest, nachrichtendatum), -Infinity);
    this.before = fold(earlier).objects;
    this.after = fold(all).objects;
    this.ids = new Set(pushes.map(({ id }) => id));
  }

  partiesOf(lokationId: string): MpId[] {
    return Object.keys(this.after.get(lokationId)?.grants ?? {});
  }
}
