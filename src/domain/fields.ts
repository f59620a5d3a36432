/** An object of JSON or of an input, whose values have not been checked. */
export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Sets the value at a path, and makes the objects and lists on the way. A number in the path is a list's index. */
export function setAt(root: Fields, path: readonly (string | number)[], value: unknown): void {
  let parent = root;
  for (let step = 0; step < path.length - 1; step++) {
    parent = (parent[path[step]!] ??= typeof path[step + 1] === 'number' ? [] : {}) as Fields;
  }
  parent[path.at(-1)!] = value;
}
