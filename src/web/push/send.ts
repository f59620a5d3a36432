import { randomId } from '@mantine/hooks';
import { graphql } from '../hub/client.js';
import { gql, type StammdatenaenderungInput } from '../hub/gql.js';
import type { Problem, Receipt } from '../hub/types.js';
import { isoDate } from '../text/format.js';
import type { Push } from './form.js';

const KNOWN_AT = gql(`query NewestCommit { viewer { knownAt } }`);

const PUSH = gql(`mutation Push($input: StammdatenaenderungInput!, $dryRun: Boolean) {
  receipt: pushStammdatenaenderung(input: $input, dryRun: $dryRun) { ...Receipt }
}`);

const PUSH_ALL = gql(`mutation PushAll($input: MassChangeInput!, $dryRun: Boolean) {
  report: pushStammdatenaenderungen(input: $input, dryRun: $dryRun) {
    problems { ...Problem } receipts(first: 1000) { ...Receipt }
  }
}`);

export interface Change {
  /** What the change set of several pushes is called. */
  name: string;
  reason: string;
  pushes: readonly Push[];
}

interface Request {
  reference: string;
  reason: string | null;
  changes: StammdatenaenderungInput[];
}

export interface Outcome {
  request: Request;
  /** Where the change is refused, only the rejected ones. */
  receipts: Receipt[];
  /** The problems of the whole, beside those of its receipts. */
  problems: Problem[];
  refused: boolean;
}

/** Previews a change, or sends the very request of its preview. All its pushes are stored, or none. */
export async function sendChange(change: Change, dryRun: boolean, previewed?: Outcome): Promise<Outcome> {
  const request = previewed?.request ?? (await requestFor(change));
  const { receipts, problems } = await submit(request, dryRun);
  const rejected = receipts.filter(({ status }) => status === 'REJECTED');
  const refused = rejected.length > 0 || problems.some(({ severity }) => severity === 'ERROR');
  const told = new Set(receipts.flatMap((receipt) => receipt.problems.map(({ code }) => code)));
  // Only a dry run tells the changes, and `ifUnchangedSince` has made sure that they are still the same.
  const withChanges = (receipt: Receipt, index: number): Receipt => ({
    ...receipt,
    changes: receipt.changes ?? previewed?.receipts[index]?.changes ?? null,
  });
  return {
    request,
    receipts: refused ? rejected : receipts.map(withChanges),
    problems: problems.filter(({ code }) => !told.has(code)),
    refused,
  };
}

/** Read before a dry run, it is the `ifUnchangedSince` with which the sending has the effect that the dry run showed. */
export async function newestCommit(): Promise<string> {
  return (await graphql(KNOWN_AT)).viewer.knownAt;
}

/** Each preview has a number of its own. So no two changes clash, and one that is sent twice is stored once. */
async function requestFor({ name, reason, pushes }: Change): Promise<Request> {
  const ifUnchangedSince = await newestCommit();
  const number = randomId(`K-${isoDate(Date.now()).replaceAll('-', '')}-`).toUpperCase();
  return {
    reference: `${name} ${number}`,
    reason: reason.trim() || null,
    changes: pushes.map((push, index) => ({
      ...push,
      vorgangsnummer: pushes.length > 1 ? `${number}-${index + 1}` : number,
      ifUnchangedSince,
    })),
  };
}

async function submit(request: Request, dryRun: boolean): Promise<Pick<Outcome, 'receipts' | 'problems'>> {
  const { changes, reason } = request;
  if (changes.length > 1) return (await graphql(PUSH_ALL, { input: request, dryRun })).report;
  const { receipt } = await graphql(PUSH, { input: { ...changes[0]!, reason }, dryRun });
  return { receipts: [receipt], problems: [] };
}
