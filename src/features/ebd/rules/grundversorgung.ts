import { describeInstant, formatInstant, germanDay, startOfGermanDay } from '../../../domain/time.js';
import { addWerktage, atGermanHour } from '../../../domain/werktage.js';
import { byReceipt, startOf, subjectOf, stepAnswer, type Rules } from '../dossier/dossier.js';
import { confirmationIn } from '../dossier/replies.js';
import { otherFault } from './common.js';
import { datum, type Words } from '../trees/words.js';

/** E_0615, by which the Ersatz- or Grundversorger answers. Its area and its legal duty are a person's to judge. */
export const GRUNDVERSORGUNG_PRUEFEN: Rules = {
  // The time in which the request may arrive is that of GPKE Teil 2, 2.3.2.2.
  30: (dossier) => {
    const start = startOf(dossier);
    const day = addWerktage(germanDay(start), -1);
    const [from, until] = [startOfGermanDay(day), atGermanHour(day, 13)];
    const frist: Words = [
      `Vor dem Beginn darf sie vom ${datum(from)} bis ${datum(until)} eingehen, danach jederzeit.`,
      `Before the start, it may arrive from ${formatInstant(from)} until ${formatInstant(until)}; after it, at any time.`,
    ];
    return byReceipt(dossier, (at) => at >= start || (from <= at && at <= until), frist);
  },
  40: async (dossier) => {
    const { request, records } = dossier;
    const start = startOf(dossier);
    const earlier = (await records.history(subjectOf(dossier))).find(
      (one) => one.request.pid === request.pid && one.request.date('92') === start && confirmationIn(one),
    );
    return stepAnswer(
      !!earlier,
      `Zum ${datum(start)} wurde ${earlier ? `Vorgang ${earlier.request.vorgangsnummer}` : 'nichts'} bestätigt.`,
      `${earlier ? `Vorgang ${earlier.request.vorgangsnummer}` : 'None'} was confirmed for ${describeInstant(start)}.`,
    );
  },
  90: otherFault,
};

/** E_0603 to E_0606, by which a supplier takes on a generating MaLo. */
export const ZUORDNUNG_PRUEFEN: Rules = { 10: otherFault };
