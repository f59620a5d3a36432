import { groupBy } from '../../../domain/groups.js';
import { FOREVER, overlaps, type Period } from '../../../domain/period.js';
import { union } from '../../../domain/timeline.js';
import type { Flaw } from '../../../formats/utilmd/write/sendable.js';
import type { Value } from '../../../katalog/value-type.js';
import type { Content, Data } from './content.js';
import { keyOf } from './data-keys.js';
import type { PlannedPeriod } from './write-change.js';

type Item = Readonly<Record<string, Value>>;

/** The Differenz-Netznutzung has periods of its own, before the Zuordnung, and is sent only when it has changed. */
export const DIFFERENZ_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'differenzNetznutzungspositionen' });

const POSITIONS_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'netznutzungspositionen' });
const AUFTEILUNG_KEY = keyOf({ objekttyp: 'MARKTLOKATION', path: 'verbrauchsaufteilung' });

export interface Differenz {
  items: Value;
  periods: Period[];
  flaws: Flaw[];
}

/** The newest Differenz-Netznutzung, unless the recipient holds it already. */
export function changedDifferenz(
  content: Content,
  owed: readonly (Period & { data: Data })[],
  held: readonly (Period & { data: Data | null })[],
): Differenz | undefined {
  const newest = owed.findLast(({ data }) => data[DIFFERENZ_KEY]);
  if (!newest) return undefined;
  const itemsOf = (data: Data): readonly Item[] => (data[DIFFERENZ_KEY] ?? []) as Item[];
  const { data, flaws } = content.cut(newest.data, newest.from);
  const items = itemsOf(data);
  const told = itemsOf(held.findLast((one) => one.data?.[DIFFERENZ_KEY])?.data ?? {});
  if ([items, itemsOf(newest.data)].some((own) => fingerprint(own) === fingerprint(told))) return undefined;
  return { items, periods: items.map(periodOf), flaws: flaws.filter(({ path }) => path.startsWith('differenz')) };
}

/**
 * Adds the Differenz-Netznutzung to the periods of a Vorgang. The AHB lets a group refer only to a period with valid
 * data, and asks each such period for the terms of billing. So the periods before the Zuordnung repeat its own
 * terms, with no position but the Differenz.
 */
export function withDifferenz(
  periods: readonly PlannedPeriod[],
  { items, periods: own, flaws }: Differenz,
): PlannedPeriod[] {
  const terms = periods.find(({ data }) => data)?.data;
  return periods.map((period) => {
    const inDifferenz = own.some((one) => overlaps(one, period));
    const data =
      period.data ?? (terms && inDifferenz ? { ...terms, [POSITIONS_KEY]: null, [AUFTEILUNG_KEY]: null } : null);
    return {
      ...period,
      data: data && { ...data, [DIFFERENZ_KEY]: items },
      flaws: [...period.flaws, ...(inDifferenz ? flaws : [])],
    };
  });
}

/** Whether a period has the Differenz-Netznutzung as its only position, and so tells the recipient nothing of a supply. */
export function isOnlyDifferenz(data: Data): boolean {
  return !!data[DIFFERENZ_KEY] && !data[POSITIONS_KEY];
}

function periodOf({ from, until }: Item): Period {
  return { from: from as number, until: (until as number | undefined) ?? FOREVER };
}

/**
 * A text by which two lists of Differenz positions are compared. It joins the periods of like items, as a Vorgang
 * repeats an item for each of its periods in which the item lies.
 */
function fingerprint(items: readonly Item[]): string {
  const alike = groupBy(items, ({ from: _from, until: _until, ...rest }) => JSON.stringify(rest));
  return JSON.stringify([...alike].map(([item, own]) => [item, union(own.map(periodOf))]).sort());
}
