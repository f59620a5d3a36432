import type { Instant } from '../../domain/period.js';
import { membersOf } from '../../domain/reader.js';
import { TAG } from '../../domain/search-keys.js';
import { sliceAt, type Slice, type View } from '../../domain/view.js';
import { badInput } from '../../hub/errors.js';
import { inSnapshot } from '../../hub/in-snapshot.js';
import { withoutNulls, type Filter } from '../../hub/read/filter.js';
import { Matcher } from '../../hub/read/matcher.js';
import type { Reading, VisibleSlice } from '../../hub/read/reading.js';
import { OBJEKTTYPEN, type Objekttyp } from '../../katalog/market.js';
import { fits, keysIn, matches } from './match.js';
import { RANK, readText, type Rank, type SearchText, type Sense } from './read-text.js';
import { findByIdStart, findByKeys, type Candidate, type Scan } from './store/find-candidates.js';

export interface SearchRequest {
  text: string;
  first: number;
  objekttypen?: readonly Objekttyp[];
  filter?: Filter;
  at?: Instant;
  knownAt?: Instant;
}

export interface Hits {
  nodes: VisibleSlice[];
  hasMore: boolean;
}

interface Seen {
  view: View;
  slice: Slice;
}

/** The length of the shortest IDs. A shorter text may be a whole Kundennummer, which goes before the IDs that begin with it. */
const ID_LENGTH = 11;
/** The most tokens that the index is asked for. The views decide on the others. */
const MAX_CLAUSES = 10;

/**
 * The best hits. Each rank is a pass over the index, by type and ID, and the search ends only when the page is full or no
 * candidate is left. So a candidate that the reader's view does not bear out costs time, but changes no answer.
 */
export async function search(reading: Reading, request: SearchRequest): Promise<Hits> {
  const { first, objekttypen = OBJEKTTYPEN, at = reading.now } = request;
  if (objekttypen.length === 0) throw badInput('objekttypen is empty. Name a type, or leave it out.');
  const text = readText(request.text);
  const knownAt = await reading.knownAt(request.knownAt);
  const period = { from: at, until: at + 1 };
  const matcher =
    request.filter &&
    (await Matcher.of(reading, { objekttypen, conditions: withoutNulls(request.filter), period, knownAt }));
  const hits = new Map<string, VisibleSlice>();
  const searching = new Search(reading, text, objekttypen, at, knownAt, first + 1, hits);
  for await (const { view, slice } of searching.bestFirst()) {
    if (hits.has(slice.lokationId) || !objekttypen.includes(slice.objekttyp)) continue;
    if (matcher && !(await matcher.matches(view))) continue;
    if (hits.size === first) return { nodes: [...hits.values()], hasMore: true };
    hits.set(slice.lokationId, reading.keep(view, slice, knownAt));
  }
  return { nodes: [...hits.values()], hasMore: false };
}

class Search {
  constructor(
    private readonly reading: Reading,
    private readonly text: SearchText,
    private readonly objekttypen: readonly Objekttyp[],
    private readonly at: Instant,
    private readonly knownAt: Instant,
    private readonly wanted: number,
    /** What the caller has taken so far. */
    private readonly hits: ReadonlyMap<string, Seen>,
  ) {}

  /** An object comes again in each rank after its own. */
  async *bestFirst(): AsyncGenerator<Seen> {
    const { idStart, senses } = this.text;
    const idFirst = idStart !== undefined && idStart.length >= ID_LENGTH;
    if (idFirst) yield* this.byId(idStart);
    for (const rank of Object.values(RANK)) {
      if (senses.some((sense) => sense.rank === rank)) yield* this.byKeys(rank);
      if (rank === RANK.whole && idStart && !idFirst) yield* this.byId(idStart);
    }
  }

  private byId(start: string): AsyncGenerator<Seen> {
    return this.scan(this.objekttypen, (scan) => findByIdStart(this.reading.hub.database, scan, start));
  }

  private async *byKeys(rank: Rank): AsyncGenerator<Seen> {
    const { length } = this.text;
    const senses = this.text.senses.filter((sense) => sense.rank <= rank);
    const clauses = clausesOf(length, senses);
    if (clauses.some((clause) => clause.length === 0)) return;
    const meters = this.objekttypen.includes('MARKTLOKATION') ? senses.filter(({ key }) => key[0] === TAG.meter) : [];
    // The other words may be about the MaLo, so a whole meter number leads there even where its MeLo is no hit.
    const wholeMeters = meters.filter((sense) => sense.rank === RANK.whole);
    const objekttypen = meters.length > 0 ? [...this.objekttypen, 'MESSLOKATION' as const] : this.objekttypen;
    const find = (scan: Scan): Promise<Candidate[]> =>
      inSnapshot(this.reading.hub, (sql) => findByKeys(sql, scan, { clauses, orElse: wholeMeters }));

    for await (const seen of this.scan(objekttypen, find)) {
      const keys = keysIn(seen.slice);
      const isHit = matches(length, senses, keys);
      if (isHit) yield seen;
      if (!(isHit ? meters : wholeMeters).some((sense) => fits(sense, keys))) continue;
      const meterKeys = keys.filter((key) => key[0] === TAG.meter);
      for await (const served of this.load((seen.slice.values.marktlokationen ?? []) as string[])) {
        if (matches(length, senses, [...keysIn(served.slice), ...meterKeys])) yield served;
      }
    }
  }

  private async *scan(
    objekttypen: readonly Objekttyp[],
    find: (scan: Scan) => Promise<Candidate[]>,
  ): AsyncGenerator<Seen> {
    const { reading, at } = this;
    let after: Candidate = { objekttyp: '', object: '' };
    // The index has to find all candidates for each round, so the rounds grow fast.
    for (let limit = this.wanted * 2; ; limit = Math.min(limit * 10, 20_000)) {
      await reading.turn();
      const found = await find({
        readers: membersOf(reading.reader),
        objekttypen: [...new Set(objekttypen)],
        at,
        after,
        limit,
      });
      yield* this.load(found.map(({ object }) => object));
      if (found.length < limit) return;
      after = found.at(-1)!;
    }
  }

  /** What the reader sees of these objects, in their order. The first round loads just enough to fill the page. */
  private async *load(ids: readonly string[]): AsyncGenerator<Seen> {
    const { reading, hits } = this;
    const see = async (id: string): Promise<Seen | undefined> => {
      const view = await reading.viewOnce(id, this.knownAt);
      const slice = view && sliceAt(view, this.at);
      return slice && { view, slice };
    };
    for (let next = 0, size = this.wanted; next < ids.length; next += size, size *= 2) {
      size = Math.min(size, reading.maxRound);
      await reading.turn();
      for (const seen of await Promise.all(ids.slice(next, next + size).map((id) => hits.get(id) ?? see(id)))) {
        if (seen) yield seen;
      }
    }
  }
}

/** For each token that is no filler, the senses that account for it. */
function clausesOf(length: number, senses: readonly Sense[]): Sense[][] {
  return Array.from({ length }, (_, at) => senses.filter(({ from, until }) => from <= at && at < until))
    .filter((clause) => clause.every(({ key }) => key !== ''))
    .slice(0, MAX_CLAUSES);
}
