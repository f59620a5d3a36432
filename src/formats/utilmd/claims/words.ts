import { FOREVER, type Instant } from '../../../domain/period.js';
import { error } from '../../../domain/problem.js';
import type { LokationRef, Values, ValuesClaim, Word } from '../../../domain/statement.js';
import { describePeriod, isOpenEnd } from '../../../domain/time.js';
import { transaktionsgrundOf } from '../../../katalog/transaktionsgruende.js';
import { findSegment } from '../segments.js';
import type { Vorgang } from '../vorgang.js';

const CANCELLING = new Set(['ZG9', 'ZH1', 'ZH2']);

export const STILLGELEGT: Values = { status: 'STILLGELEGT' };

/** Whether an Abmeldung or its answer takes back a future Zuordnung, and does not end a running one. */
export function cancels({ transaktionsgrund }: Vorgang): boolean {
  return CANCELLING.has(transaktionsgrund);
}

export function reasonOf({ transaktionsgrund }: Vorgang): Pick<Word, 'reason'> {
  const reason = transaktionsgrundOf(transaktionsgrund);
  return reason ? { reason } : {};
}

/** The end of a Zuordnung that is limited from the outset. */
export function limitOf(vorgang: Vorgang, from: Instant | undefined): Instant | undefined {
  const until = vorgang.optionalDate('93');
  if (until === undefined || isOpenEnd(until)) return undefined;
  if (from !== undefined && until <= from) {
    const message = `The assignment runs ${describePeriod({ from, until })}. Its end (DTM+93) must follow its start (DTM+92).`;
    vorgang.problems.push(error('INVALID_PERIOD', message, findSegment(vorgang.head, 'DTM', '93')?.position));
  }
  return until;
}

export function valuesFrom(from: Instant, lokation: LokationRef, values: Values): ValuesClaim {
  return { kind: 'values', lokation, zeitscheiben: [{ from, until: FOREVER, values }] };
}
