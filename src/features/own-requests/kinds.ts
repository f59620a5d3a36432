import type { StoredStatus } from './store/find-requests.js';

/** The PIDs of the requests that a supplier starts, by their kind. */
export const PIDS_OF_KIND = {
  ANMELDUNG: ['55001', '55077'],
  ABMELDUNG: ['55004'],
  KUENDIGUNG: ['55016'],
  STORNIERUNG: ['55022'],
} as const;

export type Kind = keyof typeof PIDS_OF_KIND;

export const KINDS = Object.keys(PIDS_OF_KIND) as Kind[];

export function kindOf(pid: string): Kind {
  return KINDS.find((kind) => PIDS_OF_KIND[kind].some((one) => one === pid))!;
}

export const STATUSES = {
  OPEN: 'It waits for its answer, and the Frist is running.',
  OVERDUE: 'The Frist has passed without an answer.',
  WITHDRAWING: 'A Stornierung of it waits for its own answer.',
  WITHDRAWN: 'Its recipient has confirmed a Stornierung of it.',
  CONFIRMED: 'Its recipient has agreed.',
  REJECTED: 'Its recipient has said no. `code` tells why.',
  NOT_TAKEN_IN: 'Its recipient has refused the message by APERAK or CONTRL, so no answer will come.',
};

export type Status = StoredStatus | 'OVERDUE';

export function isPending(status: Status): boolean {
  return status === 'OPEN' || status === 'OVERDUE' || status === 'WITHDRAWING';
}
