import { Lacking, type Dossier, type Rules } from './dossier/dossier.js';
import { BEENDIGUNG_PRUEFEN } from './rules/beendigung.js';
import { GRUNDVERSORGUNG_PRUEFEN, ZUORDNUNG_PRUEFEN } from './rules/grundversorgung.js';
import { KUENDIGUNG_PRUEFEN } from './rules/kuendigung.js';
import { LIEFERBEGINN_PRUEFEN } from './rules/lieferbeginn-antwort.js';
import { ANMELDUNG_DIREKT_ABLEHNBAR } from './rules/lieferbeginn.js';
import { ABMELDUNG_DES_LIEFERANTEN, ABMELDUNG_DES_NETZBETREIBERS } from './rules/lieferende.js';
import { NEUANLAGE_PRUEFEN } from './rules/neuanlage.js';
import {
  ABRECHNUNGSDATEN_PRUEFEN,
  AENDERUNG_PRUEFEN,
  ANFRAGE_PRUEFEN,
  BESTELLUNG_PRUEFEN,
  BILANZKREISTREUE_PRUEFEN,
  RUECKMELDUNG_PRUEFEN,
} from './rules/stammdaten.js';
import { STORNIERUNG_PRUEFEN } from './rules/stornierung.js';
import { OWN_TREES } from './trees/own-trees.js';
import type { Step, Tree } from './trees/tree.js';
import { ownStepFor, type EbdTrees } from './trees/trees.js';
import type { WalkOptions } from './trees/walk.js';

const BY_NUMBERS: readonly [string, Rules][] = [
  ['0622', ANMELDUNG_DIREKT_ABLEHNBAR],
  ['0623', LIEFERBEGINN_PRUEFEN],
  ['0624', BEENDIGUNG_PRUEFEN],
  ['0607', ABMELDUNG_DES_LIEFERANTEN],
  ['0609', ABMELDUNG_DES_NETZBETREIBERS],
  ['0614', KUENDIGUNG_PRUEFEN],
  ['0615', GRUNDVERSORGUNG_PRUEFEN],
  ['0603 0604 0605 0606', ZUORDNUNG_PRUEFEN],
  ['0608', NEUANLAGE_PRUEFEN],
  ['0408 0409 0410 0412 0415 0572 0578 0583 0610 0611 0639', AENDERUNG_PRUEFEN],
  ['0612', ABRECHNUNGSDATEN_PRUEFEN],
  ['0574', BILANZKREISTREUE_PRUEFEN],
  ['0616 0618 0619 0620 0626 0627 0628 0629 0630 0632 0633 0634 0635', RUECKMELDUNG_PRUEFEN],
  ['0573 0576 0577 0584 0585 0586 0587 0588 0589 0613', ANFRAGE_PRUEFEN],
  ['0595', BESTELLUNG_PRUEFEN],
];

/** The rules of each tree, by its code, such as E_0622. */
export const RULES: ReadonlyMap<string, Rules> = new Map([
  ...BY_NUMBERS.flatMap(([numbers, rules]) => numbers.split(' ').map((number) => [`E_${number}`, rules] as const)),
  ['S_0086', STORNIERUNG_PRUEFEN],
]);

/** Whether the hub has a rule for a step, and whether the step is still the one that the rule was written for. */
export type Binding = 'HUB' | 'PERSON' | 'CHANGED';

export function bindingOf({ accepted }: EbdTrees, { ebd }: Tree, step: Step): Binding {
  if (!Object.hasOwn(RULES.get(ebd) ?? {}, step.number)) return 'PERSON';
  return ownStepFor(accepted, ebd, step) ? 'HUB' : 'CHANGED';
}

/** The supplied steps of the hub's own trees that are new, or have another text or other branches, as `E_0622/15`. */
export function changedSteps(trees: EbdTrees): string[] {
  return [...trees.byCode.values()].flatMap((tree) =>
    [...tree.steps.values()]
      .filter((step) => OWN_TREES.has(tree.ebd) && !ownStepFor(trees.accepted, tree.ebd, step))
      .map(({ number }) => `${tree.ebd}/${number}`),
  );
}

export function judgeOf(trees: EbdTrees, tree: Tree, dossier: Dossier): WalkOptions['judge'] {
  return async (step, round, path) => {
    const binding = bindingOf(trees, tree, step);
    if (binding === 'PERSON') return {};
    if (binding === 'CHANGED') {
      return {
        reason: [
          'Die Regel des Hubs wurde für eine andere Fassung dieses Schritts geschrieben und gilt daher nicht.',
          "This step is not the one that the hub's rule was written for, so the rule is not applied.",
        ],
      };
    }
    try {
      return await RULES.get(tree.ebd)![step.number]!(dossier, { step, round, path });
    } catch (thrown) {
      if (thrown instanceof Lacking) return { reason: thrown.why };
      throw thrown;
    }
  };
}
