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
import { datum } from '../trees/words.js';

const stillAssigned: Rule = async (dossier) => {
  const [date, zuordnung] = [endOf(dossier), await ownZuordnung(dossier)];
  if (!contains(zuordnung, date))
    return stepAnswer(
      false,
      `Die Belieferung endet zum ${datum(zuordnung.until)}.`,
      `The supply ends on ${describeInstant(zuordnung.until)}.`,
    );
  // The tree counts an Abmeldung as an end even before the NB has answered it.
  const asked = await pendingAbmeldung(dossier, zuordnung);
  if (asked !== undefined && asked <= date)
    return stepAnswer(
      false,
      `Eine Abmeldung zum ${datum(asked)} ist gesendet.`,
      `An Abmeldung for ${describeInstant(asked)} has been sent.`,
    );
  return stepAnswer(
    true,
    `Die Belieferung läuft über den ${datum(date)} hinaus.`,
    `The supply runs on after ${describeInstant(date)}.`,
  );
};

const endIsConfirmed: Rule = async (dossier) => {
  const { until } = await ownZuordnung(dossier);
  return either(
    until <= endOf(dossier),
    ['Der NB hat die Belieferung beendet.', 'The NB has ended the supply.'],
    ['Der NB hat die Belieferung bis zu diesem Termin nicht beendet.', 'The NB has not ended the supply by that date.'],
  );
};

const contractRunsOn: Rule = async (dossier) => {
  const { request } = dossier;
  const end = await contractEndOf(dossier, await ownZuordnung(dossier));
  if (end && end.date <= endOf(dossier))
    return stepAnswer(
      false,
      `Der Vertrag endet zum ${datum(end.date)}.`,
      `The contract ends on ${describeInstant(end.date)}.`,
    );
  if (request.text('NAD', 'VY', 1) === request.recipient) {
    return stepAnswer(
      false,
      'Der neue Lieferant ist der alte, was keinen Widerspruch begründet.',
      'The new supplier is the old one, which is no reason to object.',
    );
  }
  throw new Lacking(
    'Der Hub kennt keine Kündigung zu diesem Termin, und der Vertrag liegt ihm nicht vor.',
    'The hub knows of no Kündigung for that date, and does not hold the contract.',
  );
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
  if (named.length === 0) throw new Lacking('Die Meldung nennt keinen Kunden.', 'The request names no customer.');
  const malo = await records.values('MARKTLOKATION', subjectOf(dossier), endOf(dossier));
  const { nachname, vorname, firma } = need(
    malo?.kundeDesLieferanten,
    'Dem Hub fehlt der Kunde des Lieferanten.',
    'The hub has no kundeDesLieferanten.',
  );
  const own = wordsOf(firma ? [firma] : [nachname, vorname]);
  // A long name of a firm is cut in two at any letter, and a person's may come in either order.
  const same = own.join('') === named.join('') || own.toSorted().join('') === named.toSorted().join('');
  if (same) return stepAnswer(true, 'Die Namen sind gleich.', 'The names are the same.');
  if (own.some((word) => named.includes(word)))
    throw new Lacking('Die Namen sind ähnlich, aber nicht gleich.', 'The names are alike, but not the same.');
  return stepAnswer(false, 'Die Namen haben kein Wort gemeinsam.', 'The names have no word in common.');
};

/** E_0624, by which the old supplier answers the NB. What it has heard of its customer's move is left to a person. */
export const BEENDIGUNG_PRUEFEN: Rules = {
  5: (dossier) => {
    const anmeldung = need(
      dossier.request.date('154'),
      'Die Meldung nennt den Tag der Anmeldung nicht (DTM+154).',
      'The request does not give the day of the Anmeldung (DTM+154).',
    );
    const due = dueAfter(anmeldung, 1, DUE_HOUR.inquiry);
    return byReceipt(dossier, (at) => at <= due, [
      `Sie war bis ${datum(due)} fällig.`,
      `It was due by ${formatInstant(due)}.`,
    ]);
  },
  10: ergaenzungIs('ZW4', 'ZAP'),
  20: stillAssigned,
  30: endIsConfirmed,
  40: reasonIs('E01'),
  50: sameCustomer,
  70: async (dossier) => {
    const ersatz = await isInErsatzversorgung(dossier, await ownZuordnung(dossier));
    return either(
      need(
        ersatz,
        'Der Hub weiß nicht, ob diese Belieferung eine Ersatzversorgung ist.',
        'The hub does not know whether this supply is an Ersatzversorgung.',
      ),
      ['Der Lieferant beliefert in Ersatzversorgung.', 'It supplies in Ersatzversorgung.'],
      [
        'Diese Belieferung ist keine Ersatzversorgung, daher kommt es darauf nicht an.',
        'This supply is no Ersatzversorgung, so it makes no difference.',
      ],
    );
  },
  80: async (dossier) => {
    const ersatz = await isInErsatzversorgung(dossier, await ownZuordnung(dossier));
    return either(
      need(ersatz, 'Der Hub hat keine 55014, die das angibt.', 'The hub has no 55014 that says so.'),
      [
        'Sie wurde weniger als drei Monate zuvor als solche bestätigt.',
        'It was confirmed as one less than three months before.',
      ],
      ['Sie ist keine, oder sie läuft schon drei Monate.', 'It is none, or has run for three months.'],
    );
  },
  90: contractRunsOn,
  200: stillAssigned,
  210: endIsConfirmed,
  220: contractRunsOn,
};
