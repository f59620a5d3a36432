import { createHash } from 'node:crypto';
import type { Instant } from '../../domain/period.js';
import { warning, type Problem } from '../../domain/problem.js';
import { isJoint, membersOf } from '../../domain/reader.js';
import { actingFor, requireScope, requireWriter, type Caller } from '../../hub/caller.js';
import { badInput } from '../../hub/errors.js';
import type { Hub } from '../../hub/hub.js';
import { isGiven } from '../../domain/push/push-check.js';
import type { ZeitscheibeInput } from '../../hub/intake/read-push.js';
import { shareOf } from '../../hub/pace.js';
import { requireOneLine } from '../../hub/require-one-line.js';
import type { ReadingOptions } from '../../hub/read/reading.js';
import { requireMpId } from '../../hub/require-mp-id.js';
import { carryOut, refused, type CarryOptions } from './carry-out.js';
import { inOrder, Refusal, type Change, type Changes, type Step } from './change.js';
import { Reference } from './reference.js';
import { readSelection, selectedChanges, type SelectionInput } from './selection.js';

/** `MassChangeInput`, with a list that may lie in a file. */
export interface MassChangeRequest {
  reference?: string | null;
  /** The change set's name where there is no reference. */
  name?: string;
  reason?: string | null;
  sender?: string | null;
  /** Each call reads the list again. */
  changes?: () => Changes;
  where?: SelectionInput | null;
  zeitscheiben?: readonly ZeitscheibeInput[] | null;
  ifUnchangedSince?: Instant | null;
  alreadyCommunicated?: boolean | null;
}

/** What a list or a selection says, before its reference is looked up. */
interface Source {
  content: string;
  reason: string | null | undefined;
  problems: Problem[];
  changes(reference: Reference): Changes;
}

const CHANGES_PER_TURN = 100;

/** Makes a mass change by a list or by a filter. It throws where the request is neither. */
export async function* pushMassChange(
  hub: Hub,
  holder: Caller,
  request: MassChangeRequest,
  options: CarryOptions & Pick<ReadingOptions, 'budget'>,
): AsyncGenerator<Step> {
  const caller = actingFor(holder, request.sender);
  requireWriter(caller);
  if (request.where) requireScope(caller, 'READ', 'A mass change by `where`');
  const named = request.reference?.trim().normalize();
  if (named === '') throw badInput('reference is empty. Give a text of your own, under which you can send it again.');
  requireOneLine('reference', named);
  let step: Step = { phase: 'checking', done: 0, outcomes: [] };
  let reference: Reference | undefined;
  let applied = 0;
  try {
    const sender = senderOf(caller, request);
    const { content, reason, problems, changes } = await sourceOf(hub, caller, sender, request, options.budget);
    const name = named ?? request.name;
    reference = await Reference.open(hub, caller, {
      kind: 'MASS_CHANGE',
      reference: named,
      name,
      reason,
      sender,
      content,
    });
    for await (step of carryOut(hub, caller, reference, changes(reference), options)) {
      if (step.phase === 'storing') applied = step.done - (reference.earlier?.done ?? 0);
      yield { ...step, problems: problems.splice(0) };
    }
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const begun = applied > 0 && { applied, changeSetId: reference!.changeSetId, refused: false };
    yield { ...step, outcomes: [], problems: [cause.problem], result: { ...refused(), ...begun } };
  }
}

function senderOf(caller: Caller, { sender }: MassChangeRequest): string | undefined {
  const own = caller.kind === 'party' ? caller.reader : undefined;
  if (!isGiven(sender)) return own && isJoint(own) ? undefined : own;
  requireMpId('sender', sender);
  if (own === undefined || own === sender) return sender;
  throw new Refusal(
    'WRONG_SENDER',
    `The sender is ${sender}, but the token belongs to ${membersOf(own).join(', ')}. Use the sender's token, or the operator's.`,
  );
}

async function sourceOf(
  hub: Hub,
  caller: Caller,
  sender: string | undefined,
  request: MassChangeRequest,
  budget: ReadingOptions['budget'],
): Promise<Source> {
  const { changes, where, zeitscheiben, ifUnchangedSince, alreadyCommunicated, reason } = request;
  const forms = 'Give either changes, or where with zeitscheiben.';
  if (changes && (where || zeitscheiben))
    throw badInput(`There are both changes and ${where ? 'where' : 'zeitscheiben'}. ${forms}`);
  const misplaced = (['ifUnchangedSince', 'alreadyCommunicated'] as const).find((field) => isGiven(request[field]));
  if (changes && misplaced) throw badInput(`${misplaced} goes with where. In a list, give it in each change.`);
  if (changes) return listOf(hub, caller, sender, changes, reason);
  if (!where || !zeitscheiben)
    throw badInput(`${where ? 'zeitscheiben' : zeitscheiben ? 'where' : 'changes'} is missing. ${forms}`);
  const selection = {
    ...readSelection(where, zeitscheiben),
    ifUnchangedSince: ifUnchangedSince ?? undefined,
    alreadyCommunicated: alreadyCommunicated || undefined,
  };
  if (!sender)
    throw badInput(
      'sender is missing. The operator, or a token of several MP-IDs, changes on behalf of a party, among what that party sees. Give its MP-ID.',
    );
  const content = JSON.stringify(selection, inOrder);
  const problems: Problem[] = [];
  return {
    content,
    reason,
    problems,
    changes: (reference) => selectedChanges(hub, caller, sender, selection, reference, budget, problems),
  };
}

async function listOf(
  hub: Hub,
  caller: Caller,
  sender: string | undefined,
  list: () => Changes,
  reason: Source['reason'],
): Promise<Source> {
  const share = shareOf(hub, caller.tokenId);
  const digest = createHash('sha256');
  const problems: Problem[] = [];
  let length = 0;
  for await (const { push } of list()) {
    digest.update(JSON.stringify({ ...push, reason: undefined }, inOrder));
    reason ||= push?.reason;
    if (push?.reason && push.reason !== reason && problems.length === 0) {
      const message = `A change set has one reason, so that of changes[${length}] and any further one are not kept.`;
      problems.push(warning('REASON_NOT_KEPT', message));
    }
    if (++length % CHANGES_PER_TURN === 0) await share.turn();
  }
  if (length === 0) throw badInput('changes is empty. Give at least one.');

  async function* changes({ reached }: Reference): AsyncGenerator<Change> {
    for await (const change of list()) {
      if (change.place.index! <= (reached?.index ?? -1)) continue;
      yield { ...change, push: change.push && { ...change.push, sender: change.push.sender ?? sender } };
    }
  }
  return { content: digest.digest('hex'), reason, problems, changes };
}
