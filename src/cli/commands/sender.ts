import type { Sender } from '../../features/partners/senders.js';
import { OPERATOR_CALLER } from '../../hub/caller.js';
import { graphql } from '../common/hub-client.js';
import { asOperator } from '../common/operator-action.js';
import { note, print, printable } from '../common/output.js';

interface SetOptions {
  /** False takes a directory away. */
  inbox?: string | false;
  outbox?: string | false;
  acceptVouched?: boolean;
}

const FIELDS = '{ id sending stored inboxDir outboxDir problems { code severity message } }';
const useCases = () => import('../../features/partners/senders.js');

export async function set(
  id: string,
  sending: boolean | null | undefined,
  { inbox, outbox, acceptVouched }: SetOptions,
): Promise<void> {
  const input = {
    id,
    sending,
    inboxDir: inbox === false ? null : inbox,
    outboxDir: outbox === false ? null : outbox,
    acceptVouched,
  };
  const mutation = `mutation ($input: SenderInput!) { setSender(input: $input) ${FIELDS} }`;
  const sender = await asOperator({
    throughHub: async (hub) => (await graphql<{ setSender: Sender }>(hub, mutation, { input })).setSender,
    inDatabase: async (hub) => (await useCases()).setSender(hub, OPERATOR_CALLER, input),
    createsDatabase: true,
  });
  await print(`${describe(sender)}\n`);
  for (const { code, message } of sender.problems) note(`Warning ${code}: ${message}`);
}

export async function list({ json }: { json?: boolean }): Promise<void> {
  const senders = await asOperator({
    throughHub: async (hub) => (await graphql<{ senders: Sender[] }>(hub, `{ senders ${FIELDS} }`)).senders,
    inDatabase: async (hub) => (await useCases()).listSenders(hub, OPERATOR_CALLER),
  });
  if (senders.length === 0) note('The hub sends for no party. Add one with "stammdaten-hub sender start".');
  for (const sender of senders) await print(`${json ? JSON.stringify(sender) : describe(sender)}\n`);
}

function describe({ id, sending, stored, inboxDir, outboxDir }: Sender): string {
  const state = `${sending ? 'sending' : 'not sending'}${stored ? '' : ', by HUB_SEND_FOR'}`;
  const columns = [id, state, inboxDir && `inbox ${inboxDir}`, outboxDir && `outbox ${outboxDir}`];
  return printable(columns.filter(Boolean).join('  '));
}
