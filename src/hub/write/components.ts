import { foldKeys } from '../../domain/fold/keys.js';
import type { StoredStatement } from '../../store/write/find-statements.js';

/** Statements that share a key, directly or through others, and so must be folded together. */
export interface Component<S extends StoredStatement = StoredStatement> {
  keys: string[];
  /** In their order of arrival. */
  stored: S[];
}

export type FindStatements<S> = (keys: string[], except: number[]) => Promise<S[]>;

/**
 * Loads all that hangs together with some groups of keys, and gives each key's component. It takes one query for each
 * step away from those keys, however many they are.
 */
export async function loadComponents<S extends StoredStatement>(
  seeds: Iterable<readonly string[]>,
  find: FindStatements<S>,
  keysOf: (stored: S) => readonly string[] = ({ statement }) => foldKeys(statement),
): Promise<Map<string, Component<S>>> {
  const components = new Map<string, Component<S>>();
  let unexplored: string[] = [];

  function join(keys: readonly string[]): Component<S> | undefined {
    let joined: Component<S> | undefined;
    for (const key of keys) {
      const other = components.get(key);
      if (other) joined = joined && joined !== other ? merge(joined, other) : other;
      else {
        joined ??= { keys: [], stored: [] };
        joined.keys.push(key);
        components.set(key, joined);
        unexplored.push(key);
      }
    }
    return joined;
  }

  function merge(a: Component<S>, b: Component<S>): Component<S> {
    if (a.keys.length < b.keys.length) return merge(b, a);
    for (const key of b.keys) {
      a.keys.push(key);
      components.set(key, a);
    }
    for (const stored of b.stored) a.stored.push(stored);
    return a;
  }

  for (const keys of seeds) join(keys);
  const loaded: number[] = [];
  while (unexplored.length > 0) {
    const keys = unexplored;
    unexplored = [];
    for (const stored of await find(keys, loaded)) {
      loaded.push(stored.statement.id);
      join(keysOf(stored))?.stored.push(stored);
    }
  }
  for (const { stored } of new Set(components.values())) stored.sort((a, b) => a.statement.id - b.statement.id);
  return components;
}
