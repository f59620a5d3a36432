import type { MpId } from '../../../domain/statement.js';
import type { SegmentDraft } from '../../../edifact/write-interchange.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { flawsOfBuendel, inOrder, writeBuendel } from '../../../formats/utilmd/write/buendel.js';
import { segment } from '../../../formats/utilmd/write/frame.js';
import type { Ergaenzung } from '../../../katalog/muss-rule.js';
import { TRANCHENBASIS } from '../answers/confirm-zuordnung.js';
import type { Plan } from '../answers/plan.js';
import { ofType } from '../answers/surroundings.js';
import type { ValuesOf } from '../dossier/records.js';
import {
  inMigOrder,
  locationOf,
  qualifierOfGroup,
  referenceTo,
  trancheSegments,
  writeInformative,
  type Described,
  type Group,
} from '../utilmd/write-informative.js';
import { CONSUMING, GENERATING, TO_MSB, type Auskunft } from './content.js';
import type { Asker, Disclosure } from './entitlement.js';

export interface Geschaeftsdatenanfrage extends Asker {
  /** The Dokumentennummer of the ORDERS. */
  anfrage: string;
  /** What a 55060 says of each Messprodukt of a MeLo, and the hub does not keep. */
  zweiteMessung?: boolean | null;
  werteAnNetzbetreiber?: boolean | null;
}

const INFORMATION = 'E44';
const BUENDEL_QUALIFIERS = ['ZD5', 'ZD6'] as const;
const MESSPRODUKT = { MARKTLOKATION: 'ZE2', TRANCHE: 'ZE8', MESSLOKATION: 'ZF4' } as const;

/** Plans the answer to a Geschäftsdatenanfrage: 55035, 55095 or 55060. */
export function writeAuskunft(anfrage: Geschaeftsdatenanfrage, disclosure: Disclosure, plan: Plan): void {
  const { subject, objects } = disclosure;
  const auskunft =
    anfrage.rolle === 'MSB' ? TO_MSB : subject.values.energierichtung === 'ERZEUGUNG' ? GENERATING : CONSUMING;
  const ruhende = ofType(objects, 'MARKTLOKATION').filter(({ id, values }) => values.kundenanlage && id !== subject.id);
  const groups = objects.flatMap((object) =>
    ruhende.includes(object) ? [] : groupsOf(object, auskunft, anfrage, disclosure, plan),
  );
  plan.drafts.push({
    recipient: anfrage.recipient,
    kategorie: INFORMATION,
    pid: auskunft.pid,
    reason: [auskunft.reason, auskunft !== CONSUMING ? '' : ruhende.length > 0 ? 'ZAP' : 'ZW4'],
    locations: inOrder(
      objects.map((one) => (ruhende.includes(one) ? segment('LOC', LOC.ruhend, one.id) : locationOf(one))),
    ),
    references: [segment('RFF', ['AAV', anfrage.anfrage])],
    groups: [...buendelOf(disclosure, ruhende, plan), ...inMigOrder(groups)],
  });
}

function buendelOf(
  { subject, objects, buendel }: Disclosure,
  ruhende: readonly Described[],
  plan: Plan,
): SegmentDraft[] {
  if (!buendel) {
    plan.addFlaws(subject.id, [{ path: 'lokationsbuendel' }]);
    return [];
  }
  const ids = new Set(objects.map(({ id }) => id));
  const kundenanlagen = Object.fromEntries(ruhende.map(({ id, values }) => [id, values.kundenanlage as string]));
  const served = Object.fromEntries(
    ofType(objects, 'TECHNISCHE_RESSOURCE').map(({ id, values }) => [
      id,
      ((values.marktlokationen ?? []) as readonly string[]).filter((malo) => ids.has(malo)),
    ]),
  );
  plan.addFlaws(subject.id, flawsOfBuendel({ buendel, kundenanlagen }));
  return writeBuendel([{ zeitraumId: '', buendel, kundenanlagen, served }], BUENDEL_QUALIFIERS).groups;
}

/** The Stammdaten that this object's place in the answer leaves no room for. */
function leftOut(object: Described, auskunft: Auskunft, recipient: MpId, { subject, objects }: Disclosure): string[] {
  if (object.objekttyp === 'MESSLOKATION') return object.id === subject.id ? [] : ['anschrift'];
  if (object.objekttyp !== 'MARKTLOKATION') return [];
  const inTranchen = object.values.tranchen !== undefined;
  const omitted = ofType(objects, 'TECHNISCHE_RESSOURCE').length > 0 ? ['verbrauchsnutzungen'] : [];
  if (auskunft !== TO_MSB) {
    if (inTranchen) omitted.push('obisDaten.nb', 'veranschlagteJahresmenge', 'tagesparameterMengen');
  } else {
    if (inTranchen) omitted.push('lieferant');
    // An MSB needs no list of its own making.
    if (object.values.messstellenbetreiber === recipient) omitted.push('obisDaten.nb');
  }
  return omitted;
}

function groupsOf(
  object: Described,
  auskunft: Auskunft,
  anfrage: Geschaeftsdatenanfrage,
  disclosure: Disclosure,
  plan: Plan,
): Group[] {
  const content = auskunft.content[object.objekttyp];
  if (!content) return [];
  const omitted = leftOut(object, auskunft, anfrage.recipient, disclosure);
  const paths = content.paths.filter((entry) => !omitted.includes(entry.split(' ')[0]!));
  const ergaenzung: Ergaenzung = object.values.energierichtung === 'ERZEUGUNG' ? 'ZW3' : 'ZW4';
  const { groups, flaws } = writeInformative(object, { ...content, paths }, { version: plan.version, ergaenzung });
  plan.addFlaws(object.id, flaws);
  if (auskunft === TO_MSB) return forMsb(object, groups, anfrage, disclosure, plan);
  return object.objekttyp === 'TRANCHE' ? [[segment('SEQ', 'ZE7'), referenceTo(object)], ...groups] : groups;
}

/** Adds what only a 55060 has, and no change carries. */
function forMsb(
  object: Described,
  groups: Group[],
  anfrage: Geschaeftsdatenanfrage,
  { subject }: Disclosure,
  plan: Plan,
): Group[] {
  const { id, objekttyp, values } = object;
  if (objekttyp !== 'MARKTLOKATION' && objekttyp !== 'TRANCHE' && objekttyp !== 'MESSLOKATION') return groups;
  const main = groups.find((group) => ['Z98', 'ZE7', 'ZF3'].includes(qualifierOfGroup(group)))!;
  const beforeFirstCci = (...segments: SegmentDraft[]): unknown => {
    const at = main.findIndex(({ tag }) => tag === 'CCI');
    return main.splice(at < 0 ? main.length : at, 0, ...segments);
  };
  if (objekttyp === 'MARKTLOKATION') {
    beforeFirstCci(segment('CCI', 'Z30', '', values.energierichtung === 'ERZEUGUNG' ? 'Z06' : 'Z07'));
  } else if (objekttyp === 'MESSLOKATION') {
    main.push(segment('CCI', 'Z01', '', id === subject.id ? 'Z82' : 'Z81'));
  } else {
    const { marktlokation = '', tranchenbasis, tranchengroesse } = values as ValuesOf<'TRANCHE'>;
    const inPercent = tranchenbasis === 'PROZENTUAL';
    if (!tranchenbasis || (inPercent && !tranchengroesse))
      plan.addFlaws(id, [{ path: 'tranchenbasis and tranchengroesse' }]);
    const size = trancheSegments(
      TRANCHENBASIS[tranchenbasis ?? '']?.code ?? '',
      inPercent ? tranchengroesse : undefined,
    );
    main.push(size.pop()!);
    beforeFirstCci(segment('RFF', ['Z16', marktlokation]), ...size);
  }

  const produkte = (values.erforderlicheMessprodukte ?? []) as readonly string[];
  if (produkte.length === 0) plan.addFlaws(id, [{ path: 'erforderlicheMessprodukte' }]);
  const flag = (qualifier: string, present: unknown): SegmentDraft =>
    segment('CAV', [qualifier, '', '', present ? 'Z06' : 'Z07']);
  const ofMelo = [segment('CCI', 'Z35'), flag('ZC9', anfrage.zweiteMessung), flag('Z88', anfrage.werteAnNetzbetreiber)];
  return [
    ...groups,
    ...produkte.map((code) => [
      segment('SEQ', MESSPRODUKT[objekttyp]),
      referenceTo(object),
      segment('PIA', '5', [code, 'Z11']),
      ...(objekttyp === 'MESSLOKATION' ? ofMelo : []),
    ]),
  ];
}
