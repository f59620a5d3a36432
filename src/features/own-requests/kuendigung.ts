import type { Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant, germanDay } from '../../domain/time.js';
import { TRANSAKTIONSGRUENDE } from '../../katalog/transaktionsgruende.js';
import { dated } from '../ebd/answers/plan.js';
import { ARTEN } from '../ebd/utilmd/arten.js';
import { isDay, judgeEarlier } from './rules.js';
import type { Desk, Drafted } from './send-request.js';
import { locationOf, recipientIn, subjectOf, type SubjectInput } from './subject.js';

export interface KuendigungInput extends SubjectInput {
  lieferant: MpId;
  date: Instant;
  nextPossible?: boolean | null;
}

/** A 55016, by which the new supplier ends the customer's contract with the old one. */
export async function draftKuendigung(input: KuendigungInput, desk: Desk): Promise<Drafted | undefined> {
  const { check, now } = desk;
  const { date } = input;
  if (!isDay(date, 'date', desk)) return undefined;
  const subject = await subjectOf(input, date, desk);
  if (subject.art === 'RUHEND') {
    check.refuse('art', 'INVALID_VALUE', 'A ruhende MaLo has no contract of its own. Name its Kundenanlage.');
  }
  const recipient = recipientIn('lieferant', input.lieferant, desk);
  if (!recipient) return undefined;
  const dates = dated(input.nextPossible ? '471' : '93', date);
  const reason = [TRANSAKTIONSGRUENDE.WECHSEL.code, ARTEN[subject.art].code];
  return {
    draft: { recipient, kategorie: 'E35', pid: '55016', dates, reason, locations: [locationOf(subject)] },
    async judge() {
      // GPKE Teil 2, 1.2.2.
      if (germanDay(date) < germanDay(now)) {
        check.refuse('date', 'VORLAUFFRIST', `${describeInstant(date)} has passed. Give a day that lies ahead.`);
      } else if (date <= now && !input.nextPossible) {
        check.add('date', warning('VORLAUFFRIST', 'Only a Sonderkündigung may be for the day on which it is sent.'));
      }
      await judgeEarlier('KUENDIGUNG', subject.id, desk);
    },
  };
}
