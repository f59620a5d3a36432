import { changesBetween } from '../../domain/changes.js';
import { checkMpId } from '../../domain/ids.js';
import type { Instant } from '../../domain/period.js';
import type { ObjectState } from '../../domain/state.js';
import { OPERATOR, type Reader } from '../../domain/view.js';
import type { Mention } from './scope.js';
import type { JournalEntry } from './store/journal.js';

/** Who may hold a copy of what is erased. Each learns only of the Stammdaten and the time that it has seen. */
export class Affected {
  readonly byReader = new Map<Reader, { from: Instant; stammdaten: Set<string> }>();

  /** Adds the parties that could read an erased value in the state of some commit. */
  addReaders(before: ObjectState, after: ObjectState): void {
    for (const { reader, from, stammdaten } of changesBetween(before, after)) this.add(reader, from, stammdaten);
  }

  /** Adds the parties that sent or received an erased value, such as a supplier whose Anmeldung was refused. */
  addCorrespondents({ sender, recipient, statement, known }: JournalEntry, taken: readonly Mention[]): void {
    const parties = [sender, statement ? recipient : null].filter((party) => party !== null && !checkMpId(party));
    for (const reader of [OPERATOR, ...parties]) {
      // A rejected Vorgang may have no readable start.
      for (const { from, path } of taken) this.add(reader!, Number.isSafeInteger(from) ? from : known, [path]);
    }
  }

  private add(reader: Reader, from: Instant, paths: readonly string[]): void {
    const { from: earlier = from, stammdaten = [] } = this.byReader.get(reader) ?? {};
    this.byReader.set(reader, { from: Math.min(earlier, from), stammdaten: new Set([...stammdaten, ...paths]) });
  }
}
