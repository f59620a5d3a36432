import { BUENDEL, edgeTo, isSupplied } from '../edges.js';
import { equal } from '../equal.js';
import { byText, flatMap, groupBy, sort } from '../groups.js';
import { FOREVER, type Period } from '../period.js';
import type { Entry, Grant, ObjectState, Tracks, Zuordnung } from '../state.js';
import type { MpId } from '../statement.js';
import { coalesce, during, overlay, spanAt, stack, union } from '../timeline.js';
import type { Act } from './acts.js';
import type { Layer, Link, Node } from './node.js';

/** What is stored of a folded object. `shared` names its graph, if it shares one. */
export function toState(
  node: Node,
  grants: Record<MpId, Grant[]>,
  shared?: Pick<ObjectState, 'graphKey' | 'graph'>,
): ObjectState {
  const existence = { from: node.since, until: FOREVER };
  const tracks = tracksOf(node.values);
  const set = (path: string, entries: Entry[]): void => {
    if (entries.length > 0) tracks[path] = compact(entries);
  };
  set(
    'netzbetreiber',
    during(node.tenures, existence).map(({ from, until, nb, source }) => ({ from, until, value: nb, source })),
  );
  set(
    'lieferant',
    node.supplierSpans.map(({ from, until, supplier, act }) => ({ from, until, value: supplier, source: act.source })),
  );
  set('status', statusOf(tracks, existence));
  set(BUENDEL, node.buendel);
  for (const [objekttyp, links] of groupBy(
    shared ? [] : [...node.serves, ...node.incoming],
    ({ to }) => to.objekttyp,
  )) {
    const path = edgeTo(node.objekttyp, objekttyp);
    if (path) set(path, edgeOf(links));
  }
  const { id, objekttyp, since, ownValues, partialBuendel } = node;
  const state: ObjectState = { id, objekttyp, since, tracks, grants, zuordnungen: zuordnungenOf(node, existence) };
  if (ownValues.size > 0) {
    state.supplies = Object.fromEntries([...ownValues].map(([supplier, values]) => [supplier, tracksOf(values)]));
  }
  if (partialBuendel.length > 0) state.partialBuendel = union(partialBuendel);
  return shared ? Object.assign(state, shared) : state;
}

function tracksOf(values: ReadonlyMap<string, readonly Layer[]>): Record<string, Entry[]> {
  const tracks: Record<string, Entry[]> = {};
  for (const [path, layers] of values) {
    const entries = layers.map(({ from, until, value, act }) => ({ from, until, value: value!, source: act.source }));
    if (entries.length > 0) tracks[path] = compact(entries);
  }
  return tracks;
}

function compact(entries: Entry[]): Entry[] {
  if (entries.length === 1) return entries;
  return coalesce(entries, (a, b) => a.source === b.source && equal(a.value, b.value));
}

function statusOf(tracks: Tracks, { from, until }: Period): Entry[] {
  const stated = tracks.status ?? [];
  return overlay<Entry>([
    { from, until, value: 'AKTIV', source: 0 },
    ...stated,
    ...(tracks.kundenanlage ?? []).map((entry) => ({ ...entry, value: 'RUHEND' })),
    ...stated.filter(({ value }) => value === 'STILLGELEGT'),
  ]);
}

function edgeOf(links: readonly Link[]): Entry[] {
  return stack(links).map(({ from, until, spans }) => ({
    from,
    until,
    value: sort([...new Set(spans.map(({ to }) => to.id))], byText),
    source: 0,
  }));
}

function zuordnungenOf(node: Node, existence: Period): Zuordnung[] {
  const nb = during(node.tenures, existence).map((tenure) => zuordnung(tenure, 'NB', tenure.nb, tenure.source, tenure));
  const msbLayers = node.values.get('messstellenbetreiber') ?? [];
  const msb = coalesce(msbLayers, (a, b) => a.value === b.value).map((layer) =>
    zuordnung(layer, 'MSB', layer.value as MpId, layer.act.source, {
      basis: basisOf(layer.act),
      startReason: layer.startReason,
      endReason: spanAt(msbLayers, layer.until - 1)?.endReason,
    }),
  );
  const uenbRoles = node.roles.filter(({ funktion }) => funktion === 'UENB');
  const uenb = flatMap(
    groupBy(uenbRoles, ({ party }) => party),
    ([party, roles]) =>
      during(union(roles), existence).map((period) => zuordnung(period, 'UENB', party, 0, { basis: 'STAMMDATEN' })),
  );
  return [...nb, ...(isSupplied(node.objekttyp) ? supplierZuordnungen(node) : []), ...msb, ...uenb];
}

function supplierZuordnungen({ supplierSpans }: Node): Zuordnung[] {
  const joined = coalesce(supplierSpans, (a, b) => {
    const { basis, began, confirmed } = a.zuordnung;
    if (a.supplier !== b.supplier || basis !== b.zuordnung.basis) return false;
    return basis === 'STAMMDATEN' || (began === b.zuordnung.began && confirmed === b.zuordnung.confirmed);
  });
  return joined.map((span) =>
    zuordnung(span, 'LF', span.supplier, span.act.source, {
      basis: span.zuordnung.basis,
      startReason: span.zuordnung.startReason,
      endReason: spanAt(supplierSpans, span.until - 1)?.endReason,
    }),
  );
}

function zuordnung(
  { from, until }: Period,
  rolle: Zuordnung['rolle'],
  party: MpId,
  source: number,
  { basis, startReason, endReason }: Pick<Zuordnung, 'basis' | 'startReason' | 'endReason'>,
): Zuordnung {
  const made: Zuordnung = { from, until, rolle, party, basis, source };
  if (startReason) made.startReason = startReason;
  if (endReason) made.endReason = endReason;
  return made;
}

function basisOf({ claim, pushed }: Act): Zuordnung['basis'] {
  return claim.kind === 'word' ? 'CONFIRMATION' : pushed ? 'PUSH' : 'STAMMDATEN';
}
