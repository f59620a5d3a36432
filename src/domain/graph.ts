import type { Objekttyp } from '../katalog/market.js';
import { BUENDEL, edgeTo } from './edges.js';
import { addTo, cached, flatMap, groupBy } from './groups.js';
import { membershipsOf, type BuendelHistory, type Membership, type Memberships, type Stint } from './memberships.js';
import type { Period } from './period.js';
import type { Named } from './series.js';
import type { Struktur } from './state.js';
import type { MpId } from './statement.js';
import { covers, during, overlay, union, type Timeline } from './timeline.js';

/** A period in which one object serves a MaLo, or else points to another by a Stammdatum. */
export interface GraphLink extends Period {
  source: string;
  target: string;
  serves: boolean;
}

/** An object at the other end of a link. `path` is the edge that lists it, if one does. */
export interface Neighbour extends Named {
  path: string | undefined;
}

export interface GraphData {
  readonly objects: ReadonlyMap<string, Objekttyp>;
  readonly stints: readonly Stint[];
  readonly links: readonly GraphLink[];
  /** By party and object, the time in which the party has any role on the object. */
  readonly presences: ReadonlyMap<MpId, ReadonlyMap<string, Timeline>>;
}

type Sources = Timeline<Period & { source: number }>;

/**
 * The bundles and links of a large set of connected objects, over all valid time and as of one commit. The graph is
 * stored once for all of them, and each of its indexes is built when it is first needed. It is unmasked, like a state.
 */
export class Graph {
  private neighbours?: Map<string, Neighbour[]>;
  private structures?: { byObject: Map<string, number[]>; all: Struktur[]; places: number[][] };
  private strayIds?: Set<string>;
  private readonly sources = new Map<string, Sources>();
  private readonly sharedSources = new Map<string, Sources>();
  private readonly partial = new Map<BuendelHistory, Timeline>();

  constructor(
    readonly data: GraphData,
    private memberships?: Memberships,
  ) {}

  membershipsOf(id: string): Timeline<Membership> {
    return (this.memberships ??= membershipsOf(this.data.stints)).get(id) ?? [];
  }

  neighboursOf(id: string): readonly Neighbour[] {
    if (!this.neighbours) {
      this.neighbours = new Map();
      const { objects, links } = this.data;
      const pathOf = (from: string, to: string): string | undefined => edgeTo(objects.get(from)!, objects.get(to)!);
      for (const { from, until, source, target, serves } of links) {
        addTo(this.neighbours, source, { from, until, id: target, path: serves ? pathOf(source, target) : undefined });
        addTo(this.neighbours, target, { from, until, id: source, path: pathOf(target, source) });
      }
    }
    return this.neighbours.get(id) ?? [];
  }

  /** The paths of the bundle and the edges that an object ever has. */
  pathsOf(id: string): string[] {
    const paths = new Set(this.membershipsOf(id).length > 0 ? [BUENDEL] : []);
    for (const { path } of this.neighboursOf(id)) if (path) paths.add(path);
    return [...paths];
  }

  /** The structures that ever have an object. */
  strukturenOf(id: string): Struktur[] {
    const { byObject, all } = this.indexOfStructures();
    return byObject.get(id)?.map((number) => all[number]!) ?? [];
  }

  /** The stints of the structures that have any of these objects. The newest comes last. */
  stintsOf(ids: Iterable<string>): Stint[] {
    const { byObject, places } = this.indexOfStructures();
    const numbers = new Set(flatMap(ids, (id) => byObject.get(id) ?? []));
    return flatMap(numbers, (number) => places[number]!)
      .sort((a, b) => a - b)
      .map((place) => this.data.stints[place]!);
  }

  /** The source of an object's bundle over time. A member of several structures has the newest as its source. */
  sourcesOf(id: string): Sources {
    return cached(this.sources, id, () =>
      cached(this.sharedSources, String(this.indexOfStructures().byObject.get(id)), () => overlay(this.stintsOf([id]))),
    );
  }

  /** The time in which a bundle is known only in parts, from messages to suppliers. */
  partialIn(history: BuendelHistory): Timeline {
    return cached(this.partial, history, () => union(history.stints.filter(({ complete }) => !complete)));
  }

  partialBuendelOf(id: string): Period[] {
    return union(flatMap(this.membershipsOf(id), (own) => during(this.partialIn(own.history), own)));
  }

  /** The objects that a position names as vorgelagert at a time when they are not in its bundle. */
  get strays(): ReadonlySet<string> {
    if (this.strayIds) return this.strayIds;
    this.strayIds = new Set();
    const histories = flatMap(this.data.objects.keys(), (id) => this.membershipsOf(id).map(({ history }) => history));
    for (const history of new Set(histories)) {
      for (const [{ positionen }, stints] of groupBy(history.stints, ({ struktur }) => struktur)) {
        let periods: Period[] | undefined;
        for (const { vorgelagert } of positionen) {
          if (vorgelagert && !covers(this.timeIn(history, vorgelagert), (periods ??= union(stints))))
            this.strayIds.add(vorgelagert);
        }
      }
    }
    return this.strayIds;
  }

  timeIn(history: BuendelHistory, id: string): Timeline {
    return this.membershipsOf(id).filter((membership) => membership.history === history);
  }

  private indexOfStructures(): NonNullable<Graph['structures']> {
    if (this.structures) return this.structures;
    const places = groupBy(this.data.stints.keys(), (place) => this.data.stints[place]!.struktur);
    const all = [...places.keys()];
    const byObject = new Map<string, number[]>();
    all.forEach(({ positionen }, number) => positionen.forEach(({ id }) => addTo(byObject, id, number)));
    return (this.structures = { byObject, all, places: [...places.values()] });
  }
}
