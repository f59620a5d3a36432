import type { PackedStatement } from '../../store/write/find-statements.js';

/** A statement, as far as its place among the others goes. */
export type Linked = Pick<PackedStatement, 'id' | 'keys'>;

/** Statements that share a key, directly or through others, and so must be folded together. */
export interface Component<S extends Linked = PackedStatement> {
  keys: string[];
  /** In their order of arrival. */
  stored: S[];
}

export type FindStatements<S = PackedStatement> = (keys: string[], except: number[]) => Promise<S[]>;

interface Growing<S extends Linked> extends Component<S> {
  /** The keys whose statements have not been asked for yet. */
  unexplored: string[];
  /** Its statements may be gone, and nothing joins it any more. */
  taken: boolean;
}

/** Finds all that hangs together with some groups of keys, with one query for each step away from them. */
export class ComponentSearch<S extends Linked> {
  readonly byKey = new Map<string, Growing<S>>();
  /** Those that have not been touched yet, in the order of their seeds. */
  private readonly waiting = new Set<Growing<S>>();
  private readonly started = new Set<Growing<S>>();
  /** No link is ever removed, so one may lead to a statement of a component that is whole already. */
  private readonly found = new Set<number>();

  constructor(
    seeds: Iterable<readonly string[]>,
    private readonly find: FindStatements<S>,
  ) {
    for (const keys of seeds) this.join(keys, this.waiting);
  }

  get done(): boolean {
    return this.waiting.size + this.started.size === 0;
  }

  /** Goes one step further with those that it has started, starts `more`, and gives the ones that are whole now. */
  async step(more: number): Promise<Growing<S>[]> {
    const { waiting, started } = this;
    for (const component of waiting) {
      if (more-- === 0) break;
      waiting.delete(component);
      started.add(component);
    }
    const keys: string[] = [];
    const loaded: number[] = [];
    for (const { unexplored, stored } of started) {
      for (const key of unexplored.splice(0)) keys.push(key);
      for (const { id } of stored) loaded.push(id);
    }
    for (const stored of await this.find(keys, loaded)) {
      if (this.found.has(stored.id)) continue;
      this.found.add(stored.id);
      this.join(stored.keys, started)?.stored.push(stored);
    }

    const whole = [...started].filter(({ unexplored }) => unexplored.length === 0);
    for (const component of whole) {
      started.delete(component);
      component.stored.sort((a, b) => a.id - b.id);
    }
    return whole;
  }

  /** Like `step`, for a caller that uses each component at once. Only a missing link could lead to one again. */
  async take(more: number): Promise<Component<S>[]> {
    const whole = await this.step(more);
    for (const component of whole) component.taken = true;
    return whole;
  }

  private join(keys: readonly string[], open: Set<Growing<S>>): Growing<S> | undefined {
    let joined: Growing<S> | undefined;
    for (const key of keys) {
      const other = this.byKey.get(key);
      if (other?.taken) continue;
      if (other) joined = joined && joined !== other ? this.merge(joined, other) : other;
      else {
        joined ??= { keys: [], stored: [], unexplored: [], taken: false };
        joined.keys.push(key);
        joined.unexplored.push(key);
        this.byKey.set(key, joined);
      }
    }
    if (joined && !open.has(joined)) {
      this.waiting.delete(joined);
      open.add(joined);
    }
    return joined;
  }

  private merge(a: Growing<S>, b: Growing<S>): Growing<S> {
    if (a.keys.length < b.keys.length) return this.merge(b, a);
    for (const key of b.keys) {
      a.keys.push(key);
      this.byKey.set(key, a);
    }
    for (const key of b.unexplored) a.unexplored.push(key);
    for (const stored of b.stored) a.stored.push(stored);
    this.waiting.delete(b);
    this.started.delete(b);
    return a;
  }
}

/** The component of each of these keys, and of each key that is connected to them. */
export async function loadComponents<S extends Linked>(
  seeds: Iterable<readonly string[]>,
  find: FindStatements<S>,
): Promise<ReadonlyMap<string, Component<S>>> {
  const search = new ComponentSearch(seeds, find);
  while (!search.done) await search.step(Infinity);
  return search.byKey;
}
