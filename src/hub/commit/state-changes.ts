import { isDeepStrictEqual } from 'node:util';
import { changesBetween } from '../../domain/changes.js';
import { emptyState } from '../../domain/fold/fold.js';
import type { ObjectState } from '../../domain/state.js';
import type { Reader } from '../../domain/view.js';
import type { Typ } from '../../katalog/market.js';
import type { StoredEvent } from '../../store/event-codec.js';
import { decodeState, encodeState } from '../../store/state-codec.js';
import { addCandidates, type Candidates } from '../../store/write/candidates.js';

/**
 * How folded objects differ from the stored ones. Only the rows to write are kept of each component that is added:
 * folds that lived as long as their batch would cost more in garbage collection than in folding.
 */
export class StateChanges {
  /** The new states, encoded. */
  readonly states: { id: string; body: string }[] = [];
  readonly candidates: Candidates = { access: [], terms: [] };
  readonly events: { reader: Reader; event: StoredEvent }[] = [];

  /** `stored` has the encoded newest state of each object that may be added. */
  constructor(private readonly stored: ReadonlyMap<string, string>) {}

  /** Each object of a fold is among the keys of its component. */
  add(keys: readonly string[], objects: ReadonlyMap<string, ObjectState<Typ>>): void {
    for (const id of keys) this.compare(id, objects.get(id));
  }

  private compare(id: string, folded: ObjectState<Typ> | undefined): void {
    const storedBody = this.stored.get(id);
    let body = folded && encodeState(folded);
    if (body === storedBody) return;
    const before = storedBody === undefined ? undefined : decodeState<Typ>(id, storedBody);
    const after = folded ?? emptyState(id, before!.objekttyp);
    body ??= encodeState(after);
    const changes = changesBetween(before, after);
    // The same state may be encoded with its keys in another order.
    if (changes.length === 0 && isDeepStrictEqual(before, decodeState(id, body))) return;

    this.states.push({ id, body });
    addCandidates(this.candidates, after, before);
    for (const { reader, from, stammdaten } of changes) {
      this.events.push({ reader, event: { lokationId: id, objekttyp: after.objekttyp, from, stammdaten } });
    }
  }
}
