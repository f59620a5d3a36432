import type { Objekttyp, Typ } from '../katalog/market.js';
import type { Value } from '../katalog/value-type.js';
import { findStammdatum } from '../katalog/stammdaten/index.js';
import { BUENDEL, EDGES, isSupplied } from './edges.js';
import { equal } from './equal.js';
import { cached } from './groups.js';
import { maskBuendel } from './mask-buendel.js';
import type { Instant, Period } from './period.js';
import type { Reader } from './reader.js';
import { jointLens } from './rights.js';
import type { Buendel, Entry, ObjectState } from './state.js';
import { coalesce, spanAt, stack, union, type Timeline } from './timeline.js';
import type { Access, View } from './view.js';

/** What several MP-IDs of one firm see of an object together. It shows only what one of their own views shows. */
export class JointView<T extends Typ> implements View<T> {
  readonly lokationId: string;
  readonly objekttyp: T;
  readonly state: ObjectState<T>;
  readonly access: Timeline<Access>;
  private knownPaths: readonly string[] | undefined;
  private readonly tracks = new Map<string, Timeline<Entry>>();

  constructor(
    readonly reader: Reader,
    readonly members: readonly View<T>[],
    /** The operator's view, which tells how the parts of a bundle that the members see belong together. */
    private readonly whole: View<T>,
  ) {
    ({ lokationId: this.lokationId, objekttyp: this.objekttyp, state: this.state } = whole);
    const pieces = stack(members.flatMap(({ access }) => access)).map(({ from, until, spans }) => {
      return { from, until, lens: spans.map(({ lens }) => lens).reduce(jointLens) };
    });
    this.access = coalesce(pieces, (a, b) => a.lens === b.lens);
  }

  get paths(): readonly string[] {
    return (this.knownPaths ??= [...new Set(this.members.flatMap(({ paths }) => paths))]);
  }

  track(path: string): Timeline<Entry> {
    return cached(this.tracks, path, () => {
      const entries = this.members.flatMap((member, rank) =>
        member.track(path).map((entry) => {
          const seesAll = spanAt(member.access, entry.from)?.lens.reach.get(path) === 'all';
          return { ...entry, rank: seesAll ? rank - this.members.length : rank };
        }),
      );
      const pieces = stack(entries).map(({ from, until, spans }) => {
        const ranked = spans.toSorted((a, b) => a.rank - b.rank);
        const values = ranked.map(({ value }) => value);
        return { from, until, source: ranked[0]!.source, value: this.unite(path, from, values) };
      });
      return coalesce(pieces, (a, b) => a.source === b.source && equal(a.value, b.value));
    });
  }

  ambiguousTime(path: string): Timeline<Period> {
    const objekttyp = this.objekttyp as Objekttyp;
    if (isSupplied(objekttyp) || !findStammdatum(objekttyp, path)?.perSupply) return [];
    const periods = this.members.flatMap((member): Period[] => [...member.access, ...member.track(path)]);
    const differing = stack(periods).filter(({ from }) => {
      const readers = this.members.filter(({ access }) => spanAt(access, from)?.lens.reach.has(path));
      const values = readers.map((member) => spanAt(member.track(path), from)?.value);
      return values.some((value) => !equal(value, values[0]));
    });
    return union(differing);
  }

  private unite(path: string, at: Instant, values: readonly Value[]): Value {
    const [first] = values as [Value];
    if (values.every((value) => equal(value, first))) return first;
    const objekttyp = this.objekttyp as Objekttyp;
    if (path in EDGES[objekttyp]) return [...new Set((values as string[][]).flat())].sort();
    if (findStammdatum(objekttyp, path)?.perOrder) return Object.assign({}, ...values);
    // On an object that serves several suppliers, each reads a value of its own. A member that may read all of them
    // ranks first, and so decides.
    if (path !== BUENDEL) return first;
    const positionen = (values as Buendel[]).flatMap(({ strukturen }) => strukturen.flatMap((one) => one.positionen));
    return maskBuendel(
      spanAt(this.whole.track(BUENDEL), at)!.value as Buendel,
      new Set(positionen.map(({ id }) => id)),
    )!;
  }
}
