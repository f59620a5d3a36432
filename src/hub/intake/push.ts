import { setImmediate as nextTurn } from 'node:timers/promises';
import { error } from '../../domain/problem.js';
import { narrowedTo, type Caller } from '../caller.js';
import { faultOfNotes } from '../change-sets/change-set.js';
import type { Hub } from '../hub.js';
import type { Receipt, WriteOptions } from '../receipt.js';
import type { ParsedVorgang } from '../submission.js';
import { readPush, type PushInput } from './read-push.js';
import { submit, type ReadPart } from './submit.js';

type Inputs = Iterable<PushInput> | AsyncIterable<PushInput>;

const PUSHES_PER_TURN = 50;

export async function push(hub: Hub, caller: Caller, input: PushInput, options: WriteOptions = {}): Promise<Receipt> {
  const receipts: Receipt[] = [];
  for await (const part of pushMany(hub, caller, [input], options)) receipts.push(...part);
  return receipts[0]!;
}

/** Like `push` for each input in turn, but many share a commit. The receipts come in the order of the inputs. */
export async function* pushMany(
  hub: Hub,
  caller: Caller,
  inputs: Inputs,
  options: WriteOptions = {},
): AsyncGenerator<Receipt[]> {
  for await (const { receipts } of submit(hub, caller, 'PUSH', read(hub, caller, inputs), options)) yield receipts;
}

async function* read(hub: Hub, caller: Caller, inputs: Inputs): AsyncGenerator<ReadPart> {
  let count = 0;
  for await (const input of inputs) {
    yield { problems: [], vorgaenge: [readPushOf(hub, caller, input)] };
    if (++count % PUSHES_PER_TURN === 0) await nextTurn();
  }
}

export function readPushOf(hub: Hub, caller: Caller, input: PushInput): ParsedVorgang {
  const own = caller.kind === 'party' ? narrowedTo(caller, input.sender ?? caller.reader) : undefined;
  const party = own && { sender: own.marktpartnerId, senderRolle: own.rolle };
  return withReason(readPush(input, { ...party, idCheck: hub.settings.idCheck, now: Date.now() }), input.reason);
}

/** A reason that will not do rejects its own push, and not those that share its commit. */
function withReason(parsed: ParsedVorgang, reason: PushInput['reason']): ParsedVorgang {
  const fault = faultOfNotes({ reason });
  if (!fault) return Object.assign(parsed, { reason });
  return { ...parsed, statement: undefined, problems: [error('INVALID_VALUE', fault), ...parsed.problems] };
}
