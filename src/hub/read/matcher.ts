import { addTo, cached } from '../../domain/groups.js';
import type { Instant, Period } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import { during, inside, spanAt, union } from '../../domain/timeline.js';
import { OPERATOR, slicesOf, type Slice, type View } from '../../domain/view.js';
import type { Objekttyp } from '../../katalog/market.js';
import { searchTexts } from '../../katalog/search.js';
import type { SearchField } from '../../katalog/stammdatum.js';
import { findByFreeText } from '../../store/read/find-candidates.js';
import { ANY_KEY, partyKey } from '../../store/write/search-index.js';
import { findPart, requirePart, type Part } from './emptiness.js';
import { finderOf, freeTextKeys } from './filter-keys.js';
import { checkConditions, mayReadAll, readIds, searchedBy, SEARCH_FIELDS, type Conditions } from './filter.js';
import { MAX_ROUND, type Reading } from './reading.js';
import { scanViews, type Scan } from './scan.js';

/** The most candidates that are taken from the free-text index. With more, a scan soon meets them. */
const MAX_FEW = 2_000;

export type Search = Omit<Scan, 'after' | 'expected'>;

/** An object, with the time in which it meets the conditions that take other objects to decide. */
export interface Candidate {
  view: View;
  time: readonly Period[];
}

export interface Match {
  view: View;
  slice: Slice;
  /** The parts of the slice that match and lie in the search's period. Never empty. */
  time: readonly Period[];
}

interface Tests {
  /** The conditions that a slice answers alone, without reading another object. */
  own: ((slice: Slice) => boolean)[];
  /** Edges and references, with whether each has to be empty. */
  links: { part: Part; empty: boolean }[];
}

/** Finds the slices that a filter matches. It looks only at the reader's views, so a withheld value matches nothing. */
export class Matcher {
  private readonly tests = new Map<Objekttyp, Tests>();

  /** `named` has the only objects that can match, in the order of their IDs, where those are few and known. */
  private constructor(
    private readonly reading: Reading,
    private readonly search: Search,
    private readonly named?: ReadonlyMap<string, readonly Period[]>,
  ) {}

  /** It throws on a condition that is wrong. */
  static async of(reading: Reading, search: Search): Promise<Matcher> {
    const { objekttypen, period } = search;
    checkConditions(search.conditions);
    const { lokationIds, geraetenummer, ...conditions } = search.conditions;
    for (const field of ['isEmpty', 'isNotEmpty'] as const)
      for (const name of conditions[field] ?? []) requirePart(objekttypen, name, field);
    const ids = lokationIds
      ? readIds(lokationIds, objekttypen, reading.hub.settings.idCheck)
      : await fewByFreeText(reading, search);
    const metered = geraetenummer === undefined ? undefined : await Matcher.metered(reading, search, geraetenummer);
    const named = (ids ?? (metered && [...metered.keys()].sort()))?.map(
      (id) => [id, metered ? union(metered.get(id) ?? []) : [period]] as const,
    );
    return new Matcher(reading, { ...search, conditions }, named && new Map(named));
  }

  /** When each MeLo has the meter, and each MaLo is served by such a one. A meter number is rare enough to keep them all. */
  private static async metered(
    reading: Reading,
    search: Search,
    geraetenummer: string,
  ): Promise<Map<string, Period[]>> {
    const melos = new Matcher(reading, { ...search, objekttypen: ['MESSLOKATION'], conditions: { geraetenummer } });
    const times = new Map<string, Period[]>();
    for await (const round of melos.scan('', MAX_ROUND)) {
      for (const { slice, time } of round.flatMap((candidate) => [...melos.matchesIn(candidate)])) {
        for (const id of [slice.lokationId, ...((slice.values.marktlokationen ?? []) as string[])])
          addTo(times, id, time[0]!);
      }
    }
    return times;
  }

  /** The objects with an ID above `after` that may match, round by round. The reading keeps none of them. */
  async *scan(after: string, expected: number): AsyncGenerator<Candidate[]> {
    const { reading, named } = this;
    if (!named) {
      for await (const views of scanViews(reading, { ...this.search, after, expected }))
        yield await Promise.all(views.map((view) => this.candidateOf(view)));
      return;
    }
    for (const ids = [...named.keys()].filter((id) => id > after); ids.length > 0;) {
      await reading.turn();
      const round = await Promise.all(ids.splice(0, reading.maxRound).map((id) => this.find(id)));
      yield round.filter((candidate) => candidate !== undefined);
    }
  }

  async find(id: string): Promise<Candidate | undefined> {
    const view = await this.reading.viewOnce(id, this.search.knownAt);
    return view && this.search.objekttypen.includes(view.objekttyp) ? this.candidateOf(view) : undefined;
  }

  /** Whether an object that is at hand matches at any time. */
  async matches(view: View): Promise<boolean> {
    return !this.matchesIn(await this.candidateOf(view)).next().done;
  }

  /** The matching slices of an object from an instant on, oldest first. */
  *matchesIn({ view, time }: Candidate, from: Instant = this.search.period.from): Generator<Match> {
    const { own } = this.testsOf(view.objekttyp);
    for (const slice of slicesOf(view, { from, until: this.search.period.until })) {
      const parts = own.every((test) => test(slice)) ? during(time, slice) : [];
      if (parts.length > 0) yield { view, slice, time: parts };
    }
  }

  private async candidateOf(view: View): Promise<Candidate> {
    const { period } = this.search;
    const time = this.named ? (this.named.get(view.lokationId) ?? []) : [period];
    const { links } = this.testsOf(view.objekttyp);
    if (links.length === 0) return { view, time };
    const linked: Period[] = [];
    for (const slice of slicesOf(view, period)) {
      const met = await Promise.all(
        links.map(async ({ part, empty }) => meets(part, empty, slice, await this.leadsAnywhere(part, slice))),
      );
      if (met.every(Boolean)) linked.push({ from: slice.from, until: slice.until });
    }
    return { view, time: inside(time, linked) };
  }

  /** An object that the reader does not see must not show in a filter either. */
  private async leadsAnywhere(part: Part, slice: Slice): Promise<boolean> {
    for (const id of part.isIn(slice) ? part.targets!(slice) : []) {
      const target = await this.reading.viewOnce(id, this.search.knownAt);
      if (target && spanAt(target.access, slice.at)) return true;
    }
    return false;
  }

  private testsOf(objekttyp: Objekttyp): Tests {
    return cached(this.tests, objekttyp, () => testsOf(objekttyp, this.search.conditions));
  }
}

/** The candidates for a customer or a town. Undefined where there are so many that a scan soon meets them. */
async function fewByFreeText(
  { hub, reader }: Reading,
  { objekttypen, conditions }: Search,
): Promise<string[] | undefined> {
  const clauses = mayReadAll(conditions) ? freeTextKeys(conditions).map((key) => [key]) : [];
  if (clauses.length === 0) return undefined;
  if (reader !== OPERATOR) clauses.push(membersOf(reader).map(partyKey));
  const { database } = hub;
  const ids = await findByFreeText(database.replica ?? database, {
    objekttypen,
    clauses,
    orElse: ANY_KEY,
    limit: MAX_FEW + 1,
  });
  return ids.length > MAX_FEW ? undefined : ids.sort();
}

function testsOf(objekttyp: Objekttyp, conditions: Conditions): Tests {
  const given = SEARCH_FIELDS.filter((field) => conditions[field] !== undefined);
  const tests: Tests = { own: given.map((field) => valueTest(objekttyp, field, conditions[field]!)), links: [] };
  for (const empty of [true, false]) {
    for (const name of new Set(empty ? conditions.isEmpty : conditions.isNotEmpty)) {
      const part = findPart(objekttyp, name);
      if (part?.targets) tests.links.push({ part, empty });
      else tests.own.push((slice) => part !== undefined && meets(part, empty, slice, part.isIn(slice)));
    }
  }
  return tests;
}

function valueTest(objekttyp: Objekttyp, field: SearchField, wanted: string): (slice: Slice) => boolean {
  const [stammdaten, finds] = [searchedBy(objekttyp, field), finderOf(field, wanted)];
  return ({ values }) => stammdaten.some((each) => searchTexts(each, field, values[each.path]).some(finds));
}

/** What is withheld is neither empty nor filled. */
function meets(part: Part, empty: boolean, slice: Slice, isFilled: boolean): boolean {
  return empty ? !isFilled && !part.isWithheld(slice) : isFilled;
}
