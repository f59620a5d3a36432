import { ProblemGroups, type PlacedProblem, type ProblemGroup } from '../change-sets/problem-groups.js';
import { cutOff, graphql, postForLines } from '../hub/client.js';
import { gql, type EffectFragment, type MassChangeInput } from '../hub/gql.js';
import { newestCommit } from '../push/send.js';
import { formatDateTime } from '../text/format.js';
import type { Request } from './form.js';

const TRY = gql(`mutation TryMassChange($input: MassChangeInput!) {
  report: pushStammdatenaenderungen(input: $input, dryRun: true) {
    applied rejected problems { ...Problem } receipts(first: 1000) { ...Effect }
  }
}`);

/** The most receipts that a dry run has. */
export const MAX_RECEIPTS = 1_000;

export interface Outcome {
  /** The request with its reference, held to the commit at which it was previewed. */
  input: MassChangeInput;
  applied: number;
  rejected: number;
  problems: ProblemGroup[];
  receipts: readonly EffectFragment[];
  changeSetId?: string | null;
}

/** `name` begins the reference, which is the name of the change set. */
export async function previewOf(request: Request, name: string): Promise<Outcome> {
  const knownAt = await newestCommit();
  const reference = `${name} (${formatDateTime(Date.now())})`;
  // Objects that join the hits later are not selected, and one that changes refuses the whole.
  const input = { ...request, reference, where: { ...request.where, knownAt }, ifUnchangedSince: knownAt };
  const { report } = await graphql(TRY, { input });
  return { ...report, input, problems: new ProblemGroups().add(report.problems.map(placed)).all() };
}

interface Line extends Partial<Pick<Outcome, 'applied' | 'rejected' | 'changeSetId'>> {
  phase: 'checking' | 'storing';
  done: number;
  problems: PlacedProblem[];
}

/** Sends what was previewed, by the route that has no deadline. Sending it again finishes one that broke off. */
export async function send(previewed: Outcome, reason: string, onProgress: (share: number) => void): Promise<Outcome> {
  const { input } = previewed;
  const groups = new ProblemGroups();
  const body = new Blob([JSON.stringify({ ...input, reason })]);
  onProgress(0);
  for await (const { phase, done, problems, applied, rejected = 0, changeSetId } of postForLines<Line>(
    'push?progress=true',
    body,
  )) {
    onProgress((Number(phase === 'storing') + done / previewed.applied) / 2);
    groups.add(problems);
    if (applied !== undefined) return { input, applied, rejected, changeSetId, problems: groups.all(), receipts: [] };
  }
  throw cutOff();
}

/** GraphQL puts the object's ID before a problem's message. */
function placed(problem: PlacedProblem): PlacedProblem {
  const [, lokationId, message] = /^([A-Z\d]{11}|[A-Z\d]{33}): (.*)$/s.exec(problem.message) ?? [];
  return message ? { ...problem, lokationId, message } : problem;
}
