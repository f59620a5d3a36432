import { BUENDEL, buendelOf } from './edges.js';
import type { Graph } from './graph.js';
import { addTo, byText, cached, flatMap, groupBy, sort } from './groups.js';
import { maskBuendel } from './mask-buendel.js';
import type { BuendelHistory, Stint } from './memberships.js';
import { ALWAYS, contains, type Instant, type Period } from './period.js';
import { mismatches, printOf, printOfParts, printOfPosition, printOfStruktur, sumOver } from './prints.js';
import type { Print, Printed } from './prints.js';
import type { Named, Segment, Series } from './series.js';
import type { Buendel, Struktur } from './state.js';
import type { MpId } from './statement.js';
import { byStart, coalesce, covers, during, inside, outside, spanAt, union, type Timeline } from './timeline.js';

/** What is worked out for an object with more neighbours than this is kept. For the others it is quicker to do again. */
const FEW = 16;
const EVER: Timeline = [ALWAYS];

const sights = new WeakMap<Graph, Map<MpId | undefined, Sight>>();
const wholes = new WeakMap<BuendelHistory, Series>();
const headcounts = new WeakMap<BuendelHistory, Timeline<Printed>>();

/**
 * What a party sees of a graph or, without a party, what the operator sees. Only a view may show any of it, within the
 * reader's access.
 */
export function sightOf(graph: Graph, party: MpId | undefined): Sight {
  const byParty = cached(sights, graph, () => new Map<MpId | undefined, Sight>());
  return cached(byParty, party, () =>
    party === undefined ? new Sight(graph) : new Sight(graph, graph.data.presences.get(party) ?? new Map()),
  );
}

/**
 * The part of a graph that one party sees: the objects on which it has a role, while it has one. What it sees of a
 * bundle is worked out once for all members.
 */
export class Sight {
  private present?: Map<BuendelHistory, Printed[]>;
  private ownStrukturen?: Set<Struktur>;
  private readonly hidden = new Map<BuendelHistory, Timeline>();
  private readonly masked = new Map<BuendelHistory, Series>();
  private readonly seen = new Map<BuendelHistory, Series>();
  private readonly besideHidden = new Map<string, Timeline>();
  private readonly segments = new Map<string, Timeline<Segment>>();
  private readonly paths = new Map<string, readonly string[]>();

  constructor(
    readonly graph: Graph,
    private readonly presences?: ReadonlyMap<string, Timeline>,
  ) {}

  presenceAt(id: string): Timeline {
    return this.presences ? (this.presences.get(id) ?? []) : EVER;
  }

  pathsOf(id: string): readonly string[] {
    return this.keptIfMany(this.paths, id, id, () => this.graph.pathsOf(id));
  }

  /** Whether the party misses any of the objects in the bundle of an object, or linked to it. */
  isLimited(id: string, at: Instant): boolean {
    const history = spanAt(this.graph.membershipsOf(id), at)?.history;
    return !!(spanAt(this.timeBesideHidden(id), at) ?? (history && spanAt(this.timeWithHidden(history), at)));
  }

  /** An object's bundle, or one of its edges. */
  segmentsOf(id: string, path: string): Timeline<Segment> {
    return this.keptIfMany(this.segments, id, `${id} ${path}`, () =>
      path === BUENDEL ? this.buendelOf(id) : this.edgeOf(id, path),
    );
  }

  /**
   * The time in which the party sees an object that a bundle names. A stray is seen only while it is in the bundle, or
   * linked to the member from which the party looks; `toStrays` are that member's links.
   */
  timeSeen(id: string, history: BuendelHistory, toStrays: readonly Named[]): Timeline {
    if (!this.graph.strays.has(id)) return this.presenceAt(id);
    const connected = [...this.graph.timeIn(history, id), ...toStrays.filter((link) => link.id === id)];
    return inside(this.presenceAt(id), union(connected));
  }

  linksToStrays(id: string): readonly Named[] {
    const { strays } = this.graph;
    return strays.size > 0 ? this.graph.neighboursOf(id).filter((link) => strays.has(link.id)) : [];
  }

  /** The time in which the party has no role on some member of a bundle. */
  timeWithHidden(history: BuendelHistory): Timeline {
    if (!this.presences) return [];
    return cached(this.hidden, history, () => {
      const all = cached(headcounts, history, () => sumOver(history.members.map((member) => printed(member, 1n))));
      return mismatches(all, sumOver((this.present ??= this.countPresent()).get(history) ?? []));
    });
  }

  /** The time in which the party has no role on some object that is linked to this one. */
  timeBesideHidden(id: string): Timeline {
    if (!this.presences) return [];
    return this.keptIfMany(this.besideHidden, id, id, () =>
      union(flatMap(this.graph.neighboursOf(id), (link) => outside([link], this.presenceAt(link.id)))),
    );
  }

  private keptIfMany<T>(kept: Map<string, T>, id: string, key: string, make: () => T): T {
    return this.graph.neighboursOf(id).length > FEW ? cached(kept, key, make) : make();
  }

  private countPresent(): Map<BuendelHistory, Printed[]> {
    const present = new Map<BuendelHistory, Printed[]>();
    for (const [id, presence] of this.presences!) {
      for (const part of inside(this.graph.membershipsOf(id), presence))
        addTo(present, part.history, printed(part, 1n));
    }
    return present;
  }

  private edgeOf(id: string, path: string): Segment[] {
    const links = this.graph.neighboursOf(id).filter((link) => link.path === path && this.presenceAt(link.id)[0]);
    if (links.length === 0) return [];
    const named = flatMap(
      groupBy(links, (link) => link.id),
      ([other, own]) => inside(this.presenceAt(other), union(own)).map((period) => namedIn(period, other)),
    );
    const series: Series = {
      prints: sumOver(named.map((one) => printed(one, printOf(one.id)))),
      valueAt: (at) =>
        sort(
          flatMap(named, (one) => (contains(one, at) ? [one.id] : [])),
          byText,
        ),
      named: () => named,
    };
    return [{ from: ALWAYS.from, until: ALWAYS.until, series }];
  }

  private buendelOf(id: string): Segment[] {
    const besideHidden = this.timeBesideHidden(id);
    const toStrays = this.presences ? this.linksToStrays(id) : [];
    return flatMap(this.graph.membershipsOf(id), (membership) => {
      const { history } = membership;
      const shared = toStrays.length === 0;
      const mask = (): Series => this.mask(history, toStrays);
      const masked = (): Series => (shared ? cached(this.masked, history, mask) : mask());
      const see = (): Series => this.see(history, masked);
      const seen = shared ? cached(this.seen, history, see) : see();
      const limited = during(besideHidden, membership);
      if (limited.length === 0 || covers(this.timeWithHidden(history), limited)) return [segment(membership, seen)];
      const series = masked();
      const segments = [
        ...limited.map((period) => segment(period, series)),
        ...outside([membership], limited).map((period) => segment(period, seen)),
      ];
      return sort(segments, byStart);
    });
  }

  /** The whole bundle while the party sees all members, and otherwise the masked one. */
  private see(history: BuendelHistory, mask: () => Series): Series {
    const whole = (): Series => cached(wholes, history, () => wholeOf(history));
    const hidden = this.timeWithHidden(history);
    if (hidden.length === 0) return whole();
    const masked = mask();
    const prints = sort([...inside(masked.prints, hidden), ...outside(whole().prints, hidden)], byStart);
    return {
      prints: coalesce(prints, (a, b) => a.print === b.print),
      valueAt: (at) => (spanAt(hidden, at) ? masked : whole()).valueAt(at),
      named: () => [
        ...flatMap(masked.named(), (named) => during(hidden, named).map((period) => namedIn(period, named.id))),
        ...outside(history.members, hidden),
      ],
    };
  }

  private mask(history: BuendelHistory, toStrays: readonly Named[]): Series {
    const own = (this.ownStrukturen ??= this.findOwnStrukturen());
    const stints = history.stints.filter(({ struktur }) => own.has(struktur));
    const timeSeen = (id: string): Timeline => this.timeSeen(id, history, toStrays);
    const parts = [...groupBy(stints, ({ struktur }) => struktur)].map(([struktur, standing]) => {
      const prints = this.printsOfMasked(struktur, timeSeen);
      return { struktur, prints: flatMap(standing, (stint) => during(prints, stint)) };
    });
    return {
      prints: sumOver(flatMap(parts, ({ prints }) => prints)),
      valueAt: (at) => maskBuendel(standingAt(stints, at), { has: (id) => !!spanAt(timeSeen(id), at) })!,
      named: () =>
        flatMap(parts, ({ struktur, prints }) => {
          const shown = union(prints);
          return flatMap(struktur.positionen, ({ id }) =>
            inside(shown, this.presenceAt(id)).map((period) => namedIn(period, id)),
          );
        }),
    };
  }

  /** The structures in which the party ever has a role on more than a NeLo. */
  private findOwnStrukturen(): Set<Struktur> {
    const ids = [...this.presences!.keys()].filter((id) => this.graph.data.objects.get(id) !== 'NETZLOKATION');
    return new Set(flatMap(ids, (id) => this.graph.strukturenOf(id)));
  }

  /** The print of what `maskBuendel` leaves of a structure, over time. */
  private printsOfMasked({ code, positionen }: Struktur, timeSeen: (id: string) => Timeline): Printed[] {
    const items: Printed[] = [];
    const own: Period[] = [];
    for (const position of positionen) {
      const presence = this.presenceAt(position.id);
      if (presence.length === 0) continue;
      if (position.objekttyp !== 'NETZLOKATION') for (const period of presence) own.push(period);
      const upstream = position.vorgelagert === undefined ? EVER : timeSeen(position.vorgelagert);
      for (const period of flatMap(presence, (each) => during(upstream, each)))
        items.push(printed(period, printOfPosition(position)));
      for (const period of outside(presence, upstream))
        items.push(printed(period, printOfPosition({ ...position, vorgelagert: undefined })));
    }
    return inside(sumOver(items), union(own)).map((sum) => printed(sum, printOfParts(code, sum.print)));
  }
}

function wholeOf({ stints, members }: BuendelHistory): Series {
  return {
    prints: sumOver(stints.map((stint) => printed(stint, printOfStruktur(stint.struktur)))),
    valueAt: (at) => standingAt(stints, at),
    named: () => members,
  };
}

function standingAt(stints: readonly Stint[], at: Instant): Buendel {
  return buendelOf(stints.filter((stint) => contains(stint, at)));
}

const printed = ({ from, until }: Period, print: Print): Printed => ({ from, until, print });
const segment = ({ from, until }: Period, series: Series): Segment => ({ from, until, series });
const namedIn = ({ from, until }: Period, id: string): Named => ({ from, until, id });
