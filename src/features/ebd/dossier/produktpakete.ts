import type { Instant } from '../../../domain/period.js';
import { PRODUKTE, type ProduktName } from '../../../katalog/produkte.js';
import { holdsZuordnungsermaechtigung } from '../../mabis/zuordnungsermaechtigung.js';
import type { StepAnswer } from '../trees/walk.js';
import { readProduktpakete, type Produkt, type Produktpaket } from '../utilmd/produktpakete.js';
import { Lacking, maloAt, stepAnswer, type Dossier } from './dossier.js';
import type { ValuesOf } from './records.js';
import { joined, type Words } from '../trees/words.js';

/** A product, and whether the NB can meet it. `feasible` is unset where the hub cannot tell. */
export interface JudgedProdukt extends Produkt {
  feasible?: boolean;
}

export interface JudgedPaket extends Produktpaket {
  produkte: JudgedProdukt[];
  feasible?: boolean;
}

interface Site {
  dossier: Dossier;
  at: Instant;
  malo: ValuesOf<'MARKTLOKATION'>;
  paket: Produktpaket;
}

type Test = (produkt: Produkt, site: Site) => boolean | undefined | Promise<boolean | undefined>;

/** The most products of one request that the hub judges. Five Produktpakete with each product of the code list have fewer. */
const MAX_PRODUKTE = 500;

const always: Test = () => true;

/** A demand for what holds already is met. Only a person of the NB can grant a change, so the hub never says no. */
const ifSo = (holds: boolean): true | undefined => holds || undefined;

const usedFor =
  (field: 'verbrauchsarten' | 'waermenutzung' | 'eMobilitaet'): Test =>
  async ({ eigenschaft }, { dossier, at, malo }) => {
    const uses = [malo.technischeEinrichtungen, ...(malo.verbrauchsnutzungen ?? [])];
    const isOfMalo = uses.some((use) => use?.[field]);
    let hasGap = false;
    for (const id of malo.technischeRessourcen ?? []) {
      const { nutzung } = (await dossier.records.values('TECHNISCHE_RESSOURCE', id, at)) ?? {};
      uses.push(nutzung);
      hasGap ||= !nutzung;
    }
    const known: string[] = uses.flatMap((use) => use?.[field] ?? []);
    if (known.some((use) => use === eigenschaft)) return true;
    // A heat pump of no stated kind may be of any.
    const vague = eigenschaft?.startsWith('WAERMEPUMPE') && known.some((use) => use.startsWith('WAERMEPUMPE'));
    // What one TR is used for says nothing of another.
    return known.length === 0 || vague || (hasGap && !isOfMalo) ? undefined : false;
  };

/** An exclusion is met where the MaLo fails the same requirement. A person judges an unknown Eigenschaft. */
const excluding =
  (requirement: ProduktName): Test =>
  async (produkt, site) => {
    const isKnown = Object.values(PRODUKTE[requirement].eigenschaften ?? {}).includes(produkt.eigenschaft ?? '');
    const holds = isKnown ? await TESTS[requirement]?.(produkt, site) : undefined;
    return holds === undefined ? undefined : !holds;
  };

/** The supplier's bound on the Jahresverbrauchsprognose is in whole kWh, and the bound itself is taken to be allowed. */
const bounding =
  (fits: (prognose: number, bound: number) => boolean): Test =>
  ({ wert = '' }, { malo: { veranschlagteJahresmenge: menge } }) =>
    /^\d+$/.test(wert) && (menge ? fits(Number(menge.wert), Number(wert)) : undefined);

/** The hub's test of each product. A person judges a product that has none. */
const TESTS: Partial<Record<ProduktName, Test>> = {
  BILANZKREIS: ({ wert }, { dossier: { request, records }, at, malo, paket }) => {
    if (wert === undefined) return false;
    const prognose = produktIn(paket, 'PROGNOSEGRUNDLAGE')?.eigenschaft ?? malo.prognosegrundlage;
    // Another Prognosegrundlage means another Zeitreihentyp, which the hub does not choose.
    if (prognose !== malo.prognosegrundlage) return undefined;
    return holdsZuordnungsermaechtigung(records.reading, {
      netzbetreiber: request.recipient,
      lieferant: request.sender,
      bilanzkreis: wert,
      bilanzierungsgebiet: malo.bilanzierungsgebiet,
      zeitreihentypen: malo.zeitreihentypen,
      at,
      knownAt: records.head.known,
    });
  },
  TRANCHENGROESSE: always,
  // The NB does not answer for it, and may not refuse on its account (GPKE Teil 2, 2.1.2).
  VERAEUSSERUNGSFORM: always,
  RUHENDE_MARKTLOKATION: always,
  JAHRESVERBRAUCHSPROGNOSE: ({ wert }) => /^\d+$/.test(wert ?? ''),
  MESSTECHNISCHE_EINORDNUNG: ({ eigenschaft }, { malo }) =>
    malo.messtechnischeEinordnung ? malo.messtechnischeEinordnung === eigenschaft : undefined,
  VERBRAUCHSART: usedFor('verbrauchsarten'),
  WAERMENUTZUNG: usedFor('waermenutzung'),
  E_MOBILITAET: usedFor('eMobilitaet'),
  STEUERBARE_RESSOURCE: (_, { malo }) => (malo.messlokationen ? malo.steuerbareRessourcen !== undefined : undefined),
  KUNDENANLAGE: ({ eigenschaft }, { malo }) =>
    (eigenschaft === 'KUNDENANLAGE') === (malo.ruhendeMarktlokationen !== undefined),
  JAHRESVERBRAUCHSPROGNOSE_MAX: bounding((prognose, bound) => prognose <= bound),
  JAHRESVERBRAUCHSPROGNOSE_MIN: bounding((prognose, bound) => prognose >= bound),
  AUSSCHLUSS_MESSTECHNISCHE_EINORDNUNG: excluding('MESSTECHNISCHE_EINORDNUNG'),
  AUSSCHLUSS_VERBRAUCHSART: excluding('VERBRAUCHSART'),
  AUSSCHLUSS_WAERMENUTZUNG: excluding('WAERMENUTZUNG'),
  AUSSCHLUSS_E_MOBILITAET: excluding('E_MOBILITAET'),
  AUSSCHLUSS_STEUERBARE_RESSOURCE: excluding('STEUERBARE_RESSOURCE'),
  AUSSCHLUSS_KUNDENANLAGE: excluding('KUNDENANLAGE'),
  PROGNOSEGRUNDLAGE: ({ eigenschaft }, { malo }) => ifSo(eigenschaft === malo.prognosegrundlage),
  NETZNUTZUNGSVERTRAG: ({ eigenschaft }) => ifSo(eigenschaft === 'LIEFERANT'),
  ZAHLER_DER_NETZNUTZUNG: ({ eigenschaft }) => ifSo(eigenschaft === 'LIEFERANT'),
  VERGUETUNGSEMPFAENGER: ({ eigenschaft }) => ifSo(eigenschaft === 'KUNDE'),
};

export function produktIn<P extends Produkt>({ produkte }: { produkte: P[] }, name: ProduktName): P | undefined {
  return produkte.find((produkt) => produkt.name === name);
}

/** The request's Produktpakete by priority, held against a MaLo. */
export async function judgePakete(dossier: Dossier, id: string, at: Instant): Promise<JudgedPaket[]> {
  const malo = await maloAt(dossier, id, at);
  const pakete = readProduktpakete(dossier.request.segments);
  if (pakete.flatMap(({ produkte }) => produkte).length > MAX_PRODUKTE)
    throw new Lacking(
      `Die Meldung nennt über ${MAX_PRODUKTE} Produkte.`,
      `The request has over ${MAX_PRODUKTE} products.`,
    );
  const judged: JudgedPaket[] = [];
  for (const paket of pakete) {
    const produkte: JudgedProdukt[] = [];
    for (const produkt of paket.produkte) {
      const test = produkt.name && TESTS[produkt.name];
      produkte.push({ ...produkt, feasible: await test?.(produkt, { dossier, at, malo, paket }) });
    }
    const needed = neededOf({ ...paket, produkte }).map(({ feasible }) => feasible);
    const ruledOut = !produktIn(paket, 'BILANZKREIS') || needed.includes(false);
    judged.push({ ...paket, produkte, feasible: ruledOut ? false : ifSo(!needed.includes(undefined)) });
  }
  return judged;
}

export function neededOf({ produkte, vollumfaenglich }: JudgedPaket): JudgedProdukt[] {
  return produkte.filter(({ name }) => vollumfaenglich || name === 'BILANZKREIS');
}

/** The Produktpakete that may be confirmed: the NB takes the first that it can meet, and looks at none after it. */
export function candidatesOf(pakete: readonly JudgedPaket[]): JudgedPaket[] {
  const sure = pakete.findIndex(({ feasible }) => feasible);
  return pakete.slice(0, sure < 0 ? undefined : sure + 1).filter(({ feasible }) => feasible !== false);
}

/** Whether no Produktpaket is sure to be met, and a needed product stands worse than it did `before`. */
export function hasWorsened(pakete: readonly JudgedPaket[], before: readonly JudgedPaket[]): boolean {
  const rankOf = ({ feasible }: JudgedProdukt): number => [false, undefined, true].indexOf(feasible);
  if (pakete.some(({ feasible }) => feasible)) return false;
  return before.some((paket, place) =>
    neededOf(paket).some((produkt, index) => rankOf(neededOf(pakete[place]!)[index]!) < rankOf(produkt)),
  );
}

/** "Sind alle zwingend notwendigen Anforderungen des LF erfüllt?" */
export function requirementsMet(pakete: readonly JudgedPaket[]): StepAnswer {
  if (pakete.length === 0) throw new Lacking('Die Meldung hat kein Produktpaket.', 'The request has no Produktpaket.');
  const sure = pakete.find(({ feasible }) => feasible);
  if (sure) return stepAnswer(true, `Produktpaket ${sure.id} ist erfüllbar.`, `Produktpaket ${sure.id} can be met.`);
  const open = candidatesOf(pakete);
  const doubted = open.flatMap(neededOf).some(({ name, feasible }) => name === 'BILANZKREIS' && !feasible);
  if (open.length === 0) {
    const [de, en] = listed(pakete, false);
    return stepAnswer(false, `Nicht erfüllbar: ${de}.`, `What cannot be met: ${en}.`);
  }
  const [de, en] = listed(open, undefined);
  const doubt: Words = [`Der Hub kann nicht beurteilen: ${de}.`, `The hub cannot judge ${en}.`];
  return { reason: doubted ? joined([doubt, UNTIL_COMPLETE]) : doubt };
}

const UNTIL_COMPLETE: Words = [
  'Eine fehlende Zuordnungsermächtigung führt erst zur Ablehnung, wenn das Verzeichnis für vollständig erklärt ist.',
  'A missing Zuordnungsermächtigung refuses only once the register is declared complete.',
];

/** Names the needed products that cannot be met (false) or cannot be judged (undefined), by Produktpaket. */
function listed(pakete: readonly JudgedPaket[], feasible: false | undefined): Words {
  const describe = ({ name, code, eigenschaft, wert }: Produkt): Words => {
    const plain = [name ?? code, eigenschaft, wert].filter(Boolean).join(' ');
    if (name !== 'BILANZKREIS') return [plain, plain];
    return [
      `die Zuordnungsermächtigung für den Bilanzkreis ${wert ?? '(keine Angabe)'}`,
      `the Zuordnungsermächtigung for Bilanzkreis ${wert ?? '(none given)'}`,
    ];
  };
  const ofPaket = (paket: JudgedPaket): Words => {
    const produkte = neededOf(paket).filter((produkt) => produkt.feasible === feasible);
    const [de, en] = joined(produkte.map(describe), ', ');
    return [
      `${de || 'ein fehlender Bilanzkreis'} in Produktpaket ${paket.id}`,
      `${en || 'a missing Bilanzkreis'} in Produktpaket ${paket.id}`,
    ];
  };
  return joined(pakete.map(ofPaket), '; ');
}
