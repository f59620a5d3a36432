import { expect } from 'vitest';
import { addDays, localTime } from '../support/messages/dates.js';
import type { clientOf } from '../support/server.js';
import type { Said } from './stammdaten.js';

type Client = ReturnType<typeof clientOf>;

let last = 0;

/** The day so many days from now, in Germany. */
export const day = (offset: number) => addDays(localTime(), offset);

export function inputOf({ sender, id, field, from, until, values }: Said, alreadyCommunicated = false) {
  return {
    vorgangsnummer: `P${++last}`,
    lokationId: id,
    sender,
    alreadyCommunicated,
    zeitscheiben: [{ from, until, [field]: values }],
  };
}

export async function pushAll(client: Client, all: readonly Said[], { alreadyCommunicated = false } = {}) {
  const pushed: { sender: string; vorgangsnummer: string }[] = [];
  for (const said of all) {
    const { status, problems, vorgangsnummer } = await client.push(inputOf(said, alreadyCommunicated));
    expect({ status, problems }).toMatchObject({ status: 'APPLIED' });
    pushed.push({ sender: said.sender, vorgangsnummer });
  }
  return pushed;
}

export interface Listed {
  reference: string;
  fileName: string;
  downloadPath: string;
  recipient: { id: string };
  edifact: string;
}

/** All that waits, oldest first. */
export async function outboxOf(client: Client, filter: object = {}, as?: string) {
  const query = `query ($filter: OutboxFilter, $after: String) {
    outbox(filter: $filter, after: $after) { nodes { reference fileName downloadPath recipient { id } edifact } pageInfo { hasNextPage endCursor } }
  }`;
  const all: Listed[] = [];
  for (let after = null, more = true; more;) {
    const { nodes, pageInfo }: any = (await client.query(query, { filter, after }, as)).outbox;
    all.push(...nodes);
    [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return all;
}

export const ACKNOWLEDGE =
  'mutation ($references: [ID!]!) { acknowledgeInterchanges(references: $references) { acknowledgedAt } }';

export const pidsIn = (edifact: string) => [...edifact.matchAll(/RFF\+Z13:(\d+)/g)].map(([, pid]) => pid!);
