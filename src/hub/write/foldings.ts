import type { Logger } from 'pino';
import type { Folded } from '../../domain/fold/fold.js';
import { addTo, flatMap } from '../../domain/groups.js';
import { Unawaited } from '../../store/sql.js';
import type { PackedStatement } from '../../store/write/find-statements.js';
import { ComponentSearch, type Component, type FindStatements } from './components.js';
import { Folding } from './folding.js';
import { forEachPaced } from './pace.js';
import type { Verdict } from './verdict.js';

/** Enough to be worth their queries, and so few that the hub soon has something to fold. */
const COMPONENTS_AT_ONCE = 64;

export interface FoldingListener {
  /** Hears of each that has accepted a statement, with its last fold. */
  settled(folding: Folding, result: Folded): void;
  /** After each few components. */
  progressed?(): void;
}

/** The components of one batch. The database loads the next few while some are folded. */
export class Foldings {
  private readonly search: ComponentSearch<PackedStatement>;
  /** By their first key, until a `Folding` has them. */
  private readonly pending = new Map<string, Verdict[]>();
  /** Loaded, but not handed on yet. */
  private readonly open = new Set<Component>();
  /** Those of them that were needed ahead of their turn. */
  private readonly begun = new Map<Component, Folding>();

  /** `seeds` has the keys of each verdict that may be added. */
  constructor(
    seeds: Iterable<readonly string[]>,
    find: FindStatements,
    private readonly logger: Logger,
  ) {
    this.search = new ComponentSearch(seeds, find);
  }

  /** In the order of their IDs. */
  add(verdict: Verdict): void {
    addTo(this.pending, verdict.keys[0]!, verdict);
  }

  /** After this, nothing here needs the database. */
  async loadAll(): Promise<void> {
    while (!this.search.done) await this.load(Infinity);
  }

  /** Decides on an added verdict ahead of the others. `loadAll` must have run. */
  settle({ keys }: Verdict): void {
    const folding = this.foldingOf(this.search.byKey.get(keys[0]!)!);
    this.begun.set(folding.component, folding);
    while (!folding.settled) folding.settleSome();
  }

  async settleAll(listener: FoldingListener): Promise<void> {
    while (this.open.size > 0 || !this.search.done) {
      const loaded = [...this.open];
      this.open.clear();
      const loading = new Unawaited();
      if (!this.search.done) loading.add(this.load(COMPONENTS_AT_ONCE));
      await forEachPaced(this.steps(loaded, listener), (folding) => folding.settleSome());
      listener.progressed?.();
      await loading.all();
    }
  }

  private *steps(components: Component[], listener: FoldingListener): Generator<Folding> {
    for (const component of components) {
      const folding = this.foldingOf(component);
      while (!folding.settled) yield folding;
      if (folding.result) listener.settled(folding, folding.result);
      component.stored = [];
    }
  }

  private async load(more: number): Promise<void> {
    for (const component of await this.search.take(more)) this.open.add(component);
  }

  /** With all that has been added for it so far. */
  private foldingOf(component: Component): Folding {
    const folding = this.begun.get(component) ?? new Folding(component, this.logger);
    const verdicts = flatMap(component.keys, (key) => this.pending.get(key)?.splice(0) ?? []);
    if (verdicts.length > 1) verdicts.sort((a, b) => a.id! - b.id!);
    for (const verdict of verdicts) folding.add(verdict);
    return folding;
  }
}
