import { FINGERPRINTS } from './fingerprints.js';
import type { Declaration, Way } from './own/declaration.js';
import { KUENDIGUNG, STORNIERUNG } from './own/kuendigung.js';
import { ANMELDUNG, BEENDIGUNG, LIEFERBEGINN } from './own/lieferbeginn.js';
import { ABMELDUNG_VOM_LF, ABMELDUNG_VOM_NB } from './own/lieferende.js';
import { ABRECHNUNGSDATEN, AENDERUNG, ANFRAGE, BESTELLUNG, BILANZKREISTREUE, RUECKMELDUNG } from './own/stammdaten.js';
import { GRUNDVERSORGUNG, NEUANLAGE, ZUORDNUNG } from './own/zuordnung.js';
import { codesIn, stepsOf, type Branch, type Text, type Tree } from './tree.js';
import { textOf } from './words.js';

/** The edition of the BDEW's trees whose steps, branches and codes are declared. */
const EDITION = '4.3';

/** The trees that come with the hub, by their code. */
export const OWN_TREES: ReadonlyMap<string, Tree> = new Map(
  [
    [ANMELDUNG, LIEFERBEGINN, BEENDIGUNG, ABMELDUNG_VOM_LF, ABMELDUNG_VOM_NB, KUENDIGUNG, STORNIERUNG],
    [GRUNDVERSORGUNG, ZUORDNUNG, NEUANLAGE],
    [AENDERUNG, ABRECHNUNGSDATEN, BILANZKREISTREUE, RUECKMELDUNG, ANFRAGE, BESTELLUNG],
  ]
    .flat()
    .flatMap(declaredTrees)
    .map((tree) => [tree.ebd, tree]),
);

/** What an answer code means, given as in STS+E01: `meaningOf('E_0622', 'A07')`. */
export function meaningOf(ebd: string, code: string): Text | undefined {
  // The refusals of a Stornierung have a code list of their own, and no tree of their own.
  const tree = OWN_TREES.get(ebd === 'S_0087' ? 'S_0086' : ebd);
  return tree && codesIn(tree).find((branch) => branch.code === code)?.meaning;
}

function declaredTrees({ name, trees, steps, codes }: Declaration): Tree[] {
  const branchOf = (answer: boolean, way: Way): Branch => {
    const [, code, next] = /^(?:end|([A-Z]\S+)? ?(\d+)?)$/.exec(String(way))!;
    if (!code) return { answer, next };
    const [cluster, meanings] = Object.entries(codes).find(([, each]) => code in each)!;
    const meaning = textOf(meanings[code]!);
    return { answer, next, code, cluster: cluster || undefined, note: meaning.de, meaning };
  };
  const drafts = Object.entries(steps).map(([number, [yes, no, de, en]]) => ({
    number,
    question: de,
    text: { de, en },
    branches: [branchOf(true, yes), branchOf(false, no)],
  }));
  const declared = [...stepsOf(drafts).values()];
  return Object.entries(trees).flatMap(([rolle, all]) =>
    all.split(' ').map((ebd) => ({
      ebd,
      name: name[0],
      title: textOf(name),
      rolle: rolle || undefined,
      edition: ebd in FINGERPRINTS ? EDITION : undefined,
      supplied: false,
      steps: new Map(
        declared.map((step) => {
          const official = FINGERPRINTS[ebd]?.match(`\\b${step.number}:(\\w+)`)?.[1];
          return [step.number, { ...step, fingerprint: official ?? step.fingerprint }];
        }),
      ),
    })),
  );
}
