import type { Instant } from '../../../domain/period.js';
import { describeInstant, germanDay } from '../../../domain/time.js';
import { byReceipt, either, endOf, Lacking, subjectOf, stepAnswer, type Rule, type Rules } from '../dossier/dossier.js';
import { ergaenzungIs, otherFault } from './common.js';
import { contractEndOf, isInErsatzversorgung, ownZuordnung, zuordnungenOfSupplier } from './ends.js';
import { datum } from '../trees/words.js';

const liesInThePast: Rule = (dossier) => {
  const date = endOf(dossier);
  // A Sonderkündigung may be for the day of the request itself (GPKE Teil 2, 1.2.2).
  return byReceipt(dossier, (at) => germanDay(date) < germanDay(at), [
    `Gekündigt wird zum ${datum(date)}.`,
    `It is for ${describeInstant(date)}.`,
  ]);
};

const ends =
  (test: (end: Instant, asked: Instant) => boolean): Rule =>
  async (dossier) => {
    const end = await contractEndOf(dossier, await ownZuordnung(dossier));
    if (!end)
      return stepAnswer(
        false,
        'Der Hub kennt keine Kündigung, keine Abmeldung und kein Ende dieser Belieferung.',
        'The hub knows of no Kündigung, Abmeldung or end of this supply.',
      );
    return stepAnswer(
      test(end.date, endOf(dossier)),
      `Der Vertrag endet zum ${datum(end.date)}.`,
      `The contract ends on ${describeInstant(end.date)}.`,
    );
  };

const endsThen = ends((end, asked) => end === asked);
const endsBefore = ends((end, asked) => end < asked);
const endsLater = ends((end, asked) => end > asked);

const isFixed: Rule = ({ request }) =>
  either(
    request.date('93') !== undefined,
    ['Sie nennt ein DTM+93.', 'It has a DTM+93.'],
    ['Sie gilt zum nächstmöglichen Termin.', 'It is for the next possible date.'],
  );

/** E_0614, by which the old supplier answers a Kündigung. The terms of its contract and the Vollmacht are a person's. */
export const KUENDIGUNG_PRUEFEN: Rules = {
  10: ergaenzungIs('ZW4'),
  20: liesInThePast,
  40: endsThen,
  50: endsBefore,
  60: isFixed,
  70: async (dossier) => {
    if (await isInErsatzversorgung(dossier, await ownZuordnung(dossier))) {
      return stepAnswer(
        true,
        'Eine Ersatzversorgung hat keine Kündigungsfrist.',
        'An Ersatzversorgung has no Kündigungsfrist.',
      );
    }
    throw new Lacking('Der Vertrag liegt dem Hub nicht vor.', 'The hub does not hold the contract.');
  },
  80: endsLater,
  120: otherFault,
  500: async (dossier) => {
    const { recipient } = dossier.request;
    const isSupplier = (await zuordnungenOfSupplier(dossier, recipient)).length > 0;
    return stepAnswer(
      isSupplier,
      `Der Hub kennt ${isSupplier ? 'eine' : 'keine'} Belieferung von ${subjectOf(dossier)} durch ${recipient}.`,
      `The hub knows ${isSupplier ? 'a' : 'no'} supply of ${subjectOf(dossier)} by ${recipient}.`,
    );
  },
  505: liesInThePast,
  550: endsThen,
  560: endsBefore,
  570: isFixed,
  590: endsLater,
  630: otherFault,
};
