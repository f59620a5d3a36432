import type { Instant } from '../../domain/period.js';
import { warning } from '../../domain/problem.js';
import type { MpId } from '../../domain/statement.js';
import { describeInstant, describePeriod } from '../../domain/time.js';
import { gruendeOfAbmeldung, type Transaktionsgrund } from '../../katalog/transaktionsgruende.js';
import { dated } from '../ebd/answers/plan.js';
import { ARTEN } from '../ebd/utilmd/arten.js';
import { codeOf, isDay, judgeEarlier, judgeVorlauffrist } from './rules.js';
import type { Desk, Drafted } from './send-request.js';
import { locationOf, netzbetreiberOf, subjectOf, type SubjectInput } from './subject.js';

export interface AbmeldungInput extends SubjectInput {
  netzbetreiber?: MpId | null;
  date: Instant;
  grund: Transaktionsgrund;
}

/** A 55004, which ends a supply or cancels one that is yet to start. */
export async function draftAbmeldung(input: AbmeldungInput, desk: Desk): Promise<Drafted | undefined> {
  const { date, grund } = input;
  if (!isDay(date, 'date', desk)) return undefined;
  const cancels = grund.startsWith('AUFHEBUNG');
  const subject = await subjectOf(input, cancels ? date : date - 1, desk);
  const recipient = await netzbetreiberOf(subject, input.netzbetreiber, desk);
  const reason = [codeOf(grund, gruendeOfAbmeldung(subject.generates), 'grund', desk), ARTEN[subject.art].code];
  if (!recipient) return undefined;
  const dates = dated(cancels ? '92' : '93', date);
  return {
    draft: { recipient, kategorie: 'E02', pid: '55004', dates, reason, locations: [locationOf(subject)] },
    async judge() {
      judgeVorlauffrist(date, 'date', desk, subject.generates ? 'for a generating MaLo or a Tranche' : undefined);
      // The supply of a ruhende MaLo is that of its Kundenanlage.
      const supplied = (subject.art === 'RUHEND' && (subject.values.kundenanlage as string | undefined)) || undefined;
      await judgeAssignment(supplied ?? subject.id, date, cancels && !supplied, desk);
      await judgeEarlier('ABMELDUNG', subject.id, desk);
    },
  };
}

async function judgeAssignment(id: string, date: Instant, cancels: boolean, { records, check }: Desk): Promise<void> {
  const { party } = records;
  const own = (await records.zuordnungen(id)).filter((one) => one.party === party);
  const meant = own.find(({ from, until }) => (cancels ? from === date : from < date && date <= until));
  const day = describeInstant(date);
  if (own.length === 0) {
    const message = `The hub knows no supply of ${id} by ${party}. The NB refuses the Abmeldung unless it knows one.`;
    check.add('lokationId', warning('NOT_ASSIGNED', message));
  } else if (!meant) {
    const fault = cancels
      ? `No supply of ${id} by ${party} starts on ${day}`
      : `${party} does not supply ${id} up to ${day}`;
    const advice = own.some(({ from }) => from === date)
      ? ' To cancel that start, give a grund that begins with AUFHEBUNG.'
      : '';
    check.refuse('date', 'NOT_ASSIGNED', `${fault}. Its last supply there is ${describePeriod(own.at(-1)!)}.${advice}`);
  } else if (meant.until === date) {
    check.add('date', warning('ALREADY_ENDED', `The supply of ${id} ends on ${day} already.`));
  }
}
