import type { PackedStatement } from '../../store/write/find-statements.js';

/** A statement, as far as its place among the others goes. */
export type Linked = Pick<PackedStatement, 'id' | 'keys'>;

/** Statements that are folded together, with all their keys and all statements that are joined under those. */
export interface Component<S extends Linked = PackedStatement> {
  keys: string[];
  /** The statements of earlier commits, in their order of arrival. */
  stored: S[];
}

export type FindStatements<S = PackedStatement> = (keys: string[], except: number[]) => Promise<S[]>;

/**
 * The components that the seeds' keys belong to, by each of their keys. Each step away from the seeds is one query.
 * Whenever the components are whole, `wake` may give more statements for them.
 */
export async function loadComponents<S extends Linked>(
  seeds: Iterable<readonly string[]>,
  find: FindStatements<S>,
  wake?: (components: ReadonlyMap<string, Component<S>>) => Promise<S[]>,
): Promise<ReadonlyMap<string, Component<S>>> {
  const byKey = new Map<string, Component<S>>();
  const unexplored: string[] = [];
  const found = new Set<number>();

  function join(keys: readonly string[]): Component<S> | undefined {
    let joined: Component<S> | undefined;
    for (const key of keys) {
      const other = byKey.get(key);
      if (other) joined = joined && joined !== other ? merge(joined, other) : other;
      else {
        (joined ??= { keys: [], stored: [] }).keys.push(key);
        byKey.set(key, joined);
        unexplored.push(key);
      }
    }
    return joined;
  }

  function merge(a: Component<S>, b: Component<S>): Component<S> {
    if (a.keys.length < b.keys.length) return merge(b, a);
    for (const key of b.keys) {
      a.keys.push(key);
      byKey.set(key, a);
    }
    for (const stored of b.stored) a.stored.push(stored);
    return a;
  }

  /** Tells whether any of the statements is new. */
  function add(statements: readonly S[]): boolean {
    const before = found.size;
    for (const stored of statements) {
      // No link is ever removed, so one may lead to a statement of a component that is whole already.
      if (found.has(stored.id)) continue;
      found.add(stored.id);
      join(stored.keys)?.stored.push(stored);
    }
    return found.size > before;
  }

  for (const keys of seeds) join(keys);
  do {
    while (unexplored.length > 0) {
      const growing = new Set(unexplored.map((key) => byKey.get(key)!));
      const loaded = [...growing].flatMap(({ stored }) => stored.map(({ id }) => id));
      add(await find(unexplored.splice(0), loaded));
    }
    for (const { stored } of new Set(byKey.values())) stored.sort((a, b) => a.id - b.id);
  } while (wake && add(await wake(byKey)));
  return byKey;
}
