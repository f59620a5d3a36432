import { shown } from '../../domain/push/push-check.js';
import { segment } from '../../formats/utilmd/write/frame.js';
import { ProcessMessage } from '../ebd/utilmd/message.js';
import type { Status } from './kinds.js';
import { findOwnRequests } from './read-own-requests.js';
import type { Desk, Drafted, RequestInput } from './send-request.js';
import { findEntries } from './store/find-requests.js';

export interface StornierungInput extends RequestInput {
  /** The Vorgangsnummer of the request. */
  withdraws: string;
}

const STORNIERUNG = 'E05';

/** Why a request cannot be withdrawn. Its recipient refuses the Stornierung of an answered one with ZE1. */
const OBSTACLES: Partial<Record<Status, [code: string, text: string]>> = {
  CONFIRMED: ['ALREADY_ANSWERED', 'has been confirmed.'],
  REJECTED: ['ALREADY_ANSWERED', 'has been rejected, so there is nothing to withdraw.'],
  NOT_TAKEN_IN: ['ALREADY_ANSWERED', 'was refused by APERAK or CONTRL, so there is nothing to withdraw.'],
  WITHDRAWN: ['WITHDRAWN', 'has been withdrawn already.'],
  WITHDRAWING: ['REQUEST_OPEN', 'has a Stornierung that waits for its answer.'],
};

/** A 55022, which withdraws a request that has no answer yet. */
export async function draftStornierung({ withdraws }: StornierungInput, desk: Desk): Promise<Drafted | undefined> {
  const { records, check, now } = desk;
  const { hub, party: sender } = records;
  const [own] = await findOwnRequests(hub, { sender, vorgangsnummer: withdraws }, now, 1);
  if (!own || own.kind === 'STORNIERUNG') {
    const message = `${sender} has sent no Anmeldung, Abmeldung or Kündigung with the number ${shown(withdraws)}.`;
    return check.refuse('withdraws', 'NOT_FOUND', message);
  }
  const request = new ProcessMessage((await findEntries(hub.database, [own.header.id])).get(own.header.id)!);
  const { recipient, kategorie } = request;
  return {
    draft: {
      recipient,
      kategorie,
      pid: '55022',
      reason: [STORNIERUNG],
      references: [segment('RFF', ['ACW', withdraws])],
    },
    async judge() {
      // Reading the replies has the records notice one that arrives before the Stornierung is stored.
      await records.repliesTo(request);
      const [code, text] = OBSTACLES[own.status] ?? [];
      const isAssigned = own.status === 'CONFIRMED' && own.kind === 'ANMELDUNG';
      const advice = isAssigned ? ' Send an Abmeldung with a grund that begins with AUFHEBUNG.' : '';
      if (code) check.refuse('withdraws', code, `${shown(withdraws)} ${text}${advice}`);
    },
  };
}
