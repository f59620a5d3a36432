import type { VisibleSlice } from '../../hub/read/reading.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { Value } from '../../katalog/value-type.js';

/** The values of a slice, without its references to objects that the reader does not see. */
export async function visibleValues({ reading, knownAt, slice }: VisibleSlice): Promise<Record<string, Value>> {
  const values = { ...slice.values };
  for (const { path, type } of stammdatenOf(slice.objekttyp)) {
    if (type.kind !== 'lokation' || values[path] === undefined) continue;
    if (!(await reading.follow(values[path] as string, slice.at, knownAt))) delete values[path];
  }
  return values;
}
