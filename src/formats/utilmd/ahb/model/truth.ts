/** Kleene's three values: `undefined` is "cannot be told". */
export type TruthValue = boolean | undefined;

export function not(truth: TruthValue): TruthValue {
  return truth === undefined ? undefined : !truth;
}

export function every<T, C>(items: readonly T[], test: (item: T, context: C) => TruthValue, context: C): TruthValue {
  let result: TruthValue = true;
  for (const item of items) {
    const truth = test(item, context);
    if (truth === false) return false;
    if (truth === undefined) result = undefined;
  }
  return result;
}

export function some<T, C>(items: readonly T[], test: (item: T, context: C) => TruthValue, context: C): TruthValue {
  let result: TruthValue = false;
  for (const item of items) {
    const truth = test(item, context);
    if (truth === true) return true;
    if (truth === undefined) result = undefined;
  }
  return result;
}

/** A chain of ⊻ offers alternatives, so three that hold are as wrong as two. */
export function exactlyOne<T, C>(
  items: readonly T[],
  test: (item: T, context: C) => TruthValue,
  context: C,
): TruthValue {
  let holding = 0;
  let open = false;
  for (const item of items) {
    const truth = test(item, context);
    if (truth === undefined) open = true;
    else if (truth && ++holding > 1) return false;
  }
  return open ? undefined : holding === 1;
}
