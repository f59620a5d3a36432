import { checkLokationId, checkMpId, type IdCheck } from '../../../domain/ids.js';
import type { Instant } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import type { MpId } from '../../../domain/statement.js';
import { formatInstant, isGermanMidnight } from '../../../domain/time.js';
import { quote } from '../../../edifact/problem.js';
import { HubError } from '../../../hub/errors.js';

export const VERSORGUNGSARTEN = {
  ERSATZVERSORGUNG: { code: 'ZC9' },
  GRUNDVERSORGUNG: { code: 'ZD0' },
  ERSATZBELIEFERUNG: { code: 'ZE3' },
} as const;

/** What a decision or its answer may need, and only a person knows. */
export interface Details {
  receivedAt?: Instant;
  remark?: string;
  produktpaket?: string;
  marktlokation?: string;
  tranche?: string;
  date?: Instant;
  contractEnd?: Instant;
  netzbetreiber?: MpId;
  keepBillingData?: boolean;
  sendAbmeldung?: boolean;
  vorjahresverbrauch?: number;
  kuendigungsfrist?: string;
  bilanzkreis?: string;
  versorgungsart?: keyof typeof VERSORGUNGSARTEN;
}

/** The most characters in each of the five text components of an FTX. */
export const REMARK_LINE = 512;
const MAX_REMARK = 5 * REMARK_LINE;
const LATEST = Date.UTC(9999, 0, 1);

export function checkDetails(details: Details, idCheck: IdCheck, now: Instant): void {
  const { receivedAt, remark, marktlokation, tranche, date, contractEnd, netzbetreiber } = details;
  const { vorjahresverbrauch, kuendigungsfrist, bilanzkreis } = details;
  const ofId = (problem: Problem | undefined): string | undefined =>
    problem?.severity === 'ERROR' ? problem.message : undefined;
  const ofDay = (day: Instant | undefined): string | false =>
    day !== undefined &&
    !(isGermanMidnight(day) && day >= 0 && day < LATEST) &&
    `${formatInstant(day)} is not the start of a day from 1970 on. Give a date such as 2026-07-01.`;
  const faults: Partial<Record<keyof Details, string | false | undefined>> = {
    receivedAt:
      receivedAt !== undefined &&
      receivedAt > now &&
      `${formatInstant(receivedAt)} lies in the future. Give the time at which the request arrived.`,
    remark:
      remark !== undefined &&
      (remark.trim() === '' || remark.length > MAX_REMARK) &&
      `Give a text of 1 to ${MAX_REMARK} characters, not ${remark.trim() === '' ? 'a blank one' : remark.length}.`,
    marktlokation: marktlokation !== undefined && ofId(checkLokationId(marktlokation, 'MARKTLOKATION', idCheck)),
    tranche: tranche !== undefined && ofId(checkLokationId(tranche, 'TRANCHE', idCheck)),
    netzbetreiber: netzbetreiber !== undefined && ofId(checkMpId(netzbetreiber)),
    date: ofDay(date),
    contractEnd: ofDay(contractEnd),
    vorjahresverbrauch:
      vorjahresverbrauch !== undefined && vorjahresverbrauch < 0 && `${vorjahresverbrauch} kWh is less than none.`,
    kuendigungsfrist:
      kuendigungsfrist !== undefined &&
      !/^\d\d[TWM][MQHJTR]$/.test(kuendigungsfrist) &&
      `${quote(kuendigungsfrist)} is no Kündigungsfrist. Give two digits, T, W or M, and M, Q, H, J, T or R, as in 03MQ.`,
    bilanzkreis:
      bilanzkreis !== undefined &&
      !/^[!-~]{1,17}$/.test(bilanzkreis) &&
      `${quote(bilanzkreis)} is no Bilanzkreis. Give its EIC.`,
  };
  const found = Object.entries(faults).flatMap(([field, fault]) => (fault ? `details.${field}: ${fault}` : []));
  if (found.length > 0) throw new HubError('BAD_USER_INPUT', found.join(' '));
}
