import { byTypeAndId } from '../buendel/positions.js';
import type { Spend } from '../buendel/size-limit.js';
import { addTo, cached, flatMap, groupBy, sort } from '../groups.js';
import type { Period } from '../period.js';
import type { Position } from '../state.js';
import type { LokationRef, MpId, StatedPosition, StatedStruktur } from '../statement.js';
import { cut, during, stack, union } from '../timeline.js';
import type { ActOf } from './acts.js';
import { objectsOf } from './keys.js';
import { KnownStrukturen, plainStruktur, type KnownStint, type Shape } from './known-strukturen.js';

export type BuendelLayer = Period & { act: ActOf<'buendel'> };

/** The size limit charges this many steps for a position that is only passed over, and not stored again. */
const PASS = 1 / 10;

/**
 * Works out when each structure stands, from statements given weakest first. The stints of the newest statement come
 * last.
 */
export function foldStrukturen(layers: readonly BuendelLayer[], spend: Spend): KnownStint[] {
  if (layers.length === 0) return [];
  let sender: MpId;
  const known = new KnownStrukturen((steps) => spend(sender, steps));
  const indexOf = lastIndex(known);
  for (const layer of layers) {
    if (layer.from >= layer.until) continue;
    const { claim } = layer.act;
    sender = layer.act.sender;
    for (const { positionen } of claim.strukturen) known.spend(stepsFor(positionen));
    if (claim.complete) restateWhole(known, layer);
    else for (const stated of claim.strukturen) restatePart(known, stated, layer, indexOf);
  }
  return known.all();
}

/** The members that identify a structure. NeLos count only where there is no other, as structures share them. */
export function identifyingIds(members: readonly LokationRef[]): Set<string> {
  const others = members.filter(({ objekttyp }) => objekttyp !== 'NETZLOKATION');
  return new Set((others.length > 0 ? others : members).map(({ id }) => id));
}

function stepsFor(positionen: readonly StatedPosition[]): number {
  return positionen.reduce((steps, { serves }) => steps + Math.max(1, serves.length), 0);
}

function restateWhole(known: KnownStrukturen, layer: BuendelLayer): void {
  const { claim, source } = layer.act;
  const members = objectsOf(claim);
  const named = new Set(members.map(({ id }) => id));
  const touched = known.having(identifyingIds(members), layer);
  if (touched.length > 0) takeOut(known, named, touched, layer);
  for (const { code, positionen } of claim.strukturen) {
    if (positionen.length === 0) continue;
    const shape = known.sharedShape(code, tidy(positionen, named));
    known.add(layer, shape, { source, group: source, complete: true, order: known.nextOrder() });
  }
}

/** Takes the named objects out of the touched structures, and out of the others of their groups. */
function takeOut(known: KnownStrukturen, named: ReadonlySet<string>, touched: KnownStint[], period: Period): void {
  const times = new Map<number, Period[]>();
  for (const [group, own] of groupBy(touched, (stint) => stint.group)) times.set(group, during(union(own), period));
  const rests = new Map<Shape, Shape | undefined>();
  for (const stint of new Set([...touched, ...flatMap(named, (id) => known.behind(id, times))])) {
    const periods = during(times.get(stint.group)!, stint);
    if (periods.length === 0) continue;
    known.remove(stint, periods);
    // After a split, the other part hangs together until it is restated too.
    if (!rests.has(stint.shape)) rests.set(stint.shape, restOf(known, stint.shape, named));
    const rest = rests.get(stint.shape);
    if (!rest) continue;
    known.spend(periods.length);
    for (const each of periods) known.add(each, rest, stint);
  }
}

function restOf(known: KnownStrukturen, shape: Shape, named: ReadonlySet<string>): Shape | undefined {
  const positionen = tidy(shape.positionen.filter(({ id }) => !named.has(id)));
  known.spend(stepsFor(positionen));
  const hangsTogether = positionen.length > 1 && positionen[0]!.objekttyp === 'MARKTLOKATION';
  return hangsTogether ? known.sharedShape(shape.struktur.code, positionen) : undefined;
}

/** Replaces what serves the statement's own MaLos, and leaves their neighbours as they are. */
function restatePart(known: KnownStrukturen, stated: StatedStruktur, layer: BuendelLayer, indexOf: IndexOf): void {
  if (stated.positionen.length === 0) return;
  const { claim, source } = layer.act;
  const own = new Set(claim.around.map(({ id }) => id));
  const found = sort(known.having(identifyingIds(stated.positionen), layer), (a, b) => a.order - b.order);
  for (const stint of found) known.remove(stint, [layer]);
  const order = known.nextOrder();

  for (const piece of stack<Period>([layer, ...found.map((stint) => cut(stint, layer))])) {
    const touched = piece.spans.slice(1) as KnownStint[];
    const only = touched.length === 1 ? touched[0]! : undefined;
    const of = { source, order, group: touched[0]?.group ?? source, complete: only?.complete ?? false };
    if (only && only.struktur.code === stated.code && changesNothing(stated, own, indexOf(only.shape))) {
      known.spend(PASS);
      known.add(piece, only.shape, of);
      continue;
    }
    const merged = merge(touched, stated, own);
    for (const { period, members } of membersOver(known, merged, piece)) {
      const positionen = tidy([...merged.values()], members);
      const same = only && only.struktur.code === stated.code && samePositions(only.struktur.positionen, positionen);
      if (touched.length > 0) known.spend(stepsFor(positionen) * (same ? PASS : 1));
      known.add(period, known.newShape(positionen, same ? only.struktur : plainStruktur(stated.code, positionen)), of);
    }
  }
}

function merge(
  touched: readonly KnownStint[],
  stated: StatedStruktur,
  own: ReadonlySet<string>,
): Map<string, StatedPosition> {
  const named = new Set(stated.positionen.map(({ id }) => id));
  const merged = new Map<string, StatedPosition>();
  /** For an object that stands in several of the structures, `joint` gathers all MaLos that it serves. */
  const joint = new Map<string, Set<string>>();
  const place = (position: StatedPosition): void => {
    const before = merged.get(position.id);
    merged.set(position.id, position);
    if (!before) return;
    const serves = cached(joint, position.id, () => new Set(before.serves));
    for (const id of position.serves) serves.add(id);
  };
  for (const position of flatMap(touched, ({ shape }) => shape.positionen)) {
    const serves = position.serves.filter((id) => !own.has(id));
    if (serves.length === position.serves.length) place(position);
    else if (serves.length > 0 || named.has(position.id)) place({ ...position, serves });
  }
  for (const position of stated.positionen)
    place({ ...position, vorgelagert: vorgelagertOf(position, merged.get(position.id), named) });
  for (const [id, serves] of joint) merged.set(id, { ...merged.get(id)!, serves: [...serves] });
  return merged;
}

/** A message to a supplier omits a neighbour's MeLo that lies upstream, so it must not clear the reference to one. */
function vorgelagertOf(stated: Position, before: Position | undefined, named: ReadonlySet<string>): string | undefined {
  const untold = before?.vorgelagert !== undefined && !named.has(before.vorgelagert) ? before.vorgelagert : undefined;
  return stated.vorgelagert ?? untold;
}

/** The objects that a merged structure may refer to: its own, and for their time those of other structures. */
function membersOver(
  known: KnownStrukturen,
  merged: ReadonlyMap<string, StatedPosition>,
  period: Period,
): { period: Period; members: Pick<ReadonlySet<string>, 'has'> }[] {
  const outer = new Set(referencesOf(merged.values()).filter((id) => !merged.has(id)));
  const standing = flatMap(outer, (id) =>
    during(union(known.having([id], period)), period).map(({ from, until }) => ({ from, until, id })),
  );
  return stack<Period & { id?: string }>([period, ...standing]).map((piece) => {
    const others = new Set(piece.spans.map(({ id }) => id));
    return { period: piece, members: { has: (id) => merged.has(id) || others.has(id) } };
  });
}

function referencesOf(positionen: Iterable<StatedPosition>): string[] {
  return flatMap(positionen, ({ serves, vorgelagert }) => (vorgelagert ? [...serves, vorgelagert] : serves));
}

interface ShapeIndex {
  byId: Map<string, StatedPosition>;
  /** The objects that serve each MaLo. */
  servers: Map<string, string[]>;
  /** Whether the structure refers to no object outside it. */
  closed: boolean;
}

type IndexOf = (shape: Shape) => ShapeIndex;

/** Keeps the index of the shape that was last restated, as one large structure is restated flat by flat. */
function lastIndex(known: KnownStrukturen): IndexOf {
  let last: { shape: Shape; index: ShapeIndex } | undefined;
  return (shape) => {
    if (last?.shape === shape) return last.index;
    const { positionen } = shape;
    known.spend(stepsFor(positionen) * PASS);
    const byId = new Map(positionen.map((position) => [position.id, position]));
    const servers = new Map<string, string[]>();
    for (const { id, serves } of positionen) for (const malo of serves) addTo(servers, malo, id);
    last = { shape, index: { byId, servers, closed: referencesOf(positionen).every((id) => byId.has(id)) } };
    return last.index;
  };
}

/** Whether `merge` would give the structure as it stands. Telling so takes the size of the statement, not of the structure. */
function changesNothing(stated: StatedStruktur, own: ReadonlySet<string>, index: ShapeIndex): boolean {
  const { byId, servers, closed } = index;
  const named = new Set(stated.positionen.map(({ id }) => id));
  let restated = 0;
  for (const position of stated.positionen) {
    const before = byId.get(position.id);
    if (!before || !samePosition(before, { ...position, vorgelagert: vorgelagertOf(position, before, named) }))
      return false;
    for (const malo of position.serves) {
      if (!servers.get(malo)?.includes(position.id)) return false;
      if (own.has(malo)) restated++;
    }
  }
  return closed && restated === [...own].reduce((sum, malo) => sum + (servers.get(malo)?.length ?? 0), 0);
}

function samePositions(a: readonly Position[], b: readonly Position[]): boolean {
  return a.length === b.length && a.every((position, index) => samePosition(position, b[index]!));
}

function samePosition(a: Position, b: Position): boolean {
  return (
    a.id === b.id && a.objekttyp === b.objekttyp && a.objektcode === b.objektcode && a.vorgelagert === b.vorgelagert
  );
}

/** Sorts positions, so that a restatement is no change, and drops their references to what is no member. */
function tidy(
  positionen: readonly StatedPosition[],
  members: Pick<ReadonlySet<string>, 'has'> = new Set(positionen.map(({ id }) => id)),
): StatedPosition[] {
  const tidied = positionen.map((position): StatedPosition => {
    const { serves, vorgelagert } = position;
    const upstream = vorgelagert !== undefined && members.has(vorgelagert) ? vorgelagert : undefined;
    if (upstream === vorgelagert && serves.every((served) => members.has(served))) return position;
    return { ...position, serves: serves.filter((served) => members.has(served)), vorgelagert: upstream };
  });
  return sort(tidied, byTypeAndId);
}
