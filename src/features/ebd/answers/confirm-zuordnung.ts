import type { Instant } from '../../../domain/period.js';
import { error } from '../../../domain/problem.js';
import type { Values } from '../../../domain/statement.js';
import { describeInstant } from '../../../domain/time.js';
import { quote } from '../../../edifact/problem.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import { inOrder } from '../../../formats/utilmd/write/buendel.js';
import { dateSegment, segment } from '../../../formats/utilmd/write/frame.js';
import { findStammdatum } from '../../../katalog/stammdaten/index.js';
import type { EnumType } from '../../../katalog/value-type.js';
import { maloAt, needToAnswer, subjectOf, Unanswerable, type Dossier } from '../dossier/dossier.js';
import { NEW_TRANCHE, percentIn } from '../dossier/incumbents.js';
import { candidatesOf, produktIn, type JudgedPaket } from '../dossier/produktpakete.js';
import {
  inMigOrder,
  locationOf,
  trancheSegments,
  writeInformative,
  type Described,
  type Group,
} from '../utilmd/write-informative.js';
import { answerTo, dated, type Outcome, type Plan } from './plan.js';
import { MSB_CONTENT, ofType, servingAll } from './surroundings.js';
import { takeOver, type Granted } from './take-over.js';

export interface Start {
  marktlokation: string;
  from: Instant;
  /** The MaLo that comes to rest in `marktlokation`. */
  ruhend?: string;
  pakete: readonly JudgedPaket[];
}

export const TRANCHENBASIS = (findStammdatum('TRANCHE', 'tranchenbasis')!.type as EnumType).values;

/** Plans the confirmation of a new Zuordnung: 55002, 55078, 55602 or 55603. */
export async function confirmZuordnung(dossier: Dossier, outcome: Outcome, plan: Plan, start: Start): Promise<void> {
  const { request, records } = dossier;
  const { marktlokation, from, ruhend } = start;
  const until = request.date('93');
  if (until !== undefined && until <= from) {
    throw new Unanswerable(
      `The supply would end on ${describeInstant(until)}, before it starts on ${describeInstant(from)}.`,
    );
  }
  const generates = request.pid === '55077' || request.pid === '55601';
  const malo = await maloAt(dossier, marktlokation, from);
  if (generates !== (malo.energierichtung === 'ERZEUGUNG')) {
    throw new Unanswerable(
      `A ${request.pid} is not for ${marktlokation}, which ${generates ? 'consumes' : 'generates'}.`,
    );
  }
  const paket = choosePaket(dossier, start.pakete, plan);
  const tranche = paket && (await trancheOf(dossier, start, paket, plan));
  const metered = generates || malo.messtechnischeEinordnung !== 'KEINE_MESSUNG';
  const ergaenzung = generates ? request.ergaenzung : ruhend ? 'ZAP' : metered ? 'ZW7' : 'ZW6';

  const serving = await servingAll(records, ruhend ? [malo, await maloAt(dossier, ruhend, from)] : [malo], from);
  const own: Described = { id: marktlokation, objekttyp: 'MARKTLOKATION', values: malo as Values };
  const objects = [own, ...serving.filter(({ objekttyp }) => metered || objekttyp !== 'MESSLOKATION')];
  if (metered && ofType(objects, 'MESSLOKATION').length === 0)
    plan.addFlaws(marktlokation, [{ path: 'a Messlokation' }]);
  if (ruhend && ofType(objects, 'NETZLOKATION').length === 0)
    plan.addFlaws(marktlokation, [{ path: 'a Netzlokation' }]);

  const groups: Group[] = tranche ? [[segment('SEQ', 'Z15'), ...tranche.segments]] : [];
  for (const object of objects) {
    const content = MSB_CONTENT[object.objekttyp];
    if (!content || (object === own && (ruhend || !metered))) continue;
    const written = writeInformative(object, content, { version: plan.version, ergaenzung: generates ? 'ZW3' : 'ZW4' });
    groups.push(...written.groups);
    plan.addFlaws(object.id, written.flaws);
  }
  const ruhende = ruhend ? new Set([...(malo.ruhendeMarktlokationen ?? []), ruhend]) : [];
  plan.produktpaket = paket?.id;
  plan.drafts.push(
    answerTo(dossier, outcome, {
      dates: [dateSegment('92', from), ...dated('93', until)],
      reason: [request.reason, ergaenzung, request.limitReason],
      locations: inOrder([
        ...objects.map(locationOf),
        ...[...ruhende].map((id) => segment('LOC', LOC.ruhend, id)),
        ...(tranche ? [segment('LOC', LOC.tranche, tranche.id)] : []),
      ]),
      references: [segment('RFF', ['Z60', paket?.id ?? ''])],
      groups: inMigOrder(groups),
    }),
  );
  // Where the supplier has the Kundenanlage already, that supply keeps its own data.
  const runs = ruhend !== undefined && malo.lieferant === request.sender;
  if (paket && !runs) await takeOver(dossier, { paket, marktlokation, tranche, from, until }, plan);
}

function choosePaket(dossier: Dossier, pakete: readonly JudgedPaket[], plan: Plan): JudgedPaket | undefined {
  if (pakete.length === 0) throw new Unanswerable('The request has no Produktpaket, and a confirmation must name one.');
  const candidates = candidatesOf(pakete);
  // Where the hub has ruled out every Produktpaket, a person has overruled it, so all are open.
  const open = candidates.length > 0 ? candidates : pakete;
  if (open.length === 1 && dossier.details.produktpaket === undefined) return open[0];
  const ids = (some: readonly JudgedPaket[]): string => some.map(({ id }) => id).join(', ');
  const id = plan.detail(dossier, 'produktpaket', `the first Produktpaket of ${ids(open)} that can be met`);
  const paket = pakete.find((one) => one.id === id);
  if (id !== undefined && !paket) {
    plan.problems.push(
      error('INVALID_DETAIL', `details.produktpaket: the request has no ${quote(id)}. Give one of ${ids(pakete)}.`),
    );
  }
  return paket;
}

type Tranche = NonNullable<Granted['tranche']> & { segments: Group };

async function trancheOf(dossier: Dossier, start: Start, paket: JudgedPaket, plan: Plan): Promise<Tranche | undefined> {
  const { request, records } = dossier;
  if (request.ergaenzung === 'ZW1') {
    const id = subjectOf(dossier);
    const { tranchenbasis, tranchengroesse } = (await records.values('TRANCHE', id, start.from)) ?? {};
    const inPercent = tranchenbasis === 'PROZENTUAL';
    const missing = !tranchenbasis ? 'tranchenbasis' : inPercent && !tranchengroesse && 'tranchengroesse';
    if (missing) plan.addFlaws(id, [{ path: missing }]);
    const basis = tranchenbasis ? TRANCHENBASIS[tranchenbasis]!.code : '';
    return { id, segments: trancheSegments(basis, inPercent ? tranchengroesse : undefined) };
  }
  if (request.ergaenzung !== NEW_TRANCHE) return undefined;
  const produkt = produktIn(paket, 'TRANCHENGROESSE');
  const tranchenbasis = produkt?.eigenschaft ?? '';
  const basis = needToAnswer(
    Object.hasOwn(TRANCHENBASIS, tranchenbasis) ? TRANCHENBASIS[tranchenbasis] : undefined,
    `Produktpaket ${paket.id} does not say how the Tranche is formed.`,
  );
  const tranchengroesse =
    tranchenbasis === 'PROZENTUAL'
      ? needToAnswer(percentIn(produkt), `Produktpaket ${paket.id} has no Tranchengröße.`)
      : undefined;
  const id = plan.detail(dossier, 'tranche', 'an ID for the new Tranche') ?? '';
  if (id && (await records.view(id))) {
    plan.problems.push(
      error('INVALID_DETAIL', `details.tranche: ${id} is in use. Give the new Tranche an ID of its own.`),
    );
  }
  return { id, values: { tranchenbasis, tranchengroesse }, segments: trancheSegments(basis.code, tranchengroesse) };
}
