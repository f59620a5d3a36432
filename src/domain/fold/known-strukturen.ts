import { plainPosition } from '../buendel/positions.js';
import { addTo, cached, flatMap, sort } from '../groups.js';
import type { Stint } from '../memberships.js';
import { overlaps, type Period } from '../period.js';
import type { Struktur } from '../state.js';
import type { StatedPosition } from '../statement.js';
import { outside, type Timeline } from '../timeline.js';

/** One structure, with the MaLos that each position serves, and the stints in which it stands. */
export interface Shape {
  readonly positionen: readonly StatedPosition[];
  readonly struktur: Struktur;
  readonly nelos: readonly string[];
  readonly stints: Set<KnownStint>;
}

export interface KnownStint extends Stint {
  shape: Shape;
  /** An ID shared by the structures that one statement named as a whole bundle. Restating one of them restates all. */
  group: number;
  /** Counts up with each statement, so the structure that was stated later has the greater number. */
  order: number;
}

/** The size limit charges this many steps for looking at a stint. Placing one position is one step. */
const LOOK = 1 / 100;

export function plainStruktur(code: string | undefined, stated: readonly StatedPosition[]): Struktur {
  const positionen = stated.map(plainPosition);
  return code === undefined ? { positionen } : { code, positionen };
}

/** The structures that stand so far, indexed so that a statement finds those that it touches without seeing the others. */
export class KnownStrukturen {
  private readonly shapes: Shape[] = [];
  private readonly byContent = new Map<string, Shape>();
  private readonly byMember = new Map<string, Shape[]>();
  private readonly byNeloAndGroup = new Map<string, Map<number, Set<KnownStint>>>();
  private stated = 0;

  constructor(readonly spend: (steps: number) => void) {}

  nextOrder(): number {
    return this.stated++;
  }

  /** The one shape with this content, so that a restatement is not stored again. */
  sharedShape(code: string | undefined, positionen: readonly StatedPosition[]): Shape {
    return cached(this.byContent, JSON.stringify([code, positionen]), () =>
      this.newShape(positionen, plainStruktur(code, positionen)),
    );
  }

  newShape(positionen: readonly StatedPosition[], struktur: Struktur): Shape {
    const nelos = flatMap(positionen, ({ id, objekttyp }) => (objekttyp === 'NETZLOKATION' ? [id] : []));
    const shape = { positionen, struktur, nelos, stints: new Set<KnownStint>() };
    this.shapes.push(shape);
    for (const { id } of positionen) addTo(this.byMember, id, shape);
    return shape;
  }

  add({ from, until }: Period, shape: Shape, of: Pick<KnownStint, 'source' | 'complete' | 'group' | 'order'>): void {
    const { source, complete, group, order } = of;
    const stint = { from, until, struktur: shape.struktur, source, complete, shape, group, order };
    shape.stints.add(stint);
    for (const nelo of shape.nelos) {
      const groups = cached(this.byNeloAndGroup, nelo, () => new Map<number, Set<KnownStint>>());
      cached(groups, group, () => new Set<KnownStint>()).add(stint);
    }
    this.spend(shape.nelos.length * LOOK);
  }

  /** Ends a stint for these periods. */
  remove(stint: KnownStint, periods: Timeline): void {
    stint.shape.stints.delete(stint);
    for (const nelo of stint.shape.nelos) this.byNeloAndGroup.get(nelo)!.get(stint.group)!.delete(stint);
    for (const rest of outside([stint], periods)) this.add(rest, stint.shape, stint);
  }

  /** The stints within a period that have any of these objects. */
  having(ids: Iterable<string>, period: Period): KnownStint[] {
    const shapes = flatMap(ids, (id) => this.byMember.get(id) ?? []);
    const stints = flatMap(new Set(shapes), (shape) => [...shape.stints]);
    this.spend((shapes.length + stints.length) * LOOK);
    return stints.filter((stint) => overlaps(stint, period));
  }

  /** The stints of these groups that have a NeLo. */
  behind(nelo: string, groups: ReadonlyMap<number, unknown>): KnownStint[] {
    const byGroup = this.byNeloAndGroup.get(nelo);
    if (!byGroup) return [];
    const stints = flatMap((byGroup.size < groups.size ? byGroup : groups).keys(), (group) =>
      groups.has(group) ? [...(byGroup.get(group) ?? [])] : [],
    );
    this.spend(stints.length * LOOK);
    return stints;
  }

  all(): KnownStint[] {
    const stints = flatMap(this.shapes, (shape) => [...shape.stints]);
    return sort(stints, (a, b) => a.order - b.order || a.from - b.from);
  }
}
