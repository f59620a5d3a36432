import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import type { Value } from '../../katalog/value-type.js';
import { isSupplied } from '../edges.js';
import { equal } from '../equal.js';
import { flatMap, groupBy, sort } from '../groups.js';
import { during, overlay, overlayWith } from '../timeline.js';
import { byStrength } from './authority.js';
import type { Ledger } from './ledger.js';
import type { Layer, Node } from './node.js';
import { warnOfHidden } from './superseded.js';

/** All layers of one object, by the path of their Stammdatum. */
export type Layers = Map<string, Layer[]>;

type ValueMap = Readonly<Record<string, Value | null>>;

/** Decides, for each Stammdatum and instant, which layer holds, and writes those into the node. */
export function settle(node: Node, layers: Layers, ledger: Ledger): void {
  const inLists: [Stammdatum, Layer[]][] = [];
  for (const [path, all] of layers) {
    const stammdatum = findStammdatum(node.objekttyp, path)!;
    if (all.length > 1) {
      sort(all, byStrength);
      warnOfHidden(all, `${path} of ${node.id}`, ledger, (stronger, weaker) => hides(stammdatum, stronger, weaker));
    }
    const holding = flatten(stammdatum, all);
    if (stammdatum.within) inLists.push([stammdatum, holding]);
    else if (holding.length > 0) node.values.set(path, holding);
    if (!stammdatum.perSupply || isSupplied(node.objekttyp)) continue;
    for (const [owner, own] of groupBy(all, (layer) => layer.owner)) {
      if (!owner) continue;
      const told = flatten(stammdatum, own.map(withoutOthersProducts));
      node.ownValues.set(owner, (node.ownValues.get(owner) ?? new Map()).set(path, told));
    }
  }
  for (const [stammdatum, holding] of inLists)
    node.values.set(stammdatum.path, ofPresentItems(node, stammdatum, holding));
}

/** A push reaches every supplier of a shared object, but a product that one of them ordered is that one's alone. */
function withoutOthersProducts(layer: Layer): Layer {
  if (!layer.act.pushed || !Array.isArray(layer.value)) return layer;
  const own = (layer.value as { auftraggeber?: { rolle: string; marktpartner: string } }[]).filter(
    ({ auftraggeber }) => auftraggeber?.rolle !== 'LF' || auftraggeber.marktpartner === layer.owner,
  );
  return { ...layer, value: own.length > 0 ? own : null };
}

/** An order leaves other orders alone, and a push leaves alone the list items of which it says nothing. */
function merges({ perOrder, within }: Stammdatum, layer: Layer): boolean {
  return layer.value !== null && (perOrder === true || (within !== undefined && layer.act.pushed));
}

function hides(stammdatum: Stammdatum, stronger: Layer, weaker: Layer): boolean {
  if (stronger.owner !== weaker.owner) return false;
  if (!merges(stammdatum, stronger)) return !equal(stronger.value, weaker.value);
  const hidden = (weaker.value ?? {}) as ValueMap;
  return Object.entries(stronger.value as ValueMap).some(([key, value]) => key in hidden && !equal(value, hidden[key]));
}

function flatten(stammdatum: Stammdatum, layers: Layer[]): Layer[] {
  const only = layers.length === 1 && layers[0]!;
  if (only && (only.value === null || only.from >= only.until)) return [];
  if (only && !stammdatum.within && !stammdatum.perOrder) return layers;
  const holding =
    stammdatum.within || stammdatum.perOrder
      ? overlayWith<Layer, Layer>(layers, (below, layer) => {
          const kept = merges(stammdatum, layer) ? (below?.value as ValueMap | null | undefined) : undefined;
          const said = (layer.value ?? {}) as ValueMap;
          return { ...layer, value: mapOf(Object.entries(kept ? { ...kept, ...said } : said)) };
        })
      : overlay(layers);
  return holding.filter(({ from, until, value }) => value !== null && from < until);
}

/** Keeps a Stammdatum that lies within the items of a list only for the items that the list has at that time. */
function ofPresentItems(node: Node, { within }: Stammdatum, layers: readonly Layer[]): Layer[] {
  const { type } = findStammdatum(node.objekttyp, within!)!;
  const key = type.kind === 'list' ? type.key! : '';
  return flatMap(layers, (layer) =>
    flatMap(during(node.values.get(within!) ?? [], layer), ({ from, until, value: items }) => {
      const present = new Set((items as readonly ValueMap[]).map((item) => item[key]));
      const value = mapOf(Object.entries(layer.value as ValueMap).filter(([item]) => present.has(item)));
      return value === null ? [] : [{ ...layer, from, until, value }];
    }),
  );
}

function mapOf(entries: [string, Value | null][]): Value | null {
  const set = entries.filter((entry): entry is [string, Value] => entry[1] !== null);
  return set.length > 0 ? Object.fromEntries(set) : null;
}
