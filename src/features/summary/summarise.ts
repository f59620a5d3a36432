import { canonicalSum, exactUnits } from '../../domain/decimal.js';
import { byText, cached } from '../../domain/groups.js';
import { monthOf, parseMonth } from '../../domain/month.js';
import { contains, type Instant } from '../../domain/period.js';
import type { Slice } from '../../domain/view.js';
import { quote } from '../../edifact/problem.js';
import { badInput, HubError } from '../../hub/errors.js';
import { requireFieldsOf, searchedBy, withoutNulls, type Filter } from '../../hub/read/filter.js';
import { filterKey } from '../../hub/read/filter-keys.js';
import { Matcher } from '../../hub/read/matcher.js';
import { MAX_ROUND, type Reading } from '../../hub/read/reading.js';
import type { Objekttyp } from '../../katalog/market.js';
import { searchTexts } from '../../katalog/search.js';
import { stammdatenOf } from '../../katalog/stammdaten/index.js';
import type { SearchField } from '../../katalog/stammdatum.js';

export const MAX_GROUPS = 10_000;
export const MAX_MONTHS = 120;
/** The estimated memory of a group, in bytes. */
const BYTES_PER_GROUP = 1_000;

export interface SummaryRequest {
  objekttyp: Objekttyp;
  filter?: Filter;
  groupBy?: readonly SearchField[];
  at?: Instant;
  /** The first and the last month, each like 2026-11. */
  months?: { first: string; last: string };
  knownAt?: Instant;
}

export interface GroupKey {
  field: SearchField;
  value: string | null;
  withheld: boolean;
}

export interface Sum {
  stammdatum: string;
  wert: string | null;
  einheit: string;
  empty: number;
  withheld: number;
}

export interface Group {
  month: string | null;
  keys: GroupKey[];
  count: number;
  sums: Sum[];
}

interface Quantity {
  stammdatum: string;
  einheit: string;
}

/** A group while it is being counted. */
interface Tally {
  at: Instant;
  /** Equal for the spellings of one value. Groups are listed in its order. */
  order: string;
  keys: GroupKey[];
  count: number;
  sums: { units: bigint; empty: number; withheld: number }[];
}

/** Counts and sums what the reader sees, at one instant or at the start of each month. It keeps only the groups. */
export async function summarise(reading: Reading, request: SummaryRequest): Promise<Group[]> {
  const { objekttyp } = request;
  const conditions = withoutNulls(request.filter ?? {});
  requireFieldsOf(objekttyp, conditions);
  const keyReaders = [...new Set(request.groupBy)].map((field) => keyReader(objekttyp, field));
  const instants = instantsOf(request) ?? [reading.now];
  const quantities = quantitiesOf(objekttyp);
  const period = { from: instants[0]!, until: instants.at(-1)! + 1 };
  const knownAt = await reading.knownAt(request.knownAt);
  const matcher = await Matcher.of(reading, { objekttypen: [objekttyp], period, knownAt, conditions });

  const tallies = new Map<string, Map<Instant, Tally>>();
  let groups = 0;
  function tallyOf(order: string, keys: GroupKey[], at: Instant): Tally {
    const byInstant = cached(tallies, order, () => new Map<Instant, Tally>());
    return cached(byInstant, at, () => {
      if (++groups > MAX_GROUPS) throw tooManyGroups();
      reading.options.budget?.hold(BYTES_PER_GROUP);
      // A value keeps one spelling through all months.
      const [earlier] = byInstant.values();
      const sums = quantities.map(() => ({ units: 0n, empty: 0, withheld: 0 }));
      return { at, order, keys: earlier?.keys ?? keys, count: 0, sums };
    });
  }

  if (keyReaders.length === 0) for (const at of instants) tallyOf('', [], at);
  for await (const round of matcher.scan('', MAX_ROUND)) {
    for (const candidate of round) {
      for (const { slice, time } of matcher.matchesIn(candidate)) {
        const keys = keyReaders.map((read) => read(slice));
        const order = keys.map(orderOf).join('\0');
        const amounts = quantities.map(({ stammdatum }) => amountIn(slice, stammdatum));
        for (const at of instants) if (time.some((part) => contains(part, at))) add(tallyOf(order, keys, at), amounts);
      }
    }
  }

  const all = [...tallies.values()].flatMap((byInstant) => [...byInstant.values()]);
  return all
    .sort((a, b) => a.at - b.at || byText(a.order, b.order))
    .map(({ at, keys, count, sums }) => ({
      month: request.months ? monthOf(at) : null,
      keys,
      count,
      sums: sums.map(({ units, empty, withheld }, index) => {
        // A zero would pass for a sum where no object gave a value.
        const wert = count > 0 && empty + withheld === count ? null : canonicalSum(units);
        return { ...quantities[index]!, wert, empty, withheld };
      }),
    }));
}

type Amount = bigint | 'empty' | 'withheld';

function amountIn({ values, withheld }: Slice, path: string): Amount {
  const menge = values[path] as { wert?: string } | undefined;
  if (menge?.wert !== undefined) return exactUnits(menge.wert);
  return withheld.includes(path) ? 'withheld' : 'empty';
}

function add(tally: Tally, amounts: readonly Amount[]): void {
  tally.count++;
  for (const [index, amount] of amounts.entries()) {
    const sum = tally.sums[index]!;
    if (typeof amount === 'bigint') sum.units += amount;
    else sum[amount]++;
  }
}

/** The Stammdaten that are a quantity, each of which has one unit. */
function quantitiesOf(objekttyp: Objekttyp): Quantity[] {
  return stammdatenOf(objekttyp).flatMap(({ path, type }) => {
    const einheit = type.kind === 'record' && type.name === 'Menge' ? type.fields.einheit!.type : undefined;
    return einheit?.kind === 'enum' ? [{ stammdatum: path, einheit: einheit.allowed![0]! }] : [];
  });
}

/** Of several Stammdaten, such as the supplier's and the NB's customer, the first that the reader sees gives the key. */
function keyReader(objekttyp: Objekttyp, field: SearchField): (slice: Slice) => GroupKey {
  const stammdaten = searchedBy(objekttyp, field);
  if (stammdaten.length === 0) throw badInput(`groupBy: a ${objekttyp} has no ${field} of its own.`);
  return ({ values, withheld }) => {
    const texts = stammdaten.map((each) => searchTexts(each, field, values[each.path]));
    const value =
      texts
        .find(({ length }) => length > 0)
        ?.toSorted(byText)
        .join(', ') ?? null;
    return { field, value, withheld: value === null && stammdaten.some(({ path }) => withheld.includes(path)) };
  };
}

/** Values come first, then the empty ones, then the withheld ones. */
function orderOf({ field, value, withheld }: GroupKey): string {
  return value === null ? (withheld ? '2' : '1') : `0${filterKey(field, value)}`;
}

function instantsOf({ at, months }: SummaryRequest): Instant[] | undefined {
  if (!months) return at === undefined ? undefined : [at];
  if (at !== undefined) throw badInput('There are both at and months. Give one of the two.');
  const [first, last] = [startOf(months.first, 'first'), startOf(months.last, 'last')];
  if (first > last)
    throw badInput(`months.first (${months.first}) lies after months.last (${months.last}). Swap them.`);
  const starts: Instant[] = [];
  for (let start = first; start <= last; start = parseMonth(monthOf(start))!.until) {
    if (starts.push(start) > MAX_MONTHS)
      throw badInput(`months spans more than the limit of ${MAX_MONTHS} months. Ask for them in parts.`);
  }
  return starts;
}

function startOf(month: string, field: string): Instant {
  const period = parseMonth(month);
  if (!period) throw badInput(`months.${field}: ${quote(month)} is no month. Write it like 2026-11.`);
  return period.from;
}

function tooManyGroups(): HubError {
  const message = `The summary has more than the limit of ${MAX_GROUPS} groups, with each month's counted apart. Narrow the filter, or group by fewer fields or months.`;
  return new HubError('TOO_MANY_GROUPS', message);
}
