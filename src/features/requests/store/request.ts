import type { Instant } from '../../../domain/period.js';
import type { Problem } from '../../../domain/problem.js';
import { HOUR } from '../../../domain/time.js';
import type { Question } from '../../ebd/trees/walk.js';

export const REQUEST_STATUSES = {
  NEW: 'The hub has yet to look at it.',
  WAITING: 'Nobody can answer it yet. The hub looks again by itself.',
  NEEDS_PERSON: 'It is not answered unless a person acts; see `cause`.',
  ANSWERED: 'Its answer is in the journal, or an APERAK that refuses it.',
  WITHDRAWN: 'Its sender has withdrawn it, and you have agreed.',
  LAPSED: 'Its Frist is past, and silence has counted as consent.',
  RETRACTED: 'It was taken back, and has left the list. Only an event says this.',
};
export type RequestStatus = keyof typeof REQUEST_STATUSES;
export const OPEN: readonly RequestStatus[] = ['NEW', 'WAITING', 'NEEDS_PERSON'];

export const CAUSES = {
  QUESTION: 'A step has no answer; see `question`.',
  MISSING_DETAIL: 'The answer needs `missingDetails`.',
  PROBLEM: 'The answer cannot be sent; see `problems`.',
  REFUSAL: 'The walk ends in a refusal, and the operator keeps those for a person.',
  TOO_OLD: 'Its Frist is long past.',
  REOPENED: 'An answer to it was retracted.',
  NOT_AUTOMATIC: 'It is ready for `answerRequest`, and HUB_ANSWERS lacks `requests`.',
  FAULT: 'The hub has failed on it, has logged why, and tries again each minute.',
};
export type Cause = keyof typeof CAUSES;

/** The PIDs of each kind of request. */
export const REQUEST_KINDS = {
  LIEFERBEGINN: ['55001', '55077'],
  NEUANLAGE: ['55600', '55601'],
  BEENDIGUNG: ['55010'],
  LIEFERENDE: ['55004', '55007'],
  KUENDIGUNG: ['55016'],
  GRUNDVERSORGUNG: ['55013'],
  ZUORDNUNG: ['55607'],
  STORNIERUNG: ['55022'],
  OTHER: [],
};
export type RequestKind = keyof typeof REQUEST_KINDS;
export const ALL_KINDS = Object.keys(REQUEST_KINDS) as RequestKind[];

export function kindOf(pid: string): RequestKind {
  return ALL_KINDS.find((kind) => (REQUEST_KINDS[kind] as string[]).includes(pid)) ?? 'OTHER';
}

/**
 * The hub still answers a request unasked for this long after its Frist. For an Anmeldung, that time ends before the
 * day of its start.
 */
export const GRACE_MS = 12 * HOUR;

/** What the last walk of an open request has found. */
export interface Findings {
  question?: Question;
  code?: string;
  waitingUntil?: Instant;
  missingDetails?: string[];
  problems?: Problem[];
}
