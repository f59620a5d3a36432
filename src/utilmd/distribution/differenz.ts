import { FOREVER, type Period } from '../../domain/period.js';
import { groupBy } from '../../domain/groups.js';
import { union } from '../../domain/timeline.js';
import type { Value } from '../../katalog/value-type.js';
import type { Content, Data } from './content.js';
import { keyOf } from './truth.js';

type Item = Readonly<Record<string, Value>>;

/** The Differenz-Netznutzung has periods of its own, before the supply, and is sent only when it has changed. */
export const DIFFERENZ_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'differenzNetznutzungspositionen' });

/** The newest list, if the recipient does not hold it. */
export function changedDifferenz(
  content: Content,
  owed: readonly (Period & { data: Data })[],
  held: readonly (Period & { data: Data | null })[],
): { items: Value; periods: Period[] } | undefined {
  const newest = owed.findLast(({ data }) => data[DIFFERENZ_KEY]);
  if (!newest) return undefined;
  const itemsOf = (data: Data): readonly Item[] => (content.cut(data, newest.from).data[DIFFERENZ_KEY] ?? []) as Item[];
  const items = itemsOf(newest.data);
  const told = itemsOf(held.findLast(({ data }) => data?.[DIFFERENZ_KEY])?.data ?? {});
  return fingerprint(items) === fingerprint(told) ? undefined : { items, periods: items.map(periodOf) };
}

function periodOf({ from, until }: Item): Period {
  return { from: from as number, until: (until as number | undefined) ?? FOREVER };
}

/** A Vorgang repeats an item for each of its periods in which it lies. */
function fingerprint(items: readonly Item[]): string {
  const alike = groupBy(items, ({ from: _from, until: _until, ...rest }) => JSON.stringify(rest));
  return JSON.stringify([...alike].map(([item, own]) => [item, union(own.map(periodOf))]).sort());
}
