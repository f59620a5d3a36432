import { contains } from '../../../domain/period.js';
import { describeInstant, formatInstant } from '../../../domain/time.js';
import { dueAfter } from '../../../domain/werktage.js';
import { findSegment } from '../../../formats/utilmd/segments.js';
import {
  byReceipt,
  either,
  endOf,
  Lacking,
  need,
  subjectOf,
  stepAnswer,
  type Rule,
  type Rules,
} from '../dossier/dossier.js';
import { DUE_HOUR } from '../dossier/incumbents.js';
import { ergaenzungIs, reasonIs } from './common.js';
import { contractEndOf, isInErsatzversorgung, ownZuordnung, pendingAbmeldung } from './ends.js';

const stillAssigned: Rule = async (dossier) => {
  const [date, zuordnung] = [endOf(dossier), await ownZuordnung(dossier)];
  if (!contains(zuordnung, date)) return stepAnswer(false, `The supply ends on ${describeInstant(zuordnung.until)}.`);
  // The tree counts an Abmeldung as an end even before the NB has answered it.
  const asked = await pendingAbmeldung(dossier, zuordnung);
  if (asked !== undefined && asked <= date)
    return stepAnswer(false, `An Abmeldung for ${describeInstant(asked)} has been sent.`);
  return stepAnswer(true, `The supply runs on after ${describeInstant(date)}.`);
};

const endIsConfirmed: Rule = async (dossier) => {
  const { until } = await ownZuordnung(dossier);
  return either(
    until <= endOf(dossier),
    'The NB has ended the supply.',
    'The NB has not ended the supply by that date.',
  );
};

const contractRunsOn: Rule = async (dossier) => {
  const { request } = dossier;
  const end = await contractEndOf(dossier, await ownZuordnung(dossier));
  if (end && end.date <= endOf(dossier)) return stepAnswer(false, `The contract ends on ${describeInstant(end.date)}.`);
  if (request.text('NAD', 'VY', 1) === request.recipient) {
    return stepAnswer(false, 'The new supplier is the old one, which is no reason to object.');
  }
  throw new Lacking('The hub knows of no Kündigung for that date, and does not hold the contract.');
};

/** The words of a name, whatever their case and punctuation. */
function wordsOf(parts: readonly (string | undefined)[]): string[] {
  return (
    parts
      .join(' ')
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** The customer is the same for the same name, and not for a name with no word in common. A person judges the rest. */
const sameCustomer: Rule = async (dossier) => {
  const { request, records } = dossier;
  const named = wordsOf(findSegment(request.segments, 'NAD', 'Z09')?.elements[3]?.slice(0, 2) ?? []);
  if (named.length === 0) throw new Lacking('The request names no customer.');
  const malo = await records.values('MARKTLOKATION', subjectOf(dossier), endOf(dossier));
  const { nachname, vorname, firma } = need(malo?.kundeDesLieferanten, 'The hub has no kundeDesLieferanten.');
  const own = wordsOf(firma ? [firma] : [nachname, vorname]);
  // A long name of a firm is cut in two at any letter, and a person's may come in either order.
  const same = own.join('') === named.join('') || own.toSorted().join('') === named.toSorted().join('');
  if (same) return stepAnswer(true, 'The names are the same.');
  if (own.some((word) => named.includes(word))) throw new Lacking('The names are alike, but not the same.');
  return stepAnswer(false, 'The names have no word in common.');
};

/** E_0624, by which the old supplier answers the NB. What it has heard of its customer's move is left to a person. */
export const BEENDIGUNG_PRUEFEN: Rules = {
  5: (dossier) => {
    const anmeldung = need(
      dossier.request.date('154'),
      'The request does not give the day of the Anmeldung (DTM+154).',
    );
    const due = dueAfter(anmeldung, 1, DUE_HOUR.inquiry);
    return byReceipt(dossier, (at) => at <= due, `It was due by ${formatInstant(due)}.`);
  },
  10: ergaenzungIs('ZW4', 'ZAP'),
  20: stillAssigned,
  30: endIsConfirmed,
  40: reasonIs('E01'),
  50: sameCustomer,
  70: async (dossier) => {
    const ersatz = await isInErsatzversorgung(dossier, await ownZuordnung(dossier));
    return either(
      need(ersatz, 'The hub does not know whether this supply is an Ersatzversorgung.'),
      'It supplies in Ersatzversorgung.',
      'This supply is no Ersatzversorgung, so it makes no difference.',
    );
  },
  80: async (dossier) => {
    const ersatz = await isInErsatzversorgung(dossier, await ownZuordnung(dossier));
    return either(
      need(ersatz, 'The hub has no 55014 that says so.'),
      'It was confirmed as one less than three months before.',
      'It is none, or has run for three months.',
    );
  },
  90: contractRunsOn,
  200: stillAssigned,
  210: endIsConfirmed,
  220: contractRunsOn,
};
