import { distribute } from '../../src/features/distribution/distribute.js';
import type { Said } from '../distribution/stammdaten.js';
import type { TestHub } from '../support/server.js';

export interface File {
  type: string;
  sender: string;
  recipient: string;
  bytes: Buffer;
  text: string;
}

/** What a gateway would collect now. It is acknowledged. */
export async function collect(from: TestHub): Promise<File[]> {
  await distribute(from.hub);
  const { outbox } = await from.query(
    '{ outbox(first: 1000) { nodes { reference type sender { id } recipient { id } edifact } } }',
  );
  await from.query(
    'mutation ($references: [ID!]!) { acknowledgeInterchanges(references: $references) { reference } }',
    {
      references: outbox.nodes.map(({ reference }: any) => reference),
    },
  );
  return outbox.nodes.map(({ type, sender, recipient, edifact }: any) => {
    return { type, sender: sender.id, recipient: recipient.id, text: edifact, bytes: Buffer.from(edifact, 'latin1') };
  });
}

let pushes = 0;

export async function pushAll(hub: TestHub, all: readonly Said[], more = {}) {
  for (const { sender, id, field, from, until, values } of all) {
    const zeitscheiben = [{ from, until, [field]: values }];
    const receipt = await hub.push({ vorgangsnummer: `P${++pushes}`, lokationId: id, sender, zeitscheiben, ...more });
    if (receipt.status === 'REJECTED') throw new Error(JSON.stringify(receipt.problems));
  }
}

export const pidsIn = (files: readonly File[]) =>
  files.flatMap(({ text }) => [...text.matchAll(/RFF\+Z13:(\d+)/g)].map((match) => match[1]!));

export const RAISE = `mutation ($input: AnfrageInput!) {
  raiseAnfrage(input: $input) { id kind status stammdaten verantwortlicher { id } vorgang { pruefidentifikator } }
}`;

export const SETTLE = `mutation ($input: SettlementInput!) {
  settleAnfrage(input: $input) { status settledBy { kind dataFollows codes { code ebd } } }
}`;
