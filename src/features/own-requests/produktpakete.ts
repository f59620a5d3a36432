import { isGiven, shown, type PushCheck } from '../../domain/push/push-check.js';
import { checkValues } from '../../domain/value-rules/check-values.js';
import type { SegmentDraft } from '../../edifact/write-interchange.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import { fitsMalo, PRIORITIES, PRODUKTE, type Produktart, type ProduktName } from '../../katalog/produkte.js';
import { findStammdatum } from '../../katalog/stammdaten/index.js';
import { writeProdukt } from '../ebd/utilmd/produktpakete.js';

export interface ProduktInput {
  name: ProduktName;
  eigenschaft?: string | null;
  wert?: string | null;
}

export interface PaketInput {
  bilanzkreis?: string | null;
  vollumfaenglich?: boolean | null;
  produkte?: readonly ProduktInput[] | null;
}

export interface PaketeInput {
  bilanzkreis: string;
  produktpakete?: readonly PaketInput[] | null;
}

const MAX_PRODUKTE = 50;

// The products that may stand more than once: Codeliste der Konfigurationen, §6.1.
const REPEATS = /(VERBRAUCHSART|WAERMENUTZUNG)$/;

const KWH = { form: /^\d{1,15}$/, advice: 'Give whole kWh, such as 3500.' };
const PERCENT = {
  form: /^(?=.*[1-9])\d{1,2}(\.\d{1,2})?$/,
  advice: 'Give a percentage above 0 and below 100 with up to two decimals, such as 33.25.',
};

/** The Produktpakete of an Anmeldung, in the order of their priority. Without any, there is one with the Bilanzkreis alone. */
export function writePakete(input: PaketeInput, generates: boolean, check: PushCheck): SegmentDraft[] {
  const pakete = input.produktpakete?.length ? input.produktpakete : [{}];
  if (pakete.length > PRIORITIES.length || pakete.some(({ produkte }) => (produkte?.length ?? 0) > MAX_PRODUKTE)) {
    check.refuse(
      'produktpakete',
      'INVALID_VALUE',
      `Give at most ${PRIORITIES.length}, each with at most ${MAX_PRODUKTE} products.`,
    );
    return [];
  }
  if (pakete.filter(({ vollumfaenglich }) => vollumfaenglich === false).length > 1) {
    check.refuse('produktpakete', 'INVALID_VALUE', 'Only one of them may have vollumfaenglich: false.');
  }
  const usual = bilanzkreisIn(input.bilanzkreis, 'bilanzkreis', check);
  const parts = pakete.flatMap(({ bilanzkreis, produkte }, index) => {
    const [id, path] = [String(index + 1), `produktpakete[${index}]`];
    const own = isGiven(bilanzkreis) ? bilanzkreisIn(bilanzkreis, `${path}.bilanzkreis`, check) : usual;
    const seen = new Set<string>();
    if (generates) requireMarketing(produkte ?? [], path, check);
    return [
      ...segmentsOf(id, PRODUKTE.BILANZKREIS.code, undefined, own),
      ...(produkte ?? []).flatMap((produkt, place) => {
        const at = `${path}.produkte[${place}]`;
        const key = REPEATS.test(produkt.name) ? `${produkt.name} ${produkt.eigenschaft}` : produkt.name;
        if (seen.has(key)) check.refuse(at, 'INVALID_VALUE', `${key} stands twice in this Produktpaket.`);
        seen.add(key);
        if (!generates && !fitsMalo(produkt.name, generates)) {
          check.refuse(at, 'INVALID_VALUE', `${produkt.name} is for a generating MaLo. For one, give art: ERZEUGEND.`);
        }
        if (generates && !fitsMalo(produkt.name, generates)) {
          check.refuse(at, 'INVALID_VALUE', `${produkt.name} is for a consuming MaLo. Leave it out.`);
        }
        return produktSegments(id, produkt, at, check);
      }),
    ];
  });
  const rankings = pakete.flatMap(({ vollumfaenglich }, index) => [
    segment('SEQ', 'ZH0', String(index + 1)),
    segment('CCI', 'Z65', '', '', vollumfaenglich === false ? 'Z02' : 'Z01'),
    ...(pakete.length > 1 ? [segment('CAV', PRIORITIES[index]!)] : []),
  ]);
  return [...parts, ...rankings];
}

/** A product that all Produktpakete must have, or none, as the first one names it. */
export function produktIn(
  { produktpakete }: PaketeInput,
  name: ProduktName,
  check: PushCheck,
): ProduktInput | undefined {
  const each = (produktpakete ?? []).map(({ produkte }) => produkte?.find((produkt) => produkt.name === name));
  const first = each.find(isGiven);
  if (first && each.includes(undefined)) {
    const message = `It lacks ${name}, which decides what the whole Anmeldung is about. Name it in each Produktpaket.`;
    check.refuse(`produktpakete[${each.indexOf(undefined)}]`, 'MISSING_VALUE', message);
  }
  return first;
}

function requireMarketing(produkte: readonly ProduktInput[], path: string, check: PushCheck): void {
  const form = produkte.find(({ name }) => name === 'VERAEUSSERUNGSFORM');
  if (!form) check.refuse(path, 'MISSING_VALUE', 'A generating MaLo needs the product VERAEUSSERUNGSFORM.');
  if (form?.eigenschaft === 'MARKTPRAEMIE' && !produkte.some(({ name }) => name === 'VERGUETUNGSEMPFAENGER')) {
    check.refuse(path, 'MISSING_VALUE', 'With MARKTPRAEMIE, it needs the product VERGUETUNGSEMPFAENGER.');
  }
}

function bilanzkreisIn(given: string, path: string, check: PushCheck): string {
  const before = check.problems.length;
  const bilanzkreis = check.value(findStammdatum('MARKTLOKATION', 'bilanzkreis')!.type, given, path);
  if (bilanzkreis === null) {
    if (check.problems.length === before) check.refuse(path, 'MISSING_VALUE', 'Give its EIC.');
    return '';
  }
  // The hub would take a doubtful EIC in with a warning, but the NB would refuse it.
  for (const { code, message } of checkValues('MARKTLOKATION', { bilanzkreis })) {
    check.refuse(path, code, message);
  }
  return bilanzkreis as string;
}

function produktSegments(
  id: string,
  { name, eigenschaft, wert }: ProduktInput,
  path: string,
  check: PushCheck,
): SegmentDraft[] {
  const { code, eigenschaften = {} }: Produktart = PRODUKTE[name];
  const names = Object.values(eigenschaften);
  const chosen = Object.keys(eigenschaften).find((one) => eigenschaften[one] === eigenschaft);
  if (!chosen && (names.length > 0 || isGiven(eigenschaft))) {
    const message = names.length > 0 ? `For ${name}, give ${names.join(' or ')}.` : `${name} has none. Leave it out.`;
    check.refuse(`${path}.eigenschaft`, 'INVALID_VALUE', message);
  }
  const value = names.length === 0 ? KWH : eigenschaft === 'PROZENTUAL' ? PERCENT : undefined;
  if (value ? !value.form.test(wert ?? '') : isGiven(wert)) {
    check.refuse(
      `${path}.wert`,
      'INVALID_VALUE',
      `${shown(wert ?? undefined)} will not do for ${name}. ${value?.advice ?? 'Leave it out.'}`,
    );
  }
  return segmentsOf(id, code, chosen, wert ?? undefined);
}

function segmentsOf(
  id: string,
  code: string,
  eigenschaft: string | undefined,
  wert: string | undefined,
): SegmentDraft[] {
  return [
    ...writeProdukt(id, code),
    segment('CCI', 'Z66'),
    ...(eigenschaft ? [segment('CAV', ['ZH9', '', '', eigenschaft])] : []),
    ...(wert ? [segment('CAV', ['ZV4', '', '', wert])] : []),
  ];
}
