import { expect } from 'vitest';
import type { As, clientOf } from '../support/server.js';

export const RETRACT = `mutation ($input: RetractInput!) {
  retract(input: $input) { rejected problems { code severity message } receipts { problems { code severity message } } }
}`;

/** Retracts Vorgänge one by one, and gives the codes of the warnings. */
export async function retract(
  client: ReturnType<typeof clientOf>,
  all: readonly { sender: string; vorgangsnummer: string }[],
  as?: As,
) {
  const problems: { code: string; severity: string }[] = [];
  for (const { sender, vorgangsnummer } of all) {
    const input = { vorgang: { sender, vorgangsnummer }, reason: 'A mistake' };
    const report = (await client.query(RETRACT, { input }, as)).retract;
    problems.push(...report.problems, ...report.receipts.flatMap((receipt: any) => receipt.problems));
  }
  expect(problems.filter(({ severity }) => severity === 'ERROR')).toEqual([]);
  return problems.map(({ code }) => code);
}
