import { flatMap } from '../../../domain/groups.js';
import { ALWAYS, type Period } from '../../../domain/period.js';
import type { Statement, Zeitscheibe } from '../../../domain/statement.js';
import { inside, outside, overlay, overlayWith, spanAt, stack, union } from '../../../domain/timeline.js';
import type { Run } from '../../../domain/told/communicated.js';
import { hasMalo, plainBuendel } from '../../../domain/told/plain-buendel.js';
import type { Told } from '../../../domain/told/told.js';
import type { Value } from '../../../katalog/value-type.js';
import { isOnlyDifferenz } from './differenz.js';
import { BUENDEL_TO_SUPPLIER, HANDOVER, type Route } from './route.js';
import { inStages, sampled, type Stretch } from './stretches.js';
import { BUENDEL_KEY, equalAt, keyOf, SUCCESSOR_KEY } from './data-keys.js';
import { Truth } from './truth.js';

/** What a recipient holds from one route for a period. Of a time between such periods it was never told. */
export interface Held extends Stretch {
  /** The values that the recipient was told, or null for "Keine Daten". */
  data: Readonly<Record<string, Value | null>> | null;
  stillgelegt?: boolean;
  /** The last statement that told the recipient any of these values. */
  by: Statement;
}

const truths = new WeakMap<Run, readonly [before: Truth, after: Truth]>();

/**
 * What the recipient of a route has been told, by period. The PIDs are kept apart: some share
 * their Stammdaten, and "Keine Daten" in the one for consumption takes back nothing of the one for generation.
 */
export function heldOn(route: Route, told: Told): Held[] {
  return inStages(stretchesHeldOn(route, told));
}

/** This is `heldOn`, except that a large bundle which was pushed as communicated is not cut where it changes. */
export function stretchesHeldOn(route: Route, told: Told): Held[] {
  const layers = layersOn(route, told);
  if (route.use.pid === HANDOVER)
    return overlay(layers.flatMap((layer) => [{ ...ALWAYS, data: null, by: layer.by }, layer]));
  if (layers.length === 0) return layers;
  return overlayWith(withoutHidden(layers), (below: Held | undefined, layer) =>
    layer.data && below?.data ? { ...layer, data: { ...below.data, ...layer.data } } : layer,
  );
}

/**
 * The time in which the recipient has a value that is sent only on a change. That value outlasts "Keine Daten", which
 * erases nothing.
 */
export function timeWithValue(route: Route, told: Told, key: string): Period[] {
  const speaking = layersOn(route, told).filter(({ data }) => data && key in data);
  return union(overlay(speaking).filter(({ data }) => data![key]));
}

function layersOn(route: Route, told: Told): Held[] {
  const { subject, sender, recipient, use, zuordnungen = [] } = route;
  return flatMap(told.tellings(subject.id, sender, recipient, use.pid), ({ statement, run }) => {
    if (run) return communicated(route, run);
    const [layers, confirmations] = [stated(route, statement), told.confirmations.get(statement)];
    if (!confirmations) return layers;
    // An Anmeldung speaks of one supply alone, so it leaves nothing to take back when that ends or is cancelled.
    return inside(layers, union(zuordnungen.filter(({ source }) => confirmations.includes(source))));
  });
}

/**
 * Cuts from each layer the time that a later one restates whole. Else each correction from an earlier day would be
 * merged with every period behind it.
 */
function withoutHidden(layers: readonly Held[]): readonly Held[] {
  if (layers.length === 1) return layers;
  const shown: Held[] = [];
  /** For each layer, `counts` has the number of Stammdaten that it and the layers before it speak of. */
  const keys = new Set<string>();
  const counts = layers.map(({ data }) => {
    for (const key in data) keys.add(key);
    return keys.size;
  });
  let hidden: Period[] = [];
  for (let index = layers.length - 1; index >= 0; index--) {
    const layer = layers[index]!;
    shown.push(...outside([layer], hidden));
    if (!layer.data || Object.keys(layer.data).length === counts[index]) hidden = union([...hidden, layer]);
  }
  return shown.reverse();
}

function stated(route: Route, by: Statement): Held[] {
  const { use, sender, recipient, subject, order } = route;
  if (use.kind === 'buendel') return statedBuendel(route, by);
  if (subject.objekttyp !== 'TRANCHE' && by.lokationen.some(({ objekttyp }) => objekttyp === 'TRANCHE')) return [];

  const claims = by.claims.filter((claim) => claim.kind === 'values');
  const periods = claims.find(({ lokation }) => lokation.id === subject.id)?.zeitscheiben ?? [];
  const orderKey = `${recipient}/${order}`;
  const isOfOrder = ({ values }: Zeitscheibe): boolean =>
    use.carried.some(({ path }) => Object.hasOwn((values?.[path] ?? {}) as object, orderKey));
  if (order !== undefined && !periods.some(isOfOrder)) return [];
  const successor = by.claims.find((claim) => claim.kind === 'handover')?.to;

  return periods.map(({ from, until, values }, index): Held => {
    const stillgelegt = values?.status === 'STILLGELEGT';
    if (!values || stillgelegt || successor === sender) return { from, until, data: null, stillgelegt, by };
    const data: Record<string, Value | null> = successor ? { [SUCCESSOR_KEY]: successor } : {};
    for (const stammdatum of use.carried) {
      const own = claims.find(({ lokation }) => lokation.objekttyp === stammdatum.objekttyp)?.zeitscheiben[index];
      let value = stammdatum.path === 'lieferant' ? own?.supplier : own?.values?.[stammdatum.path];
      if (order !== undefined) value = (value as Readonly<Record<string, Value | null>> | undefined)?.[orderKey];
      // A Stammdatum that a Vorgang omits is cleared, even if the Vorgang's version has no place for it.
      if (value !== undefined || !stammdatum.onlyOnChange) data[keyOf(stammdatum)] = value ?? null;
    }
    return { from, until, data: isOnlyDifferenz(data) ? null : data, by };
  });
}

function statedBuendel({ use, subject }: Route, by: Statement): Held[] {
  const first = (): string | undefined => by.lokationen.find(({ objekttyp }) => objekttyp === 'MARKTLOKATION')?.id;
  if (use.pid === BUENDEL_TO_SUPPLIER && first() !== subject.id) return [];
  return [
    ...(by.keineDaten ?? []).map((period): Held => ({ ...period, data: null, by })),
    ...by.claims
      .filter((claim) => claim.kind === 'buendel')
      .filter((claim) => hasMalo(claim, subject.id))
      .map((claim): Held => ({
        from: claim.from,
        until: claim.until,
        data: { [BUENDEL_KEY]: plainBuendel(claim) },
        by,
      })),
  ];
}

/** What a run of pushes that are marked `alreadyCommunicated` states or changes on this route. */
function communicated(route: Route, run: Run): Held[] {
  if (!truths.has(run)) truths.set(run, [new Truth(run.before), new Truth(run.after)]);
  const [before, after] = truths.get(run)!;
  const [was, is] = sampled(before.stretchesOn(route), after.stretchesOn(route));
  const by = run.last;
  const lost = outside(union(was), union(is)).map((period): Held => ({ ...period, data: null, by }));
  const changed = stack([...was, ...is]).flatMap(({ from, until }): Held[] => {
    const [old, now] = [spanAt(was, from), spanAt(is, from)];
    if (!now) return [];
    const keys = Object.keys({ ...old?.data, ...now.data }).filter(
      (key) => run.ids.has(now.sources[key]!) || !equalAt(key, old?.data, now.data),
    );
    if (old && keys.length === 0) return [];
    const whole = route.use.pid === HANDOVER;
    const data = whole ? now.data : Object.fromEntries(keys.map((key) => [key, now.data[key] ?? null]));
    return [{ from, until, data, by, course: now.course }];
  });
  return [...lost, ...changed];
}
