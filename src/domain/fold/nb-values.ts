import { findStammdatum } from '../../katalog/stammdaten/index.js';
import type { Stammdatum } from '../../katalog/stammdatum.js';
import { addTo } from '../groups.js';
import { FOREVER } from '../period.js';
import { during, outside } from '../timeline.js';
import { is, type ActOf } from './acts.js';
import { isOfSuccessor, mayPush, nbAuthority, tenuresOf } from './authority.js';
import { settle, type Layers } from './layers.js';
import type { Ledger } from './ledger.js';
import { existsFrom, type Layer, type Node } from './node.js';

const MSB = 'messstellenbetreiber';

/** Whether a Stammdatum depends on nothing but the NB's tenure. All other roles follow from such values. */
export function isPlainNbValue({ verantwortlich, perSupply }: Stammdatum): boolean {
  return verantwortlich.includes('NB') && !perSupply;
}

export function foldNbValues(node: Node, ledger: Ledger): void {
  const layers: Layers = new Map();
  for (const act of node.acts) {
    if (is(act, 'word')) addWord(node, act, layers, ledger);
    else if (is(act, 'values')) (node.carriedOver?.has(act) ? addCarriedOver : addValues)(node, act, layers, ledger);
  }
  settle(node, layers, ledger);
}

function addWord(node: Node, act: ActOf<'word'>, layers: Layers, ledger: Ledger): void {
  if (act.claim.word.rolle === 'MSB') addMsbWord(node, act, layers, ledger);
  else releaseFromKundenanlage(node, act, layers);
}

/** Adds a push that is carried over a handover. It yields to the new NB's words even where they are older than it. */
function addCarriedOver(node: Node, act: ActOf<'values'>, layers: Layers, ledger: Ledger): void {
  const pushed: Layers = new Map();
  addValues(node, act, pushed, ledger);
  for (const word of node.acts) {
    if (!is(word, 'word') || word.order > act.order || !isOfSuccessor(node, word, act)) continue;
    addWord(node, word, pushed, ledger);
  }
  for (const [path, own] of pushed) for (const layer of own) addTo(layers, path, layer);
}

function addValues(node: Node, act: ActOf<'values'>, layers: Layers, ledger: Ledger): void {
  const authority = nbAuthority(node, act);
  // A Vorgang clears all that it omits, and most of that was never set. With one NB, a null matters only above an
  // earlier layer, so the others are skipped.
  const skipsIdleNull = !act.pushed && node.tenures.length === 1;
  for (const zeitscheibe of act.claim.zeitscheiben) {
    const counting = during(authority, zeitscheibe);
    const { values } = zeitscheibe;
    if (counting[0]) ledger.apply(act);
    if (counting[0] && values) existsFrom(node, counting[0].from);
    for (const path in values) {
      const value = values[path]!;
      if (value === null && skipsIdleNull && !layers.has(path)) continue;
      const stammdatum = findStammdatum(node.objekttyp, path);
      if (!stammdatum || !isPlainNbValue(stammdatum)) continue;
      if (act.pushed && !mayPush(tenuresOf(node, act), zeitscheibe)) ledger.refusePush(act, path, node.id, zeitscheibe);
      for (const { from, until, rank } of counting) addTo(layers, path, { from, until, rank, value, act });
    }
  }
}

function addMsbWord(node: Node, act: ActOf<'word'>, layers: Layers, ledger: Ledger): void {
  const { effect, party, date, until, reason } = act.claim.word;
  const period = { from: effect === 'end' ? date - 1 : date, until: until ?? FOREVER };
  const counting = during(nbAuthority(node, act), period);
  if (!counting[0] || !findStammdatum(node.objekttyp, MSB)) return;
  ledger.apply(act);
  const earlier = layers.get(MSB) ?? [];
  if (effect === 'start') {
    existsFrom(node, counting[0].from);
    layers.set(MSB, [...earlier, ...counting.map((span) => ({ ...span, value: party, act, startReason: reason }))]);
    return;
  }
  const affected = counting
    .map((span) => ({ ...span, from: Math.max(span.from, date) }))
    .filter((span) => span.from < span.until);
  const revise = (layer: Layer): Layer[] => {
    if (layer.value !== party) return [layer];
    // A cancellation uncovers the predecessor, and an end does not.
    if (effect === 'cancel') return layer.from >= date ? outside([layer], affected) : [layer];
    const before = outside([layer], affected).map((part) =>
      part.until === date ? { ...part, endReason: reason } : part,
    );
    return [...before, ...affected.flatMap((span) => during([{ ...layer, value: null }], span))];
  };
  layers.set(MSB, earlier.flatMap(revise));
}

/** A MaLo that gets a supplier of its own is ruhend no longer. */
function releaseFromKundenanlage(node: Node, act: ActOf<'word'>, layers: Layers): void {
  const { effect, date, keepsExisting } = act.claim.word;
  if (effect !== 'start' || keepsExisting || !layers.has('kundenanlage')) return;
  for (const span of during(nbAuthority(node, act), { from: date, until: FOREVER })) {
    addTo(layers, 'kundenanlage', { ...span, value: null, act });
  }
}
