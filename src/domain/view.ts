import { ROLLE_OF, type Funktion, type Objekttyp, type Typ } from '../katalog/market.js';
import { findStammdatum } from '../katalog/stammdaten/index.js';
import type { Value } from '../katalog/value-type.js';
import { BUENDEL, EDGES, isGraphPath, isSupplied } from './edges.js';
import { equal, sameValue } from './equal.js';
import { withoutFormerTenants } from './former-tenants.js';
import { cached, flatMap } from './groups.js';
import { JointView } from './joint-view.js';
import { maskBuendel } from './mask-buendel.js';
import { ALWAYS, FOREVER, type Instant, type Period } from './period.js';
import { isJoint, membersOf, OPERATOR, readsFor, type Reader } from './reader.js';
import { ZUORDNUNG_PATHS, lensOf, operatorLens, type Lens, type Reach } from './rights.js';
import { entriesOf, glanceAt, type Segment } from './series.js';
import { sightOf, type Sight } from './sight.js';
import type { Buendel, Entry, ObjectState, Zuordnung } from './state.js';
import type { MpId } from './statement.js';
import { coalesce, during, indexAt, inside, runAround, spanAt, union, type Timeline } from './timeline.js';

export { OPERATOR, type Reader };

const NONE: Timeline<Entry> = [];
/** An edge follows from other values, and has no source. */
const NO_SOURCE = [{ ...ALWAYS, source: 0 }];

/** A period in which a reader's rights on an object stay the same. `sees` is that of its `Grant`. */
export interface Access extends Period {
  lens: Lens;
  sees?: readonly string[] | undefined;
}

/** All that one reader may see of one object. Everything that leaves the hub is taken from a view. */
export interface View<T extends Typ = Objekttyp> {
  readonly lokationId: string;
  readonly objekttyp: T;
  readonly reader: Reader;
  /** The time in which the reader sees the object at all. Never empty. */
  readonly access: Timeline<Access>;
  /** The paths under which the reader may find a value. */
  readonly paths: readonly string[];
  /** The values of one Stammdatum or edge over time, as far as the reader may see them. */
  track(path: string): Timeline<Entry>;
  /** The object's unmasked state. Nothing of it may reach the reader but through the functions of this file and of `view-buendel.ts`. */
  readonly state: ObjectState<T>;
  /** Where several MP-IDs of a joint reader see the object, the view of each. */
  readonly members?: readonly View<T>[];
  /** When those MP-IDs read different values under a path, of which `track` has only one. */
  ambiguousTime?(path: string): Timeline<Period>;
}

/** An object as a reader sees it at `at`, with the longest period around `at` in which that does not change. */
export interface Slice<T extends Typ = Objekttyp> extends Period {
  lokationId: string;
  objekttyp: T;
  at: Instant;
  values: Readonly<Record<string, Value>>;
  /** The journal ID of the statement behind each value that has one. */
  sources: Readonly<Record<string, number>>;
  withheld: readonly string[];
  /** The paths under which the MP-IDs of a joint reader read different values, if there are any. */
  ambiguous?: readonly string[];
  funktionen: readonly Funktion[];
  /** Whether the bundle in `values` is all of it, so that a missing position is a fault. */
  buendelComplete: boolean;
}

/** The one rights function. `known` is the object as of the reader's `knownAt`, and `today` its newest state. */
export function viewOf<T extends Typ>(
  known: ObjectState<T>,
  today: ObjectState<T>,
  reader: Reader,
): View<T> | undefined {
  const access = accessOf(known, today, reader);
  if (access.length > 0) return new MaskedView(known, reader, access);
  if (!isJoint(reader)) return undefined;
  const members = membersOf(reader).flatMap((member) => viewOf(known, today, member) ?? []);
  const whole = members.length > 1 && viewOf(known, today, OPERATOR);
  return whole ? new JointView(reader, members, whole) : members[0];
}

/** A view that masks each track only when it is asked for. */
class MaskedView<T extends Typ> implements View<T> {
  readonly lokationId: string;
  readonly objekttyp: T;
  private knownPaths: readonly string[] | undefined;
  private masked: Map<string, Timeline<Entry>> | undefined;

  constructor(
    readonly state: ObjectState<T>,
    readonly reader: Reader,
    readonly access: Timeline<Access>,
  ) {
    this.lokationId = state.id;
    this.objekttyp = state.objekttyp;
  }

  get paths(): readonly string[] {
    if (this.knownPaths) return this.knownPaths;
    const { tracks, supplies, graphKey } = this.state;
    const own = supplies?.[this.reader];
    const paths = Object.keys(own ? { ...tracks, ...own } : tracks);
    return (this.knownPaths = graphKey ? paths.concat(sightIn(this).pathsOf(this.lokationId)) : paths);
  }

  track(path: string): Timeline<Entry> {
    if (this.state.graphKey) return cached((this.masked ??= new Map()), path, () => this.trackInGraph(path));
    // With one span of access, masking takes less time than remembering.
    if (this.access.length === 1 && !this.access[0]!.sees)
      return visibleIn(this.access[0]!, this.state, this.reader, path);
    let track = (this.masked ??= new Map()).get(path);
    if (!track)
      this.masked.set(path, (track = flatMap(this.access, (span) => visibleIn(span, this.state, this.reader, path))));
    return track;
  }

  private trackInGraph(path: string): Timeline<Entry> {
    const segments = segmentsOf(this, path);
    if (segments)
      return entriesOf(segments, path === BUENDEL ? sightIn(this).graph.sourcesOf(this.lokationId) : NO_SOURCE);
    const track = flatMap(this.access, (span) => visibleIn(span, this.state, this.reader, path));
    if (findStammdatum(this.objekttyp as Objekttyp, path)?.type.kind !== 'lokation') return track;
    return flatMap(track, (entry) => inside([entry], sightIn(this).presenceAt(entry.value as string)));
  }
}

/** What the reader sees of the graph that an object shares. */
export function sightIn({ state, reader }: View<Typ>): Sight {
  if (!state.graph) throw new Error(`The state of ${state.id} was loaded without ${state.graphKey}.`);
  return sightOf(state.graph, reader === OPERATOR ? undefined : reader);
}

/** A track that the object's graph holds, as far as the reader may see it. Undefined for all other tracks. */
export function segmentsOf(view: View<Typ>, path: string): Timeline<Segment> | undefined {
  if (!view.state.graphKey || view.members || !isGraphPath(view.objekttyp as Objekttyp, path)) return undefined;
  const readable = readableTime(view, path);
  return readable.length > 0 ? inside(sightIn(view).segmentsOf(view.lokationId, path), readable) : [];
}

export function readableTime({ access }: View<Typ>, path: string): Period[] {
  return union(access.filter(({ lens }) => lens.reach.has(path)));
}

export function sliceAt<T extends Typ>(view: View<T>, at: Instant): Slice<T> | undefined {
  const access = spanAt(view.access, at);
  if (!access) return undefined;
  let { from, until } = runAround(view.access, at, sameAccess);
  const values: Record<string, Value> = {};
  const sources: Record<string, number> = {};
  for (const path of view.paths) {
    if (!access.lens.reach.has(path)) continue;
    const segments = view.state.graphKey && segmentsOf(view, path);
    if (segments) {
      const glance = glanceAt(segments, at);
      from = Math.max(from, glance.from);
      until = Math.min(until, glance.until);
      if (!glance.value) continue;
      // A bundle or an edge may name thousands of objects, and most answers do not ask for it.
      Object.defineProperty(values, path, { enumerable: true, get: glance.value });
      if (path === BUENDEL) sources[path] = spanAt(sightIn(view).graph.sourcesOf(view.lokationId), at)!.source;
      continue;
    }
    const track = view.track(path);
    const run = runAround(track, at, sameValue);
    from = Math.max(from, run.from);
    until = Math.min(until, run.until);
    const entry = spanAt(track, at);
    if (!entry) continue;
    values[path] = entry.value;
    if (entry.source !== 0) sources[path] = entry.source;
  }
  const { withheld, funktionen } = access.lens;
  // A supplier must not learn from a missing complaint that it has no neighbour.
  const overseer = view.reader === OPERATOR || funktionen.some((funktion) => ROLLE_OF[funktion] !== 'LF');
  // The newest word on a NeLo's bundle may be about a neighbour's structure.
  if (!overseer && view.objekttyp === 'NETZLOKATION') delete sources[BUENDEL];
  const buendelComplete = view.members
    ? view.members.some((member) => sliceAt(member, at)?.buendelComplete)
    : overseer && !access.sees && seesWholeBuendel(view, at);
  const { lokationId, objekttyp } = view;
  const slice = { lokationId, objekttyp, at, from, until, values, sources, withheld, funktionen, buendelComplete };
  return view.ambiguousTime ? withAmbiguous(view, slice) : slice;
}

function withAmbiguous<T extends Typ>(view: View<T>, slice: Slice<T>): Slice<T> {
  for (const path of view.paths) {
    const time = view.ambiguousTime!(path);
    const run = runAround(time, slice.at, () => true);
    slice.from = Math.max(slice.from, run.from);
    slice.until = Math.min(slice.until, run.until);
    if (spanAt(time, slice.at)) slice.ambiguous = [...(slice.ambiguous ?? []), path];
  }
  return slice;
}

function seesWholeBuendel(view: View<Typ>, at: Instant): boolean {
  if (!view.state.graphKey) return !spanAt(view.state.partialBuendel ?? [], at);
  const sight = sightIn(view);
  const history = spanAt(sight.graph.membershipsOf(view.lokationId), at)?.history;
  return !sight.isLimited(view.lokationId, at) && !(history && spanAt(sight.graph.partialIn(history), at));
}

/** The slices that touch a period, oldest first, each taken at the later of its start and the period's. */
export function* slicesOf<T extends Typ>(view: View<T>, period: Period): Generator<Slice<T>> {
  for (let at = period.from; ;) {
    const access = view.access[indexAt(view.access, at)];
    if (!access || Math.max(at, access.from) >= period.until) return;
    const slice = sliceAt(view, Math.max(at, access.from))!;
    yield slice;
    at = slice.until;
  }
}

/** The Zuordnungen, cut to the time in which the reader may know the holder of that role. */
export function zuordnungenOf(view: View): Zuordnung[] {
  return view.state.zuordnungen.flatMap((zuordnung) => visiblePartsOf(zuordnung, view));
}

function visiblePartsOf(zuordnung: Zuordnung, { access, reader, members }: View): Zuordnung[] {
  if (members) {
    const parts = members.flatMap((member) => visiblePartsOf(zuordnung, member));
    return union(parts).map((period) => ({
      ...zuordnung,
      ...period,
      startReason: parts.find(({ from, startReason }) => from === period.from && startReason)?.startReason,
      endReason: parts.find(({ until, endReason }) => until === period.until && endReason)?.endReason,
    }));
  }
  const path = ZUORDNUNG_PATHS[zuordnung.rolle];
  const readable = access.filter(({ lens }) => lens.reach.get(path) === 'all' || zuordnung.party === reader);
  return inside([zuordnung], union(readable)).map((visible) => {
    const lens = spanAt(access, visible.from)!.lens;
    const seesReasons = reader === OPERATOR || reader === zuordnung.party || lens.funktionen.includes('NB');
    // A start or an end outside the reader's time is none of its business, and is not why this part starts or ends.
    const startReason = seesReasons && visible.from === zuordnung.from ? visible.startReason : undefined;
    const endReason = seesReasons && visible.until === zuordnung.until ? visible.endReason : undefined;
    return { ...visible, startReason, endReason };
  });
}

/** Who is what to the object at an instant, as far as the reader may know it. */
export function partiesAt(view: View, at: Instant): { party: MpId; funktionen: readonly Funktion[] }[] {
  const lens = spanAt(view.access, at)?.lens;
  if (!lens) return [];
  const named = new Set(Object.values(ZUORDNUNG_PATHS).map((path) => spanAt(view.track(path), at)?.value));
  const knowsAll = view.reader === OPERATOR || lens.funktionen.includes('NB');
  return Object.entries(view.state.grants).flatMap(([party, grants]) => {
    const grant = spanAt(grants, at);
    const known = knowsAll || readsFor(view.reader, party) || named.has(party);
    return grant && known ? [{ party, funktionen: grant.funktionen }] : [];
  });
}

export function sameAccess(a: Access, b: Access): boolean {
  return equal(a.lens.withheld, b.lens.withheld);
}

function accessOf(known: ObjectState<Typ>, today: ObjectState<Typ>, reader: Reader): Access[] {
  const { objekttyp, since } = known;
  if (reader === OPERATOR)
    return since < FOREVER ? [{ from: since, until: FOREVER, lens: operatorLens(objekttyp), sees: undefined }] : [];
  if (!Object.hasOwn(known.grants, reader)) return [];
  const grants = known.grants[reader]!;
  const todays = today === known ? grants : (today.grants[reader] ?? []);
  const access: Access[] = [];
  for (const then of grants) {
    for (const now of todays === grants ? [then] : during(todays, then)) {
      access.push({ from: now.from, until: now.until, lens: lensOf(objekttyp, then, now), sees: then.sees });
    }
  }
  return coalesce(access, (a, b) => a.lens === b.lens && equal(a.sees, b.sees));
}

function visibleIn(span: Access, state: ObjectState<Typ>, reader: Reader, path: string): Timeline<Entry> {
  // The cast is safe: the type is asked only about suppliers, orders and neighbours, which no MaBiS object has.
  const objekttyp = state.objekttyp as Objekttyp;
  const reach = span.lens.reach.get(path);
  if (!reach) return NONE;
  const ownSupply = reach === 'own' && !isSupplied(objekttyp) && findStammdatum(objekttyp, path)?.perSupply;
  const track = (ownSupply ? state.supplies?.[reader] : state.tracks)?.[path];
  if (!track?.length) return NONE;
  const entries =
    span.from <= track[0]!.from && track[track.length - 1]!.until <= span.until ? track : during(track, span);
  // The last grant has the move-ins of all earlier ones.
  const moveIns = state.grants[reader]?.findLast((grant) => grant.moveIns)?.moveIns;
  if (moveIns && findStammdatum(objekttyp, path)?.ofTenant) return withoutFormerTenants(entries, track, moveIns);
  const mask = maskFor(objekttyp, path, reach, reader, span.sees);
  if (!mask) return entries;
  return flatMap(entries, (entry) => {
    const value = mask(entry.value);
    return value === undefined ? [] : [value === entry.value ? entry : { ...entry, value }];
  });
}

type Mask = (value: Value) => Value | undefined;

/** A function that takes other parties' objects and orders out of a value; undefined where nothing is to hide. */
function maskFor(
  objekttyp: Objekttyp,
  path: string,
  reach: Reach,
  reader: Reader,
  sees?: readonly string[],
): Mask | undefined {
  if (reach === 'own' && findStammdatum(objekttyp, path)?.perOrder) {
    return (value) => {
      const own = Object.entries(value).filter(([key]) => key.startsWith(`${reader}/`));
      return own.length > 0 ? Object.fromEntries(own) : undefined;
    };
  }
  if (!sees) return undefined;
  if (path === BUENDEL) {
    const seen = new Set(sees);
    return (value) => maskBuendel(value as Buendel, seen);
  }
  if (path in EDGES[objekttyp]) {
    return (value) => {
      const ids = (value as readonly string[]).filter((id) => sees.includes(id));
      return ids.length > 0 ? ids : undefined;
    };
  }
  const isReference = findStammdatum(objekttyp, path)?.type.kind === 'lokation';
  return isReference ? (value) => (sees.includes(value as string) ? value : undefined) : undefined;
}
