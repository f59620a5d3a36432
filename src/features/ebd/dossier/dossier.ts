import type { Instant } from '../../../domain/period.js';
import { describeInstant, formatInstant } from '../../../domain/time.js';
import { LOC } from '../../../formats/utilmd/vorgang.js';
import type { Step } from '../trees/tree.js';
import type { PathStep, StepAnswer } from '../trees/walk.js';
import { datum, joined, type Words } from '../trees/words.js';
import type { ProcessMessage } from '../utilmd/message.js';
import type { Details } from './details.js';
import type { JudgedPaket } from './produktpakete.js';
import type { Records, ValuesOf } from './records.js';

/** One request, and all that its recipient knows. */
export interface Dossier {
  request: ProcessMessage;
  records: Records;
  details: Details;
  now: Instant;
  /** The Produktpakete as they were judged when the hub first sent something for the request. */
  firstJudged?: JudgedPaket[];
}

export interface Place {
  step: Step;
  round: number;
  /** The steps that were passed before this one. */
  path: readonly PathStep[];
}

/** What the hub says at one step. Its reason is shown to the recipient, so it comes from the dossier alone. */
export type Rule = (dossier: Dossier, place: Place) => StepAnswer | Promise<StepAnswer>;

/** The rules of one tree, by the number of the step. */
export type Rules = Readonly<Record<string, Rule>>;

/** The request or the hub's data lacks what an answer needs. The message becomes that of a problem. */
export class Unanswerable extends Error {}

export function needToAnswer<T>(value: T | undefined, otherwise: string): T {
  if (value === undefined) throw new Unanswerable(otherwise);
  return value;
}

/** The request or the hub's data lacks what a rule needs, so a person gets the step, with this reason. */
export class Lacking extends Unanswerable {
  readonly why: Words;

  constructor(...why: Words) {
    super(why[1]);
    this.why = why;
  }
}

export function need<T>(value: T | undefined, ...otherwise: Words): T {
  if (value === undefined) throw new Lacking(...otherwise);
  return value;
}

export function stepAnswer(answer: boolean, ...reason: Words): StepAnswer {
  return { answer, reason };
}

export function either(answer: boolean, ifYes: Words, ifNo: Words): StepAnswer {
  return { answer, reason: answer ? ifYes : ifNo };
}

export function startOf({ request }: Dossier): Instant {
  return need(request.date('92'), 'Die Meldung nennt keinen Beginn (DTM+92).', 'The request has no start (DTM+92).');
}

/** The end that a request asks for, or the start of the Zuordnung that it cancels. */
export function endOf({ request }: Dossier): Instant {
  return need(
    request.date('93') ?? request.date('471') ?? request.date('92'),
    'Die Meldung nennt kein Ende (DTM+93).',
    'The request has no end (DTM+93).',
  );
}

/** The MaLo or Tranche whose Zuordnung a Vorgang is about. */
export function subjectIn(message: ProcessMessage): string | undefined {
  if (message.ergaenzung === 'ZAP') return message.lokation(LOC.ruhend);
  return message.lokation(LOC.tranche) ?? message.lokation(LOC.malo) ?? message.lokation(LOC.ruhend);
}

export function subjectOf({ request }: Dossier): string {
  return need(
    subjectIn(request),
    'Die Meldung nennt keine Marktlokation oder Tranche.',
    'The request names no Marktlokation or Tranche.',
  );
}

export function unknownObject({ records }: Dossier, id: string, at: Instant): Words {
  return [
    `Der Hub hat für ${records.party} am ${datum(at)} keine Daten zu ${id}.`,
    `The hub has no data of ${id} for ${records.party} on ${describeInstant(at)}.`,
  ];
}

export async function maloAt(dossier: Dossier, id: string, at: Instant): Promise<ValuesOf<'MARKTLOKATION'>> {
  return need(await dossier.records.values('MARKTLOKATION', id, at), ...unknownObject(dossier, id, at));
}

/** The ID of an object's MaLo: its own, or for a Tranche that of the MaLo which it is part of. */
export async function maloIdOf({ records }: Dossier, id: string, at: Instant): Promise<string> {
  return (await records.values('TRANCHE', id, at))?.marktlokation ?? id;
}

/** When the request arrived, as far as the hub knows. */
export function receiptOf({ request, details }: Dossier): Instant {
  return details.receivedAt ?? request.nachrichtendatum;
}

/**
 * A sender can date its request as it likes, and a hub can be fed late. So a Frist is decided only where the
 * Nachrichtendatum and the hub's own clock lead to the same answer, or a person has said when it arrived.
 */
export function byReceipt(
  { request, details }: Dossier,
  test: (received: Instant) => boolean,
  frist: Words,
): StepAnswer {
  const { nachrichtendatum, known } = request;
  const { receivedAt } = details;
  if (receivedAt !== undefined) {
    const arrived: Words = [
      `Eingang der Meldung: ${datum(receivedAt)}.`,
      `The request arrived at ${formatInstant(receivedAt)}.`,
    ];
    return { answer: test(receivedAt), reason: joined([arrived, frist]) };
  }
  const [de, en] = [
    `Die Meldung datiert vom ${datum(nachrichtendatum)}`,
    `The request is dated ${formatInstant(nachrichtendatum)}`,
  ];
  if (test(nachrichtendatum) === test(known)) return { answer: test(known), reason: joined([[de, en], frist], '. ') };
  const recorded = known - (known % 1000);
  return {
    reason: [
      `${de}, erreichte den Hub aber am ${datum(recorded)}. ${frist[0]} Geben Sie ihren Eingang an (receivedAt).`,
      `${en}, but reached the hub at ${formatInstant(recorded)}. ${frist[1]} Say in receivedAt when it arrived.`,
    ],
  };
}
